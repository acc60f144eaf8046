//! The functions of glassbox.h.

use std::ffi::{CStr, c_char, c_int};
use std::path::PathBuf;
use std::ptr;

use gl_engine::{Context, Snapshot};

use crate::entry::shield;
use crate::{contexts, process};

fn hand_out(snapshot: Option<Snapshot>) -> *mut Snapshot {
    snapshot.map_or(ptr::null_mut(), |snapshot| Box::into_raw(Box::new(snapshot)))
}

/// # Safety
/// `path` must be null or a C string.
unsafe fn path_of(path: *const c_char) -> std::io::Result<PathBuf> {
    // SAFETY: the caller's promise.
    let path =
        (!path.is_null()).then(|| unsafe { CStr::from_ptr(path) }).ok_or(std::io::Error::other("the path is NULL"))?;
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()).into());
    #[cfg(not(unix))]
    path.to_str().map(PathBuf::from).map_err(|_| std::io::Error::other("the path is not UTF-8"))
}

#[unsafe(no_mangle)]
pub extern "system" fn glassboxSnapshot() -> *mut Snapshot {
    shield(ptr::null_mut(), || hand_out(contexts::with_current(Context::snapshot)))
}

#[unsafe(no_mangle)]
pub unsafe extern "system" fn glassboxFreeSnapshot(snapshot: *mut Snapshot) {
    if !snapshot.is_null() {
        // SAFETY: it came from `hand_out`, and the caller gives it up.
        drop(unsafe { Box::from_raw(snapshot) });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "system" fn glassboxCompare(
    before: Option<&Snapshot>,
    after: Option<&Snapshot>,
    text: *mut c_char,
    size: usize,
) -> c_int {
    shield(-1, || {
        let differences = before.zip(after).map(|(before, after)| before.differences(after));
        if let Some(room) = size.checked_sub(1).filter(|_| !text.is_null()) {
            let lines: String = differences.iter().flatten().map(|difference| format!("{difference}\n")).collect();
            let length = lines.floor_char_boundary(room);
            // SAFETY: the caller gives `size` bytes, and `length` is less.
            unsafe {
                text.cast::<u8>().copy_from_nonoverlapping(lines.as_ptr(), length);
                text.add(length).write(0);
            }
        }
        differences.map_or(-1, |differences| differences.len() as c_int)
    })
}

#[unsafe(no_mangle)]
pub extern "system" fn glassboxUnchanged(before: Option<&Snapshot>) -> c_int {
    shield(0, || {
        let Some((before, now)) = before.zip(contexts::with_current(Context::snapshot)) else {
            process::say("glassboxUnchanged needs a snapshot and a current context");
            return 0;
        };
        let differences = before.differences(&now);
        differences.iter().for_each(process::say);
        differences.is_empty().into()
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "system" fn glassboxSaveSnapshot(snapshot: Option<&Snapshot>, path: *const c_char) -> c_int {
    shield(0, || {
        let snapshot = snapshot.ok_or(std::io::Error::other("the snapshot is NULL"));
        // SAFETY: the function's contract.
        snapshot.and_then(|snapshot| snapshot.save(&unsafe { path_of(path) }?)).map_err(process::say).is_ok().into()
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "system" fn glassboxLoadSnapshot(path: *const c_char) -> *mut Snapshot {
    shield(ptr::null_mut(), || {
        // SAFETY: the function's contract.
        hand_out(unsafe { path_of(path) }.and_then(|path| Snapshot::load(&path)).map_err(process::say).ok())
    })
}
