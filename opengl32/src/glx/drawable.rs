//! Windows, pixmaps and pbuffers (§3.3.4 to §3.3.6, §3.3.8).

use std::ffi::c_ulong;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use gl_engine::{Drawable, MAX_SIZE};
use x11_dl::xlib::{self, XID, XVisualInfo, XWindowAttributes};

use super::connection::Connection;
use super::errors::{BAD_ALLOC, BAD_MATCH, Error, Glx, Request, bad_value};
use super::fbconfig::{ConfigId, FbConfig};
use super::surface::{Pbuffer, Signals, XSurface};
use super::{Dpy, alias};
use crate::arguments::{AttributeList, Out, give};
use crate::constants::*;
use crate::lock;

#[derive(Clone, Copy)]
pub enum Kind {
    /// An X window that the program draws on as it is, in which case both identifiers are the same, or a GLXWindow.
    Window(XID),
    Pixmap,
    /// Its contents are never lost, whatever the program has allowed.
    Pbuffer {
        is_preserved: bool,
        is_largest: bool,
    },
}

pub struct GlxDrawable {
    pub connection: Arc<Connection>,
    pub id: XID,
    pub kind: Kind,
    pub config: FbConfig,
    pub buffers: Drawable,
    pub signals: Arc<Signals>,
    /// Windows are asked each time.
    size: (u32, u32),
    wants_clobber_events: AtomicBool,
}

static DRAWABLES: Mutex<Vec<Arc<GlxDrawable>>> = Mutex::new(Vec::new());

/// Takes drawables off the list. They are dropped outside its lock, since that talks to the server.
fn forget(is_chosen: impl Fn(&Arc<GlxDrawable>) -> bool) {
    let forgotten: Vec<_> = lock(&DRAWABLES).extract_if(.., |drawable| is_chosen(drawable)).collect();
    drop(forgotten);
}

pub fn forget_all_on(connection: &Arc<Connection>) {
    forget(|drawable| Arc::ptr_eq(&drawable.connection, connection));
}

/// Nobody tells us of XDestroyWindow, so we look from time to time.
pub fn forget_destroyed_windows(connection: &Arc<Connection>) {
    let drawables = lock(&DRAWABLES).clone();
    for window in drawables.iter().filter(|it| it.is_plain_window() && Arc::ptr_eq(&it.connection, connection)) {
        if window.is_gone() {
            forget(|other| Arc::ptr_eq(other, window));
        }
    }
}

impl GlxDrawable {
    fn register(
        connection: &Arc<Connection>,
        id: XID,
        kind: Kind,
        config: FbConfig,
        (x_drawable, size): (XID, (u32, u32)),
    ) -> Result<Arc<Self>, Error> {
        let (connection, signals) = (connection.clone(), Arc::<Signals>::default());
        let window: Box<dyn gl_engine::Window> = match kind {
            Kind::Pbuffer { .. } => Box::new(Pbuffer(size)),
            _ => Box::new(XSurface {
                connection: connection.clone(),
                config,
                id: x_drawable,
                is_window: matches!(kind, Kind::Window(_)),
                size,
                image: None,
                signals: signals.clone(),
            }),
        };
        let buffers = Drawable::new(config.buffers, window).map_err(|_| BAD_ALLOC)?;
        let wants_clobber_events = AtomicBool::new(false);
        let drawable = Arc::new(Self { connection, id, kind, config, buffers, signals, size, wants_clobber_events });
        lock(&DRAWABLES).push(drawable.clone());
        Ok(drawable)
    }

    fn create(connection: &Arc<Connection>, kind: Kind, config: FbConfig, on: (XID, (u32, u32))) -> Result<XID, Error> {
        let id = connection.reserve_id()?;
        Self::register(connection, id, kind, config, on).map(|_| id).inspect_err(|_| connection.give_back_id(id))
    }

