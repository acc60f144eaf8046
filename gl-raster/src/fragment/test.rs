//! The eight comparison functions as one branch-free test.

use crate::Compare;
use crate::simd::*;

/// Passes when `incoming - stored` lies in a range, which may wrap around.
#[derive(Clone, Copy)]
pub(super) struct Test {
    /// Moves the range's start to the lowest integer, so that one signed comparison decides.
    shift: i32,
    /// The first number after the range that has been moved.
    limit: i32,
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
            Compare::Always => (-FAR, FAR),
        };
        let shift = i32::MIN.wrapping_sub(start);
        Self { shift, limit: end.wrapping_add(shift) + 1 }
    }

    #[inline(always)]
    pub fn passes<S: Simd>(self, incoming: Ints<S>, stored: Ints<S>) -> Mask<S> {
        outline!({ (incoming - stored + self.shift).simd_lt(self.limit) })
    }
}
