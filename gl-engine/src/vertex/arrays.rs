//! Reading vertex arrays, in the caller's memory or in a buffer object (§2.8, §2.9.1).

use std::ops::Range;
use std::sync::Arc;

use bytemuck::pod_read_unaligned;
use gl_raster::{OutOfMemory, Stream};

use super::Attribute;
use crate::Context;
use crate::buffers::Buffer;
use crate::caller::Address;
use crate::generated::enums::ArrayType;
use crate::generated::variables::Variable;
use crate::number::Number;
use crate::objects::{Binding, try_vec};
use crate::state::State;

const ORIGIN: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

impl ArrayType {
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort => 2,
            Self::Int | Self::UnsignedInt | Self::Float => 4,
            Self::Double => 8,
        }
    }
}

/// Where a pointer leads.
pub(super) struct Memory {
    pointer: Address,
    buffer: Option<Arc<Vec<u8>>>,
}

impl Memory {
    #[inline(always)]
    pub fn new(pointer: Address, binding: &Binding<Buffer>) -> Self {
        Self { pointer, buffer: binding.data() }
    }

    /// So many bytes, or as many of them as a buffer object has.
    #[inline]
    pub fn bytes(&self, offset: usize, count: usize) -> &[u8] {
        match &self.buffer {
            Some(buffer) => {
                let rest = buffer.get(self.pointer.number().saturating_add(offset)..).unwrap_or_default();
                &rest[..count.min(rest.len())]
            }
            None => self.pointer.bytes(offset, count),
        }
    }

    pub fn leads_nowhere(&self) -> bool {
        self.buffer.is_none() && self.pointer.is_mere_offset()
    }
}

pub(super) struct Array {
    size: usize,
    ty: ArrayType,
    stride: usize,
    is_normalized: bool,
    memory: Memory,
}

/// Missing components are those of (0, 0, 0, 1).
#[inline(always)]
fn decode<T: Number>(element: &[u8], is_normalized: bool) -> [f32; 4] {
    let component = |at: usize| match element.get(at * size_of::<T>()..(at + 1) * size_of::<T>()) {
        Some(bytes) if is_normalized => pod_read_unaligned::<T>(bytes).normalized(),
        Some(bytes) => pod_read_unaligned::<T>(bytes).float(),
        None => ORIGIN[at],
    };
    [component(0), component(1), component(2), component(3)]
}

impl Array {
    fn element_bytes(&self) -> usize {
        self.size * self.ty.bytes()
    }

    fn bytes(&self, elements: Range<usize>) -> &[u8] {
        let Some(last) = elements.len().checked_sub(1) else { return &[] };
        let length = last.saturating_mul(self.stride).saturating_add(self.element_bytes());
        self.memory.bytes(elements.start.saturating_mul(self.stride), length)
    }

    /// How many of these elements are there to be read.
    pub fn available(&self, elements: Range<usize>) -> usize {
        self.bytes(elements).len().checked_sub(self.element_bytes()).map_or(0, |rest| rest / self.stride + 1)
    }

    /// The elements where they are, if the renderer can read their type.
    pub fn in_place(&self, elements: Range<usize>) -> Option<Stream<'_>> {
        let (data, stride, size) = (self.bytes(elements), self.stride, self.size);
        match self.ty {
            ArrayType::Float => Some(Stream::Floats { data, stride, size }),
            ArrayType::UnsignedByte if self.is_normalized => Some(Stream::Bytes { data, stride, size }),
            _ => None,
        }
    }

    /// Reads some of `elements`, which `picks` counts from their first. One beyond a buffer object is (0, 0, 0, 1).
    fn read(&self, elements: Range<usize>, picks: impl Iterator<Item = usize>, mut take: impl FnMut([f32; 4])) {
        let (data, length) = (self.bytes(elements), self.element_bytes());
        let picked = picks.map(|at| {
            data.get(at.saturating_mul(self.stride)..).and_then(|rest| rest.get(..length)).unwrap_or_default()
        });
        match self.ty {
            ArrayType::Byte => picked.for_each(|element| take(decode::<i8>(element, self.is_normalized))),
            ArrayType::UnsignedByte => picked.for_each(|element| take(decode::<u8>(element, self.is_normalized))),
            ArrayType::Short => picked.for_each(|element| take(decode::<i16>(element, self.is_normalized))),
            ArrayType::UnsignedShort => picked.for_each(|element| take(decode::<u16>(element, self.is_normalized))),
            ArrayType::Int => picked.for_each(|element| take(decode::<i32>(element, self.is_normalized))),
            ArrayType::UnsignedInt => picked.for_each(|element| take(decode::<u32>(element, self.is_normalized))),
            ArrayType::Float => picked.for_each(|element| take(decode::<f32>(element, false))),
            ArrayType::Double => picked.for_each(|element| take(decode::<f64>(element, false))),
        }
    }

    #[inline(always)]
    pub fn element(&self, index: usize) -> [f32; 4] {
        let bytes = self.memory.bytes(index.saturating_mul(self.stride), self.element_bytes());
        if self.ty == ArrayType::Float && bytes.len() == self.element_bytes() {
            return decode::<f32>(bytes, false);
        }
        self.converted_element(index)
    }

    #[inline(never)]
    fn converted_element(&self, index: usize) -> [f32; 4] {
        let mut value = ORIGIN;
        self.read(index..index + 1, 0..1, |read| value = read);
        value
    }

    /// All of `elements`, or those that `picks` names.
    pub fn copy(&self, elements: Range<usize>, picks: Option<&[u32]>) -> Result<Vec<[f32; 4]>, OutOfMemory> {
        let mut values = try_vec(picks.map_or(elements.len(), <[u32]>::len))?;
        match picks {
            Some(picks) => self.read(elements, picks.iter().map(|at| *at as usize), |value| values.push(value)),
            None => self.read(elements.clone(), 0..elements.len(), |value| values.push(value)),
        }
        Ok(values)
    }
}

