//! Saving and restoring state (§6.1.14). The variables themselves are the business of [`crate::state`]; here is what
//! must follow when they change without a command of their own.

use crate::Context;
use crate::generated::variables::{AttribMask, ClientAttribMask, TextureState, Variable};
use crate::state::VariableSet;

const COLOR_TRACKING: VariableSet = VariableSet::of(&[
    Variable::CurrentColor,
    Variable::ColorMaterial,
    Variable::ColorMaterialFace,
    Variable::ColorMaterialParameter,
    Variable::MaterialAmbient,
    Variable::MaterialDiffuse,
    Variable::MaterialSpecular,
    Variable::MaterialEmission,
]);
const BUFFER_SELECTION: VariableSet = VariableSet::of(&[Variable::DrawBuffer, Variable::ReadBuffer]);

impl Context {
    pub(crate) fn push_attrib(&mut self, mask: u32) {
        let mask = AttribMask::from_bits_retain(mask);
        self.state.push(mask);
        if mask.intersects(TextureState::GROUPS) && self.shared.has_other_members() {
            self.save_bound_textures(mask);
        }
        self.note_push(false);
    }

    pub(crate) fn pop_attrib(&mut self) {
        let restored = self.state.pop(false);
        self.restore_texture_parameters();
        self.settle(restored);
        self.note_pop(false, restored);
    }

    pub(crate) fn push_client_attrib(&mut self, mask: u32) {
        self.state.push_client(ClientAttribMask::from_bits_retain(mask));
        self.note_push(true);
    }

    pub(crate) fn pop_client_attrib(&mut self) {
        let restored = self.state.pop(true);
        self.settle(restored);
        self.note_pop(true, restored);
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
        self.settle(variables);
        self.note_writes();
    }

    #[inline(always)]
    fn settle(&mut self, restored: VariableSet) {
        if self.state.color_material() && restored.intersects(COLOR_TRACKING) {
            self.track_color();
        }
        if restored.intersects(BUFFER_SELECTION) {
            self.adopt_buffer_selection();
        }
        if restored.intersects(Variable::BINDINGS) {
            self.state.unbind(restored, |bound| bound.is_deleted);
        }
    }

    pub(crate) fn attrib_stack_depth(&self) -> i32 {
        self.state.server.depth() as i32
    }

    pub(crate) fn client_attrib_stack_depth(&self) -> i32 {
        self.state.client.depth() as i32
    }

    pub(crate) fn attrib_stack_is_full(&self) -> bool {
        self.attrib_stack_depth() >= self.limits.max_attrib_stack_depth
    }

    pub(crate) fn attrib_stack_is_empty(&self) -> bool {
        self.attrib_stack_depth() == 0
    }

    pub(crate) fn client_attrib_stack_is_full(&self) -> bool {
        self.client_attrib_stack_depth() >= self.limits.max_client_attrib_stack_depth
    }

    pub(crate) fn client_attrib_stack_is_empty(&self) -> bool {
        self.client_attrib_stack_depth() == 0
    }
}
