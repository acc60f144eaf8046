//! A fragment's colour: interpolation, texturing, colour sum, fog, and what depends on its alpha.

use super::{Class, Context, Registers, Stamp, coordinates, coverage, filter};
use crate::simd::*;
use crate::{Fog, FogMode};

/// Perspective-correct interpolation (§3.5.1): a varying is its value at the origin plus its gradients times `along`.
#[derive(Clone, Copy)]
pub(super) struct Weights<S: Simd> {
    pub along: [Floats<S>; 2],
    /// Clip w over the origin's.
    pub w: Floats<S>,
}

impl<S: Simd> Weights<S> {
    #[inline(always)]
    fn new(simd: S, stamp: &Stamp) -> Self {
        let ([x, y], gradient) = (stamp.offsets(simd), stamp.shape.perspective);
        if are_zero(gradient) {
            return Self { along: [x, y], w: Floats::splat(simd, 1.0) };
        }
        let w = (x * gradient[0] + y * gradient[1] + 1.0).recip();
        Self { along: [x * w, y * w], w }
    }

    #[inline(always)]
    pub fn change(&self, plane: &[[f32; 4]], component: usize) -> Floats<S> {
        outline!({ self.along[0] * plane[1][component] + self.along[1] * plane[2][component] })
    }

    #[inline(always)]
    pub fn value(&self, plane: &[[f32; 4]], component: usize) -> Floats<S> {
        self.change(plane, component) + plane[0][component]
    }

    /// Clamped. Alpha is seldom other than even, and under a texture neither is the rest.
    #[inline(always)]
    fn color(&self, plane: &[[f32; 4]]) -> Vector<S> {
        outline!({
            each!(i in 4 => if are_zero([plane[1][i], plane[2][i]]) {
                Floats::splat(self.w.simd, unit(plane[0][i]))
            } else {
                saturate(self.value(plane, i))
            })
        })
    }
}

/// With one test, which comparing floats would not allow.
#[inline(always)]
fn are_zero([a, b]: [f32; 2]) -> bool {
    (a.to_bits() | b.to_bits()) << 1 == 0
}

/// Leaves the colours in `packed`, and unless the program is plain, in `colors` too.
#[inline(always)]
pub(super) fn shade<S: Simd>(simd: S, context: &Context, stamps: &mut [Stamp], registers: &mut Registers<S>) {
    let (program, count) = (context.program, stamps.len());
    if program.is_plain {
        return plain_colors(simd, context, stamps, &mut registers.packed);
    }
    primary_colors(simd, context, stamps, registers);
    let units = &context.scene.batch.units[program.units.start as usize..program.units.end as usize];
    // An environment may use the texture of a later unit, so all are sampled first.
    for (unit, texels) in units.iter().zip(&mut registers.texels) {
        coordinates::locate(simd, context, unit, stamps, &registers.weights, &mut registers.lookups);
        filter::sample(simd, context, unit, stamps, &registers.lookups, texels);
    }
    if program.keeps_primary {
        registers.primary[..count].copy_from_slice(&registers.colors[..count]);
    }
    for (index, unit) in units.iter().enumerate() {
        unit.environment.apply(simd, index, count, registers);
    }
    if program.varyings.secondary {
        color_sum(simd, context, stamps, registers);
    }
    if let Some(fog) = &program.fog {
        fog.apply(simd, context, stamps, registers);
    }
    if program.is_smooth {
        coverage::antialias(simd, context, stamps, &mut registers.colors);
    }
    finish(simd, context, stamps, registers);
}

#[simd]
#[inline(never)]
fn plain_colors<S: Simd>(simd: S, context: &Context, stamps: &[Stamp], packed: &mut [Words<S>]) {
    for (stamp, packed) in stamps.iter().zip(packed) {
        *packed = plain_color(simd, context, stamp);
    }
}

#[inline(always)]
pub(super) fn plain_color<S: Simd>(simd: S, context: &Context, stamp: &Stamp) -> Words<S> {
    outline!({
        if stamp.shape.has_ramp != 0 {
            stamp.shape.ramp.colors(simd, stamp)
        } else {
            pack_saturated(Weights::new(simd, stamp).color(context.plane(stamp, 0)))
        }
    })
}

