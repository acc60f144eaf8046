//! Lighting, clipping and assembly, as feedback and the raster position show them.

use gl_raster::*;

use crate::random::Dice;

#[derive(Default)]
struct Recorder(Vec<Vec<WindowVertex>>);

impl Sink for Recorder {
    fn point(&mut self, vertex: &WindowVertex) {
        self.0.push(vec![*vertex]);
    }
    fn line(&mut self, ends: &[WindowVertex; 2], _: bool) {
        self.0.push(ends.to_vec());
    }
    fn polygon(&mut self, corners: &[WindowVertex]) {
        self.0.push(corners.to_vec());
    }
}

fn feedback(renderer: &mut Renderer, topology: Topology, vertices: &Vertices, count: u32) -> Vec<Vec<WindowVertex>> {
    let mut recorder = Recorder::default();
    renderer.transform_mut().viewport = Rect::new(0, 0, 2, 2);
    renderer.feedback(vertices, None, &[Primitive { topology, first: 0, count }], &mut recorder);
    recorder.0
}

fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

fn unit(v: [f32; 3]) -> [f32; 3] {
    v.map(|component| component / dot(v, v).sqrt())
}

#[test]
fn lighting_follows_the_equation() {
    let (mut dice, mut renderer) = (Dice::new(6), Renderer::default());
    for _ in 0..500 {
        let [v, n, p, axis] = [0.9, 1.0, 3.0, 1.0].map(|reach| dice.numbers::<3>(-reach, reach));
        let [ambient, diffuse, specular] = [(); 3].map(|()| dice.numbers(0.0, 1.0));
        let material = Material { ambient, diffuse, specular, emission: [0.1; 4], shininess: dice.number(0.0, 20.0) };
        let (is_local, local_viewer, is_spot) = (dice.rng.bool(), dice.rng.bool(), dice.rng.bool());
        let light = Light {
            ambient: [0.3; 4],
            position: [p[0], p[1], p[2], is_local.into()],
            spot_direction: axis,
            spot_exponent: 1.5,
            spot_cutoff: if is_spot { 80.0 } else { 180.0 },
            attenuation: [0.5, 0.2, 0.1],
            ..Light::default()
        };
        let lighting = renderer.lighting_mut();
        (lighting.enabled, lighting.local_viewer, lighting.lights[2], lighting.materials[0]) =
            (true, local_viewer, Some(light), material);
        renderer.transform_mut().normalize = true;
        let (position, normal) = (Stream::Constant([v[0], v[1], v[2], 1.0]), Stream::Constant([n[0], n[1], n[2], 0.0]));
        let found =
            renderer.raster_position(&Vertices { position, normal, ..Vertices::default() }, false).unwrap().color;

        let toward = if is_local { [0, 1, 2].map(|i| p[i] - v[i]) } else { p };
        let (distance, toward, n) = (dot(toward, toward).sqrt(), unit(toward), unit(n));
        let attenuation = if is_local { 1.0 / (0.5 + 0.2 * distance + 0.1 * distance * distance) } else { 1.0 };
        let cosine = -dot(toward, unit(axis));
        let spot = if !is_spot {
            1.0
        } else if cosine >= 80_f32.to_radians().cos() {
            cosine.powf(1.5)
        } else {
            0.0
        };
        let viewer = if local_viewer { unit(v.map(|component| -component)) } else { [0.0, 0.0, 1.0] };
        let highlight = dot(n, unit([0, 1, 2].map(|i| toward[i] + viewer[i]))).max(0.0).powf(material.shininess);
        let incidence = dot(n, toward).max(0.0);
        for i in 0..3 {
            let reflected =
                0.3 * ambient[i] + incidence * diffuse[i] + f32::from(incidence > 0.0) * highlight * specular[i];
            let expected = (0.1 + 0.2 * ambient[i] + attenuation * spot * reflected).min(1.0);
            assert!((found[i] - expected).abs() < 1e-3, "found {found:?}, expected {expected} in {i}");
        }
        assert_eq!(found[3], diffuse[3]);
    }
}

#[test]
fn flat_shading_takes_the_vertex_that_the_table_names() {
    use Topology::*;
    let mut renderer = Renderer::default();
    renderer.rasterization_mut().flat_shading = true;
    let numbers = [0, 1, 2, 3, 4, 5, 6];
    let vertices = Vertices { color: Stream::Bytes { data: &numbers, stride: 1, size: 1 }, ..Vertices::default() };
    let cases: [(_, &[u8]); 9] = [
        (Lines, &[1, 3, 5]),
        (LineStrip, &[1, 2, 3, 4, 5, 6]),
        (LineLoop, &[1, 2, 3, 4, 5, 6, 0]),
        (Triangles, &[2, 5]),
        (TriangleStrip, &[2, 3, 4, 5, 6]),
        (TriangleFan, &[2, 3, 4, 5, 6]),
        (Quads, &[3, 3]),
        (QuadStrip, &[3, 3, 5, 5]),
        (Polygon, &[0; 5]),
    ];
    for (topology, expected) in cases {
        let shapes = feedback(&mut renderer, topology, &vertices, 7);
        let found: Vec<_> = shapes.iter().map(|shape| (shape[0].color[0] * 255.0).round() as u8).collect();
        assert_eq!(found, expected, "{topology:?}");
    }
}

#[test]
fn clipping_interpolates_to_the_frustum_and_to_user_planes() {
    let mut renderer = Renderer::default();
    renderer.transform_mut().clip_planes[4] = Some([1.0, 0.0, 0.0, 0.5]);
    let (position, color) = (Stream::packed(&[[-1.0], [3.0]]), Stream::packed(&[[0.0], [1.0]]));
    let lines = feedback(&mut renderer, Topology::Lines, &Vertices { position, color, ..Vertices::default() }, 2);
    let found: Vec<_> = lines[0].iter().map(|end| (end.position, end.color[0])).collect();
    assert_eq!(found, [([0.5, 1.0, 0.5, 1.0], 0.125), ([2.0, 1.0, 0.5, 1.0], 0.5)]);
    assert_eq!(renderer.raster_position(&Vertices { position, ..Vertices::default() }, false), None);
}

#[test]
fn a_long_fan_and_scattered_indices_reach_the_right_vertices() {
    let positions: Vec<_> = (0..5000).map(|i| [i as f32 / 8192.0]).collect();
    let vertices = Vertices { position: Stream::packed(&positions), ..Vertices::default() };
    let indices: Vec<u32> = (0..2000).map(|i| i * 1777 % 5000).collect();
    let (mut renderer, mut recorder) = (Renderer::default(), Recorder::default());
    renderer.transform_mut().viewport = Rect::new(-8192, 0, 16384, 2);
    let fan = Primitive { topology: Topology::TriangleFan, first: 0, count: 9999 };
    renderer.feedback(&vertices, Some(&indices), &[fan], &mut recorder);
    let found: Vec<_> = recorder.0.iter().map(|corners| [0, 1, 2].map(|i| corners[i].position[0] as u32)).collect();
    assert_eq!(found, indices[1..].windows(2).map(|pair| [0, pair[0], pair[1]]).collect::<Vec<_>>());
}
