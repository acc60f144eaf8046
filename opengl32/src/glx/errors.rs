//! X errors: hiding those of our own requests, and raising those that GLX specifies (§3.1).
//!
//! Both go through Xlib's hook for converting an error from the wire, so the program's handler is never replaced.

use std::ffi::{CStr, c_char};
use std::ptr;
use std::sync::Mutex;

use x11_dl::xlib::{self, Display, False, True, XErrorEvent, XExtCodes, XID, Xlib, xError};

use super::Dpy;
use super::connection::Connection;
use crate::lock;

#[derive(Clone, Copy)]
pub enum Error {
    Core(u8, XID),
    Glx(Glx, XID),
}

pub const BAD_ACCESS: Error = Error::Core(xlib::BadAccess, 0);
pub const BAD_ALLOC: Error = Error::Core(xlib::BadAlloc, 0);
pub const BAD_MATCH: Error = Error::Core(xlib::BadMatch, 0);

pub fn bad_value(value: i32) -> Error {
    Error::Core(xlib::BadValue, value as u32 as XID)
}

/// What is bad, by its error's distance from the extension's first.
#[derive(Clone, Copy)]
pub enum Glx {
    Context = 0,
    ContextState = 1,
    Drawable = 2,
    Pixmap = 3,
    CurrentWindow = 5,
    FbConfig = 9,
    Pbuffer = 10,
    CurrentDrawable = 11,
    Window = 12,
    Profile = 13,
}

const NAMES: [(Glx, &CStr); 10] = [
    (Glx::Context, c"GLXBadContext"),
    (Glx::ContextState, c"GLXBadContextState"),
    (Glx::Drawable, c"GLXBadDrawable"),
    (Glx::Pixmap, c"GLXBadPixmap"),
    (Glx::CurrentWindow, c"GLXBadCurrentWindow"),
    (Glx::FbConfig, c"GLXBadFBConfig"),
    (Glx::Pbuffer, c"GLXBadPbuffer"),
    (Glx::CurrentDrawable, c"GLXBadCurrentDrawable"),
    (Glx::Window, c"GLXBadWindow"),
    (Glx::Profile, c"GLXBadProfileARB"),
];

/// The request that a function would send, by its minor opcode.
#[derive(Clone, Copy)]
pub enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    WaitGl = 8,
    WaitX = 9,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

type Converter = unsafe extern "C" fn(*mut Display, *mut XErrorEvent, *mut xError) -> i32;

pub struct Hooks {
    /// For each error code, the converter that ours has displaced.
    displaced: Vec<Option<Converter>>,
    plan: Mutex<Plan>,
}

/// What to do with errors, by their requests' serial numbers.
#[derive(Default)]
struct Plan {
    hide_from: Option<XID>,
    has_hidden: bool,
    disguises: Vec<(XID, Error, Request)>,
}

impl Hooks {
    /// # Safety
    /// The display is open.
    pub unsafe fn install(xlib: &Xlib, dpy: Dpy, extension: i32) -> Self {
        // SAFETY: the caller's promise; our code is never unloaded.
        let displaced = unsafe {
            (xlib.XESetErrorString)(dpy.0, extension, Some(name_error));
            (0..256).map(|code| (xlib.XESetWireToError)(dpy.0, code, Some(convert))).collect()
        };
        Self { displaced, plan: Mutex::default() }
    }
}

impl Connection {
    /// Makes requests and waits for the server. None if one has failed, or if the display has been closed.
    pub fn trap<T>(&self, requests: impl FnOnce(&Xlib, *mut Display) -> T) -> Option<T> {
        let (xlib, dpy) = Some((self.xlib, self.dpy.0)).filter(|_| self.is_open())?;
        // SAFETY: the display is open. While it is locked, each new serial number is one of our requests.
        unsafe {
            (xlib.XLockDisplay)(dpy);
            let first = (xlib.XNextRequest)(dpy);
            lock(&self.hooks.plan).hide_from = Some(first);
            let result = requests(xlib, dpy);
            let next = (xlib.XNextRequest)(dpy);
            if next != first && (xlib.XLastKnownRequestProcessed)(dpy) != next - 1 {
                (xlib.XSync)(dpy, False);
            }
            let mut plan = lock(&self.hooks.plan);
            plan.hide_from = None;
            let has_failed = std::mem::take(&mut plan.has_hidden);
            drop(plan);
            (xlib.XUnlockDisplay)(dpy);
            (!has_failed).then_some(result)
        }
    }

    /// Sends a request that must fail, and disguises its error as this one. Xlib then hands it to the program.
    pub fn raise(&self, error: Error, request: Request) {
        let (xlib, dpy) = (self.xlib, self.dpy.0);
        // SAFETY: the program has just passed us the display, so it is open.
        unsafe {
            (xlib.XLockDisplay)(dpy);
            let serial = (xlib.XNextRequest)(dpy);
            lock(&self.hooks.plan).disguises.push((serial, error, request));
            (xlib.XFreePixmap)(dpy, 0);
            (xlib.XUnlockDisplay)(dpy);
            (xlib.XSync)(dpy, False);
        }
    }
}

/// Returns whether the program is to see the error.
unsafe extern "C" fn convert(display: *mut Display, event: *mut XErrorEvent, wire: *mut xError) -> i32 {
    // SAFETY: Xlib passes the event that it has filled in.
    let (Some(connection), Some(event)) = (Connection::known(Dpy(display)), unsafe { event.as_mut() }) else {
        return True;
    };
    let mut plan = lock(&connection.hooks.plan);
    if let Some(at) = plan.disguises.iter().position(|&(serial, ..)| serial == event.serial) {
        let (_, error, request) = plan.disguises.swap_remove(at);
        (event.error_code, event.resourceid) = match error {
            Error::Core(code, resource) => (code, resource),
            Error::Glx(bad, resource) => ((connection.codes.first_error + bad as i32) as u8, resource),
        };
        (event.request_code, event.minor_code) = (connection.codes.major_opcode as u8, request as u8);
        return True;
    }
    if plan.hide_from.is_some_and(|first| event.serial >= first) {
        plan.has_hidden = true;
        return False;
    }
    drop(plan);
    // SAFETY: these are the arguments that Xlib would have passed it.
    connection.hooks.displaced[usize::from(event.error_code)].map_or(True, |it| unsafe { it(display, event, wire) })
}

unsafe extern "C" fn name_error(
    dpy: *mut Display,
    code: i32,
    _: *mut XExtCodes,
    text: *mut c_char,
    room: i32,
) -> *mut c_char {
    let Some(connection) = Connection::known(Dpy(dpy)) else { return ptr::null_mut() };
    let found = NAMES.iter().find(|(bad, _)| connection.codes.first_error + *bad as i32 == code);
    let Some((_, name)) = found.filter(|(_, name)| name.count_bytes() < room.max(0) as usize) else {
        return ptr::null_mut();
    };
    // SAFETY: Xlib passes a buffer of `room` bytes.
    unsafe { text.copy_from_nonoverlapping(name.as_ptr(), name.count_bytes() + 1) };
    text
}
