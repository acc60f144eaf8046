//! Makes calls on the current context, and collects what they answer.

mod arrays;
mod extents;
mod glance;
mod memory;
mod prepare;

use std::ffi::c_void;

pub(crate) use arrays::{BYTES_USED, ELEMENTS_USED};
use gl_sys as gl;
pub use glance::Glance;
pub use memory::Memory;
use memory::{FEEDBACK_SLOT, MAX_TOUCHED, SELECTION_SLOT};
pub use prepare::{Passed, Prepared};

use crate::{CATALOG, Call, Command, Manner, Scalar, Value};

/// Fills the memory for an answer, to show what was not written.
const UNWRITTEN: u8 = 0xA5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    /// None between glBegin and glEnd, where it cannot be asked for.
    pub error: Option<u32>,
    /// For a pointer, 1 unless it is null.
    pub result: f64,
    /// What stands in the memory for the answer.
    pub bytes: Vec<u8>,
    /// The same as numbers, up to the last that was written.
    pub values: Vec<f64>,
    pub records: Option<Records>,
}

/// What stood in the buffer when glRenderMode left selection or feedback.
#[derive(Clone, Debug, PartialEq)]
pub enum Records {
    Hits(Vec<f64>),
    Feedback { ty: u32, values: Vec<f64> },
}

pub struct Driver<'m> {
    memory: &'m mut Memory,
    /// For each command, under each of its names.
    addresses: Vec<Vec<*const c_void>>,
    get_error: &'static Command,
    is_inside: bool,
    list_mode: u32,
    /// Whether the list being compiled has a glBegin that it has not ended.
    is_recording_primitive: bool,
    /// Before the glBegin in force.
    arrays_were_sound: bool,
}

impl<'m> Driver<'m> {
    /// # Safety
    ///
    /// `find` gives the commands of a new context, which is current whenever the driver is used, and used by nothing else.
    pub unsafe fn new(memory: &'m mut Memory, find: impl Fn(&str) -> *const c_void) -> Self {
        let names = CATALOG.commands.iter().map(|command| [&command.name].into_iter().chain(&command.aliases));
        let addresses = names.map(|names| names.map(|name| find(name)).collect()).collect();
        Self {
            memory,
            addresses,
            get_error: CATALOG.command("glGetError"),
            is_inside: false,
            list_mode: 0,
            is_recording_primitive: false,
            arrays_were_sound: false,
        }
    }

    /// Whether a glBegin has been executed, and not yet its glEnd.
    pub fn is_inside(&self) -> bool {
        self.is_inside
    }

    pub fn is_recording_primitive(&self) -> bool {
        self.is_recording_primitive
    }

    /// 0 unless a list is being compiled.
    pub fn list_mode(&self) -> u32 {
        self.list_mode
    }

    /// Whether the framebuffer is complete.
    pub fn can_draw(&self) -> bool {
        self.is_inside
            || self.tell("glCheckFramebufferStatus", &[gl::DRAW_FRAMEBUFFER.into()]) == gl::FRAMEBUFFER_COMPLETE.into()
    }

    pub fn is_texture(&self, name: u32) -> bool {
        !self.is_inside && self.tell("glIsTexture", &[name.into()]) != 0
    }

    fn has(&self, call: &Call) -> bool {
        !self.addresses[call.command.index][call.alias].is_null()
    }

    /// The call that ends a primitive or a list, if one is open.
    pub fn closing_call(&self) -> Option<Call> {
        let is_compiled_only = self.list_mode == gl::COMPILE;
        let ends_primitive = self.is_recording_primitive || (self.is_inside && !is_compiled_only);
        (ends_primitive || self.list_mode != 0)
            .then(|| Call::new(if ends_primitive { "glEnd" } else { "glEndList" }, &[]))
    }

    /// The first element of a variable. None between glBegin and glEnd.
    pub fn ask(&self, name: u32) -> Option<i32> {
        self.query("glGetIntegerv", &[name])
    }

