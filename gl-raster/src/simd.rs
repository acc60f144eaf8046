//! The vector types that every kernel uses, and arithmetic that gives the same bits at every SIMD level.
//!
//! A vector always has 16 lanes: 16 vertices, or the pixels of a 4×4 block. Where an operand may be NaN, the
//! methods `min` and `max` differ between levels, unlike [`larger`] and [`clamp`]. Floats are clamped before they become
//! integers.

pub(crate) use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, i32x16, mask32x16, u8x64, u16x32, u32x16};
pub(crate) use fearless_simd_macros::simd;

pub(crate) use crate::instructions::{round, store_vectors, to_lanes};

pub(crate) const LANES: usize = 16;
pub(crate) const ALL_LANES: u64 = (1 << LANES) - 1;

pub(crate) type Floats<S> = f32x16<S>;
pub(crate) type Ints<S> = i32x16<S>;
pub(crate) type Words<S> = u32x16<S>;
pub(crate) type Halves<S> = u16x32<S>;
pub(crate) type Octets<S> = u8x64<S>;
pub(crate) type Mask<S> = mask32x16<S>;
/// One colour or position.
pub(crate) type Quad<S> = f32x4<S>;
/// A colour or a position in each lane.
pub(crate) type Vector<S> = [Floats<S>; 4];
pub(crate) type Vector3<S> = [Floats<S>; 3];

/// A SIMD level.
pub(crate) trait Simd: fearless_simd::Simd {
    const IS_SCALAR: bool = false;
    /// The scalar level takes none, so tests that compare the levels check each shortcut against the general way.
    const TAKES_SHORTCUTS: bool = !Self::IS_SCALAR;
    /// Whether one instruction can pick any 16 of 32 words.
    const PERMUTES_QUICKLY: bool = false;
}

impl Simd for fearless_simd::Fallback {
    const IS_SCALAR: bool = true;
}
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
impl Simd for fearless_simd::Sse4_2 {}
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
impl Simd for fearless_simd::Avx2 {}
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
impl Simd for fearless_simd::Avx512 {
    const PERMUTES_QUICKLY: bool = true;
}
#[cfg(target_arch = "aarch64")]
impl Simd for fearless_simd::Neon {}

/// Keeps the body of an inlined function out of line at the scalar level `S`. Each operation is 16 there, and kernels
/// that contained them all would take minutes to compile. So too in an unoptimised build, where inlined functions do
/// not share their stack space, and one kernel would need megabytes.
macro_rules! outline {
    ({ $($body:tt)* }) => {
        if S::IS_SCALAR || cfg!(unoptimised) { crate::simd::call(|| { $($body)* }) } else { $($body)* }
    };
}

#[inline(never)]
pub(crate) fn call<T>(body: impl FnOnce() -> T) -> T {
    body()
}

/// Each lane's place within its block.
pub(crate) const LANE_X: [i32; LANES] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
pub(crate) const LANE_Y: [i32; LANES] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];

/// Like `array::from_fn`, but with no closure, which would be compiled without the caller's SIMD level.
macro_rules! each {
    ($i:ident in 2 => $value:expr) => { each!($i in [0, 1] => $value) };
    ($i:ident in 3 => $value:expr) => { each!($i in [0, 1, 2] => $value) };
    ($i:ident in 4 => $value:expr) => { each!($i in [0, 1, 2, 3] => $value) };
    ($i:ident in [$($index:literal),*] => $value:expr) => { [$({ let $i: usize = $index; $value }),*] };
}

/// Calls a `#[simd]` function. Unlike `fearless_simd::dispatch!`, it compiles only the levels that can be chosen.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $call:expr) => {
        match $level {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx512($simd) => $call,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx2($simd) => $call,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Sse4_2($simd) => $call,
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => $call,
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $call
            }
        }
    };
}

#[inline(always)]
pub(crate) fn splat4<S: Simd>(simd: S, value: [f32; 4]) -> Vector<S> {
    each!(i in 4 => Floats::splat(simd, value[i]))
}

#[inline(always)]
pub(crate) fn splat3<S: Simd>(simd: S, value: [f32; 3]) -> Vector3<S> {
    each!(i in 3 => Floats::splat(simd, value[i]))
}

/// The lanes whose bit is set, among the lowest 16.
#[inline(always)]
pub(crate) fn lanes<S: Simd>(simd: S, bits: u64) -> Mask<S> {
    outline!({ Mask::from_bitmask(simd, bits) })
}

