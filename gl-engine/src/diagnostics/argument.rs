//! The arguments of a call, as messages and traces spell them.

use super::names::{enum_name, mask_name};
use super::{CommandInfo, EnumInfo, Meaning};
use crate::caller::{Address, Input, Output};
use crate::number::{Answer, Boolean, Element, Quantity, Values, show};

#[derive(Clone, Debug)]
pub enum Argument {
    Nothing,
    Flag(bool),
    Number(Quantity),
    Numbers(Vec<Quantity>),
    Pointer(usize),
}

macro_rules! numbers {
    ($($ty:ty => $wide:ty),*) => {$(
        impl From<$ty> for Argument {
            #[inline]
            fn from(value: $ty) -> Self {
                Self::Number(<$wide>::from(value).quantity())
            }
        }
    )*};
}

numbers!(i8 => i32, u8 => i32, i16 => i32, u16 => i32, i32 => i32, u32 => u32, isize => isize, f32 => f32, f64 => f64);

impl From<()> for Argument {
    fn from((): ()) -> Self {
        Self::Nothing
    }
}

impl From<bool> for Argument {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<Boolean> for Argument {
    fn from(flag: Boolean) -> Self {
        Self::Flag(flag.into())
    }
}

impl From<Address> for Argument {
    fn from(address: Address) -> Self {
        Self::Pointer(address.number())
    }
}

impl<T> From<Input<'_, T>> for Argument {
    fn from(input: Input<T>) -> Self {
        Self::Pointer(input.address())
    }
}

impl<T: Copy> From<Output<'_, T>> for Argument {
    fn from(output: Output<T>) -> Self {
        output.address().into()
    }
}

impl From<Values> for Argument {
    fn from(values: Values) -> Self {
        Self::Numbers(values.given().collect())
    }
}

impl<T: Into<Argument>, const N: usize> From<[T; N]> for Argument {
    #[inline(never)]
    fn from(elements: [T; N]) -> Self {
        Self::Numbers(elements.into_iter().filter_map(|element| element.into().first()).collect())
    }
}

/// What a pointer that may be null leads to.
impl<T: Into<Argument>> From<Option<T>> for Argument {
    fn from(read: Option<T>) -> Self {
        read.map_or(Self::Pointer(0), Into::into)
    }
}

impl Argument {
    fn first(&self) -> Option<Quantity> {
        match self {
            Self::Flag(flag) => Some(flag.quantity()),
            Self::Number(number) => Some(*number),
            Self::Numbers(numbers) => numbers.first().copied(),
            Self::Nothing | Self::Pointer(_) => None,
        }
    }

    pub(super) fn raw_enum(&self) -> Option<u32> {
        self.first().map(|number| u32::convert(number, false))
    }

    pub(super) fn plain(&self) -> String {
        match self {
            Self::Nothing => String::new(),
            Self::Flag(flag) => flag.show(),
            Self::Number(number) => number.show(),
            Self::Numbers(numbers) if numbers.is_empty() => "...".into(),
            Self::Numbers(numbers) => show(numbers),
            Self::Pointer(0) => "NULL".into(),
            Self::Pointer(address) => format!("{address:#x}"),
        }
    }
}

/// A command's parameters, with the arguments of one call.
pub(super) struct Arguments<'a>(pub &'static CommandInfo, pub &'a [Argument]);

impl Arguments<'_> {
    /// What the parameter at a place accepts, if it is an enum in this call.
    pub fn accepted(&self, at: usize) -> Option<&'static [EnumInfo]> {
        match self.0.parameters[at].meaning {
            Meaning::Enum(accepted) => Some(accepted),
            Meaning::Value(by_name) => {
                let name = self.1.get(at.checked_sub(1)?)?.raw_enum()?;
                by_name.iter().find(|(own, _)| *own == name).map(|(_, accepted)| *accepted)
            }
            _ => None,
        }
    }

    pub fn value(&self, at: usize) -> String {
        // A negative number or a fraction in the place of an enum is shown as it was given.
        let is_exact =
            |raw: &u32| self.1[at].first().is_some_and(|number| f64::convert(number, false) == f64::from(*raw));
        match (self.1[at].raw_enum().filter(is_exact), &self.0.parameters[at].meaning, self.accepted(at)) {
            (Some(raw), _, Some(accepted)) => enum_name(raw, accepted),
            (Some(raw), Meaning::Mask, _) => mask_name(raw, false),
            (Some(raw), Meaning::ClientMask, _) => mask_name(raw, true),
            _ => self.1[at].plain(),
        }
    }

    /// Each parameter's name and value.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.0.parameters.iter().enumerate().map(|(at, parameter)| (parameter.name, self.value(at)))
    }

    pub fn call(&self, command: &str) -> String {
        let arguments: Vec<_> = self.named().map(|(name, value)| format!("{name} = {value}")).collect();
        format!("{command}({})", arguments.join(", "))
    }
}
