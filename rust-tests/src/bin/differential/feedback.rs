//! Comparing selection and feedback buffers.

use std::ops::Range;

use gl_sys as gl;
use rust_tests::Records;

/// In pixels, and in colours and texture coordinates; more for large numbers.
const TOLERANCE: f64 = 0.012;

/// A part of the records that a comparison can leave out.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Of hits.
    Depths,
    Colors,
    RasterColors,
}

struct Item {
    token: u32,
    vertices: Vec<Vec<f64>>,
}

/// What differs, given what glRenderMode returned.
pub fn difference(records: [&Records; 2], counts: [f64; 2], left_out: Option<Detail>) -> Option<&'static str> {
    match records {
        [Records::Hits(ours), Records::Hits(mesa)] => {
            let is_same = counts[0] == counts[1] && same_hits(ours, mesa, counts[0] as usize, left_out);
            (!is_same).then_some("hits")
        }
        // Polygons may be cut into triangles, so one buffer may overflow without the other (§5.3).
        _ if counts.contains(&-1.0) => (counts.contains(&0.0)).then_some("overflow"),
        [Records::Feedback { ty, values: ours }, Records::Feedback { values: mesa, .. }] => {
            let (Some(ours), Some(mesa)) =
                (items(*ty, ours, counts[0], left_out), items(*ty, mesa, counts[1], left_out))
            else {
                return Some("format");
            };
            let is_polygon = |item: &Item| item.token == gl::POLYGON_TOKEN;
            let [our_runs, their_runs] =
                [&ours, &mesa].map(|items| items.chunk_by(|a, b| is_polygon(a) && is_polygon(b)));
            if our_runs.clone().count() != their_runs.clone().count() {
                return Some("primitives");
            }
            our_runs.zip(their_runs).find_map(|(ours, mesa)| match (ours[0].token, mesa[0].token) {
                (a, b) if a != b => Some("tokens"),
                (gl::POLYGON_TOKEN, _) => (!same_polygons(ours, mesa)).then_some("polygons"),
                _ => (!ours[0].vertices.iter().zip(&mesa[0].vertices).all(|(a, b)| same_vertex(a, b)))
                    .then_some("vertices"),
            })
        }
        _ => Some("mode"),
    }
}

fn same_hits(mut ours: &[f64], mut mesa: &[f64], count: usize, left_out: Option<Detail>) -> bool {
    (0..count).all(|_| {
        let length = 3 + ours.first().map_or(0, |&names| names as usize);
        let (Some(a), Some(b)) = (ours.split_off(..length), mesa.split_off(..length)) else { return false };
        (a[0], &a[3..]) == (b[0], &b[3..])
            && (left_out == Some(Detail::Depths) || (1..3).all(|at| same_depth(a[at], b[at])))
    })
}

/// In Mesa, a depth on the near or the far plane may wrap around.
fn same_depth(ours: f64, mesa: f64) -> bool {
    ((ours as u32).wrapping_sub(mesa as u32) as i32).unsigned_abs() < u32::MAX / 1000
}

/// Figure 5.2. Mesa does not mark each reset of the stipple, so both tokens of a line count as one.
fn items(ty: u32, values: &[f64], count: f64, left_out: Option<Detail>) -> Option<Vec<Item>> {
    let size = *[2, 3, 7, 11, 12].get(ty.wrapping_sub(gl::_2D) as usize)?;
    let (mut values, mut items) = (values.get(..count as usize)?, Vec::new());
    while let Some(&token) = values.split_off_first() {
        let (count, size) = match token as u32 {
            gl::PASS_THROUGH_TOKEN => (1, 1),
            gl::POLYGON_TOKEN => (*values.split_off_first()? as usize, size),
            gl::LINE_TOKEN | gl::LINE_RESET_TOKEN => (2, size),
            gl::POINT_TOKEN | gl::BITMAP_TOKEN | gl::DRAW_PIXEL_TOKEN | gl::COPY_PIXEL_TOKEN => (1, size),
            _ => return None,
        };
        let token = if token as u32 == gl::LINE_RESET_TOKEN { gl::LINE_TOKEN } else { token as u32 };
        let mut vertices: Vec<_> = values.split_off(..count * size)?.chunks(size).map(<[f64]>::to_vec).collect();
        let is_raster = (gl::BITMAP_TOKEN..=gl::COPY_PIXEL_TOKEN).contains(&token);
        if left_out == Some(Detail::Colors) || (left_out == Some(Detail::RasterColors) && is_raster) {
            vertices.iter_mut().filter_map(|vertex| vertex.get_mut(color_in(size))).for_each(|color| color.fill(0.0));
        }
        let item = Item { token, vertices };
        // Which way a polygon without area faces is a matter of rounding.
        if token != gl::POLYGON_TOKEN || moments(std::slice::from_ref(&item))[0] > TOLERANCE {
            items.push(item);
        }
    }
    Some(items)
}

fn color_in(vertex_size: usize) -> Range<usize> {
    if vertex_size == 12 { 4..8 } else { 3..7 }
}

/// Mesa leaves some colours unclamped.
fn same_vertex(ours: &[f64], mesa: &[f64]) -> bool {
    let color = color_in(ours.len());
    let mesa =
        mesa.iter().enumerate().map(|(at, &value)| if color.contains(&at) { value.clamp(0.0, 1.0) } else { value });
    ours.iter().zip(mesa).all(|(a, b)| (a - b).abs() <= TOLERANCE * (1.0 + 0.05 * a.abs()))
}

/// However they are cut, they have the same area around the same centre, and corners in the same place agree.
fn same_polygons(ours: &[Item], mesa: &[Item]) -> bool {
    let [our_moments, their_moments] = [ours, mesa].map(moments);
    let agrees = |corner: &Vec<f64>| {
        let is_there = |other: &&Vec<f64>| corner.iter().zip(*other).take(3).all(|(a, b)| (a - b).abs() < 1e-3);
        let mut there = mesa.iter().flat_map(|polygon| &polygon.vertices).filter(is_there).peekable();
        there.peek().is_none() || there.any(|other| same_vertex(corner, other))
    };
    our_moments.iter().zip(their_moments).all(|(a, b)| (a - b).abs() <= TOLERANCE * (100.0 + a.abs()))
        && ours.iter().flat_map(|polygon| &polygon.vertices).all(agrees)
}

/// The area, and its products with the centre's x and y.
fn moments(polygons: &[Item]) -> [f64; 3] {
    let mut sums = [0.0; 3];
    for (a, rest) in polygons.iter().filter_map(|polygon| polygon.vertices.split_first()) {
        for [b, c] in rest.array_windows() {
            let area = ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])).abs() / 2.0;
            let parts = [3.0, a[0] + b[0] + c[0], a[1] + b[1] + c[1]];
            sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += area * part / 3.0);
        }
    }
    sums
}