    /// The first element of any query for integers. It leaves no error behind.
    pub fn query(&self, command: &str, arguments: &[u32]) -> Option<i32> {
        let mut answer = [i32::MIN; 16];
        let words: Vec<_> = arguments.iter().map(|&it| it.into()).chain([answer.as_mut_ptr() as u64]).collect();
        if !self.is_inside {
            self.tell(command, &words);
            if answer[0] == i32::MIN {
                self.tell("glGetError", &[]);
            }
        }
        Some(answer[0]).filter(|&first| first != i32::MIN)
    }

    /// What the same query for a name answers as floats.
    pub fn in_floats(&self, call: &Call) -> Option<Vec<f64>> {
        let name = if call.is("Get") { "glGetFloatv".to_owned() } else { format!("gl{}fv", call.family()) };
        let count =
            call.variable().filter(|_| call.command.is_query() && CATALOG.table.commands.contains_key(&name))?.ty.count;
        let mut values = [0.0_f32; 16];
        let numbers = call.arguments.iter().filter_map(Value::number).map(|number| number as i64 as u64);
        self.tell(&name, &numbers.chain([values.as_mut_ptr() as u64]).collect::<Vec<_>>());
        self.tell("glGetError", &[]);
        Some(values.iter().take(count).map(|&value| value.into()).collect())
    }

    fn pointer(&self, name: u32) -> usize {
        let mut address = 0_usize;
        self.tell("glGetPointerv", &[name.into(), &raw mut address as u64]);
        address
    }

    /// A call of the driver's own, with words that are valid arguments.
    fn tell(&self, name: &str, words: &[u64]) -> u64 {
        let command = CATALOG.command(name);
        // SAFETY: the promise of `new`, and that of each caller in this module.
        unsafe { (command.invoker)(self.addresses[command.index][0], words) }
    }

    pub fn run(&mut self, call: &Call) -> Option<Answer> {
        self.prepare(call).map(|prepared| self.perform(&prepared))
    }

    pub fn perform(&mut self, Prepared { call, arguments }: &Prepared<'_>) -> Answer {
        assert!(self.has(call), "{} is missing", call.name());
        let (mut words, mut slots, mut lists) = (Vec::with_capacity(arguments.len()), 0, Vec::new());
        let mut room = None;
        for (passed, scalar) in arguments.iter().zip(&call.command.scalars) {
            words.push(match passed {
                Passed::Number(number) if scalar.is_real() => number.to_bits(),
                Passed::Number(number) => *number as i64 as u64,
                Passed::Lists { count, list } => {
                    lists.resize(*count, self.place(list, slots));
                    lists.as_ptr() as u64
                }
                _ => {
                    if let Passed::Room { size } = passed {
                        room = Some((slots, *size, *scalar));
                    }
                    slots += 1;
                    self.place(passed, slots - 1) as u64
                }
            });
        }
        let will_begin = call.is("Begin") && self.foresee_begin(call);
        let left_mode = call.is("RenderMode").then(|| self.ask(gl::RENDER_MODE)).flatten();
        // SAFETY: the promise of `new`; `prepare` has seen to the pointers.
        let word = unsafe { (call.command.invoker)(self.addresses[call.command.index][call.alias], &words) };

        let mut answer = Answer { error: self.follow(call, will_begin), ..Answer::default() };
        answer.result = if call.command.result.ends_with('*') { f64::from(word != 0) } else { word as i64 as f64 };
        answer.records = left_mode.and_then(|mode| self.records(mode as u32));
        if let Some((slot, size, scalar)) = room {
            self.read_back(&mut answer, slot, size, scalar);
        }
        answer
    }

