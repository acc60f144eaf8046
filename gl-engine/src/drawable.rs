//! What a window system gives a context to draw on: the buffers are the engine's, showing them is the window's job.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use gl_raster::{Color, Format, Image, ImageDesc, MAX_SIZE, OutOfMemory};

use crate::objects::{lock, try_filled};

/// The buffers that a drawable has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// Red, green, blue and alpha, as queries report them. Up to 8 bits are kept as 8, more as floats.
    pub color_bits: [u8; 4],
    pub double_buffered: bool,
    /// Any depth buffer is kept with 24 bits.
    pub depth_bits: u8,
    pub stencil_bits: u8,
    /// Of each component.
    pub accum_bits: u8,
    pub multisampled: bool,
}

/// Pixels from a lower left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

pub trait Window: Send {
    fn size(&mut self) -> (u32, u32);

    /// Shows these parts of the front buffer, which lie inside it.
    fn present(&mut self, picture: &Picture, rects: &[Rect]);

    /// Follows each `present`, if there is a depth buffer.
    fn present_depths(&mut self, _depths: &Depths) {}

    /// Takes in what others have drawn. Called before the front buffer's first use after it was attached, refreshed
    /// or presented.
    fn load(&mut self, _picture: &mut Picture) {}
}

/// A front buffer. Row 0 is the bottom row; of a slice that is too long, only the picture's width is used.
pub struct Picture(Image);

pub(crate) fn whole(image: &Image) -> gl_raster::Rect {
    gl_raster::Rect::new(0, 0, image.desc().width, image.desc().height)
}

impl Picture {
    pub fn size(&self) -> (u32, u32) {
        (self.0.desc().width, self.0.desc().height)
    }

    fn row(&self, y: u32, length: usize) -> gl_raster::Rect {
        gl_raster::Rect::new(0, y as i32, length.min(self.size().0 as usize) as u32, 1)
    }

    /// Lends each row of `rect` once, with its y, which saves the copy of [`Self::read_row`]. Several threads may take
    /// part.
    pub fn rows(&self, rect: Rect, visit: impl Fn(u32, &[[u8; 4]]) + Sync) {
        let rect = gl_raster::Rect::new(rect.x, rect.y, rect.width as u32, rect.height as u32);
        gl_raster::in_bands(rect, &|band| self.0.read_rgba8(0, band, |y, row| visit(band.y as u32 + y as u32, row)));
    }

    pub fn read_row(&self, y: u32, out: &mut [[u8; 4]]) {
        self.0.read_rgba8(0, self.row(y, out.len()), |_, row| out[..row.len()].copy_from_slice(row));
    }

    pub fn read_row_float(&self, y: u32, out: &mut [Color]) {
        self.0.read_rgba_f32(0, self.row(y, out.len()), |_, row| out[..row.len()].copy_from_slice(row));
    }

    /// Without the memory for it, the row stays as it is.
    pub fn write_row(&mut self, y: u32, pixels: &[[u8; 4]]) {
        let _ = self.0.replace_rgba8(0, self.row(y, pixels.len()), |_, row| row.copy_from_slice(&pixels[..row.len()]));
    }

    pub fn write_row_float(&mut self, y: u32, pixels: &[Color]) {
        let _ = self.0.write_rgba_f32(0, self.row(y, pixels.len()), |_, row| row.copy_from_slice(&pixels[..row.len()]));
    }
}

/// A depth buffer, with 24 bits a pixel.
pub struct Depths(Image);

impl Depths {
    pub fn size(&self) -> (u32, u32) {
        (self.0.desc().width, self.0.desc().height)
    }

    /// Lends each row with its y.
    pub fn rows(&self, mut visit: impl FnMut(u32, &[u32])) {
        self.0.read_depth(0, whole(&self.0), |y, row| visit(y as u32, row));
    }
}

/// A window's buffers. Clones are the same drawable.
#[derive(Clone)]
pub struct Drawable(Arc<Inner>);

struct Inner {
    config: Config,
    /// Counts the times that the buffers were replaced.
    generation: AtomicU32,
    surface: Mutex<Surface>,
}

pub(crate) struct Surface {
    window: Box<dyn Window>,
    pub planes: Planes,
    load_is_due: bool,
}

pub(crate) struct Planes {
    front: Picture,
    pub back: Option<Image>,
    pub depth: Option<Image>,
    pub stencil: Option<Image>,
    /// Empty until it is used.
    accumulation: Vec<Color>,
}

impl Planes {
    fn new(config: Config, (width, height): (u32, u32)) -> Result<Self, OutOfMemory> {
        let image = |format| {
            let plain = ImageDesc::new(format, width.min(MAX_SIZE), height.min(MAX_SIZE));
            Image::new(ImageDesc { multisampled: config.multisampled, ..plain })
        };
        let color = if config.color_bits[0] > 8 { Format::RgbaF32 } else { Format::Rgba8 };
        Ok(Self {
            front: Picture(image(color)?),
            back: config.double_buffered.then(|| image(color)).transpose()?,
            depth: (config.depth_bits > 0).then(|| image(Format::Depth)).transpose()?,
            stencil: (config.stencil_bits > 0).then(|| image(Format::Stencil)).transpose()?,
            accumulation: Vec::new(),
        })
    }

