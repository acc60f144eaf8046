//! Fetching a block's texels without gather instructions, which are slow. Neighbouring pixels read neighbouring
//! texels, so 8×8 of them, held in four registers, usually contain all that the linear filter needs.

use crate::Wrap;
use crate::instructions::permute;
use crate::simd::*;
use crate::tile::Source;

/// For each distance from a block's left, the lanes of it and its right neighbour that form a block starting there.
const SHIFTS: [[i32; LANES]; 4] = {
    let (mut shifts, mut i) = ([[0; LANES]; 4], 0);
    while i < 4 * LANES {
        let (shift, lane) = (i / LANES, i % LANES);
        let x = LANE_X[lane] + shift as i32;
        shifts[shift][lane] = x / 4 * 16 + 4 * LANE_Y[lane] + x % 4;
        i += 1;
    }
    shifts
};

/// Where the window starts along one axis, and the positions within it.
#[inline(always)]
fn place<S: Simd>(positions: [Ints<S>; 2], size: i32, wrap: Wrap) -> Option<(i32, [Ints<S>; 2])> {
    let mut start = positions[0].min(positions[1]).reduce_min().max(0);
    let mut within = each!(i in 2 => (positions[i] - start).cast_unsigned());
    if (within[0] | within[1]).simd_ge(8).any_true() {
        if wrap != Wrap::Repeat || size % 4 != 0 {
            return None;
        }
        // They may lie on both sides of a repeating texture's seam.
        start = (positions[0] - size / 2).cast_unsigned().reduce_min().min(size as u32) as i32 + size / 2;
        within =
            each!(i in 2 => (positions[i] - start).cast_unsigned().min((positions[i] - start + size).cast_unsigned()));
        if start >= size || (within[0] | within[1]).simd_ge(8).any_true() {
            return None;
        }
    }
    Some((start, each!(i in 2 => within[i].cast_signed())))
}

/// The blocks along one axis that a window can touch. After the last comes the first again.
#[inline(always)]
fn three_blocks(start: i32, count: usize) -> [usize; 3] {
    let wrapped = |block: usize| if block < count { block } else { 0 };
    let first = wrapped(start as usize / 4);
    [first, wrapped(first + 1), wrapped(wrapped(first + 1) + 1)]
}

/// The texels of layer 0 at each combination of `xs` and `ys`, x changing first; `None` if they are too far apart.
/// A position just outside the image gives any texel.
#[inline(always)]
pub(super) fn fetch<S: Simd>(
    source: &Source,
    xs: [Ints<S>; 2],
    ys: [Ints<S>; 2],
    wrap: [Wrap; 3],
) -> Option<[Words<S>; 4]> {
    let (simd, layout) = (xs[0].simd, source.layout);
    let ((left, xs), (bottom, ys)) = (place(xs, source.size[0], wrap[0])?, place(ys, source.size[1], wrap[1])?);
    let blocks = source.words.as_chunks::<LANES>().0;
    let columns = three_blocks(left, layout.columns);
    let block_rows = three_blocks(bottom, layout.rows);
    let across = Ints::load_array_ref(simd, &SHIFTS[left as usize % 4]);
    let rows = each!(i in 3 => {
        let start = block_rows[i] * layout.columns;
        let row = each!(i in 3 => Words::load_array_ref(simd, &blocks[start + columns[i]]));
        each!(i in 2 => permute(row[i], row[i + 1], across))
    });
    let up = Ints::load_array(simd, LANE_X) + (Ints::load_array(simd, LANE_Y) << 2) + 4 * (bottom & 3);
    let window = each!(y in 2 => each!(x in 2 => permute(rows[y][x], rows[y + 1][x], up)));
    // A lane's number has two bits of x, two of y, and then the third of x, which chooses between two registers.
    let x_bits = each!(i in 2 => (xs[i] | (xs[i] << 2)) & 0b1_0011);
    Some(each!(i in 4 => {
        let (y, lanes) = (ys[i / 2], x_bits[i % 2] | ((ys[i / 2] << 2) & 0b1100));
        y.simd_gt(3).select(permute(window[1][0], window[1][1], lanes), permute(window[0][0], window[0][1], lanes))
    }))
}
