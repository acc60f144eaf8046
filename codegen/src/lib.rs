//! Emitters: from the registry and the table to C headers, loaders, export lists and Rust.

mod c;
mod def;
mod error;
mod output;
#[expect(dead_code, reason = "the loaders use the rest")]
mod plan;
#[expect(dead_code, reason = "the loaders use the rest")]
mod primitive;
#[doc(hidden)]
pub mod sdk;

pub use error::Error;
pub use output::{Files, format_rust};
