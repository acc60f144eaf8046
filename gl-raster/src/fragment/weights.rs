//! Interpolating varyings at the pixels of a block.

use super::{RUN, Stamp};
use crate::simd::*;

/// Perspective-correct interpolation (§3.5.1): a varying is its value at the origin plus its gradients times `along`.
#[derive(Clone, Copy)]
pub(super) struct Weights<S: Simd> {
    pub along: [Floats<S>; 2],
    /// Clip w over the origin's.
    pub w: Floats<S>,
}

impl<S: Simd> Weights<S> {
    #[inline(always)]
    pub fn new(simd: S, stamp: &Stamp) -> Self {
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
    pub fn color(&self, plane: &[[f32; 4]]) -> Vector<S> {
        outline!({
            each!(i in 4 => if are_zero([plane[1][i], plane[2][i]]) {
                Floats::splat(self.w.simd, unit(plane[0][i]))
            } else {
                saturate(self.value(plane, i))
            })
        })
    }
}

/// The weights of a run of stamps. The first stage that needs them works them out, while it has other things to do
/// than wait for the divisions.
pub(super) struct RunWeights<S: Simd> {
    pub weights: [Weights<S>; RUN],
    pub are_known: bool,
}

impl<S: Simd> RunWeights<S> {
    /// `stamp` is `at` this place in the run.
    #[inline(always)]
    pub fn of(&mut self, simd: S, stamp: &Stamp, at: usize) -> Weights<S> {
        if self.are_known {
            return self.weights[at % RUN];
        }
        let weights = Weights::new(simd, stamp);
        self.weights[at % RUN] = weights;
        weights
    }
}

/// With one test, which comparing floats would not allow.
#[inline(always)]
pub(super) fn are_zero([a, b]: [f32; 2]) -> bool {
    (a.to_bits() | b.to_bits()) << 1 == 0
}
