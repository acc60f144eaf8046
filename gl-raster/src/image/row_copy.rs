//! A second copy of an image that is filtered much. In rows, the four texels of a lookup are two pairs, and no lookup
//! needs wrapping, since the edges are repeated around the image.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Block;
use super::storage::zeroed;

/// The texels that precede each row, and the rows that precede the first. One follows.
const MARGIN: usize = 2;
const MARGINS: usize = MARGIN + 1;
/// A copy is made once an unchanged image has had this many lookups to a texel, which have then cost more than it will.
const LOOKUPS_TO_A_TEXEL: usize = 2;
/// For all copies of the process.
const MOST_WORDS: usize = (64 << 20) / size_of::<u32>();

static WORDS_IN_USE: AtomicUsize = AtomicUsize::new(0);

#[derive(Default)]
pub(crate) struct RowCopy {
    rows: OnceLock<Rows>,
    lookups: AtomicUsize,
}

pub(crate) struct Rows {
    pub words: Box<[u32]>,
    /// The image's.
    pub size: [usize; 2],
}

impl RowCopy {
    /// The copy, if there is one yet, for some `lookups` in the image of `size` that `blocks` hold.
    #[inline(always)]
    pub fn rows(&self, lookups: usize, blocks: &[Block], size: [usize; 2]) -> Option<&Rows> {
        self.rows.get().or_else(|| self.count(lookups, blocks, size))
    }

    #[inline(never)]
    fn count(&self, lookups: usize, blocks: &[Block], size: [usize; 2]) -> Option<&Rows> {
        let enough = LOOKUPS_TO_A_TEXEL * size[0] * size[1];
        let add = |before: usize| (before < enough).then_some(before + lookups);
        let before = self.lookups.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).ok()?;
        let rows = (before + lookups >= enough).then(|| Rows::new(blocks, size))??;
        Some(self.rows.get_or_init(|| rows))
    }
}

impl Rows {
    /// `None` if there is no memory for it.
    fn new(blocks: &[Block], [width, height]: [usize; 2]) -> Option<Self> {
        let (stride, length) = (width + MARGINS, (width + MARGINS) * (height + MARGINS));
        let has_room = |in_use: usize| in_use + length <= MOST_WORDS;
        let words = has_room(WORDS_IN_USE.load(Ordering::Relaxed)).then(|| zeroed(length).ok())??;
        let mut rows = Self { words, size: [width, height] };
        if !has_room(WORDS_IN_USE.fetch_add(length, Ordering::Relaxed)) {
            return None;
        }
        for (place, row) in rows.words.chunks_exact_mut(stride).enumerate() {
            let (y, columns) = ((place + MARGIN * (height - 1)) % height, width.div_ceil(4));
            let blocks = &blocks[y / 4 * columns..][..columns];
            let (fours, rest) = row[MARGIN..][..width].as_chunks_mut::<4>();
            fours.iter_mut().zip(blocks).for_each(|(four, block)| *four = block.as_chunks().0[y % 4]);
            rest.copy_from_slice(&blocks[columns - 1][y % 4 * 4..][..rest.len()]);
            (row[MARGIN - 1], row[MARGIN + width]) = (row[MARGIN + width - 1], row[MARGIN]);
        }
        Some(rows)
    }

    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.size[0] + MARGINS
    }
}

impl Drop for Rows {
    fn drop(&mut self) {
        WORDS_IN_USE.fetch_sub(self.words.len(), Ordering::Relaxed);
    }
}
