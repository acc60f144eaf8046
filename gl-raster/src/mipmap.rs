//! Mipmap generation (§3.8.8).

use crate::image::{Access, mean_of_four, word_offset};
use crate::simd::LANES;
use crate::{Format, Image, ImageDesc, OutOfMemory, Rect, TextureKind};

/// The next mipmap level after `image`, by a box filter: each size is halved, rounding down, but stays at least 1.
/// With `border`, both images include their border texels.
///
/// An image that could not be part of a texture gives one full of zeros.
pub fn downsample(image: &Image, kind: TextureKind, border: bool) -> Result<Image, OutOfMemory> {
    let (desc, layout) = (image.desc(), image.layout());
    let sizes = [desc.width, desc.height, desc.layers];
    let [xs, ys, zs] = each!(i in 3 => sources(sizes[i] as usize, border && i < kind.dimensions()));
    let (width, height) = (xs.len() as u32, ys.len() as u32);
    let smaller = Image::new(ImageDesc { width, height, layers: zs.len() as u32, ..desc })?;
    if layout.planes() > 1 || sizes.contains(&0) {
        return Ok(smaller);
    }
    let is_color = desc.format == Format::Rgba8;
    if is_color && !border && desc.layers == 1 && desc.width % 8 == 0 && desc.height % 8 == 0 {
        halve_blocks(image, &smaller);
        return Ok(smaller);
    }
    let mean = |words: [u32; 4]| if is_color { mean_of_four(words) } else { (words.iter().sum::<u32>() + 2) / 4 };
    let xs: Vec<_> = xs.iter().map(|pair| pair.map(|x| word_offset(x, LANES, 1))).collect();
    for (layer, [near, far]) in (0..).zip(zs) {
        smaller.visit(layer, Rect::new(0, 0, width, height), Access::Replace, &mut |y, row| {
            let storage = image.lock();
            let rows_of = |z: usize| {
                let layer = &storage.words()[z * layout.layer_blocks() * LANES..];
                ys[y].map(|y| &layer[word_offset(y, layout.columns * LANES, 4)..])
            };
            let square = |[low, high]: [&[u32]; 2], [a, b]: [usize; 2]| mean([low[a], low[b], high[a], high[b]]);
            let (near_rows, far_rows) = (rows_of(near), rows_of(far));
            for (word, &pair) in row.iter_mut().zip(&xs) {
                *word = square(near_rows, pair);
                if near != far {
                    let behind = square(far_rows, pair);
                    *word = mean([*word, *word, behind, behind]);
                }
            }
        })?;
    }
    Ok(smaller)
}

/// For flat colours, where four whole blocks make one.
fn halve_blocks(image: &Image, smaller: &Image) {
    let (storage, mut smaller_storage, columns) = (image.lock(), smaller.lock_mut(), smaller.layout().columns);
    let (blocks, stains) = smaller_storage.parts_mut();
    stains.iter_mut().for_each(|stain| stain.spread(0..columns));
    for (out, sources) in blocks.chunks_exact_mut(columns).zip(storage.blocks().chunks_exact(4 * columns)) {
        for (half, sources) in sources.chunks_exact(2 * columns).enumerate() {
            for (out, [left, right]) in out.iter_mut().zip(sources.as_chunks().0) {
                each!(y in 2 => {
                    out.as_chunks_mut().0[2 * half + y] = each!(x in 4 => {
                        let (block, at) = ([left, right][x / 2], 8 * y + 2 * (x % 2));
                        mean_of_four([block[at], block[at + 1], block[at + 4], block[at + 5]])
                    })
                });
            }
        }
    }
}

/// For each texel along one axis of the smaller image, the two of the larger that are nearest to its centre.
fn sources(size: usize, border: bool) -> Vec<[usize; 2]> {
    let border = usize::from(border && size > 2);
    let inner = size - 2 * border;
    let half = (inner / 2).max(1);
    let pairs = (0..half).map(|i| {
        let first = ((2 * i + 1) * inner).saturating_sub(half) / (2 * half);
        [border + first, border + (first + 1).min(inner.saturating_sub(1))]
    });
    let edge = |texel| std::iter::repeat_n([texel; 2], border);
    edge(0).chain(pairs).chain(edge(size.saturating_sub(1))).collect()
}
