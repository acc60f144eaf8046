//! Copying between buffers, with scaling and the resolving of samples (ARB_framebuffer_object, §4.3.3).

use super::Source;
use super::canvas::{Canvas, Surface};
use crate::image::{SAMPLES, word_offset};
use crate::rect::Bounds;
use crate::simd::*;
use crate::unchecked::gather;
use crate::{Attachment, Blit, Filter, Format};

/// The copy of one buffer.
pub(crate) struct Transfer {
    /// Its place among the batch's sources.
    pub source: u32,
    layer: usize,
    format: Format,
    is_opaque: bool,
    is_linear: bool,
    axes: [Axis; 2],
}

#[derive(Clone, Copy)]
struct Axis {
    from: [f64; 2],
    to: [f64; 2],
    source_size: i32,
}

impl Axis {
    /// Where the centre of a destination pixel lies in the source.
    #[inline(always)]
    fn map(&self, position: i32) -> f64 {
        self.from[0]
            + (f64::from(position) + 0.5 - self.to[0]) * (self.from[1] - self.from[0]) / (self.to[1] - self.to[0])
    }

    /// The part of `start..end` that lies in the destination rectangle and has a source pixel.
    fn narrow(&self, start: i32, end: i32) -> (i32, i32) {
        let [a, b] = self.to.map(|corner| corner as i32);
        let has_source = |&position: &i32| (0.0..f64::from(self.source_size)).contains(&self.map(position));
        let mut range = start.max(a.min(b))..end.min(a.max(b));
        range.find(has_source).map_or((0, 0), |first| (first, range.rfind(has_source).unwrap_or(first) + 1))
    }

    /// By how many blocks it moves, if it moves whole blocks without scaling.
    fn block_shift(&self) -> Option<isize> {
        let shift = self.from[0] - self.to[0];
        (self.from[1] - self.to[1] == shift && shift as i64 % 4 == 0).then_some(shift as isize / 4)
    }

    /// For the four pixels of a block, the word offsets of their two source pixels, and the weight of the second.
    #[inline(always)]
    fn taps(&self, block: usize, is_linear: bool, block_step: usize, pixel_step: usize) -> ([[i32; 4]; 2], [f32; 4]) {
        let (mut offsets, mut weights) = ([[0; 4]; 2], [0.0; 4]);
        for i in 0..4 {
            let position = self.map((4 * block + i) as i32) - if is_linear { 0.5 } else { 0.0 };
            let position = position.clamp(0.0, f64::from(self.source_size - 1));
            let first = position as i32;
            weights[i] = (position - f64::from(first)) as f32;
            [offsets[0][i], offsets[1][i]] = [first, (first + 1).min(self.source_size - 1)]
                .map(|pixel| word_offset(pixel as usize, block_step, pixel_step) as i32);
        }
        (offsets, weights)
    }
}

/// Where a block's source pixels are.
#[derive(Clone, Copy)]
enum Place<S: Simd> {
    Block(usize),
    Words(Ints<S>),
}

impl<S: Simd> Place<S> {
    #[inline(always)]
    fn read(self, simd: S, source: &Source, plane: usize) -> Words<S> {
        match self {
            Self::Block(block) => Words::load_array_ref(simd, &source.words.as_chunks().0[block + plane]),
            Self::Words(words) => gather(source.words, words + (plane * LANES) as i32),
        }
    }
}

impl Transfer {
    /// Also returns the part of `limit` that it writes.
    pub fn new(blit: &Blit, source: &Attachment, has_alpha: bool, limit: Bounds) -> (Self, Bounds) {
        let desc = source.image.desc();
        let axes = each!(i in 2 => Axis {
            from: [blit.source[i].into(), blit.source[i + 2].into()],
            to: [blit.destination[i].into(), blit.destination[i + 2].into()],
            source_size: [desc.width, desc.height][i] as i32,
        });
        let ((left, right), (bottom, top)) =
            (axes[0].narrow(limit.left, limit.right), axes[1].narrow(limit.bottom, limit.top));
        let is_scaled = axes.iter().any(|axis| (axis.from[1] - axis.from[0]).abs() != (axis.to[1] - axis.to[0]).abs());
        let is_color = matches!(desc.format, Format::Rgba8 | Format::RgbaF32);
        let is_linear = blit.filter == Filter::Linear && is_color && is_scaled;
        let (layer, format) = (source.layer as usize, desc.format);
        (Self { source: 0, layer, format, is_opaque: !has_alpha, is_linear, axes }, Bounds { left, bottom, right, top })
    }

