//! Finding the blocks that shapes cover, and the samples within each.

use std::ops::Range;

use super::shape::{Edge, PIXEL, SAMPLE_OFFSETS, SAMPLE_REACH, Shape};
use crate::fragment::{Pipeline, Stamp};
use crate::rect::Bounds;
use crate::simd::*;
use crate::unchecked::prefetch;

/// A shape whose bounds span at most this many blocks each way has all of them tested. The steps of its edges then
/// stay below 2^30.
const SMALL: usize = 8;
/// How many shapes ahead their memory is asked for.
const LOOKAHEAD: usize = 6;

/// Repeats a mask of lanes for each of `N` samples.
#[inline(always)]
fn for_samples<const N: usize>(lanes: u64) -> u64 {
    if N == 1 { lanes } else { lanes * Stamp::EACH_SAMPLE }
}

/// Draws the leading shapes of `bin` that have the same command as the first, testing `N` samples of each pixel.
/// Returns how many they were, and the bounds of all of them.
#[simd]
#[inline(never)]
pub(super) fn cover<'a, S: Simd, const N: usize>(
    simd: S,
    shapes: &'a [Shape],
    bin: &[u32],
    tile: Bounds,
    pipeline: &mut Pipeline<'a, '_, S>,
) -> (usize, Bounds) {
    let command = shapes[bin[0] as usize].command;
    let (mut drawn, mut all) = (0, Bounds::NOTHING);
    let mut count = 0;
    while let Some(shape) =
        bin.get(drawn).map(|&index| &shapes[index as usize]).filter(|shape| shape.command == command)
    {
        if let Some(later) = bin.get(drawn + LOOKAHEAD).and_then(|&index| shapes.get(index as usize)) {
            prefetch(&later.edges);
            prefetch(&later.ramp);
        }
        if shape.has_ramp == 0 {
            pipeline.prefetch_attributes(shape);
        }
        let bounds = shape.bounds();
        let bounds = Bounds { bottom: bounds.bottom.max(tile.bottom), top: bounds.top.min(tile.top), ..bounds };
        (drawn, all) = (drawn + 1, all.union(bounds));
        let [columns, rows] = [[bounds.left, bounds.right], [bounds.bottom, bounds.top]].map(block_count);
        if columns.max(rows) > SMALL {
            count = cover_large::<S, N>(simd, shape, bounds, pipeline, count);
            continue;
        }
        if count + columns * rows > Stamp::CAPACITY {
            pipeline.run(simd, std::mem::take(&mut count));
        }
        count = cover_small::<S, N>(simd, shape, bounds, &mut pipeline.stamps, count);
    }
    pipeline.run(simd, count);
    (drawn, all)
}

/// Each sample's thresholds for the block that lies this way from the edges' anchor.
#[inline(always)]
fn thresholds<const N: usize>(edges: &[Edge; 3], [x, y]: [i32; 2]) -> [[i32; 3]; N] {
    let values = each!(i in 3 => edges[i].at(x, y));
    let mut thresholds = [[0; 3]; N];
    for (thresholds, [x, y]) in thresholds.iter_mut().zip(if N == 1 { [[0; 2]; 4] } else { SAMPLE_OFFSETS }) {
        *thresholds = each!(i in 3 => Edge::threshold(Edge { c: values[i], ..edges[i] }.at(x, y)));
    }
    thresholds
}

#[inline(always)]
fn inside<S: Simd, const N: usize>(steps: [Ints<S>; 3], thresholds: &[[i32; 3]; N]) -> u64 {
    let mut mask = 0;
    for (sample, thresholds) in thresholds.iter().enumerate() {
        let [a, b, c] = each!(i in 3 => steps[i] - thresholds[i]);
        mask |= ((a | b | c).simd_lt(0).to_bitmask() ^ 0xffff) << (LANES * sample);
    }
    mask
}

#[inline(always)]
fn block_count([start, end]: [i32; 2]) -> usize {
    (((end - 1) >> 2) - (start >> 2) + 1) as usize
}

