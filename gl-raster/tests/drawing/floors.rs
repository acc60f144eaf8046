//! Seeded scenes of the everyday kind that the rasterizer has shortcuts for: large textured polygons in perspective.

use gl_raster::*;

use crate::random::{COMPARES, Dice, WRAPS};
use crate::{Easel, whole};

impl Dice {
    fn paint(&mut self, image: &Image) {
        image.write_rgba8(0, whole(image), |_, row| row.fill_with(|| self.rng.u32(..).to_le_bytes())).unwrap();
    }

    /// Returns its base level too.
    fn flat_texture(&mut self) -> (Texture, Image) {
        use BaseFormat::*;
        let [width, height] = [(); 2].map(|()| self.pick(&[1, 2, 3, 8, 13, 16, 32, 64]));
        let base = Image::new(ImageDesc::new(Format::Rgba8, width, height)).unwrap();
        self.paint(&base);
        let mut images = vec![base.clone()];
        (0..6).for_each(|level| images.push(downsample(&images[level], TextureKind::D2, false).unwrap()));
        let filters = [Filter::Linear, Filter::Linear, Filter::Linear, Filter::Nearest];
        let sampler = Sampler {
            magnify: self.pick(&filters),
            minify: self.pick(&filters),
            mipmap: self.pick(&[None, Some(Filter::Nearest), Some(Filter::Linear)]),
            wrap: [(); 3].map(|()| self.sometimes(2, |dice| dice.pick(&WRAPS)).unwrap_or(Wrap::Repeat)),
            border_color: self.numbers(0.0, 1.0),
            lod_bias: self.number(-1.0, 1.0) * self.pick(&[0.0, 1.0]),
            ..Sampler::default()
        };
        let format = self.pick(&[Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba, Rgba]);
        (Texture::new(TextureKind::D2, format, sampler, false, images).unwrap(), base)
    }

    fn draw_floor(&mut self, easel: &mut Easel) {
        let (desc, reach) = (easel.color.desc(), self.pick(&[0.5, 3.0, 40.0]));
        let (depth, is_projective) = (self.pick(&[1.0, 3.0, 300.0]), self.one_in(6));
        let positions = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[x, y]| {
            let [x, y] =
                [(x, desc.width), (y, desc.height)].map(|(at, size)| (at + self.number(-0.3, 0.3)) * size as f32);
            let w = self.number(1.0, depth);
            [x * w, y * w, self.number(-0.9, 0.9) * w, w]
        });
        let coords = [(); 4].map(|()| {
            let [s, t] = self.numbers(-reach, reach);
            [s, t, 0.0, if is_projective { self.number(0.5, 2.0) } else { 1.0 }]
        });
        let even = [(); 4].map(|()| self.pick(&[Some(1.0), Some(1.0), Some(0.7), None]));
        let colors = [(); 4].map(|()| even.map(|even| even.unwrap_or_else(|| self.number(0.0, 1.0))));
        let (color, tex_coords) = (Stream::packed(&colors), [Stream::packed(&coords); MAX_TEXTURE_UNITS]);
        easel.draw(Topology::Quads, &positions, Vertices { color, tex_coords, ..Vertices::default() });
    }

    pub fn draw_floors(&mut self, easel: &mut Easel, count: usize) {
        let (source, destination) = (BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
        let over = BlendFunction { source, destination, ..BlendFunction::default() };
        easel.clear(self.numbers(0.0, 1.0));
        for _ in 0..count {
            let (texture, base) = self.flat_texture();
            easel.renderer.texture_unit_mut(0).texture = Some(texture);
            easel.renderer.texture_unit_mut(1).texture = self.sometimes(3, |dice| dice.flat_texture().0);
            for unit in 0..2 {
                use Environment::*;
                easel.renderer.texture_unit_mut(unit).environment = self.pick(&[Modulate, Modulate, Replace, Decal]);
            }
            *easel.renderer.fragment_ops_mut() = FragmentOps {
                alpha_test: self.sometimes(4, |dice| (dice.pick(&COMPARES), dice.number(0.0, 1.0))),
                depth_test: self.sometimes(3, |_| Compare::Less),
                blend: Some(Blend { rgb: over, alpha: over, color: [0.0; 4] }),
                count_samples: true,
                ..FragmentOps::default()
            };
            self.draw_floor(easel);
            // Whatever was derived from the old texels must go with them.
            easel.renderer.finish_using(&base);
            self.paint(&base);
            self.draw_floor(easel);
        }
    }
}
