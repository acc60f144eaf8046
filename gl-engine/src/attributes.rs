//! Saving and restoring state (§6.1.14). The variables themselves are the business of [`crate::state`]; here is what
//! must follow when they change without a command of their own.

use crate::Context;
use crate::generated::variables::{AttribMask, TextureState, Variable};
use crate::state::{Frame, VariableSet};

impl Context {
    #[inline]
    pub(crate) fn push_attrib(&mut self, mask: u32) {
        self.state.server.push(mask);
        if mask & TextureState::GROUPS.bits() != 0 && self.shared.has_other_members() {
            self.save_bound_textures(AttribMask::from_bits_retain(mask));
        }
        self.note_push(false);
    }

    pub(crate) fn pop_attrib(&mut self) {
        let selects = |frame: &Frame| frame.has_saved(Variable::DrawBuffer) || frame.has_saved(Variable::ReadBuffer);
        let selects_buffers = self.state.server.frames().last().is_some_and(selects);
        let has_deleted = self.state.pop(false);
        self.restore_texture_parameters();
        if has_deleted {
            self.rebind_deleted_textures();
        }
        self.settle(selects_buffers);
        self.note_pop(false);
    }

    #[inline]
    pub(crate) fn push_client_attrib(&mut self, mask: u32) {
        self.state.client.push(mask);
        self.note_push(true);
    }

    pub(crate) fn pop_client_attrib(&mut self) {
        if self.state.pop(true) {
            self.rebind_deleted_buffers();
        }
        self.note_pop(true);
    }

    /// Copies the groups of `mask` from another context, as glXCopyContext and wglCopyContext do.
    pub fn copy_state_from(&mut self, source: &Context, mask: u32) {
        let mask = AttribMask::from_bits_retain(mask);
        let mut variables = VariableSet::of_groups(AttribMask::GROUPS, mask);
        // The source's objects have no names here unless the two share them.
        if !self.shared.is_same(&source.shared) {
            variables = variables & !Variable::BINDINGS;
        }
        self.state.copy_from(&source.state, variables);
        self.copy_texture_parameters(source, mask);
        self.settle(true);
        self.note_writes();
    }

    #[inline(always)]
    fn settle(&mut self, selects_buffers: bool) {
        if self.state.color_material() {
            self.track_color();
        }
        if selects_buffers {
            self.adopt_buffer_selection();
        }
    }

    #[inline]
    pub(crate) fn attrib_stack_depth(&self) -> i32 {
        self.state.server.depth() as i32
    }

    #[inline]
    pub(crate) fn client_attrib_stack_depth(&self) -> i32 {
        self.state.client.depth() as i32
    }

    #[inline]
    pub(crate) fn attrib_stack_is_full(&self) -> bool {
        self.attrib_stack_depth() >= self.limits.max_attrib_stack_depth
    }

    #[inline]
    pub(crate) fn attrib_stack_is_empty(&self) -> bool {
        self.attrib_stack_depth() == 0
    }

    #[inline]
    pub(crate) fn client_attrib_stack_is_full(&self) -> bool {
        self.client_attrib_stack_depth() >= self.limits.max_client_attrib_stack_depth
    }

    #[inline]
    pub(crate) fn client_attrib_stack_is_empty(&self) -> bool {
        self.client_attrib_stack_depth() == 0
    }
}
