//! Tests of the rasterizer through its public interface. Expected values come from the specification's formulas.

mod coverage;
mod floors;
mod fragments;
mod images;
mod random;
mod sameness;
mod textures;
mod threads;
mod vertices;

use gl_raster::*;

/// A renderer with all three buffers, whose object coordinates are window coordinates (z in -1..=1).
struct Easel {
    renderer: Renderer,
    color: Image,
    depth: Image,
    stencil: Image,
}

impl Easel {
    fn new(width: u32, height: u32) -> Self {
        Self::with(Options::default(), ImageDesc::new(Format::Rgba8, width, height))
    }

    fn multisampled(width: u32, height: u32) -> Self {
        Self::with(Options::default(), ImageDesc { multisampled: true, ..ImageDesc::new(Format::Rgba8, width, height) })
    }

    fn with(options: Options, desc: ImageDesc) -> Self {
        let [color, depth, stencil] = [desc.format, Format::Depth, Format::Stencil]
            .map(|format| Image::new(ImageDesc { format, ..desc }).unwrap());
        let mut easel = Self { renderer: Renderer::new(options), color, depth, stencil };
        easel.renderer.set_target(easel.target());
        let transform = easel.renderer.transform_mut();
        transform.viewport = Rect::new(0, 0, desc.width, desc.height);
        let projection = &mut transform.projection;
        [projection[0], projection[5]] = [2.0 / desc.width as f32, 2.0 / desc.height as f32];
        [projection[12], projection[13]] = [-1.0; 2];
        easel
    }

    fn target(&self) -> Target {
        let colors = vec![ColorAttachment { attachment: self.color.clone().into(), has_alpha: true }];
        Target { colors, depth: Some(self.depth.clone().into()), stencil: Some(self.stencil.clone().into()) }
    }

    fn draw<const N: usize>(&mut self, topology: Topology, positions: &[[f32; N]], others: Vertices) {
        let primitive = Primitive { topology, first: 0, count: positions.len() as u32 };
        self.renderer.draw(&Vertices { position: Stream::packed(positions), ..others }, None, &[primitive]);
    }

    /// Covers everything, with texture coordinates from 0 to `reach`.
    fn fill(&mut self, color: Color, z: f32, reach: f32) {
        let (desc, corners) = (self.color.desc(), [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
        let positions = corners.map(|[x, y]| [x * desc.width as f32, y * desc.height as f32, z]);
        let coords = corners.map(|corner| corner.map(|position| position * reach));
        let tex_coords = [Stream::packed(&coords); MAX_TEXTURE_UNITS];
        self.draw(Topology::Quads, &positions, Vertices { tex_coords, ..colored(color) });
    }

    fn clear(&mut self, color: Color) {
        self.renderer.clear(Clear { color: Some(color), depth: Some(1.0), stencil: Some(0) });
    }

    fn colors(&mut self) -> Vec<[u8; 4]> {
        self.renderer.finish();
        colors_of(&self.color)
    }

    fn depths(&mut self) -> Vec<u32> {
        let mut depths = Vec::new();
        self.renderer.finish();
        self.depth.read_depth(0, whole(&self.depth), |_, row| depths.extend(row));
        depths
    }

    fn stencils(&mut self) -> Vec<u8> {
        let mut stencils = Vec::new();
        self.renderer.finish();
        self.stencil.read_stencil(0, whole(&self.stencil), |_, row| stencils.extend(row));
        stencils
    }

    /// The pixels whose red is not 0, by rows.
    fn lit(&mut self) -> Vec<[i32; 2]> {
        let width = self.color.desc().width as i32;
        (0..).zip(self.colors()).filter(|(_, color)| color[0] > 0).map(|(i, _)| [i % width, i / width]).collect()
    }
}

fn colored(color: Color) -> Vertices<'static> {
    Vertices { color: Stream::Constant(color), ..Vertices::default() }
}

fn whole(image: &Image) -> Rect {
    Rect::new(0, 0, image.desc().width, image.desc().height)
}

fn colors_of(image: &Image) -> Vec<[u8; 4]> {
    let mut colors = Vec::new();
    image.read_rgba8(0, whole(image), |_, row| colors.extend(row));
    colors
}

fn image_from(width: u32, height: u32, mut color: impl FnMut(usize, usize) -> [u8; 4]) -> Image {
    let image = Image::new(ImageDesc::new(Format::Rgba8, width, height)).unwrap();
    image.write_rgba8(0, whole(&image), |y, row| (0..row.len()).for_each(|x| row[x] = color(x, y))).unwrap();
    image
}

fn additive() -> Option<Blend> {
    let add = BlendFunction { destination: BlendFactor::One, ..BlendFunction::default() };
    Some(Blend { rgb: add, alpha: add, color: [0.0; 4] })
}

#[track_caller]
fn assert_near(found: [u8; 4], expected: Color, steps: f32) {
    let is_near = found.iter().zip(expected).all(|(&byte, exact)| (f32::from(byte) - exact * 255.0).abs() <= steps);
    assert!(is_near, "found {found:?}, expected {:?}", expected.map(|exact| exact * 255.0));
}
