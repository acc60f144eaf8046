//! Emitters: from the registry and the table to C headers, loaders, export lists and Rust.

mod c;
mod def;
#[doc(hidden)]
pub mod diff;
mod docs;
#[doc(hidden)]
pub mod engine;
mod error;
mod generate;
mod json;
mod output;
mod plan;
mod primitive;
mod rust;
#[doc(hidden)]
pub mod sdk;

pub use error::Error;
#[doc(hidden)]
pub use generate::table_for;
pub use generate::{Generator, Language, Output};
pub use output::{Files, format_rust};
#[doc(hidden)]
pub use rust::gl_sys;
