//! The current values of a vertex's attributes (§2.7).

use gl_raster::{Stream, Vertices};

use super::Attribute;
use crate::Context;
use crate::generated::enums::TextureUnit;

impl Context {
    #[inline(always)]
    pub(crate) fn color(&mut self, color: [f32; 4]) {
        self.state.set_current_color(color);
        // No query can see the materials before glEnd, which catches up. A watch sees them after each call.
        if self.state.color_material() && (!self.is_inside_begin_end() || self.watch.is_some()) {
            self.track_color();
        }
    }

    #[inline(always)]
    pub(crate) fn secondary_color(&mut self, color: [f32; 4]) {
        self.state.set_current_secondary_color(color);
    }

    #[inline(always)]
    pub(crate) fn index(&mut self, [index, ..]: [f32; 4]) {
        self.state.set_current_index(index);
    }

    #[inline(always)]
    pub(crate) fn normal(&mut self, [x, y, z, _]: [f32; 4]) {
        self.state.set_current_normal([x, y, z]);
    }

    #[inline(always)]
    pub(crate) fn fog_coord(&mut self, [distance, ..]: [f32; 4]) {
        self.state.set_current_fog_coord(distance);
    }

    #[inline(always)]
    pub(crate) fn tex_coord(&mut self, coordinates: [f32; 4]) {
        self.state.set_current_texture_coords(0, coordinates);
    }

    #[inline(always)]
    pub(crate) fn multi_tex_coord(&mut self, unit: TextureUnit, coordinates: [f32; 4]) {
        self.state.set_current_texture_coords(unit.0, coordinates);
    }

    #[inline(always)]
    pub(crate) fn edge_flag(&mut self, flag: bool) {
        self.state.set_edge_flag(flag);
    }

    /// Does what the attribute's own command does.
    #[inline(always)]
    pub(super) fn give(&mut self, attribute: Attribute, value: [f32; 4]) {
        match attribute {
            Attribute::Position => self.vertex(value),
            Attribute::Normal => self.normal(value),
            Attribute::Color => self.color(value),
            Attribute::FogCoord => self.fog_coord(value),
            Attribute::Index => self.index(value),
            Attribute::SecondaryColor => self.secondary_color(value),
            Attribute::EdgeFlag => self.edge_flag(value[0] != 0.0),
            Attribute::TexCoord(unit) => self.multi_tex_coord(TextureUnit(unit), value),
        }
    }

    #[inline]
    pub(super) fn current(&self, attribute: Attribute) -> [f32; 4] {
        let padded = |value: f32| [value, 0.0, 0.0, 1.0];
        match attribute {
            Attribute::Position => padded(0.0),
            Attribute::Normal => {
                let [x, y, z] = self.state.current_normal();
                [x, y, z, 1.0]
            }
            Attribute::Color => self.state.current_color(),
            Attribute::FogCoord => padded(self.state.current_fog_coord()),
            Attribute::Index => padded(self.state.current_index()),
            Attribute::SecondaryColor => self.state.current_secondary_color(),
            Attribute::EdgeFlag => padded(u8::from(self.state.edge_flag()).into()),
            Attribute::TexCoord(unit) => self.state.current_texture_coords(unit),
        }
    }

    pub(crate) fn current_attributes(&self) -> Vertices<'static> {
        let constant = |attribute| Stream::Constant(self.current(attribute));
        Vertices {
            position: constant(Attribute::Position),
            normal: constant(Attribute::Normal),
            color: constant(Attribute::Color),
            secondary_color: constant(Attribute::SecondaryColor),
            fog_coordinate: constant(Attribute::FogCoord),
            edge_flag: constant(Attribute::EdgeFlag),
            tex_coords: self.state.values.current_texture_coords.map(Stream::Constant),
            material_changes: &[],
        }
    }
}