impl Attribute {
    /// The variable that enables its array, and which instance of it.
    pub(crate) fn switch(self) -> (Variable, usize) {
        match self {
            Self::Position => (Variable::VertexArray, 0),
            Self::Normal => (Variable::NormalArray, 0),
            Self::Color => (Variable::ColorArray, 0),
            Self::FogCoord => (Variable::FogCoordArray, 0),
            Self::Index => (Variable::IndexArray, 0),
            Self::SecondaryColor => (Variable::SecondaryColorArray, 0),
            Self::EdgeFlag => (Variable::EdgeFlagArray, 0),
            Self::TexCoord(unit) => (Variable::TextureCoordArray, unit),
        }
    }

    /// The size, type, stride, pointer and buffer of its array, if that is enabled.
    #[inline(always)]
    fn description(self, s: &State) -> Option<(i32, ArrayType, i32, Address, &Binding<Buffer>)> {
        match self {
            Self::Position => s.vertex_array().then(|| {
                (
                    s.vertex_array_size(),
                    s.vertex_array_type(),
                    s.vertex_array_stride(),
                    s.vertex_array_pointer(),
                    s.vertex_array_buffer_binding(),
                )
            }),
            Self::Normal => s.normal_array().then(|| {
                (
                    3,
                    s.normal_array_type(),
                    s.normal_array_stride(),
                    s.normal_array_pointer(),
                    s.normal_array_buffer_binding(),
                )
            }),
            Self::Color => s.color_array().then(|| {
                (
                    s.color_array_size(),
                    s.color_array_type(),
                    s.color_array_stride(),
                    s.color_array_pointer(),
                    s.color_array_buffer_binding(),
                )
            }),
            Self::FogCoord => s.fog_coord_array().then(|| {
                (
                    1,
                    s.fog_coord_array_type(),
                    s.fog_coord_array_stride(),
                    s.fog_coord_array_pointer(),
                    s.fog_coord_array_buffer_binding(),
                )
            }),
            Self::Index => s.index_array().then(|| {
                (
                    1,
                    s.index_array_type(),
                    s.index_array_stride(),
                    s.index_array_pointer(),
                    s.index_array_buffer_binding(),
                )
            }),
            Self::SecondaryColor => s.secondary_color_array().then(|| {
                let (size, ty, stride) =
                    (s.secondary_color_array_size(), s.secondary_color_array_type(), s.secondary_color_array_stride());
                (size, ty, stride, s.secondary_color_array_pointer(), s.secondary_color_array_buffer_binding())
            }),
            Self::EdgeFlag => s.edge_flag_array().then(|| {
                (
                    1,
                    ArrayType::UnsignedByte,
                    s.edge_flag_array_stride(),
                    s.edge_flag_array_pointer(),
                    s.edge_flag_array_buffer_binding(),
                )
            }),
            Self::TexCoord(unit) => s.texture_coord_array(unit).then(|| {
                let (size, ty, stride) = (
                    s.texture_coord_array_size(unit),
                    s.texture_coord_array_type(unit),
                    s.texture_coord_array_stride(unit),
                );
                (size, ty, stride, s.texture_coord_array_pointer(unit), s.texture_coord_array_buffer_binding(unit))
            }),
        }
    }
}

impl Context {
    /// The attributes whose arrays are enabled, in the order of [`Attribute::ALL`].
    #[inline(always)]
    pub(super) fn enabled_arrays(&self) -> impl Iterator<Item = Attribute> + use<> {
        let mut bits = 0_u32;
        for (at, attribute) in Attribute::ALL.into_iter().enumerate() {
            bits |= u32::from(attribute.description(&self.state).is_some()) << at;
        }
        std::iter::from_fn(move || {
            let attribute = *Attribute::ALL.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(attribute)
        })
    }

    /// An attribute's array, if it is enabled. One that has no pointer counts as disabled.
    #[inline(always)]
    pub(super) fn array(&self, attribute: Attribute) -> Option<Array> {
        let (size, ty, stride, pointer, binding) = attribute.description(&self.state)?;
        let memory = Memory::new(pointer, binding);
        if memory.leads_nowhere() {
            self.note_array_without_pointer(attribute, pointer);
            return None;
        }
        let is_normalized =
            matches!(attribute, Attribute::Normal | Attribute::Color | Attribute::SecondaryColor | Attribute::EdgeFlag);
        let stride = if stride == 0 { size as usize * ty.bytes() } else { stride as usize };
        Some(Array { size: size as usize, ty, stride, is_normalized, memory })
    }

    pub(crate) fn array_is_mapped(&self) -> bool {
        for attribute in self.enabled_arrays() {
            if attribute.description(&self.state).is_some_and(|(.., binding)| binding.is_mapped()) {
                return true;
            }
        }
        false
    }
}
