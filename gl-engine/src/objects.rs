//! Named objects, and the group of contexts that shares them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gl_raster::OutOfMemory;
use rangemap::RangeSet;

use crate::buffers::Buffer;
use crate::caller::Output;
use crate::framebuffer::{Framebuffer, Renderbuffer};
use crate::lists::List;
use crate::number::{Element, Quantity};
use crate::texture::Texture;

/// A panic in another thread's call leaves its data usable: no invariant spans two statements.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An object, which lives on after its deletion for as long as some context has it bound.
pub struct Object<T> {
    pub name: u32,
    deleted: AtomicBool,
    data: Mutex<T>,
}

pub type Handle<T> = Arc<Object<T>>;

impl<T> Object<T> {
    pub fn new(name: u32, data: T) -> Handle<T> {
        Arc::new(Self { name, deleted: AtomicBool::new(false), data: Mutex::new(data) })
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        lock(&self.data)
    }

    pub fn is_deleted(&self) -> bool {
        self.deleted.load(Ordering::Relaxed)
    }

    /// Tells objects apart, whatever their kind; names come back after a deletion.
    pub fn identity(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// A state variable that holds an object, or none for the name 0.
pub struct Binding<T>(pub Option<Handle<T>>);

impl<T> Binding<T> {
    pub fn name(&self) -> u32 {
        self.0.as_ref().map_or(0, |object| object.name)
    }

    pub fn is_deleted(&self) -> bool {
        self.0.as_ref().is_some_and(|object| object.is_deleted())
    }

    pub fn is(&self, object: &Handle<T>) -> bool {
        self.0.as_ref().is_some_and(|own| Arc::ptr_eq(own, object))
    }

    fn identity(&self) -> Option<usize> {
        self.0.as_ref().map(|object| object.identity())
    }

    pub fn any(bindings: &[Self], identity: usize) -> bool {
        bindings.iter().any(|binding| binding.identity() == Some(identity))
    }

    /// Leaves `saved` with no hold on any object. Tells whether one of them has been deleted.
    pub fn restore(current: &mut [Self], saved: &mut [Self]) -> bool {
        for (current, saved) in current.iter_mut().zip(saved) {
            current.0 = saved.0.take();
        }
        current.iter().any(Self::is_deleted)
    }

    pub fn release(bindings: &mut [Self], identity: Option<usize>) {
        let picked = bindings.iter_mut().filter(|binding| identity.is_none() || binding.identity() == identity);
        picked.for_each(|binding| binding.0 = None);
    }
}

impl<T> Default for Binding<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for Binding<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Binding<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

impl<T> Element for Binding<T> {
    fn quantity(&self) -> Quantity {
        Quantity::Int(self.name().into())
    }
}

/// The names that are in use, and the objects that some of them have.
pub struct Names<T> {
    used: RangeSet<u64>,
    objects: BTreeMap<u32, T>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { used: RangeSet::new(), objects: BTreeMap::new() }
    }
}

impl<T> Names<T> {
    const ALL: Range<u64> = 1..1 << 32;

    /// Marks a run of unused names as used, and returns the first.
    pub fn reserve(&mut self, count: u32) -> Option<u32> {
        let count = u64::from(count);
        // Names that were deleted come back only when there are no others, so that a stale one stays harmless.
        let next = self.used.last().map_or(1, |range| range.end);
        let fitting_gap = || self.used.gaps(&Self::ALL).find(|gap| gap.end - gap.start >= count).map(|gap| gap.start);
        let first = if next + count <= Self::ALL.end { next } else { fitting_gap()? };
        (count > 0).then(|| {
            self.used.insert(first..first + count);
            first as u32
        })
    }

    /// What glGenTextures and its like do.
    pub fn generate(&mut self, count: i32, names: Output<u32>) -> Result<(), OutOfMemory> {
        if count > 0 {
            let first = self.reserve(count as u32).ok_or(OutOfMemory)?;
            names.fill(first..=first + (count as u32 - 1));
        }
        Ok(())
    }

