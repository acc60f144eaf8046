//! Which pixels and samples primitives cover.

use gl_raster::*;

use crate::random::Dice;
use crate::{Easel, additive, colored};

const ONE_STEP: Color = [1.0 / 255.0; 4];

/// Draws a mesh that covers the target, whose vertices are moved at random and then by `place`.
fn assert_mesh_is_watertight(easel: &mut Easel, cells: u32, seed: u64, place: impl Fn([f32; 2]) -> [f32; 4]) {
    let (mut dice, desc) = (Dice::new(seed), easel.color.desc());
    let mut positions = Vec::new();
    for (column, row) in (0..=cells).flat_map(|row| (0..=cells).map(move |column| (column, row))) {
        let [x, y] = [column, row].map(|i| (i as f32 + dice.number(-0.2, 0.2) - 0.5) / (cells - 1) as f32);
        positions.push(place([x * desc.width as f32, y * desc.height as f32]));
    }
    let corners = (0..cells * cells).map(|cell| cell + cell / cells);
    let indices: Vec<_> = corners.flat_map(|i| [i, i + 1, i + cells + 2, i + cells + 1]).collect();
    easel.clear([0.0; 4]);
    let ops = easel.renderer.fragment_ops_mut();
    (ops.blend, ops.count_samples) = (additive(), true);
    let vertices = Vertices { position: Stream::packed(&positions), ..colored([4.0 / 255.0; 4]) };
    let quads = Primitive { topology: Topology::Quads, first: 0, count: indices.len() as u32 };
    easel.renderer.draw(&vertices, Some(&indices), &[quads]);
    let samples = u64::from(desc.width * desc.height) * if desc.multisampled { 4 } else { 1 };
    assert_eq!(easel.renderer.take_sample_count(), samples, "{cells} cells, seed {seed}");
    assert!(easel.colors().iter().all(|&color| color == [4; 4]), "{cells} cells, seed {seed}");
}

#[test]
fn triangles_that_share_an_edge_leave_no_gap_and_no_double_hit() {
    for (seed, mut easel) in (0..).zip([Easel::new(256, 128), Easel::multisampled(128, 64)]) {
        for cells in [2, 3, 7, 20, 200] {
            assert_mesh_is_watertight(&mut easel, cells, seed, |[x, y]| [x, y, 0.0, 1.0]);
        }
        // Edges through pixel centres and sample positions.
        for grid in [2.0, 8.0] {
            assert_mesh_is_watertight(&mut easel, 9, seed, |[x, y]| {
                [(x * grid).round() / grid, (y * grid).round() / grid, 0.0, 1.0]
            });
        }
    }
}

#[test]
fn clipping_keeps_shared_edges_tight() {
    let mut easel = Easel::new(128, 128);
    for (seed, scale) in (0..24).zip([300.0, 5e3, 1e6].into_iter().cycle()) {
        // One vertex stays in view; the others lie beyond the guard band.
        assert_mesh_is_watertight(&mut easel, 2, seed, |[x, y]| {
            let is_middle = (x - 64.0).abs() < 40.0 && (y - 64.0).abs() < 40.0;
            let [x, y] = [x, y].map(|position| if is_middle { position } else { (position - 64.0) * scale });
            [x, y, 0.0, 1.0]
        });
    }
}

#[test]
fn a_triangle_covers_the_centres_inside_it() {
    let (mut dice, mut easel) = (Dice::new(1), Easel::new(128, 64));
    for _ in 0..200 {
        let reach = dice.pick(&[6.0, 40.0, 300.0]);
        let corners =
            [(); 3].map(|()| dice.numbers::<2>(-reach, reach).map(|v| ((v + 40.0) * 16.0).round() / 16.0 + 1.0 / 64.0));
        easel.clear([0.0; 4]);
        easel.draw(Topology::Triangles, &corners, Vertices::default());
        let colors = easel.colors();
        for (i, color) in colors.iter().enumerate() {
            let (x, y) = ((i % 128) as f64 + 0.5, (i / 128) as f64 + 0.5);
            let sides = [0, 1, 2].map(|i| {
                let ([ax, ay], [bx, by]) = (corners[i].map(f64::from), corners[(i + 1) % 3].map(f64::from));
                (bx - ax) * (y - ay) - (by - ay) * (x - ax)
            });
            let is_inside = sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0);
            assert!(sides.contains(&0.0) || is_inside == (color[0] > 0), "{corners:?} at {x}, {y}");
        }
    }
}

/// The pixels whose diamonds a segment exits (§3.4.1), after the specification's small shift.
fn diamond_exits(ends: [[f32; 2]; 2], size: i32) -> Vec<[i32; 2]> {
    let [a, b] = ends.map(|[x, y]| [f64::from(x) - 1e-5, f64::from(y) - 1e-10]);
    let exits = |&[x, y]: &[i32; 2]| {
        // Turned by 45 degrees, the diamond is a square.
        let [from, to] =
            [a, b].map(|[px, py]| [px - f64::from(x) - 0.5, py - f64::from(y) - 0.5]).map(|[u, v]| [u + v, u - v]);
        let times = [0, 1].map(|i| [-0.5, 0.5].map(|side| (side - from[i]) / (to[i] - from[i])));
        let enter = times.iter().map(|[p, q]| p.min(*q)).fold(0.0, f64::max);
        let leave = times.iter().map(|[p, q]| p.max(*q)).fold(f64::INFINITY, f64::min);
        enter < leave && leave <= 1.0
    };
    (0..size * size).map(|i| [i % size, i / size]).filter(exits).collect()
}

