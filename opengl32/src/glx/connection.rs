//! What we keep for each display that a program uses, from its first GLX call until XCloseDisplay.

use std::ffi::{CStr, CString};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use x11_dl::xlib::{Display, XExtCodes, XID, Xlib};

use super::errors::{self, Error, Hooks};
use super::fbconfig::FbConfigs;
use super::{Dpy, context, drawable};
use crate::entry::shield;
use crate::{lock, process};

/// GLX's numbers on a server that has not got it: the last ones, which no other extension is likely to reach.
const SPARE_CODES: XExtCodes = XExtCodes { extension: 0, major_opcode: 255, first_event: 110, first_error: 242 };

pub struct Connection {
    pub dpy: Dpy,
    pub xlib: &'static Xlib,
    pub server: CString,
    pub codes: XExtCodes,
    pub configs: FbConfigs,
    pub hooks: Hooks,
    is_open: AtomicBool,
}

static CONNECTIONS: Mutex<Vec<Arc<Connection>>> = Mutex::new(Vec::new());

fn xlib() -> Option<&'static Xlib> {
    static XLIB: OnceLock<Option<Box<Xlib>>> = OnceLock::new();
    let open = || Xlib::open().map(Box::new).map_err(|error| process::say(format!("GLX needs libX11: {error}"))).ok();
    XLIB.get_or_init(open).as_deref()
}

impl Connection {
    pub fn known(dpy: Dpy) -> Option<Arc<Self>> {
        lock(&CONNECTIONS).iter().find(|connection| connection.dpy == dpy).cloned()
    }

    pub fn of(dpy: Dpy) -> Option<Arc<Self>> {
        Self::known(dpy).or_else(|| {
            let xlib = xlib().filter(|_| !dpy.0.is_null())?;
            // SAFETY: the display is open. Its lock keeps two threads from both being the first.
            unsafe {
                (xlib.XLockDisplay)(dpy.0);
                let connection = Self::known(dpy).or_else(|| Self::open(xlib, dpy));
                (xlib.XUnlockDisplay)(dpy.0);
                connection
            }
        })
    }

    /// # Safety
    /// The display is open and locked.
    unsafe fn open(xlib: &'static Xlib, dpy: Dpy) -> Option<Arc<Self>> {
        // SAFETY: Xlib owns the codes and the name for the life of the display, and our hooks are never unloaded.
        let connection = unsafe {
            let codes = match (xlib.XInitExtension)(dpy.0, c"GLX".as_ptr()).as_mut() {
                Some(codes) => *codes,
                None => XExtCodes { extension: (xlib.XAddExtension)(dpy.0).as_ref()?.extension, ..SPARE_CODES },
            };
            (xlib.XESetCloseDisplay)(dpy.0, codes.extension, Some(close));
            Arc::new(Self {
                dpy,
                xlib,
                server: CStr::from_ptr((xlib.XDisplayString)(dpy.0)).to_owned(),
                codes,
                configs: FbConfigs::of(xlib, dpy),
                hooks: Hooks::install(xlib, dpy, codes.extension),
                is_open: AtomicBool::new(true),
            })
        };
        lock(&CONNECTIONS).push(connection.clone());
        Some(connection)
    }

    pub fn is_open(&self) -> bool {
        self.is_open.load(Ordering::Acquire)
    }

    /// The depth, the size and the root window of a window or a pixmap.
    pub fn geometry(&self, drawable: XID) -> Option<Geometry> {
        let (mut root, mut x, mut y, mut width, mut height, mut border, mut depth) = (0, 0, 0, 0, 0, 0, 0);
        // SAFETY: the display is open, and the results go to locals.
        let found = self.trap(|xlib, dpy| unsafe {
            (xlib.XGetGeometry)(
                dpy,
                drawable,
                &mut root,
                &mut x,
                &mut y,
                &mut width,
                &mut height,
                &mut border,
                &mut depth,
            )
        });
        found.filter(|&status| status != 0).map(|_| Geometry { root, size: (width, height), depth: depth as i32 })
    }

    pub fn root(&self, screen: i32) -> XID {
        // SAFETY: the display is open, and the screen is one of a configuration.
        self.trap(|xlib, dpy| unsafe { (xlib.XRootWindow)(dpy, screen) }).unwrap_or(0)
    }

    /// An identifier that no other resource of the server has, until it is given back.
    pub fn reserve_id(&self) -> Result<XID, Error> {
        // SAFETY: the display is open.
        let id = self.trap(|xlib, dpy| unsafe { (xlib.XCreatePixmap)(dpy, (xlib.XDefaultRootWindow)(dpy), 1, 1, 1) });
        id.ok_or(errors::BAD_ALLOC)
    }

    pub fn give_back_id(&self, id: XID) {
        // SAFETY: the display is open.
        self.trap(|xlib, dpy| unsafe { (xlib.XFreePixmap)(dpy, id) });
    }
}

pub struct Geometry {
    pub root: XID,
    pub size: (u32, u32),
    pub depth: i32,
}

extern "C" fn close(display: *mut Display, _: *mut XExtCodes) -> i32 {
    shield((), || {
        let Some(connection) = Connection::known(Dpy(display)) else { return };
        // The server frees what we had there.
        connection.is_open.store(false, Ordering::Release);
        context::release_if_on(&connection);
        drawable::forget_all_on(&connection);
        lock(&CONNECTIONS).retain(|other| !Arc::ptr_eq(other, &connection));
    });
    0
}
