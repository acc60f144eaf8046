//! The level of detail (§3.8.8, §3.8.9): of each pixel, and of whole blocks where all their pixels are sure to agree.

use super::coordinates::is_projective;
use super::{Context, RUN, Stamp, Unit};
use crate::simd::*;
use crate::{Filter, TextureKind};

/// Exact for powers of two, and otherwise within 0.008.
#[inline(always)]
fn rough_log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    let bits: Ints<S> = x.bitcast();
    let fraction = ((bits & 0x7f_ffff) | 1_f32.to_bits() as i32).bitcast::<Floats<S>>() - 1.0;
    float((bits >> 23) - 127) + fraction * (1.3466 - fraction * 0.3466)
}

/// Chooses the image and the filter from the square of the scale factor. Returns a lookup's `choice` and `blend`.
#[inline(always)]
pub(super) fn choose_level<S: Simd>(unit: &Unit, square: Floats<S>, face: Ints<S>, faces: i32) -> (Ints<S>, Ints<S>) {
    outline!({
        let (sampler, simd) = (&unit.sampler, square.simd);
        let lambda = rough_log2(larger(square, 0.0)) * 0.5 + sampler.lod_bias;
        let lambda = clamp(lambda, sampler.min_lod, sampler.max_lod);
        let looks_sharper =
            sampler.magnify == Filter::Linear && sampler.minify == Filter::Nearest && sampler.mipmap.is_some();
        let is_minified = lambda.simd_gt(if looks_sharper { 0.5 } else { 0.0 });
        let lambda = is_minified.select(lambda.min(unit.last_level as f32), Floats::splat(simd, 0.0));
        let (level, blend) = if sampler.mipmap == Some(Filter::Linear) {
            let fixed = truncate(lambda * 256.0 + 0.5);
            (fixed >> 8, fixed & 0xff)
        } else {
            (truncate((lambda - 0.5).ceil()), Ints::splat(simd, 0))
        };
        let [minify, magnify] =
            each!(i in 2 => Ints::splat(simd, ([sampler.minify, sampler.magnify][i] == Filter::Linear).into()));
        (((level * faces + face) << 1) + is_minified.select(minify, magnify), blend)
    })
}

/// A choice that all pixels of a block make.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shared {
    pub choice: i32,
    /// Whether any of them may need the next level too.
    pub blends: bool,
}

/// What is known of the choices of a run's stamps before any pixel is looked at.
pub(super) struct Forecast {
    choices: [i32; RUN],
    /// A bit for each stamp whose pixels all make its choice.
    shared: u64,
    /// A bit for each stamp that may need the next level too.
    blending: u64,
}

impl Forecast {
    pub const NONE: Self = Self { shared: 0, ..Self::always(0) };
    /// A forecast costs about as much as working out this many stamps.
    const FEWEST_STAMPS: usize = 4;

    pub const fn always(choice: i32) -> Self {
        Self { choices: [choice; RUN], shared: ALL_LANES, blending: 0 }
    }

    /// With a stamp in each lane, finds bounds for the scale factor that hold in spite of rounding errors. The level
    /// grows with the factor, so where both bounds lead to one choice, every pixel would make it.
    #[simd]
    #[inline(never)]
    pub fn new<S: Simd>(simd: S, context: &Context, unit: &Unit, stamps: &[Stamp]) -> Self {
        /// From a block's centre to its outer pixels.
        const REACH: f32 = 1.5;
        if unit.kind != TextureKind::D2 || stamps.len() < Self::FEWEST_STAMPS {
            return Self::NONE;
        }
        let (mut inputs, mut projective) = ([[[0.0; 4]; RUN]; 2], 0);
        for (at, stamp) in stamps.iter().enumerate().take(RUN) {
            let (plane, [x, y], [px, py]) = (context.plane(stamp, unit.slot), stamp.offset, stamp.shape.perspective);
            (inputs[0][at], inputs[1][at]) = ([x, y, px, py], [plane[1][0], plane[1][1], plane[2][0], plane[2][1]]);
            projective |= u64::from(is_projective(plane)) << at;
        }
        let [[x, y, px, py], gradients] = each!(part in 2 => {
            to_lanes(each!(quarter in 4 => each!(i in 4 => Quad::load_array(simd, inputs[part][4 * quarter + i]))))
        });
        // A coordinate is linear but for a division by this, which is linear too.
        let (x, y, tilt) = (x + REACH, y + REACH, px.abs() + py.abs());
        let divisor = x * px + y * py + 1.0;
        let divisors = [divisor - tilt * REACH, divisor + tilt * REACH];
        // How much cancellation can magnify a rounding error.
        let condition = ((x.abs() + y.abs() + 2.0 * REACH) * tilt + 1.0) / divisors[0] + 1.0;
        let error = condition * condition * 1e-6;
        let mut is_tame = divisors[0].simd_gt(0.0) & divisors[1].simd_lt(1e4) & condition.simd_lt(300.0);
        let mut sums = [[Floats::splat(simd, 0.0); 2]; 2];
        each!(i in 2 => {
            let (along_x, along_y) = (gradients[i] * unit.size[i], gradients[2 + i] * unit.size[i]);
            let (twist, steepness) = (along_x * py - along_y * px, along_x.abs() + along_y.abs());
            let leeway = twist.abs() * REACH + steepness * error;
            is_tame &= steepness.simd_lt(1e9);
            // Its derivatives, times the divisor's square.
            each!(axis in 2 => {
                let middle = [along_x + twist * y, along_y - twist * x][axis].abs();
                let bounds = [larger(middle - leeway, 0.0), middle + leeway];
                each!(end in 2 => sums[end][axis] += bounds[end] * bounds[end]);
            });
        });
        let [low, high] = each!(end in 2 => {
            let square = divisors[1 - end] * divisors[1 - end];
            let bound = larger(sums[end][0], sums[end][1]) * [0.999, 1.001][end] / (square * square);
            choose_level(unit, bound, Ints::splat(simd, 0), 1)
        });
        let shared = (is_tame & low.0.simd_eq(high.0)).to_bitmask() & !projective;
        Self { choices: *low.0, shared, blending: high.1.simd_gt(0).to_bitmask() }
    }

    #[inline(always)]
    pub fn of(&self, stamp: usize) -> Option<Shared> {
        let shared = Shared { choice: self.choices[stamp % RUN], blends: self.blending >> stamp & 1 != 0 };
        (self.shared >> stamp & 1 != 0).then_some(shared)
    }
}
