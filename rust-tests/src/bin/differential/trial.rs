//! Runs one sequence in a process of its own, so that a crash or a hang on either side ends only that.

use std::io::{self, BufRead, BufReader, PipeWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rust_tests::Call;

use crate::known;
use crate::lockstep::{self, Goal};
use crate::osmesa::Sides;

const SECONDS_TO_HANG: u32 = 10;

#[derive(Clone)]
pub struct Difference {
    /// The same for all differences that look alike.
    pub kind: String,
    pub detail: String,
    /// How many calls of the sequence lead to it.
    pub reach: usize,
}

#[derive(Default)]
pub struct Outcome {
    /// The indices of the calls that both sides made.
    pub compared: Vec<usize>,
    pub known: Vec<String>,
    pub statements: Vec<String>,
    pub difference: Option<Difference>,
}

/// The child's end: lines of a word and a text.
pub struct Report(io::BufWriter<PipeWriter>);

/// Twice the index of the call being made, and 1 more if Mesa is making it. It outlives a child that crashes.
static PROGRESS: LazyLock<&AtomicUsize> = LazyLock::new(|| {
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
    // SAFETY: a new page of zeros, which is never unmapped.
    unsafe {
        let page = libc::mmap(ptr::null_mut(), size_of::<usize>(), access, flags, -1, 0);
        assert!(page != libc::MAP_FAILED, "{}", io::Error::last_os_error());
        &*page.cast()
    }
});

impl Report {
    fn send(&mut self, word: &str, text: &str) {
        writeln!(self.0, "{word} {text}").expect("the parent reads to the end");
    }

    pub fn about_to_call(&self, index: usize, side: usize) {
        PROGRESS.store(2 * index + side, Relaxed);
    }

    pub fn compared(&mut self, index: usize) {
        self.send("compared", &index.to_string());
    }

    pub fn known(&mut self, name: &str) {
        self.send("known", name);
    }

    /// Sent at once, since the call may crash.
    pub fn statement(&mut self, code: &str) {
        self.send("statement", code);
        self.0.flush().expect("the parent reads to the end");
    }

    pub fn difference(&mut self, kind: &str, detail: &str) {
        self.send("difference", &format!("{kind}\t{detail}"));
    }
}

pub fn run(sides: &mut Sides, calls: &[Call], goal: Goal<'_>) -> io::Result<Outcome> {
    PROGRESS.store(0, Relaxed);
    lockstep::warm_up();
    let (reader, writer) = io::pipe()?;
    // SAFETY: no other thread holds a lock, and the child never returns.
    let child = unsafe { libc::fork() };
    if child == 0 {
        // SAFETY: it touches no memory.
        unsafe { libc::alarm(SECONDS_TO_HANG) };
        let work = move || lockstep::run(sides, calls, goal, &mut Report(io::BufWriter::new(writer)));
        let failed = catch_unwind(AssertUnwindSafe(work)).is_err();
        // SAFETY: as above.
        unsafe { libc::_exit(failed.into()) };
    } else if child < 0 {
        return Err(io::Error::last_os_error());
    }
    drop(writer);
    let (mut outcome, mut found) = (Outcome::default(), None);
    for line in BufReader::new(reader).lines() {
        match line?.split_once(' ') {
            Some(("compared", index)) => outcome.compared.extend(index.parse::<usize>()),
            Some(("known", name)) => outcome.known.push(name.to_owned()),
            Some(("statement", code)) => outcome.statements.push(code.to_owned()),
            Some(("difference", text)) => {
                found = text.split_once('\t').map(|(kind, detail)| (kind.into(), detail.into()))
            }
            _ => {} // A crash has cut the line short.
        }
    }
    let mut status = 0;
    // SAFETY: the process is our child, and the pointer is to a local.
    unsafe { libc::waitpid(child, &mut status, 0) };
    let (index, is_in_mesa) = (PROGRESS.load(Relaxed) / 2, PROGRESS.load(Relaxed) % 2 == 1);
    if libc::WIFSIGNALED(status) && is_in_mesa {
        outcome.known.push(known::CRASHES.to_owned());
    } else if libc::WIFSIGNALED(status) {
        let family = calls.get(index).map_or("", Call::family);
        found = Some((format!("Glassbox ends with signal {} at gl{family}", libc::WTERMSIG(status)), String::new()));
    } else if status != 0 {
        return Err(io::Error::other("the comparison itself failed"));
    }
    outcome.difference = found.map(|(kind, detail)| Difference { kind, detail, reach: calls.len().min(index + 1) });
    Ok(outcome)
}
