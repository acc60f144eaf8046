//! A context's drawables, and making its drawing visible (§5.5).

use gl_raster::OutOfMemory;

use super::Side;
use crate::caller::with_default_floats;
use crate::generated::enums::ColorBuffer;
use crate::state::Stale;
use crate::{Context, Drawable, Rect};

/// Beyond so many swap hints, the whole window is swapped, which a hint allows.
const MOST_SWAP_HINTS: usize = 1024;

pub struct WindowSystem {
    /// To draw to and to read from.
    drawables: Option<[Drawable; 2]>,
    /// What glDrawBuffer and glReadBuffer last chose for the window.
    pub(super) selected: [ColorBuffer; 2],
    has_been_attached: bool,
    generation: u32,
    pub front_is_drawn: bool,
    /// The window is to be asked for its size before the next drawing.
    pub may_be_resized: bool,
    swap_hints: Vec<Rect>,
}

impl Default for WindowSystem {
    fn default() -> Self {
        Self {
            drawables: None,
            selected: [ColorBuffer::Front; 2],
            has_been_attached: false,
            generation: 0,
            front_is_drawn: false,
            may_be_resized: false,
            swap_hints: Vec::new(),
        }
    }
}

impl WindowSystem {
    pub fn drawable(&self, side: Side) -> Option<&Drawable> {
        self.drawables.as_ref().map(|drawables| &drawables[side as usize])
    }
}

impl Context {
    /// The first drawable gives its size to the viewport and the scissor box, and its back buffer is chosen.
    pub fn attach(&mut self, draw: &Drawable, read: &Drawable) -> Result<(), OutOfMemory> {
        self.finish_drawing();
        self.window.front_is_drawn &= self.window.drawable(Side::Draw).is_some_and(|own| own.is_same(draw));
        draw.follow_size(|| ())?;
        read.follow_size(|| ())?;
        self.window.drawables = Some([draw.clone(), read.clone()]);
        if !std::mem::replace(&mut self.window.has_been_attached, true) {
            let (width, height) = draw.surface().planes.size();
            self.state.set_viewport([0, 0, width as i32, height as i32]);
            self.state.set_scissor_box([0, 0, width as i32, height as i32]);
            let buffer = if draw.config().double_buffered { ColorBuffer::Back } else { ColorBuffer::Front };
            self.draw_buffer(buffer);
            self.read_buffer(buffer);
        }
        self.refresh();
        // Other contexts may have changed the objects that this one has bound.
        self.state.stale = Stale::all();
        self.note_writes();
        Ok(())
    }

    /// Like [`Self::attach`], it shows nothing: the window may be gone. [`Self::flush_and_present`] first, if it is not.
    pub fn detach(&mut self) {
        self.finish_drawing();
        self.window.front_is_drawn = false;
        self.window.drawables = None;
        self.renderer.set_target(Default::default());
        self.state.stale |= Stale::TARGET;
    }

    /// Takes the windows' sizes, and what others have drawn in them.
    pub fn refresh(&mut self) {
        self.flush_and_present();
        self.follow_window_size();
        self.window.drawables.iter().flatten().for_each(|drawable| drawable.surface().expect_foreign_drawing());
        self.state.stale |= Stale::TARGET;
    }

    #[inline(never)]
    pub(crate) fn follow_window_size(&mut self) {
        self.window.may_be_resized = false;
        let Some([draw, read]) = self.window.drawables.clone() else { return };
        let followed = with_default_floats(|| {
            draw.follow_size(|| self.finish_drawing())?;
            if read.is_same(&draw) { Ok(()) } else { read.follow_size(|| self.finish_drawing()) }
        });
        self.conclude(followed);
        if std::mem::replace(&mut self.window.generation, draw.generation()) != draw.generation() {
            self.state.stale |= Stale::TARGET;
        }
    }

    pub(crate) fn finish_drawing(&mut self) {
        with_default_floats(|| {
            self.draw_pending_vertices();
            self.renderer.finish();
            self.expand_drawn_luminance();
        });
    }

    /// Completes all drawing, and shows the front buffer if it has changed.
    pub fn flush_and_present(&mut self) {
        self.finish_drawing();
        if std::mem::take(&mut self.window.front_is_drawn)
            && let Some(drawable) = self.window.drawable(Side::Draw).cloned()
        {
            with_default_floats(|| drawable.surface().present(&[]));
            self.state.stale |= Stale::TARGET;
            if !drawable.config().double_buffered {
                self.note_window_frame(&drawable);
            }
        }
    }

    /// Shows the back buffer of a drawable, which need not be this context's.
    pub fn swap(&mut self, drawable: &Drawable) {
        self.flush_and_present();
        let is_own = self.window.drawable(Side::Draw).is_some_and(|own| own.is_same(drawable));
        let mut hints = if is_own { std::mem::take(&mut self.window.swap_hints) } else { Vec::new() };
        if hints.len() >= MOST_SWAP_HINTS {
            hints.clear();
        }
        with_default_floats(|| drawable.surface().swap(&hints));
        if drawable.config().double_buffered {
            self.note_window_frame(drawable);
        }
        self.follow_window_size();
        self.state.stale |= Stale::TARGET;
    }

    pub(crate) fn add_swap_hint_rect(&mut self, x: i32, y: i32, width: i32, height: i32) {
        if self.window.swap_hints.len() < MOST_SWAP_HINTS {
            self.window.swap_hints.push(Rect { x, y, width, height });
        }
    }

    pub(crate) fn flush(&mut self) {
        self.flush_and_present();
    }

    pub(crate) fn finish(&mut self) {
        self.flush_and_present();
    }
}