#[test]
fn thin_lines_follow_the_diamond_exit_rule() {
    let (mut dice, mut easel) = (Dice::new(2), Easel::new(16, 16));
    for _ in 0..3000 {
        let grid = dice.pick(&[1.0, 2.0, 4.0, 64.0]);
        let ends = [(); 2].map(|()| dice.numbers::<2>(2.0, 14.0).map(|position| (position * grid).round() / grid));
        easel.clear([0.0; 4]);
        easel.draw(Topology::Lines, &ends, Vertices::default());
        assert_eq!(easel.lit(), diamond_exits(ends, 16), "{ends:?}");
    }
}

#[test]
fn a_stipple_runs_on_through_a_strip_and_repeats_across_a_wide_line() {
    let mut easel = Easel::new(16, 16);
    let stipple = Some(LineStipple { pattern: 0b1_0110, repeat: 2 });
    easel.renderer.rasterization_mut().line = LineState { width: 2.0, smooth: false, stipple };
    easel.draw(Topology::LineStrip, &[[14.5, 4.0], [11.5, 4.0], [1.5, 4.0]], Vertices::default());
    assert_eq!(easel.lit(), [3, 4].map(|y| [5, 6, 9, 10, 11, 12].map(|x| [x, y])).concat());
}

#[test]
fn wide_points_are_squares_around_the_nearest_centre_or_corner() {
    for (size, expected) in [(1.0, 5..6), (2.4, 5..7), (3.0, 4..7)] {
        let mut easel = Easel::new(16, 16);
        easel.renderer.rasterization_mut().point.size = size;
        easel.draw(Topology::Points, &[[5.75, 5.75]], Vertices::default());
        let square: Vec<_> = expected.clone().flat_map(|y| expected.clone().map(move |x| [x, y])).collect();
        assert_eq!(easel.lit(), square);
    }
}

#[test]
fn smooth_and_multisampled_primitives_cover_their_area() {
    let cases: [(_, &[_], f32); 3] = [
        (Topology::Points, &[[30.3, 20.6]], std::f32::consts::PI * 100.0),
        (Topology::Lines, &[[10.0, 10.0], [50.0, 40.0]], 50.0 * 3.5),
        (Topology::Quads, &[[10.0, 10.0], [50.0, 14.0], [55.0, 44.0], [15.0, 40.0]], 40.0 * 30.0 - 4.0 * 5.0),
    ];
    for (topology, positions, area) in cases {
        for mut easel in [Easel::new(64, 64), Easel::multisampled(64, 64)] {
            let state = easel.renderer.rasterization_mut();
            (state.point.smooth, state.line.smooth, state.polygon.smooth) = (true, true, true);
            (state.point.size, state.line.width) = (20.0, 3.5);
            easel.renderer.fragment_ops_mut().blend = additive();
            easel.draw(topology, positions, Vertices::default());
            let shares: Vec<_> = easel.colors().iter().map(|color| f32::from(color[3]) / 255.0).collect();
            assert!((shares.iter().sum::<f32>() / area - 1.0).abs() < 0.015, "{topology:?}");
            assert!(shares.iter().filter(|&&share| share > 0.1 && share < 0.9).count() > 30, "{topology:?}");
        }
    }
}

#[test]
fn line_mode_draws_each_flagged_edge_of_the_outline_once() {
    let mut easel = Easel::new(16, 16);
    easel.renderer.rasterization_mut().polygon.modes = [PolygonMode::Line; 2];
    easel.renderer.fragment_ops_mut().blend = additive();
    let vertices = Vertices { edge_flag: Stream::packed(&[[1.0], [1.0], [0.0], [1.0]]), ..colored(ONE_STEP) };
    easel.draw(Topology::Quads, &[[1.5, 1.5], [4.5, 1.5], [4.5, 3.5], [1.5, 3.5]], vertices);
    assert_eq!(easel.lit(), [[1, 1], [2, 1], [3, 1], [4, 1], [1, 2], [4, 2], [1, 3]]);
    assert!(easel.colors().iter().all(|color| color[0] <= 1));
}

#[test]
fn bitmaps_and_zoomed_pixels_land_where_the_specification_says() {
    let mut easel = Easel::new(16, 16);
    let at = RasterPosition { position: [6.5, 3.25, 0.0, 1.0], ..RasterPosition::default() };
    easel.renderer.draw_bitmap(&at, &Bitmap { width: 9, height: 2, origin: [1.0, 0.0], bits: &[0xa0, 0xff, 0x01, 0] });
    assert_eq!(easel.lit(), [[5, 3], [7, 3], [13, 3], [12, 4]]);
    easel.clear([0.0; 4]);
    let pixels = Pixels::Rgba8(&[[9; 4], [0; 4], [0; 4], [9; 4]]);
    easel.renderer.draw_pixels(&at, &PixelRows { width: 2, first_row: 1, zoom: [-2.0, 1.0], pixels });
    assert_eq!(easel.lit(), [[4, 4], [5, 4], [2, 5], [3, 5]]);
}
