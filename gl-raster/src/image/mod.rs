//! Images: texture levels and render targets.

mod row_copy;
mod rows;
mod storage;

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

pub(crate) use row_copy::{RowCopy, Rows};
pub(crate) use rows::Access;
pub use storage::SAMPLES;
pub(crate) use storage::{Block, Layout, Stain, Storage, mean_of_four, word_offset};

/// The largest width, height and number of layers of an image (a border may add 2), and the largest viewport.
pub const MAX_SIZE: u32 = 16384;
/// The stored depth that means 1.
pub const MAX_DEPTH: u32 = 0xff_ffff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Rgba8,
    /// For drawing to only.
    RgbaF32,
    /// 24 bits.
    Depth,
    /// 8 bits.
    Stencil,
}

/// Sizes include any border, and may be 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageDesc {
    pub format: Format,
    pub width: u32,
    pub height: u32,
    /// The depth of a 3D image, otherwise 1.
    pub layers: u32,
    /// Four samples to a pixel in place of one.
    pub multisampled: bool,
}

impl ImageDesc {
    /// One layer with one sample.
    pub const fn new(format: Format, width: u32, height: u32) -> Self {
        Self { format, width, height, layers: 1, multisampled: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

impl From<std::collections::TryReserveError> for OutOfMemory {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self
    }
}

/// A handle to pixels. Clones share them, and are equal.
///
/// Reads and writes visit the rows of `rect` in one layer, bottom row first, and pass each row's number within `rect`.
/// They do nothing if `rect` is not inside the image or the format is of another kind. Reading a multisampled image
/// gives the mean colour, or the depth or stencil of sample 0; writing one sets all samples. No lock is held while a
/// callback runs.
#[derive(Clone)]
pub struct Image(Arc<Shared>);

struct Shared {
    desc: ImageDesc,
    layout: Layout,
    storage: RwLock<Storage>,
}

impl Image {
    /// An image full of zeros.
    pub fn new(desc: ImageDesc) -> Result<Self, OutOfMemory> {
        let layout = Layout::new(desc)?;
        Ok(Self(Arc::new(Shared { desc, layout, storage: RwLock::new(Storage::new(layout, desc.format)?) })))
    }

    pub fn desc(&self) -> ImageDesc {
        self.0.desc
    }

    /// Takes over all pixels of `source`, if that has the same description, and says whether it has.
    pub fn copy_from(&self, source: &Self) -> bool {
        let is_alike = self.desc() == source.desc();
        if is_alike && self.key() < source.key() {
            self.lock_mut().copy_from(&source.lock());
        } else if is_alike && self != source {
            let source = source.lock();
            self.lock_mut().copy_from(&source);
        }
        is_alike
    }

    pub(crate) fn duplicate(&self) -> Result<Self, OutOfMemory> {
        let copy = Self::new(self.desc())?;
        copy.copy_from(self);
        Ok(copy)
    }

    pub(crate) fn layout(&self) -> Layout {
        self.0.layout
    }

    /// Tells images apart. Whoever locks several does so in the order of their keys, which rules out deadlocks.
    pub(crate) fn key(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(crate) fn lock(&self) -> RwLockReadGuard<'_, Storage> {
        self.0.storage.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn lock_mut(&self) -> RwLockWriteGuard<'_, Storage> {
        self.0.storage.write().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.desc().fmt(formatter)
    }
}
