//! Renderers on many threads, which share the workers.

use std::sync::Mutex;

use gl_raster::*;

use crate::random::Dice;
use crate::{Easel, image_from};

const THREADED: ImageDesc = ImageDesc::new(Format::Rgba8, 300, 300);

fn threaded() -> Easel {
    Easel::with(Options { threads: 4, ..Options::default() }, THREADED)
}

#[test]
fn sixty_four_renderers_draw_alike_while_the_workers_are_stopped_again_and_again() {
    let draw = || {
        let mut easel = threaded();
        Dice::new(9).draw_scene(&mut easel, 8);
        easel.colors()
    };
    let expected = draw();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..64).map(|_| scope.spawn(|| assert!(draw() == expected))).collect();
        while !threads.iter().all(|thread| thread.is_finished()) {
            stop_workers();
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
    });
}

#[test]
fn renderers_that_sample_each_others_targets_do_not_deadlock() {
    let easels = [threaded(), threaded()];
    let others = [easels[1].color.clone(), easels[0].color.clone()];
    std::thread::scope(|scope| {
        for (mut easel, other) in easels.into_iter().zip(others) {
            scope.spawn(move || {
                let texture = Texture::new(TextureKind::D2, BaseFormat::Rgb, Sampler::default(), false, vec![other]);
                easel.renderer.texture_unit_mut(0).texture = texture;
                for _ in 0..50 {
                    easel.fill([1.0, 1.0, 1.0, 0.0], 0.0, 1.0);
                    easel.renderer.finish();
                }
                assert!(easel.colors().iter().all(|&color| color == [0; 4]));
            });
        }
    });
}

#[test]
fn a_texture_is_written_only_after_the_queued_work_that_samples_it() {
    let (mut easel, image) = (threaded(), image_from(1, 1, |_, _| [7; 4]));
    let texture = Texture::new(TextureKind::D2, BaseFormat::Rgba, Sampler::default(), false, vec![image.clone()]);
    easel.renderer.texture_unit_mut(0).texture = texture;
    easel.fill([1.0; 4], 0.0, 1.0);
    easel.renderer.set_target(Target::default());
    easel.renderer.finish_using(&image);
    image.write_rgba8(0, Rect::new(0, 0, 1, 1), |_, row| row.fill([9; 4])).unwrap();
    assert!(easel.colors().iter().all(|&color| color == [7; 4]));
}

#[test]
fn bands_make_up_their_rectangle_exactly_once() {
    for rect in [Rect::new(3, -5, 2000, 1001), Rect::new(0, 0, 1 << 20, 1), Rect::new(1, 2, 3, 4)] {
        let rows = Mutex::new(Vec::new());
        in_bands(rect, &|band| {
            assert_eq!((band.x, band.width), (rect.x, rect.width));
            rows.lock().unwrap().extend(band.y..band.y + band.height as i32);
        });
        let mut rows = rows.into_inner().unwrap();
        rows.sort_unstable();
        assert!(rows.into_iter().eq(rect.y..rect.y + rect.height as i32), "{rect:?}");
    }
}
