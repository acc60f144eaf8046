//! Render modes and selection (§5.2).

use gl_raster::{Sink, WindowVertex};

use crate::Context;
use crate::caller::Output;
use crate::diagnostics::Other;
use crate::generated::enums::RenderMode;
use crate::number::Number;

#[derive(Default)]
pub struct Selection {
    pub names: Vec<u32>,
    /// The least and the greatest window depth of what was hit since the name stack last changed.
    hit: Option<(f32, f32)>,
    records: i32,
    /// How many values the buffer would hold if it were large enough.
    count: usize,
}

impl Selection {
    pub fn hit(&mut self, depth: f32) {
        self.hit = Some(self.hit.map_or((depth, depth), |(near, far)| (near.min(depth), far.max(depth))));
    }
}

impl Sink for Selection {
    fn point(&mut self, vertex: &WindowVertex) {
        self.hit(vertex.position[2]);
    }

    fn line(&mut self, ends: &[WindowVertex; 2], _: bool) {
        self.polygon(ends);
    }

    fn polygon(&mut self, corners: &[WindowVertex]) {
        corners.iter().for_each(|corner| self.point(corner));
    }
}

impl Context {
    pub fn is_rendering(&self) -> bool {
        self.state.render_mode() == RenderMode::Render
    }

    /// Returns what the mode that ends has gathered: hits or values, or -1 if they did not fit.
    pub(crate) fn render_mode(&mut self, mode: RenderMode) -> i32 {
        self.draw_pending_vertices();
        let gathered = match self.state.render_mode() {
            RenderMode::Render => 0,
            RenderMode::Select => {
                self.write_hit_record();
                let Selection { records, count, .. } = std::mem::take(&mut self.selection);
                if count > self.state.selection_buffer_size() as usize { -1 } else { records }
            }
            RenderMode::Feedback => {
                let count = std::mem::take(&mut self.feedback_count);
                if count > self.state.feedback_buffer_size() as usize { -1 } else { count as i32 }
            }
        };
        self.state.set_render_mode(mode);
        // Feedback needs texture coordinates that drawing may not.
        self.state.stale |= crate::state::Stale::TEXTURE;
        gathered
    }

    pub(crate) fn select_buffer(&mut self, size: i32, buffer: Output<u32>) {
        self.state.set_selection_buffer_size(size);
        self.state.set_selection_buffer_pointer(buffer.address());
    }

    fn write_hit_record(&mut self) {
        let selection = &mut self.selection;
        let Some((near, far)) = selection.hit.take() else { return };
        let head = [selection.names.len() as u32, u32::from_normalized(near.into()), u32::from_normalized(far.into())];
        for &value in head.iter().chain(&selection.names) {
            if selection.count < self.state.selection_buffer_size() as usize {
                self.state.selection_buffer_pointer().output().set(selection.count, value);
            }
            selection.count = selection.count.saturating_add(1);
        }
        selection.records = selection.records.saturating_add(1);
    }

    /// Commands on the name stack are ignored outside selection mode.
    fn change_names(&mut self, change: impl FnOnce(&mut Vec<u32>)) {
        if self.is_selecting() {
            self.write_hit_record();
            change(&mut self.selection.names);
            self.note_other_write(Other::NameStack);
        }
    }

    fn is_selecting(&self) -> bool {
        self.state.render_mode() == RenderMode::Select
    }

    pub(crate) fn init_names(&mut self) {
        self.change_names(Vec::clear);
    }

    pub(crate) fn push_name(&mut self, name: u32) {
        self.change_names(|names| names.push(name));
    }

    pub(crate) fn pop_name(&mut self) {
        self.change_names(|names| names.truncate(names.len().saturating_sub(1)));
    }

    pub(crate) fn load_name(&mut self, name: u32) {
        self.change_names(|names| names.last_mut().into_iter().for_each(|top| *top = name));
    }

    pub(crate) fn name_stack_depth(&self) -> i32 {
        self.selection.names.len() as i32
    }

    pub(crate) fn name_stack_is_full(&self) -> bool {
        self.is_selecting() && self.name_stack_depth() >= self.limits.max_name_stack_depth
    }

    pub(crate) fn name_stack_is_empty(&self) -> bool {
        self.is_selecting() && self.selection.names.is_empty()
    }
}
