//! The depth test, the colour and the write in one loop, for the state that most small triangles are drawn with: no
//! texture, fog, blending, stencil or multisampling. It gives the pixels that the separate stages would.

use super::depth_stencil::{depth_at, rise};
use super::shade::plain_color;
use super::{Context, Stamp};
use crate::simd::*;
use crate::tile::Canvas;

/// How many stamps ahead their blocks are asked for. Those of small shapes are too scattered for the processor to guess.
const LOOKAHEAD: usize = 5;

#[simd]
#[inline(never)]
pub(super) fn draw<S: Simd>(simd: S, context: &Context, canvas: &mut Canvas, stamps: &[Stamp]) {
    let (context, depth) = (*context, context.program.depth);
    let (mut colors, mut depths) = (canvas.colors[0].places::<1>(), canvas.depth.places::<1>());
    let alpha = if colors.is_opaque { 0xff << 24 } else { 0 };
    for (at, stamp) in stamps.iter().enumerate() {
        if let Some(later) = stamps.get(at + LOOKAHEAD) {
            colors.prefetch(later);
            depth.inspect(|_| depths.prefetch(later));
        }
        let mut mask = lanes(simd, stamp.mask);
        if let Some(depth) = depth {
            mask = depth.apply(depth_at(stamp, rise(simd, stamp), None), &mut depths.of(stamp)[0], mask);
            if mask.all_false() {
                continue;
            }
        }
        let [block] = colors.of(stamp);
        *block = *mask.select(plain_color(simd, &context, stamp) | alpha, Words::load_array_ref(simd, block));
    }
}
