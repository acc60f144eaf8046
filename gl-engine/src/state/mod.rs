//! The state variables of a context, and the bookkeeping behind their generated accessors.
//!
//! Every write passes [`State::needs_attention`]. So a push only notes its mask, the first write to a variable that
//! the mask covers saves it, and a pop restores those few.

mod set;
mod stack;

pub use set::{Marks, VariableSet};
pub use stack::{Frame, Stack};

use crate::generated::variables::{AttribMask, ClientAttribMask, VARIABLES, Variable, Variables};

bitflags::bitflags! {
    /// The parts of the renderer's state that must be derived anew before the next drawing.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Stale: u8 {
        const TRANSFORM = 1;
        const LIGHTING = 2;
        const TEXTURE = 4;
        const FOG = 8;
        const RASTER = 16;
        const FRAGMENT = 32;
        const TARGET = 64;
    }
}

/// What the table says of a variable.
#[derive(Debug)]
pub struct VariableInfo {
    pub name: &'static str,
    pub getter: &'static str,
    pub scope: &'static str,
    pub instances: usize,
    pub server: AttribMask,
    pub client: ClientAttribMask,
    pub affects: Stale,
}

/// How many instances the variables of each scope have.
pub mod scope {
    pub struct Scope {
        pub count: usize,
        /// After so many instances the initial values repeat.
        pub period: usize,
    }

    const fn of(count: usize) -> Scope {
        Scope { count, period: count }
    }

    pub const LIGHT: Scope = of(gl_raster::MAX_LIGHTS);
    pub const PLANE: Scope = of(gl_raster::MAX_CLIP_PLANES);
    pub const FACE: Scope = of(2);
    pub const UNIT: Scope = of(gl_raster::MAX_TEXTURE_UNITS);
    pub const CLIENT_UNIT: Scope = UNIT;
    /// The s, t, r and q of each unit.
    pub const COORDINATE: Scope = Scope { count: 4 * UNIT.count, period: 4 };
}

pub struct State {
    pub values: Variables,
    pub stale: Stale,
    /// For each variable, the epoch of its stack in which a write last had attention. No other write of that epoch
    /// needs any.
    attended: [u64; Variable::COUNT],
    /// While writes are noted, each has attention.
    written: Option<VariableSet>,
    pub server: Stack,
    pub client: Stack,
}

impl Default for State {
    fn default() -> Self {
        let (values, server, client) = Default::default();
        Self { values, stale: Stale::all(), attended: [0; _], written: None, server, client }
    }
}

impl State {
    #[inline(always)]
    pub fn needs_attention(&self, variable: Variable, client: bool) -> bool {
        self.attended[variable as usize] != if client { self.client.epoch } else { self.server.epoch }
    }

    /// Comes before a write. Gives the values in which to save the variable, if it must be, and the current ones.
    #[inline(always)]
    pub fn attend(&mut self, variable: Variable, client: bool, mask: u32) -> Option<(&mut Variables, &Variables)> {
        let stack = if client { &mut self.client } else { &mut self.server };
        match &mut self.written {
            Some(written) => written.insert(variable),
            None => self.attended[variable as usize] = stack.epoch,
        }
        Some((stack.claim(variable, mask)?, &self.values))
    }

    /// From now on, [`Self::take_written`] tells which variables were set or restored.
    pub fn note_writes(&mut self) {
        (self.written, self.attended) = (Some(VariableSet::EMPTY), [0; _]);
    }

    /// `None` if there are none.
    #[inline]
    pub fn take_written(&mut self) -> Option<VariableSet> {
        let written = self.written.as_mut().filter(|written| !written.is_empty())?;
        Some(std::mem::replace(written, VariableSet::EMPTY))
    }

    /// Restores what was written since the push. Tells whether that has bound an object that is deleted by now.
    #[inline(always)]
    pub fn pop(&mut self, client: bool) -> bool {
        let Some(frame) = (if client { self.client.pop() } else { self.server.pop() }) else { return false };
        if let Some(written) = &mut self.written {
            *written = *written | frame.saved.to_set();
        }
        let (stale, has_deleted) = match client {
            true => self.values.restore_client(&mut frame.values, &mut frame.saved),
            false => self.values.restore_server(&mut frame.values, &mut frame.saved),
        };
        self.stale |= stale;
        has_deleted
    }

    /// Gives the name 0 to each binding of an object.
    pub fn unbind(&mut self, identity: usize) {
        Variable::BINDINGS.for_each(|variable| {
            if self.values.binds(variable, identity) {
                self.before_write(variable);
                self.values.unbind(variable, Some(identity));
                self.stale |= VARIABLES[variable as usize].affects;
            }
        });
    }

    /// Takes the values of some variables from another context, as if each were set by a command.
    pub fn copy_from(&mut self, source: &Self, variables: VariableSet) {
        variables.for_each(|variable| {
            self.before_write(variable);
            self.values.copy(variable, &source.values);
        });
        self.stale = Stale::all();
    }
}
