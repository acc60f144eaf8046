//! A machine with little memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

/// Anything larger fails, which must become GL_OUT_OF_MEMORY. It also keeps each valid call quick.
const LARGEST_ALLOCATION: usize = 8 << 20;

/// For `#[global_allocator]`.
pub struct Scarce;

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
