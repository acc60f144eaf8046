//! Operations for which some level has a quicker instruction than `fearless_simd` offers. All levels give the same bits.

#[cfg(target_arch = "x86_64")]
use fearless_simd::Level;

use crate::simd::*;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use fearless_simd::kernel;

    /// Makes an instruction that takes two vectors safe to call with the level that has it.
    macro_rules! binary {
        ($($name:ident: $level:ident, $vector:ty, $intrinsic:ident;)*) => {$(
            kernel!(
                #[inline(always)]
                pub fn $name(_level: $level, a: $vector, b: $vector) -> $vector {
                    $intrinsic(a, b)
                }
            );
        )*};
    }

    binary! {
        scale_128: Sse4_2, __m128i, _mm_mulhrs_epi16;
        scale_256: Avx2, __m256i, _mm256_mulhrs_epi16;
        scale_512: Avx512, __m512i, _mm512_mulhrs_epi16;
        high_product_128: Sse4_2, __m128i, _mm_mulhi_epu16;
        high_product_256: Avx2, __m256i, _mm256_mulhi_epu16;
        high_product_512: Avx512, __m512i, _mm512_mulhi_epu16;
    }

    kernel!(
        #[inline(always)]
        pub fn round(_level: Avx2, x: __m256) -> __m256i {
            _mm256_cvtps_epi32(x)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn permute(_level: Avx512, low: __m512i, high: __m512i, indices: __m512i) -> __m512i {
            _mm512_permutex2var_epi32(low, indices, high)
        }
    );

    kernel!(
        /// Transposes the lower halves, and the upper halves.
        #[inline(always)]
        pub fn transpose(_level: Avx2, rows: [__m256; 4]) -> [__m256; 4] {
            let [a, b, c, d] = rows;
            let (low, high) = (
                [_mm256_unpacklo_ps(a, b), _mm256_unpacklo_ps(c, d)],
                [_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d)],
            );
            [
                _mm256_shuffle_ps::<0x44>(low[0], low[1]),
                _mm256_shuffle_ps::<0xee>(low[0], low[1]),
                _mm256_shuffle_ps::<0x44>(high[0], high[1]),
                _mm256_shuffle_ps::<0xee>(high[0], high[1]),
            ]
        }
    );
}

/// Returns what one of three instructions makes of two vectors of halves, if the level has any of them.
macro_rules! try_x86 {
    ($a:expr, $b:expr, $sse:ident, $avx2:ident, $avx512:ident) => {
        #[cfg(target_arch = "x86_64")]
        {
            use fearless_simd::{u16x8, u16x16};
            let (simd, halves): (S, [[u16x16<S>; 2]; 2]) = ($a.simd, [$a.split().into(), $b.split().into()]);
            match simd.level() {
                Level::Avx512(level) => return x86::$avx512(level, $a.into(), $b.into()).simd_into(simd),
                Level::Avx2(level) => {
                    let [low, high] = each!(i in 2 => x86::$avx2(level, halves[0][i].into(), halves[1][i].into()));
                    return u16x16::simd_from(simd, low).combine(high);
                }
                Level::Sse4_2(level) => {
                    let [low, high] = each!(i in 2 => {
                        let (a, b) = (halves[0][i].split(), halves[1][i].split());
                        let low = u16x8::simd_from(simd, x86::$sse(level, a.0.into(), b.0.into()));
                        low.combine(x86::$sse(level, a.1.into(), b.1.into()))
                    });
                    return low.combine(high);
                }
                _ => {}
            }
        }
    };
}

/// `difference` times `weight` over 2^15, rounded with halves up. The difference is that of two bytes, and the weight a
/// byte shifted left by 7.
#[inline(always)]
pub(crate) fn scale<S: Simd>(difference: Halves<S>, weight: Halves<S>) -> Halves<S> {
    try_x86!(difference, weight, scale_128, scale_256, scale_512);
    outline!({
        // The product needs 17 bits, so the weight's lowest one is taken apart.
        let (difference, weight) = (difference.cast_signed(), (weight >> 7).cast_signed());
        ((difference * (weight >> 1) + ((difference * (weight & 1) + 0x80) >> 1)) >> 7).cast_unsigned()
    })
}

