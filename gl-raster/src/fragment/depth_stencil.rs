//! The stencil and depth tests, and occlusion counts (§4.1.5 to §4.1.7).

use super::test::Test;
use super::{Class, Context, Stamp};
use crate::image::{Block, SAMPLES};
use crate::simd::*;
use crate::tile::{Canvas, PIXEL, SAMPLE_OFFSETS, Surface};
use crate::{Compare, FragmentOps, MAX_DEPTH, StencilOp, StencilTest};

#[derive(Clone, Copy)]
pub(super) struct Depth {
    test: Test,
    pub writes: bool,
}

impl Depth {
    pub fn new(compare: Compare, ops: &FragmentOps) -> Self {
        Self { test: Test::new(compare), writes: ops.depth_mask }
    }

    /// Returns the lanes of `mask` that pass.
    #[inline(always)]
    pub fn apply<S: Simd>(self, incoming: Ints<S>, block: &mut Block, mask: Mask<S>) -> Mask<S> {
        let stored: Ints<S> = Words::load_array_ref(incoming.simd, block).bitcast();
        let passed = mask & self.test.passes(incoming, stored);
        // A branch would have the compiler pack the mask before it, and unpack it again.
        let mut nowhere = [0; LANES];
        *std::hint::select_unpredictable(self.writes, block, &mut nowhere) =
            *passed.select(incoming, stored).cast_unsigned();
        passed
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stencil {
    test: Test,
    state: StencilTest,
    write_mask: u8,
}

impl Stencil {
    pub fn new(state: StencilTest, ops: &FragmentOps) -> Self {
        Self { test: Test::new(state.compare), state, write_mask: ops.stencil_mask }
    }

    fn ops(&self) -> [StencilOp; 3] {
        [self.state.fail, self.state.depth_fail, self.state.depth_pass]
    }

    // Or the compiler tests the mask of an absent stencil test too, which valgrind reports.
    #[inline(never)]
    pub fn writes(&self) -> bool {
        self.write_mask != 0 && self.ops() != [StencilOp::Keep; 3]
    }

    #[inline(always)]
    fn result<S: Simd>(&self, op: StencilOp, old: Ints<S>) -> Ints<S> {
        outline!({
            match op {
                StencilOp::Keep => old,
                StencilOp::Zero => Ints::splat(old.simd, 0),
                StencilOp::Replace => Ints::splat(old.simd, self.state.reference.into()),
                StencilOp::Increment => (old + 1).min(0xff),
                StencilOp::Decrement => (old - 1).max(0),
                StencilOp::Invert => !old,
                StencilOp::IncrementWrap => old + 1,
                StencilOp::DecrementWrap => old - 1,
            }
        })
    }
}

/// Takes the samples that fail out of the stamps, and returns the number of the others if they are counted.
#[inline(always)]
pub(super) fn test<S: Simd>(simd: S, context: &Context, canvas: &mut Canvas, stamps: &mut [Stamp]) -> u64 {
    let program = context.program;
    let is_usual = program.stencil.is_none() && program.class != Class::Depths;
    match program.depth {
        None if program.stencil.is_none() => {}
        Some(depth) if is_usual && program.is_per_sample => {
            depth_alone::<S, SAMPLES>(simd, depth, &mut canvas.depth, stamps)
        }
        Some(depth) if is_usual && !program.is_multisampled => {
            depth_alone::<S, 1>(simd, depth, &mut canvas.depth, stamps)
        }
        _ if program.is_multisampled => both::<S, SAMPLES>(simd, context, canvas, stamps),
        _ => both::<S, 1>(simd, context, canvas, stamps),
    }
    if program.counts_samples { stamps.iter().map(|stamp| u64::from(stamp.mask.count_ones())).sum() } else { 0 }
}

/// The depth of each pixel's centre above that of the shape's origin.
#[inline(always)]
pub(super) fn rise<S: Simd>(simd: S, stamp: &Stamp) -> Floats<S> {
    let [x, y] = stamp.offsets(simd);
    x * stamp.shape.depth[1] + y * stamp.shape.depth[2]
}

/// The depth of a `sample`, or else of the centre.
#[inline(always)]
pub(super) fn depth_at<S: Simd>(stamp: &Stamp, mut rise: Floats<S>, sample: Option<usize>) -> Ints<S> {
    let [origin, along_x, along_y] = stamp.shape.depth;
    if let Some(sample) = sample {
        let [x, y] = each!(i in 2 => SAMPLE_OFFSETS[sample][i] as f32 / PIXEL as f32);
        rise += along_x * x + along_y * y;
    }
    round(clamp(rise + origin, 0.0, MAX_DEPTH as f32))
}

#[simd]
#[inline(never)]
fn depth_alone<S: Simd, const N: usize>(simd: S, depth: Depth, surface: &mut Surface, stamps: &mut [Stamp]) {
    let mut places = surface.places::<N>();
    for stamp in stamps {
        let (rise, mut passed) = (rise(simd, stamp), 0);
        for (sample, block) in places.of(stamp).iter_mut().enumerate() {
            let incoming = depth_at(stamp, rise, (N > 1).then_some(sample));
            passed |= depth.apply(incoming, block, lanes(simd, stamp.mask >> (LANES * sample))).to_bitmask()
                << (LANES * sample);
        }
        stamp.mask = passed;
    }
}

#[simd]
#[inline(never)]
fn both<S: Simd, const N: usize>(simd: S, context: &Context, canvas: &mut Canvas, stamps: &mut [Stamp]) {
    let program = context.program;
    let (mut depths, mut stencils) = (canvas.depth.places::<N>(), canvas.stencil.places::<N>());
    for stamp in stamps {
        let (rise, mut all_passed) = (rise(simd, stamp), 0);
        for sample in 0..N {
            let covered = lanes(simd, stamp.mask >> (LANES * sample));
            let (mut old, mut stencil_passed) = (Ints::splat(simd, 0), covered);
            if let Some(Stencil { test, state, .. }) = &program.stencil {
                old = Words::load_array_ref(simd, &stencils.of(stamp)[sample]).bitcast();
                let reference = Ints::splat(simd, (state.reference & state.value_mask).into());
                stencil_passed &= test.passes(reference, old & i32::from(state.value_mask));
            }
            let mut passed = stencil_passed;
            if let Some(depth) = program.depth {
                let incoming = match program.class {
                    Class::Depths => Words::from_slice(simd, context.data(stamp, LANES)).min(MAX_DEPTH).bitcast(),
                    _ => depth_at(stamp, rise, (N > 1 && program.is_per_sample).then_some(sample)),
                };
                passed = depth.apply(incoming, &mut depths.of(stamp)[sample], passed);
            }
            if let Some(stencil) = program.stencil.as_ref().filter(|_| program.writes[2]) {
                let (mut new, ops, write_mask) = (old, stencil.ops(), i32::from(stencil.write_mask));
                let cases = [covered & !stencil_passed, stencil_passed & !passed, passed];
                each!(i in 3 => if ops[i] != StencilOp::Keep { new = cases[i].select(stencil.result(ops[i], old), new) });
                stencils.of(stamp)[sample] = *((new & write_mask) | (old & !write_mask)).cast_unsigned();
            }
            all_passed |= passed.to_bitmask() << (LANES * sample);
        }
        stamp.mask = all_passed;
    }
}
