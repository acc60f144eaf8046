//! Comparing selection and feedback buffers.

use gl_sys as gl;
use rust_tests::Records;

/// In pixels, and in colours and texture coordinates; more for large numbers.
const TOLERANCE: f64 = 0.012;

struct Item<'a> {
    token: u32,
    vertices: Vec<&'a [f64]>,
}

/// What differs, given what glRenderMode returned.
pub fn difference(records: [&Records; 2], counts: [f64; 2]) -> Option<&'static str> {
    match records {
        [Records::Hits(ours), Records::Hits(mesa)] => {
            let is_same = counts[0] == counts[1] && same_hits(ours, mesa, counts[0] as usize);
            (!is_same).then_some("hits")
        }
        // Polygons may be cut into triangles, so one buffer may overflow without the other (§5.3).
        _ if counts.contains(&-1.0) => (counts.contains(&0.0)).then_some("overflow"),
        [Records::Feedback { ty, values: ours }, Records::Feedback { values: mesa, .. }] => {
            let (Some(ours), Some(mesa)) = (items(*ty, ours, counts[0]), items(*ty, mesa, counts[1])) else {
                return Some("format");
            };
            let is_polygon = |item: &Item<'_>| item.token == gl::POLYGON_TOKEN;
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

fn same_hits(mut ours: &[f64], mut mesa: &[f64], count: usize) -> bool {
    (0..count).all(|_| {
        let length = 3 + ours.first().map_or(0, |&names| names as usize);
        let (Some(a), Some(b)) = (ours.split_off(..length), mesa.split_off(..length)) else { return false };
        (a[0], &a[3..]) == (b[0], &b[3..])
            && (1..3).all(|depth| (a[depth] - b[depth]).abs() < 1e-3 * f64::from(u32::MAX))
    })
}

/// Figure 5.2.
fn items(ty: u32, values: &[f64], count: f64) -> Option<Vec<Item<'_>>> {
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
        items.push(Item { token: token as u32, vertices: values.split_off(..count * size)?.chunks(size).collect() });
    }
    Some(items)
}

fn same_vertex(ours: &[f64], mesa: &[f64]) -> bool {
    ours.iter().zip(mesa).all(|(a, b)| (a - b).abs() <= TOLERANCE * (1.0 + 0.05 * a.abs()))
}

/// However they are cut, they have the same area, and the side with fewer corners has none that the other lacks.
fn same_polygons(ours: &[Item<'_>], mesa: &[Item<'_>]) -> bool {
    let area = |polygon: &Item<'_>| {
        let edges = polygon.vertices.iter().zip(polygon.vertices.iter().cycle().skip(1));
        edges.map(|(from, to)| from[0] * to[1] - to[0] * from[1]).sum::<f64>().abs() / 2.0
    };
    let [our_area, their_area] = [ours, mesa].map(|polygons| polygons.iter().map(area).sum::<f64>());
    let is_within = |some: &[Item<'_>], all: &[Item<'_>]| {
        let is_among_all =
            |corner: &&[f64]| all.iter().flat_map(|it| &it.vertices).any(|other| same_vertex(corner, other));
        some.iter().flat_map(|polygon| &polygon.vertices).all(is_among_all)
    };
    (our_area - their_area).abs() <= TOLERANCE * (10.0 + our_area) && (is_within(ours, mesa) || is_within(mesa, ours))
}
