//! What the window systems' functions take from C and give back to it.

use std::ffi::{CStr, c_char, c_void};
use std::{iter, ptr};

use crate::entry;

/// The words of a list that ends with 0. Null is an empty list.
pub struct AttributeList(*const i32);

impl AttributeList {
    /// # Safety
    /// `list` is null, or ends with 0 where a name is due.
    pub unsafe fn new(list: *const i32) -> Self {
        Self(list)
    }

    pub fn name(&mut self) -> Option<i32> {
        Some(self.value()).filter(|&name| name != 0).or_else(|| {
            self.0 = ptr::null();
            None
        })
    }

    /// The value of the name that was read last.
    pub fn value(&mut self) -> i32 {
        // SAFETY: the list has not ended, or the pointer would be null.
        let Some(&word) = (unsafe { self.0.as_ref() }) else { return 0 };
        self.0 = self.0.wrapping_add(1);
        word
    }

    pub fn pairs(mut self) -> impl Iterator<Item = (i32, i32)> {
        iter::from_fn(move || Some((self.name()?, self.value())))
    }
}

/// A place for a result, which the caller may have left null.
pub type Out<'a, T> = Option<&'a mut std::mem::MaybeUninit<T>>;

pub fn give<T>(place: Out<'_, T>, value: T) {
    if let Some(place) = place {
        place.write(value);
    }
}

/// The address of a command, or else of what `own` knows by that name, or else null.
///
/// # Safety
/// `name` is null or a C string.
pub unsafe fn proc_address(name: *const c_char, own: fn(&[u8]) -> Option<*const c_void>) -> *const c_void {
    if name.is_null() {
        return ptr::null();
    }
    // SAFETY: the caller's promise.
    let name = unsafe { CStr::from_ptr(name) }.to_bytes();
    entry::address(name).or_else(|| own(name)).unwrap_or(ptr::null())
}

/// A closure that finds these functions by their names.
macro_rules! by_name {
    ($($module:ident: $($function:ident)*;)*) => {
        |name: &[u8]| {
            let functions = [$($((stringify!($function), $module::$function as *const std::ffi::c_void),)*)*];
            functions.into_iter().find(|(own, _)| own.as_bytes() == name).map(|(_, address)| address)
        }
    };
}
pub(crate) use by_name;
