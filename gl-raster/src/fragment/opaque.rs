//! The depth test, the colour and the write in one loop, for the state that most small triangles are drawn with: no
//! texture, fog, blending, stencil or multisampling. It gives the pixels that the separate stages would.

use super::depth_stencil::{depth_at, rise};
use super::shade::plain_color;
use super::{Context, Stamp};
use crate::simd::*;
use crate::tile::Canvas;
use crate::unchecked::prefetch;

/// How many stamps ahead their blocks are asked for. Those of small shapes are too scattered for the processor to guess.
const LOOKAHEAD: usize = 5;

/// The colour and depth buffers must be equally wide.
#[simd]
#[inline(never)]
pub(super) fn draw<S: Simd>(simd: S, context: &Context, canvas: &mut Canvas, stamps: &[Stamp]) {
    let (context, colors) = (*context, canvas.colors[0].places::<1>());
    let alpha = if colors.is_opaque { 0xff << 24 } else { 0 };
    macro_rules! paint {
        ($stamp:expr, $index:expr, $mask:expr) => {{
            let [block] = &mut colors.places[$index];
            *block = *$mask.select(plain_color(simd, &context, $stamp) | alpha, Words::load_array_ref(simd, block));
        }};
    }
    let later = |at: usize| &stamps[(at + LOOKAHEAD).min(stamps.len() - 1)];
    let Some(depth) = context.program.depth else {
        for (at, stamp) in stamps.iter().enumerate() {
            prefetch(colors.places.as_ptr().wrapping_add(colors.index(later(at))));
            paint!(stamp, colors.index(stamp), lanes(simd, stamp.mask));
        }
        return;
    };
    let depths = canvas.depth.places::<1>().places;
    for (at, stamp) in stamps.iter().enumerate() {
        let (index, ahead) = (colors.index(stamp), colors.index(later(at)));
        prefetch(colors.places.as_ptr().wrapping_add(ahead));
        prefetch(depths.as_ptr().wrapping_add(ahead));
        let mask =
            depth.apply(depth_at(stamp, rise(simd, stamp), None), &mut depths[index][0], lanes(simd, stamp.mask));
        if mask.any_true() {
            paint!(stamp, index, mask);
        }
    }
}
