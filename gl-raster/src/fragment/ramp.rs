//! Colours in 16-bit lanes, for shapes so small or so even that perspective and rounding errors cannot show.

use bytemuck::{Pod, Zeroable};

use super::Stamp;
use crate::simd::*;

/// A colour as an affine function of a pixel's position, modulo 2^16. Components are bytes less 128 with 7 fractional
/// bits, which leaves room to overshoot at the rim. They are in the order of [`widen`].
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Ramp {
    start: [u32; 2],
    steps: [[u32; 2]; 2],
}

impl Ramp {
    pub const NONE: Self = Self { start: [0; 2], steps: [[0; 2]; 2] };

    #[inline(always)]
    pub fn even(color: [f32; 4]) -> Self {
        let [r, g, b, a] = each!(i in 4 => (quantize(color[i], 0xff).wrapping_sub(128) << 7) & 0xffff);
        Self { start: [r | b << 16, g | a << 16], ..Self::NONE }
    }

    /// The triangles that can have a ramp, and its words. `gradients` ignore perspective, and `warp` says by how much
    /// 1/w differs between the corners. `bounds` are the first pixel and the one after the last.
    #[inline(always)]
    pub fn of_triangles<S: Simd>(
        colors: &[Vector<S>; 3],
        gradients: [[Floats<S>; 2]; 2],
        warp: Floats<S>,
        origin: [Floats<S>; 2],
        [start, end]: [[Ints<S>; 2]; 2],
    ) -> (Mask<S>, [Words<S>; 6]) {
        outline!({
            /// Adding this leaves a float's nearest whole number in its low bits.
            const WHOLE: f32 = 12_582_912.0;
            let simd = warp.simd;
            let is_small = (end[0] - start[0] + end[1] - start[1]).simd_le(64);
            let steepest = is_small.select(Floats::splat(simd, 0.5), Floats::splat(simd, 0.0));
            let center = each!(axis in 2 => (start[axis] + end[axis]) >> 1);
            let [x, y] = each!(axis in 2 => float(center[axis]) - origin[axis]);
            let mut suits = Mask::splat(simd, true);
            let mut components = [[Words::splat(simd, 0); 3]; 4];
            for (i, component) in components.iter_mut().enumerate() {
                let differences = each!(corner in 2 => colors[corner + 1][i] - colors[0][i]);
                let [across, up] = slopes(differences, gradients);
                let (spread, slope) = (differences[0].abs() + differences[1].abs(), across.abs() + up.abs());
                suits &= slope.simd_le(steepest) & (spread * warp).simd_lt(1e-3);
                let middle = (colors[0][i] + across * x + up * y) * 255.0;
                // An even component is rounded just as `pack` would round it.
                let middle = spread.simd_eq(0.0).select(middle.round_ties_even(), middle);
                *component = each!(term in 3 => ([(middle - 127.5) * 128.0, across * 32640.0, up * 32640.0][term] + WHOLE).to_bits());
            }
            let [middle, across, up] = each!(term in 3 => each!(i in 2 => {
                ((components[i][term] & 0xffff) | (components[i + 2][term] << 16)).bitcast::<Halves<S>>()
            }));
            let [x, y] = each!(axis in 2 => ((center[axis] & 0xffff) | (center[axis] << 16)).bitcast::<Halves<S>>());
            let start = each!(i in 2 => middle[i] - across[i] * x - up[i] * y);
            (suits, each!(i in [0, 1, 2, 3, 4, 5] => [start, across, up][i / 2][i % 2].bitcast()))
        })
    }

    #[inline(always)]
    pub(super) fn colors<S: Simd>(&self, simd: S, stamp: &Stamp) -> Words<S> {
        let [x, y] = each!(axis in 2 => {
            let lanes: Halves<S> = (Ints::load_array(simd, [LANE_X, LANE_Y][axis]) * 0x1_0001).bitcast();
            lanes + 4 * [stamp.column, stamp.row][axis] as u16
        });
        let clamped = each!(i in 2 => {
            let terms = [self.start[i], self.steps[0][i], self.steps[1][i]];
            let [start, across, up]: [Halves<S>; 3] = each!(term in 3 => Words::splat(simd, terms[term]).bitcast());
            let value = (start + across * x + up * y).cast_signed();
            value.saturating_add(value).cast_unsigned()
        });
        high_bytes(clamped) ^ 0x8080_8080
    }
}
