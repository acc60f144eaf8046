//! Long runs of glBegin and glEnd in a display list, as indexed meshes in which equal vertices are one.
//!
//! The list keeps its entries too, for the executions in which a run would raise an error.

use std::ops::Range;

use gl_raster::Stream;
use rustc_hash::FxHashMap;

use super::Attribute;
use crate::Context;
use crate::framebuffer::Side;
use crate::generated::enums::Primitive;
use crate::generated::lists::Op;
use crate::objects::{try_push, try_vec};

/// Fewer vertices than this are drawn sooner in a batch with their neighbours.
const FEWEST_VERTICES: usize = 48;
const ATTRIBUTES: [Attribute; 3] = [Attribute::Normal, Attribute::Color, Attribute::TexCoord(0)];

/// For each of [`ATTRIBUTES`], the value that the list has given it, and the place of that entry.
type Given = [Option<([f32; 4], usize)>; ATTRIBUTES.len()];

pub struct Weld {
    /// The entries that it stands for.
    pub entries: Range<usize>,
    /// Those among them that leave the current values behind.
    pub lasting: Vec<usize>,
    primitives: Vec<gl_raster::Primitive>,
    indices: Vec<u32>,
    arrays: Vec<(Attribute, Vec<[f32; 4]>)>,
}

/// Whether the entry gives one of [`ATTRIBUTES`].
fn give(given: &mut Given, op: &Op, at: usize) -> bool {
    let (attribute, value) = match op {
        Op::Normal(value) => (0, value),
        Op::Color(value) => (1, value),
        Op::TexCoord(value) => (2, value),
        _ => return false,
    };
    given[attribute] = Some((*value, at));
    true
}

/// The end of the whole primitives from `start` on, whose vertices all have the same attributes from the list and the
/// others from the context, and how many vertices they have.
fn measure_run(ops: &[Op], start: usize, mut given: Given) -> (usize, usize) {
    let (mut run, mut vertices, mut is_inside, mut carried) = ((start, 0), 0, false, None);
    for (at, op) in ops.iter().enumerate().skip(start) {
        let has = given.map(|value| value.is_some());
        match op {
            Op::Begin(mode) if !is_inside && Primitive::from_raw(*mode).is_some() => is_inside = true,
            Op::Vertex(_) if is_inside && *carried.get_or_insert(has) == has => vertices += 1,
            Op::End() if is_inside => (run, is_inside) = ((at + 1, vertices), false),
            _ if give(&mut given, op, at) => {}
            _ => break,
        }
    }
    run
}

/// `None` without the memory for it.
fn weld(ops: &[Op], entries: Range<usize>, vertices: usize, mut given: Given) -> Option<Weld> {
    let (mut primitives, mut indices) = (Vec::new(), try_vec(vertices).ok()?);
    let (mut known, mut arrays) = (FxHashMap::default(), Vec::new());
    for at in entries.clone() {
        match &ops[at] {
            Op::Begin(mode) => {
                let (topology, first) = (Primitive::from_raw(*mode)?.into(), indices.len() as u32);
                try_push(&mut primitives, gl_raster::Primitive { topology, first, count: 0 }).ok()?;
            }
            Op::Vertex(position) => {
                let carried =
                    ATTRIBUTES.into_iter().zip(given).filter_map(|(attribute, own)| Some((attribute, own?.0)));
                let values = carried.chain([(Attribute::Position, *position)]);
                if arrays.is_empty() {
                    arrays.extend(values.clone().map(|(attribute, _)| (attribute, Vec::new())));
                }
                let mut bits = [0u128; ATTRIBUTES.len() + 1];
                bits.iter_mut().zip(values.clone()).for_each(|(bits, (_, value))| *bits = bytemuck::cast(value));
                known.try_reserve(1).ok()?;
                let next = known.len() as u32;
                let index = *known.entry(bits).or_insert(next);
                if index == next {
                    arrays
                        .iter_mut()
                        .zip(values)
                        .try_for_each(|((_, array), (_, value))| try_push(array, value))
                        .ok()?;
                }
                indices.push(index);
                primitives.last_mut()?.count += 1;
            }
            op => _ = give(&mut given, op, at),
        }
    }
    let lasting = given.into_iter().flatten().map(|(_, at)| at).filter(|at| entries.contains(at)).collect();
    Some(Weld { entries, lasting, primitives, indices, arrays })
}

/// In the order of their entries.
pub fn welds(ops: &[Op]) -> Vec<Weld> {
    let (mut welds, mut given, mut next_run) = (Vec::new(), Given::default(), 0);
    for (at, op) in ops.iter().enumerate() {
        match op {
            Op::Begin(_) if at >= next_run => {
                let vertices;
                (next_run, vertices) = measure_run(ops, at, given);
                if vertices >= FEWEST_VERTICES {
                    welds.extend(weld(ops, at..next_run, vertices, given));
                }
            }
            Op::Begin(_) | Op::Vertex(_) | Op::End() => {}
            _ if give(&mut given, op, at) => {}
            // It may be a pop, or the call of another list.
            _ => given = Given::default(),
        }
    }
    welds
}

impl Context {
    /// Whether a glBegin would succeed.
    pub(crate) fn can_draw_weld(&self) -> bool {
        !self.is_inside_begin_end() && !self.is_incomplete(Side::Draw)
    }

    pub(crate) fn draw_weld(&mut self, weld: &Weld) {
        self.prepare_for_arrays();
        let mut vertices = self.current_attributes();
        weld.arrays.iter().for_each(|(attribute, values)| attribute.set_stream(&mut vertices, Stream::packed(values)));
        self.submit(&vertices, Some(&weld.indices), &weld.primitives);
    }
}
