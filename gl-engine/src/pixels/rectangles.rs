//! Drawing, reading and copying pixel rectangles (§3.6.4, §4.3).

use gl_raster::{Format, OutOfMemory, PixelRows, Pixels, RasterPosition};

use super::layout::{Layout, TargetImage};
use super::{Readable, SourceImage, Transfer, Unpacker, clip};
use crate::Context;
use crate::caller::{Output, zeroed_bytes};
use crate::framebuffer::Side;
use crate::generated::enums::{CopyType, PixelFormat, PixelType};
use crate::generated::gl;
use crate::objects::try_filled;

type Done = Result<(), OutOfMemory>;

/// About so many pixels are converted before they are handed to the renderer.
const PIECE: usize = 1 << 15;

/// The part of a rectangle that lay inside the framebuffer, before any pixel transfer.
pub struct Copy {
    /// Where the part starts in the rectangle.
    pub offset: [i32; 2],
    layout: Layout,
    bytes: Vec<u8>,
}

impl Copy {
    pub fn image(&self) -> SourceImage<'_> {
        SourceImage { layout: self.layout, bytes: &self.bytes }
    }
}

/// Has `unpack` fill each row of a piece, which starts at the row `first`.
fn fill<T>(piece: &mut [T], width: usize, first: usize, mut unpack: impl FnMut(usize, &mut [T])) -> &[T] {
    piece.chunks_exact_mut(width).zip(first..).for_each(|(row, y)| unpack(y, row));
    piece
}

impl Context {
    pub(crate) fn pixel_zoom(&mut self, x: f32, y: f32) {
        self.state.set_zoom_x(x);
        self.state.set_zoom_y(y);
    }

    pub(crate) fn draw_pixels(
        &mut self,
        _: i32,
        _: i32,
        _: PixelFormat,
        _: PixelType,
        image: Option<SourceImage>,
    ) -> Done {
        match self.start_raster_drawing(gl::GL_DRAW_PIXEL_TOKEN).zip(image) {
            Some((position, image)) => self.draw_image(&position, &image),
            None => Ok(()),
        }
    }

    fn draw_image(&mut self, position: &RasterPosition, image: &SourceImage) -> Done {
        let ([width, height, _], format) = (image.size(), image.format());
        let (transfer, zoom) =
            (Transfer::new(&self.state, &self.pixel_maps), [self.state.zoom_x(), self.state.zoom_y()]);
        let mut unpacker = Unpacker::new(image, &transfer)?;
        let visible = self.renderer.visible_rows(position, [width, height], zoom);
        let mut draw = |first: usize, pixels: Pixels| {
            self.renderer
                .draw_pixels(position, &PixelRows { width: width as u32, first_row: first as u32, zoom, pixels });
        };
        if let Some(bytes) = image.contiguous().filter(|_| unpacker.gives_bytes() && format == PixelFormat::Rgba) {
            draw(0, Pixels::Rgba8(bytes.as_chunks().0));
            return Ok(());
        }
        let rows = (PIECE / width).clamp(1, height);
        let room = |is_needed: bool| if is_needed { rows * width } else { 0 };
        let is_color = !format.has_depth() && !format.has_stencil();
        let mut bytes = try_filled(room(unpacker.gives_bytes()), [0; 4])?;
        let mut colors = try_filled(room(is_color && !unpacker.gives_bytes()), [0.0; 4])?;
        let (mut depths, mut stencils) =
            (try_filled(room(format.has_depth()), 0)?, try_filled(room(format.has_stencil()), 0)?);
        for first in visible.clone().step_by(rows) {
            let count = rows.min(visible.end - first) * width;
            let depths =
                depths.get_mut(..count).map(|piece| fill(piece, width, first, |y, row| unpacker.depths(0, y, row)));
            let stencils =
                stencils.get_mut(..count).map(|piece| fill(piece, width, first, |y, row| unpacker.stencils(0, y, row)));
            let pixels = match (depths, stencils) {
                (Some(depths), Some(stencils)) => Pixels::DepthStencil(depths, stencils),
                (Some(depths), None) => Pixels::Depth(depths),
                (None, Some(stencils)) => Pixels::Stencil(stencils),
                _ if unpacker.gives_bytes() => {
                    Pixels::Rgba8(fill(&mut bytes[..count], width, first, |y, row| unpacker.rgba8(0, y, row)))
                }
                _ => Pixels::RgbaF32(fill(&mut colors[..count], width, first, |y, row| unpacker.colors(0, y, row))),
            };
            draw(first, pixels);
        }
        Ok(())
    }

