//! The types in which queries answer (§6.1.2).

use super::{Boolean, Number, Quantity, Steady};
use crate::caller::with_default_floats;

pub trait Answer: Copy {
    /// Is as steady as [`Steady`].
    fn convert(quantity: Quantity, normalized: bool) -> Self;
}

impl Answer for Boolean {
    #[inline(always)]
    fn convert(quantity: Quantity, _: bool) -> Self {
        (![Quantity::Int(0), Quantity::Single(0.0), Quantity::Double(0.0)].contains(&quantity)).into()
    }
}

#[inline(never)]
fn rounded<T: Number>(value: f64, normalized: bool) -> T {
    with_default_floats(|| if normalized { T::from_normalized(value) } else { T::from_double(value) })
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Answer for $ty {
            #[inline(always)]
            fn convert(quantity: Quantity, normalized: bool) -> Self {
                match quantity {
                    // A mask keeps its bits.
                    Quantity::Int(value) => value as Self,
                    Quantity::Single(value) => rounded(value.into(), normalized),
                    Quantity::Double(value) => rounded(value, normalized),
                }
            }
        }
    )*};
}

integers!(i32, u32);

impl Answer for f32 {
    #[inline(always)]
    fn convert(quantity: Quantity, _: bool) -> Self {
        match quantity {
            Quantity::Single(value) => value,
            other => Steady::float(f64::convert(other, false)),
        }
    }
}

impl Answer for f64 {
    #[inline(always)]
    fn convert(quantity: Quantity, _: bool) -> Self {
        match quantity {
            Quantity::Int(value) => value as f64,
            Quantity::Single(value) => value.into(),
            Quantity::Double(value) => value,
        }
    }
}
