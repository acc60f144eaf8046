//! Specifying texture images, and reading them back (§3.8.1 to §3.8.3, §6.1.3, §6.1.4).

#![expect(clippy::too_many_arguments, reason = "those of the commands")]

use gl_raster::{Format, OutOfMemory, Rect};

use super::objects::Level;
use super::{Components, Storage};
use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{ImageQuery, InternalFormat, PixelFormat, PixelType, TextureTarget};
use crate::generated::variables::ImageState;
use crate::number::Answer;
use crate::objects::try_filled;
use crate::pixels::{Readable, SourceImage, Transfer, Unpacker};
use crate::state::Stale;

type Done = Result<(), OutOfMemory>;

/// What a proxy promises to hold. Real images are bounded by memory alone.
const MOST_PROXY_TEXELS: i64 = 1 << 28;

impl ImageState {
    pub(super) fn new(format: InternalFormat, [width, height, depth]: [i32; 3], border: i32) -> Self {
        let sizes = format.components().sizes();
        Self {
            width,
            height,
            depth,
            border,
            internal_format: format.uncompressed(),
            red_size: sizes.red,
            green_size: sizes.green,
            blue_size: sizes.blue,
            alpha_size: sizes.alpha,
            luminance_size: sizes.luminance,
            intensity_size: sizes.intensity,
            depth_size: sizes.depth,
            stencil_size: sizes.stencil,
            index_size: sizes.index,
            ..Default::default()
        }
    }
}

impl Level {
    fn new(state: ImageState) -> Result<Self, OutOfMemory> {
        let (components, size) = (state.internal_format.components(), state.size().map(|extent| extent as u32));
        let storage = Storage::new(components, size, false)?;
        let indices = if components.is_indexed() { size.iter().map(|extent| *extent as usize).product() } else { 0 };
        Ok(Self { state, storage, indices: try_filled(indices, 0)? })
    }

    /// Replaces the texels from `corner` on, which counts from the border.
    fn write(&mut self, corner: [i32; 3], source: &SourceImage, transfer: &Transfer) -> Done {
        let [width, height, depth] = source.size();
        let (rect, components) =
            (Rect::new(corner[0], corner[1], width as u32, height as u32), self.storage.components);
        let mut unpacker = Unpacker::new(source, transfer)?;
        for (z, layer) in (0..depth).zip(corner[2] as u32..) {
            if let Components::Index(bits) = components {
                let [level_width, level_height, _] = self.state.size().map(|extent| extent as usize);
                for y in 0..height {
                    let start = (layer as usize * level_height + rect.y as usize + y) * level_width + rect.x as usize;
                    for (kept, index) in self.indices[start..][..width].iter_mut().zip(unpacker.color_indices(z, y)) {
                        *kept = (index & ((1 << bits) - 1)) as u16;
                    }
                }
            } else if let Some(image) = self.storage.image(Format::Rgba8) {
                image.replace_rgba8(layer, rect, |y, row| {
                    unpacker.rgba8(z, y, row);
                    components.expand_row(row);
                })?;
            }
            if let Some(image) = self.storage.image(Format::Depth) {
                image.write_depth(layer, rect, |y, row| unpacker.depths(z, y, row))?;
            }
            if let Some(image) =
                self.storage.image(Format::Stencil).filter(|_| source.format() == PixelFormat::DepthStencil)
            {
                image.write_stencil(layer, rect, |y, row| unpacker.stencils(z, y, row))?;
            }
        }
        Ok(())
    }
}

impl Context {
    /// Gives a level new contents: zeros, and over them the image that starts at a corner.
    fn define_level(
        &mut self,
        target: TextureTarget,
        number: i32,
        state: ImageState,
        source: Option<([i32; 3], SourceImage)>,
    ) -> Done {
        let (face, number) = (target.face(), number as usize);
        if target.is_proxy() {
            let texels = state
                .size()
                .iter()
                .fold(1, |texels: i64, extent| texels.saturating_mul((*extent - 2 * state.border).max(1).into()));
            let fits = self.supports_size(target.kind(), number as i32, state.size(), state.border)
                && texels <= MOST_PROXY_TEXELS;
            let state = if fits { state } else { ImageState::default() };
            self.texture(target).set_level(face, number, Level { state, ..Default::default() });
            return Ok(());
        }
        let mut level = Level::new(state)?;
        if let Some((corner, source)) = source {
            level.write(corner, &source, &self.transfer())?;
        }
        self.texture(target).set_level(face, number, level);
        self.state.stale |= Stale::TEXTURE | Stale::TARGET;
        self.follow_level_change(target, number)
    }

