//! Evaluators (§5.1).

use std::array::from_fn;

use crate::Context;
use crate::caller::Output;
use crate::diagnostics::Other;
use crate::generated::enums::{Capability, MapQuery, MapTarget, PolygonMode, Primitive};
use crate::limits::EVALUATOR_ORDER;
use crate::number::{Answer, Number, show};
use crate::vertex::Vertex;

type Point = [f32; 4];

/// What a map gives, in the order of the enums of either dimension.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Color,
    Index,
    Normal,
    TexCoord1,
    TexCoord2,
    TexCoord3,
    TexCoord4,
    Vertex3,
    Vertex4,
}

const VALUES: usize = Value::Vertex4 as usize + 1;
const COMPONENTS: [usize; VALUES] = [4, 1, 3, 1, 2, 3, 4, 3, 4];
const FIRST_TARGETS: [MapTarget; 2] = [MapTarget::Map1Color4, MapTarget::Map2Color4];
const ORIGIN: Point = [0.0, 0.0, 0.0, 1.0];

impl MapTarget {
    /// 0 for a curve or 1 for a surface, and the [`Value`].
    fn place(self) -> (usize, usize) {
        let is_surface = usize::from(self.raw() >= FIRST_TARGETS[1].raw());
        (is_surface, (self.raw() - FIRST_TARGETS[is_surface].raw()) as usize)
    }

    pub(crate) fn components(self) -> usize {
        COMPONENTS[self.place().1]
    }
}

/// A curve is a surface of order 1 in v.
struct Map {
    domain: [[f32; 2]; 2],
    order: [usize; 2],
    /// v runs fastest. Missing components are those of (0, 0, 0, 1).
    points: Vec<Point>,
}

pub struct Maps([[Map; VALUES]; 2]);

impl Default for Maps {
    fn default() -> Self {
        let initial = |value: usize| match value {
            _ if value == Value::Color as usize => [1.0; 4],
            _ if value == Value::Index as usize => [1.0, 0.0, 0.0, 1.0],
            _ if value == Value::Normal as usize => [0.0, 0.0, 1.0, 1.0],
            _ => ORIGIN,
        };
        Self(from_fn(|_| from_fn(|value| Map { domain: [[0.0, 1.0]; 2], order: [1, 1], points: vec![initial(value)] })))
    }
}

impl Maps {
    /// Each map's target, and all of its state in words.
    pub fn show(&self) -> impl Iterator<Item = (u32, String)> {
        self.0.iter().enumerate().flat_map(|(is_surface, maps)| {
            maps.iter().enumerate().map(move |(value, map)| {
                let domain = show(map.domain[..=is_surface].as_flattened());
                let order = show(&map.order.map(|order| order as i32)[..=is_surface]);
                let points: Vec<_> = map.points.iter().map(|point| show(&point[..COMPONENTS[value]])).collect();
                let text = format!("domain {domain}, order {order}, points {}", points.join(" "));
                (FIRST_TARGETS[is_surface].raw() + value as u32, text)
            })
        })
    }
}

/// A Bézier curve's point and derivative, by de Casteljau's steps.
fn curve(points: impl Iterator<Item = Point>, t: f32) -> (Point, Point) {
    let (mut work, mut order) = ([ORIGIN; EVALUATOR_ORDER], 0);
    for (slot, point) in work.iter_mut().zip(points) {
        (*slot, order) = (point, order + 1);
    }
    let mut derivative = [0.0; 4];
    for remaining in (1..order).rev() {
        derivative = from_fn(|c| (order - 1) as f32 * (work[1][c] - work[0][c]));
        for at in 0..remaining {
            work[at] = from_fn(|c| (1.0 - t) * work[at][c] + t * work[at + 1][c]);
        }
    }
    (work[0], derivative)
}

impl Map {
    /// The value at (u, v), and its derivatives by u and by v.
    fn evaluate(&self, coordinates: [f32; 2]) -> [Point; 3] {
        let length = self.domain.map(|[first, last]| last - first);
        let [u, v] = from_fn(|axis| (coordinates[axis] - self.domain[axis][0]) / length[axis]);
        let mut rows = [(ORIGIN, ORIGIN); EVALUATOR_ORDER];
        for (row, points) in rows.iter_mut().zip(self.points.chunks(self.order[1])) {
            *row = if let [only] = points { (*only, [0.0; 4]) } else { curve(points.iter().copied(), v) };
        }
        let rows = &rows[..self.order[0]];
        let (value, by_u) = curve(rows.iter().map(|row| row.0), u);
        let (by_v, _) = curve(rows.iter().map(|row| row.1), u);
        [value, by_u.map(|c| c / length[0]), by_v.map(|c| c / length[1])]
    }
}

