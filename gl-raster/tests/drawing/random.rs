//! Seeded scenes that use all state and all commands.

use fastrand::Rng;
use gl_raster::*;

use crate::{Easel, whole};

pub const COMPARES: [Compare; 8] = {
    use Compare::*;
    [Never, Less, Equal, LessEqual, Greater, NotEqual, GreaterEqual, Always]
};
pub const FACTORS: [BlendFactor; 15] = {
    use BlendFactor::*;
    [
        Zero,
        One,
        SrcColor,
        OneMinusSrcColor,
        DstColor,
        OneMinusDstColor,
        SrcAlpha,
        OneMinusSrcAlpha,
        DstAlpha,
        OneMinusDstAlpha,
        ConstantColor,
        OneMinusConstantColor,
        ConstantAlpha,
        OneMinusConstantAlpha,
        SrcAlphaSaturate,
    ]
};
pub const WRAPS: [Wrap; 5] = [Wrap::Repeat, Wrap::Clamp, Wrap::ClampToEdge, Wrap::ClampToBorder, Wrap::MirroredRepeat];
const FILTERS: [Filter; 2] = [Filter::Nearest, Filter::Linear];
const FACES: [Faces; 3] = [Faces::Front, Faces::Back, Faces::Both];

pub struct Dice {
    pub rng: Rng,
    /// Whether numbers are sometimes NaN, infinite, huge or tiny.
    pub is_hostile: bool,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), is_hostile: false }
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u32(..choices.len() as u32) as usize]
    }

    pub fn number(&mut self, low: f32, high: f32) -> f32 {
        if self.is_hostile && self.one_in(24) {
            return self.pick(&[f32::NAN, f32::INFINITY, f32::MAX, 1e20, 3e9, 7e4, 1e-42, 0.0])
                * self.pick(&[1.0, -1.0]);
        }
        low + self.rng.f32() * (high - low)
    }

    pub fn numbers<const N: usize>(&mut self, low: f32, high: f32) -> [f32; N] {
        std::array::from_fn(|_| self.number(low, high))
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub fn sometimes<T>(&mut self, one_in: u32, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.one_in(one_in).then(|| make(self))
    }

    fn rect(&mut self, desc: ImageDesc) -> Rect {
        let [x, width] = self.numbers(-0.2, 0.3).map(|share| share * desc.width as f32);
        let [y, height] = self.numbers(-0.2, 0.3).map(|share| share * desc.height as f32);
        Rect::new(x as i32, y as i32, (desc.width as f32 + width) as u32, (desc.height as f32 + height) as u32)
    }

    fn matrix(&mut self, spread: f32) -> Matrix {
        IDENTITY.map(|entry| entry + self.number(-spread, spread))
    }

    pub fn blend(&mut self) -> Blend {
        use BlendEquation::*;
        let [rgb, alpha] = [(); 2].map(|()| BlendFunction {
            equation: self.pick(&[Add, Add, Add, Subtract, ReverseSubtract, Min, Max]),
            source: self.pick(&FACTORS),
            destination: self.pick(&FACTORS),
        });
        Blend { rgb, alpha, color: self.numbers(0.0, 1.0) }
    }

    fn ops(&mut self, desc: ImageDesc) -> FragmentOps {
        use StencilOp::*;
        let ops = [Keep, Zero, Replace, Increment, Decrement, Invert, IncrementWrap, DecrementWrap];
        FragmentOps {
            scissor: self.sometimes(4, |dice| dice.rect(desc)),
            alpha_test: self.sometimes(5, |dice| (dice.pick(&COMPARES), dice.number(0.0, 1.0))),
            stencil_test: self.sometimes(4, |dice| StencilTest {
                compare: dice.pick(&COMPARES),
                reference: dice.rng.u8(..4),
                value_mask: dice.rng.u8(..),
                fail: dice.pick(&ops),
                depth_fail: dice.pick(&ops),
                depth_pass: dice.pick(&ops),
            }),
            depth_test: self.sometimes(2, |dice| dice.pick(&COMPARES)),
            blend: self.sometimes(2, Self::blend),
            logic_op: self.sometimes(8, |dice| dice.pick(&[LogicOp::Xor, LogicOp::Equiv, LogicOp::OrReverse])),
            color_mask: [(); 4].map(|()| !self.one_in(8)),
            depth_mask: !self.one_in(4),
            stencil_mask: self.pick(&[0xff, 0xff, 0x35]),
            count_samples: true,
        }
    }

    fn rasterization(&mut self) -> Rasterization {
        use PolygonMode::*;
        let [factor, units, start, density] = self.numbers(0.0, 2.0);
        let fog_modes = [FogMode::Linear { start, end: 3.0 }, FogMode::Exp { density }, FogMode::Exp2 { density }];
        Rasterization {
            flat_shading: self.one_in(4),
            point: PointState {
                size: self.number(0.2, 9.0),
                smooth: self.one_in(3),
                attenuation: self.sometimes(3, |dice| dice.numbers(0.0, 1.0)).unwrap_or([1.0, 0.0, 0.0]),
                fade_threshold: self.number(0.0, 4.0),
                ..PointState::default()
            },
            line: LineState {
                width: self.number(0.2, 5.0),
                smooth: self.one_in(3),
                stipple: self
                    .sometimes(3, |dice| LineStipple { pattern: dice.rng.u16(..), repeat: dice.rng.u16(1..4) }),
            },
            polygon: PolygonState {
                front_is_clockwise: self.one_in(2),
                cull: self.sometimes(4, |dice| dice.pick(&FACES)),
                modes: [(); 2].map(|()| self.pick(&[Fill, Fill, Fill, Fill, Fill, Line, Point])),
                smooth: self.one_in(8),
                stipple: self.sometimes(8, |dice| [(); 32].map(|()| dice.rng.u32(..))),
                offset: PolygonOffset {
                    factor,
                    units,
                    point: self.one_in(2),
                    line: self.one_in(2),
                    fill: self.one_in(2),
                },
            },
            multisample: Multisample {
                enabled: !self.one_in(4),
                alpha_to_coverage: self.one_in(6),
                alpha_to_one: self.one_in(6),
                coverage: self.sometimes(6, |dice| (dice.number(0.0, 1.0), dice.one_in(2))),
            },
            fog: self.sometimes(4, |dice| Fog {
                mode: dice.pick(&fog_modes),
                color: dice.numbers(0.0, 1.0),
                use_coordinate: dice.one_in(2),
            }),
            color_sum: self.one_in(4),
        }
    }

    fn material(&mut self) -> Material {
        let [ambient, diffuse, specular] = [(); 3].map(|()| self.numbers(0.0, 1.0));
        Material { ambient, diffuse, specular, emission: self.numbers(0.0, 0.2), shininess: self.number(0.0, 30.0) }
    }

    fn lighting(&mut self) -> Lighting {
        use ColorMaterial::*;
        let light = |dice: &mut Self| {
            let [x, y, z] = dice.numbers(-3.0, 3.0);
            Light {
                ambient: dice.numbers(0.0, 0.2),
                diffuse: dice.numbers(0.0, 1.0),
                specular: dice.numbers(0.0, 1.0),
                position: [x, y, z, dice.pick(&[0.0, 1.0, 2.0])],
                spot_direction: dice.numbers(-1.0, 1.0),
                spot_exponent: dice.number(0.0, 8.0),
                spot_cutoff: dice.pick(&[180.0, 180.0, 70.0]),
                attenuation: dice.numbers(0.0, 0.5),
            }
        };
        let followers = [Emission, Ambient, Diffuse, Specular, AmbientAndDiffuse];
        Lighting {
            enabled: self.one_in(2),
            lights: [(); MAX_LIGHTS].map(|()| self.sometimes(4, light)),
            materials: [self.material(), self.material()],
            color_material: self.sometimes(2, |dice| (dice.pick(&FACES), dice.pick(&followers))),
            scene_ambient: self.numbers(0.0, 0.3),
            local_viewer: self.one_in(2),
            two_sided: self.one_in(2),
            separate_specular: self.one_in(2),
        }
    }

    fn texture(&mut self) -> Texture {
        use BaseFormat::*;
        let kind = self.pick(&[TextureKind::D1, TextureKind::D2, TextureKind::D2, TextureKind::D3, TextureKind::Cube]);
        let (border, format) =
            (self.one_in(6), self.pick(&[Format::Rgba8, Format::Rgba8, Format::Rgba8, Format::Depth]));
        let [width, height, layers] = [(); 3].map(|()| self.rng.u32(1..20) + 2 * u32::from(border));
        let (height, layers, faces) = match kind {
            TextureKind::D1 => (1, 1, 1),
            TextureKind::D2 => (height, 1, 1),
            TextureKind::D3 => (height, layers, 1),
            TextureKind::Cube => (width, 1, 6),
        };
        let mut images = Vec::new();
        for _ in 0..faces {
            let image = Image::new(ImageDesc { layers, ..ImageDesc::new(format, width, height) }).unwrap();
            for layer in 0..layers {
                image
                    .write_rgba8(layer, whole(&image), |_, row| row.fill_with(|| self.rng.u32(..).to_le_bytes()))
                    .unwrap();
                image.write_depth(layer, whole(&image), |_, row| row.fill_with(|| self.rng.u32(..MAX_DEPTH))).unwrap();
            }
            images.push(image);
        }
        (0..3 * faces).for_each(|i| images.push(downsample(&images[i], kind, border).unwrap()));
        let sampler = Sampler {
            magnify: self.pick(&FILTERS),
            minify: self.pick(&FILTERS),
            mipmap: self.pick(&[None, Some(Filter::Nearest), Some(Filter::Linear)]),
            wrap: [(); 3].map(|()| self.pick(&WRAPS)),
            border_color: self.numbers(0.0, 1.0),
            min_lod: self.number(-3.0, 1.0),
            max_lod: self.number(1.0, 9.0),
            lod_bias: self.number(-1.0, 3.0),
            compare: self.sometimes(2, |dice| dice.pick(&COMPARES)),
        };
        let format = self.pick(&[Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba]);
        Texture::new(kind, format, sampler, border, images).unwrap()
    }

    fn unit(&mut self) -> TextureUnit {
        use CombineFunction::*;
        let sources = [Source::Texture, Source::Unit(1), Source::Constant, Source::Primary, Source::Previous];
        let operands = [Operand::Color, Operand::OneMinusColor, Operand::Alpha, Operand::OneMinusAlpha];
        let [rgb, alpha] = [(); 2].map(|()| Combiner {
            function: self.pick(&[Replace, Modulate, Add, AddSigned, Interpolate, Subtract, Dot3Rgb, Dot3Rgba]),
            arguments: [(); 3].map(|()| (self.pick(&sources), self.pick(&operands))),
            scale: self.pick(&[1.0, 1.0, 2.0, 4.0]),
        });
        let environment = {
            use Environment::*;
            self.pick(&[Replace, Modulate, Modulate, Decal, Blend, Add, Combine { rgb, alpha }])
        };
        let texture = self.sometimes(3, Self::texture);
        TextureUnit { texture, environment, color: self.numbers(0.0, 1.0), lod_bias: self.number(-1.0, 1.0) }
    }

    fn set_state(&mut self, easel: &mut Easel) {
        let (renderer, desc) = (&mut easel.renderer, easel.color.desc());
        *renderer.transform_mut() = Transform {
            modelview: self.matrix(0.2),
            projection: self.matrix(0.3),
            viewport: self.rect(desc),
            depth_range: [self.number(0.0, 0.3), self.number(0.7, 1.0)],
            normalize: self.one_in(2),
            rescale_normal: self.one_in(2),
            clip_planes: [(); MAX_CLIP_PLANES].map(|()| self.sometimes(16, |dice| dice.numbers(-0.5, 1.0))),
        };
        *renderer.lighting_mut() = self.lighting();
        *renderer.rasterization_mut() = self.rasterization();
        *renderer.fragment_ops_mut() = self.ops(desc);
        for unit in [0, 1, MAX_TEXTURE_UNITS - 1] {
            let plane = self.numbers(-2.0, 2.0);
            let generators = {
                use TexGen::*;
                [ObjectLinear(plane), EyeLinear(plane), SphereMap, NormalMap, ReflectionMap]
            };
            let generate = [(); 4].map(|()| self.sometimes(6, |dice| dice.pick(&generators)));
            let matrix = self.sometimes(3, |dice| dice.matrix(0.3)).unwrap_or(IDENTITY);
            *renderer.tex_coord_transform_mut(unit) = TexCoordTransform { generate, matrix };
            *renderer.texture_unit_mut(unit) = self.unit();
        }
    }

    fn draw_primitives(&mut self, renderer: &mut Renderer) {
        use Topology::*;
        let (count, spread) = self.pick(&[(12, 2.0), (12, 1.0), (100, 0.3), (1500, 0.05)]);
        let mut center = [0.0; 3];
        let mut position = |i: u32| {
            center = if i.is_multiple_of(12) { self.numbers(-1.0, 1.0) } else { center };
            center.map(|center| center + self.number(-spread, spread))
        };
        let positions: Vec<_> = (0..count).map(&mut position).collect();
        let values: Vec<[f32; 4]> = (0..count).map(|_| self.numbers(-0.5, 1.5)).collect();
        let bytes: Vec<u8> = (0..4 * count).map(|_| self.rng.u8(..)).collect();
        let changes = [MaterialChange { first_vertex: 5, materials: [self.material(), self.material()] }];
        let (floats, data) = (Stream::packed(&values), bytemuck::cast_slice(&values));
        let vertices = Vertices {
            position: Stream::packed(&positions),
            normal: floats,
            color: self.pick(&[floats, Stream::Bytes { data: &bytes, stride: 4, size: 4 }]),
            secondary_color: Stream::Bytes { data: &bytes, stride: 3, size: 3 },
            fog_coordinate: floats,
            edge_flag: Stream::Bytes { data: &bytes, stride: 1, size: 1 },
            tex_coords: [(); MAX_TEXTURE_UNITS].map(|()| Stream::Floats {
                data,
                stride: 16,
                size: self.pick(&[1, 2, 3, 4]),
            }),
            material_changes: &changes[..self.pick(&[0, 0, 1])],
        };
        let indices =
            self.sometimes(3, |dice| (0..count).map(|i| i / 12 * 12 + dice.rng.u32(..13)).collect::<Vec<_>>());
        let topologies =
            [Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan, Quads, QuadStrip, Polygon];
        let primitive = |first| Primitive { topology: self.pick(&topologies), first, count: self.rng.u32(2..=12) };
        renderer.draw(&vertices, indices.as_deref(), &(0..count).step_by(12).map(primitive).collect::<Vec<_>>());
    }

    fn draw_pixels(&mut self, renderer: &mut Renderer) {
        let [x, y, z] = self.numbers(-0.8, 0.5);
        let vertex = Vertices { position: Stream::Constant([x, y, z, 1.0]), ..crate::colored(self.numbers(0.0, 1.0)) };
        let Some(at) = renderer.raster_position(&vertex, self.one_in(2)) else { return };
        let bytes: Vec<u8> = (0..400).map(|_| self.rng.u8(..)).collect();
        let floats: Vec<Color> = (0..100).map(|_| self.numbers(0.0, 1.0)).collect();
        let depths: Vec<u32> = (0..100).map(|_| self.rng.u32(..MAX_DEPTH)).collect();
        let pixels = self.pick(&[
            Pixels::Rgba8(bytes.as_chunks().0),
            Pixels::RgbaF32(&floats),
            Pixels::Depth(&depths),
            Pixels::Stencil(&bytes),
            Pixels::DepthStencil(&depths, &bytes),
        ]);
        let (width, height) = (self.rng.u32(..30), self.rng.u32(..30));
        renderer.draw_pixels(&at, &PixelRows { width, first_row: height / 8, zoom: self.numbers(-2.0, 4.0), pixels });
        renderer.draw_bitmap(&at, &Bitmap { width, height, origin: self.numbers(-9.0, 9.0), bits: &bytes });
    }

    fn blit(&mut self, easel: &mut Easel) {
        let Target { mut colors, depth, stencil } = easel.target();
        let [source, destination] = [(); 2].map(|()| self.numbers(-10.0, 70.0).map(|corner| corner as i32));
        easel.renderer.blit(&Blit {
            color: colors.pop(),
            depth,
            stencil,
            source,
            destination,
            filter: self.pick(&FILTERS),
        });
    }

    pub fn draw_scene(&mut self, easel: &mut Easel, commands: usize) {
        easel.clear(self.numbers(0.0, 1.0));
        for _ in 0..commands {
            self.set_state(easel);
            match self.rng.u32(..24) {
                0 => easel.clear(self.numbers(0.0, 1.0)),
                1 => self.blit(easel),
                2..6 => self.draw_pixels(&mut easel.renderer),
                _ => self.draw_primitives(&mut easel.renderer),
            }
        }
    }
}
