//! Wrapping, fetching and filtering texels (§3.8.7, §3.8.8), in 16-bit lanes with weights of 8 bits.

use super::{Unit, window};
use crate::instructions::scale;
use crate::simd::*;
use crate::tile::Source;
use crate::unchecked::gather;
use crate::{MAX_DEPTH, Wrap};

/// Added to a position in 256ths of a texel before it is truncated. That rounds it, and counts it from the centre of
/// texel -2, so that it is never negative.
pub(super) const BIAS: f32 = 384.5;

/// Colours as [`widen`] leaves them.
pub(super) type Widened<S> = [Halves<S>; 2];

/// Brings a coordinate into 0..=1.
#[inline(always)]
pub(super) fn wrapped<S: Simd>(coordinate: Floats<S>, wrap: Wrap) -> Floats<S> {
    outline!({
        match wrap {
            Wrap::Repeat => larger(coordinate - coordinate.floor(), 0.0),
            Wrap::MirroredRepeat => {
                let half = coordinate * 0.5;
                larger((half - half.round_ties_even()).abs(), 0.0) * 2.0
            }
            _ => saturate(coordinate),
        }
    })
}

/// Two neighbouring texels along one axis; the nearest filter uses the first.
#[derive(Clone, Copy)]
struct Taps<S: Simd> {
    texels: [Ints<S>; 2],
    /// Of the second, in 256ths, in the lowest byte.
    weight: Ints<S>,
}

/// The results lie in `0..size` if `PLAIN`, and may otherwise be -1 or `size`.
#[inline(always)]
fn taps<S: Simd, const PLAIN: bool>(coordinate: Floats<S>, size: i32, wrap: Wrap, is_linear: bool) -> Taps<S> {
    outline!({
        let (simd, scale) = (coordinate.simd, (size << 8) as f32);
        let scaled = match wrap {
            Wrap::ClampToBorder if !PLAIN => clamp(coordinate * scale, -128.0, scale + 128.0).floor(),
            _ => wrapped(coordinate, wrap) * scale,
        };
        if !is_linear {
            let texel = truncate(scaled) >> 8;
            let texel = if !PLAIN && wrap == Wrap::ClampToBorder { texel } else { texel.min(size - 1) };
            return Taps { texels: [texel; 2], weight: texel };
        }
        let fixed = truncate(scaled + BIAS) - 512;
        let (first, second) = (fixed >> 8, (fixed >> 8) + 1);
        let texels = match wrap {
            Wrap::Repeat => [
                first.cast_unsigned().min(size as u32 - 1).cast_signed(),
                second.simd_eq(size).select(Ints::splat(simd, 0), second),
            ],
            Wrap::Clamp | Wrap::ClampToBorder if !PLAIN => [first, second.min(size)],
            _ => [first.max(0), second.min(size - 1)],
        };
        Taps { texels, weight: fixed }
    })
}

/// Makes a weight for [`mix`] of the lowest byte of each lane.
#[inline(always)]
pub(super) fn weight<S: Simd>(weight: Ints<S>) -> Halves<S> {
    outline!({ (pick_bytes(weight.cast_unsigned(), [0; 4]).bitcast::<Halves<S>>() & 0xff00) >> 1 })
}

#[inline(always)]
pub(super) fn mix<S: Simd>(from: Widened<S>, to: Widened<S>, weight: Halves<S>) -> Widened<S> {
    outline!({ each!(i in 2 => from[i] + scale(to[i] - from[i], weight)) })
}

/// Mixes a square of texels, in which x changes first.
#[inline(always)]
pub(super) fn bilinear<S: Simd>(texels: [Words<S>; 4], [across, up]: [Halves<S>; 2]) -> Widened<S> {
    outline!({
        let [low, high] = each!(row in 2 => mix(widen(texels[2 * row]), widen(texels[2 * row + 1]), across));
        mix(low, high, up)
    })
}

/// Samples one image.
#[inline(always)]
pub(super) fn filter<S: Simd, const PLAIN: bool>(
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
            if is_square {
                let weights = each!(i in 2 => weight(axes[i].weight));
                color = narrow(bilinear([color, texel!(1), texel!(2), texel!(3)], weights));
            } else if is_linear {
                color = narrow(mix(widen(color), widen(texel!(1)), weight(axes[0].weight)));
            }
            result = if z == 0 { color } else { narrow(mix(widen(result), widen(color), weight(axes[2].weight))) };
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
