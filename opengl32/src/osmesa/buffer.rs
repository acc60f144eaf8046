//! The program's memory as a window.

use std::sync::{Arc, Mutex};

use gl_engine::{Depths, Picture, Rect, Window};

use crate::canvas::{Canvas, Encoding};
use crate::lock;

/// What OSMesaMakeCurrent was given.
#[derive(Clone, Copy)]
pub struct Memory {
    pub start: *mut u8,
    pub size: (u32, u32),
    pub component_type: u32,
    pub encoding: Encoding,
}

// SAFETY: the program lends the memory to the context, in whichever thread that is current.
unsafe impl Send for Memory {}

#[derive(Default)]
pub struct Buffer {
    pub memory: Option<Memory>,
    pub row_length: i32,
    pub is_top_down: bool,
    /// The memory has been bound, and its contents not yet taken in.
    pub is_new: bool,
    /// Once the program has asked for it, this copy follows each flush.
    pub depths: Option<DepthCopy>,
}

impl Buffer {
    fn canvas(&self) -> Option<Canvas> {
        let Memory { start, size: (width, height), encoding, .. } = self.memory?;
        let row_length = if self.row_length > 0 { self.row_length as u32 } else { width };
        let stride = row_length as usize * encoding.pixel_size();
        // SAFETY: the program has lent so many rows of this length until it binds other memory or ends the context.
        Some(unsafe { Canvas::new(start, (width.min(row_length), height), stride, self.is_top_down, encoding) })
    }
}

pub struct DepthCopy {
    bits: u8,
    /// Pairs of 16-bit values, or single ones of 24 bits.
    words: Vec<u32>,
}

impl DepthCopy {
    pub fn new(bits: u8) -> Self {
        Self { bits, words: Vec::new() }
    }

    pub fn value_size(&self) -> usize {
        if self.bits > 16 { 4 } else { 2 }
    }

    /// Null if there was no memory for it.
    pub fn start(&mut self) -> *mut u32 {
        if self.words.is_empty() { std::ptr::null_mut() } else { self.words.as_mut_ptr() }
    }

    /// The copy stays where it is for as long as the size does.
    pub fn update(&mut self, depths: &Depths) {
        let (width, height) = depths.size();
        let length = (width as usize * height as usize * self.value_size()).div_ceil(4);
        self.words.clear();
        if self.words.try_reserve_exact(length).is_err() {
            return;
        }
        self.words.resize(length, 0);
        depths.rows(|y, row| {
            let at = y as usize * row.len();
            if self.bits > 16 {
                self.words[at..][..row.len()].copy_from_slice(row);
            } else {
                let values: &mut [u16] = bytemuck::cast_slice_mut(&mut self.words);
                values[at..].iter_mut().zip(row).for_each(|(value, depth)| *value = (depth >> 8) as u16);
            }
        });
    }
}

pub struct BufferWindow(pub Arc<Mutex<Buffer>>);

impl Window for BufferWindow {
    fn size(&mut self) -> (u32, u32) {
        lock(&self.0).memory.map_or((1, 1), |memory| memory.size)
    }

    fn present(&mut self, picture: &Picture, rects: &[Rect]) {
        let mut buffer = lock(&self.0);
        buffer.is_new = false;
        if let Some(mut canvas) = buffer.canvas() {
            canvas.store(picture, rects);
        }
    }

    fn present_depths(&mut self, depths: &Depths) {
        if let Some(copy) = &mut lock(&self.0).depths {
            copy.update(depths);
        }
    }

    fn load(&mut self, picture: &mut Picture) {
        let mut buffer = lock(&self.0);
        if let Some(mut canvas) = buffer.canvas().filter(|_| buffer.is_new) {
            canvas.load(picture);
            buffer.is_new = false;
        }
    }
}
