//! Vertices, one by one and from arrays (§2.6 to §2.8, §2.10).

mod arrays;
mod current;
mod draws;
mod immediate;
mod pointers;
mod welding;

use gl_raster::{MAX_TEXTURE_UNITS, Stream, Topology, Vertices};

pub use draws::Captured;
pub use immediate::{Immediate, Vertex};
pub use welding::{Weld, welds};

use crate::Context;
use crate::feedback::Feedback;
use crate::generated::enums::{Primitive, RenderMode};

/// What is known of a vertex. Each has an array, and all but the position have a current value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Position,
    Normal,
    Color,
    FogCoord,
    Index,
    SecondaryColor,
    EdgeFlag,
    TexCoord(usize),
}

impl Attribute {
    /// Those for which a [`Vertex`] has no room.
    pub const EXTRAS: [Self; MAX_TEXTURE_UNITS + 1] = {
        let (mut extras, mut unit) = ([Self::SecondaryColor; MAX_TEXTURE_UNITS + 1], 1);
        extras[MAX_TEXTURE_UNITS] = Self::EdgeFlag;
        while unit < MAX_TEXTURE_UNITS {
            extras[unit] = Self::TexCoord(unit);
            unit += 1;
        }
        extras
    };

    /// The position comes last, since it completes a vertex.
    const ALL: [Self; Self::EXTRAS.len() + 6] = {
        let common = [Self::Normal, Self::Color, Self::FogCoord, Self::Index, Self::TexCoord(0), Self::Position];
        let mut all = [Self::Position; _];
        let (first, last) = all.split_at_mut(Self::EXTRAS.len());
        first.copy_from_slice(&Self::EXTRAS);
        last.copy_from_slice(&common);
        all
    };

    /// Colour indices have no use in an RGBA context.
    fn stream<'v, 'a>(self, vertices: &'v mut Vertices<'a>) -> Option<&'v mut Stream<'a>> {
        Some(match self {
            Self::Position => &mut vertices.position,
            Self::Normal => &mut vertices.normal,
            Self::Color => &mut vertices.color,
            Self::FogCoord => &mut vertices.fog_coordinate,
            Self::Index => return None,
            Self::SecondaryColor => &mut vertices.secondary_color,
            Self::EdgeFlag => &mut vertices.edge_flag,
            Self::TexCoord(unit) => &mut vertices.tex_coords[unit],
        })
    }

    fn set_stream<'a>(self, vertices: &mut Vertices<'a>, stream: Stream<'a>) {
        if let Some(place) = self.stream(vertices) {
            *place = stream;
        }
    }
}

impl From<Primitive> for Topology {
    #[inline]
    fn from(mode: Primitive) -> Self {
        match mode {
            Primitive::Points => Self::Points,
            Primitive::Lines => Self::Lines,
            Primitive::LineLoop => Self::LineLoop,
            Primitive::LineStrip => Self::LineStrip,
            Primitive::Triangles => Self::Triangles,
            Primitive::TriangleStrip => Self::TriangleStrip,
            Primitive::TriangleFan => Self::TriangleFan,
            Primitive::Quads => Self::Quads,
            Primitive::QuadStrip => Self::QuadStrip,
            Primitive::Polygon => Self::Polygon,
        }
    }
}

impl Context {
    /// Sends primitives where the render mode wants them.
    fn submit(&mut self, vertices: &Vertices, indices: Option<&[u32]>, primitives: &[gl_raster::Primitive]) {
        match self.state.render_mode() {
            RenderMode::Render => self.renderer.draw(vertices, indices, primitives),
            RenderMode::Select => self.renderer.feedback(vertices, indices, primitives, &mut self.selection),
            RenderMode::Feedback => {
                let mut feedback = Feedback { state: &self.state, count: &mut self.feedback_count };
                self.renderer.feedback(vertices, indices, primitives, &mut feedback);
            }
        }
    }
}
