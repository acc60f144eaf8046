//! The framebuffer configurations of a display, and their visuals (§3.3.3).

use std::collections::BTreeMap;
use std::slice;
use std::sync::Mutex;

use gl_engine::{Config, MAX_SIZE};
use x11_dl::xlib::{TrueColor, VisualClassMask, VisualID, VisualScreenMask, XID, XVisualInfo, Xlib};

use super::Dpy;
use super::errors::{Error, Glx};
use crate::canvas::Encoding;
use crate::configs;
use crate::constants::*;
use crate::lock;

/// A GLXFBConfig: its GLX_FBCONFIG_ID, which means the same on each connection to a server.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq)]
pub struct ConfigId(pub usize);

impl ConfigId {
    pub const NULL: Self = Self(0);
    const FIRST: usize = 0x100;
}

#[derive(Clone, Copy)]
pub struct FbConfig {
    pub id: ConfigId,
    pub buffers: Config,
    pub visual: XVisualInfo,
    pub encoding: Encoding,
}

// SAFETY: the one pointer, to Xlib's Visual, is only handed back to the program.
unsafe impl Send for FbConfig {}
// SAFETY: as above.
unsafe impl Sync for FbConfig {}

pub struct FbConfigs {
    all: Vec<FbConfig>,
    /// Where a server has too few visuals, configurations share them. A visual then means the one that it was last
    /// handed out for.
    by_visual: Mutex<BTreeMap<(i32, VisualID), ConfigId>>,
}

impl FbConfigs {
    /// # Safety
    /// The display is open.
    pub unsafe fn of(xlib: &Xlib, dpy: Dpy) -> Self {
        let (mut all, mut by_visual) = (Vec::new(), BTreeMap::new());
        // SAFETY: the caller's promise.
        for screen in 0..unsafe { (xlib.XScreenCount)(dpy.0) } {
            // SAFETY: as above, and the screen exists.
            let mut visuals = unsafe { true_color_visuals(xlib, dpy, screen) };
            while let Some(&(_, encoding)) = visuals.first() {
                let alike: Vec<_> = visuals.extract_if(.., |(_, other)| *other == encoding).map(|it| it.0).collect();
                let [red, green, blue, alpha] = encoding.bits();
                let first = all.len();
                let offered =
                    configs::with_colors([red, green, blue]).into_iter().filter(|it| it.color_bits[3] >= alpha);
                for (buffers, &visual) in offered.zip(alike.iter().cycle()) {
                    all.push(FbConfig { id: ConfigId(ConfigId::FIRST + all.len()), buffers, visual, encoding });
                }
                let meanings = alike.iter().zip(all[first..].iter().cycle());
                by_visual.extend(meanings.map(|(visual, config)| ((screen, visual.visualid), config.id)));
            }
        }
        Self { all, by_visual: Mutex::new(by_visual) }
    }

    pub fn on(&self, screen: i32) -> impl Iterator<Item = &FbConfig> {
        self.all.iter().filter(move |config| config.visual.screen == screen)
    }

    pub fn get(&self, id: ConfigId) -> Result<FbConfig, Error> {
        self.all.get(id.0.wrapping_sub(ConfigId::FIRST)).copied().ok_or(Error::Glx(Glx::FbConfig, id.0 as XID))
    }

    pub fn of_visual(&self, screen: i32, visual: VisualID) -> Option<FbConfig> {
        self.get(*lock(&self.by_visual).get(&(screen, visual))?).ok()
    }

    pub fn hand_out_visual(&self, config: &FbConfig) -> XVisualInfo {
        lock(&self.by_visual).insert((config.visual.screen, config.visual.visualid), config.id);
        config.visual
    }
}

/// The default visual comes first.
///
/// # Safety
/// The display is open and has this screen.
unsafe fn true_color_visuals(xlib: &Xlib, dpy: Dpy, screen: i32) -> Vec<(XVisualInfo, Encoding)> {
    // SAFETY: Xlib returns arrays of the length that it reports, for us to free. A template may be all zeros.
    let (mut visuals, formats, default) = unsafe {
        let (mut template, mut count) = (XVisualInfo { screen, class: TrueColor, ..std::mem::zeroed() }, 0);
        let visuals = (xlib.XGetVisualInfo)(dpy.0, VisualScreenMask | VisualClassMask, &mut template, &mut count);
        let visuals = take_array(xlib, visuals, count);
        let formats = (xlib.XListPixmapFormats)(dpy.0, &mut count);
        (visuals, take_array(xlib, formats, count), (xlib.XDefaultVisual)(dpy.0, screen))
    };
    visuals.sort_by_key(|visual| visual.visual != default);
    let with_encoding = |visual: XVisualInfo| {
        let bits = formats.iter().find(|format| format.depth == visual.depth)?.bits_per_pixel as usize;
        let [red, green, blue] = [visual.red_mask, visual.green_mask, visual.blue_mask].map(|mask| mask as u32);
        let alpha = if visual.depth == 32 { !(red | green | blue) } else { 0 };
        (bits >= 8).then_some((visual, Encoding::Packed { bytes: bits / 8, masks: [red, green, blue, alpha] }))
    };
    visuals.into_iter().filter_map(with_encoding).collect()
}

/// # Safety
/// `array` is null, or Xlib has allocated it with `count` elements.
unsafe fn take_array<T: Copy>(xlib: &Xlib, array: *mut T, count: i32) -> Vec<T> {
    if array.is_null() {
        return Vec::new();
    }
    // SAFETY: the caller's promise.
    unsafe {
        let elements = slice::from_raw_parts(array, count as usize).to_vec();
        (xlib.XFree)(array.cast());
        elements
    }
}

impl FbConfig {
    pub fn screen(&self) -> i32 {
        self.visual.screen
    }

    /// Table 3.1.
    pub fn attribute(&self, name: i32) -> Option<i32> {
        let (buffers, colors) = (self.buffers, self.buffers.color_bits.map(i32::from));
        Some(match name {
            GLX_FBCONFIG_ID => self.id.0 as i32,
            GLX_BUFFER_SIZE => colors.iter().sum(),
            GLX_LEVEL | GLX_STEREO | GLX_AUX_BUFFERS => 0,
            GLX_DOUBLEBUFFER => buffers.double_buffered.into(),
            GLX_RED_SIZE..=GLX_ALPHA_SIZE => colors[(name - GLX_RED_SIZE) as usize],
            GLX_DEPTH_SIZE => buffers.depth_bits.into(),
            GLX_STENCIL_SIZE => buffers.stencil_bits.into(),
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => buffers.accum_bits.into(),
            GLX_SAMPLE_BUFFERS => buffers.multisampled.into(),
            GLX_SAMPLES => i32::from(buffers.multisampled) * gl_engine::SAMPLES,
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_DRAWABLE_TYPE => GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
            GLX_X_RENDERABLE | GLX_RGBA => 1,
            GLX_X_VISUAL_TYPE => GLX_TRUE_COLOR,
            GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_TRANSPARENT_INDEX_VALUE..=GLX_TRANSPARENT_ALPHA_VALUE => 0,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
            GLX_MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
            GLX_OPTIMAL_PBUFFER_WIDTH_SGIX | GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX => 0,
            GLX_VISUAL_ID => self.visual.visualid as i32,
            GLX_SCREEN => self.screen(),
            _ => return None,
        })
    }
}
