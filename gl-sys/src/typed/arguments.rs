//! The checks that make the generated methods sound.

#![allow(dead_code, reason = "the chosen versions may need only some")]

use core::ffi::CStr;

use super::generated::lengths::is_bounded;

/// No name of OpenGL's versions stands for more elements than a matrix has, lists of formats aside.
const MOST_ELEMENTS: usize = 16;
/// GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD.
const PINNED_MEMORY: u32 = 0x9160;

#[track_caller]
pub(super) fn count_of<Count: TryFrom<usize>, T>(slice: &[T]) -> Count {
    let Ok(count) = slice.len().try_into() else { panic!("OpenGL cannot count {} elements", slice.len()) };
    count
}

#[track_caller]
pub(super) fn same_length<T, U>(first: &[T], other: &[U]) {
    assert!(first.len() == other.len(), "slices of {} and {} elements share one count", first.len(), other.len());
}

#[track_caller]
pub(super) fn fits<T>(slice: &[T], name: u32, length_for: fn(u32) -> Option<usize>) {
    let Some(needed) = length_for(name).or(is_bounded(name).then_some(MOST_ELEMENTS)) else {
        panic!("the number of elements for the name {name:#06x} is not known: use the raw command")
    };
    assert!(slice.len() >= needed, "the name {name:#06x} needs a slice of {needed} elements, not {}", slice.len());
}

#[track_caller]
pub(super) fn refuse_pinned_memory(target: u32) {
    assert!(target != PINNED_MEMORY, "a buffer of AMD_pinned_memory would outlive the slice: use the raw command");
}

/// # Safety
///
/// `text` is null, or a string that lives for `'a`.
pub(super) unsafe fn string<'a>(text: *const u8) -> Option<&'a CStr> {
    // SAFETY: as the caller promises.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text.cast()) })
}
