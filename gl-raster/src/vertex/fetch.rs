//! Reading one attribute of 16 vertices.

use crate::Stream;
use crate::simd::*;
use crate::unchecked::gather_vectors;

const MISSING: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

#[inline(always)]
pub(super) fn fetch<S: Simd>(simd: S, stream: &Stream, ids: &[u32; LANES]) -> Vector<S> {
    // Four components are always read, and those beyond `size` replaced afterwards.
    let (read, size) = match *stream {
        Stream::Constant(value) => return splat4(simd, value),
        Stream::Floats { data, stride, size } => (floats(simd, data, stride, size, ids), size),
        Stream::Bytes { data, stride, size } => (unpack(bytes(simd, data, stride, size, ids)), size),
    };
    each!(i in 4 => if i < size { read[i] } else { Floats::splat(simd, MISSING[i]) })
}

#[simd]
#[inline(never)]
fn floats<S: Simd>(simd: S, data: &[u8], stride: usize, size: usize, ids: &[u32; LANES]) -> Vector<S> {
    let highest = Words::load_array_ref(simd, ids).reduce_max() as usize;
    let end = highest.checked_mul(stride).and_then(|offset| offset.checked_add(16));
    if end.is_none_or(|end| end > data.len().min(i32::MAX as usize)) {
        let mut vectors = [MISSING; LANES];
        read_near_end(data, stride, 4 * size.min(4), ids, bytemuck::cast_mut::<_, [[u8; 16]; LANES]>(&mut vectors));
        return to_lanes(each!(quarter in 4 => each!(i in 4 => Quad::load_array(simd, vectors[4 * quarter + i]))));
    }
    gather_vectors(data, (Words::load_array_ref(simd, ids) * stride as u32).bitcast())
}

#[simd]
#[inline(never)]
fn bytes<S: Simd>(simd: S, data: &[u8], stride: usize, size: usize, ids: &[u32; LANES]) -> Words<S> {
    let mut colors = [[0, 0, 0, 255]; LANES];
    for (color, &id) in colors.iter_mut().zip(ids) {
        let Some(&found) = data.get((id as usize).saturating_mul(stride)..).and_then(<[u8]>::first_chunk) else {
            colors = [[0, 0, 0, 255]; LANES];
            read_near_end(data, stride, size.min(4), ids, &mut colors);
            break;
        };
        *color = found;
    }
    Words::load_array(simd, bytemuck::cast(colors))
}

/// Reads no more than the `length` bytes of each vertex where there are no more, and skips those beyond the end.
#[inline(never)]
fn read_near_end<const N: usize>(
    data: &[u8],
    stride: usize,
    length: usize,
    ids: &[u32; LANES],
    out: &mut [[u8; N]; LANES],
) {
    for (out, &id) in out.iter_mut().zip(ids) {
        let rest = data.get((id as usize).saturating_mul(stride)..).unwrap_or_default();
        if let Some(whole) = rest.first_chunk() {
            *out = *whole;
        } else if let Some(part) = rest.get(..length) {
            out[..length].copy_from_slice(part);
        }
    }
}
