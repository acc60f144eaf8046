//! Conversions between the numbers of the API (§2.14, table 2.9; §6.1.2).

mod answer;
mod element;
mod steady;
mod values;

use bytemuck::{Pod, Zeroable};

pub use answer::Answer;
pub use element::{Element, Quantity, Spelling, show};
pub use steady::{Steady, clamp_unit, is_at_most, is_less};
pub use values::{Refusal, Values, only};

/// A `GLboolean`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(transparent)]
pub struct Boolean(u8);

impl From<bool> for Boolean {
    #[inline]
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl From<Boolean> for bool {
    #[inline]
    fn from(value: Boolean) -> Self {
        value.0 != 0
    }
}

/// A number type of the API.
pub trait Number: Pod {
    fn double(self) -> f64;

    fn float(self) -> f32;

    /// As a colour, a normal or a depth: integers map linearly onto [-1, 1] or [0, 1].
    fn precisely_normalized(self) -> f64;

    fn normalized(self) -> f32;

    /// Rounds to nearest and saturates.
    fn from_double(value: f64) -> Self;

    /// The inverse of `normalized`.
    fn from_normalized(value: f64) -> Self;

    /// Keeps the bits that fit, without the sign's (table 4.6).
    fn from_index(index: u32) -> Self;
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            #[inline]
            fn double(self) -> f64 {
                self.into()
            }

            #[inline]
            fn float(self) -> f32 {
                self as f32
            }

            #[inline]
            fn precisely_normalized(self) -> f64 {
                let steps = Self::MAX.double() - Self::MIN.double();
                if Self::MIN == 0 { self.double() / steps } else { (2.0 * self.double() + 1.0) / steps }
            }

            #[inline]
            fn normalized(self) -> f32 {
                // Bytes are the common colours, and single precision holds them exactly.
                if Self::MIN == 0 && Self::BITS <= 16 { self as f32 / Self::MAX as f32 } else { self.precisely_normalized() as f32 }
            }

            #[inline]
            fn from_double(value: f64) -> Self {
                (value + 0.5f64.copysign(value)) as Self
            }

            #[inline]
            fn from_normalized(value: f64) -> Self {
                let steps = Self::MAX.double() - Self::MIN.double();
                if Self::MIN == 0 { (value * steps + 0.5) as Self } else { libm::floor(value * steps / 2.0) as Self }
            }

            #[inline]
            fn from_index(index: u32) -> Self {
                (index & Self::MAX as u32) as Self
            }
        }
    )*};
}

integers!(i8, u8, i16, u16, i32, u32);

macro_rules! floats {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            #[inline]
            fn double(self) -> f64 {
                self.into()
            }

            #[inline]
            fn float(self) -> f32 {
                self as f32
            }

            #[inline]
            fn precisely_normalized(self) -> f64 {
                self.double()
            }

            #[inline]
            fn normalized(self) -> f32 {
                self as f32
            }

            #[inline]
            fn from_double(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn from_normalized(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn from_index(index: u32) -> Self {
                index as Self
            }
        }
    )*};
}

floats!(f32, f64);

#[inline]
pub fn floor_log2(value: f64) -> f64 {
    (value as u32).checked_ilog2().unwrap_or(0).into()
}

#[inline]
pub fn is_zero_or_power_of_two(value: f64) -> bool {
    value == 0.0 || (value as u64).is_power_of_two()
}
