//! From primitives to the points, lines and polygons that are left after clipping, culling and polygon modes.

mod assembly;
mod clip;
mod feedback;

use bytemuck::Zeroable;
use fearless_simd::Level;
pub(crate) use feedback::{Feedback, reported_position};

use self::assembly::CHUNK;
pub(crate) use self::assembly::{Element, Kind};
use crate::simd::*;
use crate::vertex::{Group, Stage, Vertex, outcode};
use crate::{OutOfMemory, PolygonMode, PolygonOffset, PolygonState, Primitive};

/// Where the colours of a point, line or polygon come from, and what is added to its depth.
#[derive(Clone, Copy)]
pub(crate) struct Paint<'a> {
    /// The vertex that colours all others, with flat shading.
    pub flat: Option<Vertex<'a>>,
    pub back_colors: bool,
    /// For the points and lines of a polygon.
    pub depth_offset: f32,
}

impl Paint<'_> {
    #[inline(always)]
    pub fn color(&self, vertex: Vertex, slot: usize) -> [f32; 4] {
        self.flat.unwrap_or(vertex).color(slot, self.back_colors)
    }
}

impl PolygonOffset {
    /// In steps of the depth buffer (§3.5.5). Depths are computed as floats, which makes two steps the smallest
    /// difference that is sure to survive.
    #[inline(always)]
    pub(crate) fn amount(&self, slopes: [f32; 2]) -> f32 {
        slopes[0].abs().max(slopes[1].abs()) * self.factor + 2.0 * self.units
    }
}

pub(crate) trait Output {
    /// The outcode bits of the planes that polygons must not cross in x and y.
    const OUTER_PLANES: u32;

    fn point(&mut self, vertex: Vertex, paint: &Paint);
    fn line(&mut self, ends: [Vertex; 2], paint: &Paint, resets_stipple: bool);
    /// `outline` has a bit for each corner whose edge to the next is not shared with another part of the primitive.
    fn polygon(&mut self, corners: &[Vertex], outline: u32, paint: &Paint);

    /// Must pass each element that it has no quicker way for to `one_by_one`, which calls the methods above.
    fn chunk(&mut self, _level: Level, chunk: &Chunk, one_by_one: &mut dyn FnMut(&mut Self, &Element)) {
        chunk.elements.iter().for_each(|element| one_by_one(self, element));
    }
}

/// Some elements, and their vertices after the vertex stage.
pub(crate) struct Chunk<'a> {
    /// Not empty.
    pub elements: &'a [Element],
    /// Whether they are of several kinds.
    pub is_mixed: bool,
    pub groups: &'a [Group],
    /// The number that elements have for the first vertex of `groups`.
    pub first_id: u32,
}

/// The memory that is reused from draw to draw.
#[derive(Default)]
pub(crate) struct Geometry {
    elements: Vec<Element>,
    ids: Vec<u32>,
    /// The first is for the results of clipping.
    groups: Vec<Group>,
}

impl Geometry {
    pub fn draw(
        &mut self,
        level: Level,
        stage: &Stage,
        indices: Option<&[u32]>,
        primitives: &[Primitive],
        output: &mut impl Output,
    ) -> Result<(), OutOfMemory> {
        self.elements.clear();
        self.elements.try_reserve(CHUNK)?;
        for primitive in primitives {
            let available = indices.map_or(u32::MAX, |indices| indices.len().try_into().unwrap_or(u32::MAX));
            let count = primitive.count.min(available.saturating_sub(primitive.first));
            let primitive = Primitive { count, ..*primitive };
            let (mut done, total) = (0, primitive.elements());
            while done < total {
                let taken = (total - done).min((CHUNK - self.elements.len()) as u32);
                primitive.assemble(done..done + taken, &mut self.elements);
                done += taken;
                if self.elements.len() == CHUNK {
                    self.draw_chunk(level, stage, indices, output)?;
                }
            }
        }
        if self.elements.is_empty() { Ok(()) } else { self.draw_chunk(level, stage, indices, output) }
    }