/// The unit normal of a surface, from its homogeneous point and derivatives.
fn automatic_normal([point, by_u, by_v]: [Point; 3]) -> [f32; 3] {
    let [u, v] = [by_u, by_v].map(|by| from_fn::<f32, 3, _>(|c| by[c] * point[3] - by[3] * point[c]));
    let normal: [f32; 3] = from_fn(|c| u[(c + 1) % 3] * v[(c + 2) % 3] - u[(c + 2) % 3] * v[(c + 1) % 3]);
    let length = libm::sqrtf(normal.iter().map(|c| c * c).sum());
    if length > 0.0 { normal.map(|c| c / length) } else { normal }
}

/// Step `index` of a grid; the last one is the domain's end exactly.
fn grid_point(index: i32, segments: i32, first: f32, last: f32) -> f32 {
    if index == segments { last } else { first + index as f32 * ((last - first) / segments as f32) }
}

/// A mesh of more points than this would take minutes, and is out of memory in place of hanging the program.
const MOST_MESH_POINTS: u64 = 1 << 24;

fn check_mesh_size(ranges: &[(i32, i32)]) -> Result<bool, gl_raster::OutOfMemory> {
    let counts = ranges.iter().map(|&(first, last)| (i64::from(last) - i64::from(first) + 1).max(0) as u64);
    match counts.fold(1, u64::saturating_mul) {
        0..=MOST_MESH_POINTS => Ok(ranges.iter().all(|(first, last)| first <= last)),
        _ => Err(gl_raster::OutOfMemory),
    }
}

impl Context {
    pub(crate) fn map1<T: Number>(
        &mut self,
        target: MapTarget,
        u1: f32,
        u2: f32,
        stride: i32,
        order: i32,
        points: &[T],
    ) {
        self.map2(target, u1, u2, stride, order, 0.0, 1.0, 0, 1, points);
    }

    #[expect(clippy::too_many_arguments, reason = "those of the command")]
    pub(crate) fn map2<T: Number>(
        &mut self,
        target: MapTarget,
        u1: f32,
        u2: f32,
        u_stride: i32,
        u_order: i32,
        v1: f32,
        v2: f32,
        v_stride: i32,
        v_order: i32,
        points: &[T],
    ) {
        if points.is_empty() {
            return;
        }
        let ((is_surface, value), order) = (target.place(), [u_order as usize, v_order as usize]);
        let starts =
            (0..order[0]).flat_map(|u| (0..order[1]).map(move |v| u * u_stride as usize + v * v_stride as usize));
        let point =
            |start: usize| from_fn(|c| if c < COMPONENTS[value] { points[start + c].float() } else { ORIGIN[c] });
        self.maps.0[is_surface][value] =
            Map { domain: [[u1, u2], [v1, v2]], order, points: starts.map(point).collect() };
        self.note_other_write(Other::Map(target.raw()));
    }

    pub(crate) fn get_map<T: Answer>(&self, target: MapTarget, query: MapQuery, out: Output<T>) {
        let (is_surface, value) = target.place();
        let map = &self.maps.0[is_surface][value];
        match query {
            MapQuery::Order => out.answer(&map.order.map(|order| order as i32)[..=is_surface]),
            MapQuery::Domain => out.answer(map.domain[..=is_surface].as_flattened()),
            MapQuery::Coeff => {
                let coefficients = map.points.iter().flat_map(|point| &point[..COMPONENTS[value]]);
                out.answer(&coefficients.copied().collect::<Vec<_>>());
            }
        }
    }

    /// Evaluates the first enabled map among `values`.
    fn evaluate(&self, is_surface: usize, values: &[Value], coordinates: [f32; 2]) -> Option<[Point; 3]> {
        let capability = |value: Value| Capability::from_raw(FIRST_TARGETS[is_surface].raw() + value as u32);
        let value = values.iter().find(|value| capability(**value).is_some_and(|switch| self.is_enabled(switch)))?;
        let mut result = self.maps.0[is_surface][*value as usize].evaluate(coordinates);
        let given = COMPONENTS[*value as usize];
        result[0][given..].copy_from_slice(&ORIGIN[given..]);
        Some(result)
    }

