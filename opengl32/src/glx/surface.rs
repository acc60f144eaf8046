//! An X window, an X pixmap or nothing at all, as the place where a drawable's front buffer is shown.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gl_engine::{Picture, Rect, Window};
use x11_dl::xlib::XID;

use super::connection::Connection;
use super::fbconfig::FbConfig;
use super::image::Image;

/// What a surface and its drawable tell each other.
#[derive(Default)]
pub struct Signals {
    pub is_gone: AtomicBool,
    /// The program has called glXWaitX. Reading a window back is slow, so it is not done otherwise.
    pub x_has_drawn: AtomicBool,
}

pub struct XSurface {
    pub connection: Arc<Connection>,
    pub config: FbConfig,
    pub id: XID,
    pub is_window: bool,
    pub size: (u32, u32),
    pub image: Option<Image>,
    pub signals: Arc<Signals>,
}

impl XSurface {
    fn image(&mut self, size: (u32, u32)) -> Option<&mut Image> {
        if self.image.as_ref().is_none_or(|image| image.size() != size) {
            self.image = None;
            self.image = Image::new(&self.connection, &self.config, size);
        }
        self.image.as_mut()
    }
}

impl Window for XSurface {
    fn size(&mut self) -> (u32, u32) {
        if self.is_window {
            match self.connection.geometry(self.id) {
                Some(geometry) => self.size = geometry.size,
                None => self.signals.is_gone.store(true, Ordering::Relaxed),
            }
        }
        self.size
    }

    fn present(&mut self, picture: &Picture, rects: &[Rect]) {
        let id = self.id;
        let Some(image) = self.image(picture.size()) else { return };
        image.with_canvas(|canvas| canvas.store(picture, rects));
        // A GLX pixmap outlives its X pixmap.
        if !image.put(id, rects) && self.is_window {
            self.signals.is_gone.store(true, Ordering::Relaxed);
        }
    }

    fn load(&mut self, picture: &mut Picture) {
        let id = self.id;
        if (self.signals.x_has_drawn.swap(false, Ordering::Relaxed) || !self.is_window)
            && let Some(image) = self.image(picture.size())
            && image.get(id)
        {
            image.with_canvas(|canvas| canvas.load(picture));
        }
    }
}

pub struct Pbuffer(pub (u32, u32));

impl Window for Pbuffer {
    fn size(&mut self) -> (u32, u32) {
        self.0
    }

    fn present(&mut self, _: &Picture, _: &[Rect]) {}
}
