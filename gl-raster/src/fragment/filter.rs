//! Wrapping, fetching and filtering texels (§3.8.7, §3.8.8), in 16-bit lanes with weights of 8 bits.

use super::coordinates::Lookup;
use super::{Context, Stamp, Unit, window};
use crate::simd::*;
use crate::tile::Source;
use crate::unchecked::gather;
use crate::{Filter, MAX_DEPTH, Wrap};

#[inline(always)]
pub(super) fn sample<S: Simd>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    lookups: &[Lookup<S>],
    texels: &mut [Words<S>],
) {
    let sample = if unit.is_plain { sample_images::<S, true> } else { sample_images::<S, false> };
    sample(simd, context, unit, stamps, lookups, texels);
}

#[simd]
#[inline(never)]
fn sample_images<S: Simd, const PLAIN: bool>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    lookups: &[Lookup<S>],
    texels: &mut [Words<S>],
) {
    let images = &context.scene.batch.sources.levels[unit.first_image..];
    let faces = unit.kind.faces();
    let blends_levels = unit.last_level > 0 && unit.sampler.mipmap == Some(Filter::Linear);
    for ((stamp, lookup), texel) in stamps.iter().zip(lookups).zip(texels) {
        // Nearly always, all pixels of a block make the same choice, and one round serves them.
        let mut waiting = stamp.pixels();
        while waiting != 0 {
            let choice = lookup.choice[waiting.trailing_zeros() as usize % LANES];
            let alike = lookup.choice.simd_eq(choice);
            let blends = blends_levels && lookup.blend.simd_gt(0).to_bitmask() & alike.to_bitmask() & waiting != 0;
            let mut color = *texel;
            for level in 0..1 + usize::from(blends) {
                let source = &context.scene.sources[images[choice as usize / 2 + level * faces] as usize];
                let found = filter::<S, PLAIN>(simd, unit, source, &lookup.coordinates, choice & 1 != 0);
                color =
                    if level == 0 { found } else { high_bytes(mix(widen(color), widen(found), weight(lookup.blend))) };
            }
            *texel = alike.select(color, *texel);
            waiting &= !alike.to_bitmask();
        }
    }
}

/// Two neighbouring texels along one axis; the nearest filter uses the first.
#[derive(Clone, Copy)]
struct Taps<S: Simd> {
    texels: [Ints<S>; 2],
    /// Of the second, in 256ths.
    weight: Ints<S>,
}

/// The results lie in `0..size` if `PLAIN`, and may otherwise be -1 or `size`.
#[inline(always)]
fn taps<S: Simd, const PLAIN: bool>(coordinate: Floats<S>, size: i32, wrap: Wrap, is_linear: bool) -> Taps<S> {
    outline!({
        let (simd, scale) = (coordinate.simd, (size << 8) as f32);
        let scaled = match wrap {
            Wrap::Repeat => larger(coordinate - coordinate.floor(), 0.0) * scale,
            Wrap::MirroredRepeat => {
                let half = coordinate * 0.5;
                larger((half - half.round_ties_even()).abs(), 0.0) * (2.0 * scale)
            }
            Wrap::ClampToBorder if !PLAIN => clamp(coordinate * scale, -128.0, scale + 128.0).floor(),
            _ => saturate(coordinate) * scale,
        };
        if !is_linear {
            let texel = truncate(scaled) >> 8;
            let texel = if !PLAIN && wrap == Wrap::ClampToBorder { texel } else { texel.min(size - 1) };
            return Taps { texels: [texel; 2], weight: texel };
        }
        // Biased so that truncation rounds, even below zero.
        let fixed = truncate(scaled + 384.5) - 512;
        let (first, second) = (fixed >> 8, (fixed >> 8) + 1);
        let texels = match wrap {
            Wrap::Repeat => [
                first.cast_unsigned().min(size as u32 - 1).cast_signed(),
                second.simd_eq(size).select(Ints::splat(simd, 0), second),
            ],
            Wrap::Clamp | Wrap::ClampToBorder if !PLAIN => [first, second.min(size)],
            _ => [first.max(0), second.min(size - 1)],
        };
        Taps { texels, weight: fixed & 0xff }
    })
}

/// Puts a weight in both halves of each lane.
#[inline(always)]
fn weight<S: Simd>(weight: Ints<S>) -> Halves<S> {
    (weight | (weight << 16)).bitcast()
}

