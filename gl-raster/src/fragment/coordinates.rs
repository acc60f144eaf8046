//! Where a texture is looked up: the coordinates, the cube face (§3.8.6), and the scale factor (§3.8.8).

use super::level::{Forecast, Shared, choose_level};
use super::weights::{RunWeights, Weights};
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
    /// Takes the place of `choice`, and unless it blends, of `blend`.
    pub shared: Option<Shared>,
}

impl<S: Simd> Lookup<S> {
    /// The choice of the first of some `pixels`, and the lanes that make it.
    #[inline(always)]
    pub fn first_choice(&self, pixels: u64, blends_levels: bool) -> (Shared, u64) {
        outline!({
            let choice = self.choice[pixels.trailing_zeros() as usize % LANES];
            let alike = self.choice.simd_eq(choice).to_bitmask();
            let blends = blends_levels && self.blend.simd_gt(0).to_bitmask() & alike & pixels != 0;
            (Shared { choice, blends }, alike)
        })
    }

    #[inline(always)]
    fn set_choices(&mut self, unit: &Unit, stamp: &Stamp, choices: (Ints<S>, Ints<S>)) {
        (self.choice, self.blend) = choices;
        let (first, alike) = self.first_choice(stamp.pixels(), unit.blends_levels());
        self.shared = (stamp.pixels() & !alike == 0).then_some(first);
    }
}

#[inline(always)]
pub(super) fn locate<S: Simd>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    weights: &mut RunWeights<S>,
    lookups: &mut [Lookup<S>],
) {
    let locate = match unit.kind {
        TextureKind::Cube => on_cube::<S>,
        _ if unit.kind == TextureKind::D3 || unit.depth.is_some() => projected::<S, 3>,
        _ => projected::<S, 2>,
    };
    locate(simd, context, unit, stamps, weights, lookups);
    weights.are_known = true;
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
    weights: &mut RunWeights<S>,
    lookups: &mut [Lookup<S>],
) {
    let size = each!(i in 3 => if i < unit.kind.dimensions() { unit.size[i] } else { 0.0 });
    let forecast = match unit.needs_lod {
        true if S::TAKES_SHORTCUTS && N == 2 => Forecast::new(simd, context, unit, stamps),
        true => Forecast::NONE,
        false => Forecast::always((unit.sampler.magnify == Filter::Linear).into()),
    };
    for (at, (stamp, lookup)) in stamps.iter().zip(lookups).enumerate() {
        let plane = context.plane(stamp, unit.slot);
        let (weights, shared) = (weights.of(simd, stamp, at), forecast.of(at));
        lookup.shared = shared;
        if shared.is_some_and(|shared| !shared.blends) {
            each!(i in 3 => if i < N { lookup.coordinates[i] = weights.value(plane, i) });
            if is_projective(plane) {
                let inverse = weights.value(plane, 3).recip();
                each!(i in 3 => if i < N { lookup.coordinates[i] *= inverse });
            }
            continue;
        }
        let mut parts = each!(i in 3 => with_slopes(stamp, &weights, plane, i));
        let mut scale = weights.w;
        if is_projective(plane) {
            let q = with_slopes(stamp, &weights, plane, 3);
            let inverse = q[0].recip();
            (parts, scale) = (each!(i in 3 => divided(parts[i], q, inverse)), scale * inverse);
        }
        each!(i in 3 => if i < N { lookup.coordinates[i] = parts[i][0] });
        let [x, y] = each!(axis in 2 => {
            let [u, v, w] = each!(i in 3 => parts[i][1 + axis] * size[i]);
            if N == 3 { u * u + v * v + w * w } else { u * u + v * v }
        });
        let choices = choose_level(unit, larger(x, y) * (scale * scale), Ints::splat(simd, 0), 1);
        match shared {
            Some(_) => lookup.blend = choices.1,
            None => lookup.set_choices(unit, stamp, choices),
        }
    }
}

/// Whether q is other than 1.
#[inline(always)]
pub(super) fn is_projective(plane: &[[f32; 4]]) -> bool {
    (plane[0][3].to_bits() ^ 1_f32.to_bits()) | (plane[1][3].to_bits() | plane[2][3].to_bits()) << 1 != 0
}

#[simd]
#[inline(never)]
fn on_cube<S: Simd>(
    simd: S,
    context: &Context,
    unit: &Unit,
    stamps: &[Stamp],
    weights: &mut RunWeights<S>,
    lookups: &mut [Lookup<S>],
) {
    for (at, (stamp, lookup)) in stamps.iter().zip(lookups).enumerate() {
        let (plane, weights) = (context.plane(stamp, unit.slot), weights.of(simd, stamp, at));
        let [x, y, z] = each!(i in 3 => with_slopes(stamp, &weights, plane, i));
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
        let choices = if unit.needs_lod {
            let [x, y] = each!(axis in 2 => s[1 + axis] * s[1 + axis] + t[1 + axis] * t[1 + axis]);
            let scale = weights.w * inverse * (0.5 * unit.size[0]);
            choose_level(unit, larger(x, y) * (scale * scale), face, 6)
        } else {
            (face + face + i32::from(unit.sampler.magnify == Filter::Linear), Ints::splat(simd, 0))
        };
        lookup.set_choices(unit, stamp, choices);
    }
}