/// `b` unless `a` is greater, so a NaN in `a` gives way.
#[inline(always)]
pub(crate) fn larger<S: Simd>(a: Floats<S>, b: impl SimdInto<Floats<S>, S>) -> Floats<S> {
    outline!({
        let b = b.simd_into(a.simd);
        // That is just what x86's instruction does.
        if cfg!(target_arch = "x86_64") && !S::IS_SCALAR { a.max(b) } else { a.simd_gt(b).select(a, b) }
    })
}

/// NaN becomes `low`.
#[inline(always)]
pub(crate) fn clamp<S: Simd>(x: Floats<S>, low: f32, high: f32) -> Floats<S> {
    outline!({ larger(x, low).min(high) })
}

#[inline(always)]
pub(crate) fn saturate<S: Simd>(x: Floats<S>) -> Floats<S> {
    clamp(x, 0.0, 1.0)
}

#[inline(always)]
pub(crate) fn truncate<S: Simd>(x: Floats<S>) -> Ints<S> {
    x.to_int()
}

#[inline(always)]
pub(crate) fn float<S: Simd>(x: Ints<S>) -> Floats<S> {
    x.to_float()
}

#[inline(always)]
pub(crate) fn dot<S: Simd>(a: Vector3<S>, b: Vector3<S>) -> Floats<S> {
    outline!({ a[0] * b[0] + a[1] * b[1] + a[2] * b[2] })
}

/// How a value grows with x and y in a triangle, given its `differences` from the first corner to the other two, and
/// the gradients of their weights.
#[inline(always)]
pub(crate) fn slopes<S: Simd>(differences: [Floats<S>; 2], gradients: [[Floats<S>; 2]; 2]) -> [Floats<S>; 2] {
    outline!({ each!(axis in 2 => differences[0] * gradients[0][axis] + differences[1] * gradients[1][axis]) })
}

/// The zero vector stays zero.
#[inline(always)]
pub(crate) fn normalize<S: Simd>(v: Vector3<S>) -> Vector3<S> {
    outline!({
        let scale = larger(dot(v, v), f32::MIN_POSITIVE).sqrt().recip();
        each!(i in 3 => v[i] * scale)
    })
}

/// For `x` ≥ 0. Exact for powers of two; zero gives -127.
#[inline(always)]
pub(crate) fn log2<S: Simd>(x: Floats<S>) -> Floats<S> {
    outline!({
        use std::f32::consts::{FRAC_1_SQRT_2, LOG2_E};
        let bits: Ints<S> = x.bitcast();
        let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
        let mantissa: Floats<S> = (bits - (exponent << 23)).bitcast();
        let t = (mantissa - 1.0) / (mantissa + 1.0);
        let square = t * t;
        float(exponent) + t * ((square * (0.41 * LOG2_E) + 0.666_56 * LOG2_E) * square + 2.0 * LOG2_E)
    })
}

/// The result stays within 2^±60, so that products with it are never subnormal.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(x: Floats<S>) -> Floats<S> {
    outline!({
        let x = clamp(x, -60.0, 60.0);
        let whole = x.round_ties_even();
        let f = x - whole;
        let power = (((f * 0.009_666 + 0.055_838) * f + 0.240_223_5) * f + 0.693_136_7) * f + 1.0;
        (power.bitcast::<Ints<S>>() + (truncate(whole) << 23)).bitcast()
    })
}

/// As lighting defines it: a negative base counts as 0, and 0⁰ is 1.
#[inline(always)]
pub(crate) fn power<S: Simd>(base: Floats<S>, exponent: Floats<S>) -> Floats<S> {
    let result = exp2(log2(larger(base, 0.0)) * exponent);
    (base.simd_gt(0.0) | exponent.simd_eq(0.0)).select(result, Floats::splat(base.simd, 0.0))
}

/// Rounds a colour to bytes, red lowest.
#[inline(always)]
pub(crate) fn pack<S: Simd>(color: Vector<S>) -> Words<S> {
    outline!({ pack_saturated(each!(i in 4 => saturate(color[i]))) })
}

/// [`pack`] for a colour that leaves 0..=1 by rounding errors at most.
#[inline(always)]
pub(crate) fn pack_saturated<S: Simd>(color: Vector<S>) -> Words<S> {
    outline!({
        let [r, g, b, a] = each!(i in 4 => pack_component(color[i], i));
        r | g | b | a
    })
}

