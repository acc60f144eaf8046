//! The eight comparison functions as one branch-free test.

use crate::Compare;
use crate::simd::*;

/// Passes when `incoming - stored` lies in a range, which may wrap around.
#[derive(Clone, Copy)]
pub(super) struct Test {
    start: i32,
    span: u32,
}

impl Test {
    pub fn new(compare: Compare) -> Self {
        /// Larger than any difference.
        const FAR: i32 = 1 << 30;
        let (start, end): (i32, i32) = match compare {
            Compare::Never => (FAR, FAR),
            Compare::Less => (-FAR, -1),
            Compare::Equal => (0, 0),
            Compare::LessEqual => (-FAR, 0),
            Compare::Greater => (1, FAR),
            Compare::NotEqual => (1, -1),
            Compare::GreaterEqual => (0, FAR),
            Compare::Always => (0, -1),
        };
        Self { start, span: end.wrapping_sub(start) as u32 }
    }

    #[inline(always)]
    pub fn passes<S: Simd>(self, incoming: Ints<S>, stored: Ints<S>) -> Mask<S> {
        outline!({ (incoming - stored - self.start).cast_unsigned().simd_le(self.span) })
    }
}