    pub fn is_used(&self, name: u32) -> bool {
        self.used.contains(&name.into())
    }

    pub fn is_empty(&self) -> bool {
        self.used.is_empty()
    }

    pub fn get(&self, name: u32) -> Option<&T> {
        self.objects.get(&name)
    }

    pub fn objects(&self) -> impl Iterator<Item = &T> {
        self.objects.values()
    }

    pub fn insert(&mut self, name: u32, object: T) {
        self.used.insert(name.into()..u64::from(name) + 1);
        self.objects.insert(name, object);
    }

    pub fn remove(&mut self, first: u32, count: u32) {
        let names = u64::from(first)..(u64::from(first) + u64::from(count)).min(Self::ALL.end);
        if !names.is_empty() {
            while let Some((&name, _)) = self.objects.range(first..=(names.end - 1) as u32).next() {
                self.objects.remove(&name);
            }
            self.used.remove(names);
        }
    }
}

impl<T> Names<Handle<T>> {
    /// The binding of a name, whose first use creates its object.
    pub fn bind(&mut self, name: u32, create: impl FnOnce() -> T) -> Binding<T> {
        if name != 0 && self.get(name).is_none() {
            self.insert(name, Object::new(name, create()));
        }
        Binding(self.get(name).cloned())
    }

    /// Frees the names, and returns the objects that they had.
    pub fn delete(&mut self, names: &[u32]) -> Vec<Handle<T>> {
        let mut deleted = Vec::new();
        for &name in names {
            if let Some(object) = self.get(name) {
                object.deleted.store(true, Ordering::Relaxed);
                deleted.push(object.clone());
            }
            self.remove(name, 1);
        }
        deleted
    }
}

/// Take a table's lock before that of an object in it; a framebuffer's before that of an attachment.
#[derive(Default)]
pub struct Shared {
    pub lists: Mutex<Names<Arc<List>>>,
    pub textures: Mutex<Names<Handle<Texture>>>,
    pub buffers: Mutex<Names<Handle<Buffer>>>,
    pub renderbuffers: Mutex<Names<Handle<Renderbuffer>>>,
    pub framebuffers: Mutex<Names<Handle<Framebuffer>>>,
    members: AtomicUsize,
}

/// The display lists and other objects that some contexts have in common.
#[derive(Clone, Default)]
pub struct ShareGroup(Arc<Shared>);

/// A context's place in a group.
pub struct Membership(ShareGroup);

impl Membership {
    pub fn new(group: ShareGroup) -> Self {
        group.0.members.fetch_add(1, Ordering::Relaxed);
        Self(group)
    }

    pub fn group(&self) -> ShareGroup {
        self.0.clone()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq::<Shared>(&**self, &**other)
    }

    #[inline]
    pub fn has_other_members(&self) -> bool {
        self.members.load(Ordering::Relaxed) > 1
    }

    pub fn has_objects(&self) -> bool {
        !(lock(&self.lists).is_empty()
            && lock(&self.textures).is_empty()
            && lock(&self.buffers).is_empty()
            && lock(&self.renderbuffers).is_empty()
            && lock(&self.framebuffers).is_empty())
    }
}

impl std::ops::Deref for Membership {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0.0
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        self.members.fetch_sub(1, Ordering::Relaxed);
    }
}

/// A vector with room for `count` elements, if there is memory for it.
pub fn try_vec<T>(count: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(count).map_err(|_| OutOfMemory)?;
    Ok(vector)
}

pub fn try_filled<T: Clone>(count: usize, value: T) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = try_vec(count)?;
    vector.resize(count, value);
    Ok(vector)
}

pub fn try_push<T>(vector: &mut Vec<T>, value: T) -> Result<(), OutOfMemory> {
    vector.try_reserve(1).map_err(|_| OutOfMemory)?;
    vector.push(value);
    Ok(())
}
