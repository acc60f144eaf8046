//! The context, and its life.

use std::fmt;

use gl_raster::{Options, OutOfMemory, Renderer};

use crate::caller::Address;
use crate::derive::Derived;
use crate::diagnostics::{Argument, CommandInfo, Other, Watch};
use crate::evaluators::Maps;
use crate::framebuffer::WindowSystem;
use crate::generated::gl;
use crate::generated::variables::Limits;
use crate::lists::Lists;
use crate::objects::{Membership, ShareGroup};
use crate::occlusion::Queries;
use crate::pixels::PixelMaps;
use crate::selection::Selection;
use crate::state::State;
use crate::texture::Textures;
use crate::transform::Matrices;
use crate::version::Version;
use crate::vertex::Immediate;

pub struct Context {
    pub(crate) version: Version,
    pub(crate) limits: Limits,
    pub(crate) state: State,
    /// The first error since glGetError.
    pub(crate) error: u32,
    pub(crate) shared: Membership,
    pub(crate) matrices: Matrices,
    pub(crate) immediate: Immediate,
    pub(crate) lists: Lists,
    pub(crate) textures: Textures,
    pub(crate) maps: Maps,
    pub(crate) pixel_maps: PixelMaps,
    pub(crate) selection: Selection,
    /// How many values the feedback buffer would hold if it were large enough.
    pub(crate) feedback_count: usize,
    /// Table 6.5 gives it no name, so no query or group has it.
    pub(crate) raster_secondary_color: [f32; 4],
    pub(crate) queries: Queries,
    pub(crate) window: WindowSystem,
    pub(crate) derived: Derived,
    pub(crate) renderer: Renderer,
    pub(crate) watch: Option<Box<Watch>>,
    /// There is a watch, and no call is in progress.
    pub(crate) intercepts_calls: bool,
}

/// The environment asks for a context that cannot be made.
#[derive(Debug)]
pub struct CreationError(String);

impl fmt::Display for CreationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CreationError {}

/// What a behaviour returns: its result, unless memory ran out.
pub(crate) trait Outcome<T> {
    fn into_result(self) -> Result<T, OutOfMemory>;
}

macro_rules! outcomes {
    ($($ty:ty),*) => {$(
        impl Outcome<$ty> for $ty {
            #[inline(always)]
            fn into_result(self) -> Result<Self, OutOfMemory> {
                Ok(self)
            }
        }
    )*};
}

outcomes!((), bool, i32, u32, Address);

impl<T> Outcome<T> for Result<T, OutOfMemory> {
    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

impl Context {
    /// A context in its initial state, with the version, limits and diagnostics that the environment asks for.
    pub fn new(share: Option<&ShareGroup>) -> Result<Box<Self>, CreationError> {
        let mut context = Box::new(Self {
            version: Version::from_environment().map_err(CreationError)?,
            limits: Limits::from_environment().map_err(CreationError)?,
            state: State::default(),
            error: gl::GL_NO_ERROR,
            shared: Membership::new(share.cloned().unwrap_or_default()),
            matrices: Matrices::default(),
            immediate: Immediate::default(),
            lists: Lists::default(),
            textures: Textures::default(),
            maps: Maps::default(),
            pixel_maps: PixelMaps::default(),
            selection: Selection::default(),
            feedback_count: 0,
            raster_secondary_color: [0.0, 0.0, 0.0, 1.0],
            queries: Queries::default(),
            window: WindowSystem::default(),
            derived: Derived::default(),
            renderer: Renderer::new(Options::default()),
            watch: None,
            intercepts_calls: false,
        });
        context.state.set_point_size_max(context.limits.aliased_point_size_range[1]);
        context.watch_if_asked().map_err(CreationError)?;
        Ok(context)
    }

    pub fn version(&self) -> (u8, u8) {
        self.version.numbers()
    }

    pub fn share_group(&self) -> ShareGroup {
        self.shared.group()
    }

    /// Shares the objects of `group` from now on. Refuses if this context has objects of its own.
    pub fn join(&mut self, group: &ShareGroup) -> bool {
        let membership = Membership::new(group.clone());
        let can_join = membership.is_same(&self.shared) || !self.shared.has_objects();
        if can_join {
            self.shared = membership;
        }
        can_join
    }

    #[inline(always)]
    pub(crate) fn conclude<T: Default>(&mut self, outcome: impl Outcome<T>) -> T {
        outcome.into_result().unwrap_or_else(|OutOfMemory| {
            self.run_out_of_memory();
            T::default()
        })
    }

    /// Also the answer to a fault of the engine itself: it is the one error after which state is undefined (§2.5).
    #[cold]
    pub fn run_out_of_memory(&mut self) {
        self.raise(gl::GL_OUT_OF_MEMORY);
        self.report_out_of_memory();
    }

    /// Fails a call for its `broken` rule. One past the last rule means that the command is too new.
    #[cold]
    #[inline(never)]
    pub(crate) fn reject(&mut self, command: &'static CommandInfo, broken: usize, arguments: &[Argument]) {
        let rule = command.rules.get(broken);
        self.raise(rule.map_or(gl::GL_INVALID_OPERATION, |rule| rule.code));
        self.report_error(command, rule, arguments);
    }

    fn raise(&mut self, code: u32) {
        if self.error == gl::GL_NO_ERROR {
            self.error = code;
            self.note_other_write(Other::Error);
        }
    }

    #[inline]
    pub(crate) fn get_error(&mut self) -> u32 {
        if self.renderer.take_out_of_memory() {
            self.run_out_of_memory();
        }
        if self.error != gl::GL_NO_ERROR {
            self.note_other_write(Other::Error);
        }
        std::mem::replace(&mut self.error, gl::GL_NO_ERROR)
    }
}
