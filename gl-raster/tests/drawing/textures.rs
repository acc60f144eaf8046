//! Sampling and texture environments.

use gl_raster::*;

use crate::random::{Dice, WRAPS};
use crate::{Easel, assert_near, colored, image_from, whole};

const NEAREST: Sampler = Sampler {
    magnify: Filter::Nearest,
    minify: Filter::Nearest,
    mipmap: None,
    wrap: [Wrap::Repeat; 3],
    border_color: [0.2, 0.4, 0.6, 0.8],
    min_lod: -1000.0,
    max_lod: 1000.0,
    lod_bias: 0.0,
    compare: None,
};

fn bind(easel: &mut Easel, kind: TextureKind, sampler: Sampler, images: Vec<Image>) {
    easel.renderer.texture_unit_mut(0).texture = Texture::new(kind, BaseFormat::Rgba, sampler, false, images);
}

fn look_up(easel: &mut Easel, coords: [f32; 4]) -> [u8; 4] {
    let tex_coords = [Stream::Constant(coords); MAX_TEXTURE_UNITS];
    easel.draw(Topology::Points, &[[0.5, 0.5]], Vertices { tex_coords, ..colored([1.0; 4]) });
    easel.colors()[0]
}

/// The texels that one coordinate selects, with their weights (§3.8.7, §3.8.8).
fn texels(s: f32, size: i32, wrap: Wrap, filter: Filter) -> [(i32, f32); 2] {
    let half = 0.5 / size as f32;
    let mirrored = if (s.floor() as i32).rem_euclid(2) == 0 { s - s.floor() } else { 1.0 - (s - s.floor()) };
    let s = match wrap {
        Wrap::Repeat => s - s.floor(),
        Wrap::Clamp => s.clamp(0.0, 1.0),
        Wrap::ClampToEdge => s.clamp(half, 1.0 - half),
        Wrap::ClampToBorder => s.clamp(-half, 1.0 + half),
        Wrap::MirroredRepeat => mirrored.clamp(half, 1.0 - half),
    };
    if filter == Filter::Nearest {
        return [(if s == 1.0 { size - 1 } else { (s * size as f32).floor() as i32 }, 1.0), (0, 0.0)];
    }
    let u = s * size as f32 - 0.5;
    let index = |i: i32| if wrap == Wrap::Repeat { i.rem_euclid(size) } else { i };
    [(index(u.floor() as i32), 1.0 - (u - u.floor())), (index(u.floor() as i32 + 1), u - u.floor())]
}

#[test]
fn every_wrap_mode_and_filter_follows_the_formulas_in_each_dimension() {
    let (mut dice, mut easel) = (Dice::new(5), Easel::new(1, 1));
    for _ in 0..3000 {
        let (kind, dimensions) = dice.pick(&[(TextureKind::D1, 1), (TextureKind::D2, 2), (TextureKind::D3, 3)]);
        let (border, filter) = (dice.pick(&[0, 0, 1]), dice.pick(&[Filter::Nearest, Filter::Linear]));
        let sampler = Sampler { magnify: filter, minify: filter, wrap: [(); 3].map(|()| dice.pick(&WRAPS)), ..NEAREST };
        let size = [0, 1, 2].map(|i| if i < dimensions { dice.rng.i32(1..10) + 2 * border } else { 1 });
        let texel = |[x, y, z]: [i32; 3]| ((x + 11 * y + 131 * z + 1) as u32).wrapping_mul(0x9e37_79b9).to_le_bytes();
        let desc =
            ImageDesc { layers: size[2] as u32, ..ImageDesc::new(Format::Rgba8, size[0] as u32, size[1] as u32) };
        let image = Image::new(desc).unwrap();
        for z in 0..size[2] {
            let fill = |y, row: &mut [[u8; 4]]| (0..).zip(row).for_each(|(x, out)| *out = texel([x, y as i32, z]));
            image.write_rgba8(z as u32, whole(&image), fill).unwrap();
        }
        easel.renderer.texture_unit_mut(0).texture =
            Texture::new(kind, BaseFormat::Rgba, sampler, border > 0, vec![image]);
        let coords: [f32; 3] = dice.numbers(-1.5, 2.5);
        let taps = [0, 1, 2].map(|i| match i < dimensions {
            true => texels(coords[i], size[i] - 2 * border, sampler.wrap[i], filter)
                .map(|(at, weight)| (at + border, weight)),
            false => [(0, 1.0), (0, 0.0)],
        });
        let mut expected = [0.0; 4];
        for corner in (0..8).map(|bits| [0, 1, 2].map(|i| taps[i][bits >> i & 1])) {
            let is_inside = (0..3).all(|i| (0..size[i]).contains(&corner[i].0));
            let color = if is_inside {
                texel(corner.map(|tap| tap.0)).map(|byte| f32::from(byte) / 255.0)
            } else {
                sampler.border_color
            };
            (0..4).for_each(|i| expected[i] += color[i] * corner.iter().map(|tap| tap.1).product::<f32>());
        }
        assert_near(look_up(&mut easel, [2.0 * coords[0], 2.0 * coords[1], 2.0 * coords[2], 2.0]), expected, 2.0);
    }
}

