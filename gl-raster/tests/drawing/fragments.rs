//! Interpolation, fog and the per-fragment operations.

use gl_raster::*;

use crate::random::{COMPARES, Dice};
use crate::{Easel, assert_near};

#[test]
fn colours_are_interpolated_in_perspective_and_depth_is_not() {
    let mut easel = Easel::new(64, 4);
    easel.clear([0.0; 4]);
    easel.renderer.fragment_ops_mut().depth_test = Some(Compare::Less);
    let positions = [[0.0, 0.0, -1.0, 1.0], [192.0, 0.0, 3.0, 3.0], [192.0, 12.0, 3.0, 3.0], [0.0, 4.0, -1.0, 1.0]];
    let color = Stream::packed(&[[0.0], [1.0], [1.0], [0.0]]);
    easel.draw(Topology::Quads, &positions, Vertices { color, ..Vertices::default() });
    for (i, (color, depth)) in easel.colors().into_iter().zip(easel.depths()).enumerate() {
        let t = ((i % 64) as f32 + 0.5) / 64.0;
        assert_near(color, [t / 3.0 / (1.0 - t + t / 3.0), 0.0, 0.0, 1.0], 0.51);
        assert!((depth as f32 - t * MAX_DEPTH as f32).abs() <= 2.0);
    }
}

#[test]
fn small_triangles_have_the_colours_that_floats_give() {
    let mut dice = Dice::new(10);
    let mut easels =
        [Format::Rgba8, Format::RgbaF32].map(|format| Easel::with(Options::default(), ImageDesc::new(format, 64, 64)));
    for _ in 0..300 {
        let (reach, depth) = (dice.pick(&[2.0, 8.0, 24.0]), dice.pick(&[0.0, 0.002, 0.1]));
        let corners = [(); 3].map(|()| {
            let ([x, y], w) = (dice.numbers(32.0 - reach, 32.0 + reach), 1.0 + dice.number(0.0, depth));
            [x * w, y * w, 0.0, w]
        });
        let colors = [(); 3].map(|()| dice.numbers::<4>(-0.2, 1.2));
        let topology = dice.pick(&[Topology::Triangles, Topology::LineLoop]);
        for easel in &mut easels {
            easel.draw(topology, &corners, Vertices { color: Stream::packed(&colors), ..Vertices::default() });
        }
        let mut exact = Vec::new();
        easels[1].renderer.finish();
        easels[1].color.read_rgba_f32(0, crate::whole(&easels[1].color), |_, row| exact.extend_from_slice(row));
        easels[0].colors().into_iter().zip(exact).for_each(|(found, exact)| assert_near(found, exact, 0.9));
    }
}

#[test]
fn each_comparison_passes_what_its_name_says() {
    let mut easel = Easel::new(4, 4);
    // Each function's number is its truth table for less, equal and greater.
    for (table, compare) in COMPARES.into_iter().enumerate() {
        for (case, z) in [-0.5, 0.0, 0.5].into_iter().enumerate() {
            let (fail, depth_fail, depth_pass) = (StencilOp::Keep, StencilOp::Keep, StencilOp::Keep);
            let stencil = StencilTest { compare, reference: case as u8, value_mask: 3, fail, depth_fail, depth_pass };
            for ops in [
                FragmentOps { depth_test: Some(compare), ..FragmentOps::default() },
                FragmentOps { alpha_test: Some((compare, 0.5)), ..FragmentOps::default() },
                FragmentOps { stencil_test: Some(stencil), ..FragmentOps::default() },
            ] {
                easel.renderer.clear(Clear { color: Some([0.0; 4]), depth: Some(0.5), stencil: Some(5) });
                *easel.renderer.fragment_ops_mut() = ops;
                easel.fill([1.0, 1.0, 1.0, 0.5 + z], z, 1.0);
                assert_eq!(easel.lit().len(), 16 * (table >> case & 1), "{compare:?} of case {case}");
            }
        }
    }
}

#[test]
fn the_stencil_operation_depends_on_which_test_fails() {
    let mut easel = Easel::new(4, 4);
    let (fail, depth_fail, depth_pass) = (StencilOp::Invert, StencilOp::IncrementWrap, StencilOp::Increment);
    for (compare, z, expected) in
        [(Compare::Never, 0.0, 0xc0), (Compare::Always, 1.0, 0xc0), (Compare::Always, 0.0, 0xff)]
    {
        *easel.renderer.fragment_ops_mut() = FragmentOps::default();
        easel.renderer.clear(Clear { color: None, depth: Some(1.0), stencil: Some(0xff) });
        let ops = easel.renderer.fragment_ops_mut();
        (ops.depth_test, ops.stencil_mask) = (Some(Compare::Less), 0x3f);
        ops.stencil_test = Some(StencilTest { compare, reference: 0, value_mask: 0xff, fail, depth_fail, depth_pass });
        easel.fill([1.0; 4], z, 1.0);
        assert_eq!(easel.stencils(), [expected; 16]);
    }
}

