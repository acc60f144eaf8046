//! The palettes of textures that hold colour indices (EXT_paletted_texture).

use gl_raster::{Format, OutOfMemory};

use super::Components;
use super::objects::Level;
use crate::Context;
use crate::caller::Output;
use crate::drawable::whole;
use crate::generated::enums::{ColorTableQuery, InternalFormat, PixelFormat, PixelType, TextureTarget};
use crate::generated::variables::PaletteState;
use crate::number::Answer;
use crate::objects::try_filled;
use crate::pixels::{SourceImage, Unpacker};
use crate::state::Stale;

/// As many colours as the widest index can tell apart.
const MOST_COLORS: i32 = 1 << 16;

#[derive(Default)]
pub struct Palette {
    pub state: PaletteState,
    colors: Vec<[u8; 4]>,
}

impl Palette {
    pub fn components(&self) -> Components {
        if self.state.width > 0 { self.state.format.components() } else { Components::None }
    }

    /// Gives a paletted level the colours of its indices, of which only as many bits count as the palette needs.
    pub fn apply(&self, level: &Level) -> Result<(), OutOfMemory> {
        let image = level.storage.image(Format::Rgba8).filter(|_| !level.indices.is_empty() && !self.colors.is_empty());
        let Some(image) = image else { return Ok(()) };
        let mut indices = level.indices.iter();
        (0..image.desc().layers).try_for_each(|layer| {
            image.write_rgba8(layer, whole(image), |_, row| {
                for (texel, index) in row.iter_mut().zip(&mut indices) {
                    *texel = self.colors[usize::from(*index) & (self.colors.len() - 1)];
                }
            })
        })
    }
}

impl Context {
    pub(crate) fn color_table(
        &mut self,
        target: TextureTarget,
        internal_format: InternalFormat,
        width: i32,
        format: PixelFormat,
        ty: PixelType,
        colors: Option<SourceImage>,
    ) -> Result<(), OutOfMemory> {
        if width > MOST_COLORS {
            self.texture(target).palette = Palette::default();
            return Ok(());
        }
        let sizes = internal_format.components().sizes();
        let state = PaletteState {
            format: internal_format,
            width,
            red_size: sizes.red,
            green_size: sizes.green,
            blue_size: sizes.blue,
            alpha_size: sizes.alpha,
            luminance_size: sizes.luminance,
            intensity_size: sizes.intensity,
        };
        let kept = if target.is_proxy() { 0 } else { width as usize };
        self.texture(target).palette = Palette { state, colors: try_filled(kept, [0; 4])? };
        self.texture(target).sampled = None;
        self.state.stale |= Stale::TEXTURE;
        self.color_sub_table(target, 0, width, format, ty, colors)
    }

    pub(crate) fn color_sub_table(
        &mut self,
        target: TextureTarget,
        start: i32,
        count: i32,
        _: PixelFormat,
        _: PixelType,
        colors: Option<SourceImage>,
    ) -> Result<(), OutOfMemory> {
        self.finish_drawing();
        let mut texture = self.texture(target);
        let components = texture.palette.components();
        let entries = texture.palette.colors.get_mut(start as usize..start as usize + count as usize);
        if let Some((colors, entries)) = colors.zip(entries) {
            Unpacker::new(&colors, &self.transfer())?.rgba8(0, 0, entries);
            components.expand_row(entries);
        }
        texture.levels.values().try_for_each(|level| texture.palette.apply(level))
    }

    pub(crate) fn palette_width(&self, target: TextureTarget) -> i32 {
        self.texture(target).palette.state.width
    }

    pub(crate) fn get_color_table(&self, target: TextureTarget, format: PixelFormat, ty: PixelType, out: Output<u8>) {
        let palette = &self.texture(target).palette;
        if let Some(mut packed) = self.target_image(out, format, ty, [palette.colors.len() as i32, 1, 1], false) {
            for (x, color) in palette.colors.iter().enumerate() {
                let color = palette.components().as_read(color.map(crate::number::Number::normalized), 1.0);
                packed.write_colors([x, 0, 0], &[color]);
            }
        }
    }

    pub(crate) fn get_color_table_parameter<T: Answer>(
        &self,
        target: TextureTarget,
        name: ColorTableQuery,
        out: Output<T>,
    ) {
        self.texture(target).palette.state.answer_get_color_table_parameter(name, out);
    }
}
