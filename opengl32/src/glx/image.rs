//! The pixels on their way to and from the X server, in shared memory if the server can reach it.

use std::ptr;
use std::sync::{Arc, OnceLock};

use gl_engine::Rect;
use x11_dl::xlib::{False, LSBFirst, XID, XImage, ZPixmap};
use x11_dl::xshm::{XShmSegmentInfo, Xext};

use super::connection::Connection;
use super::fbconfig::FbConfig;
use crate::canvas::{Canvas, Encoding};

/// Below this, setting up shared memory costs more than it saves.
const SMALLEST_SHARED: usize = 64 << 10;

pub struct Image {
    connection: Arc<Connection>,
    header: XImage,
    encoding: Encoding,
    memory: Memory,
}

// SAFETY: the pointers lead to the image's own memory.
unsafe impl Send for Image {}

enum Memory {
    Own(Vec<u8>),
    Shared(&'static Xext, Box<XShmSegmentInfo>),
}

impl Image {
    pub fn new(connection: &Arc<Connection>, config: &FbConfig, (width, height): (u32, u32)) -> Option<Self> {
        let pixel_size = config.encoding.pixel_size();
        let stride = (width as usize * pixel_size).next_multiple_of(4);
        let length = stride * height as usize;
        let mut memory = shared_memory(connection, length).or_else(|| {
            let mut bytes = Vec::new();
            bytes.try_reserve_exact(length).ok()?;
            bytes.resize(length, 0);
            Some(Memory::Own(bytes))
        })?;
        let (data, obdata) = match &mut memory {
            Memory::Own(bytes) => (bytes.as_mut_ptr().cast(), ptr::null_mut()),
            Memory::Shared(_, segment) => (segment.shmaddr, (&raw mut **segment).cast()),
        };
        let header = XImage {
            width: width as i32,
            height: height as i32,
            format: ZPixmap,
            data,
            byte_order: LSBFirst,
            bitmap_unit: 32,
            bitmap_pad: 32,
            depth: config.visual.depth,
            bytes_per_line: stride as i32,
            bits_per_pixel: 8 * pixel_size as i32,
            obdata,
            // SAFETY: numbers and optional functions, for which zero is a value.
            ..unsafe { std::mem::zeroed() }
        };
        let mut image = Self { connection: connection.clone(), header, encoding: config.encoding, memory };
        // SAFETY: it only checks the header and fills in its functions.
        (unsafe { (connection.xlib.XInitImage)(&mut image.header) } != 0).then_some(image)
    }

    pub fn size(&self) -> (u32, u32) {
        (self.header.width as u32, self.header.height as u32)
    }

    pub fn with_canvas(&mut self, action: impl FnOnce(&mut Canvas)) {
        let (start, stride) = (self.header.data.cast(), self.header.bytes_per_line as usize);
        // SAFETY: the header describes our memory, and the server has finished with it, since `trap` waits.
        action(&mut unsafe { Canvas::new(start, self.size(), stride, true, self.encoding) });
    }

    /// False if the drawable is gone.
    pub fn put(&mut self, drawable: XID, rects: &[Rect]) -> bool {
        // SAFETY: the display is open, and the rectangles lie inside the image.
        let sent = self.connection.trap(|xlib, dpy| unsafe {
            let gc = (xlib.XCreateGC)(dpy, drawable, 0, ptr::null_mut());
            if gc.is_null() {
                return;
            }
            for &Rect { x, y, width, height } in rects {
                let (top, width, height) = (self.header.height - y - height, width as u32, height as u32);
                match self.memory {
                    Memory::Own(_) => {
                        (xlib.XPutImage)(dpy, drawable, gc, &mut self.header, x, top, x, top, width, height)
                    }
                    Memory::Shared(xext, _) => {
                        (xext.XShmPutImage)(dpy, drawable, gc, &mut self.header, x, top, x, top, width, height, False)
                    }
                };
            }
            (xlib.XFreeGC)(dpy, gc);
        });
        sent.is_some()
    }

    /// False if the drawable is gone, or is a window that is not wholly on the screen.
    pub fn get(&mut self, drawable: XID) -> bool {
        let (width, height) = self.size();
        // SAFETY: the display is open, and the image has room for what is asked.
        let received = self.connection.trap(|xlib, dpy| unsafe {
            match self.memory {
                Memory::Own(_) => {
                    !(xlib.XGetSubImage)(dpy, drawable, 0, 0, width, height, !0, ZPixmap, &mut self.header, 0, 0)
                        .is_null()
                }
                Memory::Shared(xext, _) => (xext.XShmGetImage)(dpy, drawable, &mut self.header, 0, 0, !0) != False,
            }
        });
        received == Some(true)
    }
}

impl Drop for Image {
    fn drop(&mut self) {
        if let Memory::Shared(xext, segment) = &mut self.memory {
            // SAFETY: the display is open, and the segment is attached on both sides.
            self.connection.trap(|_, dpy| unsafe { (xext.XShmDetach)(dpy, &mut **segment) });
            // SAFETY: nothing points into it any more.
            unsafe { libc::shmdt(segment.shmaddr.cast()) };
        }
    }
}

fn shared_memory(connection: &Connection, length: usize) -> Option<Memory> {
    static XEXT: OnceLock<Option<Xext>> = OnceLock::new();
    // Over a network, the segment's number might mean another program's memory on the server's machine.
    let is_local = [":", "unix:"].iter().any(|start| connection.server.to_bytes().starts_with(start.as_bytes()));
    if length < SMALLEST_SHARED || !is_local || cfg!(target_endian = "big") {
        return None;
    }
    let xext = XEXT.get_or_init(|| Xext::open().ok()).as_ref()?;
    // SAFETY: the display is open.
    connection.trap(|_, dpy| unsafe { (xext.XShmQueryExtension)(dpy) }).filter(|&is_there| is_there != False)?;
    // SAFETY: the segment is new and ours. Marked for removal, it goes when both sides have detached, or ended.
    unsafe {
        let shmid = Some(libc::shmget(libc::IPC_PRIVATE, length, libc::IPC_CREAT | 0o600)).filter(|&id| id >= 0)?;
        let start = libc::shmat(shmid, ptr::null(), 0);
        let mut segment = Box::new(XShmSegmentInfo { shmseg: 0, shmid, shmaddr: start.cast(), readOnly: False });
        let is_mapped = start as isize != -1;
        let is_attached = is_mapped && connection.trap(|_, dpy| (xext.XShmAttach)(dpy, &mut *segment)).is_some();
        libc::shmctl(shmid, libc::IPC_RMID, ptr::null_mut());
        if is_mapped && !is_attached {
            libc::shmdt(start);
        }
        is_attached.then_some(Memory::Shared(xext, segment))
    }
}