/// Tables 4.1 and 4.2.
fn blended(blend: &Blend, s: Color, d: Color) -> Color {
    use BlendFactor::*;
    std::array::from_fn(|i| {
        let function = if i < 3 { blend.rgb } else { blend.alpha };
        let [from, to] = [function.source, function.destination].map(|factor| match factor {
            Zero => 0.0,
            One => 1.0,
            SrcColor => s[i],
            OneMinusSrcColor => 1.0 - s[i],
            DstColor => d[i],
            OneMinusDstColor => 1.0 - d[i],
            SrcAlpha => s[3],
            OneMinusSrcAlpha => 1.0 - s[3],
            DstAlpha => d[3],
            OneMinusDstAlpha => 1.0 - d[3],
            ConstantColor => blend.color[i],
            OneMinusConstantColor => 1.0 - blend.color[i],
            ConstantAlpha => blend.color[3],
            OneMinusConstantAlpha => 1.0 - blend.color[3],
            SrcAlphaSaturate if i < 3 => s[3].min(1.0 - d[3]),
            SrcAlphaSaturate => 1.0,
        });
        let result = match function.equation {
            BlendEquation::Add => s[i] * from + d[i] * to,
            BlendEquation::Subtract => s[i] * from - d[i] * to,
            BlendEquation::ReverseSubtract => d[i] * to - s[i] * from,
            BlendEquation::Min => s[i].min(d[i]),
            BlendEquation::Max => s[i].max(d[i]),
        };
        result.clamp(0.0, 1.0)
    })
}

#[test]
fn blending_follows_the_tables_in_both_formats() {
    let mut dice = Dice::new(3);
    let (source, destination) = (BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
    let over = BlendFunction { equation: BlendEquation::Add, source, destination };
    for (format, steps) in [(Format::Rgba8, 2.0), (Format::RgbaF32, 0.51)] {
        let mut easel = Easel::with(Options::default(), ImageDesc::new(format, 1, 1));
        for i in 0..1000 {
            let [s, d] = [(); 2].map(|()| [(); 4].map(|()| f32::from(dice.rng.u8(..)) / 255.0));
            let blend = if i % 10 == 0 { Blend { rgb: over, alpha: over, ..dice.blend() } } else { dice.blend() };
            easel.clear(d);
            easel.renderer.fragment_ops_mut().blend = Some(blend);
            easel.fill(s, 0.0, 1.0);
            assert_near(easel.colors()[0], blended(&blend, s, d), steps);
        }
    }
}

#[test]
fn logical_operations_and_masks_act_on_bits() {
    use LogicOp::*;
    let (s, d) = (0b1100_u8, 0b1010_u8);
    for (op, expected) in [(And, s & d), (AndReverse, s & !d), (AndInverted, !s & d), (Nor, !(s | d)), (Noop, d)] {
        let mut easel = Easel::new(1, 1);
        easel.clear([f32::from(d) / 255.0; 4]);
        let ops = easel.renderer.fragment_ops_mut();
        (ops.logic_op, ops.color_mask) = (Some(op), [true, false, true, true]);
        easel.fill([f32::from(s) / 255.0; 4], 0.0, 1.0);
        assert_eq!(easel.colors(), [[expected, d, expected, expected]], "{op:?}");
    }
}

#[test]
fn fog_mixes_by_the_distance_from_the_eye() {
    for (mode, factor) in [
        (FogMode::Linear { start: 0.25, end: 1.25 }, 0.75),
        (FogMode::Exp { density: 3.0 }, (-1.5_f32).exp()),
        (FogMode::Exp2 { density: 3.0 }, (-2.25_f32).exp()),
    ] {
        let mut easel = Easel::new(1, 1);
        easel.renderer.rasterization_mut().fog = Some(Fog { mode, color: [0.0, 1.0, 0.0, 0.0], use_coordinate: false });
        easel.fill([1.0, 0.0, 0.0, 1.0], -0.5, 1.0);
        assert_near(easel.colors()[0], [factor, 1.0 - factor, 0.0, 1.0], 0.51);
    }
}

#[test]
fn a_clear_undoes_all_that_was_drawn_or_written_since_the_last() {
    let (mut dice, mut easel) = (Dice::new(4), Easel::new(90, 70));
    for _ in 0..60 {
        dice.draw_scene(&mut easel, 1);
        for _ in 0..2 {
            *easel.renderer.fragment_ops_mut() = FragmentOps::default();
            easel.clear([0.2; 4]);
            assert!(easel.colors().iter().all(|&color| color == [51; 4]));
            assert!(
                easel.depths().iter().all(|&depth| depth == MAX_DEPTH)
                    && easel.stencils().iter().all(|&index| index == 0)
            );
            easel.color.write_rgba8(0, Rect::new(dice.rng.i32(0..89), 9, 1, 1), |_, row| row.fill([1; 4])).unwrap();
            let triangle = [(); 3].map(|()| dice.numbers::<2>(-1.0, 1.0));
            easel.draw(Topology::Triangles, &triangle, Vertices::default());
        }
    }
}
