//! Every context of the process, whichever window system made it, and the thread in which each is current.
//!
//! A context is used by the thread in which it is current, or else under the lock of the list.

use std::any::Any;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::sync::{Arc, Mutex};

use gl_engine::{Context, Drawable, ShareGroup};

use crate::{current, lock, process};

/// What programs hold in place of a pointer. None is used twice, so a stale one is always noticed.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Handle(usize);

impl Handle {
    pub const NULL: Self = Self(0);

    #[cfg(unix)]
    pub fn number(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Refusal {
    UnknownContext,
    /// It is current in another thread.
    InUse,
    /// The program or the environment asks for a context that Glassbox has not got. The user has been told why.
    NotOffered,
    OutOfMemory,
}

/// What making a context current does about another thread that has it.
#[derive(PartialEq)]
pub enum IfInUse {
    Refuse,
    TakeOver,
}

type Seat = *const AtomicPtr<Context>;

struct Entry {
    context: NonNull<Context>,
    /// The context's own, which others must be able to join while it is in use.
    group: ShareGroup,
    /// Where the thread that has it keeps its current context.
    seat: Option<Seat>,
    /// It goes when it is no longer current.
    is_destroyed: bool,
    /// What its window system knows of it.
    details: Arc<dyn Any + Send + Sync>,
}

// SAFETY: one thread at a time uses the context, and a thread takes its seat out of the list before it ends.
unsafe impl Send for Entry {}

impl Drop for Entry {
    fn drop(&mut self) {
        // SAFETY: the entry owns the box, and is dropped only when no thread has the context.
        drop(unsafe { Box::from_raw(self.context.as_ptr()) });
    }
}

impl Entry {
    fn is_ours(&self) -> bool {
        self.seat == Some(current::seat())
    }

    fn is_anothers(&self) -> bool {
        self.seat.is_some() && !self.is_ours()
    }
}

struct List {
    entries: BTreeMap<Handle, Entry>,
    last_handle: usize,
    /// Destroyed contexts that await being dropped, outside the lock.
    discarded: Vec<Entry>,
}

static LIST: Mutex<List> = Mutex::new(List { entries: BTreeMap::new(), last_handle: 0x1_0000, discarded: Vec::new() });

thread_local!(static LAST_MADE_CURRENT: Cell<Handle> = const { Cell::new(Handle::NULL) });

impl List {
    /// A destroyed context lives on for the thread in which it is current.
    fn living(&mut self, handle: Handle) -> Result<&mut Entry, Refusal> {
        let entry = self.entries.get_mut(&handle).filter(|entry| !entry.is_destroyed || entry.is_ours());
        entry.ok_or(Refusal::UnknownContext)
    }

    fn idle_or_ours(&mut self, handle: Handle) -> Result<&mut Entry, Refusal> {
        Some(self.living(handle)?).filter(|entry| !entry.is_anothers()).ok_or(Refusal::InUse)
    }

    fn unseat(&mut self, handle: Handle) {
        let Some(entry) = self.entries.get_mut(&handle) else { return };
        entry.seat = None;
        if entry.is_destroyed {
            self.discarded.extend(self.entries.remove(&handle));
        }
    }

    fn leave(&mut self, handle: Handle) {
        if self.entries.get(&handle).is_some_and(Entry::is_ours) {
            self.unseat(handle);
        }
    }
}

fn drop_discarded() {
    let discarded = std::mem::take(&mut lock(&LIST).discarded);
    drop(discarded);
}

/// A context of at least this version, which shares the objects of `share` unless that is null.
pub fn create<T: Any + Send + Sync>(details: T, share: Handle, version: (i32, i32)) -> Result<Handle, Refusal> {
    process::watch_thread();
    drop_discarded();
    let group = (share != Handle::NULL).then(|| Ok(lock(&LIST).living(share)?.group.clone())).transpose()?;
    let context = Context::new(group.as_ref()).map_err(not_offered)?;
    let (major, minor) = context.version();
    if version > (major.into(), minor.into()) {
        // Programs try one version after another, and need to be told only once.
        static HAS_TOLD: AtomicBool = AtomicBool::new(false);
        if !HAS_TOLD.swap(true, Ordering::Relaxed) {
            let why = if version >= (2, 0) { "Glassbox has no shaders" } else { "GLASSBOX_GL_VERSION says so" };
            let asked = format!("{}.{}", version.0, version.1);
            process::say(format!("refused a context of OpenGL {asked}: {major}.{minor} is the newest, as {why}"));
        }
        return Err(Refusal::NotOffered);
    }
    let group = context.share_group();
    let context = NonNull::from(Box::leak(context));
    let mut list = lock(&LIST);
    list.last_handle += 1;
    let handle = Handle(list.last_handle);
    list.entries.insert(handle, Entry { context, group, seat: None, is_destroyed: false, details: Arc::new(details) });
    Ok(handle)
}

pub fn not_offered(why: impl std::fmt::Display) -> Refusal {
    process::say(why);
    Refusal::NotOffered
}

/// The context lasts for as long as it is current.
pub fn destroy(handle: Handle) {
    let mut list = lock(&LIST);
    if let Ok(entry) = list.living(handle) {
        entry.is_destroyed = true;
        if entry.seat.is_none() {
            list.unseat(handle);
        }
    }
    drop(list);
    drop_discarded();
}

/// A window system's details of a context, if it is the one that made it.
pub fn details<T: Any + Send + Sync>(handle: Handle) -> Result<Arc<T>, Refusal> {
    lock(&LIST).living(handle)?.details.clone().downcast().map_err(|_| Refusal::UnknownContext)
}

/// This thread's context, if the window system of `T` made it.
pub fn current<T: Any + Send + Sync>() -> Option<(Handle, Arc<T>)> {
    let handle = LAST_MADE_CURRENT.get();
    let details = lock(&LIST).entries.get(&handle).filter(|entry| entry.is_ours())?.details.clone();
    Some((handle, details.downcast().ok()?))
}

#[cfg(windows)]
pub fn is_current_anywhere(handle: Handle) -> bool {
    lock(&LIST).living(handle).is_ok_and(|entry| entry.seat.is_some())
}

/// `action` must not call OpenGL's entry points.
pub fn with_current<T>(action: impl FnOnce(&mut Context) -> T) -> Option<T> {
    // SAFETY: only this thread uses its current context, and it is in no other call.
    unsafe { current::get().as_mut() }.map(action)
}

/// A change of context flushes the earlier one. If this fails, the earlier one stays current.
pub fn make_current(handle: Handle, [draw, read]: [&Drawable; 2], if_in_use: IfInUse) -> Result<(), Refusal> {
    process::watch_thread();
    let mut list = lock(&LIST);
    let entry = list.living(handle)?;
    let was_ours = entry.is_ours();
    if let Some(seat) = entry.seat.filter(|_| !was_ours) {
        if if_in_use == IfInUse::Refuse {
            return Err(Refusal::InUse);
        }
        // SAFETY: the seat's thread is alive, since its seat is still in the list.
        unsafe { &*seat }.store(ptr::null_mut(), Ordering::Release);
    }
    entry.seat = Some(current::seat());
    let context = entry.context.as_ptr();
    drop(list);

    if !was_ours {
        with_current(Context::flush_and_present);
        if LAST_MADE_CURRENT.get() == handle {
            // Another thread had taken it from us, so there is nothing to release.
            LAST_MADE_CURRENT.set(Handle::NULL);
        }
    }
    // SAFETY: the seat makes the context this thread's.
    if unsafe { &mut *context }.attach(draw, read).is_err() {
        if !was_ours {
            lock(&LIST).leave(handle);
        }
        return Err(Refusal::OutOfMemory);
    }
    if !was_ours {
        release();
        current::set(context);
        LAST_MADE_CURRENT.set(handle);
    }
    Ok(())
}

/// Flushes this thread's context, and leaves the thread without one.
pub fn release() {
    with_current(|context| {
        context.flush_and_present();
        context.detach();
    });
    abandon();
    drop_discarded();
}

/// Gives up this thread's context without running any of its code, as is fit for a thread that is ending.
pub fn abandon() {
    current::set(ptr::null_mut());
    lock(&LIST).leave(LAST_MADE_CURRENT.replace(Handle::NULL));
}

/// [`abandon`] for a thread whose other variables may be gone.
#[cfg(windows)]
pub fn vacate(seat: Seat) {
    let mut list = lock(&LIST);
    if let Some((&handle, _)) = list.entries.iter().find(|(_, entry)| entry.seat == Some(seat)) {
        list.unseat(handle);
    }
}

/// Copies the attribute groups of `mask` to a context that is not current.
pub fn copy(source: Handle, destination: Handle, mask: u32) -> Result<(), Refusal> {
    if source == LAST_MADE_CURRENT.get() {
        with_current(Context::flush_and_present);
    }
    let mut list = lock(&LIST);
    let from = list.idle_or_ours(source)?.context;
    let to = list.living(destination)?;
    if to.seat.is_some() {
        return Err(Refusal::InUse);
    }
    if source != destination {
        // SAFETY: they are two contexts, no other thread has either, and none can take one while we hold the lock.
        unsafe { to.context.as_mut().copy_state_from(from.as_ref(), mask) };
    }
    Ok(())
}

/// Makes `newcomer` share the objects of `owner`. False if it has objects of its own.
#[cfg(windows)]
pub fn share(owner: Handle, newcomer: Handle) -> Result<bool, Refusal> {
    let mut list = lock(&LIST);
    let group = list.living(owner)?.group.clone();
    let entry = list.idle_or_ours(newcomer)?;
    // SAFETY: no other thread has the context, and none can take it while we hold the lock.
    let has_joined = unsafe { entry.context.as_mut() }.join(&group);
    if has_joined {
        entry.group = group;
    }
    Ok(has_joined)
}

/// The list, which no other thread can be changing while the process forks.
#[cfg(unix)]
pub struct Frozen(std::sync::MutexGuard<'static, List>);

#[cfg(unix)]
pub fn freeze() -> Frozen {
    Frozen(lock(&LIST))
}

#[cfg(unix)]
impl Frozen {
    /// The child of `fork` has no thread but this one.
    pub fn forget_other_threads(mut self) {
        self.0.entries.values_mut().filter(|entry| entry.is_anothers()).for_each(|entry| entry.seat = None);
    }
}
