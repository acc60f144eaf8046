//! What the type of a group consists of.

macro_rules! group {
    ($name:ident: $($member:ident = $value:literal,)*) => {
        #[doc = concat!("An enum of the registry's group ", stringify!($name), ". Wrap a number for one that it lacks.")]
        #[repr(transparent)]
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $name(pub u32);

        impl $name {
            $(pub const $member: Self = Self($value);)*
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                match [$(($value, stringify!($member)),)*].iter().find(|(value, _)| self.0 == *value) {
                    Some((_, member)) => f.write_str(member),
                    None => write!(f, "{}({:#06x})", stringify!($name), self.0),
                }
            }
        }
    };
}

macro_rules! mask {
    ($name:ident: $($member:ident = $value:literal,)*) => {
        #[doc = concat!("Bits of the registry's group ", stringify!($name), ".")]
        #[repr(transparent)]
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $name(pub u32);

        bitflags::bitflags! {
            impl $name: u32 {
                $(const $member = $value;)*
            }
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                if self.is_empty() { f.write_str("0") } else { bitflags::parser::to_writer(self, f) }
            }
        }
    };
}
