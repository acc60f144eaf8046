//! What belongs to the calling program: its memory, its floating-point environment and its exit. All `unsafe` code of
//! the engine is here.

mod exit;
mod float_environment;
mod memory;

pub use exit::at_exit;
pub use float_environment::with_default_floats;
pub use memory::{Address, Input, Output, read_array, read_values, with_answer, zeroed_bytes};
