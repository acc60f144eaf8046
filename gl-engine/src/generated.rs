//! The code that `build.rs` generates from the table.

#![allow(clippy::all, dead_code, non_upper_case_globals, unreachable_patterns, unused_braces, unused_parens)]
#![allow(unused_labels, unused_variables)]

/// The value of every enum.
pub mod gl {
    include!(concat!(env!("OUT_DIR"), "/constants.rs"));
}

/// A type for each kind of enum argument.
pub mod enums {
    use super::gl;
    use crate::number::{Element, Quantity, Spelling};
    include!(concat!(env!("OUT_DIR"), "/enums.rs"));
}

/// State variables, their accessors and their attribute groups.
pub mod variables {
    use super::enums::*;
    use super::gl;
    use crate::buffers::Buffer;
    use crate::caller::Address;
    use crate::framebuffer::{Framebuffer, Renderbuffer};
    use crate::number::show;
    use crate::objects::Binding;
    use crate::state::{Marks, Stale, State, VariableInfo, VariableSet, scope};
    use crate::texture::Texture;
    include!(concat!(env!("OUT_DIR"), "/variables.rs"));
}

/// The names and values of glFog, glLight and their like, as one typed argument.
pub mod settings {
    use super::enums::*;
    use super::gl;
    use super::variables::*;
    use crate::Context;
    use crate::number::{Element, Quantity};
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

mod queries {
    use super::enums::*;
    use super::variables::*;
    use crate::Context;
    use crate::caller::Output;
    use crate::number::Answer;
    include!(concat!(env!("OUT_DIR"), "/queries.rs"));
}

mod dispatch {
    use super::enums::*;
    use super::lists::Op;
    use super::settings::*;
    use super::{descriptions, gl};
    use crate::caller::{Address, Input, Output};
    use crate::number::{
        Boolean, Element, Refusal, Values, clamp_unit, floor_log2, is_at_most, is_less, is_zero_or_power_of_two, only,
    };
    use crate::texture::is_proxy;
    use crate::version::Version;
    use crate::{Context, extents};
    include!(concat!(env!("OUT_DIR"), "/dispatch.rs"));
}

pub mod lists {
    use crate::Context;
    use crate::caller::{Address, Input};
    use crate::number::Values;
    use crate::vertex::Captured;
    include!(concat!(env!("OUT_DIR"), "/lists.rs"));
}

/// Each command's parameters and rules, for diagnostics.
pub mod descriptions {
    use super::gl;
    use crate::diagnostics::{CommandInfo, EnumInfo, Meaning, ParameterInfo, RuleInfo, RuleKind};
    use crate::version::Version;
    include!(concat!(env!("OUT_DIR"), "/descriptions.rs"));
}
