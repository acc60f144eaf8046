//! The ends of frames, and their pictures.
//!
//! A frame ends with a swap. Without a back buffer it ends when something has been drawn, and is then flushed or is
//! read back as a whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

use gl_raster::{Image, Rect};

use super::{Watch, reporter};
use crate::drawable::whole;
use crate::framebuffer::Side;
use crate::{Context, Drawable};

fn encode(image: &Image, layer: u32, rect: Rect) -> io::Result<Vec<u8>> {
    let mut rows = Vec::new();
    image.read_rgba8(layer, rect, |_, row| {
        rows.push(row.iter().flat_map(|pixel| &pixel[..3]).copied().collect::<Vec<_>>())
    });
    rows.reverse();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, rect.width, rect.height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.write_header()?.write_image_data(&rows.concat())?;
    Ok(bytes)
}

/// Under the next number that no file has, since other processes may write here too.
fn save(folder: &Path, bytes: &[u8]) -> io::Result<()> {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    loop {
        let path = folder.join(format!("frame-{:06}.png", NEXT.fetch_add(1, Ordering::Relaxed)));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            file => return file?.write_all(bytes).inspect_err(|_| _ = fs::remove_file(path)),
        }
    }
}

impl Watch {
    fn end_frame(&mut self, image: &Image, layer: u32, rect: Rect) {
        self.has_drawn = false;
        self.ledger.end_frame();
        if let Some(folder) = self.settings.frames.as_ref().filter(|_| rect.width > 0 && rect.height > 0)
            && let Err(error) = encode(image, layer, rect).and_then(|bytes| save(folder, &bytes))
        {
            reporter::report_failure(self.settings, &format!("cannot save a frame in {}: {error}", folder.display()));
        }
    }
}

impl Context {
    pub(crate) fn note_window_frame(&mut self, drawable: &Drawable) {
        if let Some(watch) = self.watch.as_mut().filter(|watch| watch.has_drawn || drawable.config().double_buffered) {
            let image = drawable.surface().frame();
            crate::caller::with_default_floats(|| watch.end_frame(&image, 0, whole(&image)));
        }
    }

    pub(crate) fn note_read_frame(&mut self, plane: &gl_raster::Attachment, rect: Rect) {
        let [.., width, height] = self.state.viewport().map(|extent| extent as u32);
        let is_whole = rect == whole(&plane.image) || (rect.width, rect.height) == (width, height);
        let will_be_swapped =
            self.window.drawable(Side::Draw).is_some_and(|drawable| drawable.config().double_buffered);
        if let Some(watch) = self.watch.as_mut().filter(|watch| watch.has_drawn && is_whole && !will_be_swapped) {
            watch.end_frame(&plane.image, plane.layer, rect);
        }
    }
}
