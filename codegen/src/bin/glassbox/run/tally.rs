//! The file in which each process of the program notes its contexts and its findings, one word a line.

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
