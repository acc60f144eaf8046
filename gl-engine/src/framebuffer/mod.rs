//! The buffers that are drawn to and read from: a window's, or those of a framebuffer object (§4.2, §4.3;
//! ARB_framebuffer_object).

mod accumulation;
mod completeness;
mod objects;
mod renderbuffer;
mod selection;
mod whole;
mod window;

pub use objects::Framebuffer;
pub use renderbuffer::Renderbuffer;
pub use selection::{ColorPlane, Side};
pub use window::WindowSystem;