    /// By its own identifier, or by its X window's.
    pub fn find(connection: &Arc<Connection>, id: XID) -> Option<Arc<Self>> {
        let is_it = |drawable: &&Arc<Self>| match drawable.kind {
            Kind::Pbuffer { .. } => drawable.id == id && drawable.connection.server == connection.server,
            _ if !Arc::ptr_eq(&drawable.connection, connection) => false,
            Kind::Window(window) => drawable.id == id || window == id,
            Kind::Pixmap => drawable.id == id,
        };
        lock(&DRAWABLES).iter().find(is_it).cloned()
    }

    /// A plain window gets the buffers of the contexts that draw on it, since its visual may stand for several
    /// configurations.
    pub fn for_context(connection: &Arc<Connection>, id: XID, config: &FbConfig) -> Result<Arc<Self>, Error> {
        let known = Self::find(connection, id);
        if let Some(known) = known.clone().filter(|known| !known.is_plain_window() || known.has_buffers_of(config)) {
            return Ok(known);
        }
        let window = XWindow::ask(connection, id).ok_or(Error::Glx(Glx::Drawable, id))?;
        if !window.suits(config) {
            return Err(BAD_MATCH);
        }
        forget(|other| known.as_ref().is_some_and(|known| Arc::ptr_eq(known, other)));
        forget_destroyed_windows(connection);
        Self::register(connection, id, Kind::Window(id), *config, (id, window.size))
    }

    fn has_buffers_of(&self, config: &FbConfig) -> bool {
        let (own, wanted) = (self.config.buffers, config.buffers);
        (own.double_buffered, own.multisampled) == (wanted.double_buffered, wanted.multisampled)
            && own.depth_bits >= wanted.depth_bits
            && own.stencil_bits >= wanted.stencil_bits
            && own.accum_bits >= wanted.accum_bits
            && own.color_bits[3] >= wanted.color_bits[3]
    }

    fn is_plain_window(&self) -> bool {
        matches!(self.kind, Kind::Window(window) if window == self.id)
    }

    /// Whether its X window has been destroyed. This asks the server.
    pub fn is_gone(&self) -> bool {
        matches!(self.kind, Kind::Window(window) if self.connection.geometry(window).is_none())
    }

    /// The same as far as drawing has shown, which asks nothing.
    pub fn was_found_gone(&self) -> bool {
        self.signals.is_gone.load(Ordering::Relaxed)
    }
}

pub struct XWindow {
    size: (u32, u32),
    /// What its visual stands for.
    config: Option<FbConfig>,
}

impl XWindow {
    pub fn ask(connection: &Connection, id: XID) -> Option<Self> {
        // SAFETY: the display is open; on success, Xlib has filled in the attributes with pointers of its own.
        let (size, screen, visual) = connection.trap(|xlib, dpy| unsafe {
            let mut it: XWindowAttributes = std::mem::zeroed();
            ((xlib.XGetWindowAttributes)(dpy, id, &mut it) != 0 && !it.visual.is_null()).then(|| {
                ((it.width as u32, it.height as u32), (xlib.XScreenNumberOfScreen)(it.screen), (*it.visual).visualid)
            })
        })??;
        Some(Self { size, config: connection.configs.of_visual(screen, visual) })
    }