    /// Gives a vertex whose evaluated attributes replace the current ones, which stay as they are.
    fn evaluate_vertex(&mut self, is_surface: usize, coordinates: [f32; 2]) {
        use Value::*;
        let of = |values: &[Value]| self.evaluate(is_surface, values, coordinates);
        let Some(position) = of(&[Vertex4, Vertex3]) else { return };
        let current = self.vertex_at(position[0]);
        let vertex = Vertex {
            color: of(&[Color]).map_or(current.color, |color| color[0]),
            tex_coord: of(&[TexCoord4, TexCoord3, TexCoord2, TexCoord1]).map_or(current.tex_coord, |value| value[0]),
            normal: match of(&[Normal]) {
                _ if is_surface == 1 && self.state.auto_normal() => automatic_normal(position),
                Some([[x, y, z, _], ..]) => [x, y, z],
                None => current.normal,
            },
            ..current
        };
        self.add_vertex(vertex);
    }

    pub(crate) fn eval_coord1(&mut self, u: f32) {
        self.evaluate_vertex(0, [u, 0.0]);
    }

    pub(crate) fn eval_coord2(&mut self, u: f32, v: f32) {
        self.evaluate_vertex(1, [u, v]);
    }

    pub(crate) fn map_grid1(&mut self, segments: i32, u1: f32, u2: f32) {
        self.state.set_map1_grid_segments(segments);
        self.state.set_map1_grid_domain([u1, u2]);
    }

    pub(crate) fn map_grid2(&mut self, u_segments: i32, u1: f32, u2: f32, v_segments: i32, v1: f32, v2: f32) {
        self.state.set_map2_grid_segments([u_segments, v_segments]);
        self.state.set_map2_grid_domain([u1, u2, v1, v2]);
    }

    pub(crate) fn eval_point1(&mut self, i: i32) {
        let [u1, u2] = self.state.map1_grid_domain();
        self.eval_coord1(grid_point(i, self.state.map1_grid_segments(), u1, u2));
    }

    pub(crate) fn eval_point2(&mut self, i: i32, j: i32) {
        let ([u_segments, v_segments], [u1, u2, v1, v2]) =
            (self.state.map2_grid_segments(), self.state.map2_grid_domain());
        self.eval_coord2(grid_point(i, u_segments, u1, u2), grid_point(j, v_segments, v1, v2));
    }

    pub(crate) fn eval_mesh1(&mut self, mode: PolygonMode, i1: i32, i2: i32) -> Result<(), gl_raster::OutOfMemory> {
        if check_mesh_size(&[(i1, i2)])? {
            self.begin(if mode == PolygonMode::Point { Primitive::Points } else { Primitive::LineStrip });
            (i1..=i2).for_each(|i| self.eval_point1(i));
            self.end();
        }
        Ok(())
    }

    pub(crate) fn eval_mesh2(
        &mut self,
        mode: PolygonMode,
        i1: i32,
        i2: i32,
        j1: i32,
        j2: i32,
    ) -> Result<(), gl_raster::OutOfMemory> {
        if !check_mesh_size(&[(i1, i2), (j1, j2)])? {
            return Ok(());
        }
        let mut draw = |primitive, points: &mut dyn Iterator<Item = (i32, i32)>| {
            self.begin(primitive);
            points.for_each(|(i, j)| self.eval_point2(i, j));
            self.end();
        };
        match mode {
            PolygonMode::Point => draw(Primitive::Points, &mut (j1..=j2).flat_map(|j| (i1..=i2).map(move |i| (i, j)))),
            PolygonMode::Line => {
                (j1..=j2).for_each(|j| draw(Primitive::LineStrip, &mut (i1..=i2).map(|i| (i, j))));
                (i1..=i2).for_each(|i| draw(Primitive::LineStrip, &mut (j1..=j2).map(|j| (i, j))));
            }
            PolygonMode::Fill => {
                (j1..j2).for_each(|j| draw(Primitive::QuadStrip, &mut (i1..=i2).flat_map(|i| [(i, j), (i, j + 1)])));
            }
        }
        Ok(())
    }
}
