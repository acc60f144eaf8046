//! The file in which each process of the program notes its contexts and its findings, one word a line.

use std::fs;
use std::path::Path;

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Level {
    Note,
    Warning,
    Error,
}

pub struct Tally {
    pub contexts: usize,
    gravest: Option<Level>,
}

impl Tally {
    pub fn of(text: &str) -> Self {
        Self {
            contexts: text.lines().filter(|line| *line == "context").count(),
            gravest: text.lines().filter_map(|line| Level::from_str(line, false).ok()).max(),
        }
    }

    pub fn reaches(&self, level: Level) -> bool {
        self.gravest >= Some(level)
    }
}

/// A process keeps its summary in `TALLY.PID` until it prints it, which one that is killed never does.
pub fn unprinted_summaries(tally: &Path) -> Vec<u8> {
    let entries = tally.parent().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
    let is_summary = |file: &Path| file.extension().is_some() && file.with_extension("") == tally;
    let mut files: Vec<_> = entries.map(|entry| entry.path()).filter(|file| is_summary(file)).collect();
    files.sort();
    files.iter().flat_map(fs::read).flatten().collect()
}