    /// Processes vertex 0 alone.
    pub fn single_vertex(&mut self, level: Level, stage: &Stage) -> Result<Vertex<'_>, OutOfMemory> {
        self.ids.clear();
        self.ids.try_reserve(LANES)?;
        self.ids.push(0);
        self.process_vertices(level, stage)?;
        Ok(Vertex::new(&self.groups[1..], 0))
    }

    fn draw_chunk<O: Output>(
        &mut self,
        level: Level,
        stage: &Stage,
        indices: Option<&[u32]>,
        output: &mut O,
    ) -> Result<(), OutOfMemory> {
        self.ids.clear();
        self.ids.try_reserve(4 * self.elements.len() + LANES)?;
        let first_id = dispatch!(level, simd => choose_vertices(simd, &mut self.elements, indices, &mut self.ids));
        self.process_vertices(level, stage)?;
        let (spare, groups) = self.groups.split_at_mut(1);
        let groups = &groups[..self.ids.len() / LANES];
        let is_mixed =
            self.elements.iter().fold(false, |mixed, element| mixed | (element.kind != self.elements[0].kind));
        let chunk = Chunk { elements: &self.elements, is_mixed, groups, first_id };
        output.chunk(level, &chunk, &mut |output, element| draw_element(stage, &chunk, element, spare, output));
        self.elements.clear();
        Ok(())
    }

    fn process_vertices(&mut self, level: Level, stage: &Stage) -> Result<(), OutOfMemory> {
        let count = self.ids.len().div_ceil(LANES);
        self.ids.resize(count * LANES, self.ids[0]);
        if self.groups.len() <= count {
            self.groups.try_reserve(count + 1 - self.groups.len())?;
            self.groups.resize(count + 1, Group::zeroed());
        }
        dispatch!(level, simd => stage.run(simd, self.ids.as_chunks().0, &mut self.groups[1..]));
        Ok(())
    }
}

/// Lists the vertices that `elements` need in `ids`. Afterwards, an element's vertex less the returned number is its
/// place in that list.
#[simd]
fn choose_vertices<S: Simd>(simd: S, elements: &mut [Element], indices: Option<&[u32]>, ids: &mut Vec<u32>) -> u32 {
    use fearless_simd::u32x4;
    let (mut lowest, mut highest) = (u32x4::splat(simd, u32::MAX), u32x4::splat(simd, 0));
    for element in elements.iter_mut() {
        if let Some(indices) = indices {
            element.vertices = each!(i in 4 => indices[element.vertices[i] as usize]);
        }
        (lowest, highest) = (lowest.min(element.vertices), highest.max(element.vertices));
    }
    let (lowest, highest) = (lowest.reduce_min(), highest.reduce_max());
    if ((highest - lowest) as usize) < 3 * elements.len() + 2 {
        ids.extend((0..highest - lowest + 1).map(|i| lowest + i));
        return lowest;
    }
    // Scattered vertices are listed one by one; a small table finds most of those that are shared.
    let mut recent = [0_u16; 512];
    for vertex in elements.iter_mut().flat_map(|element| &mut element.vertices) {
        let place = &mut recent[*vertex as usize % 512];
        if ids.get(usize::from(*place)) != Some(vertex) {
            *place = ids.len() as u16;
            ids.push(*vertex);
        }
        *vertex = u32::from(*place);
    }
    0
}

impl PolygonState {
    pub(crate) fn is_filled(&self) -> bool {
        self.modes == [PolygonMode::Fill; 2]
    }

    #[inline(always)]
    pub(crate) fn culls(&self, back: bool) -> bool {
        self.cull.is_some_and(|faces| faces.includes(back))
    }
}