    /// The address to pass.
    fn place(&mut self, passed: &Passed<'_>, slot: usize) -> usize {
        let (bytes, size) = match *passed {
            Passed::Offset(offset) => return offset,
            Passed::Pool { scalar, index, size: None } => return self.memory.pool(scalar, index).as_ptr() as usize,
            Passed::Pool { scalar, index, size: Some(size) } => {
                let pool = self.memory.pool(scalar, index);
                (pool[..size.min(pool.len())].to_vec(), size)
            }
            Passed::Elements { scalar, pattern, size } => {
                let count = size.min(MAX_TOUCHED).div_ceil(scalar.size());
                (scalar.encode(pattern.iter().copied().cycle().take(count)), size)
            }
            Passed::Room { size } => (vec![UNWRITTEN; size.min(MAX_TOUCHED)], size),
            Passed::Buffer { slot, size } => return self.memory.slot(slot, size).as_mut_ptr() as usize,
            Passed::Number(_) | Passed::Lists { .. } => unreachable!("these need no memory"),
        };
        if size > MAX_TOUCHED {
            self.memory.release(slot);
        }
        let memory = self.memory.slot(slot, size);
        let count = bytes.len().min(memory.len());
        memory[..count].copy_from_slice(&bytes[..count]);
        memory.as_mut_ptr() as usize
    }

    fn read_back(&mut self, answer: &mut Answer, slot: usize, size: usize, scalar: Scalar) {
        answer.bytes = self.memory.slot(slot, size).to_vec();
        let written = answer.bytes.iter().rposition(|&byte| byte != UNWRITTEN).map_or(0, |last| last + 1);
        answer.bytes.truncate(written.next_multiple_of(scalar.size()));
        answer.values = scalar.decode(&answer.bytes);
        if scalar == Scalar::Intptr {
            answer.values.iter_mut().for_each(|address| *address = self.memory.relative(*address as usize) as f64);
        }
    }

    fn records(&mut self, mode: u32) -> Option<Records> {
        let (slot, scalar, pointer, size) = match mode {
            gl::SELECT => (SELECTION_SLOT, Scalar::Uint, gl::SELECTION_BUFFER_POINTER, gl::SELECTION_BUFFER_SIZE),
            gl::FEEDBACK => (FEEDBACK_SLOT, Scalar::Float, gl::FEEDBACK_BUFFER_POINTER, gl::FEEDBACK_BUFFER_SIZE),
            _ => return None,
        };
        let (count, address) = (self.ask(size)? as usize, self.pointer(pointer));
        let room = (self.memory.slot(slot, 0).as_ptr() as usize).checked_sub(address).filter(|_| address != 0)?;
        let bytes = self.memory.slot(slot, room);
        let values = scalar.decode(&bytes[..bytes.len().min(4 * count)]);
        let ty = self.ask(gl::FEEDBACK_BUFFER_TYPE)? as u32;
        Some(if mode == gl::SELECT { Records::Hits(values) } else { Records::Feedback { ty, values } })
    }

    /// To ask afterwards whether a glBegin succeeded would raise an error, and hide those that follow.
    fn foresee_begin(&mut self, call: &Call) -> bool {
        self.arrays_were_sound = self.memory.manner == Manner::Tame && self.arrays_are_sound();

        call.enumerant("mode") <= gl::POLYGON && !self.is_inside && (self.list_mode == gl::COMPILE || self.can_draw())
    }

    /// Keeps track of primitives and lists, and returns the call's error if it can be had.
    fn follow(&mut self, call: &Call, will_begin: bool) -> Option<u32> {
        let is_executed = self.list_mode != gl::COMPILE;
        match call.family() {
            "Begin" if is_executed => self.is_inside |= will_begin,
            "Begin" => self.is_recording_primitive |= will_begin,
            "End" if is_executed => self.is_inside = false,
            "End" => self.is_recording_primitive = false,
            "CallList" | "CallLists" if is_executed => {
                self.is_inside = self.tell("glGetString", &[gl::VERSION.into()]) == 0;
                self.arrays_were_sound = false;
            }
            _ => {}
        }
        let error = (!self.is_inside).then(|| self.tell("glGetError", &[]) as u32);
        if matches!(call.family(), "NewList" | "EndList")
            && let (Some(list), Some(mode)) = (self.ask(gl::LIST_INDEX), self.ask(gl::LIST_MODE))
        {
            self.list_mode = if list == 0 { 0 } else { mode as u32 };
            self.is_recording_primitive &= list != 0;
        }
        error
    }
}
