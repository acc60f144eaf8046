//! Reading, writing, copying and downsampling images.

use gl_raster::*;

use crate::random::Dice;
use crate::{Easel, colors_of, image_from, whole};

fn write_and_read_rectangles(replaces: bool) {
    let mut dice = Dice::new(7);
    for (format, multisampled) in
        [Format::Rgba8, Format::RgbaF32].into_iter().flat_map(|format| [(format, false), (format, true)])
    {
        let image = Image::new(ImageDesc { multisampled, ..ImageDesc::new(format, 23, 13) }).unwrap();
        let mut expected = vec![[0; 4]; 23 * 13];
        for _ in 0..50 {
            let (x, y) = (dice.rng.u32(..23), dice.rng.u32(..13));
            let rect = Rect::new(x as i32, y as i32, dice.rng.u32(1..=23 - x), dice.rng.u32(1..=13 - y));
            let write = |row: usize, pixels: &mut [[u8; 4]]| {
                let kept = &mut expected[(y as usize + row) * 23 + x as usize..][..pixels.len()];
                if !replaces {
                    assert_eq!(pixels, kept);
                }
                pixels.fill_with(|| dice.rng.u32(..).to_le_bytes());
                kept.copy_from_slice(pixels);
            };
            match replaces {
                false => image.write_rgba8(0, rect, write).unwrap(),
                true => image.replace_rgba8(0, rect, write).unwrap(),
            }
            assert_eq!(colors_of(&image), expected);
        }
        image.read_rgba8(0, Rect::new(20, 0, 4, 1), |_, _| panic!("the rectangle is not inside"));
    }
}

#[test]
fn any_rectangle_is_read_as_it_was_written() {
    write_and_read_rectangles(false);
}

#[test]
fn replacing_a_rectangle_leaves_its_neighbours() {
    write_and_read_rectangles(true);
}

#[test]
fn an_impossible_size_is_out_of_memory() {
    for desc in [
        ImageDesc::new(Format::Rgba8, u32::MAX, u32::MAX),
        ImageDesc { layers: MAX_SIZE, ..ImageDesc::new(Format::Rgba8, MAX_SIZE, MAX_SIZE) },
    ] {
        assert_eq!(Image::new(desc), Err(OutOfMemory));
    }
}

#[test]
fn downsampling_takes_the_mean_of_four_and_keeps_the_border() {
    let image = image_from(6, 4, |x, y| [10 * x as u8, 10 * y as u8, 0, 255]);
    let expected =
        |xs: &[u8], ys: &[u8]| ys.iter().flat_map(|&y| xs.iter().map(move |&x| [x, y, 0, 255])).collect::<Vec<_>>();
    assert_eq!(colors_of(&downsample(&image, TextureKind::D2, false).unwrap()), expected(&[5, 25, 45], &[5, 25]));
    assert_eq!(
        colors_of(&downsample(&image, TextureKind::D2, true).unwrap()),
        expected(&[0, 15, 35, 50], &[0, 15, 30])
    );
}

#[test]
fn downsampling_whole_blocks_takes_the_mean_of_four_too() {
    let color = |x: usize, y: usize| ((x + 24 * y + 1) as u32).wrapping_mul(0x9e37_79b9).to_le_bytes();
    let mean = |x: usize, y: usize, at: usize| {
        let sum: u32 = (0..4).map(|i| u32::from(color(2 * x + i % 2, 2 * y + i / 2)[at])).sum();
        ((sum + 2) / 4) as u8
    };
    let expected = image_from(12, 8, |x, y| std::array::from_fn(|at| mean(x, y, at)));
    assert_eq!(
        colors_of(&downsample(&image_from(24, 16, color), TextureKind::D2, false).unwrap()),
        colors_of(&expected)
    );
}

fn blit_of(image: &Image, source: [i32; 4], destination: [i32; 4], filter: Filter) -> Blit {
    let color = Some(ColorAttachment { attachment: image.clone().into(), has_alpha: true });
    Blit { color, depth: None, stencil: None, source, destination, filter }
}

#[test]
fn a_blit_flips_scales_and_leaves_what_has_no_source() {
    let image = image_from(2, 1, |x, _| [100 + 100 * x as u8; 4]);
    for (source, filter, expected) in [
        ([2, 0, 0, 1], Filter::Nearest, [200, 200, 100, 100]),
        ([0, 0, 2, 1], Filter::Linear, [100, 125, 175, 200]),
        ([-1, 0, 3, 1], Filter::Linear, [0, 100, 200, 0]),
    ] {
        let mut easel = Easel::new(4, 1);
        easel.renderer.blit(&blit_of(&image, source, [0, 0, 4, 1], filter));
        assert_eq!(easel.colors(), expected.map(|byte| [byte; 4]));
    }
}

#[test]
fn a_blit_resolves_samples_as_reading_does() {
    let mut source = Easel::multisampled(50, 40);
    Dice::new(8).draw_scene(&mut source, 12);
    let (colors, depths, mut easel) = (source.colors(), source.depths(), Easel::new(50, 40));
    let depth = Some(source.depth.clone().into());
    easel.renderer.blit(&Blit { depth, ..blit_of(&source.color, [0, 0, 50, 40], [0, 0, 50, 40], Filter::Nearest) });
    assert!(easel.colors() == colors && easel.depths() == depths);
    easel.renderer.blit(&blit_of(&source.color, [0, 0, 50, 40], [0, 40, 50, 0], Filter::Nearest));
    easel.renderer.finish_using(&easel.color);
    easel.color.read_rgba8(0, whole(&easel.color), |y, row| assert_eq!(row, &colors[50 * (39 - y)..][..50]));
}
