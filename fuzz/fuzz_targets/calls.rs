//! Sequences of calls with any arguments and valid pointers, on a machine with little memory.

#![no_main]

use std::cell::RefCell;
use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use rust_tests::{CATALOG, Dice, Driver, Generator, Manner, Memory, Scarce};

const MOST_CALLS: usize = 300;

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

thread_local!(static MEMORY: RefCell<Memory> = RefCell::new(Memory::new(Manner::Wild)));

fn run(bytes: &[u8], memory: &mut Memory) {
    let _context = glassbox::Context::new(24, 16).expect("a small context fits");
    // SAFETY: the context is new, and current until the driver is dropped.
    let mut driver = unsafe { Driver::new(memory, glassbox::get_proc_address) };
    for call in Generator::new(Dice::Bytes(bytes), Manner::Wild).calls(MOST_CALLS) {
        driver.run(&call);
    }
}

// libFuzzer's hook aborts on a panic, before the library can catch it.
fuzz_target!(init: LazyLock::force(&CATALOG), |bytes: &[u8]| MEMORY.with_borrow_mut(|memory| run(bytes, memory)));
