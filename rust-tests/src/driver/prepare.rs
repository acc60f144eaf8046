//! Settling what a call's pointers are, in the state in which it is made.

use gl_sys as gl;

use super::Driver;
use super::arrays::ELEMENTS_USED;
use super::memory::{FEEDBACK_SLOT, MAX_CLIENT_STRIDE, SELECTION_SLOT};
use crate::{Call, Manner, Scalar, Value};

/// Tame arguments have so many elements to spare, since another implementation may know more names than we do.
const SPARE_ELEMENTS: usize = 16;

/// Sizes are in bytes.
#[derive(Clone, Debug)]
pub enum Passed<'a> {
    Number(f64),
    Offset(usize),
    Elements {
        scalar: Scalar,
        pattern: &'a [f64],
        size: usize,
    },
    /// The start of a pool: a copy of `size` bytes, or the pool itself if OpenGL keeps the pointer.
    Pool {
        scalar: Scalar,
        index: usize,
        size: Option<usize>,
    },
    /// So many pointers, each to the same elements.
    Lists {
        count: usize,
        list: Box<Passed<'a>>,
    },
    Room {
        size: usize,
    },
    /// Room that later calls write.
    Buffer {
        slot: usize,
        size: usize,
    },
}

/// A call that can be made on any driver whose context is in the same state.
pub struct Prepared<'a> {
    pub call: &'a Call,
    pub arguments: Vec<Passed<'a>>,
}

impl Driver<'_> {
    /// None if no memory is large enough, or if a tame call would have no defined result.
    pub fn prepare<'a>(&self, call: &'a Call) -> Option<Prepared<'a>> {
        if self.memory.manner == Manner::Tame && !self.is_defined(call) {
            return None;
        }
        let arguments = (0..call.arguments.len()).map(|at| self.pass(call, at)).collect::<Option<_>>()?;
        Some(Prepared { call, arguments })
    }

    /// §2.1.1, §2.6.3, §2.7 and §2.8.
    fn is_defined(&self, call: &Call) -> bool {
        if call.command.is_query() {
            return true;
        }
        let is_in_primitive = self.is_inside() || self.is_recording_primitive;
        let is_client_state = call.family().ends_with("Pointer")
            || call.is("EnableClientState DisableClientState InterleavedArrays ClientActiveTexture")
            || call.is("PixelStore PushClientAttrib PopClientAttrib");

        (is_in_primitive || !call.is("Vertex ArrayElement EvalCoord1 EvalCoord2 EvalPoint1 EvalPoint2"))
            && (!call.is("MultiTexCoord") || call.is_accepted("target"))
            && (call.enumerant("pname") != gl::CONSTANT_ATTENUATION
                || call.number("param") + call.number("params") != 0.0)
            && !(self.is_inside() && is_client_state)
            && (!call.reads_arrays() || (self.arrays_are_sound() && self.indices_are_sound(call)))
    }

    fn pass<'a>(&self, call: &'a Call, at: usize) -> Option<Passed<'a>> {
        let (value, scalar) = (&call.arguments[at], call.command.scalars[at]);
        let is_bound = |binding| self.ask(binding).map(|name| name != 0);
        match (call.command.parameters[at].0.as_str(), value) {
            (_, Value::Number(number)) => return Some(Passed::Number(*number)),
            (_, Value::Enum(value)) => return Some(Passed::Number((*value).into())),
            ("pointer", _) => {
                return match (value, is_bound(gl::ARRAY_BUFFER_BINDING) == Some(true)) {
                    (Value::Offset(offset), true) => Some(Passed::Offset(*offset)),
                    (Value::Pool(_, index), true) => Some(Passed::Offset(8 * index)),
                    (&Value::Pool(scalar, index), _) => (call.number("stride") <= MAX_CLIENT_STRIDE)
                        .then_some(Passed::Pool { scalar, index, size: None }),
                    _ => Some(Passed::Offset(0)),
                };
            }
            ("indices", _) => {
                let list = match (value, is_bound(gl::ELEMENT_ARRAY_BUFFER_BINDING)?) {
                    (Value::Offset(offset), true) => Passed::Offset(*offset),
                    (_, true) => {
                        Passed::Offset(4 * value.number().map_or(0, |index| index as usize % ELEMENTS_USED as usize))
                    }
                    _ if call.is("MultiDrawElements") => {
                        self.content(value, Scalar::Ubyte, 4.0 * longest_list(call))?
                    }
                    _ => self.content(value, Scalar::Ubyte, self.extent(call, at)?)?,
                };
                let count = call.number("drawcount") as usize;
                return Some(if call.is("MultiDrawElements") {
                    Passed::Lists { count, list: list.into() }
                } else {
                    list
                });
            }
            _ => {}
        }
        let passed = self.extent(call, at).map_or(Some(Passed::Offset(0)), |size| self.content(value, scalar, size))?;
        Some(match (passed, call.family()) {
            (Passed::Room { size }, "SelectBuffer") => Passed::Buffer { slot: SELECTION_SLOT, size },
            (Passed::Room { size }, "FeedbackBuffer") => Passed::Buffer { slot: FEEDBACK_SLOT, size },
            (passed, _) => passed,
        })
    }

    fn content<'a>(&self, value: &'a Value, scalar: Scalar, size: f64) -> Option<Passed<'a>> {
        let is_tame = self.memory.manner == Manner::Tame;
        let size = if is_tame {
            (size as usize).max(SPARE_ELEMENTS * scalar.size()).next_multiple_of(8)
        } else {
            size as usize
        };
        (size <= self.memory.capacity()).then(|| match value {
            Value::Elements(scalar, pattern) => Passed::Elements { scalar: *scalar, pattern, size },
            &Value::Pool(scalar, index) => Passed::Pool { scalar, index, size: Some(size) },
            Value::Room => Passed::Room { size },
            _ => Passed::Offset(0),
        })
    }
}

fn longest_list(call: &Call) -> f64 {
    match call.argument("count") {
        Some(Value::Elements(_, counts)) => counts.iter().copied().fold(0.0, f64::max),
        _ => 0.0,
    }
}
