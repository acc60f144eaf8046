//! The elements of state variables: how rules measure them, and how messages show them.

use std::fmt;

/// One element of a state variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Int(i64),
    Single(f32),
    Double(f64),
}

/// A type that state variables are made of.
pub trait Element {
    fn quantity(&self) -> Quantity;

    /// The value as error rules compare it.
    #[inline(always)]
    fn measure(&self) -> f64 {
        match self.quantity() {
            Quantity::Int(value) => value as f64,
            Quantity::Single(value) => value.into(),
            Quantity::Double(value) => value,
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

/// With the fewest digits that tell it from all others. The callers add zero, which turns -0 into 0.
fn spell_float(value: impl fmt::Debug) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}

elements! {
    bool => Int(i64), |value| String::from(if value { "GL_TRUE" } else { "GL_FALSE" });
    u16 => Int(i64), |value: u16| value.to_string();
    i32 => Int(i64), |value: i32| value.to_string();
    u32 => Int(i64), |value: u32| if value > 0xffff { format!("{value:#x}") } else { value.to_string() };
    isize => Int(i64), |value: isize| value.to_string();
    f32 => Single(f32), |value: f32| spell_float(value + 0.0);
    f64 => Double(f64), |value: f64| spell_float(value + 0.0);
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

impl Element for Quantity {
    fn quantity(&self) -> Quantity {
        *self
    }

    fn show(&self) -> String {
        match self {
            Self::Int(value) => value.to_string(),
            Self::Single(value) => value.show(),
            Self::Double(value) => value.show(),
        }
    }
}
