//! Random sequences of OpenGL calls, and a driver that makes them with valid pointers on any implementation.
//!
//! The differential test, the property tests and the fuzz target all stand on this. The table says which commands there
//! are and which arguments are worth trying; what a call should do is never taken from it.

#![cfg(unix)]

mod call;
mod catalog;
mod driver;
mod generator;
mod invoke;
mod probes;
mod scalar;
mod scarce;
mod shrink;

pub use call::{Call, Value};
pub use catalog::{CATALOG, Command};
pub use driver::{Answer, Driver, Glance, Memory, Passed, Prepared, Records};
pub use generator::{Dice, Generator};
pub use probes::probes;
pub use scalar::Scalar;
pub use scarce::Scarce;
pub use shrink::shrink;

/// How far arguments go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// Valid and invalid calls with small numbers, whose results the specification defines.
    Tame,
    /// Any values at all. Each pointer covers just what the specification lets its call touch.
    Wild,
}
