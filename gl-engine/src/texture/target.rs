//! Texture targets.

use gl_raster::TextureKind;

use crate::Context;
use crate::generated::enums::TextureTarget;

/// From the lowest priority to the highest (§3.8.15).
pub const KINDS: [TextureKind; 4] = [TextureKind::D1, TextureKind::D2, TextureKind::D3, TextureKind::Cube];

pub fn is_proxy(target: u32) -> bool {
    TextureTarget::from_raw(target).is_some_and(TextureTarget::is_proxy)
}

impl TextureTarget {
    #[inline]
    pub(crate) fn kind(self) -> TextureKind {
        match self {
            Self::Texture1d | Self::ProxyTexture1d => TextureKind::D1,
            Self::Texture2d | Self::ProxyTexture2d => TextureKind::D2,
            Self::Texture3d | Self::ProxyTexture3d => TextureKind::D3,
            _ => TextureKind::Cube,
        }
    }

    pub(crate) fn is_proxy(self) -> bool {
        matches!(self, Self::ProxyTexture1d | Self::ProxyTexture2d | Self::ProxyTexture3d | Self::ProxyTextureCubeMap)
    }

    /// The number of a cube map's face, and 0 for any other target.
    pub(crate) fn face(self) -> usize {
        let face = self.raw().wrapping_sub(Self::TextureCubeMapPositiveX.raw());
        if face < 6 { face as usize } else { 0 }
    }
}

impl Context {
    /// The largest size of level 0, without the border.
    pub(crate) fn max_size(&self, kind: TextureKind) -> i32 {
        match kind {
            TextureKind::D1 | TextureKind::D2 => self.limits.max_texture_size,
            TextureKind::D3 => self.limits.max_3d_texture_size,
            TextureKind::Cube => self.limits.max_cube_map_texture_size,
        }
    }

    /// Whether a level of this size, border included, belongs to a mipmap that can exist (§3.8.1).
    pub(crate) fn supports_size(&self, kind: TextureKind, level: i32, size: [i32; 3], border: i32) -> bool {
        let largest = self.max_size(kind).checked_shr(level as u32).unwrap_or(0);
        size[..kind.dimensions()].iter().all(|extent| extent.saturating_sub(2 * border) <= largest)
    }
}
