//! Display lists made from a window system's fonts.

use crate::constants::*;
use crate::entry;

/// One character, as glBitmap takes it.
pub struct Bitmap {
    size: [i32; 2],
    origin: [i32; 2],
    advance: i32,
    rows: Vec<u8>,
}

impl Bitmap {
    /// `is_set` is asked for each pixel, with y counting from the bottom.
    pub fn new(size: [i32; 2], origin: [i32; 2], advance: i32, mut is_set: impl FnMut(i32, i32) -> bool) -> Self {
        let [width, height] = size.map(|length| length.max(0));
        let stride = (width as usize).div_ceil(8);
        let mut rows = vec![0; stride * height as usize];
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).filter(|&(x, y)| is_set(x, y)) {
            rows[y as usize * stride + x as usize / 8] |= 0x80 >> (x % 8);
        }
        Self { size: [width, height], origin, advance, rows }
    }

    /// Calls glBitmap, with the program's pixel store put aside.
    pub fn draw(&self) {
        const PACKED: [(u32, i32); 5] = [
            (GL_UNPACK_ALIGNMENT, 1),
            (GL_UNPACK_LSB_FIRST, 0),
            (GL_UNPACK_ROW_LENGTH, 0),
            (GL_UNPACK_SKIP_PIXELS, 0),
            (GL_UNPACK_SKIP_ROWS, 0),
        ];
        let programs = PACKED.map(|(name, _)| (name, integer(name)));
        let ([width, height], [x, y]) = (self.size, self.origin.map(|value| value as f32));
        // SAFETY: under this pixel store, glBitmap reads exactly `rows`.
        unsafe {
            PACKED.into_iter().for_each(|(name, value)| entry::glPixelStorei(name, value));
            entry::glBitmap(width, height, x, y, self.advance as f32, 0.0, self.rows.as_ptr());
            programs.into_iter().for_each(|(name, value)| entry::glPixelStorei(name, value));
        }
    }
}

/// A state variable of one value.
pub fn integer(name: u32) -> i32 {
    let mut value = 0;
    // SAFETY: the callers name variables of one value.
    unsafe { entry::glGetIntegerv(name, &mut value) };
    value
}

pub fn is_compiling() -> bool {
    integer(GL_LIST_INDEX) != 0
}

/// Defines a list as the calls of `body`.
pub fn compile(list: u32, body: impl FnOnce()) {
    // Programs often put character 0 at list 0, which no list can be called.
    if list != 0 {
        // SAFETY: no pointer is involved.
        unsafe { entry::glNewList(list, GL_COMPILE) };
        body();
        // SAFETY: no pointer is involved.
        unsafe { entry::glEndList() };
    }
}