    /// `offset` is as commands give it: the border lies below 0.
    fn change_level(
        &mut self,
        target: TextureTarget,
        number: i32,
        mut offset: [i32; 3],
        source: Option<SourceImage>,
    ) -> Done {
        let Some(source) = source else { return Ok(()) };
        let (face, number) = (target.face(), number as usize);
        self.finish_using_level(target, number);
        if let Some(level) = self.texture(target).levels.get_mut(&(number, face)) {
            offset[..target.kind().dimensions()].iter_mut().for_each(|start| *start += level.state.border);
            // Another context may have replaced the level since the call was checked.
            if (0..3)
                .all(|at| offset[at] >= 0 && offset[at] as usize + source.size()[at] <= level.state.size()[at] as usize)
            {
                level.write(offset, &source, &self.transfer())?;
            }
        }
        self.follow_level_change(target, number)
    }

    fn follow_level_change(&mut self, target: TextureTarget, number: usize) -> Done {
        let state = {
            let texture = self.texture(target);
            texture.level(target.face(), number).map_or(Ok(()), |level| texture.palette.apply(level))?;
            texture.state
        };
        let is_base = number == state.base_level as usize;
        if state.generate_mipmap && is_base { self.generate_levels(target, target.face()) } else { Ok(()) }
    }

    /// Completes the drawing that samples a level or draws into it.
    pub(super) fn finish_using_level(&mut self, target: TextureTarget, number: usize) -> Storage {
        let storage =
            self.texture(target).level(target.face(), number).map(|level| level.storage.clone()).unwrap_or_default();
        storage.images().for_each(|image| self.finish_using(image));
        storage
    }

    pub(crate) fn tex_image_1d(
        &mut self,
        target: TextureTarget,
        level: i32,
        internal_format: InternalFormat,
        width: i32,
        border: i32,
        format: PixelFormat,
        ty: PixelType,
        pixels: Option<SourceImage>,
    ) -> Done {
        self.tex_image_3d(target, level, internal_format, width, 1, 1, border, format, ty, pixels)
    }

    pub(crate) fn tex_image_2d(
        &mut self,
        target: TextureTarget,
        level: i32,
        internal_format: InternalFormat,
        width: i32,
        height: i32,
        border: i32,
        format: PixelFormat,
        ty: PixelType,
        pixels: Option<SourceImage>,
    ) -> Done {
        self.tex_image_3d(target, level, internal_format, width, height, 1, border, format, ty, pixels)
    }

    pub(crate) fn tex_image_3d(
        &mut self,
        target: TextureTarget,
        level: i32,
        internal_format: InternalFormat,
        width: i32,
        height: i32,
        depth: i32,
        border: i32,
        _: PixelFormat,
        _: PixelType,
        pixels: Option<SourceImage>,
    ) -> Done {
        let state = ImageState::new(internal_format, [width, height, depth], border);
        self.define_level(target, level, state, pixels.map(|pixels| ([0; 3], pixels)))
    }

    pub(crate) fn tex_sub_image_1d(
        &mut self,
        target: TextureTarget,
        level: i32,
        x: i32,
        _width: i32,
        _: PixelFormat,
        _: PixelType,
        pixels: Option<SourceImage>,
    ) -> Done {
        self.change_level(target, level, [x, 0, 0], pixels)
    }

    pub(crate) fn tex_sub_image_2d(
        &mut self,
        target: TextureTarget,
        level: i32,
        x: i32,
        y: i32,
        _width: i32,
        _height: i32,
        _: PixelFormat,
        _: PixelType,
        pixels: Option<SourceImage>,
    ) -> Done {
        self.change_level(target, level, [x, y, 0], pixels)
    }

    pub(crate) fn tex_sub_image_3d(
        &mut self,
        target: TextureTarget,
        level: i32,
        x: i32,
        y: i32,
        z: i32,
        _width: i32,
        _height: i32,
        _depth: i32,
        _: PixelFormat,
        _: PixelType,
        pixels: Option<SourceImage>,
    ) -> Done {
        self.change_level(target, level, [x, y, z], pixels)
    }

    pub(crate) fn copy_tex_image_1d(
        &mut self,
        target: TextureTarget,
        level: i32,
        format: InternalFormat,
        x: i32,
        y: i32,
        width: i32,
        border: i32,
    ) -> Done {
        self.copy_tex_image_2d(target, level, format, x, y, width, 1, border)
    }

