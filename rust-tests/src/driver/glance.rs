//! A quick way through the many queries whose answer is short.

use super::{Driver, UNWRITTEN};
use crate::{CATALOG, Call, Value};

/// A query that needs no preparing.
pub struct Glance {
    command: usize,
    words: [u64; 4],
    /// Which word is the pointer for the answer; past the arguments if there is none.
    room: usize,
}

impl Glance {
    pub fn of(call: &Call) -> Option<Self> {
        let is_short = call.argument("pname").is_some() || call.family().starts_with("Is");
        let numbers: Vec<_> = call.arguments.iter().filter_map(Value::number).collect();
        let words = std::array::from_fn(|at| numbers.get(at).map_or(0, |&number| number as u64));
        (is_short && call.command.is_query()).then_some(Self {
            command: call.command.index,
            words,
            room: numbers.len(),
        })
    }
}

impl Driver<'_> {
    /// Room for a matrix of doubles as the query left it, its result, and its error.
    pub fn glance(&self, glance: &Glance) -> [u64; 18] {
        let (mut answer, mut words) = ([u64::from_ne_bytes([UNWRITTEN; 8]); 18], glance.words);
        words[glance.room] = answer.as_mut_ptr() as u64;
        // SAFETY: the promise of `new`. No name stands for more than a matrix, lists of formats aside.
        answer[16] = unsafe { (CATALOG.commands[glance.command].invoker)(self.addresses[glance.command][0], &words) };
        // SAFETY: the promise of `new`.
        answer[17] = unsafe { (self.get_error.invoker)(self.addresses[self.get_error.index][0], &[]) };
        answer
    }
}
