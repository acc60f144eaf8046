//! The OpenGL context of Glassbox.
//!
//! State, queries, error checks and list recording are generated from the table (see [`generated`]). What a command
//! does is written by hand, in one module for each topic of the specification, as a method of [`Context`] named after
//! the command's family. Section numbers refer to the OpenGL 1.5 specification.

#![deny(unsafe_code)]

mod attributes;
mod buffers;
#[allow(unsafe_code)]
mod caller;
mod conditions;
mod context;
mod derive;
mod diagnostics;
mod drawable;
mod evaluators;
mod extents;
mod feedback;
mod fragment;
mod framebuffer;
mod generated;
mod lighting;
mod limits;
mod lists;
mod matrix;
mod number;
mod objects;
mod occlusion;
mod pixels;
mod queries;
mod raster_position;
mod rasterization;
mod selection;
mod state;
mod texture;
mod transform;
mod version;
mod vertex;

pub use context::{Context, CreationError};
pub use diagnostics::{Difference, Snapshot};
pub use drawable::{Config, Depths, Drawable, Picture, Rect, Window};
pub use gl_raster::{MAX_SIZE, OutOfMemory};
pub use limits::SAMPLES;
pub use objects::ShareGroup;

/// What the generated entry points of the shared library need.
pub mod entry {
    pub use crate::caller::{Address, Input, Output, read_array, read_values, with_default_floats};
    pub use crate::diagnostics::{Argument, Call, CommandInfo, report_call_without_context};
    pub use crate::generated::descriptions;
    pub use crate::generated::settings::*;
    pub use crate::number::{Boolean, Steady, Values};
}
