//! Drawing from vertex arrays (§2.8), and what a display list keeps of it (§5.4).
//!
//! The current values of the enabled arrays' attributes, which are then undefined, stay as they were.

use std::borrow::Cow;
use std::ops::Range;

use bytemuck::{Pod, pod_read_unaligned};
use gl_raster::{OutOfMemory, Stream, Vertices};

use super::Attribute;
use super::arrays::{Array, Memory};
use crate::Context;
use crate::caller::Address;
use crate::framebuffer::Side;
use crate::generated::enums::{IndexType, Primitive};
use crate::generated::lists::Op;
use crate::objects::try_vec;

type Done = Result<(), OutOfMemory>;

pub enum Captured {
    Attribute(Box<(Attribute, [f32; 4])>),
    Mesh(Box<Mesh>),
}

pub struct Mesh {
    mode: Primitive,
    count: usize,
    indices: Option<Vec<u32>>,
    arrays: Vec<(Attribute, Vec<[f32; 4]>)>,
}

/// The elements that indices span, and the indices counted from the first of those.
fn rebase<T: Pod + Ord + Into<u32>>(bytes: &[u8]) -> Result<(Range<usize>, Cow<'_, [u32]>), OutOfMemory> {
    let indices = || bytes.chunks_exact(size_of::<T>()).map(pod_read_unaligned::<T>);
    let Some(any) = indices().next() else { return Ok((0..0, Cow::default())) };
    let (least, greatest) =
        indices().fold((any, any), |(least, greatest), index| (least.min(index), greatest.max(index)));
    let (least, span) = (least.into(), least.into() as usize..(greatest.into() as usize).saturating_add(1));
    if let (0, 4, Ok(as_given)) = (least, size_of::<T>(), bytemuck::try_cast_slice(bytes)) {
        return Ok((span, Cow::Borrowed(as_given)));
    }
    let mut rebased = try_vec(indices().len())?;
    rebased.extend(indices().map(|index| index.into() - least));
    Ok((span, Cow::Owned(rebased)))
}

impl Context {
    /// Has `draw` put what it reads from the arrays into the open list, and draw nothing.
    pub(crate) fn capture(&mut self, draw: impl FnOnce(&mut Self) -> Done) {
        self.lists.is_capturing = true;
        let captured = draw(self);
        self.lists.is_capturing = false;
        self.kept(captured)
    }

    pub(crate) fn replay_captured(&mut self, captured: &Captured) {
        match captured {
            Captured::Attribute(given) => self.give(given.0, given.1),
            // The command that draws nothing raises the error that this one would.
            Captured::Mesh(mesh) if self.is_inside_begin_end() || self.is_incomplete(Side::Draw) => {
                self.run_draw_arrays(mesh.mode.raw(), 0, 0);
            }
            Captured::Mesh(mesh) => {
                self.prepare_for_arrays();
                let mut vertices = self.current_attributes();
                mesh.arrays
                    .iter()
                    .for_each(|(attribute, values)| attribute.set_stream(&mut vertices, Stream::packed(values)));
                self.draw_run(mesh.mode, &vertices, mesh.indices.as_deref(), mesh.count);
            }
        }
    }

