//! The facts of OpenGL, read from the registry and the reference pages into one table.

pub mod table;
mod version;

pub use version::Version;
