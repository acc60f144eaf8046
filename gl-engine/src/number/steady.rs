//! Conversions that neither trap nor depend on the rounding mode, whatever floating-point environment the caller has.
//!
//! Looking at that environment takes longer than all the rest of a glVertex, so the quickest commands use these.

use super::Number;
use crate::caller::with_default_floats;

/// Gives the results of [`Number`]'s methods of the same names.
pub trait Steady: Copy {
    fn float(self) -> f32;

    fn normalized(self) -> f32;

    /// `None` for a type of floats.
    fn integer(self) -> Option<i32>;
}

#[cold]
#[inline(never)]
fn guarded<T>(value: T, convert: fn(T) -> f32) -> f32 {
    with_default_floats(|| convert(value))
}

/// Table 2.9, for each byte.
const fn byte_table(is_signed: bool) -> [f32; 256] {
    let (mut table, mut at) = ([0.0; 256], 0);
    while at < table.len() {
        table[at] = if is_signed { (2.0 * at as i8 as f32 + 1.0) / 255.0 } else { at as f32 / 255.0 };
        at += 1;
    }
    table
}

static BYTES: [[f32; 256]; 2] = [byte_table(false), byte_table(true)];

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Steady for $ty {
            #[inline(always)]
            fn float(self) -> f32 {
                if Self::BITS <= 16 { self as f32 } else { Steady::float(f64::from(self)) }
            }

            #[inline(always)]
            fn normalized(self) -> f32 {
                match Self::BITS {
                    8 => BYTES[usize::from(Self::MIN != 0)][usize::from(self as u8)],
                    _ => guarded(self, Number::normalized),
                }
            }

            #[inline(always)]
            fn integer(self) -> Option<i32> {
                Some(self as i32)
            }
        }
    )*};
}

integers!(i8, u8, i16, u16, i32, u32);

impl Steady for f32 {
    #[inline(always)]
    fn float(self) -> f32 {
        self
    }

    #[inline(always)]
    fn normalized(self) -> f32 {
        self
    }

    #[inline(always)]
    fn integer(self) -> Option<i32> {
        None
    }
}

impl Steady for f64 {
    /// Rounds to nearest, and ties to even, in integer arithmetic.
    #[inline(always)]
    fn float(self) -> f32 {
        const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
        const EXPONENT_SHIFT: u64 = (f32::MIN_POSITIVE as f64).to_bits() - ((1 << 23) << DROPPED_BITS);
        let (sign, magnitude) = ((self.to_bits() >> 32) as u32 & 1 << 31, self.abs().to_bits());
        if ((f32::MIN_POSITIVE as f64).to_bits()..=(f32::MAX as f64).to_bits()).contains(&magnitude) {
            let half = (1 << (DROPPED_BITS - 1)) - 1 + (magnitude >> DROPPED_BITS & 1);
            f32::from_bits(sign | ((magnitude - EXPONENT_SHIFT + half) >> DROPPED_BITS) as u32)
        } else if magnitude == 0 {
            f32::from_bits(sign)
        } else {
            guarded(self, Number::float)
        }
    }

    #[inline(always)]
    fn normalized(self) -> f32 {
        Steady::float(self)
    }

    #[inline(always)]
    fn integer(self) -> Option<i32> {
        None
    }
}

pub trait Unit {
    fn clamped(self) -> Self;
}

macro_rules! units {
    ($($ty:ty),*) => {$(
        impl Unit for $ty {
            #[inline(always)]
            fn clamped(self) -> Self {
                // Negative numbers and NaN have the largest bits.
                let bits = if self.to_bits() > Self::INFINITY.to_bits() { 0 } else { self.to_bits() };
                Self::from_bits(bits.min((1.0 as Self).to_bits()))
            }
        }
    )*};
}

units!(f32, f64);

/// Clamps to [0, 1]. NaN becomes 0.
#[inline(always)]
pub fn clamp_unit<T: Unit>(value: T) -> T {
    value.clamped()
}

/// Numbers in the order of the floats. The processor's own comparisons of floats may trap on NaN.
#[inline(always)]
fn rank(value: f64) -> Option<i64> {
    let (bits, magnitude) = (value.to_bits().cast_signed(), value.to_bits().cast_signed() & i64::MAX);
    (magnitude <= f64::INFINITY.to_bits().cast_signed()).then_some(if bits < 0 { -magnitude } else { magnitude })
}

#[inline(always)]
pub fn is_less(left: f64, right: f64) -> bool {
    rank(left).zip(rank(right)).is_some_and(|(left, right)| left < right)
}

#[inline(always)]
pub fn is_at_most(left: f64, right: f64) -> bool {
    rank(left).zip(rank(right)).is_some_and(|(left, right)| left <= right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_round_as_the_processor_rounds_them() {
        let mut bits = 0x9e37_79b9_7f4a_7c15_u64;
        let random = std::iter::repeat_with(|| {
            bits = bits.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            f64::from_bits(bits)
        });
        let ties = [1.0 + 0.5f64.powi(24), 1.0 + 3.0 * 0.5f64.powi(24), 2.0 - 0.5f64.powi(25)];
        let edges = [0.0, -0.0, 1e-40, 1e300, f32::MAX.into(), f32::MIN_POSITIVE.into(), f64::NEG_INFINITY];
        for value in random.take(100_000).chain(ties).chain(edges).filter(|value| !value.is_nan()) {
            assert_eq!(Steady::float(value).to_bits(), (value as f32).to_bits(), "{value:e}");
        }
    }

    #[test]
    fn comparisons_agree_with_the_processor() {
        let values = [0.0, 5e-324, 0.5, 90.0, f64::MAX, f64::INFINITY, f64::NAN].map(|value| [value, -value]).concat();
        for (&left, &right) in values.iter().flat_map(|left| values.iter().map(move |right| (left, right))) {
            assert_eq!(
                (is_less(left, right), is_at_most(left, right)),
                (left < right, left <= right),
                "{left} {right}"
            );
        }
    }

    #[test]
    fn bytes_follow_table_2_9() {
        assert_eq!([0u8, 51, 255].map(Steady::normalized), [0.0, 0.2, 1.0]);
        assert_eq!([-128i8, 25, 127].map(Steady::normalized), [-1.0, 0.2, 1.0]);
    }

    #[test]
    fn clamping_takes_anything() {
        let values = [-0.0, -3.0, 0.25, 7.0, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];
        assert_eq!(values.map(clamp_unit), [0.0, 0.0, 0.25, 1.0, 1.0, 0.0, 0.0]);
    }
}