/// One component's share of [`pack_saturated`].
#[inline(always)]
pub(crate) fn pack_component<S: Simd>(value: Floats<S>, component: usize) -> Words<S> {
    // Adding 2^23 leaves the rounded value in the lowest byte of the float.
    let bits = (value * 255.0 + 8_388_608.0).to_bits();
    if component == 0 { bits & 0xff } else { bits << (8 * component as u32) }
}

#[inline(always)]
pub(crate) fn unpack<S: Simd>(color: Words<S>) -> Vector<S> {
    outline!({ each!(i in 4 => float(((color >> (8 * i as u32)) & 0xff).bitcast()) * (1.0 / 255.0)) })
}

/// Widens packed colours to 16 bits: red with blue, and green with alpha.
#[inline(always)]
pub(crate) fn widen<S: Simd>(color: Words<S>) -> [Halves<S>; 2] {
    outline!({
        let halves: Halves<S> = color.bitcast();
        [halves & 0xff, halves >> 8]
    })
}

/// Undoes [`widen`].
#[inline(always)]
pub(crate) fn narrow<S: Simd>([red_blue, green_alpha]: [Halves<S>; 2]) -> Words<S> {
    outline!({ (red_blue | (green_alpha << 8)).bitcast() })
}

/// Puts the chosen bytes of each word in its four places.
#[inline(always)]
pub(crate) fn pick_bytes<S: Simd>(words: Words<S>, bytes: [u8; 4]) -> Words<S> {
    outline!({
        let places = each!(word in 4 => u32::from_le_bytes(bytes) + 0x0404_0404 * word as u32);
        words.swizzle_dyn_within_blocks(
            Words::block_splat(fearless_simd::u32x4::load_array(words.simd, places)).to_bytes(),
        )
    })
}

/// Undoes [`widen`] for values that have 8 fractional bits.
#[inline(always)]
pub(crate) fn high_bytes<S: Simd>([red_blue, green_alpha]: [Halves<S>; 2]) -> Words<S> {
    outline!({ ((red_blue >> 8) | (green_alpha & 0xff00)).bitcast() })
}

/// Clamps to 0..=1, and NaN to 0, in a form that the compiler turns into vector instructions. It needs the default
/// floating-point environment.
#[inline(always)]
pub fn unit(x: f32) -> f32 {
    let x = if x > 0.0 { x } else { 0.0 };
    if x < 1.0 { x } else { 1.0 }
}

/// Rounds `x`, clamped to 0..=1, to a whole number up to `max`, as the kernels do.
pub(crate) fn quantize(x: f32, max: u32) -> u32 {
    const WHOLE: f32 = 8_388_608.0;
    let scaled = unit(x) * max as f32;
    (if scaled < WHOLE { scaled + WHOLE - WHOLE } else { scaled }) as u32
}

/// The scalar [`pack`].
#[inline(always)]
pub(crate) fn pack_color(color: [f32; 4]) -> [u8; 4] {
    each!(i in 4 => (unit(color[i]) * 255.0 + 8_388_608.0).to_bits() as u8)
}

/// The bits of a packed colour that belong to the chosen components.
#[inline(always)]
pub(crate) fn byte_mask(components: [bool; 4]) -> u32 {
    u32::from_le_bytes(each!(i in 4 => if components[i] { 0xff } else { 0 }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_within_a_twentieth_of_a_colour_step() {
        let simd = fearless_simd::Fallback::new();
        for exponent in [0.0, 0.3, 1.0, 7.5, 128.0] {
            for base in (0..=4000).map(|i| i as f32 / 4000.0) {
                let found = power(Floats::splat(simd, base), Floats::splat(simd, exponent))[0];
                assert!((found - libm::powf(base, exponent)).abs() < 0.05 / 255.0, "{base}^{exponent} gave {found}");
            }
        }
    }

    #[test]
    fn bytes_survive_the_way_through_floats() {
        let simd = fearless_simd::Fallback::new();
        for color in (0..=255).map(|byte| byte * 0x0101_0101) {
            assert_eq!(pack(unpack(Words::splat(simd, color)))[0], color);
        }
        assert_eq!(unpack(Words::splat(simd, u32::MAX))[3][0], 1.0);
    }
}