    pub(super) fn apply<S: Simd>(&self, simd: S, source: &Source, canvas: &mut Canvas, area: Bounds) {
        let surfaces = match self.format {
            Format::Depth => std::slice::from_mut(&mut canvas.depth),
            Format::Stencil => std::slice::from_mut(&mut canvas.stencil),
            Format::Rgba8 | Format::RgbaF32 => canvas.colors(),
        };
        for surface in surfaces.iter_mut().filter(|surface| !surface.blocks.is_empty()) {
            surface.stain(area);
            self.copy(simd, source, surface, area);
        }
    }

    #[simd]
    #[inline(never)]
    fn copy<S: Simd>(&self, simd: S, source: &Source, surface: &mut Surface, area: Bounds) {
        let (layout, first_block) = (source.layout, self.layer * source.layout.layer_blocks());
        let shift = self.axes[0].block_shift().zip(self.axes[1].block_shift());
        let resolves =
            layout.samples > surface.layout.samples && matches!(self.format, Format::Rgba8 | Format::RgbaF32);
        let is_opaque = self.is_opaque || surface.is_opaque;
        let stays_packed = !self.is_linear && !surface.is_float && self.format != Format::RgbaF32;
        for row in area.rows() {
            let (ys, y_weights) = self.axes[1].taps(row, self.is_linear, layout.row_blocks() * LANES, 4);
            for column in area.columns() {
                let (mut places, mut weights) = ([Place::Block(0); 4], [Floats::splat(simd, 0.0); 2]);
                if let Some((right, up)) = shift {
                    let place = row.wrapping_add_signed(up) * layout.columns + column.wrapping_add_signed(right);
                    places[0] = Place::Block(first_block + place * layout.planes());
                } else {
                    let (xs, x_weights) = self.axes[0].taps(column, self.is_linear, layout.planes() * LANES, 1);
                    places = each!(i in 4 => {
                        let words = Ints::from_fn(simd, |lane| xs[i % 2][lane % 4] + ys[i / 2][lane / 4]);
                        Place::Words(words + (first_block * LANES) as i32)
                    });
                    weights[0] = Floats::from_fn(simd, |lane| x_weights[lane % 4]);
                    weights[1] = Floats::from_fn(simd, |lane| y_weights[lane / 4]);
                }
                let mask = lanes(simd, area.row_lanes(row) & area.column_lanes(column));
                let (first, channels) = (surface.index(column, row), surface.layout.channels);
                for sample in 0..surface.layout.samples {
                    let samples =
                        if resolves { 0..SAMPLES } else { sample % layout.samples..sample % layout.samples + 1 };
                    let mut planes = [Words::splat(simd, 0); 4];
                    if stays_packed {
                        planes[0] =
                            read_packed(simd, source, places[0], samples) | if is_opaque { 0xff << 24 } else { 0 };
                    } else {
                        let mut color = self.read_filtered(simd, source, &places, &weights, samples);
                        color[3] = if is_opaque { Floats::splat(simd, 1.0) } else { color[3] };
                        planes = if surface.is_float { each!(i in 4 => color[i].to_bits()) } else { [pack(color); 4] };
                    }
                    for (block, &plane) in
                        surface.blocks[first + sample * channels..][..channels].iter_mut().zip(&planes)
                    {
                        *block = *mask.select(plane, Words::load_array_ref(simd, block));
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn read_filtered<S: Simd>(
        &self,
        simd: S,
        source: &Source,
        places: &[Place<S>; 4],
        weights: &[Floats<S>; 2],
        samples: std::ops::Range<usize>,
    ) -> Vector<S> {
        outline!({
            let mut sum = splat4(simd, [0.0; 4]);
            for (tap, place) in places.iter().enumerate().take(if self.is_linear { 4 } else { 1 }) {
                let mut weight = Floats::splat(simd, 1.0 / samples.len() as f32);
                if self.is_linear {
                    let [x, y] = each!(i in 2 => if tap >> i & 1 == 0 { 1.0 - weights[i] } else { weights[i] });
                    weight *= x * y;
                }
                for sample in samples.clone() {
                    let color = match self.format {
                        Format::RgbaF32 => each!(i in 4 => place.read(simd, source, 4 * sample + i).bitcast()),
                        _ => unpack(place.read(simd, source, sample)),
                    };
                    sum = each!(i in 4 => sum[i] + color[i] * weight);
                }
            }
            sum
        })
    }
}

/// One sample, or the rounded mean of all.
#[inline(always)]
fn read_packed<S: Simd>(simd: S, source: &Source, place: Place<S>, samples: std::ops::Range<usize>) -> Words<S> {
    outline!({
        if samples.len() == 1 {
            return place.read(simd, source, samples.start);
        }
        let mut sums = [Halves::splat(simd, 2); 2];
        for sample in 0..SAMPLES {
            let halves = widen(place.read(simd, source, sample));
            sums = each!(i in 2 => sums[i] + halves[i]);
        }
        high_bytes(each!(i in 2 => sums[i] << 6))
    })
}
