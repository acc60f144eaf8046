//! Coverage that three edges cannot describe: stipples, bitmaps, round points and antialiasing.

use super::{Class, Context, Stamp, compact};
use crate::simd::*;
use crate::tile::{Edge, HALF_PIXEL, PIXEL, SAMPLE_OFFSETS};

/// Takes samples away, moves the stamps that keep any to the front, and counts them.
#[simd]
#[inline(never)]
pub(super) fn trim<S: Simd>(simd: S, context: &Context, stamps: &mut [Stamp]) -> usize {
    let program = context.program;
    if let Some(first) = program.polygon_stipple {
        let pattern = &context.scene.batch.data[first as usize..][..32];
        for stamp in stamps.iter_mut() {
            let rows = each!(y in 4 => pattern[(4 * stamp.row as usize + y) % 32] >> (4 * stamp.column % 32) & 0xf);
            stamp.mask &= u64::from(rows[0] | rows[1] << 4 | rows[2] << 8 | rows[3] << 12) * Stamp::EACH_SAMPLE;
        }
    }
    if let Some(stipple) = program.line_stipple {
        for stamp in stamps.iter_mut() {
            let ([x, y], [along_x, along_y, start, _]) = (stamp.offsets(simd), context.parameter(stamp, 0));
            let bit = truncate(clamp((x * along_x + y * along_y + start) / f32::from(stipple.repeat.max(1)), 0.0, 1e6));
            let is_set = ((Ints::splat(simd, stipple.pattern.into()) >> (bit & 15)) & 1).simd_eq(1);
            stamp.mask &= is_set.to_bitmask() * Stamp::EACH_SAMPLE;
        }
    }
    if program.class == Class::Bitmap {
        stamps.iter_mut().for_each(|stamp| stamp.mask &= u64::from(context.data(stamp, 1)[0]));
    }
    if program.class == Class::Point && program.is_per_sample {
        for stamp in stamps.iter_mut() {
            let (centers, radius) = (stamp.offsets(simd), context.parameter(stamp, 0)[0]);
            for (sample, offset) in SAMPLE_OFFSETS.iter().enumerate() {
                let [x, y] = each!(i in 2 => centers[i] + offset[i] as f32 / PIXEL as f32);
                stamp.mask &= !((x * x + y * y).simd_gt(radius * radius).to_bitmask() << (LANES * sample));
            }
        }
    }
    if program.is_multisampled {
        let spread = if program.is_per_sample { 1 } else { Stamp::EACH_SAMPLE };
        stamps.iter_mut().for_each(|stamp| stamp.mask = (stamp.mask * spread) & program.sample_mask);
    }
    compact(stamps)
}

/// Multiplies alpha by the share of each pixel that a smooth primitive covers (§3.11).
#[simd]
#[inline(never)]
pub(super) fn antialias<S: Simd>(simd: S, context: &Context, stamps: &mut [Stamp], colors: &mut [Vector<S>]) {
    for (stamp, color) in stamps.iter_mut().zip(colors) {
        let [x, y] = stamp.offsets(simd);
        let share = match context.program.class {
            Class::Point => {
                // The slope at the rim is a pixel wide, or as wide as a smaller point, which is then fainter.
                let radius = context.parameter(stamp, 0)[0];
                let faintness = (radius * radius * 3.0).min(1.0);
                saturate(radius.max(0.5) + 0.5 - (x * x + y * y).sqrt()) * faintness
            }
            Class::Line => {
                let [along_x, along_y, length, half_width] = context.parameter(stamp, 1);
                overlap(x * along_x + y * along_y, 0.0, length)
                    * overlap(y * along_x - x * along_y, -half_width, half_width)
            }
            _ => polygon_share(simd, stamp, context.parameter(stamp, 0)),
        };
        color[3] = saturate(color[3]) * share;
        stamp.mask &= share.simd_gt(0.0).to_bitmask() * Stamp::EACH_SAMPLE;
    }
}

/// How much of the pixel around `center` lies in `low..high`.
#[inline(always)]
fn overlap<S: Simd>(center: Floats<S>, low: f32, high: f32) -> Floats<S> {
    saturate((center + 0.5).min_precise(high) - (center - 0.5).max_precise(low))
}

/// Counts 16 points of each pixel, so that the shares of polygons that meet sum to exactly 1. The edges of the outline
/// were moved out by half a pixel; the others decide by the pixel's centre as usual.
#[inline(always)]
fn polygon_share<S: Simd>(simd: S, stamp: &Stamp, outline: [f32; 4]) -> Floats<S> {
    let edges = each!(i in 3 => {
        let edge = stamp.shape.edges[i];
        if outline[i] == 0.0 { Edge::EVERYWHERE } else { edge.moved(-edge.variation(HALF_PIXEL)) }
    });
    let steps = each!(i in 3 => edges[i].lane_steps(simd));
    let [left, bottom] = stamp.shape.way_to(stamp.column as usize, stamp.row as usize);
    let reach = 2 * PIXEL;
    if edges.iter().all(|edge| edge.at(left + reach - HALF_PIXEL, bottom + reach - HALF_PIXEL) >= edge.variation(reach))
    {
        return Floats::splat(simd, 1.0);
    }
    let mut share = Floats::splat(simd, 0.0);
    for point in 0..16 {
        let [x, y] = [point, point * 7 % 16].map(|step| (2 * step + 1) * PIXEL / 32 - HALF_PIXEL);
        let [a, b, c] = each!(i in 3 => steps[i].simd_ge(Edge::threshold(edges[i].at(left + x, bottom + y))));
        share = (a & b & c).select(share + 1.0 / 16.0, share);
    }
    share
}
