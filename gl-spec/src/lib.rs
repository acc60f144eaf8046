//! The facts of OpenGL, read from the registry and the reference pages into one table.

pub mod check;
pub mod corrections;
pub mod facts;
pub mod pages;
pub mod registry;
pub mod table;
pub mod text;
mod version;

pub use version::Version;
