//! A seeded part of what the fuzzer does. `SEEDS=FIRST..END` chooses other sequences, and `--nocapture` shows the calls.

#![cfg(all(unix, target_pointer_width = "64"))]

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::{env, panic};

use rust_tests::{Dice, Driver, Generator, Manner, Memory, Scarce};

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

/// The library catches its own panics, so only a hook sees them.
static PANIC: Mutex<Option<(String, String)>> = Mutex::new(None);

#[test]
fn no_arguments_make_a_call_panic_or_touch_other_memory() {
    let seeds = env::var("SEEDS").unwrap_or_else(|_| "0..150".into());
    let (first, end) =
        seeds.split_once("..").map(|(first, end)| (first.parse().unwrap(), end.parse().unwrap())).unwrap();
    let (mut memory, mut faults) = (Memory::new(Manner::Wild), BTreeMap::new());
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(ToString::to_string).unwrap_or_default();
        *PANIC.lock().unwrap() = Some((place, info.payload_as_str().unwrap_or_default().to_owned()));
    }));
    for seed in first..end {
        let _context = glassbox::Context::new(24, 16).unwrap();
        // SAFETY: the context is new, and current until the driver is dropped.
        let mut driver = unsafe { Driver::new(&mut memory, glassbox::get_proc_address) };
        for call in Generator::new(Dice::seeded(seed), Manner::Wild).calls(300) {
            let described = format!("seed {seed}: {}{:?}", call.name(), call.arguments);
            println!("{described}");
            driver.run(&call);
            if let Some((place, message)) = PANIC.lock().unwrap().take() {
                println!("PANIC {place}: {message}, {described}");
                faults.entry(place).or_insert((message, described));
                break;
            }
        }
    }
    panic::set_hook(usual_hook);
    assert!(faults.is_empty(), "{faults:#?}");
}
