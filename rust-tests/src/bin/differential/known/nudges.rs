//! Calls that only Mesa gets, to make up for what it puts off or forgets.

use gl_sys as gl;
use rust_tests::{Call, Driver};

use crate::osmesa::Sides;

pub const INCOMPLETE_POPS: &str = "incomplete pops";

/// What Mesa's pop may leave as it is.
const SWITCHES: [u32; 5] = [gl::LIGHT0, gl::LIGHT1, gl::LIGHT2, gl::COLOR_SUM, gl::MAP2_VERTEX_4];
const SETTINGS: [(&str, u32); 2] = [("glFogi", gl::FOG_COORD_SRC), ("glHint", gl::GENERATE_MIPMAP_HINT)];

const PLANES: [u32; 3] = [gl::CLIP_PLANE0, gl::CLIP_PLANE1, gl::CLIP_PLANE2];

fn is_at_ease(mesa: &Driver<'_>) -> bool {
    !mesa.is_inside() && mesa.list_mode() == 0
}

/// Its grids start without the length of a step.
pub fn at_start(mesa: &mut Driver<'_>) {
    mesa.run(&Call::new("glMapGrid1f", &[1, 0, 1]));
    mesa.run(&Call::new("glMapGrid2f", &[1, 0, 1, 1, 0, 1]));
}

/// Makes Mesa bring its current values and what it derives up to date.
pub fn before(mesa: &mut Driver<'_>, call: &Call) {
    let reads_them = call.is("PushAttrib PopAttrib CallList CallLists RasterPos Color TexCoord MultiTexCoord Material")
        || call.is("ColorMaterial")
        || call.enumerant("cap") == gl::COLOR_MATERIAL;
    if reads_them && is_at_ease(mesa) {
        mesa.ask(gl::CURRENT_COLOR);
        for name in ["glEnable", "glDisable"] {
            mesa.run(&Call::new(name, &[gl::LIGHT7]));
        }
    }
    // Its inverse of an affine matrix keeps the last row of the inverse before.
    if call.is("LoadMatrix LoadTransposeMatrix") {
        mesa.run(&Call::new("glLoadIdentity", &[]));
    }
}

/// Makes the materials follow the current colour, and the clip planes the projection.
pub fn after(mesa: &mut Driver<'_>, call: &Call) {
    if call.is("PopAttrib CallList CallLists Material ColorMaterial Color End EndList") {
        switch_anew(mesa, &[gl::COLOR_MATERIAL]);
    }
    if call.is("PopAttrib") {
        switch_anew(mesa, &PLANES);
    }
}

fn switch_anew(mesa: &mut Driver<'_>, caps: &[u32]) {
    for &cap in caps {
        if is_at_ease(mesa) && mesa.ask(cap) == Some(1) {
            mesa.ask(gl::CURRENT_COLOR);
            for name in ["glDisable", "glEnable"] {
                mesa.run(&Call::new(name, &[cap]));
            }
        }
    }
}

/// Sets what a pop has left wrong, and tells whether there was any.
pub fn complete_pop(sides: &mut Sides) -> bool {
    let [ours, mesa] = &*sides;
    if !is_at_ease(mesa) {
        return false;
    }
    let our = |name| ours.ask(name).unwrap_or(0).cast_unsigned();
    let differs = |name| ours.ask(name) != mesa.ask(name);
    let switch = |cap| (cap, Call::new(if our(cap) == 0 { "glDisable" } else { "glEnable" }, &[cap]));
    let setting = |(command, name)| (name, Call::new(command, &[name, our(name)]));
    let equations = Call::new("glBlendEquationSeparateEXT", &[our(gl::BLEND_EQUATION), our(gl::BLEND_EQUATION_ALPHA)]);
    let all =
        SWITCHES.map(switch).into_iter().chain(SETTINGS.map(setting)).chain([(gl::BLEND_EQUATION_ALPHA, equations)]);
    let repairs: Vec<_> = all.filter(|(name, _)| differs(*name)).collect();
    repairs.iter().for_each(|(_, repair)| _ = sides[1].run(repair));
    complete_biases(sides) | !repairs.is_empty()
}

fn complete_biases(sides: &mut Sides) -> bool {
    let select =
        |sides: &mut Sides, unit| sides.each_mut().map(|side| side.run(&Call::new("glActiveTexture", &[unit])));
    let active = sides[0].ask(gl::ACTIVE_TEXTURE);
    if active != sides[1].ask(gl::ACTIVE_TEXTURE) {
        return false; // The next reading reports that.
    }
    let (names, mut was_wrong) = ([gl::TEXTURE_FILTER_CONTROL, gl::TEXTURE_LOD_BIAS], false);
    for unit in gl::TEXTURE0..gl::TEXTURE3 {
        select(sides, unit);
        let [ours, mesa] =
            sides.each_mut().map(|side| side.run(&Call::new("glGetTexEnvfv", &names)).map(|it| it.values));
        if let Some(&[bias]) = ours.as_deref().filter(|_| ours != mesa) {
            let mut repair = Call::new("glTexEnvf", &names);
            repair.arguments[2] = bias.into();
            was_wrong |= sides[1].run(&repair).is_some();
        }
    }
    select(sides, active.unwrap_or(0).cast_unsigned());
    was_wrong
}
