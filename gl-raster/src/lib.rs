//! Glassbox's rasterizer: typed draw state and object-space vertices in, pixels out.
//!
//! A [`Renderer`] holds the state, in parts that are changed separately, and queues work for the [`Image`]s of its
//! [`Target`]. Before you read or write an image yourself, call [`Renderer::finish_using`].
//!
//! Window coordinates are OpenGL's: row 0 is the bottom row. Matrices are column-major. Section numbers refer to the
//! OpenGL 1.5 specification. `docs/rasterizer.md` describes the stages.
#![deny(unsafe_code)]

const _: () = assert!(cfg!(target_endian = "little"), "bytes are packed into words with the first lowest");

#[macro_use]
mod simd;

mod fragment;
mod geometry;
mod image;
mod input;
mod instructions;
mod mipmap;
mod options;
mod queue;
mod rect;
mod renderer;
mod setup;
mod state;
mod texture;
mod tile;
#[allow(unsafe_code)]
mod unchecked;
mod vertex;

pub use image::{Format, Image, ImageDesc, MAX_DEPTH, MAX_SIZE, OutOfMemory, SAMPLES};
pub use input::*;
pub use mipmap::downsample;
pub use options::{Options, SimdLevel};
pub use queue::{in_bands, stop_workers};
pub use rect::Rect;
pub use renderer::Renderer;
pub use simd::unit;
pub use state::*;
pub use texture::{BaseFormat, Filter, Sampler, Texture, TextureKind, Wrap};
