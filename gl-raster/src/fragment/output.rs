//! Writing colours: blending or the logical operation (§4.1.10), and the write mask (§4.2.2).

use super::blend::{ByteBlend, source_over};
use super::{Registers, Stamp};
use crate::image::SAMPLES;
use crate::simd::*;
use crate::tile::Surface;
use crate::{Blend, BlendEquation, BlendFactor, BlendFunction, FragmentOps, LogicOp};

pub(super) struct Output {
    merge: Merge,
    /// The bits of a packed colour that are written.
    written: u32,
}

/// How a fragment meets the stored colour.
enum Merge {
    Replace,
    SourceOver(Blend),
    Blend(Blend, ByteBlend),
    Logic(LogicOp),
}

const ALPHA: u32 = 0xff << 24;

impl Output {
    pub const REPLACE: Self = Self { merge: Merge::Replace, written: u32::MAX };

    pub fn new(ops: &FragmentOps) -> Self {
        let (source, destination) = (BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
        let over = BlendFunction { equation: BlendEquation::Add, source, destination };
        let merge = match (ops.logic_op, ops.blend) {
            (Some(LogicOp::Copy), _) | (None, None) => Merge::Replace,
            (Some(op), _) => Merge::Logic(op),
            (None, Some(blend)) if [blend.rgb, blend.alpha] == [BlendFunction::default(); 2] => Merge::Replace,
            (None, Some(blend)) if [blend.rgb, blend.alpha] == [over; 2] => Merge::SourceOver(blend),
            (None, Some(blend)) => Merge::Blend(blend, ByteBlend::new(&blend)),
        };
        Self { merge, written: byte_mask(ops.color_mask) }
    }

    pub fn replaces_all(&self) -> bool {
        matches!(self.merge, Merge::Replace) && self.written == u32::MAX
    }

    #[inline(always)]
    pub fn write<S: Simd>(&self, simd: S, stamps: &[Stamp], registers: &Registers<S>, surface: &mut Surface) {
        match (surface.is_float, surface.layout.samples) {
            (true, _) => self.write_floats(simd, stamps, &registers.colors, surface),
            (false, 1) => self.write_bytes::<S, 1>(simd, stamps, &registers.packed, surface),
            (false, _) => self.write_bytes::<S, SAMPLES>(simd, stamps, &registers.packed, surface),
        }
    }

    #[simd]
    #[inline(never)]
    fn write_bytes<S: Simd, const N: usize>(
        &self,
        simd: S,
        stamps: &[Stamp],
        colors: &[Words<S>],
        surface: &mut Surface,
    ) {
        let (written, opaque) = (self.written, if surface.is_opaque { ALPHA } else { 0 });
        let all_samples = u64::MAX >> (u64::BITS as usize - LANES * N);
        let is_straight = written == u32::MAX && opaque == 0 && stamps.iter().all(|stamp| stamp.mask == all_samples);
        let mut places = surface.places::<N>();
        macro_rules! merge {
            (|$source:ident, $destination:ident| $merged:expr) => {
                for (stamp, &$source) in stamps.iter().zip(colors) {
                    for (sample, block) in places.of(stamp).iter_mut().enumerate() {
                        let old = Words::load_array_ref(simd, block);
                        let $destination = old | opaque;
                        let new = $merged;
                        *block = *if is_straight {
                            new
                        } else {
                            let new = (new & written) | ($destination & !written) | opaque;
                            lanes(simd, stamp.mask >> (LANES * sample)).select(new, old)
                        };
                    }
                }
            };
        }
        match &self.merge {
            Merge::Replace => merge!(|source, destination| source),
            Merge::SourceOver(_) => merge!(|source, destination| source_over(source, destination)),
            Merge::Blend(_, blend) => merge!(|source, destination| blend.apply(source, destination)),
            &Merge::Logic(op) => merge!(|source, destination| logic(op, source, destination)),
        }
    }

    #[simd]
    #[inline(never)]
    fn write_floats<S: Simd>(&self, simd: S, stamps: &[Stamp], colors: &[Vector<S>], surface: &mut Surface) {
        let (one, is_opaque, planes) = (Floats::splat(simd, 1.0), surface.is_opaque, surface.layout.planes());
        for (stamp, &source) in stamps.iter().zip(colors) {
            let first = surface.index(stamp.column as usize, stamp.row as usize);
            for (sample, blocks) in surface.blocks[first..first + planes].as_chunks_mut::<4>().0.iter_mut().enumerate()
            {
                let old: Vector<S> = each!(i in 4 => Words::load_array_ref(simd, &blocks[i]).bitcast());
                let destination = [old[0], old[1], old[2], if is_opaque { one } else { old[3] }];
                // Or the compiler tests the absent variants' fields before the loop, which valgrind reports.
                let mut new = match std::hint::black_box(&self.merge) {
                    Merge::Replace => source,
                    Merge::SourceOver(blend) | Merge::Blend(blend, _) => blend.floats(source, destination),
                    // Floats have no bits to speak of; they stand for 16-bit values here.
                    &Merge::Logic(op) => each!(i in 4 => {
                        let [from, to] = each!(side in 2 => round([source, destination][side][i] * 65535.0).bitcast());
                        float((logic(op, from, to) & 0xffff).bitcast()) / 65535.0
                    }),
                };
                new = each!(i in 4 => if self.written >> (8 * i) & 1 != 0 { new[i] } else { old[i] });
                new[3] = if is_opaque { one } else { new[3] };
                let mask = lanes(simd, stamp.mask >> (LANES * sample));
                *blocks = each!(i in 4 => *mask.select(new[i], old[i]).to_bits());
            }
        }
    }
}

#[inline(always)]
fn logic<S: Simd>(op: LogicOp, source: Words<S>, destination: Words<S>) -> Words<S> {
    outline!({
        let cases = [source & destination, source & !destination, !source & destination, !source & !destination];
        let [a, b, c, d] = each!(i in 4 => cases[i] & (op as u32 >> i & 1).wrapping_neg());
        a | b | c | d
    })
}
