//! The one to four values that go with a name, as in glFogf and glLightiv.

use std::array::from_fn;

use super::{Answer, Quantity, Steady};

#[derive(Clone, Copy, Debug)]
pub struct Values {
    /// Of an `i32` or an `f32` each.
    bits: [u32; 4],
    count: u8,
    are_integers: bool,
}

/// Why a name and its values make no setting.
pub enum Refusal {
    Name,
    Value,
}

impl Values {
    #[inline(always)]
    pub fn new<T: Steady + Default, const N: usize>(given: [T; N]) -> Self {
        let bits_of = |number: &T| number.integer().map_or_else(|| number.float().to_bits(), i32::cast_unsigned);
        let bits = from_fn(|at| given.get(at).map_or(0, bits_of));
        Self { bits, count: N as u8, are_integers: T::default().integer().is_some() }
    }

    #[inline(always)]
    fn quantity(&self, at: usize) -> Quantity {
        let bits = self.bits[at];
        if self.are_integers {
            Quantity::Int(bits.cast_signed().into())
        } else {
            Quantity::Single(f32::from_bits(bits))
        }
    }

    pub(crate) fn given(&self) -> impl Iterator<Item = Quantity> {
        (0..self.count.into()).map(|at| self.quantity(at))
    }

    #[inline(always)]
    pub(crate) fn boolean(&self) -> bool {
        super::Boolean::convert(self.quantity(0), false).into()
    }

    #[inline(always)]
    pub(crate) fn integer(&self) -> i32 {
        i32::convert(self.quantity(0), false)
    }

    #[inline(always)]
    pub(crate) fn raw_enum(&self) -> u32 {
        self.integer() as u32
    }

    #[inline(always)]
    pub(crate) fn floats<const N: usize>(&self) -> [f32; N] {
        self.converted(Steady::float)
    }

    #[inline(always)]
    pub(crate) fn normalized<const N: usize>(&self) -> [f32; N] {
        self.converted(Steady::normalized)
    }

    #[inline(always)]
    fn converted<const N: usize>(&self, from_integer: fn(i32) -> f32) -> [f32; N] {
        let bits = if self.are_integers { of_floats(self.bits, from_integer) } else { self.bits };
        from_fn(|at| f32::from_bits(bits[at]))
    }
}

/// Programs seldom give integers for floats.
#[cold]
#[inline(never)]
fn of_floats(integers: [u32; 4], convert: fn(i32) -> f32) -> [u32; 4] {
    integers.map(|bits| convert(bits.cast_signed()).to_bits())
}

#[inline(always)]
pub fn only([value]: [f32; 1]) -> f32 {
    value
}