    /// The buffers to read from, with all drawing to them complete, and their size.
    fn readable(&mut self) -> (Readable, (u32, u32)) {
        let buffers = self.buffers(Side::Read);
        let plane = buffers.colors.into_iter().next();
        let readable = Readable {
            components: plane.as_ref().map(|plane| plane.components).unwrap_or_default(),
            color: plane.map(|plane| plane.attachment),
            depth: buffers.depth,
            stencil: buffers.stencil,
        };
        [&readable.color, &readable.depth, &readable.stencil]
            .into_iter()
            .flatten()
            .for_each(|plane| self.finish_using(&plane.image));
        (readable, buffers.size)
    }

    /// The memory for pixels outside the framebuffer stays as it is.
    #[expect(clippy::too_many_arguments, reason = "those of the command")]
    pub(crate) fn read_pixels(
        &mut self,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        format: PixelFormat,
        ty: PixelType,
        out: Output<u8>,
    ) {
        let (source, size) = self.readable();
        let target = self.target_image(out, format, ty, [width, height, 1], false);
        if let Some((mut target, rect)) = target.zip(clip([x, y, width, height], size)) {
            let corner = [rect.x.abs_diff(x) as usize, rect.y.abs_diff(y) as usize, 0];
            source.pack(rect, &mut target, corner, Some(&self.transfer()));
            if let Some(plane) = source.color.filter(|_| !format.components().is_empty()) {
                self.note_read_frame(&plane, rect);
            }
        }
    }

    /// `None` if no part of the rectangle is inside the framebuffer.
    pub(crate) fn copy_of_framebuffer(
        &mut self,
        format: PixelFormat,
        area: [i32; 4],
    ) -> Result<Option<Copy>, OutOfMemory> {
        let (source, size) = self.readable();
        let Some(rect) = clip(area, size) else { return Ok(None) };
        let has_floats = source.color.as_ref().is_some_and(|plane| plane.image.desc().format == Format::RgbaF32);
        let ty = match format {
            PixelFormat::DepthComponent => PixelType::UnsignedInt,
            PixelFormat::DepthStencil => PixelType::UnsignedInt24_8,
            PixelFormat::Rgba if has_floats => PixelType::Float,
            _ => PixelType::UnsignedByte,
        };
        let layout = Layout::without_gaps(format, ty, [rect.width as i32, rect.height as i32, 1]).ok_or(OutOfMemory)?;
        let mut bytes = zeroed_bytes(layout.extent)?;
        source.pack(rect, &mut TargetImage { layout, bytes: &mut bytes }, [0; 3], None);
        Ok(Some(Copy { offset: [rect.x - area[0], rect.y - area[1]], layout, bytes }))
    }

    pub(crate) fn copy_pixels(&mut self, x: i32, y: i32, width: i32, height: i32, ty: CopyType) -> Done {
        let Some(mut position) = self.start_raster_drawing(gl::GL_COPY_PIXEL_TOKEN) else { return Ok(()) };
        let Some(copy) = self.copy_of_framebuffer(ty.format(), [x, y, width, height])? else { return Ok(()) };
        position.position[0] += copy.offset[0] as f32 * self.state.zoom_x();
        position.position[1] += copy.offset[1] as f32 * self.state.zoom_y();
        self.note_drawing();
        self.draw_image(&position, &copy.image())
    }
}

impl CopyType {
    pub(crate) fn format(self) -> PixelFormat {
        match self {
            Self::Color => PixelFormat::Rgba,
            Self::Depth => PixelFormat::DepthComponent,
            Self::Stencil => PixelFormat::StencilIndex,
            Self::DepthStencil => PixelFormat::DepthStencil,
        }
    }
}