    pub(crate) fn array_element(&mut self, index: i32) -> Done {
        let Ok(index) = usize::try_from(index) else { return Ok(()) };
        for attribute in self.enabled_arrays() {
            // Each common attribute gets code of its own, in which nothing more depends on which it is.
            match attribute {
                Attribute::Position => self.give_element(Attribute::Position, index),
                Attribute::Normal => self.give_element(Attribute::Normal, index),
                Attribute::Color => self.give_element(Attribute::Color, index),
                _ => self.give_element(attribute, index),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn give_element(&mut self, attribute: Attribute, index: usize) {
        match self.array(attribute).map(|array| array.element(index)) {
            Some(value) if self.lists.is_capturing => {
                self.record(Op::Captured(Captured::Attribute(Box::new((attribute, value)))))
            }
            Some(value) => self.give(attribute, value),
            None => {}
        }
    }

    pub(crate) fn draw_arrays(&mut self, mode: Primitive, first: i32, count: i32) -> Done {
        let Ok(first) = usize::try_from(first) else { return Ok(()) };
        self.draw_from_arrays(mode, first..first + count.max(0) as usize, None)
    }

    pub(crate) fn multi_draw_arrays(&mut self, mode: Primitive, firsts: &[i32], counts: &[i32], _: i32) -> Done {
        firsts.iter().zip(counts).try_for_each(|(first, count)| self.draw_arrays(mode, *first, *count))
    }

    /// Indices beyond the end of a buffer object are left out.
    pub(crate) fn draw_elements(&mut self, mode: Primitive, count: i32, ty: IndexType, indices: Address) -> Done {
        let memory = Memory::new(indices, self.state.element_array_buffer_binding());
        let bytes = |size: usize| memory.bytes(0, (count.max(0) as usize).saturating_mul(size));
        let (elements, indices) = match ty {
            IndexType::UnsignedByte => rebase::<u8>(bytes(1))?,
            IndexType::UnsignedShort => rebase::<u16>(bytes(2))?,
            IndexType::UnsignedInt => rebase::<u32>(bytes(4))?,
        };
        self.draw_from_arrays(mode, elements, Some(&indices))
    }

    /// The range is a hint, and programs get it wrong.
    pub(crate) fn draw_range_elements(
        &mut self,
        mode: Primitive,
        _: u32,
        _: u32,
        count: i32,
        ty: IndexType,
        indices: Address,
    ) -> Done {
        self.draw_elements(mode, count, ty, indices)
    }

    pub(crate) fn multi_draw_elements(
        &mut self,
        mode: Primitive,
        counts: &[i32],
        ty: IndexType,
        indices: &[Address],
        _: i32,
    ) -> Done {
        counts.iter().zip(indices).try_for_each(|(count, indices)| self.draw_elements(mode, *count, ty, *indices))
    }

    pub(super) fn prepare_for_arrays(&mut self) {
        if self.is_rendering() {
            self.prepare_to_draw();
            self.note_incomplete_textures();
        } else {
            self.prepare();
        }
    }

    fn draw_run(&mut self, mode: Primitive, vertices: &Vertices, indices: Option<&[u32]>, count: usize) {
        self.submit(
            vertices,
            indices,
            &[gl_raster::Primitive { topology: mode.into(), first: 0, count: count as u32 }],
        );
    }

    /// `indices` count from the first of `elements`.
    fn draw_from_arrays(&mut self, mode: Primitive, mut elements: Range<usize>, mut indices: Option<&[u32]>) -> Done {
        let mut arrays = std::mem::take(&mut self.immediate.arrays);
        arrays.extend(self.enabled_arrays().filter_map(|attribute| Some((attribute, self.array(attribute)?))));
        if indices.is_none() {
            let positions = arrays.last().map_or(0, |(_, array)| array.available(elements.clone()));
            elements.end = elements.start + positions;
        }
        let count = indices.map_or(elements.len(), <[u32]>::len);
        // A few indices far apart are cheaper to follow than their span is to transform.
        let picks = indices.take_if(|indices| elements.len() / 2 > indices.len());
        let copy = |(attribute, array): &(Attribute, Array)| {
            array.copy(elements.clone(), picks).map(|values| (*attribute, values))
        };
        if count == 0 || arrays.last().is_none_or(|(attribute, _)| *attribute != Attribute::Position) {
            // Nothing to draw, but a list must still fail where the command would.
            if self.lists.is_capturing {
                let mesh = Mesh { mode, count: 0, indices: None, arrays: Vec::new() };
                self.record(Op::Captured(Captured::Mesh(Box::new(mesh))));
            }
        } else if self.lists.is_capturing {
            let (arrays, indices) =
                (arrays.iter().map(copy).collect::<Result<_, _>>()?, indices.map(|indices| self.keep(indices)));
            self.record(Op::Captured(Captured::Mesh(Box::new(Mesh { mode, count, indices, arrays }))));
        } else {
            self.prepare_for_arrays();
            let (mut vertices, mut copies) = (self.current_attributes(), Vec::new());
            for used in arrays.iter().filter(|(attribute, _)| self.uses(*attribute)) {
                match used.1.in_place(elements.clone()).filter(|_| picks.is_none()) {
                    Some(stream) => used.0.set_stream(&mut vertices, stream),
                    None => copies.push(copy(used)?),
                }
            }
            copies.iter().for_each(|(attribute, values)| attribute.set_stream(&mut vertices, Stream::packed(values)));
            self.draw_run(mode, &vertices, indices, count);
        }
        arrays.clear();
        self.immediate.arrays = arrays;
        Ok(())
    }
}
