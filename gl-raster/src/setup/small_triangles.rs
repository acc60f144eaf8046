//! Setting up 16 triangles at a time. It gives the shapes that `polygon` would, for the triangles that are most
//! numerous: filled, unclipped, and small enough for their edges to need only 32 bits.

use std::mem::offset_of;

use bytemuck::{Zeroable, cast_mut, cast_slice};

use super::{Recorded, Setup};
use crate::fragment::Ramp;
use crate::geometry::{Chunk, Element, Kind};
use crate::rect::Bounds;
use crate::simd::*;
use crate::tile::{HALF_PIXEL, PIXEL, Shape};
use crate::unchecked::{gather, gather_vectors};
use crate::vertex::{Group, outcode};
use crate::{OutOfMemory, SUBPIXEL_BITS};

/// The most subpixels that a triangle may span each way.
const SMALL: i32 = 96 * PIXEL;
const VECTOR_BYTES: i32 = size_of::<[f32; 4]>() as i32;

/// What is known of each triangle, ready to be added one by one.
#[derive(Zeroable)]
#[repr(C, align(64))]
struct Prepared {
    /// The words of a shape, four at a time.
    shapes: [[[f32; 4]; LANES]; size_of::<Shape>() / 16],
    /// Of the second and third corner's weight, with perspective: each in x and y.
    gradients: [[f32; 4]; LANES],
    /// Where each corner's first varying is among the groups, counted in vectors; and where its colours are.
    places: [[[i32; LANES]; 3]; 2],
    /// A bit for each that has a ramp, and so no attributes.
    ramps: u64,
}

