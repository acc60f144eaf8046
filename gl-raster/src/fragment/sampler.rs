//! Choosing the images that a block's pixels sample, and the way to do it.

use super::coordinates::Lookup;
use super::filter::{BIAS, bilinear, filter, mix, weight, wrapped};
use super::level::Shared;
use super::{Context, Stamp, Unit};
use crate::Wrap;
use crate::image::Rows;
use crate::simd::*;
use crate::tile::Source;
use crate::unchecked::gather_squares;

/// Where the four texels of each pixel are in a copy in rows.
#[derive(Clone, Copy)]
pub(super) struct Square<S: Simd> {
    pub index: Ints<S>,
    pub weights: [Halves<S>; 2],
    /// A bit for each of the four that lies outside the image, if `has_outside`.
    pub outside: Ints<S>,
    pub has_outside: bool,
}

impl<S: Simd> Square<S> {
    /// `positions` are in 256ths of a texel, with the [`BIAS`].
    #[inline(always)]
    fn find_outside(&mut self, positions: [Ints<S>; 2], unit: &Unit, rows: &Rows) {
        /// For each axis, the texels of the square that are first along it, and those that are second.
        const BITS: [[i32; 2]; 2] = [[0b0101, 0b1010], [0b0011, 0b1100]];
        outline!({
            let simd = self.index.simd;
            let mut outside = Ints::splat(simd, 0);
            each!(i in 2 => if unit.leaves_image[i] {
                each!(tap in 2 => {
                    let is_inside = (positions[i] - (512 - 256 * tap as i32)).cast_unsigned().simd_lt((rows.size[i] << 8) as u32);
                    outside |= is_inside.select(Ints::splat(simd, 0), Ints::splat(simd, BITS[i][tap]));
                });
            });
            (self.outside, self.has_outside) = (outside, outside.simd_gt(0).any_true());
        })
    }
}

impl<'a> Context<'a> {
    /// The image of a lookup's `choice`, or the one that is some `levels` smaller.
    #[inline(always)]
    fn image(&self, unit: &Unit, choice: i32, levels: usize) -> &'a Source<'a> {
        let place = unit.first_image + choice as usize / 2 + levels * unit.kind.faces();
        &self.scene.sources[self.scene.batch.sources.levels[place] as usize]
    }
}

#[inline(always)]
pub(super) fn sample<S: Simd>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    lookups: &[Lookup<S>],
    squares: &mut [Square<S>],
    texels: &mut [Words<S>],
) {
    if !(S::TAKES_SHORTCUTS && unit.is_flat) {
        return in_blocks::<S, false>(simd, context, unit, stamps, lookups, texels);
    }
    let is_plain = unit.leaves_image == [false; 2];
    let in_blocks = if is_plain { in_blocks::<S, true> } else { in_blocks::<S, false> };
    let in_rows = if is_plain { in_rows::<S, true> } else { in_rows::<S, false> };
    let mut done = 0;
    for lookups in lookups[..stamps.len()].chunk_by(|a, b| a.shared == b.shared) {
        let (stamps, texels) = (&stamps[done..][..lookups.len()], &mut texels[done..][..lookups.len()]);
        done += lookups.len();
        let Some(Shared { choice, blends }) = lookups[0].shared else {
            in_blocks(simd, context, unit, stamps, lookups, texels);
            continue;
        };
        let (image, is_linear) = (|levels| context.image(unit, choice, levels), choice & 1 != 0);
        let rows = |levels| is_linear.then(|| image(levels).rows(lookups.len() * LANES))?;
        match (rows(0), blends.then(|| rows(1))) {
            (Some(rows), None) => in_rows(simd, unit, rows, false, lookups, squares, texels),
            (Some(rows), Some(Some(smaller))) => {
                in_rows(simd, unit, rows, false, lookups, squares, texels);
                in_rows(simd, unit, smaller, true, lookups, squares, texels);
            }
            (None, None) if is_plain && is_linear => in_one_image::<S, true>(simd, unit, *image(0), lookups, texels),
            (None, None) if is_plain => in_one_image::<S, false>(simd, unit, *image(0), lookups, texels),
            _ => in_blocks(simd, context, unit, stamps, lookups, texels),
        }
    }
}

