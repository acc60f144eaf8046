//! Shapes: every primitive is drawn as the pixels of a rectangle that lie inside three edges.

use bytemuck::{Pod, Zeroable};

use crate::fragment::Ramp;
use crate::rect::Bounds;
use crate::simd::*;

pub(crate) const PIXEL: i32 = 1 << crate::SUBPIXEL_BITS;
pub(crate) const HALF_PIXEL: i32 = PIXEL / 2;

/// Where the samples lie, in subpixels from the pixel's centre: a rotated grid.
pub(crate) const SAMPLE_OFFSETS: [[i32; 2]; 4] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];
pub(crate) const SAMPLE_REACH: i32 = 96;

/// The half-plane where `a·x + b·y + c ≥ 0`, with x and y in subpixels from the centre of pixel (0, 0), or of
/// the anchor of the shape that it is part of.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    pub a: i32,
    pub b: i32,
    pub c: i64,
}

impl Edge {
    pub const EVERYWHERE: Self = Self { a: 0, b: 0, c: 0 };

    /// The edge with the normal (`a`, `b`) through a point in window subpixels, which it includes.
    #[inline(always)]
    pub fn through([x, y]: [i32; 2], a: i32, b: i32) -> Self {
        Self { a, b, c: i64::from(a) * i64::from(HALF_PIXEL - x) + i64::from(b) * i64::from(HALF_PIXEL - y) }
    }

    /// The edges of a triangle, whose doubled signed `area` is not 0. A point on an edge belongs to the triangle to
    /// its right or above it, so two that share the edge never both draw it (§3.5.1).
    #[inline(always)]
    pub fn of_triangle(corners: [[i32; 2]; 3], area: i64) -> [Self; 3] {
        let sign = (area >> 63) as i32 | 1;
        each!(i in 3 => {
            let (from, to) = (corners[i], corners[(i + 1) % 3]);
            let edge = Self::through(from, (from[1] - to[1]) * sign, (to[0] - from[0]) * sign);
            edge.moved(-i64::from(2 * edge.a + i32::from(edge.b > 0) <= 0))
        })
    }

    #[inline(always)]
    pub fn moved(self, amount: i64) -> Self {
        Self { c: self.c + amount, ..self }
    }

    /// How much its value can differ within a square that reaches this many subpixels from its centre.
    #[inline(always)]
    pub fn variation(self, reach: i32) -> i64 {
        i64::from(self.a.abs() + self.b.abs()) * i64::from(reach)
    }

    #[inline(always)]
    pub fn at(self, x: i32, y: i32) -> i64 {
        i64::from(self.a) * i64::from(x) + i64::from(self.b) * i64::from(y) + self.c
    }

    /// How much its value, in units of whole pixels, grows from a block's first lane to each other.
    #[inline(always)]
    pub fn lane_steps<S: Simd>(self, simd: S) -> Ints<S> {
        Ints::load_array(simd, LANE_X) * self.a + Ints::load_array(simd, LANE_Y) * self.b
    }

    /// A point some whole pixels away from one with this `value` is inside if the steps to it sum to this or more.
    /// It is exact as long as the steps stay below 2^30.
    #[inline(always)]
    pub fn threshold(value: i64) -> i32 {
        -((value >> crate::SUBPIXEL_BITS).clamp(-(1 << 30), 1 << 30) as i32)
    }
}

/// `setup::small_triangles` writes these fields as words, in this order.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Shape {
    /// Their anchor is the first pixel of the first block that the bounds touch.
    pub edges: [Edge; 3],
    pub bounds: [u16; 4],
    /// The point that interpolation starts from, in pixels from the centre of pixel (0, 0).
    pub origin: [f32; 2],
    /// The depth at the origin, and its gradient.
    pub depth: [f32; 3],
    /// Its place in the batch's attributes.
    pub attributes: u32,
    /// The gradient of 1/w, which is scaled to be 1 at the origin.
    pub perspective: [f32; 2],
    /// Its place in the batch's commands.
    pub command: u32,
    /// Not 0 if `ramp` takes the place of its attributes.
    pub has_ramp: u32,
    pub ramp: Ramp,
    pub padding: [u32; 2],
}

impl Shape {
    pub const EMPTY: Self = Self {
        edges: [Edge::EVERYWHERE; 3],
        bounds: [0; 4],
        origin: [0.0; 2],
        depth: [0.0; 3],
        attributes: 0,
        perspective: [0.0; 2],
        command: 0,
        has_ramp: 0,
        ramp: Ramp::NONE,
        padding: [0; 2],
    };

    /// Gives it these pixels.
    #[inline(always)]
    pub fn covering(self, bounds: Bounds, edges: [Edge; 3]) -> Self {
        let [x, y] = each!(axis in 2 => ([bounds.left, bounds.bottom][axis] & !3) * PIXEL);
        let bounds = [bounds.left as u16, bounds.bottom as u16, bounds.right as u16, bounds.top as u16];
        Self { bounds, edges: each!(i in 3 => Edge { c: edges[i].at(x, y), ..edges[i] }), ..self }
    }

    #[inline(always)]
    pub fn filling(self, bounds: Bounds) -> Self {
        self.covering(bounds, [Edge::EVERYWHERE; 3])
    }

    /// From the anchor to the first pixel of a block, in subpixels.
    #[inline(always)]
    pub fn way_to(&self, column: usize, row: usize) -> [i32; 2] {
        each!(axis in 2 => ([column, row][axis] as i32 - i32::from(self.bounds[axis] / 4)) * 4 * PIXEL)
    }

    #[inline(always)]
    pub fn bounds(&self) -> Bounds {
        let [left, bottom, right, top] = each!(i in 4 => i32::from(self.bounds[i]));
        Bounds { left, bottom, right, top }
    }
}
