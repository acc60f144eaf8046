//! The functions that list, choose and describe configurations and visuals (§3.3.3, §3.4.1).

use std::ptr;

use x11_dl::xlib::{Success, XVisualInfo};

use super::choice::Wishes;
use super::fbconfig::{ConfigId, FbConfig};
use super::{Dpy, alias};
use crate::arguments::{AttributeList, Out, give};
use crate::constants::*;

const SUCCESS: i32 = Success as i32;

/// A copy that the program frees with XFree. None if it is empty.
fn for_xfree<T: Copy>(elements: &[T]) -> Option<*mut T> {
    // SAFETY: XFree is `free`, and the new block has room for the elements.
    unsafe {
        let copy = ptr::NonNull::new(libc::malloc(Some(size_of_val(elements)).filter(|&size| size > 0)?))?;
        copy.cast::<T>().as_ptr().copy_from_nonoverlapping(elements.as_ptr(), elements.len());
        Some(copy.cast().as_ptr())
    }
}

fn list(dpy: Dpy, screen: i32, wishes: Option<Wishes>, count: Out<i32>) -> *mut ConfigId {
    let (array, length) = dpy.query((ptr::null_mut(), 0), |connection| {
        let configs = connection.configs.on(screen);
        let configs: Vec<&FbConfig> = match wishes {
            Some(wishes) => wishes.choose(configs),
            None => configs.collect(),
        };
        let ids: Vec<_> = configs.iter().map(|config| config.id).collect();
        Some((for_xfree(&ids)?, ids.len() as i32))
    });
    give(count, length);
    array
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetFBConfigs(dpy: Dpy, screen: i32, count: Out<i32>) -> *mut ConfigId {
    list(dpy, screen, None, count)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXChooseFBConfig(
    dpy: Dpy,
    screen: i32,
    wishes: *const i32,
    count: Out<i32>,
) -> *mut ConfigId {
    // SAFETY: the caller passes an attribute list.
    list(dpy, screen, Some(Wishes::for_config(unsafe { AttributeList::new(wishes) })), count)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetFBConfigAttrib(dpy: Dpy, id: ConfigId, name: i32, value: Out<i32>) -> i32 {
    dpy.query(GLX_BAD_ATTRIBUTE, |connection| {
        let Ok(config) = connection.configs.get(id) else { return Some(GLX_BAD_VISUAL) };
        give(value, config.attribute(name)?);
        Some(SUCCESS)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetVisualFromFBConfig(dpy: Dpy, id: ConfigId) -> *mut XVisualInfo {
    dpy.query(ptr::null_mut(), |connection| {
        for_xfree(&[connection.configs.hand_out_visual(&connection.configs.get(id).ok()?)])
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXChooseVisual(dpy: Dpy, screen: i32, wishes: *const i32) -> *mut XVisualInfo {
    dpy.query(ptr::null_mut(), |connection| {
        // SAFETY: the caller passes an attribute list.
        let wishes = Wishes::for_visual(unsafe { AttributeList::new(wishes) });
        for_xfree(&[connection.configs.hand_out_visual(wishes.choose(connection.configs.on(screen)).first()?)])
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetConfig(dpy: Dpy, visual: Option<&XVisualInfo>, name: i32, value: Out<i32>) -> i32 {
    dpy.query(GLX_NO_EXTENSION, |connection| {
        let Some(visual) = visual else { return Some(GLX_BAD_VISUAL) };
        let answer = match connection.configs.of_visual(visual.screen, visual.visualid) {
            None if connection.configs.on(visual.screen).next().is_none() => Err(GLX_BAD_SCREEN),
            config if name == GLX_USE_GL => Ok(config.is_some().into()),
            None => Err(GLX_BAD_VISUAL),
            Some(config) => config.attribute(name).ok_or(GLX_BAD_ATTRIBUTE),
        };
        Some(answer.map(|answer| give(value, answer)).err().unwrap_or(SUCCESS))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetFBConfigFromVisualSGIX(dpy: Dpy, visual: Option<&XVisualInfo>) -> ConfigId {
    dpy.query(ConfigId::NULL, |connection| Some(connection.configs.of_visual(visual?.screen, visual?.visualid)?.id))
}

alias!(glXChooseFBConfigSGIX = glXChooseFBConfig(dpy: Dpy, screen: i32, wishes: *const i32, count: Out<i32>) -> *mut ConfigId);
alias!(glXGetFBConfigAttribSGIX = glXGetFBConfigAttrib(dpy: Dpy, id: ConfigId, name: i32, value: Out<i32>) -> i32);
alias!(glXGetVisualFromFBConfigSGIX = glXGetVisualFromFBConfig(dpy: Dpy, id: ConfigId) -> *mut XVisualInfo);
