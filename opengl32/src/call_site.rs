//! The address that a watched call returns to.
//!
//! Walking the stack takes microseconds, too long for every vertex. But each entry point keeps its return address at a
//! fixed distance from its local variables, so one walk tells where to look from then on.

use std::cell::Cell;

use gl_engine::entry::CommandInfo;

const WORD: usize = size_of::<usize>();
const SLOTS: usize = 1024;

type Distances = [Cell<(usize, usize)>; SLOTS];

thread_local! {
    /// For each command, found by its address, how far the return address lies above the anchor; 0 if it is elsewhere.
    /// Boxed, since a library that is loaded late has little thread-local room.
    static DISTANCES: Box<Distances> = Box::new([const { Cell::new((0, 0)) }; SLOTS]);
}

fn word_at(address: usize) -> usize {
    // SAFETY: the callers pass aligned addresses inside the frame of the entry point, which is still running.
    unsafe { std::ptr::with_exposed_provenance::<usize>(address).read_volatile() }
}

fn measure(anchor: usize) -> usize {
    let mut caller = None;
    backtrace::trace(|frame| {
        caller = Some((frame.sp().addr(), frame.ip().addr())).filter(|(stack, _)| *stack > anchor);
        caller.is_none()
    });
    // A call instruction that pushes its return address leaves it just below the caller's frame.
    caller.filter(|(stack, address)| word_at(stack - WORD) == *address).map_or(0, |(stack, _)| stack - WORD - anchor)
}

/// `anchor` must be the same local variable of the command's entry point each time.
pub fn return_address(command: &'static CommandInfo, anchor: usize) -> Option<usize> {
    // Elsewhere a frame may be aligned at run time, or keep its return address in another place.
    if !cfg!(target_arch = "x86_64") {
        return None;
    }
    let key = std::ptr::from_ref(command).addr();
    let distance = DISTANCES.try_with(|distances| {
        let slot = &distances[key / size_of::<CommandInfo>() % SLOTS];
        if slot.get().0 != key {
            slot.set((key, measure(anchor)));
        }
        slot.get().1
    });
    distance.ok().filter(|distance| *distance != 0).map(|distance| word_at(anchor + distance))
}
