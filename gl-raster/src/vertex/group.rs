//! What the vertex stage hands on.

use bytemuck::{Pod, Zeroable};

use crate::MAX_TEXTURE_UNITS;
use crate::simd::LANES;

pub(crate) const MAX_VARYINGS: usize = 3 + MAX_TEXTURE_UNITS;

/// The attributes that are interpolated. Those that are present fill consecutive slots, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Varyings {
    /// Without it there are no others.
    pub color: bool,
    pub secondary: bool,
    pub fog: bool,
    /// A bit for each unit with texture coordinates.
    pub units: u8,
}

impl Varyings {
    /// The number of slots that hold colours.
    #[inline(always)]
    pub fn colors(self) -> usize {
        usize::from(self.color) + usize::from(self.secondary)
    }

    #[inline(always)]
    pub fn fog_slot(self) -> usize {
        self.colors()
    }

    #[inline(always)]
    pub fn first_texture_slot(self) -> usize {
        self.colors() + usize::from(self.fog)
    }

    pub fn count(self) -> usize {
        self.first_texture_slot() + self.units.count_ones() as usize
    }

    #[inline(always)]
    pub fn textured_units(self) -> impl Iterator<Item = usize> {
        let mut left = self.units;
        std::iter::from_fn(move || {
            let unit = (left != 0).then(|| left.trailing_zeros() as usize);
            left &= left.wrapping_sub(1);
            unit
        })
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Window {
    /// In subpixels, within the guard band.
    pub x: i32,
    pub y: i32,
    /// Up to `MAX_DEPTH`.
    pub z: f32,
    /// Clip w.
    pub w: f32,
}

/// Sixteen vertices. Only the fields that were asked for are filled.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Group {
    pub outcodes: [u32; LANES],
    pub window: [Window; LANES],
    /// By component, as the kernels have them, since few vertices ever need these two.
    pub clip: [[f32; LANES]; 4],
    pub eye: [[f32; LANES]; 4],
    pub varyings: [[[f32; 4]; LANES]; MAX_VARYINGS],
    pub back_colors: [[[f32; 4]; LANES]; 2],
    /// A bit for each vertex whose edge flag is false.
    pub hidden_edges: u16,
    padding: [u16; 31],
}

#[derive(Clone, Copy)]
pub(crate) struct Vertex<'a> {
    group: &'a Group,
    lane: usize,
}

impl<'a> Vertex<'a> {
    #[inline(always)]
    pub fn new(groups: &'a [Group], index: usize) -> Self {
        Self { group: &groups[index / LANES], lane: index % LANES }
    }

    #[inline(always)]
    pub fn outcode(self) -> u32 {
        self.group.outcodes[self.lane % LANES]
    }

    #[inline(always)]
    pub fn window(self) -> Window {
        self.group.window[self.lane % LANES]
    }

    pub fn clip(self) -> [f64; 4] {
        each!(i in 4 => self.group.clip[i][self.lane % LANES].into())
    }

    pub fn eye(self) -> [f64; 4] {
        each!(i in 4 => self.group.eye[i][self.lane % LANES].into())
    }

    pub fn eye_distance(self) -> f32 {
        let [x, y, z, _] = self.eye();
        (x * x + y * y + z * z).sqrt() as f32
    }

    #[inline(always)]
    pub fn varying(self, slot: usize) -> [f32; 4] {
        self.group.varyings[slot][self.lane % LANES]
    }

    /// The primary (0) or secondary (1) colour of one side.
    #[inline(always)]
    pub fn color(self, slot: usize, back: bool) -> [f32; 4] {
        (if back { &self.group.back_colors[slot % 2] } else { &self.group.varyings[slot % 2] })[self.lane % LANES]
    }

    pub fn edge_flag(self) -> bool {
        self.group.hidden_edges >> self.lane & 1 == 0
    }
}
