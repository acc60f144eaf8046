//! Finding the blocks that shapes cover, and the samples within each.

use std::ops::Range;

use super::shape::{Edge, PIXEL, SAMPLE_OFFSETS, SAMPLE_REACH, Shape};
use crate::fragment::{Pipeline, Stamp};
use crate::rect::Bounds;
use crate::simd::*;

/// A shape that is at most this many blocks wide has all its blocks tested. With tiles of up to 64 rows, the steps of
/// its edges then stay below 2^30.
const NARROW: usize = 8;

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
    for shape in bin.iter().map(|&index| &shapes[index as usize]).take_while(|shape| shape.command == command) {
        let bounds = shape.bounds().intersect(tile);
        (drawn, all) = (drawn + 1, all.union(bounds));
        count = match bounds.columns().len() <= NARROW {
            true => cover_narrow::<S, N>(simd, shape, bounds, pipeline, count),
            false => cover_wide::<S, N>(simd, shape, bounds, pipeline, count),
        };
    }
    pipeline.run(simd, count);
    (drawn, all)
}

/// Each sample's thresholds for the block at a place.
#[inline(always)]
fn thresholds<const N: usize>(edges: &[Edge; 3], column: usize, row: usize) -> [[i32; 3]; N] {
    let values = each!(i in 3 => edges[i].at(column as i32 * 4 * PIXEL, row as i32 * 4 * PIXEL));
    let mut thresholds = [[0; 3]; N];
    for (thresholds, [x, y]) in thresholds.iter_mut().zip(if N == 1 { [[0; 2]; 4] } else { SAMPLE_OFFSETS }) {
        *thresholds = each!(i in 3 => Edge::threshold(Edge { c: values[i], ..edges[i] }.at(x, y)));
    }
    thresholds
}

#[inline(always)]
fn inside<S: Simd, const N: usize>(steps: [Ints<S>; 3], thresholds: &[[i32; 3]; N]) -> u64 {
    let mut mask = 0;
    for (sample, &[a, b, c]) in thresholds.iter().enumerate() {
        mask |= (steps[0].simd_ge(a) & steps[1].simd_ge(b) & steps[2].simd_ge(c)).to_bitmask() << (LANES * sample);
    }
    mask
}

/// `count` is the number of stamps that wait in the pipeline, before and after.
#[inline(always)]
fn cover_narrow<'a, S: Simd, const N: usize>(
    simd: S,
    shape: &'a Shape,
    bounds: Bounds,
    pipeline: &mut Pipeline<'a, '_, S>,
    mut count: usize,
) -> usize {
    let (columns, rows, edges) = (bounds.columns(), bounds.rows(), &shape.edges);
    let thresholds = thresholds::<N>(edges, columns.start, rows.start);
    let mut row_steps = each!(i in 3 => edges[i].lane_steps(simd));
    let pixel_columns = ((1_u64 << (bounds.right - bounds.left)) - 1) << (bounds.left % 4);
    for row in rows {
        if count > Stamp::CAPACITY - NARROW {
            pipeline.run(simd, std::mem::take(&mut count));
        }
        let (mut steps, mut pixel_columns) = (row_steps, pixel_columns);
        let row_starts = for_samples::<N>(bounds.row_lanes(row) & 0x1111);
        for column in columns.clone() {
            let mask = inside(steps, &thresholds) & (row_starts * (pixel_columns & 0xf));
            pipeline.stamps[count % Stamp::CAPACITY] = Stamp::new(shape, column, row, mask);
            count += usize::from(mask != 0);
            steps = each!(i in 3 => steps[i] + 4 * edges[i].a);
            pixel_columns >>= 4;
        }
        row_steps = each!(i in 3 => row_steps[i] + 4 * edges[i].b);
    }
    count
}

/// Works out where each row of blocks enters and leaves the shape, and tests only the blocks in between.
#[simd]
#[inline(never)]
fn cover_wide<'a, S: Simd, const N: usize>(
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
            let value = edge.at(TO_CENTER, row as i32 * 4 * PIXEL + TO_CENTER);
            keep_inside(&mut touched, edge, value + variations[i], columns_per_value[i], 0.001);
            keep_inside(&mut whole, edge, value - variations[i], columns_per_value[i], -0.001);
        }
        let row_lanes = bounds.row_lanes(row);
        for column in touched {
            let mut mask = for_samples::<N>(row_lanes);
            if !whole.contains(&column) {
                mask &=
                    for_samples::<N>(bounds.column_lanes(column)) & inside(steps, &thresholds::<N>(edges, column, row));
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
