//! A finding: something that the calling program does wrong, or may not mean.

use serde_json::{Map, Value};

use super::setters::{Origin, Setter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
    Note,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    pub fn name(self) -> &'static str {
        ["error", "warning", "note"][self as usize]
    }
}

pub struct Finding {
    pub level: Level,
    /// Its name in `docs/findings.md`.
    pub kind: &'static str,
    pub message: String,
    pub origin: Origin,
    /// What stands under the line of source.
    pub label: String,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    /// Other calls that have a part in it.
    pub related: Vec<(String, Origin)>,
    /// What JSON has beside all that.
    pub data: Map<String, Value>,
}

impl Finding {
    pub fn new(level: Level, kind: &'static str, call: &Setter, message: String) -> Self {
        let (label, notes, helps, related, data) = Default::default();
        let mut finding = Self { level, kind, message, origin: call.origin, label, notes, helps, related, data };
        if let Some((list, caller)) = call.replay {
            finding.related.push((format!("display list {list} was being executed, by this call"), caller));
            finding.data.insert("list".into(), list.into());
        }
        finding
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    pub fn related(mut self, role: impl Into<String>, call: Option<&Setter>) -> Self {
        self.related.extend(call.map(|call| (role.into(), call.origin)));
        self
    }

    pub fn data(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.data.insert(key.into(), value.into());
        self
    }
}
