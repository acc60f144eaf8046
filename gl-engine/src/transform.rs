//! The viewport, the matrix stacks and the clip planes (§2.11, §2.12).

use gl_raster::{IDENTITY, Matrix};

use crate::caller::Output;
use crate::diagnostics::Other;
use crate::framebuffer::Side;
use crate::generated::enums::{ClipPlaneName, MatrixMode};
use crate::number::clamp_unit;
use crate::state::{Stale, scope};
use crate::{Context, matrix};

/// Aligned so that no column of `top` straddles two cache lines.
#[repr(align(16))]
pub struct MatrixStack {
    pub top: Matrix,
    below: Vec<Matrix>,
}

impl Default for MatrixStack {
    fn default() -> Self {
        Self { top: IDENTITY, below: Vec::new() }
    }
}

impl MatrixStack {
    pub fn depth(&self) -> i32 {
        self.below.len() as i32 + 1
    }
}

/// The modelview stack, the projection stack, and the texture stack of each unit.
#[derive(Default)]
pub struct Matrices(pub [MatrixStack; MATRIX_STACKS]);

pub const MATRIX_STACKS: usize = TEXTURE_STACKS + scope::UNIT.count;
const MODELVIEW_STACK: usize = 0;
const PROJECTION_STACK: usize = 1;
pub const TEXTURE_STACKS: usize = 2;

impl Context {
    #[inline]
    pub(crate) fn viewport(&mut self, x: i32, y: i32, width: i32, height: i32) {
        let [max_width, max_height] = self.limits.max_viewport_dims;
        let (old, new) = (self.state.viewport(), [x, y, width.min(max_width), height.min(max_height)]);
        self.state.set_viewport(new);
        // Programs set the viewport when their window has changed its size.
        self.window.may_be_resized |= (old[2], old[3]) != (new[2], new[3]) && self.framebuffer(Side::Draw).0.is_none();
    }

    #[inline]
    pub(crate) fn depth_range(&mut self, near: f64, far: f64) {
        self.state.set_depth_range([near, far].map(clamp_unit));
    }

    #[inline]
    pub(crate) fn matrix_mode(&mut self, mode: MatrixMode) {
        self.state.set_matrix_mode(mode);
    }

    /// The place in [`Matrices`] of the stack that matrix commands act on.
    #[inline]
    pub(crate) fn current_stack(&self) -> usize {
        let mode = self.state.matrix_mode();
        (mode.raw() - MatrixMode::Modelview.raw()) as usize
            + usize::from(mode == MatrixMode::Texture) * self.selected_unit()
    }

    #[inline]
    fn current_matrix_mut(&mut self) -> &mut Matrix {
        let stack = self.current_stack();
        self.note_other_write(Other::Matrix(stack));
        self.state.stale |= if stack < TEXTURE_STACKS { Stale::TRANSFORM } else { Stale::TEXTURE };
        &mut self.matrices.0[stack].top
    }

    #[inline]
    pub(crate) fn load_matrix(&mut self, matrix: Matrix) {
        *self.current_matrix_mut() = matrix;
    }

    /// Inlined, or its loads would wait for a matrix that was just computed to reach memory.
    #[inline(always)]
    pub(crate) fn mult_matrix(&mut self, matrix: Matrix) {
        let current = self.current_matrix_mut();
        *current = matrix::multiply(current, &matrix);
    }

    pub(crate) fn load_transpose_matrix(&mut self, matrix: Matrix) {
        self.load_matrix(matrix::transpose(&matrix));
    }

    pub(crate) fn mult_transpose_matrix(&mut self, matrix: Matrix) {
        self.mult_matrix(matrix::transpose(&matrix));
    }

    #[inline]
    pub(crate) fn load_identity(&mut self) {
        self.load_matrix(IDENTITY);
    }

    pub(crate) fn rotate(&mut self, degrees: f32, x: f32, y: f32, z: f32) {
        self.mult_matrix(matrix::rotation(degrees, [x, y, z]));
    }

