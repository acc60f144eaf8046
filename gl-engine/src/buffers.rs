//! Buffer objects (§2.9).

use std::sync::{Arc, MutexGuard};

use gl_raster::OutOfMemory;

use crate::Context;
use crate::caller::{Address, Output, zeroed_bytes};
use crate::generated::enums::{BufferAccess, BufferPointerQuery, BufferQuery, BufferTarget, BufferUsage};
use crate::generated::variables::BufferState;
use crate::objects::{Binding, lock};

#[derive(Default)]
pub struct Buffer {
    pub state: BufferState,
    /// Drawing holds a clone in place of the lock.
    pub data: Arc<Vec<u8>>,
}

impl Buffer {
    fn data_mut(&mut self) -> Result<&mut [u8], OutOfMemory> {
        if Arc::get_mut(&mut self.data).is_none() {
            let mut copy = zeroed_bytes(self.data.len())?;
            copy.copy_from_slice(&self.data);
            self.data = Arc::new(copy);
        }
        Ok(Arc::make_mut(&mut self.data).as_mut_slice())
    }

    fn unmap(&mut self) {
        (self.state.mapped, self.state.map_pointer) = (false, Address::default());
    }
}

impl Binding<Buffer> {
    pub fn is_mapped(&self) -> bool {
        self.0.as_ref().is_some_and(|buffer| buffer.lock().state.mapped)
    }

    #[inline]
    pub fn data(&self) -> Option<Arc<Vec<u8>>> {
        self.0.as_ref().map(|buffer| buffer.lock().data.clone())
    }
}

impl Context {
    fn buffer_binding(&self, target: BufferTarget) -> &Binding<Buffer> {
        match target {
            BufferTarget::ArrayBuffer => self.state.array_buffer_binding(),
            BufferTarget::ElementArrayBuffer => self.state.element_array_buffer_binding(),
        }
    }

    pub(crate) fn bound_buffer(&self, target: BufferTarget) -> Option<MutexGuard<'_, Buffer>> {
        self.buffer_binding(target).0.as_ref().map(|buffer| buffer.lock())
    }

    pub(crate) fn gen_buffers(&mut self, count: i32, names: Output<u32>) -> Result<(), OutOfMemory> {
        lock(&self.shared.buffers).generate(count, names)
    }

    pub(crate) fn is_buffer(&self, name: u32) -> bool {
        lock(&self.shared.buffers).get(name).is_some()
    }

    pub(crate) fn bind_buffer(&mut self, target: BufferTarget, name: u32) {
        let binding = lock(&self.shared.buffers).bind(name, Buffer::default);
        match target {
            BufferTarget::ArrayBuffer => self.state.set_array_buffer_binding(binding),
            BufferTarget::ElementArrayBuffer => self.state.set_element_array_buffer_binding(binding),
        }
    }

    /// A pop binds the names that were pushed. An array keeps its deleted buffer, or its offset would become a pointer.
    #[cold]
    pub(crate) fn rebind_deleted_buffers(&mut self) {
        for target in [BufferTarget::ArrayBuffer, BufferTarget::ElementArrayBuffer] {
            if self.buffer_binding(target).is_deleted() {
                self.bind_buffer(target, self.buffer_binding(target).name());
            }
        }
    }

    pub(crate) fn delete_buffers(&mut self, _count: i32, names: &[u32]) {
        let deleted = lock(&self.shared.buffers).delete(names);
        for buffer in deleted {
            buffer.lock().unmap();
            self.state.unbind(buffer.identity());
        }
    }

    /// Without data, the contents are zeros.
    pub(crate) fn buffer_data(
        &mut self,
        target: BufferTarget,
        size: isize,
        data: &[u8],
        usage: BufferUsage,
    ) -> Result<(), OutOfMemory> {
        // Its size must be something that a query can answer.
        let state = BufferState { size: size.try_into().map_err(|_| OutOfMemory)?, usage, ..Default::default() };
        let mut bytes = zeroed_bytes(size as usize)?;
        bytes[..data.len()].copy_from_slice(data);
        if let Some(mut buffer) = self.bound_buffer(target) {
            *buffer = Buffer { state, data: Arc::new(bytes) };
        }
        Ok(())
    }

    pub(crate) fn buffer_sub_data(
        &mut self,
        target: BufferTarget,
        offset: isize,
        _size: isize,
        data: &[u8],
    ) -> Result<(), OutOfMemory> {
        if let Some(mut buffer) = self.bound_buffer(target)
            && let Some(part) = buffer.data_mut()?.get_mut(offset as usize..offset as usize + data.len())
        {
            part.copy_from_slice(data);
        }
        Ok(())
    }

    pub(crate) fn get_buffer_sub_data(&self, target: BufferTarget, offset: isize, size: isize, out: Output<u8>) {
        let out = out.bytes(size as usize);
        if let Some(buffer) = self.bound_buffer(target)
            && let Some(part) = buffer.data.get(offset as usize..offset as usize + out.len())
        {
            out.copy_from_slice(part);
        }
    }

    pub(crate) fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<Address, OutOfMemory> {
        let Some(mut buffer) = self.bound_buffer(target) else { return Ok(Address::default()) };
        let map_pointer = Address::of_bytes(buffer.data_mut()?);
        buffer.state = BufferState { access, mapped: true, map_pointer, ..buffer.state };
        Ok(map_pointer)
    }

    /// The contents are never lost.
    pub(crate) fn unmap_buffer(&mut self, target: BufferTarget) -> bool {
        self.bound_buffer(target).map(|mut buffer| buffer.unmap()).is_some()
    }

    pub(crate) fn get_buffer_parameter(&self, target: BufferTarget, name: BufferQuery, out: Output<i32>) {
        if let Some(buffer) = self.bound_buffer(target) {
            buffer.state.answer_get_buffer_parameter(name, out);
        }
    }

    pub(crate) fn get_buffer_pointer(&self, target: BufferTarget, name: BufferPointerQuery, out: Output<Address>) {
        if let Some(buffer) = self.bound_buffer(target) {
            buffer.state.answer_get_buffer_pointer(name, out);
        }
    }
}
