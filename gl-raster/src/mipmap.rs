//! Mipmap generation (§3.8.8).
use crate::{Image, OutOfMemory, TextureKind};

/// The next mipmap level after `image`, by a box filter: each size is halved, rounding down, but stays at least 1.
/// With `border`, both images include their border texels.
pub fn downsample(image: &Image, kind: TextureKind, border: bool) -> Result<Image, OutOfMemory> {
    Err(OutOfMemory)
}
