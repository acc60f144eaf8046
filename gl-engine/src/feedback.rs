//! Feedback (§5.3).

use gl_raster::{Sink, WindowVertex};

use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{FeedbackType, RenderMode};
use crate::generated::gl;
use crate::state::State;

pub struct Feedback<'a> {
    pub state: &'a State,
    pub count: &'a mut usize,
}

impl Feedback<'_> {
    fn values(&mut self, values: &[f32]) {
        for &value in values {
            if *self.count < self.state.feedback_buffer_size() as usize {
                self.state.feedback_buffer_pointer().output().set(*self.count, value);
            }
            *self.count = self.count.saturating_add(1);
        }
    }

    /// Writes the parts of each vertex that the buffer's type asks for (table 5.2).
    fn vertices(&mut self, vertices: &[WindowVertex]) {
        let (position, color, tex_coord) = match self.state.feedback_buffer_type() {
            FeedbackType::Gl2d => (2, 0, 0),
            FeedbackType::Gl3d => (3, 0, 0),
            FeedbackType::Gl3dColor => (3, 4, 0),
            FeedbackType::Gl3dColorTexture => (3, 4, 4),
            FeedbackType::Gl4dColorTexture => (4, 4, 4),
        };
        for vertex in vertices {
            self.values(&vertex.position[..position]);
            self.values(&vertex.color[..color]);
            self.values(&vertex.tex_coord[..tex_coord]);
        }
    }

    fn token(&mut self, token: u32, vertices: &[WindowVertex]) {
        self.values(&[token as f32]);
        self.vertices(vertices);
    }
}

impl Sink for Feedback<'_> {
    fn point(&mut self, vertex: &WindowVertex) {
        self.token(gl::GL_POINT_TOKEN, std::slice::from_ref(vertex));
    }

    fn line(&mut self, ends: &[WindowVertex; 2], stipple_reset: bool) {
        self.token(if stipple_reset { gl::GL_LINE_RESET_TOKEN } else { gl::GL_LINE_TOKEN }, ends);
    }

    fn polygon(&mut self, corners: &[WindowVertex]) {
        self.values(&[gl::GL_POLYGON_TOKEN as f32, corners.len() as f32]);
        self.vertices(corners);
    }
}

impl Context {
    pub(crate) fn feedback_buffer(&mut self, size: i32, ty: FeedbackType, buffer: Output<f32>) {
        self.state.set_feedback_buffer_size(size);
        self.state.set_feedback_buffer_type(ty);
        self.state.set_feedback_buffer_pointer(buffer.address());
    }

    fn feedback(&mut self) -> Option<Feedback<'_>> {
        let feedback = Feedback { state: &self.state, count: &mut self.feedback_count };
        (self.state.render_mode() == RenderMode::Feedback).then_some(feedback)
    }

    pub(crate) fn pass_through(&mut self, token: f32) {
        if let Some(mut feedback) = self.feedback() {
            feedback.values(&[gl::GL_PASS_THROUGH_TOKEN as f32, token]);
        }
    }

    /// In feedback mode, reports a bitmap or a pixel rectangle by the raster position.
    pub(crate) fn feed_back_raster_position(&mut self, token: u32) {
        let vertex = WindowVertex {
            position: self.state.current_raster_position(),
            color: self.state.current_raster_color(),
            tex_coord: self.state.current_raster_texture_coords(0),
        };
        if let Some(mut feedback) = self.feedback() {
            feedback.token(token, &[vertex]);
        }
    }
}
