//! Breaking primitives into points, lines and triangles (§2.6.1), a bounded number at a time.

use bytemuck::NoUninit;

use crate::{Primitive, Topology};

/// Elements are processed in chunks of at most this many, whose vertices stay in the cache.
pub(super) const CHUNK: usize = 256;

#[derive(Clone, Copy, PartialEq, NoUninit)]
#[repr(u8)]
pub(crate) enum Kind {
    Point,
    Line,
    Triangle,
}

/// A point, a line or a triangle.
#[derive(Clone, Copy, NoUninit)]
#[repr(C)]
pub(crate) struct Element {
    /// The corners, with the last repeated up to three, then the vertex that flat shading takes its colours from.
    pub vertices: [u32; 4],
    pub kind: Kind,
    /// A bit for each corner whose edge to the next one is part of the primitive's outline.
    pub outline: u8,
    pub obeys_edge_flags: bool,
    pub resets_stipple: bool,
}

impl Primitive {
    pub(super) fn elements(&self) -> u32 {
        let count = self.count.min(u32::MAX - self.first);
        match self.topology {
            Topology::Points => count,
            Topology::Lines => count / 2,
            Topology::LineLoop if count >= 2 => count,
            Topology::LineLoop | Topology::LineStrip => count.saturating_sub(1),
            Topology::Triangles => count / 3,
            Topology::TriangleStrip | Topology::TriangleFan | Topology::Polygon => count.saturating_sub(2),
            Topology::Quads => count / 4 * 2,
            Topology::QuadStrip => (count / 2).saturating_sub(1) * 2,
        }
    }

    /// Appends some of the elements.
    pub(super) fn assemble(&self, range: std::ops::Range<u32>, out: &mut Vec<Element>) {
        let (first, last) = (self.first, self.elements().saturating_sub(1));
        let element = |kind, vertices: [u32; 4], outline, resets_stipple| Element {
            vertices: vertices.map(|vertex| first + vertex),
            kind,
            outline,
            obeys_edge_flags: matches!(self.topology, Topology::Triangles | Topology::Quads | Topology::Polygon),
            resets_stipple,
        };
        let line = |from, to, resets_stipple| element(Kind::Line, [from, to, to, to], 0, resets_stipple);
        let triangle = |a, b, c| element(Kind::Triangle, [a, b, c, c], 0b111, true);
        let half = |i: u32, [a, b, c, d]: [u32; 4], provoking| match i % 2 {
            0 => element(Kind::Triangle, [a, b, c, provoking], 0b011, true),
            _ => element(Kind::Triangle, [a, c, d, provoking], 0b110, false),
        };
        match self.topology {
            Topology::Points => out.extend(range.map(|i| element(Kind::Point, [i; 4], 0, false))),
            Topology::Lines => out.extend(range.map(|i| line(2 * i, 2 * i + 1, true))),
            Topology::LineStrip => out.extend(range.map(|i| line(i, i + 1, i == 0))),
            Topology::LineLoop => out.extend(range.map(|i| line(i, if i == last { 0 } else { i + 1 }, i == 0))),
            Topology::Triangles => out.extend(range.map(|i| triangle(3 * i, 3 * i + 1, 3 * i + 2))),
            Topology::TriangleStrip => out.extend(range.map(|i| triangle(i + i % 2, i + 1 - i % 2, i + 2))),
            Topology::TriangleFan => out.extend(range.map(|i| triangle(0, i + 1, i + 2))),
            Topology::Quads => out.extend(range.map(|i| {
                let a = i / 2 * 4;
                half(i, [a, a + 1, a + 2, a + 3], a + 3)
            })),
            Topology::QuadStrip => out.extend(range.map(|i| {
                let a = i / 2 * 2;
                half(i, [a, a + 1, a + 3, a + 2], a + 3)
            })),
            Topology::Polygon => out.extend(range.map(|i| {
                let outline = u8::from(i == 0) | 0b010 | u8::from(i == last) << 2;
                element(Kind::Triangle, [0, i + 1, i + 2, 0], outline, i == 0)
            })),
        }
    }
}
