//! The memory that calls point to.

use std::{io, ptr, slice};

use crate::{Manner, Scalar};

/// A multiple of any page size.
const GUARD: usize = 1 << 16;
/// The bytes of each pool.
pub const POOL_SIZE: usize = 1 << 18;
/// With no longer a stride than this, no index leads out of the pools' mapping.
pub const MAX_CLIENT_STRIDE: f64 = 240.0;
/// Of a longer argument, only so much is filled in or read back.
pub const MAX_TOUCHED: usize = POOL_SIZE;

/// Address space that costs nothing until it is touched, between two pages that nothing may touch.
struct Region {
    start: *mut u8,
    size: usize,
}

impl Region {
    fn new(size: usize) -> Self {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new mapping, of which the second call opens the middle.
        unsafe {
            let whole = libc::mmap(ptr::null_mut(), size + 2 * GUARD, libc::PROT_NONE, flags, -1, 0);
            let start = whole.wrapping_byte_add(GUARD);
            let is_open =
                whole != libc::MAP_FAILED && libc::mprotect(start, size, libc::PROT_READ | libc::PROT_WRITE) == 0;
            assert!(is_open, "cannot reserve {size} bytes: {}", io::Error::last_os_error());
            Self { start: start.cast(), size }
        }
    }

    fn bytes(&mut self, offset: usize, count: usize) -> &mut [u8] {
        assert!(offset + count <= self.size);
        // SAFETY: the range lies in the mapping, and OpenGL touches it only during calls.
        unsafe { slice::from_raw_parts_mut(self.start.add(offset), count) }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: the mapping of `new`, which nothing borrows any more.
        unsafe { libc::munmap(self.start.sub(GUARD).cast(), self.size + 2 * GUARD) };
    }
}

/// What a slot is for. The first two take the pointers of one call; OpenGL keeps hold of the others.
pub const SELECTION_SLOT: usize = 2;
pub const FEEDBACK_SLOT: usize = 3;

/// It must outlive the use of each context that was given pointers into it.
pub struct Memory {
    pub(super) manner: Manner,
    pools: Region,
    slots: [Region; 4],
}

/// An element of a pool. `Memory::POOL_IN_C` says the same.
fn pool_element(scalar: Scalar, index: u32) -> f64 {
    let noise = index.wrapping_mul(index).wrapping_mul(2_654_435_761) >> 16;
    match scalar {
        Scalar::Float | Scalar::Double => (f64::from(noise % 2401) - 1200.5) / 1000.0,
        // No four in a row lie on the edge of the view volume.
        Scalar::Short | Scalar::Int if !index.is_multiple_of(4) && !noise.is_multiple_of(3) => 0.0,
        Scalar::Short | Scalar::Int => [7.0, 3.0, -4.0, 5.0][index as usize % 4],
        Scalar::Uint => f64::from(noise % 16),
        _ => f64::from(noise % 256),
    }
}

impl Memory {
    /// Each pool, and its elements in terms of `NOISE`.
    pub const POOL_IN_C: [(Scalar, &str); 6] = [
        (Scalar::Ubyte, "NOISE % 256"),
        (Scalar::Short, "i % 4 && NOISE % 3 ? 0 : (int[]){7, 3, -4, 5}[i % 4]"),
        (Scalar::Int, "i % 4 && NOISE % 3 ? 0 : (int[]){7, 3, -4, 5}[i % 4]"),
        (Scalar::Uint, "NOISE % 16"),
        (Scalar::Float, "(NOISE % 2401 - 1200.5) / 1000"),
        (Scalar::Double, "(NOISE % 2401 - 1200.5) / 1000"),
    ];
    pub const NOISE_IN_C: &str = "(i * i * 2654435761u >> 16)";

    pub fn new(manner: Manner) -> Self {
        let (pools, slot) = if manner == Manner::Wild { (1_u64 << 40, 1_u64 << 34) } else { (1 << 22, 1 << 22) };
        let mut pools = Region::new(pools as usize);
        for (scalar, _) in Self::POOL_IN_C {
            let elements = (0..(POOL_SIZE / scalar.size()) as u32).map(|index| pool_element(scalar, index));
            pools.bytes(scalar as usize * POOL_SIZE, POOL_SIZE).copy_from_slice(&scalar.encode(elements));
        }
        Self { manner, pools, slots: [(); 4].map(|()| Region::new(slot as usize)) }
    }

    pub(super) fn capacity(&self) -> usize {
        self.slots[0].size
    }

    pub(super) fn pool(&mut self, scalar: Scalar, index: usize) -> &[u8] {
        let skipped = index * scalar.size();
        self.pools.bytes(scalar as usize * POOL_SIZE + skipped, POOL_SIZE - skipped)
    }

    pub(super) fn is_in_pools(&self, address: usize) -> bool {
        address.wrapping_sub(self.pools.start.addr()) < self.pools.size
    }

    /// The same number for the same place in any `Memory`.
    pub(super) fn relative(&self, address: usize) -> usize {
        let offset = |(index, region): (usize, &Region)| {
            Some(address.wrapping_sub(region.start.addr()))
                .filter(|&at| at <= region.size)
                .map(|at| at + ((index + 1) << 24))
        };
        self.slots.iter().chain([&self.pools]).enumerate().find_map(offset).unwrap_or(address)
    }

    /// The start of `size` bytes that end at a guard page.
    pub(super) fn slot(&mut self, index: usize, size: usize) -> &mut [u8] {
        let region = &mut self.slots[index];
        region.bytes(region.size - size, size.min(MAX_TOUCHED))
    }

    /// Gives back the pages that a large argument has touched.
    pub(super) fn release(&mut self, index: usize) {
        // SAFETY: the region is our own mapping, and may hold any bytes.
        unsafe { libc::madvise(self.slots[index].start.cast(), self.slots[index].size, libc::MADV_DONTNEED) };
    }
}
