//! Emitters: from the registry and the table to C headers, loaders, export lists and Rust.

mod c;
mod def;
mod docs;
#[doc(hidden)]
pub mod engine;
mod error;
mod generate;
mod output;
mod plan;
mod primitive;
mod rust;
#[doc(hidden)]
pub mod sdk;

pub use error::Error;
pub use generate::{Generator, Language, Output};
pub use output::{Files, format_rust};
#[doc(hidden)]
pub use rust::gl_sys;