#[simd]
#[inline(never)]
fn primary_colors<S: Simd>(simd: S, context: &Context, stamps: &[Stamp], registers: &mut Registers<S>) {
    for ((stamp, weights), color) in stamps.iter().zip(&mut registers.weights).zip(&mut registers.colors) {
        *weights = Weights::new(simd, stamp);
        *color = match context.program.class {
            Class::Colors => unpack(Words::from_slice(simd, context.data(stamp, LANES))),
            Class::FloatColors => {
                let planes = context.data(stamp, 4 * LANES);
                each!(i in 4 => saturate(Words::from_slice(simd, &planes[i * LANES..][..LANES]).bitcast()))
            }
            _ => weights.color(context.plane(stamp, 0)),
        };
    }
}

/// §3.9.
#[simd]
#[inline(never)]
fn color_sum<S: Simd>(_: S, context: &Context, stamps: &[Stamp], registers: &mut Registers<S>) {
    for ((stamp, weights), color) in stamps.iter().zip(&registers.weights).zip(&mut registers.colors) {
        let plane = context.plane(stamp, 1);
        each!(i in 3 => color[i] = saturate(color[i] + weights.value(plane, i)));
    }
}

/// §3.10.
#[derive(Clone, Copy)]
pub(super) struct FogStage {
    fog: Fog,
    scale: f32,
    offset: f32,
}

impl FogStage {
    pub fn new(fog: Fog) -> Self {
        use std::f32::consts::LOG2_E;
        let (scale, offset) = match fog.mode {
            FogMode::Linear { start, end } => (if end == start { 1.0 } else { 1.0 / (end - start) }, end),
            FogMode::Exp { density } => (-density * LOG2_E, 0.0),
            FogMode::Exp2 { density } => (-density * density * LOG2_E, 0.0),
        };
        Self { fog: Fog { color: fog.color.map(unit), ..fog }, scale, offset }
    }

    #[simd]
    #[inline(never)]
    fn apply<S: Simd>(&self, _: S, context: &Context, stamps: &[Stamp], registers: &mut Registers<S>) {
        let (Self { fog, scale, offset }, slot) = (*self, context.program.varyings.fog_slot());
        for ((stamp, weights), color) in stamps.iter().zip(&registers.weights).zip(&mut registers.colors) {
            let value = weights.value(context.plane(stamp, slot), 0);
            let distance = if fog.use_coordinate { value } else { value.abs() };
            let factor = saturate(match fog.mode {
                FogMode::Linear { .. } => (offset - distance) * scale,
                FogMode::Exp { .. } => exp2(distance * scale),
                FogMode::Exp2 { .. } => exp2(distance * distance * scale),
            });
            each!(i in 3 => color[i] = (color[i] - fog.color[i]) * factor + fog.color[i]);
        }
    }
}

/// The multisample operations that use alpha (§4.1.3), the alpha test (§4.1.4), and rounding to bytes.
#[simd]
#[inline(never)]
fn finish<S: Simd>(simd: S, context: &Context, stamps: &mut [Stamp], registers: &mut Registers<S>) {
    let program = context.program;
    for ((stamp, color), packed) in stamps.iter_mut().zip(&mut registers.colors).zip(&mut registers.packed) {
        if program.alpha_to_coverage {
            let samples = each!(i in 4 => color[3].simd_gt((i as f32 + 0.5) / 4.0).to_bitmask() << (LANES * i));
            stamp.mask &= samples[0] | samples[1] | samples[2] | samples[3];
        }
        if program.alpha_to_one {
            color[3] = Floats::splat(simd, 1.0);
        }
        if let Some((test, one, reference)) = program.alpha_test {
            let passed = test.passes(round(color[3] * one), Ints::splat(simd, reference));
            stamp.mask &= passed.to_bitmask() * Stamp::EACH_SAMPLE;
        }
        *packed = pack_saturated(*color);
    }
}
