//! Pixels in memory that is not the engine's, and their way from and to a front buffer.

use std::sync::OnceLock;
use std::{array, ptr};

use gl_engine::{Picture, Rect};

/// How one pixel lies in memory.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// A little-endian word with a mask each for red, green, blue and alpha. A mask of 0 leaves its component out.
    Packed {
        bytes: usize,
        masks: [u32; 4],
    },
    /// 16-bit numbers. Each holds the component with that index.
    Shorts(&'static [usize]),
    Floats(&'static [usize]),
}

impl Encoding {
    const RGBA: Self = Self::bytes(&[0, 1, 2, 3]);
    pub const BGRA: Self = Self::bytes(&[2, 1, 0, 3]);
    pub const BGRX: Self = Self::Packed { bytes: 4, masks: [0xff_0000, 0xff00, 0xff, 0] };

    /// Bytes. Each holds the component with that index.
    pub const fn bytes(order: &[usize]) -> Self {
        let (mut masks, mut at) = ([0; 4], 0);
        while at < order.len() {
            masks[order[at]] = 0xff << (8 * at);
            at += 1;
        }
        Self::Packed { bytes: order.len(), masks }
    }

    pub fn pixel_size(self) -> usize {
        match self {
            Self::Packed { bytes, .. } => bytes,
            Self::Shorts(order) => 2 * order.len(),
            Self::Floats(order) => 4 * order.len(),
        }
    }

    /// Of red, green, blue and alpha.
    pub fn bits(self) -> [u8; 4] {
        let each = |order: &[usize], bits| array::from_fn(|index| if order.contains(&index) { bits } else { 0 });
        match self {
            Self::Packed { masks, .. } => masks.map(|mask| mask.count_ones().min(8) as u8),
            Self::Shorts(order) => each(order, 16),
            Self::Floats(order) => each(order, 32),
        }
    }

    fn pack(self, masks: [u32; 4], table: &OnceLock<Table>, pixels: &[[u8; 4]], memory: &mut [u8]) {
        if self == Self::RGBA {
            memory.copy_from_slice(pixels.as_flattened());
        } else if self == Self::BGRA || self == Self::BGRX {
            memory.as_chunks_mut().0.iter_mut().zip(pixels).for_each(|(out, pixel)| *out = swap_red_and_blue(*pixel));
        } else if self.pixel_size() == 3 && masks[1] == 0xff00 {
            let (first, last) = if masks[0] == 0xff { (0, 2) } else { (2, 0) };
            memory.as_chunks_mut().0.iter_mut().zip(pixels).for_each(|(out, it)| *out = [it[first], it[1], it[last]]);
        } else {
            let table =
                table.get_or_init(|| masks.map(Field::new).map(|field| array::from_fn(|at| field.pack(at as u8))));
            match self.pixel_size() {
                1 => pack_by_table::<1>(table, pixels, memory),
                2 => pack_by_table::<2>(table, pixels, memory),
                3 => pack_by_table::<3>(table, pixels, memory),
                _ => pack_by_table::<4>(table, pixels, memory),
            }
        }
    }

    /// Leaves the components that the encoding lacks as they are.
    fn unpack(self, masks: [u32; 4], memory: &[u8], pixels: &mut [[u8; 4]]) {
        if self == Self::RGBA {
            pixels.as_flattened_mut().copy_from_slice(memory);
        } else if self == Self::BGRA {
            pixels.iter_mut().zip(memory.as_chunks().0).for_each(|(pixel, stored)| *pixel = swap_red_and_blue(*stored));
        } else {
            let fields = masks.map(Field::new);
            for (pixel, stored) in pixels.iter_mut().zip(memory.chunks_exact(self.pixel_size())) {
                let word = stored.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
                for (value, field) in pixel.iter_mut().zip(&fields).filter(|(_, field)| field.most > 0) {
                    *value = field.unpack(word);
                }
            }
        }
    }
}

/// For each component, the bits that each of its values has in a packed word.
type Table = [[u32; 256]; 4];

fn pack_by_table<const N: usize>(table: &Table, pixels: &[[u8; 4]], memory: &mut [u8]) {
    for (out, pixel) in memory.as_chunks_mut::<N>().0.iter_mut().zip(pixels) {
        let word = table.iter().zip(pixel).fold(0, |word, (bits, &value)| word | bits[usize::from(value)]);
        out.copy_from_slice(&word.to_le_bytes()[..N]);
    }
}

/// In a form that the compiler turns into vector instructions.
fn swap_red_and_blue(pixel: [u8; 4]) -> [u8; 4] {
    let word = u32::from_le_bytes(pixel);
    (word & 0xff00_ff00 | (word & 0xff) << 16 | (word >> 16) & 0xff).to_le_bytes()
}

/// One component's bits in a packed word.
struct Field {
    shift: u32,
    most: u32,
}

impl Field {
    fn new(mask: u32) -> Self {
        let shift = mask.trailing_zeros() % 32;
        Self { shift, most: mask >> shift }
    }

    fn pack(&self, value: u8) -> u32 {
        ((u32::from(value) * self.most + 127) / 255) << self.shift
    }

    fn unpack(&self, word: u32) -> u8 {
        let value = word >> self.shift & self.most;
        (if self.most == 255 { value } else { (value * 255 + self.most / 2) / self.most }) as u8
    }
}

/// Rows of pixels. Only the pixels themselves are ever touched, not what lies between the rows.
pub struct Canvas {
    start: *mut u8,
    size: (u32, u32),
    stride: usize,
    is_top_down: bool,
    encoding: Encoding,
}

// SAFETY: no method that takes `&self` touches the pixels.
unsafe impl Sync for Canvas {}

impl Canvas {
    /// # Safety
    /// While the canvas lasts, it alone uses the memory of those rows, which start `stride` bytes apart and do
    /// not overlap.
    pub unsafe fn new(start: *mut u8, size: (u32, u32), stride: usize, is_top_down: bool, encoding: Encoding) -> Self {
        Self { start, size, stride, is_top_down, encoding }
    }

    /// The part of `rect` that is on the canvas.
    fn clip(&self, rect: Rect) -> Rect {
        let (width, height) = (self.size.0 as i32 - rect.x, self.size.1 as i32 - rect.y);
        Rect { width: rect.width.min(width).max(0), height: rect.height.min(height).max(0), ..rect }
    }

    /// The memory of `width` pixels from (x, y), where y counts from the bottom.
    fn span_at(&self, x: u32, y: u32, width: usize) -> *mut [u8] {
        assert!(y < self.size.1 && x as usize + width <= self.size.0 as usize);
        let (row, size) = (if self.is_top_down { self.size.1 - 1 - y } else { y }, self.encoding.pixel_size());
        ptr::slice_from_raw_parts_mut(
            self.start.wrapping_add(row as usize * self.stride + x as usize * size),
            width * size,
        )
    }

    fn span(&mut self, x: u32, y: u32, width: usize) -> &mut [u8] {
        // SAFETY: the pixels are on the canvas, whose memory is ours by the promise of `new`.
        unsafe { &mut *self.span_at(x, y, width) }
    }

    pub fn store(&mut self, picture: &Picture, rects: &[Rect]) {
        let (encoding, table) = (self.encoding, OnceLock::new());
        for &rect in rects {
            let rect = self.clip(rect);
            match encoding {
                _ if rect.width == 0 || rect.height == 0 => {}
                Encoding::Packed { masks, .. } => picture.rows(rect, |y, row| {
                    // SAFETY: as in `span`. Each row is lent only once, and rows do not overlap.
                    encoding.pack(masks, &table, row, unsafe { &mut *self.span_at(rect.x as u32, y, row.len()) });
                }),
                Encoding::Shorts(order) => {
                    self.store_wide(picture, rect, order, |value| ((value * 65535.0 + 0.5) as u16).to_ne_bytes());
                }
                Encoding::Floats(order) => self.store_wide(picture, rect, order, f32::to_ne_bytes),
            }
        }
    }

    fn store_wide<const N: usize>(
        &mut self,
        from: &Picture,
        rect: Rect,
        order: &[usize],
        encode: impl Fn(f32) -> [u8; N],
    ) {
        let mut row = vec![[0.0; 4]; (rect.x + rect.width) as usize];
        for y in rect.y as u32..(rect.y + rect.height) as u32 {
            from.read_row_float(y, &mut row);
            let numbers = self.span(rect.x as u32, y, rect.width as usize).as_chunks_mut().0;
            for (out, pixel) in numbers.chunks_exact_mut(order.len()).zip(&row[rect.x as usize..]) {
                out.iter_mut().zip(order).for_each(|(out, &index)| *out = encode(pixel[index]));
            }
        }
    }

    /// Where the canvas has no alpha, the picture keeps its own.
    pub fn load(&mut self, picture: &mut Picture) {
        let (encoding, (width, height)) = (self.encoding, picture.size());
        let (width, height) = (width.min(self.size.0) as usize, height.min(self.size.1));
        match encoding {
            Encoding::Packed { masks, .. } => {
                let mut row = vec![[0; 4]; width];
                for y in 0..height {
                    if masks[3] == 0 {
                        picture.read_row(y, &mut row);
                    }
                    encoding.unpack(masks, self.span(0, y, width), &mut row);
                    picture.write_row(y, &row);
                }
            }
            Encoding::Shorts(order) => {
                self.load_wide(picture, (width, height), order, |bytes| f32::from(u16::from_ne_bytes(bytes)) / 65535.0);
            }
            // Unlike `clamp`, these turn NaN into a colour.
            #[allow(clippy::manual_clamp)]
            Encoding::Floats(order) => {
                self.load_wide(picture, (width, height), order, |bytes| f32::from_ne_bytes(bytes).max(0.0).min(1.0));
            }
        }
    }

    fn load_wide<const N: usize>(
        &mut self,
        picture: &mut Picture,
        (width, height): (usize, u32),
        order: &[usize],
        decode: fn([u8; N]) -> f32,
    ) {
        let mut row = vec![[1.0; 4]; width];
        for y in 0..height {
            for (pixel, stored) in row.iter_mut().zip(self.span(0, y, width).as_chunks().0.chunks_exact(order.len())) {
                order.iter().zip(stored).for_each(|(&index, &bytes)| pixel[index] = decode(bytes));
            }
            picture.write_row_float(y, &row);
        }
    }
}
