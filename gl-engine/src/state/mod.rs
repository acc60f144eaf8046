//! The state variables of a context, and the bookkeeping behind their generated accessors.
//!
//! Every write passes [`State::before_write`]. So a push only notes which variables its mask covers, the first write to
//! one of them saves it, and a pop restores those few.

mod set;
mod stack;

pub use set::VariableSet;
pub use stack::Stack;

use crate::generated::variables::{AttribMask, ClientAttribMask, VARIABLES, Variable, Variables};
use crate::objects::Bound;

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
    /// The variables whose next write needs attention: `unsaved`, or all of them while writes are noted.
    traps: VariableSet,
    /// The variables that a push covers, and that the innermost such push has not saved yet.
    unsaved: VariableSet,
    /// `FULL` while writes are noted.
    noted: VariableSet,
    written: VariableSet,
    pub server: Stack,
    pub client: Stack,
}

impl Default for State {
    fn default() -> Self {
        let none = VariableSet::EMPTY;
        let (values, server, client) = Default::default();
        Self { values, stale: Stale::all(), traps: none, unsaved: none, noted: none, written: none, server, client }
    }
}

impl State {
    #[inline(always)]
    pub fn before_write(&mut self, variable: Variable) {
        if self.traps.contains(variable) {
            self.trap(variable);
        }
    }

    #[inline(never)]
    fn trap(&mut self, variable: Variable) {
        if self.unsaved.contains(variable) {
            self.unsaved.remove(variable);
            if let Some(frame) = self.server.covering(variable).or_else(|| self.client.covering(variable)) {
                frame.save(variable, &self.values);
            }
        }
        if self.noted.contains(variable) { self.written.insert(variable) } else { self.traps.remove(variable) }
    }

    /// From now on, [`Self::take_written`] tells which variables were set.
    pub fn note_writes(&mut self) {
        self.noted = VariableSet::FULL;
        self.traps = VariableSet::FULL;
    }

    #[inline]
    pub fn take_written(&mut self) -> Option<VariableSet> {
        self.written.intersects(VariableSet::FULL).then(|| std::mem::replace(&mut self.written, VariableSet::EMPTY))
    }

    /// Gives the name 0 to those of some bindings whose object `is_gone` picks.
    #[inline]
    pub fn unbind(&mut self, variables: VariableSet, is_gone: impl Fn(Bound) -> bool) {
        (variables & Variable::BINDINGS).for_each(|variable| {
            if self.values.binds(variable, &is_gone) {
                self.before_write(variable);
                self.values.unbind(variable, &is_gone);
                self.stale |= VARIABLES[variable as usize].affects;
            }
        });
    }

    #[inline]
    pub fn push(&mut self, mask: AttribMask) {
        let covered = self.server.push(mask.bits(), self.unsaved, || VariableSet::of_groups(AttribMask::GROUPS, mask));
        self.set_unsaved(self.unsaved | covered);
    }

    #[inline]
    pub fn push_client(&mut self, mask: ClientAttribMask) {
        let groups = ClientAttribMask::GROUPS;
        let covered = self.client.push(mask.bits(), self.unsaved, || VariableSet::of_groups(groups, mask));
        self.set_unsaved(self.unsaved | covered);
    }

    /// Restores what was written since the push, and tells which variables those were.
    #[inline]
    pub fn pop(&mut self, client: bool) -> VariableSet {
        let stack = if client { &mut self.client } else { &mut self.server };
        let Some(frame) = stack.pop() else { return VariableSet::EMPTY };
        let restored = frame.restore(&mut self.values, &mut self.stale);
        let unsaved = frame.unsaved_below(self.unsaved);
        self.set_unsaved(unsaved);
        restored
    }

    /// Takes the values of some variables from another context, as if each were set by a command.
    pub fn copy_from(&mut self, source: &Self, variables: VariableSet) {
        variables.for_each(|variable| {
            self.before_write(variable);
            self.values.copy(variable, &source.values);
        });
        self.stale = Stale::all();
    }

    #[inline(always)]
    fn set_unsaved(&mut self, unsaved: VariableSet) {
        self.unsaved = unsaved;
        self.traps = unsaved | self.noted;
    }
}
