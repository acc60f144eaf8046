//! Rendering contexts, and what is done with the current one (§3.3.7, §3.3.9, §3.3.10).

use std::ffi::c_ulong;
use std::ptr;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, Weak};

use gl_engine::Context;
use x11_dl::xlib::{Bool, False, Success, True, XID, XVisualInfo};

use super::connection::Connection;
use super::drawable::{self, GlxDrawable, Kind, XWindow};
use super::errors::{BAD_ACCESS, BAD_ALLOC, BAD_MATCH, Error, Glx, Request, bad_value};
use super::fbconfig::{ConfigId, FbConfig};
use super::{Dpy, alias};
use crate::arguments::{AttributeList, Out, give};
use crate::constants::*;
use crate::contexts::{self, Handle, IfInUse, Refusal};
use crate::entry::shield;
use crate::wanted::{Fault, wanted_version};
use crate::{configs, lock};

struct Details {
    config: FbConfig,
    /// Every context renders in the client. This is what the program has asked for.
    is_direct: bool,
    /// Meaningful while the context is current.
    binding: Mutex<Option<Binding>>,
}

#[derive(Clone)]
pub struct Binding {
    pub connection: Arc<Connection>,
    /// To draw to and to read from, as the program has named them.
    ids: [XID; 2],
    /// It is gone once the program has destroyed it, although its buffers are still drawn on.
    draw: Weak<GlxDrawable>,
    read: Weak<GlxDrawable>,
}

impl Binding {
    pub fn current() -> Option<Self> {
        lock(&contexts::current::<Details>()?.1.binding).clone()
    }

    pub fn check_drawable(&self) -> Result<(), Error> {
        match self.draw.upgrade() {
            Some(draw) if draw.is_gone() => Err(Error::Glx(Glx::CurrentDrawable, self.ids[0])),
            _ => Ok(()),
        }
    }
}

pub fn release_if_on(connection: &Arc<Connection>) {
    if Binding::current().is_some_and(|binding| Arc::ptr_eq(&binding.connection, connection)) {
        contexts::release();
    }
}

fn error_of(refusal: Refusal, handle: Handle) -> Error {
    match refusal {
        Refusal::UnknownContext => Error::Glx(Glx::Context, handle.number() as XID),
        Refusal::InUse => BAD_ACCESS,
        Refusal::NotOffered => Error::Glx(Glx::FbConfig, 0),
        Refusal::OutOfMemory => BAD_ALLOC,
    }
}

fn details(handle: Handle) -> Result<Arc<Details>, Error> {
    contexts::details(handle).map_err(|refusal| error_of(refusal, handle))
}

