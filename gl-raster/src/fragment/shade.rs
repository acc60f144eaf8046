//! A fragment's colour: interpolation, texturing, colour sum, fog, and what depends on its alpha.

use super::weights::{Weights, are_zero};
use super::{Class, Context, RUN, Registers, Stamp, Unit, coordinates, coverage, sampler};
use crate::simd::*;
use crate::{Fog, FogMode};

/// Leaves the colours in `packed`, and if a colour buffer holds floats, in `colors` too.
#[inline(always)]
pub(super) fn shade<S: Simd>(simd: S, context: &Context, stamps: &mut [Stamp], registers: &mut Registers<S>) {
    let (program, count) = (context.program, stamps.len());
    if program.is_plain {
        return plain_colors(simd, context, stamps, &mut registers.packed);
    }
    registers.weights.are_known = false;
    let units = &context.scene.batch.units[program.units.start as usize..program.units.end as usize];
    // An environment may use the texture of a later unit, so all are sampled first.
    for (unit, texels) in units.iter().zip(&mut registers.texels) {
        coordinates::locate(simd, context, unit, stamps, &mut registers.weights, &mut registers.lookups);
        sampler::sample(simd, context, unit, stamps, &registers.lookups, &mut registers.squares, texels);
    }
    if S::TAKES_SHORTCUTS && program.only_modulates {
        return modulated_colors(simd, context, units, stamps, registers);
    }
    primary_colors(simd, context, stamps, registers);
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

/// All stages from the primary colour on in one loop, for the state that most textures are drawn with.
#[simd]
#[inline(never)]
fn modulated_colors<S: Simd>(
    simd: S,
    context: &Context,
    units: &[Unit],
    stamps: &mut [Stamp],
    registers: &mut Registers<S>,
) {
    let Registers { weights, texels, packed, .. } = registers;
    let modulations = each!(i in 2 => units.get(i).and_then(|unit| unit.environment.modulation()));
    let (set_bits, is_one) = (each!(i in 2 => modulations[i].map(|it| it.0)), modulations[0].unwrap_or_default().1);
    let mut done = 0;
    for stamps in stamps.chunk_by(|a, b| std::ptr::eq(a.shape, b.shape)) {
        let plane: [[f32; 4]; 3] = each!(i in 3 => context.plane(&stamps[0], 0)[i]);
        let even = each!(i in 4 => match is_one[i] {
            true => Some(1.0),
            false => are_zero([plane[1][i], plane[2][i]]).then(|| unit(plane[0][i])),
        });
        let is_kept = each!(i in 4 => even[i] == Some(1.0) && set_bits[1].is_none());
        let kept_bits = byte_mask(is_kept);
        for at in (done..done + stamps.len()).map(|at| at % RUN) {
            let (weights, first) = (&weights.weights[at], texels[0][at] | set_bits[0].unwrap_or(0));
            let second = texels[1][at] | set_bits[1].unwrap_or(0);
            let mut color = first & kept_bits;
            each!(i in 4 => if !is_kept[i] {
                let mut value = unpack(first)[i] * match even[i] {
                    Some(value) => Floats::splat(simd, value),
                    None => saturate(weights.value(&plane, i)),
                };
                if set_bits[1].is_some() {
                    value *= unpack(second)[i];
                }
                color |= pack_component(value, i);
            });
            packed[at] = color;
        }
        done += stamps.len();
    }
    if let Some((test, _, reference)) = context.program.alpha_test {
        for (stamp, &color) in stamps.iter_mut().zip(&*packed) {
            let passed = test.passes((color >> 24).cast_signed(), Ints::splat(simd, reference));
            stamp.mask &= passed.to_bitmask() * Stamp::EACH_SAMPLE;
        }
    }
}

#[simd]
#[inline(never)]
fn primary_colors<S: Simd>(simd: S, context: &Context, stamps: &[Stamp], registers: &mut Registers<S>) {
    for (at, (stamp, color)) in stamps.iter().zip(&mut registers.colors).enumerate() {
        let weights = registers.weights.of(simd, stamp, at);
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
    for ((stamp, weights), color) in stamps.iter().zip(&registers.weights.weights).zip(&mut registers.colors) {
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
        for ((stamp, weights), color) in stamps.iter().zip(&registers.weights.weights).zip(&mut registers.colors) {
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