/// Rounds exactly, up to 255².
#[inline(always)]
pub(crate) fn divide_by_255<S: Simd>(product: Halves<S>) -> Halves<S> {
    let rounded = product + 0x80;
    try_x86!(rounded, Halves::splat(product.simd, 0x101), high_product_128, high_product_256, high_product_512);
    outline!({ (rounded + (rounded >> 8)) >> 8 })
}

/// The nearest integers, with ties to even.
#[inline(always)]
pub(crate) fn round<S: Simd>(x: Floats<S>) -> Ints<S> {
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(level) = x.simd.level() {
        let (low, high) = x.split();
        let low = fearless_simd::i32x8::simd_from(x.simd, x86::round(level, low.into()));
        return low.combine(x86::round(level, high.into()));
    }
    outline!({ x.round_ties_even().to_int() })
}

/// The words of `low` and then `high` that the lowest five bits of each index name.
#[inline(always)]
pub(crate) fn permute<S: Simd>(low: Words<S>, high: Words<S>, indices: Ints<S>) -> Words<S> {
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx512(level) = low.simd.level() {
        return x86::permute(level, low.into(), high.into(), indices.into()).simd_into(low.simd);
    }
    crate::unchecked::gather([*low, *high].as_flattened(), indices & 31)
}

/// Turns 16 vectors into one vector to a lane.
#[inline(always)]
pub(crate) fn to_lanes<S: Simd>(vectors: [[Quad<S>; 4]; 4]) -> Vector<S> {
    // Moving numbers between the halves of a register is slow with AVX2.
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(level) = vectors[0][0].simd.level() {
        let [low, high] = each!(half in 2 => {
            x86::transpose(level, each!(i in 4 => vectors[2 * half][i].combine(vectors[2 * half + 1][i]).into()))
        });
        return each!(i in 4 => fearless_simd::f32x8::simd_from(vectors[0][0].simd, low[i]).combine(high[i]));
    }
    outline!({
        let vectors =
            each!(i in 4 => vectors[i][0].combine(vectors[i][1]).combine(vectors[i][2].combine(vectors[i][3])));
        let (low, high) = (vectors[0].deinterleave(vectors[1]), vectors[2].deinterleave(vectors[3]));
        let ((x, z), (y, w)) = (low.0.deinterleave(high.0), low.1.deinterleave(high.1));
        [x, y, z, w]
    })
}

/// Undoes [`to_lanes`].
#[inline(always)]
pub(crate) fn store_vectors<S: Simd>(components: Vector<S>, out: &mut [[f32; 4]; LANES]) {
    #[cfg(target_arch = "x86_64")]
    if let Level::Avx2(level) = components[0].simd.level() {
        let halves: [[fearless_simd::f32x8<S>; 2]; 4] = each!(i in 4 => components[i].split().into());
        each!(half in 2 => {
            let pairs = x86::transpose(level, each!(i in 4 => halves[i][half].into()));
            each!(i in 4 => {
                let (low, high) = fearless_simd::f32x8::simd_from(components[0].simd, pairs[i]).split();
                (out[8 * half + i], out[8 * half + 4 + i]) = (*low, *high);
            })
        });
        return;
    }
    outline!({
        let [x, y, z, w] = components;
        let (even, odd) = (x.interleave(z), y.interleave(w));
        let (low, high) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
        *bytemuck::cast_mut::<_, [[f32; LANES]; 4]>(out) = [*low.0, *low.1, *high.0, *high.1];
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SimdLevel;

    #[simd]
    fn check_byte_arithmetic<S: Simd>(simd: S) {
        for (byte, other) in (0..=255).flat_map(|byte| (-255..=255).map(move |other| (byte, other))) {
            let found = scale(Halves::splat(simd, other as u16), Halves::splat(simd, (byte << 7) as u16));
            assert_eq!(*found, [((other * byte + 128) >> 8) as u16; 32], "{other} times {byte}/256");
        }
        for product in 0..=255 * 255 {
            assert_eq!(*divide_by_255(Halves::splat(simd, product)), [(product + 127) / 255; 32], "{product}");
        }
    }

    #[test]
    fn products_of_bytes_are_rounded_exactly_at_every_level() {
        for level in SimdLevel::ALL.into_iter().filter_map(SimdLevel::level) {
            dispatch!(level, simd => check_byte_arithmetic(simd));
        }
    }
}
