//! Pixels do not depend on the SIMD level or the number of threads, and no number does harm.

use gl_raster::*;

use crate::random::Dice;
use crate::{Easel, whole};

#[derive(PartialEq)]
struct Picture {
    colors: Vec<[u32; 4]>,
    depths: Vec<u32>,
    stencils: Vec<u8>,
    samples: u64,
}

type Scene = fn(&mut Dice, &mut Easel, usize);

fn picture((scene, commands): (Scene, usize), seed: u64, is_hostile: bool, options: Options) -> Picture {
    let format = if seed % 5 == 4 { Format::RgbaF32 } else { Format::Rgba8 };
    let desc = ImageDesc { multisampled: seed % 3 == 2, ..ImageDesc::new(format, 101, 119) };
    let mut easel = Easel::with(options, desc);
    scene(&mut Dice { is_hostile, ..Dice::new(seed) }, &mut easel, commands);
    let (samples, mut colors) = (easel.renderer.take_sample_count(), Vec::new());
    easel.color.read_rgba_f32(0, whole(&easel.color), |_, row| {
        // Adding zero makes the two zeros one.
        colors.extend(row.iter().map(|color| color.map(|component| (component + 0.0).to_bits())));
    });
    assert!(!easel.renderer.take_out_of_memory());
    Picture { colors, depths: easel.depths(), stencils: easel.stencils(), samples }
}

fn compare_all_options(scene: (Scene, usize), seeds: std::ops::Range<u64>, is_hostile: bool) {
    let mut samples = 0;
    for seed in seeds.clone() {
        let expected = picture(scene, seed, is_hostile, Options { threads: 1, simd: SimdLevel::Scalar });
        samples += expected.samples;
        for simd in SimdLevel::ALL.into_iter().filter(|simd| simd.is_supported()) {
            for options in [1, 2, 7].map(|threads| Options { threads, simd }) {
                assert!(picture(scene, seed, is_hostile, options) == expected, "scene {seed} differs with {options:?}");
            }
        }
    }
    assert!(samples > 10_000 * seeds.count() as u64, "the scenes draw too little: {samples} samples");
}

#[test]
fn every_level_and_thread_count_draws_the_same_bytes() {
    compare_all_options((Dice::draw_scene, 24), 0..45, false);
}

#[test]
fn nan_infinity_and_huge_numbers_are_harmless_and_give_the_same_bytes() {
    compare_all_options((Dice::draw_scene, 24), 100..145, true);
}

#[test]
fn shortcuts_for_textures_give_the_bytes_of_the_general_way() {
    compare_all_options((Dice::draw_floors, 2), 200..260, false);
    compare_all_options((Dice::draw_floors, 3), 300..320, true);
}
