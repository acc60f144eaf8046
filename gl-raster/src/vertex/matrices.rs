//! The matrices that follow from the model-view and projection matrices (§2.11).

use crate::simd::*;
use crate::{Matrix, Transform};

#[derive(Default)]
pub(crate) struct Matrices {
    pub object_to_clip: Matrix,
    /// By rows, and rescaled if that is enabled.
    pub normal: [[f32; 3]; 3],
}

impl Matrices {
    pub fn new(state: &Transform) -> Self {
        let (p, m) = (&state.projection, &state.modelview);
        let columns = each!(c in 4 => each!(r in 4 => {
            p[r] * m[4 * c] + p[4 + r] * m[4 * c + 1] + p[8 + r] * m[4 * c + 2] + p[12 + r] * m[4 * c + 3]
        }));
        Self { object_to_clip: bytemuck::cast(columns), normal: normal_matrix(state) }
    }
}

/// The inverse transpose of the upper left 3×3 (§2.11.3). A singular matrix leaves normals undefined; its cofactors
/// still give the directions that a nearly singular one would.
fn normal_matrix(state: &Transform) -> [[f32; 3]; 3] {
    let at = |row: usize, column: usize| f64::from(state.modelview[4 * (column % 3) + row % 3]);
    let cofactors =
        each!(r in 3 => each!(c in 3 => at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1)));
    let determinant = at(0, 0) * cofactors[0][0] + at(0, 1) * cofactors[0][1] + at(0, 2) * cofactors[0][2];
    let mut divisor = determinant;
    if state.rescale_normal {
        divisor = cofactors.iter().map(|row| row[2] * row[2]).sum::<f64>().sqrt().copysign(determinant);
    }
    let scale = if divisor == 0.0 { 1.0 } else { 1.0 / divisor };
    cofactors.map(|row| row.map(|cofactor| (cofactor * scale) as f32))
}

#[inline(always)]
pub(super) fn transform<S: Simd>(m: &Matrix, v: Vector<S>) -> Vector<S> {
    each!(r in 4 => plane_distance(&[m[r], m[4 + r], m[8 + r], m[12 + r]], v))
}

#[inline(always)]
pub(super) fn plane_distance<S: Simd>(plane: &[f32; 4], v: Vector<S>) -> Floats<S> {
    outline!({ v[0] * plane[0] + v[1] * plane[1] + v[2] * plane[2] + v[3] * plane[3] })
}