    pub(crate) fn translate(&mut self, x: f32, y: f32, z: f32) {
        let current = self.current_matrix_mut();
        let moved = matrix::transform(current, [x, y, z, 1.0]);
        current[12..].copy_from_slice(&moved);
    }

    pub(crate) fn scale(&mut self, x: f32, y: f32, z: f32) {
        for (column, factor) in self.current_matrix_mut().chunks_exact_mut(4).zip([x, y, z]) {
            column.iter_mut().for_each(|element| *element *= factor);
        }
    }

    pub(crate) fn frustum(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) {
        let (width, height, depth) = (right - left, top - bottom, far - near);
        self.mult_matrix(matrix::from_columns([
            [2.0 * near / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 * near / height, 0.0, 0.0],
            [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
            [0.0, 0.0, -2.0 * far * near / depth, 0.0],
        ]));
    }

    pub(crate) fn ortho(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) {
        let (width, height, depth) = (right - left, top - bottom, far - near);
        self.mult_matrix(matrix::from_columns([
            [2.0 / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 / height, 0.0, 0.0],
            [0.0, 0.0, -2.0 / depth, 0.0],
            [-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0],
        ]));
    }

    #[inline]
    pub(crate) fn push_matrix(&mut self) {
        let stack = &mut self.matrices.0[self.current_stack()];
        stack.below.push(stack.top);
        self.note_matrix_push();
    }

    #[inline]
    pub(crate) fn pop_matrix(&mut self) {
        if let Some(below) = self.matrices.0[self.current_stack()].below.pop() {
            self.load_matrix(below);
            self.note_matrix_pop();
        }
    }

    #[inline]
    pub(crate) fn matrix_stack_is_full(&self) -> bool {
        let (limits, stack) = (&self.limits, self.current_stack());
        let depths =
            [limits.max_modelview_stack_depth, limits.max_projection_stack_depth, limits.max_texture_stack_depth];
        self.matrices.0[stack].depth() >= depths[stack.min(TEXTURE_STACKS)]
    }

    #[inline]
    pub(crate) fn matrix_stack_is_empty(&self) -> bool {
        self.matrices.0[self.current_stack()].below.is_empty()
    }

    /// Keeps the plane in eye coordinates, by the modelview matrix of this moment.
    pub(crate) fn clip_plane(&mut self, plane: ClipPlaneName, equation: [f64; 4]) {
        self.state.set_clip_plane(plane.0, matrix::transform_plane(&self.modelview_matrix(), equation));
    }

    pub(crate) fn get_clip_plane(&self, plane: ClipPlaneName, out: Output<f64>) {
        out.fill(self.state.clip_plane(plane.0));
    }

    pub(crate) fn modelview_matrix(&self) -> Matrix {
        self.matrices.0[MODELVIEW_STACK].top
    }

    pub(crate) fn projection_matrix(&self) -> Matrix {
        self.matrices.0[PROJECTION_STACK].top
    }

    pub(crate) fn texture_matrix(&self, unit: usize) -> Matrix {
        self.matrices.0[TEXTURE_STACKS + unit].top
    }

    pub(crate) fn transpose_modelview_matrix(&self) -> Matrix {
        matrix::transpose(&self.modelview_matrix())
    }

    pub(crate) fn transpose_projection_matrix(&self) -> Matrix {
        matrix::transpose(&self.projection_matrix())
    }

    pub(crate) fn transpose_texture_matrix(&self, unit: usize) -> Matrix {
        matrix::transpose(&self.texture_matrix(unit))
    }

    pub(crate) fn modelview_stack_depth(&self) -> i32 {
        self.matrices.0[MODELVIEW_STACK].depth()
    }

    pub(crate) fn projection_stack_depth(&self) -> i32 {
        self.matrices.0[PROJECTION_STACK].depth()
    }

    pub(crate) fn texture_stack_depth(&self, unit: usize) -> i32 {
        self.matrices.0[TEXTURE_STACKS + unit].depth()
    }
}
