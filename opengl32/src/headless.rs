//! A context with buffers of its own and no window, for the `glassbox` crate.

use std::marker::PhantomData;

use gl_engine::{Config, Context, Drawable, MAX_SIZE, Picture, Rect, Snapshot, Window};

use crate::contexts::{self, Handle, IfInUse, Refusal};

const CONFIG: Config = Config {
    color_bits: [8; 4],
    double_buffered: false,
    depth_bits: 24,
    stencil_bits: 8,
    accum_bits: 16,
    multisampled: false,
};

struct Nowhere(u32, u32);

impl Window for Nowhere {
    fn size(&mut self) -> (u32, u32) {
        (self.0, self.1)
    }

    fn present(&mut self, _: &Picture, _: &[Rect]) {}
}

/// It stays in the thread that made it.
pub struct Headless {
    handle: Handle,
    drawable: Drawable,
    thread: PhantomData<*const ()>,
}

fn explain(refusal: Refusal) -> String {
    match refusal {
        Refusal::OutOfMemory => "there is no memory for the context".into(),
        _ => "a GLASSBOX_* variable is wrong; standard error says which".into(),
    }
}

impl Headless {
    /// The context is current at once.
    pub fn new(width: u32, height: u32) -> Result<Self, String> {
        if ![width, height].iter().all(|size| (1..=MAX_SIZE).contains(size)) {
            return Err(format!("the size {width}x{height} is not between 1x1 and {MAX_SIZE}x{MAX_SIZE}"));
        }
        let drawable =
            Drawable::new(CONFIG, Box::new(Nowhere(width, height))).map_err(|_| explain(Refusal::OutOfMemory))?;
        let handle = contexts::create(Nowhere(width, height), Handle::NULL, (1, 0)).map_err(explain)?;
        let headless = Self { handle, drawable, thread: PhantomData };
        headless.attach().map_err(explain).map(|()| headless)
    }

    fn attach(&self) -> Result<(), Refusal> {
        contexts::make_current(self.handle, [&self.drawable; 2], IfInUse::Refuse)
    }

    fn is_current(&self) -> bool {
        contexts::current::<Nowhere>().is_some_and(|(handle, _)| handle == self.handle)
    }

    pub fn make_current(&self) {
        // No other thread can have the context, and its buffers exist, so nothing is left to refuse.
        assert!(self.is_current() || self.attach().is_ok());
    }

    pub fn snapshot(&self) -> Snapshot {
        self.make_current();
        contexts::with_current(Context::snapshot).expect("the context has just been made current")
    }
}

impl Drop for Headless {
    fn drop(&mut self) {
        if self.is_current() {
            contexts::release();
        }
        contexts::destroy(self.handle);
    }
}
