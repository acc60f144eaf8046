//! Whether a draw from the vertex arrays has a defined result.

use gl_sys as gl;

use super::Driver;
use crate::catalog::SERIES_USED;
use crate::{Call, Scalar};

/// Tame calls use the elements below this.
pub const ELEMENTS_USED: u32 = 16;
/// No tame offset, stride and index reach further into a buffer.
pub const BYTES_USED: usize = 2048;

/// The switch, the buffer binding and the pointer of each array; last, that of texture coordinates.
const ARRAYS: [[u32; 3]; 8] = [
    [gl::VERTEX_ARRAY, gl::VERTEX_ARRAY_BUFFER_BINDING, gl::VERTEX_ARRAY_POINTER],
    [gl::NORMAL_ARRAY, gl::NORMAL_ARRAY_BUFFER_BINDING, gl::NORMAL_ARRAY_POINTER],
    [gl::COLOR_ARRAY, gl::COLOR_ARRAY_BUFFER_BINDING, gl::COLOR_ARRAY_POINTER],
    [gl::SECONDARY_COLOR_ARRAY, gl::SECONDARY_COLOR_ARRAY_BUFFER_BINDING, gl::SECONDARY_COLOR_ARRAY_POINTER],
    [gl::INDEX_ARRAY, gl::INDEX_ARRAY_BUFFER_BINDING, gl::INDEX_ARRAY_POINTER],
    [gl::FOG_COORD_ARRAY, gl::FOG_COORD_ARRAY_BUFFER_BINDING, gl::FOG_COORD_ARRAY_POINTER],
    [gl::EDGE_FLAG_ARRAY, gl::EDGE_FLAG_ARRAY_BUFFER_BINDING, gl::EDGE_FLAG_ARRAY_POINTER],
    [gl::TEXTURE_COORD_ARRAY, gl::TEXTURE_COORD_ARRAY_BUFFER_BINDING, gl::TEXTURE_COORD_ARRAY_POINTER],
];

impl Driver<'_> {
    pub(super) fn arrays_are_sound(&self) -> bool {
        let Some(active) = self.ask(gl::CLIENT_ACTIVE_TEXTURE) else { return self.arrays_were_sound };
        let [common @ .., of_unit] = ARRAYS;
        let units_are_sound = (gl::TEXTURE0..).take(SERIES_USED as usize).all(|unit| {
            self.tell("glClientActiveTexture", &[unit.into()]);
            self.is_sound(of_unit)
        });
        self.tell("glClientActiveTexture", &[active as u64]);
        units_are_sound && common.into_iter().all(|array| self.is_sound(array))
    }

    fn is_sound(&self, [switch, binding, pointer]: [u32; 3]) -> bool {
        let is_in_pools = || self.memory.is_in_pools(self.pointer(pointer));
        match (self.ask(switch), self.ask(binding)) {
            (Some(0), _) => true,
            (_, Some(0)) => is_in_pools(),
            (_, name) => !is_in_pools() && name.is_some_and(|name| self.buffer_content(name).is_some()),
        }
    }

    pub(super) fn indices_are_sound(&self, call: &Call) -> bool {
        let (Some(name @ 1..), Some(ty)) =
            (self.ask(gl::ELEMENT_ARRAY_BUFFER_BINDING), Scalar::of_enum(call.enumerant("type")))
        else {
            return true;
        };
        self.buffer_content(name)
            .is_some_and(|bytes| ty.decode(&bytes).iter().all(|&index| index < ELEMENTS_USED.into()))
    }

    /// None if the buffer is deleted, mapped or too short.
    fn buffer_content(&self, name: i32) -> Option<[u8; BYTES_USED]> {
        let bound = self.ask(gl::ARRAY_BUFFER_BINDING)?;
        let exists = |name: i32| name == 0 || self.tell("glIsBuffer", &[name as u64]) != 0;
        if !exists(name) || !exists(bound) {
            return None;
        }
        let (mut bytes, target) = ([0; BYTES_USED], gl::ARRAY_BUFFER.into());
        self.tell("glBindBuffer", &[target, name as u64]);
        self.tell("glGetBufferSubData", &[target, 0, BYTES_USED as u64, bytes.as_mut_ptr() as u64]);
        self.tell("glBindBuffer", &[target, bound as u64]);
        (self.tell("glGetError", &[]) == 0).then_some(bytes)
    }
}
