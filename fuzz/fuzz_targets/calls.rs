//! Sequences of calls with any arguments and valid pointers, on a machine with little memory.

#![no_main]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::RefCell;
use std::ptr;

use libfuzzer_sys::fuzz_target;
use rust_tests::{Dice, Driver, Generator, Manner, Memory};

const MOST_CALLS: usize = 300;
/// Anything larger fails, which must become GL_OUT_OF_MEMORY. It also keeps each valid call quick.
const LARGEST_ALLOCATION: usize = 8 << 20;

struct Scarce;

// SAFETY: each function is that of the system, or reports that there is no memory.
unsafe impl GlobalAlloc for Scarce {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        if layout.size() > LARGEST_ALLOCATION { ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Scarce = Scarce;

thread_local!(static MEMORY: RefCell<Memory> = RefCell::new(Memory::new(Manner::Wild)));

// libFuzzer's hook aborts on a panic, before the library can catch it.
fuzz_target!(|bytes: &[u8]| MEMORY.with_borrow_mut(|memory| {
    let _context = glassbox::Context::new(24, 16).expect("a small context fits");
    // SAFETY: the context is new, and current until the driver is dropped.
    let mut driver = unsafe { Driver::new(memory, glassbox::get_proc_address) };
    for call in Generator::new(Dice::Bytes(bytes), Manner::Wild).calls(MOST_CALLS) {
        driver.run(&call);
    }
}));
