//! What belongs to the calling program: its memory and its floating-point environment. All `unsafe` code of the engine
//! is here.

mod float_environment;
mod memory;

pub use float_environment::DefaultFloatEnvironment;
pub use memory::{Address, Input, Output, read_array, zeroed_bytes};