fn create(
    config: FbConfig,
    render_type: i32,
    share: Handle,
    direct: Bool,
    version: (i32, i32),
) -> Result<Handle, Error> {
    match render_type {
        GLX_RGBA_TYPE => {}
        GLX_COLOR_INDEX_TYPE => return Err(BAD_MATCH),
        _ => return Err(bad_value(render_type)),
    }
    if share != Handle::NULL && details(share)?.config.screen() != config.screen() {
        return Err(BAD_MATCH);
    }
    let details = Details { config, is_direct: direct != False, binding: Mutex::default() };
    contexts::create(details, share, version).map_err(|refusal| error_of(refusal, share))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCreateContext(dpy: Dpy, visual: Option<&XVisualInfo>, share: Handle, direct: Bool) -> Handle {
    dpy.request(Request::CreateContext, Handle::NULL, |connection| {
        create(drawable::config_of(connection, visual)?, GLX_RGBA_TYPE, share, direct, (1, 0))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCreateNewContext(
    dpy: Dpy,
    config: ConfigId,
    render_type: i32,
    share: Handle,
    direct: Bool,
) -> Handle {
    dpy.request(Request::CreateNewContext, Handle::NULL, |connection| {
        create(connection.configs.get(config)?, render_type, share, direct, (1, 0))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateContextAttribsARB(
    dpy: Dpy,
    config: ConfigId,
    share: Handle,
    direct: Bool,
    attributes: *const i32,
) -> Handle {
    dpy.request(Request::CreateContextAttribs, Handle::NULL, |connection| {
        let config = connection.configs.get(config)?;
        // SAFETY: the caller passes an attribute list.
        let mut attributes: Vec<_> = unsafe { AttributeList::new(attributes) }.pairs().collect();
        let render_type = attributes.extract_if(.., |(name, _)| *name == GLX_RENDER_TYPE).last();
        let version = wanted_version(attributes).map_err(|fault| match fault {
            Fault::Value(value) => bad_value(value),
            Fault::Version => BAD_MATCH,
            Fault::Profile => Error::Glx(Glx::Profile, 0),
        })?;
        create(config, render_type.map_or(GLX_RGBA_TYPE, |(_, value)| value), share, direct, version)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXDestroyContext(dpy: Dpy, handle: Handle) {
    dpy.request(Request::DestroyContext, (), |connection| {
        // Other implementations let null pass, and programs have come to rely on it.
        if handle != Handle::NULL {
            details(handle)?;
            contexts::destroy(handle);
            drawable::forget_destroyed_windows(connection);
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXIsDirect(dpy: Dpy, handle: Handle) -> Bool {
    dpy.request(Request::IsDirect, False, |_| Ok(details(handle)?.is_direct.into()))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXQueryContext(dpy: Dpy, handle: Handle, name: i32, value: Out<i32>) -> i32 {
    dpy.request(Request::QueryContext, GLX_BAD_CONTEXT, |_| {
        let config = details(handle)?.config;
        let answer = match name {
            GLX_RENDER_TYPE => Some(GLX_RGBA_TYPE),
            GLX_FBCONFIG_ID | GLX_SCREEN | GLX_VISUAL_ID => config.attribute(name),
            _ => None,
        };
        Ok(answer.map(|answer| give(value, answer)).map_or(GLX_BAD_ATTRIBUTE, |()| Success.into()))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXCopyContext(dpy: Dpy, source: Handle, destination: Handle, mask: c_ulong) {
    dpy.request(Request::CopyContext, (), |_| {
        if details(source)?.config.screen() != details(destination)?.config.screen() {
            return Err(BAD_MATCH);
        }
        if let Some(binding) = Binding::current().filter(|_| glXGetCurrentContext() == source) {
            binding.check_drawable()?;
        }
        contexts::copy(source, destination, mask as u32).map_err(|refusal| error_of(refusal, source))
    })
}

/// Flushes the context that is about to be given up. `lost` is the error for drawing that has no window to go to.
fn prepare_to_leave(lost: Glx) -> Result<(), Error> {
    let Some(binding) = Binding::current() else { return Ok(()) };
    if contexts::with_current(|context| context.is_rendering()) == Some(false) {
        return Err(Error::Glx(Glx::ContextState, 0));
    }
    let is_gone = || binding.draw.upgrade().is_some_and(|draw| draw.was_found_gone());
    let was_gone = is_gone();
    contexts::with_current(Context::flush_and_present);
    if is_gone() && !was_gone { Err(Error::Glx(lost, binding.ids[0])) } else { Ok(()) }
}

fn make_current(connection: &Arc<Connection>, ids: [XID; 2], handle: Handle, lost: Glx) -> Result<Bool, Error> {
    if ids.map(|id| id == 0) != [handle == Handle::NULL; 2] {
        return Err(BAD_MATCH);
    }
    if handle == Handle::NULL {
        prepare_to_leave(lost)?;
        contexts::release();
        return Ok(True);
    }
    let details = details(handle)?;
    let [draw, read] = ids.map(|id| {
        let drawable = GlxDrawable::for_context(connection, id, &details.config)?;
        let (own, config) = (&drawable.config, &details.config);
        if own.screen() != config.screen() || !configs::are_compatible(own.buffers, config.buffers) {
            Err(BAD_MATCH)
        } else if drawable.is_gone() {
            Err(Error::Glx(if matches!(lost, Glx::CurrentWindow) { Glx::Drawable } else { Glx::Window }, id))
        } else {
            Ok(drawable)
        }
    });
    let (draw, read) = (draw?, read?);
    // Toolkits make their context current before each step, whatever its render mode.
    if glXGetCurrentContext() != handle || Binding::current().is_none_or(|binding| binding.ids != ids) {
        prepare_to_leave(lost)?;
    }
    contexts::make_current(handle, [&draw.buffers, &read.buffers], IfInUse::Refuse)
        .map_err(|refusal| error_of(refusal, handle))?;
    let [draw, read] = [&draw, &read].map(Arc::downgrade);
    *lock(&details.binding) = Some(Binding { connection: connection.clone(), ids, draw, read });
    Ok(True)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXMakeCurrent(dpy: Dpy, id: XID, handle: Handle) -> Bool {
    let dpy = if dpy.0.is_null() { glXGetCurrentDisplay() } else { dpy };
    dpy.request(Request::MakeCurrent, False, |connection| make_current(connection, [id; 2], handle, Glx::CurrentWindow))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXMakeContextCurrent(dpy: Dpy, draw: XID, read: XID, handle: Handle) -> Bool {
    let dpy = if dpy.0.is_null() { glXGetCurrentDisplay() } else { dpy };
    dpy.request(Request::MakeContextCurrent, False, |connection| {
        make_current(connection, [draw, read], handle, Glx::CurrentDrawable)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentContext() -> Handle {
    shield(Handle::NULL, || contexts::current::<Details>().map_or(Handle::NULL, |(handle, _)| handle))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentDisplay() -> Dpy {
    let none = Dpy(ptr::null_mut());
    shield(none, || Binding::current().filter(|it| it.connection.is_open()).map_or(none, |it| it.connection.dpy))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentDrawable() -> XID {
    shield(0, || Binding::current().map_or(0, |binding| binding.ids[0]))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentReadDrawable() -> XID {
    shield(0, || Binding::current().map_or(0, |binding| binding.ids[1]))
}

/// The frame of a function that is ignored without a current context.
pub fn request_on_current(request: Request, body: impl FnOnce(&Binding) -> Result<(), Error>) {
    glXGetCurrentDisplay().request(request, (), |_| {
        let Some(binding) = Binding::current() else { return Ok(()) };
        binding.check_drawable()?;
        body(&binding)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXWaitGL() {
    request_on_current(Request::WaitGl, |_| {
        contexts::with_current(Context::flush_and_present);
        Ok(())
    })
}

/// The server answers in order, so what we read back has all that X was asked to draw.
#[unsafe(no_mangle)]
pub extern "C" fn glXWaitX() {
    request_on_current(Request::WaitX, |binding| {
        contexts::with_current(Context::refresh);
        for drawable in [&binding.draw, &binding.read].into_iter().filter_map(Weak::upgrade) {
            drawable.signals.x_has_drawn.store(true, Ordering::Relaxed);
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXSwapBuffers(dpy: Dpy, id: XID) {
    dpy.request(Request::SwapBuffers, (), |connection| {
        let Some(drawable) = GlxDrawable::find(connection, id) else {
            // No context has drawn on this window, so there is nothing to show.
            return XWindow::ask(connection, id).map(drop).ok_or(Error::Glx(Glx::Drawable, id));
        };
        if matches!(drawable.kind, Kind::Pixmap) {
            contexts::with_current(Context::flush_and_present);
        } else if contexts::with_current(|context| context.swap(&drawable.buffers)).is_none() {
            drawable.buffers.swap();
        }
        if !drawable.was_found_gone() {
            return Ok(());
        }
        Err(Error::Glx(if glXGetCurrentDrawable() == id { Glx::CurrentDrawable } else { Glx::Window }, id))
    })
}

alias!(glXCreateContextWithConfigSGIX = glXCreateNewContext(dpy: Dpy, config: ConfigId, kind: i32, share: Handle, direct: Bool) -> Handle);
alias!(glXMakeCurrentReadSGI = glXMakeContextCurrent(dpy: Dpy, draw: XID, read: XID, handle: Handle) -> Bool);
alias!(glXGetCurrentReadDrawableSGI = glXGetCurrentReadDrawable() -> XID);