    fn suits(&self, config: &FbConfig) -> bool {
        self.config.is_some_and(|own| own.screen() == config.screen() && own.encoding == config.encoding)
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCreateWindow(dpy: Dpy, config: ConfigId, id: XID, _attributes: *const i32) -> XID {
    dpy.request(Request::CreateWindow, 0, |connection| {
        let config = connection.configs.get(config)?;
        let window = XWindow::ask(connection, id).ok_or(Error::Core(xlib::BadWindow, id))?;
        if !window.suits(&config) {
            return Err(BAD_MATCH);
        }
        match GlxDrawable::find(connection, id) {
            Some(known) if known.is_plain_window() => forget(|other| Arc::ptr_eq(other, &known)),
            Some(_) => return Err(BAD_ALLOC),
            None => {}
        }
        GlxDrawable::create(connection, Kind::Window(id), config, (id, window.size))
    })
}

fn create_pixmap(connection: &Arc<Connection>, config: FbConfig, id: XID) -> Result<XID, Error> {
    let pixmap = connection.geometry(id).filter(|_| XWindow::ask(connection, id).is_none());
    let pixmap = pixmap.ok_or(Error::Core(xlib::BadPixmap, id))?;
    if pixmap.root != connection.root(config.screen()) || pixmap.depth != config.visual.depth {
        return Err(BAD_MATCH);
    }
    GlxDrawable::create(connection, Kind::Pixmap, config, (id, pixmap.size))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCreatePixmap(dpy: Dpy, config: ConfigId, id: XID, _attributes: *const i32) -> XID {
    dpy.request(Request::CreatePixmap, 0, |connection| create_pixmap(connection, connection.configs.get(config)?, id))
}

pub fn config_of(connection: &Connection, visual: Option<&XVisualInfo>) -> Result<FbConfig, Error> {
    let (screen, id) = visual.map_or((0, 0), |visual| (visual.screen, visual.visualid));
    connection.configs.of_visual(screen, id).ok_or(bad_value(id as i32))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCreateGLXPixmap(dpy: Dpy, visual: Option<&XVisualInfo>, id: XID) -> XID {
    dpy.request(Request::CreateGlxPixmap, 0, |connection| create_pixmap(connection, config_of(connection, visual)?, id))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCreateGLXPixmapWithConfigSGIX(dpy: Dpy, config: ConfigId, id: XID) -> XID {
    glXCreatePixmap(dpy, config, id, std::ptr::null())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreatePbuffer(dpy: Dpy, config: ConfigId, attributes: *const i32) -> XID {
    // SAFETY: both have the same contract.
    unsafe { glXCreateGLXPbufferSGIX(dpy, config, 0, 0, attributes) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateGLXPbufferSGIX(
    dpy: Dpy,
    config: ConfigId,
    width: u32,
    height: u32,
    list: *const i32,
) -> XID {
    dpy.request(Request::CreatePbuffer, 0, |connection| {
        let config = connection.configs.get(config)?;
        let (mut size, mut is_preserved, mut is_largest) = ((width, height), true, false);
        // SAFETY: the caller passes an attribute list.
        for (name, value) in unsafe { AttributeList::new(list) }.pairs() {
            match name {
                GLX_PBUFFER_WIDTH => size.0 = value as u32,
                GLX_PBUFFER_HEIGHT => size.1 = value as u32,
                GLX_PRESERVED_CONTENTS => is_preserved = value != 0,
                GLX_LARGEST_PBUFFER => is_largest = value != 0,
                _ => {}
            }
        }
        if !is_largest && size.0.max(size.1) > MAX_SIZE {
            return Err(BAD_ALLOC);
        }
        let mut size = (size.0.min(MAX_SIZE), size.1.min(MAX_SIZE));
        loop {
            match GlxDrawable::create(connection, Kind::Pbuffer { is_preserved, is_largest }, config, (0, size)) {
                Err(_) if is_largest && size.0.max(size.1) > 1 => size = (size.0.div_ceil(2), size.1.div_ceil(2)),
                outcome => return outcome,
            }
        }
    })
}

/// The buffers last for as long as they are current.
fn destroy(dpy: Dpy, request: Request, id: XID, bad: Glx) {
    dpy.request(request, (), |connection| {
        let drawable = GlxDrawable::find(connection, id).filter(|drawable| {
            let is_of_kind = matches!(
                (drawable.kind, bad),
                (Kind::Window(_), Glx::Window) | (Kind::Pixmap, Glx::Pixmap) | (Kind::Pbuffer { .. }, Glx::Pbuffer)
            );
            is_of_kind && drawable.id == id && !drawable.is_plain_window()
        });
        let drawable = drawable.ok_or(Error::Glx(bad, id))?;
        forget(|other| Arc::ptr_eq(other, &drawable));
        connection.give_back_id(id);
        // A GLXWindow has already gone with its X window.
        if drawable.is_gone() { Err(Error::Glx(bad, id)) } else { Ok(()) }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXDestroyWindow(dpy: Dpy, id: XID) {
    destroy(dpy, Request::DestroyWindow, id, Glx::Window)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXDestroyPixmap(dpy: Dpy, id: XID) {
    destroy(dpy, Request::DestroyPixmap, id, Glx::Pixmap)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXDestroyGLXPixmap(dpy: Dpy, id: XID) {
    destroy(dpy, Request::DestroyGlxPixmap, id, Glx::Pixmap)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXDestroyPbuffer(dpy: Dpy, id: XID) {
    destroy(dpy, Request::DestroyPbuffer, id, Glx::Pbuffer)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXQueryDrawable(dpy: Dpy, id: XID, name: i32, value: Out<u32>) {
    dpy.request(Request::GetDrawableAttributes, (), |connection| {
        let bad = Error::Glx(Glx::Drawable, id);
        let drawable = GlxDrawable::find(connection, id);
        let kind = drawable.as_ref().map_or(Kind::Window(id), |drawable| drawable.kind);
        let (size, config) = match (kind, &drawable) {
            (Kind::Window(window), _) => XWindow::ask(connection, window).map(|it| (it.size, it.config)).ok_or(bad)?,
            (_, drawable) => (drawable.as_ref().ok_or(bad)?.size, None),
        };
        let config = drawable.as_ref().map(|drawable| drawable.config).or(config);
        let answer = match (name, kind) {
            (GLX_WIDTH, _) => size.0,
            (GLX_HEIGHT, _) => size.1,
            (GLX_FBCONFIG_ID, _) => config.ok_or(bad)?.id.0 as u32,
            (GLX_PRESERVED_CONTENTS, Kind::Pbuffer { is_preserved, .. }) => is_preserved.into(),
            (GLX_LARGEST_PBUFFER, Kind::Pbuffer { is_largest, .. }) => is_largest.into(),
            _ => return Ok(()),
        };
        give(value, answer);
        Ok(())
    })
}

/// None for a plain window that no context has drawn on yet.
fn event_source(connection: &Arc<Connection>, id: XID) -> Result<Option<Arc<GlxDrawable>>, Error> {
    match GlxDrawable::find(connection, id) {
        Some(drawable) if !matches!(drawable.kind, Kind::Pixmap) => Ok(Some(drawable)),
        None if XWindow::ask(connection, id).is_some() => Ok(None),
        _ => Err(Error::Glx(Glx::Drawable, id)),
    }
}

/// Nothing is ever clobbered, so no event follows.
#[unsafe(no_mangle)]
pub extern "C" fn glXSelectEvent(dpy: Dpy, id: XID, mask: c_ulong) {
    dpy.request(Request::ChangeDrawableAttributes, (), |connection| {
        if let Some(drawable) = event_source(connection, id)? {
            drawable.wants_clobber_events.store(mask as i32 & GLX_PBUFFER_CLOBBER_MASK != 0, Ordering::Relaxed);
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetSelectedEvent(dpy: Dpy, id: XID, mask: Out<c_ulong>) {
    dpy.request(Request::GetDrawableAttributes, (), |connection| {
        let is_selected =
            event_source(connection, id)?.is_some_and(|it| it.wants_clobber_events.load(Ordering::Relaxed));
        give(mask, if is_selected { GLX_PBUFFER_CLOBBER_MASK as c_ulong } else { 0 });
        Ok(())
    })
}

alias!(glXDestroyGLXPbufferSGIX = glXDestroyPbuffer(dpy: Dpy, id: XID));
alias!(glXQueryGLXPbufferSGIX = glXQueryDrawable(dpy: Dpy, id: XID, name: i32, value: Out<u32>));
alias!(glXSelectEventSGIX = glXSelectEvent(dpy: Dpy, id: XID, mask: c_ulong));
alias!(glXGetSelectedEventSGIX = glXGetSelectedEvent(dpy: Dpy, id: XID, mask: Out<c_ulong>));