impl Setup<'_> {
    /// Passes the elements that it cannot set up to `other`, in their turn.
    #[simd]
    #[inline(never)]
    pub(super) fn add_small_triangles<S: Simd>(
        &mut self,
        simd: S,
        chunk: &Chunk,
        program: Recorded,
        other: &mut dyn FnMut(&mut Self, &Element),
    ) -> Result<(), OutOfMemory> {
        let mut codes = Words::splat(simd, 0);
        for group in chunk.groups {
            codes |= Words::load_array_ref(simd, &group.outcodes);
        }
        let may_cross = (codes & !outcode::SIDES).simd_ne(0).any_true();
        let mut prepared = Prepared::zeroed();
        for elements in chunk.elements.chunks(LANES) {
            let (ready, others) = self.prepare(simd, chunk, elements, may_cross, program, &mut prepared);
            let mut left = ready | others;
            while left != 0 {
                let lane = left.trailing_zeros() as usize % LANES;
                left &= left - 1;
                if ready >> lane & 1 != 0 {
                    self.add_prepared(simd, chunk.groups, &prepared, lane, program)?;
                } else {
                    other(self, &elements[lane]);
                }
            }
        }
        Ok(())
    }

    /// Returns a bit for each triangle that is ready, and one for each element that needs the general way.
    #[inline(always)]
    fn prepare<S: Simd>(
        &self,
        simd: S,
        chunk: &Chunk,
        elements: &[Element],
        may_cross: bool,
        program: Recorded,
        out: &mut Prepared,
    ) -> (u64, u64) {
        let (state, groups) = (&self.state.rasterization, cast_slice::<_, u8>(chunk.groups));
        let numbers = Ints::load_array(simd, LANE_X) + (Ints::load_array(simd, LANE_Y) << 2);
        let ids =
            gather_vectors(cast_slice(elements), numbers.min(elements.len() as i32 - 1) * size_of::<Element>() as i32);
        let ids = each!(i in 4 => ids[i].bitcast::<Ints<S>>() - chunk.first_id as i32);
        let group_starts = each!(i in 4 => (ids[i] >> 4) * size_of::<Group>() as i32);
        let vertices = each!(i in 4 => group_starts[i] + (ids[i] & 15) * VECTOR_BYTES);

        let (mut present, mut others) = ((1 << elements.len()) - 1, 0);
        if chunk.is_mixed {
            others = (0..).zip(elements).map(|(lane, element)| u64::from(element.kind != Kind::Triangle) << lane).sum();
        }
        if may_cross {
            let first = offset_of!(Group, outcodes) as i32 / 4;
            let [a, b, c] =
                each!(i in 3 => gather(cast_slice(chunk.groups), (group_starts[i] >> 2) + (ids[i] & 15) + first));
            present &= (a & b & c & !outcode::NO_WINDOW).simd_eq(0).to_bitmask();
            others |= ((a | b | c) & !outcode::SIDES).simd_ne(0).to_bitmask();
        }

        let windows = each!(i in 3 => gather_vectors(groups, vertices[i] + offset_of!(Group, window) as i32));
        let points: [[Ints<S>; 2]; 3] = each!(i in 3 => each!(axis in 2 => windows[i][axis].bitcast()));
        let low = each!(axis in 2 => points[0][axis].min(points[1][axis]).min(points[2][axis]));
        let high = each!(axis in 2 => points[0][axis].max(points[1][axis]).max(points[2][axis]));
        let (limit, reach) = (self.polygon_limit, program.reach());
        let start = each!(axis in 2 => ((low[axis] + (HALF_PIXEL - 1 - reach)) >> SUBPIXEL_BITS).max([limit.left, limit.bottom][axis]));
        let end = each!(axis in 2 => ((high[axis] + (HALF_PIXEL + reach)) >> SUBPIXEL_BITS).min([limit.right, limit.top][axis]));
        let has_pixels = (start[0].simd_lt(end[0]) & start[1].simd_lt(end[1])).to_bitmask();
        others |= has_pixels & (high[0] - low[0]).max(high[1] - low[1]).simd_gt(SMALL).to_bitmask();

        let sides = each!(i in 2 => each!(axis in 2 => points[i + 1][axis] - points[0][axis]));
        let area = sides[0][0] * sides[1][1] - sides[1][0] * sides[0][1];
        let is_back = if state.polygon.front_is_clockwise { area.simd_gt(0) } else { area.simd_lt(0) };
        let [kept_front, kept_back] = each!(side in 2 => u64::from(!state.polygon.culls(side == 1)).wrapping_neg());
        let is_kept = is_back.to_bitmask() & kept_back | !is_back.to_bitmask() & kept_front;
        let ready = present & !others & has_pixels & is_kept & area.simd_ne(0).to_bitmask();
        if ready == 0 {
            return (0, present & others);
        }

        let sign = (area >> 31) | 1;
        let anchor = each!(axis in 2 => ((start[axis] & !3) << SUBPIXEL_BITS) + HALF_PIXEL);
        each!(i in 3 => {
            let (from, to) = (points[i], points[(i + 1) % 3]);
            let (a, b) = ((from[1] - to[1]) * sign, (to[0] - from[0]) * sign);
            let c = a * (anchor[0] - from[0]) + b * (anchor[1] - from[1]);
            let c = (a.simd_gt(0) | (a.simd_eq(0) & b.simd_gt(0))).select(c, c - 1);
            store_vectors([a.bitcast(), b.bitcast(), c.bitcast(), (c >> 31).bitcast()], &mut out.shapes[i]);
        });

        let scale = PIXEL as f32 / float(area);
        let [[x1, y1], [x2, y2]] = each!(i in 2 => each!(axis in 2 => float(sides[i][axis]) * scale));
        let gradients = [[y2, -x2], [-y1, x1]];
        let nearness = each!(i in 2 => windows[0][3] / windows[i + 1][3]);
        let rises = each!(i in 2 => windows[i + 1][2] - windows[0][2]);
        let [depth, perspective] =
            each!(i in 2 => slopes([rises, [nearness[0] - 1.0, nearness[1] - 1.0]][i], gradients));
        let (mut z, offset) = (windows[0][2], &state.polygon.offset);
        if offset.fill {
            z += depth[0].abs().max_precise(depth[1].abs()) * offset.factor + offset.amount([0.0; 2]);
        }
        let origin = each!(axis in 2 => float(points[0][axis] - HALF_PIXEL) * (1.0 / PIXEL as f32));
        let corners = each!(i in 2 => ([start, end][i][0] | ([start, end][i][1] << 16)).bitcast());
        store_vectors([corners[0], corners[1], origin[0], origin[1]], &mut out.shapes[3]);
        store_vectors([z, depth[0], depth[1], Floats::splat(simd, 0.0)], &mut out.shapes[4]);

        let [front, back] = [offset_of!(Group, varyings), offset_of!(Group, back_colors)].map(|offset| offset as i32);
        let side = is_back
            .select(Ints::splat(simd, if self.outputs.back_colors { back } else { front }), Ints::splat(simd, front));
        let colors = each!(i in 3 => side + if state.flat_shading { vertices[3] } else { vertices[i] });
        let mut has_ramp = Mask::splat(simd, false);
        if program.is_plain {
            let warp = (nearness[0] - 1.0).abs() + (nearness[1] - 1.0).abs();
            let colors = each!(i in 3 => gather_vectors(groups, colors[i]));
            let words;
            (has_ramp, words) = Ramp::of_triangles(&colors, gradients, warp, origin, [start, end]);
            store_vectors(each!(i in 4 => words[i].bitcast()), &mut out.shapes[6]);
            store_vectors(each!(i in 4 => words[4 + i % 2].bitcast()), &mut out.shapes[7]);
        }
        let command = Words::splat(simd, program.command).bitcast();
        store_vectors([perspective[0], perspective[1], command, has_ramp.to_vector().bitcast()], &mut out.shapes[5]);
        out.ramps = has_ramp.to_bitmask();
        if self.slots > 0 && ready & !out.ramps != 0 {
            store_vectors(each!(i in 4 => gradients[i / 2][i % 2] * nearness[i / 2]), &mut out.gradients);
            out.places = [each!(i in 3 => *((vertices[i] + front) >> 4)), each!(i in 3 => *(colors[i] >> 4))];
        }
        (ready, present & others)
    }

    #[inline(always)]
    fn add_prepared<S: Simd>(
        &mut self,
        simd: S,
        groups: &[Group],
        prepared: &Prepared,
        lane: usize,
        program: Recorded,
    ) -> Result<(), OutOfMemory> {
        let batch = &mut self.queue.batch;
        // Changing a field of a local copy would have the compiler take it apart, and the processor stall on the parts.
        let write = |shape: &mut Shape| {
            let words: &mut [[f32; 4]; size_of::<Shape>() / 16] = cast_mut(shape);
            words.iter_mut().zip(&prepared.shapes).for_each(|(words, lanes)| *words = lanes[lane]);
        };
        let [left, bottom, right, top, ..] = bytemuck::cast::<_, [u16; 8]>(prepared.shapes[3][lane]).map(i32::from);
        let bounds = Bounds { left, bottom, right, top };
        if self.slots == 0 || prepared.ramps >> lane & 1 != 0 {
            return batch.add_shape_with(bounds, program.weight, write);
        }
        batch.attributes.try_reserve(3 * self.slots)?;
        let attributes = batch.attributes.len() as u32;
        batch.add_shape_with(bounds, program.weight, |shape| {
            write(shape);
            shape.attributes = attributes;
        })?;
        let (vectors, gradients) = (cast_slice::<_, [f32; 4]>(groups), &prepared.gradients[lane]);
        for slot in 0..self.slots {
            let places = &prepared.places[usize::from(slot < self.outputs.varyings.colors())];
            let [a, b, c] =
                each!(i in 3 => Quad::load_array_ref(simd, &vectors[places[i][lane] as usize + slot * LANES]));
            let [across, up] = each!(axis in 2 => (b - a) * gradients[axis] + (c - a) * gradients[2 + axis]);
            batch.attributes.extend_from_slice(&[*a, *across, *up]);
        }
        Ok(())
    }
}