/// [`in_blocks`] with nothing left to decide.
#[simd]
#[inline(never)]
fn in_one_image<S: Simd, const LINEAR: bool>(
    simd: S,
    unit: &Unit,
    source: Source,
    lookups: &[Lookup<S>],
    texels: &mut [Words<S>],
) {
    for (lookup, texel) in lookups.iter().zip(texels) {
        *texel = filter::<S, true>(simd, unit, &source, &lookup.coordinates, LINEAR);
    }
}

/// The general way. It is `PLAIN` for flat images that no lookup leaves.
#[simd]
#[inline(never)]
fn in_blocks<S: Simd, const PLAIN: bool>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    lookups: &[Lookup<S>],
    texels: &mut [Words<S>],
) {
    for ((stamp, lookup), texel) in stamps.iter().zip(lookups).zip(texels) {
        // Nearly always, all pixels of a block make the same choice, and one round serves them.
        let mut waiting = stamp.pixels();
        while waiting != 0 {
            let (Shared { choice, blends }, alike) = match lookup.shared {
                Some(shared) => (shared, ALL_LANES),
                None => lookup.first_choice(waiting, unit.blends_levels()),
            };
            let mut color = *texel;
            for levels in 0..1 + usize::from(blends) {
                let source = context.image(unit, choice, levels);
                let found = filter::<S, PLAIN>(simd, unit, source, &lookup.coordinates, choice & 1 != 0);
                color = if levels == 0 { found } else { narrow(mix(widen(color), widen(found), weight(lookup.blend))) };
            }
            *texel = if waiting == stamp.pixels() { color } else { lanes(simd, alike).select(color, *texel) };
            waiting &= !alike;
        }
    }
}

/// Gives what the linear filter would in the image's blocks. If the image is the smaller of two levels, it `blends`
/// that with what `texels` hold.
#[simd]
#[inline(never)]
fn in_rows<S: Simd, const PLAIN: bool>(
    simd: S,
    unit: &Unit,
    rows: &Rows,
    blends: bool,
    lookups: &[Lookup<S>],
    squares: &mut [Square<S>],
    texels: &mut [Words<S>],
) {
    let (words, stride) = (&rows.words[..], rows.stride());
    let (wrap, extent) = (unit.sampler.wrap, each!(i in 2 => (rows.size[i] << 8) as f32));
    // In two loops, neither waits long for its own results.
    for (lookup, square) in lookups.iter().zip(&mut *squares) {
        let [x, y] = each!(i in 2 => truncate(match wrap[i] {
            Wrap::Repeat => wrapped(lookup.coordinates[i], Wrap::Repeat) * extent[i] + BIAS,
            Wrap::Clamp if !PLAIN => saturate(lookup.coordinates[i]) * extent[i] + BIAS,
            Wrap::ClampToBorder if !PLAIN => clamp(lookup.coordinates[i] * extent[i], -128.0, extent[i] + 128.0).floor() + BIAS,
            // At the centre of an outermost texel, what lies beyond it has no weight.
            wrap => (wrapped(lookup.coordinates[i], wrap) * extent[i] + BIAS).max(512.0).min(extent[i] + 256.0),
        }));
        (square.index, square.weights) = ((y >> 8) * stride as i32 + (x >> 8), [weight(x), weight(y)]);
        if !PLAIN {
            square.find_outside([x, y], unit, rows);
        }
    }
    for ((lookup, texel), square) in lookups.iter().zip(texels).zip(squares) {
        let mut four = gather_squares(words, square.index, stride);
        if !PLAIN && square.has_outside {
            let border = Words::splat(simd, unit.border_texel);
            four = each!(i in 4 => (square.outside & (1 << i)).simd_eq(0).select(four[i], border));
        }
        let found = bilinear(four, square.weights);
        *texel = narrow(if blends { mix(widen(*texel), found, weight(lookup.blend)) } else { found });
    }
}
