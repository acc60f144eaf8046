//! Rectangles of pixels.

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

    /// Only for bounds that are not empty and lie inside an image.
    #[inline(always)]
    pub fn area(self) -> usize {
        (self.right - self.left) as usize * (self.top - self.bottom) as usize
    }
}

impl From<Rect> for Bounds {
    fn from(rect: Rect) -> Self {
        let (right, top) = (rect.x.saturating_add_unsigned(rect.width), rect.y.saturating_add_unsigned(rect.height));
        Self { left: rect.x, bottom: rect.y, right, top }
    }
}
