//! Guards that undo a push or a glBegin when their scope ends, by a panic too.

use super::{AttribMask, ClientAttribMask, Context, PrimitiveType};
use crate::types::{GLenum, GLint};

/// Calls glPopAttrib when it is dropped.
#[must_use = "the attributes are restored as soon as the guard is dropped"]
pub struct AttribGuard<'a>(Option<Context<'a>>);

/// Calls glPopClientAttrib when it is dropped.
#[must_use = "the attributes are restored as soon as the guard is dropped"]
pub struct ClientAttribGuard<'a>(Option<Context<'a>>);

/// Calls glEnd when it is dropped.
#[must_use = "the primitive ends as soon as the guard is dropped"]
pub struct BeginGuard<'a>(Context<'a>);

impl<'a> Context<'a> {
    /// Saves groups of attributes until the guard is dropped.
    ///
    /// If the stack is full, OpenGL raises its error, and the guard pops nothing: the top entry is someone else's.
    #[track_caller]
    pub fn push_attrib_scope(&self, mask: AttribMask) -> AttribGuard<'a> {
        // A list must hold both calls, since what counts is the stack at the time when it is run.
        let pops = self.has_room(crate::ATTRIB_STACK_DEPTH, crate::MAX_ATTRIB_STACK_DEPTH)
            || self.integer(crate::LIST_INDEX) != 0;
        self.push_attrib(mask);
        AttribGuard(pops.then_some(*self))
    }

    /// Saves groups of client attributes until the guard is dropped. A full stack is met as in `push_attrib_scope`.
    #[track_caller]
    pub fn push_client_attrib_scope(&self, mask: ClientAttribMask) -> ClientAttribGuard<'a> {
        let pops = self.has_room(crate::CLIENT_ATTRIB_STACK_DEPTH, crate::MAX_CLIENT_ATTRIB_STACK_DEPTH);
        self.push_client_attrib(mask);
        ClientAttribGuard(pops.then_some(*self))
    }

    /// Begins a primitive that ends when the guard is dropped.
    #[track_caller]
    pub fn begin_scope(&self, mode: PrimitiveType) -> BeginGuard<'a> {
        self.begin(mode);
        BeginGuard(*self)
    }

    #[track_caller]
    fn has_room(&self, depth: GLenum, limit: GLenum) -> bool {
        self.integer(depth) < self.integer(limit)
    }

    #[track_caller]
    fn integer(&self, name: GLenum) -> GLint {
        let mut value = 0;
        // SAFETY: the context is current, and each name that this module asks for stands for one integer.
        unsafe { self.raw.GetIntegerv(name, &mut value) };
        value
    }
}

impl Drop for AttribGuard<'_> {
    fn drop(&mut self) {
        if let Some(context) = self.0 {
            context.pop_attrib();
        }
    }
}

impl Drop for ClientAttribGuard<'_> {
    fn drop(&mut self) {
        if let Some(context) = self.0 {
            context.pop_client_attrib();
        }
    }
}

impl Drop for BeginGuard<'_> {
    fn drop(&mut self) {
        self.0.end();
    }
}