/// `count` is the number of stamps, before and after.
#[inline(always)]
fn cover_small<'a, S: Simd, const N: usize>(
    simd: S,
    shape: &'a Shape,
    bounds: Bounds,
    stamps: &mut [Stamp<'a>; Stamp::CAPACITY],
    mut count: usize,
) -> usize {
    let (column, mut row, edges) = (bounds.left as usize / 4, bounds.bottom as usize / 4, &shape.edges);
    let mut thresholds = thresholds::<N>(edges, [0, shape.way_to(column, row)[1]]);
    // Counted from the first sample's thresholds, the steps need no subtraction for that sample.
    let first = thresholds[0];
    let mut row_steps = each!(i in 3 => edges[i].lane_steps(simd) - first[i]);
    thresholds.iter_mut().for_each(|sample| *sample = each!(i in 3 => sample[i].wrapping_sub(first[i])));
    let [across, up] = each!(axis in 2 => each!(i in 3 => Ints::splat(simd, [edges[i].a, edges[i].b][axis]) << 2));
    // A bit for each pixel within the bounds, from the first block on.
    let bits = |start: i32, end: i32| ((1_u64 << (end - start)) - 1) << (start & 3);
    let (all_xs, mut ys) = (bits(bounds.left, bounds.right), bits(bounds.bottom, bounds.top));
    while ys != 0 {
        let (mut steps, mut xs, mut stamp) = (row_steps, all_xs, Stamp::new(shape, column, row, 0));
        // The product spreads four bits to the first lane of each row.
        let row_starts = for_samples::<N>((((ys & 0b0111) * 0x49) & 0x111) | (ys & 0b1000) << 9);
        while xs != 0 {
            let mask = inside(steps, &thresholds) & (row_starts * (xs & 0xf));
            stamps[count % Stamp::CAPACITY] = stamp.with_mask(mask);
            count += usize::from(mask != 0);
            (steps, xs, stamp) = (each!(i in 3 => steps[i] + across[i]), xs >> 4, stamp.to_the_right());
        }
        (row_steps, ys, row) = (each!(i in 3 => row_steps[i] + up[i]), ys >> 4, row + 1);
    }
    count
}

/// Works out where each row of blocks enters and leaves the shape, and tests only the blocks in between.
#[simd]
#[inline(never)]
fn cover_large<'a, S: Simd, const N: usize>(
    simd: S,
    shape: &'a Shape,
    bounds: Bounds,
    pipeline: &mut Pipeline<'a, '_, S>,
    mut count: usize,
) -> usize {
    const TO_CENTER: i32 = 3 * PIXEL / 2;
    let edges = &shape.edges;
    let steps = each!(i in 3 => edges[i].lane_steps(simd));
    let variations = each!(i in 3 => edges[i].variation(TO_CENTER + if N == 1 { 0 } else { SAMPLE_REACH }));
    let columns_per_value = each!(i in 3 => -1.0 / (f64::from(edges[i].a) * f64::from(4 * PIXEL)));
    for row in bounds.rows() {
        let mut touched = bounds.columns();
        let mut whole = (bounds.left as usize).div_ceil(4)..bounds.right as usize / 4;
        for (i, edge) in edges.iter().enumerate() {
            let [x, y] = shape.way_to(0, row);
            let value = edge.at(x + TO_CENTER, y + TO_CENTER);
            keep_inside(&mut touched, edge, value + variations[i], columns_per_value[i], 0.001);
            keep_inside(&mut whole, edge, value - variations[i], columns_per_value[i], -0.001);
        }
        let row_lanes = bounds.row_lanes(row);
        for column in touched {
            let mut mask = for_samples::<N>(row_lanes);
            if !whole.contains(&column) {
                mask &= for_samples::<N>(bounds.column_lanes(column))
                    & inside(steps, &thresholds::<N>(edges, shape.way_to(column, row)));
            }
            if count == Stamp::CAPACITY {
                pipeline.run(simd, std::mem::take(&mut count));
            }
            pipeline.stamps[count % Stamp::CAPACITY] = Stamp::new(shape, column, row, mask);
            count += usize::from(mask != 0);
        }
    }
    count
}

/// Keeps the columns where an edge is not negative, given its `value` in column 0. Rounding errors are smaller than
/// the `slack`, which is in columns, and keeps more if it is positive.
#[inline(always)]
fn keep_inside(columns: &mut Range<usize>, edge: &Edge, value: i64, columns_per_value: f64, slack: f64) {
    let after_crossing = |slack: f64| (value as f64 * columns_per_value + 1.0 + slack).clamp(0.0, 1e6) as i32 as usize;
    match edge.a.signum() {
        1 => columns.start = columns.start.max(after_crossing(-slack)),
        -1 => columns.end = columns.end.min(after_crossing(slack)),
        _ if value < 0 => columns.end = 0,
        _ => {}
    }
}
