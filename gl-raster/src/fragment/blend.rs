//! Blending (§4.1.8): of bytes in 16-bit lanes, and of floats.

use crate::instructions::divide_by_255;
use crate::simd::*;
use crate::{Blend, BlendEquation, BlendFactor};

/// What a factor is made of, apart from any "one minus".
#[derive(Clone, Copy, PartialEq)]
enum Term {
    Source,
    Destination,
    SourceAlpha,
    DestinationAlpha,
    Saturation,
    Constant(f32),
}

/// The term of a factor for one component, and whether it is subtracted from 1.
fn term(factor: BlendFactor, component: usize, constant: [f32; 4]) -> (Term, bool) {
    use BlendFactor::*;
    let term = match factor {
        Zero => Term::Constant(0.0),
        SrcAlphaSaturate if component < 3 => Term::Saturation,
        One | SrcAlphaSaturate => Term::Constant(1.0),
        SrcColor | OneMinusSrcColor => Term::Source,
        DstColor | OneMinusDstColor => Term::Destination,
        SrcAlpha | OneMinusSrcAlpha => Term::SourceAlpha,
        DstAlpha | OneMinusDstAlpha => Term::DestinationAlpha,
        ConstantColor | OneMinusConstantColor => Term::Constant(unit(constant[component])),
        ConstantAlpha | OneMinusConstantAlpha => Term::Constant(unit(constant[3])),
    };
    let is_inverse = matches!(
        factor,
        OneMinusSrcColor
            | OneMinusDstColor
            | OneMinusSrcAlpha
            | OneMinusDstAlpha
            | OneMinusConstantColor
            | OneMinusConstantAlpha
    );
    (term, is_inverse)
}

impl Blend {
    /// The source (0) or destination (1) factor of a component.
    fn term(&self, side: usize, component: usize) -> (Term, bool) {
        let function = if component < 3 { self.rgb } else { self.alpha };
        term([function.source, function.destination][side], component, self.color)
    }

    #[inline(always)]
    pub(super) fn floats<S: Simd>(&self, source: Vector<S>, destination: Vector<S>) -> Vector<S> {
        outline!({
            let mut result = source;
            for (i, result) in result.iter_mut().enumerate() {
                let [from, to] = each!(side in 2 => {
                    let (term, is_inverse) = self.term(side, i);
                    let value = match term {
                        Term::Source => source[i],
                        Term::Destination => destination[i],
                        Term::SourceAlpha => source[3],
                        Term::DestinationAlpha => destination[3],
                        Term::Saturation => source[3].min(1.0 - destination[3]),
                        Term::Constant(value) => Floats::splat(result.simd, value),
                    };
                    [source[i], destination[i]][side] * if is_inverse { 1.0 - value } else { value }
                });
                *result = saturate(match if i < 3 { self.rgb.equation } else { self.alpha.equation } {
                    BlendEquation::Add => from + to,
                    BlendEquation::Subtract => from - to,
                    BlendEquation::ReverseSubtract => to - from,
                    BlendEquation::Min => source[i].min(destination[i]),
                    BlendEquation::Max => source[i].max(destination[i]),
                });
            }
            result
        })
    }
}

/// Any blend function as masks that pick each byte of a packed factor, so that no kernel branches on factors.
pub(super) struct ByteBlend {
    /// For the source and the destination factor, the bytes that come from each term but the constant.
    picks: [[u32; 5]; 2],
    /// Combined with those by exclusive or: a constant, or all ones for "one minus".
    flips: [u32; 2],
    equations: [BlendEquation; 2],
}

impl ByteBlend {
    pub fn new(blend: &Blend) -> Self {
        let (mut picks, mut flips) = ([[0; 5]; 2], [0; 2]);
        for (side, component) in (0..8).map(|i| (i / 4, i % 4)) {
            let ((term, is_inverse), shift) = (blend.term(side, component), 8 * component);
            match term {
                Term::Source => picks[side][0] |= 0xff << shift,
                Term::Destination => picks[side][1] |= 0xff << shift,
                Term::SourceAlpha => picks[side][2] |= 0xff << shift,
                Term::DestinationAlpha => picks[side][3] |= 0xff << shift,
                Term::Saturation => picks[side][4] |= 0xff << shift,
                Term::Constant(value) => flips[side] |= quantize(value, 0xff) << shift,
            }
            flips[side] ^= if is_inverse { 0xff << shift } else { 0 };
        }
        Self { picks, flips, equations: [blend.rgb.equation, blend.alpha.equation] }
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, source: Words<S>, destination: Words<S>) -> Words<S> {
        outline!({
            let alphas = [alpha_bytes(source), alpha_bytes(destination)];
            let terms = [source, destination, alphas[0], alphas[1], alphas[0].min(!alphas[1])];
            let [from, to] = each!(side in 2 => {
                let [a, b, c, d, e] = each!(i in [0, 1, 2, 3, 4] => terms[i] & self.picks[side][i]);
                let (factor, color) = (widen((a | b | c | d | e) ^ self.flips[side]), widen(terms[side]));
                narrow(each!(i in 2 => divide_by_255(color[i] * factor[i]))).bitcast::<Octets<S>>()
            });
            let [rgb, alpha] = each!(i in 2 => match self.equations[i] {
            BlendEquation::Add => from.saturating_add(to),
            BlendEquation::Subtract => from.saturating_sub(to),
            BlendEquation::ReverseSubtract => to.saturating_sub(from),
            BlendEquation::Min => source.to_bytes().min(destination.to_bytes()),
            BlendEquation::Max => source.to_bytes().max(destination.to_bytes()),
        }.bitcast::<Words<S>>());
            (rgb & 0x00ff_ffff) | (alpha & 0xff00_0000)
        })
    }
}

/// The most common function: source alpha, and one minus source alpha.
#[inline(always)]
pub(super) fn source_over<S: Simd>(source: Words<S>, destination: Words<S>) -> Words<S> {
    outline!({
        let alpha = widen(alpha_bytes(source))[0];
        let (source, destination, rest) = (widen(source), widen(destination), alpha ^ 0xff);
        narrow(each!(i in 2 => divide_by_255(source[i] * alpha + destination[i] * rest)))
    })
}

#[inline(always)]
fn alpha_bytes<S: Simd>(color: Words<S>) -> Words<S> {
    pick_bytes(color, [3; 4])
}