#[test]
fn the_scale_factor_chooses_and_blends_levels() {
    let levels: Vec<_> = (0..6).map(|level| image_from(32 >> level, 32 >> level, |_, _| [50 * level; 4])).collect();
    for lambda in [-1.0_f32, 0.3, 0.7, 1.4, 2.0, 3.75, 9.0] {
        for (mipmap, level) in [(Filter::Nearest, lambda.round()), (Filter::Linear, lambda)] {
            let mut easel = Easel::new(32, 32);
            bind(
                &mut easel,
                TextureKind::D2,
                Sampler { mipmap: Some(mipmap), lod_bias: 1.0, ..NEAREST },
                levels.clone(),
            );
            easel.fill([1.0; 4], 0.0, (lambda - 1.0).exp2());
            easel
                .colors()
                .into_iter()
                .for_each(|color| assert_near(color, [level.clamp(0.0, 5.0) * 50.0 / 255.0; 4], 0.7));
        }
    }
}

#[test]
fn a_direction_selects_a_cube_face_and_a_place_on_it() {
    let mut easel = Easel::new(1, 1);
    let faces = (0..6).map(|face| image_from(2, 2, |x, y| [face, x as u8, y as u8, 0])).collect();
    bind(&mut easel, TextureKind::Cube, NEAREST, faces);
    // By table 3.19, these have sc > 0 and tc < 0.
    let directions = [[2., 1., -1.], [-2., 1., 1.], [1., 2., -1.], [1., -2., 1.], [1., 1., 2.], [-1., 1., -2.]];
    for (face, [x, y, z]) in (0..).zip(directions) {
        assert_eq!(look_up(&mut easel, [x, y, z, 1.0]), [face, 1, 0, 0]);
    }
}

#[test]
fn shadow_comparison_comes_before_filtering() {
    let (mut easel, image) = (Easel::new(1, 1), Image::new(ImageDesc::new(Format::Depth, 2, 1)).unwrap());
    image.write_depth(0, whole(&image), |_, row| row.copy_from_slice(&[MAX_DEPTH / 4, MAX_DEPTH / 2])).unwrap();
    let sampler = Sampler { magnify: Filter::Linear, compare: Some(Compare::LessEqual), ..NEAREST };
    easel.renderer.texture_unit_mut(0).texture =
        Texture::new(TextureKind::D2, BaseFormat::Luminance, sampler, false, vec![image]);
    for (r, lit) in [(0.2, 1.0), (0.3, 0.75), (0.6, 0.0)] {
        assert_near(look_up(&mut easel, [0.625, 0.5, r, 1.0]), [lit, lit, lit, 1.0], 0.6);
    }
}

#[test]
fn environments_follow_the_tables() {
    let ([f, t, c], mut easel) = ([[0.8, 0.6, 0.4, 0.5], [0.2, 0.4, 1.0, 0.6], [0.1, 0.9, 0.3, 0.7]], Easel::new(1, 1));
    let by =
        |rgb: &dyn Fn(usize) -> f32, alpha: f32| [rgb(0), rgb(1), rgb(2), alpha].map(|value| value.clamp(0.0, 1.0));
    let sources = [
        (Source::Unit(3), Operand::Color),
        (Source::Constant, Operand::OneMinusColor),
        (Source::Primary, Operand::Alpha),
    ];
    let combine = |function| Environment::Combine {
        rgb: Combiner { function, arguments: sources, scale: 2.0 },
        alpha: Combiner {
            function: CombineFunction::Replace,
            arguments: [(Source::Texture, Operand::OneMinusAlpha); 3],
            scale: 1.0,
        },
    };
    let dot: f32 = (0..3).map(|i| 4.0 * (t[i] - 0.5) * (0.5 - c[i])).sum();
    for (environment, expected) in [
        (Environment::Replace, t),
        (Environment::Modulate, by(&|i| f[i] * t[i], f[3] * t[3])),
        (Environment::Decal, by(&|i| f[i] * (1.0 - t[3]) + t[i] * t[3], f[3])),
        (Environment::Blend, by(&|i| f[i] * (1.0 - t[i]) + c[i] * t[i], f[3] * t[3])),
        (Environment::Add, by(&|i| f[i] + t[i], f[3] * t[3])),
        (combine(CombineFunction::Interpolate), by(&|i| 2.0 * (t[i] * f[3] + (1.0 - c[i]) * (1.0 - f[3])), 1.0 - t[3])),
        (combine(CombineFunction::Subtract), by(&|i| 2.0 * (t[i] - (1.0 - c[i])), 1.0 - t[3])),
        (combine(CombineFunction::Dot3Rgba), by(&|_| 2.0 * dot, dot)),
    ] {
        let image = image_from(1, 1, |_, _| t.map(|value| (value * 255.0).round() as u8));
        let texture = Texture::new(TextureKind::D2, BaseFormat::Rgba, NEAREST, false, vec![image]);
        *easel.renderer.texture_unit_mut(3) = TextureUnit { texture, environment, color: c, lod_bias: 0.0 };
        easel.fill(f, 0.0, 1.0);
        assert_near(easel.colors()[0], expected, 0.51);
    }
}

#[test]
fn a_target_that_is_sampled_is_seen_as_it_was_before_each_draw() {
    let mut easel = Easel::new(8, 8);
    easel.clear([0.8; 4]);
    let own = vec![easel.color.clone()];
    bind(&mut easel, TextureKind::D2, NEAREST, own);
    easel.fill([0.5; 4], 0.0, 1.0);
    easel.fill([0.5; 4], 0.0, 1.0);
    assert_eq!(easel.colors(), [[51; 4]; 64]);
}
