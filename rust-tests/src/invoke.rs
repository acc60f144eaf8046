//! Calls a command whose prototype is known only at run time.

#![allow(
    clippy::undocumented_unsafe_blocks,
    clippy::unused_unit,
    clippy::unit_arg,
    reason = "the generated arms are all one case"
)]

use std::ffi::c_void;
use std::mem::transmute;

use gl_sys::types::*;

/// Sound if the address is that of the command, and the words are valid arguments for it.
pub type Invoker = unsafe fn(*const c_void, &[u64]) -> u64;

/// An integer or an address as it stands, or the bits of an `f64`.
trait Word {
    fn of(word: u64) -> Self;
    fn word(self) -> u64;
}

macro_rules! words {
    ($($($ty:ty),* => $of:expr, $word:expr;)*) => {$($(
        impl Word for $ty {
            fn of(word: u64) -> Self {
                $of(word)
            }

            fn word(self) -> u64 {
                $word(self)
            }
        }
    )*)*};
}

words! {
    i8, u8, i16, u16, i32, u32, isize, usize => |word| word as Self, |value| value as u64;
    f32 => |word| f64::from_bits(word) as f32, |value| f64::from(value).to_bits();
    f64 => f64::from_bits, f64::to_bits;
    () => |_| (), |()| 0;
}

include!(concat!(env!("OUT_DIR"), "/invoke.rs"));
