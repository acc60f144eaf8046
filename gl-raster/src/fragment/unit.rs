//! A texture unit as the fragment stages see it.

use super::environment::EnvironmentStage;
use super::test::Test;
use crate::queue::Batch;
use crate::simd::{pack_color, quantize};
use crate::vertex::Varyings;
use crate::{BaseFormat, Filter, Format, MAX_DEPTH, OutOfMemory, Sampler, TextureKind, TextureUnit, Wrap};

/// The sum of the two biases is clamped to this and its negative.
const MAX_LOD_BIAS: f32 = 16.0;

pub(crate) struct Unit {
    /// The varying with its coordinates.
    pub(super) slot: usize,
    pub(super) kind: TextureKind,
    /// With the unit's bias added, and no NaN as a limit of the level of detail.
    pub(super) sampler: Sampler,
    /// Its place in the batch's levels.
    pub(super) first_image: usize,
    pub(super) last_level: i32,
    /// Of the base level, without the border.
    pub(super) size: [f32; 3],
    pub(super) needs_lod: bool,
    pub(super) has_border: bool,
    /// Whether its images are colours in two dimensions, without border texels.
    pub(super) is_flat: bool,
    /// Along s and t, whether a lookup can meet the border colour.
    pub(super) leaves_image: [bool; 2],
    /// The border colour as a stored texel.
    pub(super) border_texel: u32,
    pub(super) depth: Option<DepthTexture>,
    pub(super) environment: EnvironmentStage,
}

/// §3.8.14.
#[derive(Clone, Copy)]
pub(super) struct DepthTexture {
    pub compare: Option<Test>,
    /// Turn a result in all four bytes into a texel of the depth mode.
    pub kept_bits: u32,
    pub set_bits: u32,
}

impl Unit {
    /// Adds its images to the batch's sources.
    pub(super) fn new(
        units: &[TextureUnit],
        index: usize,
        varyings: Varyings,
        batch: &mut Batch,
    ) -> Result<Option<Self>, OutOfMemory> {
        let Some(texture) = &units[index].texture else { return Ok(None) };
        let data = &*texture.0;
        let target = &batch.target;
        let first_image =
            batch.sources.add_texture(texture, |image| target.includes(image).then(|| image.duplicate()))?;
        let lod_bias = (data.sampler.lod_bias + units[index].lod_bias).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS);
        let (min_lod, max_lod) = (data.sampler.min_lod.max(f32::MIN), data.sampler.max_lod.min(f32::MAX));
        let sampler = Sampler { lod_bias, min_lod, max_lod, ..data.sampler };
        let last_level = if sampler.mipmap.is_some() { data.images.len() / data.kind.faces() - 1 } else { 0 };
        let depth = (data.images[0].desc().format == Format::Depth).then(|| DepthTexture {
            compare: sampler.compare.map(Test::new),
            kept_bits: expand(data.format, u32::MAX),
            set_bits: expand(data.format, 0),
        });
        let is_linear = sampler.minify == Filter::Linear || sampler.magnify == Filter::Linear;
        let leaves_image = |wrap: Wrap| wrap == Wrap::ClampToBorder || (wrap == Wrap::Clamp && is_linear);
        Ok(Some(Self {
            slot: varyings.first_texture_slot() + (varyings.units & ((1 << index) - 1)).count_ones() as usize,
            kind: data.kind,
            sampler,
            first_image: first_image as usize,
            last_level: last_level.min(31) as i32,
            size: data.inner_size(&data.images[0]).map(|size| size as f32),
            needs_lod: last_level > 0 || sampler.minify != sampler.magnify,
            has_border: data.border,
            is_flat: data.kind.dimensions() == 2 && depth.is_none() && !data.border,
            leaves_image: [sampler.wrap[0], sampler.wrap[1]].map(leaves_image),
            border_texel: match depth {
                Some(_) => quantize(sampler.border_color[0], MAX_DEPTH),
                None => expand(data.format, u32::from_le_bytes(pack_color(sampler.border_color))),
            },
            depth,
            environment: EnvironmentStage::new(&units[index], data.format, index, varyings.units),
        }))
    }

    #[inline(always)]
    pub(super) fn blends_levels(&self) -> bool {
        self.last_level > 0 && self.sampler.mipmap == Some(Filter::Linear)
    }
}

/// The texel that a format makes of a colour (table 3.15).
fn expand(format: BaseFormat, color: u32) -> u32 {
    let [r, g, b, a] = color.to_le_bytes();
    u32::from_le_bytes(match format {
        BaseFormat::Alpha => [0, 0, 0, a],
        BaseFormat::Luminance => [r, r, r, 0xff],
        BaseFormat::LuminanceAlpha => [r, r, r, a],
        BaseFormat::Intensity => [r; 4],
        BaseFormat::Rgb => [r, g, b, 0xff],
        BaseFormat::Rgba => [r, g, b, a],
    })
}