    pub(crate) fn copy_tex_image_2d(
        &mut self,
        target: TextureTarget,
        level: i32,
        format: InternalFormat,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        border: i32,
    ) -> Done {
        let copy = self.copy_of_framebuffer(format.components().pixel_format(), [x, y, width, height])?;
        let source = copy.as_ref().map(|copy| ([copy.offset[0], copy.offset[1], 0], copy.image()));
        self.define_level(target, level, ImageState::new(format, [width, height, 1], border), source)
    }

    pub(crate) fn copy_tex_sub_image_1d(
        &mut self,
        target: TextureTarget,
        level: i32,
        x_offset: i32,
        x: i32,
        y: i32,
        width: i32,
    ) -> Done {
        self.copy_tex_sub_image_3d(target, level, x_offset, 0, 0, x, y, width, 1)
    }

    pub(crate) fn copy_tex_sub_image_2d(
        &mut self,
        target: TextureTarget,
        level: i32,
        x_offset: i32,
        y_offset: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Done {
        self.copy_tex_sub_image_3d(target, level, x_offset, y_offset, 0, x, y, width, height)
    }

    /// Texels whose pixels lie outside the framebuffer stay as they are.
    pub(crate) fn copy_tex_sub_image_3d(
        &mut self,
        target: TextureTarget,
        level: i32,
        x_offset: i32,
        y_offset: i32,
        z_offset: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Done {
        let format = self.level_components(target, level).pixel_format();
        let Some(copy) = self.copy_of_framebuffer(format, [x, y, width, height])? else { return Ok(()) };
        self.change_level(
            target,
            level,
            [x_offset + copy.offset[0], y_offset + copy.offset[1], z_offset],
            Some(copy.image()),
        )
    }

    /// Of a level that has been specified.
    pub(crate) fn level_state(&self, target: TextureTarget, level: i32) -> Option<ImageState> {
        self.texture(target).level(target.face(), level as usize).map(|level| level.state)
    }

    pub(crate) fn level_components(&self, target: TextureTarget, level: i32) -> Components {
        self.level_state(target, level).map_or(Components::None, |state| state.internal_format.components())
    }

    pub(crate) fn get_tex_level_parameter<T: Answer>(
        &self,
        target: TextureTarget,
        level: i32,
        name: ImageQuery,
        out: Output<T>,
    ) {
        let state = self.level_state(target, level);
        if name == ImageQuery::TextureInternalFormat && target.is_proxy() && state == Some(ImageState::default()) {
            return out.answer(&[0]); // All the state of a proxy that does not fit is zero (§3.8.11).
        }
        state.unwrap_or_default().answer_get_tex_level_parameter(name, out);
    }

    /// No image is ever compressed, so every call fails before this.
    pub(crate) fn get_compressed_tex_image(&self, _: TextureTarget, _level: i32, _: Output<u8>) {}

    /// No pixel transfer applies.
    pub(crate) fn get_tex_image(
        &mut self,
        target: TextureTarget,
        number: i32,
        format: PixelFormat,
        ty: PixelType,
        out: Output<u8>,
    ) {
        let storage = self.finish_using_level(target, number as usize);
        let [width, height, depth] = storage.size();
        let size = storage.size().map(|extent| extent as i32);
        let Some(mut packed) = self.target_image(out, format, ty, size, target.kind().dimensions() == 3) else {
            return;
        };
        let texture = self.texture(target);
        if format == PixelFormat::ColorIndex {
            let indices = texture.level(target.face(), number as usize).map_or(&[][..], |level| &level.indices);
            for (at, row) in indices.chunks(width as usize).enumerate().take(height as usize * depth as usize) {
                packed.write_indices(
                    [0, at % height as usize, at / height as usize],
                    row.iter().map(|index| u32::from(*index)),
                );
            }
            return;
        }
        let components =
            if storage.components.is_indexed() { texture.palette.components() } else { storage.components };
        for layer in 0..depth {
            let plane =
                |format| storage.image(format).map(|image| gl_raster::Attachment { image: image.clone(), layer });
            let source = Readable {
                components,
                color: plane(Format::Rgba8),
                depth: plane(Format::Depth),
                stencil: plane(Format::Stencil),
            };
            source.pack(Rect::new(0, 0, width, height), &mut packed, [0, 0, layer as usize], None);
        }
    }
}

impl Components {
    /// The format in which an image of these components takes pixels from the framebuffer.
    pub(crate) fn pixel_format(self) -> PixelFormat {
        match self {
            Self::Depth => PixelFormat::DepthComponent,
            Self::DepthStencil => PixelFormat::DepthStencil,
            _ => PixelFormat::Rgba,
        }
    }
}
