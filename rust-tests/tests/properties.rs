//! What holds for any calls, tried on seeded sequences.

#![cfg(unix)]

use std::ops::Range;

use gl_spec::table::Lists;
use gl_sys as gl;
use rust_tests::{Answer, Call, Dice, Driver, Generator, Manner, Memory, probes, shrink};

const SEEDS: Range<u64> = 0..40;
const SIZE: u32 = 16;

fn with_driver<T>(memory: &mut Memory, work: impl FnOnce(&mut Driver<'_>) -> T) -> T {
    let _context = glassbox::Context::new(SIZE, SIZE).unwrap();
    // SAFETY: the context is new, and current until the end of this function.
    work(&mut unsafe { Driver::new(memory, glassbox::get_proc_address) })
}

/// Ends whatever the calls leave open, and returns the first error.
fn run_all(driver: &mut Driver<'_>, calls: &[Call]) -> Option<u32> {
    let mut errors: Vec<_> = calls.iter().filter_map(|call| driver.run(call)?.error).collect();
    while let Some(call) = driver.closing_call() {
        errors.extend(driver.run(&call).and_then(|answer| answer.error));
    }
    errors.into_iter().find(|&error| error != 0)
}

fn read_state(driver: &mut Driver<'_>) -> Vec<Option<Answer>> {
    let back = driver.calls_back_to_active_units();
    let answers = probes(false).iter().map(|probe| driver.run(probe)).collect();
    run_all(driver, &back);
    answers
}

/// Compared as bits, so that NaN equals itself.
fn bits(answer: &Option<Answer>) -> Option<(Option<u32>, u64, &[u8])> {
    answer.as_ref().map(|answer| (answer.error, answer.result.to_bits(), &answer.bytes[..]))
}

#[test]
fn a_pop_restores_exactly_the_masked_groups() {
    let mut memory = Memory::new(Manner::Tame);
    let mut restored = 0;
    for seed in SEEDS {
        let mut generator = Generator::new(Dice::seeded(seed), Manner::Tame);
        let is_client = seed % 4 == 0;
        let (stack, mask) = if is_client {
            ("ClientAttrib", 1 + generator.dice.below(3))
        } else {
            ("Attrib", generator.attribute_mask())
        };
        let [mut before, mut between] = [100, 200].map(|count| generator.calls(count));
        // Deleted objects lose their data, a framebuffer object has its own draw buffer, and colour material ties two groups.
        let is_apart = |call: &Call| {
            !call.is(&format!("Push{stack} Pop{stack} DeleteTextures DeleteBuffers BindFramebuffer"))
                && call.enumerant("cap") != gl::COLOR_MATERIAL
        };
        before.retain(is_apart);
        between.retain(is_apart);
        let [pushed, changed, popped] = with_driver(&mut memory, |driver| {
            let push = [Call::new(&format!("glPush{stack}"), &[mask])];
            let pop = [Call::new(&format!("glPop{stack}"), &[])];
            [&[&before[..], &push][..], &[&between], &[&pop]].map(|parts| {
                parts.iter().for_each(|calls| _ = run_all(driver, calls));
                read_state(driver)
            })
        });
        let is_masked = |bit: &str| {
            rust_tests::CATALOG
                .table
                .groups
                .iter()
                .any(|it| it.bit == bit && it.client == is_client && it.value & mask != 0)
        };
        let is_packing = |probe: &Call| probe.variable().is_some_and(|variable| variable.name.starts_with("GL_PACK_"));
        let mut packing = probes(false).iter().enumerate().filter(|(_, probe)| is_packing(probe));
        let packs_alike = packing.all(|(index, _)| pushed[index] == changed[index]);
        for (index, probe) in
            probes(false).iter().enumerate().filter(|(_, probe)| packs_alike || !probe.is("GetPolygonStipple"))
        {
            let Some(variable) = probe.variable().filter(|it| !it.name.ends_with("ATTRIB_STACK_DEPTH")) else {
                continue;
            };
            // The pop may bind another object, whose state no group holds.
            let rebinds = is_masked(if is_client { "GL_CLIENT_VERTEX_ARRAY_BIT" } else { "GL_TEXTURE_BIT" });
            let is_saved = variable.groups.iter().any(|group| is_masked(&group.value));
            if !is_saved && rebinds && ["texture", "image", "palette", "buffer"].contains(&variable.scope.as_str()) {
                continue;
            }
            let expected = if is_saved { &pushed[index] } else { &changed[index] };
            assert!(
                bits(&popped[index]) == bits(expected),
                "seed {seed}, {}: {:?}, not {expected:?}",
                variable.name,
                popped[index]
            );
            restored += usize::from(is_saved && bits(&pushed[index]) != bits(&changed[index]));
        }
    }
    assert!(restored > SEEDS.count(), "only {restored} variables had to be restored");
}

#[test]
fn a_list_has_the_effect_of_its_calls() {
    let mut memory = Memory::new(Manner::Tame);
    for seed in SEEDS {
        let mut generator = Generator::new(Dice::seeded(seed), Manner::Tame);
        let [mut before, mut calls] = [100, 150].map(|count| generator.calls(count));
        calls.retain(|call| call.command.lists.value != Lists::Executed && !is_for_proxy(call));
        // A list holds the vertices that the arrays gave when it was compiled, whatever it then enables.
        calls.retain(|call| !(gl::VERTEX_ARRAY..=gl::EDGE_FLAG_ARRAY).contains(&call.enumerant("cap")));
        // To learn where a list that is called in a primitive has left it, the driver has to raise an error.
        let mut is_inside = false;
        calls.retain(|call| {
            is_inside = call.is("Begin") || (is_inside && !call.is("End"));
            !(is_inside && call.is("CallList CallLists"))
        });
        if let Some(what) = list_difference(&mut memory, &before, &calls) {
            shrink(&mut before, |before| list_difference(&mut memory, before, &calls).as_ref() == Some(&what));
            shrink(&mut calls, |calls| list_difference(&mut memory, &before, calls).as_ref() == Some(&what));
            let [before, calls] = [before, calls]
                .map(|calls| calls.iter().map(|it| format!("\n{}{:?}", it.name(), it.arguments)).collect::<String>());
            panic!("seed {seed}: {what} differs after{before}\nwith a list of{calls}");
        }
    }
}

fn list_difference(memory: &mut Memory, before: &[Call], calls: &[Call]) -> Option<String> {
    const LIST: u32 = 99;
    let mut effect = |opening: &[Call], closing: &[Call]| {
        with_driver(memory, |driver| {
            run_all(driver, before);
            let error = run_all(driver, &[opening, calls].concat()).or(run_all(driver, closing));
            let mut answers = read_state(driver);
            answers.extend(read_picture(driver));
            (error, answers)
        })
    };
    let direct = effect(&[], &[]);
    let modes = [(gl::COMPILE, &[Call::new("glCallList", &[LIST])][..]), (gl::COMPILE_AND_EXECUTE, &[])];
    modes.into_iter().find_map(|(mode, closing)| {
        let listed = effect(&[Call::new("glNewList", &[LIST, mode])], closing);
        let index = listed.1.iter().zip(&direct.1).position(|(listed, direct)| bits(listed) != bits(direct));
        let state = index.map(|index| probes(false).get(index).map_or("the picture".to_owned(), Call::subject));
        let what = state.or((listed.0 != direct.0).then(|| "the first error".to_owned()))?;
        Some(format!("in mode {mode:#x}, {what}"))
    })
}

fn is_for_proxy(call: &Call) -> bool {
    [gl::PROXY_TEXTURE_1D, gl::PROXY_TEXTURE_2D, gl::PROXY_TEXTURE_3D, gl::PROXY_TEXTURE_CUBE_MAP]
        .contains(&call.enumerant("target"))
}

fn read_picture(driver: &mut Driver<'_>) -> [Option<Answer>; 3] {
    [gl::RGBA, gl::DEPTH_COMPONENT, gl::STENCIL_INDEX]
        .map(|format| driver.run(&Call::new("glReadPixels", &[0, 0, SIZE, SIZE, format, gl::FLOAT])))
}
