//! Texture completeness (§3.8.10), and a complete texture as the renderer takes it.

use std::fmt;

use gl_raster::{BaseFormat, Sampler};

use super::objects::Level;
use super::{Components, Texture};
use crate::generated::enums::{CompareMode, DepthTextureMode, Filter, Wrap};
use crate::generated::variables::{ImageState, TextureState};
use crate::number::Element;

/// Why a texture cannot be used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Incomplete {
    LevelsReversed { base: i32, max: i32 },
    NoBaseImage { place: Place },
    MissingLevel { place: Place, filter: Filter },
    WrongSize { place: Place, size: [i32; 3], expected: [i32; 3] },
    OtherFormat { place: Place },
    NoPalette,
}

/// A level, and its face if the texture has several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place(usize, Option<usize>);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "level {}", self.0)?;
        self.1.map_or(Ok(()), |face| write!(f, " of the {}{} face", ["+", "-"][face % 2], ["x", "y", "z"][face / 2]))
    }
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |size: &[i32; 3]| {
            size[..2 + usize::from(size[2] > 1)].iter().map(i32::to_string).collect::<Vec<_>>().join("x")
        };
        match self {
            Self::LevelsReversed { base, max } => {
                write!(f, "GL_TEXTURE_BASE_LEVEL is {base}, above GL_TEXTURE_MAX_LEVEL, which is {max}")
            }
            Self::NoBaseImage { place } => write!(f, "{place} has no image"),
            Self::MissingLevel { place, filter } => {
                write!(f, "GL_TEXTURE_MIN_FILTER is {}, which needs mipmaps, and {place} has no image", filter.show())
            }
            Self::WrongSize { place, size, expected } => {
                write!(f, "{place} is {}, not {}", spell(size), spell(expected))
            }
            Self::OtherFormat { place } => {
                write!(f, "{place} has another internal format or border than the base level")
            }
            Self::NoPalette => write!(f, "it holds colour indices, and has no palette"),
        }
    }
}

impl Filter {
    /// The filter within a level, and that between levels.
    pub(crate) fn split(self) -> (gl_raster::Filter, Option<gl_raster::Filter>) {
        use gl_raster::Filter::{Linear, Nearest};
        match self {
            Self::Nearest => (Nearest, None),
            Self::Linear => (Linear, None),
            Self::NearestMipmapNearest => (Nearest, Some(Nearest)),
            Self::LinearMipmapNearest => (Linear, Some(Nearest)),
            Self::NearestMipmapLinear => (Nearest, Some(Linear)),
            Self::LinearMipmapLinear => (Linear, Some(Linear)),
        }
    }
}

impl TextureState {
    fn sampler(&self) -> Sampler {
        let (minify, mipmap) = self.min_filter.split();
        let wrap = [self.wrap_s, self.wrap_t, self.wrap_r].map(|wrap| match wrap {
            Wrap::Repeat => gl_raster::Wrap::Repeat,
            Wrap::Clamp => gl_raster::Wrap::Clamp,
            Wrap::ClampToEdge => gl_raster::Wrap::ClampToEdge,
            Wrap::ClampToBorder => gl_raster::Wrap::ClampToBorder,
            Wrap::MirroredRepeat => gl_raster::Wrap::MirroredRepeat,
        });
        Sampler {
            magnify: self.mag_filter.split().0,
            minify,
            mipmap,
            wrap,
            border_color: self.border_color,
            min_lod: self.min_lod,
            max_lod: self.max_lod,
            lod_bias: self.lod_bias,
            compare: (self.compare_mode != CompareMode::None).then(|| self.compare_func.into()),
        }
    }
}

impl ImageState {
    pub(crate) fn size(&self) -> [i32; 3] {
        [self.width, self.height, self.depth]
    }
}

impl Texture {
    /// The size of the level after one of `size`, if there is one.
    pub(super) fn next_size(&self, size: [i32; 3], border: i32) -> Option<[i32; 3]> {
        let mut next = size;
        for extent in &mut next[..self.kind.dimensions()] {
            *extent = ((*extent - 2 * border) / 2).max(1) + 2 * border;
        }
        (next != size).then_some(next)
    }

    fn place(&self, face: usize, level: usize) -> Place {
        Place(level, (self.faces() > 1).then_some(face))
    }

    pub(super) fn is_empty(&self, image: &ImageState) -> bool {
        image.size()[..self.kind.dimensions()].iter().any(|extent| *extent <= 2 * image.border)
    }

    fn filled_level(&self, face: usize, level: usize) -> Option<&Level> {
        self.level(face, level).filter(|level| !self.is_empty(&level.state))
    }

    /// The images of all faces from the base level on: to the last level if `with_mipmaps`.
    pub(crate) fn consistent_levels(&self, with_mipmaps: bool) -> Result<Vec<&Level>, Incomplete> {
        let (first, max) = (self.state.base_level as usize, self.state.max_level as usize);
        let base = self.filled_level(0, first).ok_or(Incomplete::NoBaseImage { place: self.place(0, first) })?.state;
        if with_mipmaps && first > max {
            return Err(Incomplete::LevelsReversed { base: first as i32, max: max as i32 });
        }
        let sizes = std::iter::successors(Some(base.size()), |size| self.next_size(*size, base.border));
        let mut levels = Vec::new();
        for (number, expected) in (first..=if with_mipmaps { max } else { first }).zip(sizes) {
            for face in 0..self.faces() {
                let place = self.place(face, number);
                let level = self.filled_level(face, number).ok_or(match number == first {
                    true => Incomplete::NoBaseImage { place },
                    false => Incomplete::MissingLevel { place, filter: self.state.min_filter },
                })?;
                let as_enum = |state: &ImageState| (state.internal_format.spelt_out(), state.border);
                if as_enum(&level.state) != as_enum(&base) {
                    return Err(Incomplete::OtherFormat { place });
                }
                if level.state.size() != expected {
                    return Err(Incomplete::WrongSize { place, size: level.state.size(), expected });
                }
                levels.push(level);
            }
        }
        Ok(levels)
    }

    fn assemble(&self) -> Result<gl_raster::Texture, Incomplete> {
        let mut sampler = self.state.sampler();
        let levels = self.consistent_levels(sampler.mipmap.is_some())?;
        let components = levels[0].storage.components;
        if !components.has_depth() {
            sampler.compare = None;
        }
        let format = match (components, self.state.depth_mode) {
            (Components::Index(_), _) => self.palette.components().base_format().ok_or(Incomplete::NoPalette)?,
            (_, _) if let Some(format) = components.base_format() => format,
            (_, DepthTextureMode::Alpha) => BaseFormat::Alpha,
            (_, DepthTextureMode::Intensity) => BaseFormat::Intensity,
            (_, DepthTextureMode::Luminance) => BaseFormat::Luminance,
        };
        let images = levels.iter().filter_map(|level| level.storage.images().next().cloned()).collect();
        let texture = gl_raster::Texture::new(self.kind, format, sampler, levels[0].state.border > 0, images);
        texture.ok_or(Incomplete::NoBaseImage { place: self.place(0, self.state.base_level as usize) })
    }

    pub fn sampled(&mut self) -> Result<gl_raster::Texture, Incomplete> {
        let sampled = self.sampled.take().unwrap_or_else(|| self.assemble());
        self.sampled.insert(sampled).clone()
    }
}