    pub fn size(&self) -> (u32, u32) {
        self.front.size()
    }

    pub fn accumulation(&mut self) -> Result<&mut [Color], OutOfMemory> {
        if self.accumulation.is_empty() {
            self.accumulation = try_filled(self.size().0 as usize * self.size().1 as usize, [0.0; 4])?;
        }
        Ok(&mut self.accumulation)
    }
}

fn copy_colors(from: &Image, to: &Image, rect: gl_raster::Rect) {
    if rect == whole(from) && to.copy_from(from) {
        return;
    }
    let row_of = |y: usize| gl_raster::Rect { y: rect.y + y as i32, height: 1, ..rect };
    // Without the memory for it, a row keeps its old pixels.
    if from.desc().format == Format::Rgba8 {
        from.read_rgba8(0, rect, |y, row| _ = to.replace_rgba8(0, row_of(y), |_, out| out.copy_from_slice(row)));
    } else {
        from.read_rgba_f32(0, rect, |y, row| _ = to.write_rgba_f32(0, row_of(y), |_, out| out.copy_from_slice(row)));
    }
}

impl Surface {
    /// The front buffer, with what others have drawn in it.
    pub fn front(&mut self) -> Image {
        if std::mem::take(&mut self.load_is_due) {
            self.window.load(&mut self.planes.front);
        }
        self.planes.front.0.clone()
    }

    pub fn expect_foreign_drawing(&mut self) {
        self.load_is_due = true;
    }

    /// For when all of the front buffer is about to be replaced.
    pub fn ignore_foreign_drawing(&mut self) {
        self.load_is_due = false;
    }

    /// The parts of `rects` that are inside the buffers; without any `rects`, everything.
    fn visible(&self, rects: &[Rect]) -> Vec<Rect> {
        let (width, height) = (self.planes.size().0 as i32, self.planes.size().1 as i32);
        let all = [Rect { x: 0, y: 0, width, height }];
        let clip = |rect: &Rect| {
            let (x, y) = (rect.x.max(0), rect.y.max(0));
            let (right, top) = (rect.x.saturating_add(rect.width), rect.y.saturating_add(rect.height));
            let (right, top) = (right.min(width), top.min(height));
            (x < right && y < top).then(|| Rect { x, y, width: right - x, height: top - y })
        };
        if rects.is_empty() { &all } else { rects }.iter().filter_map(clip).collect()
    }

    pub fn present(&mut self, rects: &[Rect]) {
        let rects = self.visible(rects);
        self.window.present(&self.planes.front, &rects);
        if let Some(depth) = self.planes.depth.clone() {
            self.window.present_depths(&Depths(depth));
        }
        self.expect_foreign_drawing();
    }

    /// The back buffer keeps its contents, as programs for Microsoft's implementation expect.
    pub fn swap(&mut self, rects: &[Rect]) {
        let Some(back) = &self.planes.back else { return };
        for Rect { x, y, width, height } in self.visible(rects) {
            copy_colors(back, &self.planes.front.0, gl_raster::Rect::new(x, y, width as u32, height as u32));
        }
        self.present(rects);
    }

    /// The front buffer as it was last shown.
    pub fn frame(&self) -> Image {
        self.planes.front.0.clone()
    }
}

impl Drawable {
    pub fn new(config: Config, mut window: Box<dyn Window>) -> Result<Self, OutOfMemory> {
        let surface = Surface { planes: Planes::new(config, window.size())?, window, load_is_due: true };
        Ok(Self(Arc::new(Inner { config, generation: AtomicU32::new(0), surface: Mutex::new(surface) })))
    }

    pub fn config(&self) -> Config {
        self.0.config
    }

    /// Shows the back buffer. If a context of this thread draws here, use [`crate::Context::swap`].
    pub fn swap(&self) {
        self.surface().swap(&[]);
    }

    pub fn depths(&self) -> Option<Depths> {
        self.surface().planes.depth.clone().map(Depths)
    }

    pub(crate) fn surface(&self) -> MutexGuard<'_, Surface> {
        lock(&self.0.surface)
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn generation(&self) -> u32 {
        self.0.generation.load(Ordering::Relaxed)
    }

    /// Gives the buffers the window's size, and keeps the colours that still fit. `finish` completes their drawing.
    pub(crate) fn follow_size(&self, finish: impl FnOnce()) -> Result<(), OutOfMemory> {
        let mut surface = self.surface();
        let (width, height) = surface.window.size();
        let (size, old_size) = ((width.min(MAX_SIZE), height.min(MAX_SIZE)), surface.planes.size());
        if size != old_size {
            let planes = Planes::new(self.config(), size)?;
            finish();
            let common = gl_raster::Rect::new(0, 0, size.0.min(old_size.0), size.1.min(old_size.1));
            copy_colors(&surface.planes.front.0, &planes.front.0, common);
            if let Some((old, new)) = surface.planes.back.as_ref().zip(planes.back.as_ref()) {
                copy_colors(old, new, common);
            }
            surface.planes = planes;
            self.0.generation.fetch_add(1, Ordering::Relaxed);
        }
        Ok(())
    }
}
