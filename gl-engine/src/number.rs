//! Conversions between the numbers of the API (§2.14, table 2.9; §6.1.2).

use std::fmt;

use bytemuck::{Pod, Zeroable};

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
    const IS_INTEGER: bool;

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
            const IS_INTEGER: bool = true;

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
                if Self::MIN == 0 && Self::BITS <= 16 { self.float() / Self::MAX.float() } else { self.precisely_normalized() as f32 }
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
            const IS_INTEGER: bool = false;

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
                self.float()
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

/// One element of a state variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Int(i64),
    Float(f64),
}

/// A type that state variables are made of.
pub trait Element {
    fn quantity(&self) -> Quantity;

    /// The value as error rules compare it.
    #[inline(always)]
    fn measure(&self) -> f64 {
        match self.quantity() {
            Quantity::Int(value) => value as f64,
            Quantity::Float(value) => value,
        }
    }

    fn show(&self) -> String {
        self.measure().to_string()
    }
}

macro_rules! elements {
    ($($ty:ty => $variant:ident($wide:ty), $show:expr;)*) => {$(
        impl Element for $ty {
            #[inline(always)]
            fn quantity(&self) -> Quantity {
                Quantity::$variant(*self as $wide)
            }

            #[inline(always)]
            fn measure(&self) -> f64 {
                *self as $wide as f64
            }

            fn show(&self) -> String {
                $show(*self)
            }
        }
    )*};
}

elements! {
    bool => Int(i64), |value| String::from(if value { "GL_TRUE" } else { "GL_FALSE" });
    u16 => Int(i64), |value: u16| value.to_string();
    i32 => Int(i64), |value: i32| value.to_string();
    u32 => Int(i64), |value: u32| if value > 0xffff { format!("{value:#x}") } else { value.to_string() };
    isize => Int(i64), |value: isize| value.to_string();
    f32 => Float(f64), |value: f32| value.to_string();
    f64 => Float(f64), |value: f64| value.to_string();
}

/// A variable's value as messages give it.
pub fn show<E: Element>(elements: &[E]) -> String {
    let shown: Vec<_> = elements.iter().map(Element::show).collect();
    if let [only] = shown.as_slice() { only.clone() } else { format!("({})", shown.join(", ")) }
}

/// An enum's name, and its place if it is one of a series.
pub struct Spelling(pub &'static str, pub Option<u32>);

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)?;
        self.1.map_or(Ok(()), |index| write!(f, "{index}"))
    }
}

/// A type in which queries answer (§6.1.2).
pub trait Answer: Copy {
    fn convert(quantity: Quantity, normalized: bool) -> Self;
}

impl Answer for Boolean {
    #[inline(always)]
    fn convert(quantity: Quantity, _: bool) -> Self {
        (quantity != Quantity::Int(0) && quantity != Quantity::Float(0.0)).into()
    }
}

macro_rules! answers {
    ($($ty:ty),*) => {$(
        impl Answer for $ty {
            #[inline(always)]
            fn convert(quantity: Quantity, normalized: bool) -> Self {
                match quantity {
                    // A mask keeps its bits.
                    Quantity::Int(value) => value as Self,
                    Quantity::Float(value) if normalized => Self::from_normalized(value),
                    Quantity::Float(value) => Self::from_double(value),
                }
            }
        }
    )*};
}

answers!(i32, u32, f32, f64);

/// The one to four values that go with a name, as in glFogf and glLightiv.
#[derive(Clone, Copy, Debug)]
pub struct Values {
    numbers: [f64; 4],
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
    pub fn new<T: Number>(given: &[T]) -> Self {
        let numbers = std::array::from_fn(|at| given.get(at).map_or(0.0, |number| number.double()));
        Self { numbers, count: given.len().min(4) as u8, are_integers: T::IS_INTEGER }
    }

    pub(crate) fn given(&self) -> &[f64] {
        &self.numbers[..self.count.into()]
    }

    #[inline(always)]
    pub(crate) fn boolean(&self) -> bool {
        self.numbers[0] != 0.0
    }

    #[inline(always)]
    pub(crate) fn integer(&self) -> i32 {
        if self.are_integers { self.numbers[0] as i32 } else { i32::from_double(self.numbers[0]) }
    }

    #[inline(always)]
    pub(crate) fn raw_enum(&self) -> u32 {
        self.integer() as u32
    }

    #[inline(always)]
    pub(crate) fn floats<const N: usize>(&self) -> [f32; N] {
        std::array::from_fn(|at| self.numbers[at] as f32)
    }

    #[inline(always)]
    pub(crate) fn normalized<const N: usize>(&self) -> [f32; N] {
        if self.are_integers { std::array::from_fn(|at| (self.numbers[at] as i32).normalized()) } else { self.floats() }
    }
}

#[inline(always)]
pub fn only([value]: [f32; 1]) -> f32 {
    value
}

/// Clamps to [0, 1]. NaN becomes 0.
#[inline(always)]
pub fn clamp_unit<T: PartialOrd + From<u8>>(value: T) -> T {
    match value {
        _ if value > 1.into() => 1.into(),
        _ if value > 0.into() => value,
        _ => 0.into(),
    }
}

#[inline]
pub fn floor_log2(value: f64) -> f64 {
    (value as u32).checked_ilog2().unwrap_or(0).into()
}

#[inline]
pub fn is_zero_or_power_of_two(value: f64) -> bool {
    value == 0.0 || (value as u64).is_power_of_two()
}
