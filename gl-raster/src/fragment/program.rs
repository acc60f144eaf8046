//! A program: the stages that some state needs, with their constants. It is made once per change of state.

use super::depth_stencil::{Depth, Stencil};
use super::environment::EnvironmentStage;
use super::output::Output;
use super::shade::FogStage;
use super::test::Test;
use super::{Stamp, Unit};
use crate::queue::{Batch, push};
use crate::simd::{quantize, unit};
use crate::state::State;
use crate::vertex::Varyings;
use crate::{Attachment, Compare, Format, LineStipple, OutOfMemory};

/// What kind of shape a program draws. Its parameters follow its varyings in the batch's attributes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    /// If smooth: 1 for each edge of the outline.
    Polygon,
    /// The stipple counter's gradient and its value at the origin; the direction, length and half width.
    Line,
    /// The radius.
    Point,
    /// This and the following: where its blocks begin in the batch's data.
    Bitmap,
    Colors,
    FloatColors,
    Depths,
}

impl Class {
    pub const COUNT: usize = Self::Depths as usize + 1;
}

pub(crate) struct Program {
    /// Whether coverage and depth are worked out for each sample.
    pub is_per_sample: bool,
    pub is_smooth: bool,
    /// Whether it may change the colour, depth and stencil buffers.
    pub writes: [bool; 3],
    /// Whether the interpolated colour is the final one, and is needed as bytes only.
    pub is_plain: bool,
    /// Roughly what a pixel costs.
    pub weight: u32,
    pub(super) class: Class,
    pub(super) is_multisampled: bool,
    pub(super) varyings: Varyings,
    pub(super) slots: usize,
    /// Whether any stage takes samples away before shading.
    pub(super) trims: bool,
    /// Its place in the batch's data.
    pub(super) polygon_stipple: Option<u32>,
    pub(super) line_stipple: Option<LineStipple>,
    pub(super) sample_mask: u64,
    /// Places in the batch's units.
    pub(super) units: std::ops::Range<u32>,
    pub(super) keeps_primary: bool,
    /// Whether the colour is the primary one times one or two texels, and is needed as bytes only.
    pub(super) only_modulates: bool,
    pub(super) fog: Option<FogStage>,
    /// The test, the number that stands for 1, and the reference.
    pub(super) alpha_test: Option<(Test, f32, i32)>,
    pub(super) alpha_to_coverage: bool,
    pub(super) alpha_to_one: bool,
    /// Whether shading may discard fragments, and so must come before the stencil and depth tests.
    pub(super) tests_late: bool,
    /// Whether `opaque` can do all the work.
    pub(super) is_opaque: bool,
    pub(super) stencil: Option<Stencil>,
    pub(super) depth: Option<Depth>,
    pub(super) counts_samples: bool,
    pub(super) output: Output,
}

impl Program {
    pub(super) const NOTHING: Self = Self {
        is_per_sample: false,
        is_smooth: false,
        writes: [false; 3],
        weight: 1,
        class: Class::Polygon,
        is_multisampled: false,
        varyings: Varyings { color: false, secondary: false, fog: false, units: 0 },
        slots: 0,
        trims: false,
        polygon_stipple: None,
        line_stipple: None,
        sample_mask: u64::MAX,
        units: 0..0,
        keeps_primary: false,
        only_modulates: false,
        fog: None,
        alpha_test: None,
        alpha_to_coverage: false,
        alpha_to_one: false,
        tests_late: false,
        is_plain: false,
        is_opaque: false,
        stencil: None,
        depth: None,
        counts_samples: false,
        output: Output::REPLACE,
    };

