//! Rectangles of pixels.

use std::ops::Range;

/// A rectangle of pixels, given by its lower left corner. It may reach outside any image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub const fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }
}

/// The pixels `left..right` by `bottom..top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl Bounds {
    /// What [`Self::union`] starts from.
    pub const NOTHING: Self = Self { left: i32::MAX, bottom: i32::MAX, right: 0, top: 0 };

    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }

    #[inline(always)]
    pub fn intersect(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        (self.left >= self.right) | (self.bottom >= self.top)
    }

    /// The columns of the blocks that it touches. Like [`Self::rows`], only for bounds inside an image.
    #[inline(always)]
    pub fn columns(self) -> Range<usize> {
        self.left as usize / 4..(self.right as usize).div_ceil(4)
    }

    #[inline(always)]
    pub fn rows(self) -> Range<usize> {
        self.bottom as usize / 4..(self.top as usize).div_ceil(4)
    }

    /// A bit for each lane of a block in this column that is between `left` and `right`.
    #[inline(always)]
    pub fn column_lanes(self, column: usize) -> u64 {
        const BEFORE: [u16; 5] = [0, 0x1111, 0x3333, 0x7777, 0xffff];
        let before = |x: i32| BEFORE[(x - 4 * column as i32).clamp(0, 4) as usize];
        u64::from(before(self.right) & !before(self.left))
    }

    /// A bit for each lane of a block in this row that is between `bottom` and `top`.
    #[inline(always)]
    pub fn row_lanes(self, row: usize) -> u64 {
        let below = |y: i32| 1_u64 << (4 * (y - 4 * row as i32).clamp(0, 4));
        below(self.top) - below(self.bottom)
    }
}

impl From<Rect> for Bounds {
    fn from(rect: Rect) -> Self {
        let (right, top) = (rect.x.saturating_add_unsigned(rect.width), rect.y.saturating_add_unsigned(rect.height));
        Self { left: rect.x, bottom: rect.y, right, top }
    }
}