#[inline(always)]
fn draw_element<O: Output>(stage: &Stage, chunk: &Chunk, element: &Element, spare: &mut [Group], output: &mut O) {
    let vertex = |i: usize| Vertex::new(chunk.groups, (element.vertices[i] - chunk.first_id) as usize);
    let corners = [vertex(0), vertex(1), vertex(2)];
    let [a, b, c] = each!(i in 3 => corners[i].outcode() & (O::OUTER_PLANES | !outcode::GUARD_BAND));
    if a & b & c & !outcode::NO_WINDOW != 0 {
        return;
    }
    let mut planes = a | b | c;
    let paint = Paint {
        flat: stage.state.rasterization.flat_shading.then(|| vertex(3)),
        back_colors: false,
        depth_offset: 0.0,
    };
    match element.kind {
        Kind::Point if planes == 0 => output.point(corners[0], &paint),
        Kind::Point => {}
        Kind::Line if planes == 0 => output.line([corners[0], corners[1]], &paint, element.resets_stipple),
        Kind::Line => {
            if clip::clip(stage, &corners[..2], 0, planes, &mut spare[0]).0 == 2 {
                output.line([Vertex::new(spare, 0), Vertex::new(spare, 1)], &paint, element.resets_stipple);
            }
        }
        Kind::Triangle => {
            let mut outline = u32::from(element.outline);
            if stage.state.rasterization.polygon.is_filled() {
                planes &= O::OUTER_PLANES | !outcode::SIDES;
            } else if element.obeys_edge_flags {
                outline &= (0..3).map(|i| u32::from(corners[i].edge_flag()) << i).sum::<u32>();
            }
            if planes == 0 {
                return draw_polygon(stage, &corners, outline, paint, element.resets_stipple, output);
            }
            let (count, outline) = clip::clip(stage, &corners, outline, planes, &mut spare[0]);
            let clipped: [Vertex; LANES] = std::array::from_fn(|lane| Vertex::new(spare, lane));
            if count > 0 {
                draw_polygon(stage, &clipped[..count], outline, paint, element.resets_stipple, output);
            }
        }
    }
}

/// Culls (§3.5.1), and applies the polygon mode (§3.5.4).
fn draw_polygon<O: Output>(
    stage: &Stage,
    corners: &[Vertex],
    outline: u32,
    mut paint: Paint,
    mut resets_stipple: bool,
    output: &mut O,
) {
    let state = &stage.state.rasterization.polygon;
    // Filling must see the facing that the rounded corners have, or a mesh could get gaps.
    let is_rounded = O::OUTER_PLANES == outcode::GUARD_BAND && state.is_filled();
    let [x, y, area] = normal(corners, |corner| match is_rounded {
        true => [corner.window().x.into(), corner.window().y.into(), 0.0],
        false => stage.viewport.exact(corner.clip()),
    });
    // Without area, it faces back either way (§2.14.1).
    let is_front = if state.front_is_clockwise { area < 0.0 } else { area > 0.0 };
    let back = !is_front;
    if state.culls(back) {
        return;
    }
    paint.back_colors = back && stage.outputs.back_colors;
    let mode = state.modes[usize::from(back)];
    if (mode == PolygonMode::Point && state.offset.point) || (mode == PolygonMode::Line && state.offset.line) {
        let slopes = if area == 0.0 { [0.0; 2] } else { [(x / area) as f32, (y / area) as f32] };
        paint.depth_offset = state.offset.amount(slopes);
    }
    let edges = (0..corners.len()).filter(|i| outline >> i & 1 != 0);
    match mode {
        PolygonMode::Fill => output.polygon(corners, outline, &paint),
        PolygonMode::Point => edges.for_each(|i| output.point(corners[i], &paint)),
        PolygonMode::Line => edges.for_each(|i| {
            output.line([corners[i], corners[(i + 1) % corners.len()]], &paint, std::mem::take(&mut resets_stipple));
        }),
    }
}

/// The normal of a polygon in window space. Its z is twice the signed area.
fn normal(corners: &[Vertex], position: impl Fn(Vertex) -> [f64; 3]) -> [f64; 3] {
    let origin = position(corners[0]);
    let (mut normal, mut from) = ([0.0; 3], [0.0; 3]);
    for corner in &corners[1..] {
        let point = position(*corner);
        let to = each!(i in 3 => point[i] - origin[i]);
        normal = each!(i in 3 => normal[i] + from[(i + 1) % 3] * to[(i + 2) % 3] - from[(i + 2) % 3] * to[(i + 1) % 3]);
        from = to;
    }
    normal
}
