//! Where a texture is looked up: the coordinates, the cube face (§3.8.6), and the level of detail (§3.8.8, §3.8.9).

use super::shade::Weights;
use super::{Context, Stamp, Unit};
use crate::simd::*;
use crate::{Filter, TextureKind};

#[derive(Clone, Copy)]
pub(super) struct Lookup<S: Simd> {
    pub coordinates: Vector3<S>,
    /// Twice the number of the image within the texture, plus 1 for the linear filter.
    pub choice: Ints<S>,
    /// The weight of the next level, in 256ths.
    pub blend: Ints<S>,
}

#[inline(always)]
pub(super) fn locate<S: Simd>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    weights: &[Weights<S>],
    lookups: &mut [Lookup<S>],
) {
    let locate = match unit.kind {
        TextureKind::Cube => on_cube::<S>,
        _ if unit.kind == TextureKind::D3 || unit.depth.is_some() => projected::<S, 3>,
        _ => projected::<S, 2>,
    };
    locate(simd, context, unit, stamps, weights, lookups);
}

/// One component of a varying, and its exact derivatives in x and y divided by `weights.w`.
#[inline(always)]
fn with_slopes<S: Simd>(stamp: &Stamp, weights: &Weights<S>, plane: &[[f32; 4]], component: usize) -> Vector3<S> {
    outline!({
        let change = weights.change(plane, component);
        let [x, y] = each!(i in 2 => plane[1 + i][component] - change * stamp.shape.perspective[i]);
        [change + plane[0][component], x, y]
    })
}

/// Divides a value with its derivatives by another, whose reciprocal is `inverse`. The result's derivatives are yet to
/// be multiplied by that.
#[inline(always)]
fn divided<S: Simd>([value, x, y]: Vector3<S>, divisor: Vector3<S>, inverse: Floats<S>) -> Vector3<S> {
    outline!({
        let quotient = value * inverse;
        [quotient, x - quotient * divisor[1], y - quotient * divisor[2]]
    })
}

/// Finds the first `N` coordinates, divided by q.
#[simd]
#[inline(never)]
fn projected<S: Simd, const N: usize>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    weights: &[Weights<S>],
    lookups: &mut [Lookup<S>],
) {
    let size = each!(i in 3 => if i < unit.kind.dimensions() { unit.size[i] } else { 0.0 });
    for ((stamp, weights), lookup) in stamps.iter().zip(weights).zip(lookups) {
        let plane = context.plane(stamp, unit.slot);
        let mut parts = each!(i in 3 => with_slopes(stamp, weights, plane, i));
        let mut scale = weights.w;
        if [plane[0][3], plane[1][3], plane[2][3]] != [1.0, 0.0, 0.0] {
            let q = with_slopes(stamp, weights, plane, 3);
            let inverse = q[0].recip();
            (parts, scale) = (each!(i in 3 => divided(parts[i], q, inverse)), scale * inverse);
        }
        each!(i in 3 => if i < N { lookup.coordinates[i] = parts[i][0] });
        if unit.needs_lod {
            let [x, y] = each!(axis in 2 => {
                let [u, v, w] = each!(i in 3 => parts[i][1 + axis] * size[i]);
                if N == 3 { u * u + v * v + w * w } else { u * u + v * v }
            });
            choose_level(unit, larger(x, y) * (scale * scale), Ints::splat(simd, 0), 1, lookup);
        } else {
            lookup.choice = Ints::splat(simd, (unit.sampler.magnify == Filter::Linear).into());
        }
    }
}

#[simd]
#[inline(never)]
fn on_cube<S: Simd>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    weights: &[Weights<S>],
    lookups: &mut [Lookup<S>],
) {
    for ((stamp, weights), lookup) in stamps.iter().zip(weights).zip(lookups) {
        let plane = context.plane(stamp, unit.slot);
        let [x, y, z] = each!(i in 3 => with_slopes(stamp, weights, plane, i));
        let is_z = z[0].abs().simd_ge(x[0].abs()) & z[0].abs().simd_ge(y[0].abs());
        let is_y = !is_z & y[0].abs().simd_ge(x[0].abs());
        let is_negative = is_z.select(z[0], is_y.select(y[0], x[0])).simd_lt(0.0);
        let sign = is_negative.select(Floats::splat(simd, -1.0), Floats::splat(simd, 1.0));
        // Table 3.19.
        let major = each!(i in 3 => is_z.select(z[i], is_y.select(y[i], x[i])) * sign);
        let s = each!(i in 3 => is_y.select(x[i], is_z.select(x[i], -z[i]) * sign));
        let t = each!(i in 3 => is_y.select(z[i] * sign, -y[i]));
        let inverse = major[0].recip();
        let (s, t) = (divided(s, major, inverse), divided(t, major, inverse));
        lookup.coordinates = [s[0] * 0.5 + 0.5, t[0] * 0.5 + 0.5, Floats::splat(simd, 0.0)];
        let face = is_z.select(Ints::splat(simd, 4), is_y.select(Ints::splat(simd, 2), Ints::splat(simd, 0)));
        let face = is_negative.select(face + 1, face);
        if unit.needs_lod {
            let [x, y] = each!(axis in 2 => s[1 + axis] * s[1 + axis] + t[1 + axis] * t[1 + axis]);
            let scale = weights.w * inverse * (0.5 * unit.size[0]);
            choose_level(unit, larger(x, y) * (scale * scale), face, 6, lookup);
        } else {
            lookup.choice = face + face + i32::from(unit.sampler.magnify == Filter::Linear);
        }
    }
}

/// Exact for powers of two, and otherwise within 0.008.
#[inline(always)]
fn rough_log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    let bits: Ints<S> = x.bitcast();
    let fraction = ((bits & 0x7f_ffff) | 1_f32.to_bits() as i32).bitcast::<Floats<S>>() - 1.0;
    float((bits >> 23) - 127) + fraction * (1.3466 - fraction * 0.3466)
}

/// Chooses the image and the filter from the square of the scale factor.
#[inline(always)]
fn choose_level<S: Simd>(unit: &Unit, square: Floats<S>, face: Ints<S>, faces: i32, lookup: &mut Lookup<S>) {
    outline!({
        let (sampler, simd) = (&unit.sampler, square.simd);
        let lambda = rough_log2(larger(square, 0.0)) * 0.5 + sampler.lod_bias;
        let lambda = clamp(lambda, sampler.min_lod, sampler.max_lod);
        let looks_sharper =
            sampler.magnify == Filter::Linear && sampler.minify == Filter::Nearest && sampler.mipmap.is_some();
        let is_minified = lambda.simd_gt(if looks_sharper { 0.5 } else { 0.0 });
        let lambda = is_minified.select(lambda.min(unit.last_level as f32), Floats::splat(simd, 0.0));
        let level = if sampler.mipmap == Some(Filter::Linear) {
            let fixed = truncate(lambda * 256.0 + 0.5);
            lookup.blend = fixed & 0xff;
            fixed >> 8
        } else {
            truncate((lambda - 0.5).ceil())
        };
        let [minify, magnify] =
            each!(i in 2 => Ints::splat(simd, ([sampler.minify, sampler.magnify][i] == Filter::Linear).into()));
        lookup.choice = ((level * faces + face) << 1) + is_minified.select(minify, magnify);
    })
}
