//! Emitters: from the registry and the table to C headers, loaders, export lists and Rust.

mod error;
mod output;

pub use error::Error;
pub use output::{Files, format_rust};
