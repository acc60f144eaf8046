//! Texturing (§3.8).

mod completeness;
mod environment;
mod format;
mod images;
mod mipmaps;
mod objects;
mod palette;
mod parameters;
mod storage;
mod target;

pub use completeness::Incomplete;
pub use format::{Components, Sizes};
pub use objects::{Texture, Textures, binding_variable, bindings};
pub use storage::Storage;
pub use target::{KINDS, is_proxy};