/// Between two widened colours. The result has 8 fractional bits, and a half added for rounding.
#[inline(always)]
fn mix<S: Simd>(from: [Halves<S>; 2], to: [Halves<S>; 2], weight: Halves<S>) -> [Halves<S>; 2] {
    outline!({ each!(i in 2 => ((from[i] << 8) | 0x80) + (to[i] - from[i]) * weight) })
}

/// Samples one image.
#[inline(always)]
fn filter<S: Simd, const PLAIN: bool>(
    simd: S,
    unit: &Unit,
    source: &Source,
    coordinates: &Vector3<S>,
    is_linear: bool,
) -> Words<S> {
    outline!({
        let dimensions = if PLAIN { 2 } else { unit.kind.dimensions() };
        let border = i32::from(!PLAIN && unit.has_border);
        let zero = Ints::splat(simd, 0);
        let axes = each!(i in 3 => {
            let mut axis = Taps { texels: [zero; 2], weight: zero };
            if i < dimensions {
                axis = taps::<S, PLAIN>(coordinates[i], source.size[i] - 2 * border, unit.sampler.wrap[i], is_linear);
                axis.texels = each!(tap in 2 => axis.texels[tap] + border);
            }
            axis
        });
        let outside =
            each!(i in 3 => each!(tap in 2 => axes[i].texels[tap].cast_unsigned().simd_ge(source.size[i] as u32)));
        let reference = if PLAIN { zero } else { round(saturate(coordinates[2]) * MAX_DEPTH as f32) };
        let mut result = Words::splat(simd, 0);
        for z in 0..if is_linear && dimensions == 3 { 2 } else { 1 } {
            let layer = axes[2].texels[z] * (source.layout.layer_blocks() * LANES) as i32;
            let is_square = is_linear && dimensions > 1;
            let mut stored = [Words::splat(simd, 0); 4];
            let mut nearby = None;
            if S::PERMUTES_QUICKLY && is_linear && dimensions == 2 {
                nearby = window::fetch(source, axes[0].texels, axes[1].texels, unit.sampler.wrap);
            }
            if let Some(nearby) = nearby {
                stored = nearby;
            } else {
                let row_words = (source.layout.columns * LANES) as i32;
                let xs = each!(tap in 2 => ((axes[0].texels[tap] >> 2) << 4) | (axes[0].texels[tap] & 3));
                let ys = each!(tap in 2 => (axes[1].texels[tap] >> 2) * row_words + ((axes[1].texels[tap] & 3) << 2));
                each!(i in 4 => if [true, is_linear, is_square, is_square][i] {
                    stored[i] = gather(source.words, xs[i % 2] + ys[i / 2] + layer);
                });
            }
            macro_rules! texel {
                ($i:expr) => {{
                    let i: usize = $i;
                    let is_outside = outside[0][i % 2] | outside[1][i / 2] | outside[2][z];
                    if PLAIN { stored[$i] } else { decode(unit, stored[$i], is_outside, reference) }
                }};
            }
            let mut color = texel!(0);
            if is_linear {
                let across = weight(axes[0].weight);
                let low = mix(widen(color), widen(texel!(1)), across);
                color = high_bytes(if is_square {
                    let high = mix(widen(texel!(2)), widen(texel!(3)), across);
                    mix(each!(i in 2 => low[i] >> 8), each!(i in 2 => high[i] >> 8), weight(axes[1].weight))
                } else {
                    low
                });
            }
            result = if z == 0 { color } else { high_bytes(mix(widen(result), widen(color), weight(axes[2].weight))) };
        }
        match unit.depth {
            Some(depth) if !PLAIN => (result & depth.kept_bits) | depth.set_bits,
            _ => result,
        }
    })
}

/// Brings in the border colour, and turns a depth into the same byte four times.
#[inline(always)]
fn decode<S: Simd>(unit: &Unit, stored: Words<S>, is_outside: Mask<S>, reference: Ints<S>) -> Words<S> {
    outline!({
        let simd = stored.simd;
        let stored = is_outside.select(Words::splat(simd, unit.border_texel), stored);
        match unit.depth.map(|depth| depth.compare) {
            None => stored,
            Some(None) => (((stored << 8) - stored + (1 << 23)) >> 24) * 0x0101_0101,
            Some(Some(test)) => {
                test.passes(reference, stored.bitcast()).select(Words::splat(simd, !0), Words::splat(simd, 0))
            }
        }
    })
}