    /// Adds what it refers to to `batch`.
    pub fn new(state: &State, varyings: Varyings, class: Class, batch: &mut Batch) -> Result<Self, OutOfMemory> {
        let (ops, rasterization) = (&state.ops, &state.rasterization);
        let first_unit = batch.units.len();
        for unit in varyings.textured_units() {
            if let Some(unit) = Unit::new(&state.units, unit, varyings, batch)? {
                push(&mut batch.units, unit)?;
            }
        }
        let mut polygon_stipple = None;
        if let (Class::Polygon, Some(pattern)) = (class, &rasterization.polygon.stipple) {
            batch.data.try_reserve(pattern.len())?;
            polygon_stipple = Some(batch.data.len() as u32);
            batch.data.extend(pattern);
        }
        let (target, units) = (&batch.target, &batch.units[first_unit..]);
        let is_multisampled = target.is_multisampled();
        let multisample = Some(rasterization.multisample).filter(|multisample| multisample.enabled && is_multisampled);
        let smooth = [rasterization.polygon.smooth, rasterization.line.smooth, rasterization.point.smooth];
        let is_smooth = multisample.is_none() && smooth.get(class as usize) == Some(&true);
        let line_stipple = rasterization.line.stipple.filter(|_| class == Class::Line);
        let is_float = target.colors.iter().any(|color| color.attachment.image.desc().format == Format::RgbaF32);
        let alpha_one = if is_float { 0xffff } else { 0xff };
        let alpha_test = (ops.alpha_test.filter(|&(compare, _)| compare != Compare::Always))
            .map(|(compare, reference)| (Test::new(compare), alpha_one as f32, quantize(reference, alpha_one) as i32));
        let alpha_to_coverage = multisample.is_some_and(|multisample| multisample.alpha_to_coverage);
        let alpha_to_one = multisample.is_some_and(|multisample| multisample.alpha_to_one);
        let tests_late = alpha_test.is_some() || alpha_to_coverage || is_smooth;
        let stencil = ops.stencil_test.filter(|_| target.stencil.is_some()).map(|test| Stencil::new(test, ops));
        let depth = ops.depth_test.filter(|_| target.depth.is_some()).map(|compare| Depth::new(compare, ops));
        let has_own_colors = matches!(class, Class::Colors | Class::FloatColors);
        let is_plain = varyings.count() == 1 && !(tests_late || alpha_to_one || is_float || has_own_colors);
        let is_simple = target.colors.len() == 1 && !is_multisampled && stencil.is_none() && !ops.count_samples;
        let columns = |buffer: &Attachment| buffer.image.layout().columns;
        let are_equally_wide = target
            .depth
            .iter()
            .all(|depth| target.colors.iter().all(|color| columns(&color.attachment) == columns(depth)));
        let output = Output::new(ops);
        Ok(Self {
            is_per_sample: multisample.is_some() && (class as usize) < smooth.len(),
            is_smooth,
            writes: [
                ops.writes_color() && !target.colors.is_empty(),
                depth.is_some_and(|depth| depth.writes),
                stencil.is_some_and(|stencil| stencil.writes()),
            ],
            weight: (1 + 3 * units.len() as u32) << u32::from(is_multisampled),
            class,
            is_multisampled,
            varyings,
            slots: varyings.count(),
            trims: polygon_stipple.is_some()
                || line_stipple.is_some()
                || class == Class::Bitmap
                || (is_multisampled && (class as usize > 1 || multisample.is_none_or(|m| m.coverage.is_some()))),
            polygon_stipple,
            line_stipple,
            sample_mask: multisample.and_then(|multisample| multisample.coverage).map_or(u64::MAX, sample_mask),
            units: first_unit as u32..batch.units.len() as u32,
            keeps_primary: units.iter().skip(1).any(|unit| unit.environment.reads_primary()),
            only_modulates: matches!(units.len(), 1 | 2)
                && units[0].environment.modulation().is_some()
                && units[1..].iter().all(|unit| matches!(unit.environment, EnvironmentStage::Modulate(_)))
                && !(varyings.secondary || varyings.fog || is_smooth || alpha_to_coverage)
                && !(alpha_to_one || is_float || has_own_colors),
            fog: rasterization.fog.filter(|_| varyings.fog).map(FogStage::new),
            alpha_test,
            alpha_to_coverage,
            alpha_to_one,
            tests_late,
            is_plain,
            is_opaque: is_plain && is_simple && are_equally_wide && output.replaces_all() && class != Class::Depths,
            stencil,
            depth,
            counts_samples: ops.count_samples,
            output,
        })
    }
}

/// The samples that a coverage value lets through (§4.1.3).
fn sample_mask((value, inverts): (f32, bool)) -> u64 {
    let samples = (0..4).filter(|&sample| (unit(value) * 4.0 > sample as f32 + 0.5) != inverts);
    samples.map(|sample| (u64::MAX / Stamp::EACH_SAMPLE) << (16 * sample)).sum()
}
