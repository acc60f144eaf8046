//! The renderer's state, derived from the context's when something is about to be drawn.
//!
//! Commands only mark parts as stale. So the vertices that wait in [`crate::vertex::Immediate`] still find the renderer
//! in the state of their glBegin, and must be drawn before it changes.

mod fragment;
mod rasterization;
mod target;
mod texturing;
mod vertex;

use gl_raster::TextureKind;

use crate::Context;
use crate::caller::with_default_floats;
use crate::framebuffer::ColorPlane;
use crate::state::Stale;
use crate::texture::Incomplete;
use crate::vertex::Attribute;

/// What the engine itself needs to know of the renderer's state.
#[derive(Default)]
pub struct Derived {
    /// A bit for each unit that has a texture to apply.
    textured_units: u32,
    /// The attributes in use for which a [`crate::vertex::Vertex`] has no room.
    pub extras: Vec<Attribute>,
    /// The units that are enabled in vain.
    pub incomplete: Vec<(usize, TextureKind, Incomplete)>,
    draws_to_front: bool,
    target_is_complete: bool,
    /// The colour buffer, if it holds luminance, intensity or alpha alone.
    reduced_plane: Option<ColorPlane>,
    reduced_plane_is_drawn: bool,
}

impl Context {
    /// Brings the renderer's state up to date.
    #[inline(always)]
    pub(crate) fn prepare(&mut self) {
        if !self.state.stale.is_empty() {
            self.derive();
        }
    }

    /// For all drawing but that of glBegin, whose vertices may join those that wait.
    #[inline]
    pub(crate) fn prepare_to_draw(&mut self) {
        self.draw_pending_vertices();
        self.prepare();
        self.note_drawing();
    }

    #[inline(never)]
    fn derive(&mut self) {
        with_default_floats(|| {
            self.draw_pending_vertices();
            if self.window.may_be_resized {
                self.follow_window_size();
            }
            let stale = std::mem::replace(&mut self.state.stale, Stale::empty());
            if stale.contains(Stale::TARGET) {
                self.derive_target();
            }
            if stale.contains(Stale::TRANSFORM) {
                self.derive_transform();
            }
            if stale.contains(Stale::LIGHTING) {
                self.derive_lighting();
            }
            if stale.contains(Stale::TEXTURE) {
                self.derive_texturing();
            }
            if stale.intersects(Stale::RASTER | Stale::FOG) {
                self.derive_rasterization();
            }
            if stale.contains(Stale::FRAGMENT) {
                self.derive_fragment_operations();
            }
            if stale.intersects(Stale::TEXTURE | Stale::RASTER | Stale::FOG) {
                let mut extras = std::mem::take(&mut self.derived.extras);
                extras.clear();
                extras.extend(Attribute::EXTRAS.into_iter().filter(|attribute| self.uses(*attribute)));
                self.derived.extras = extras;
            }
        });
    }

    /// Whether the derived state may read an attribute.
    #[inline]
    pub(crate) fn uses(&self, attribute: Attribute) -> bool {
        use crate::generated::enums::PolygonMode::Fill;
        match attribute {
            Attribute::Position | Attribute::Color => true,
            Attribute::Normal => self.state.lighting() || self.derived.textured_units != 0 || !self.is_rendering(),
            Attribute::SecondaryColor => self.state.color_sum(),
            Attribute::FogCoord => self.uses_fog_coordinate(),
            Attribute::Index => false,
            Attribute::EdgeFlag => self.state.polygon_mode() != [Fill; 2],
            Attribute::TexCoord(unit) => {
                self.derived.textured_units >> unit & 1 != 0 || unit == 0 && !self.is_rendering()
            }
        }
    }
}
