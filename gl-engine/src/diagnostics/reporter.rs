//! Where the findings of a process go: each is printed once, counted, and summed up at the end.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once};
use std::time::{Duration, Instant};

use serde_json::json;

use super::finding::{Finding, Level};
use super::names::counted;
use super::setters::Origin;
use super::settings::Settings;
use super::{ledger, masks, render};
use crate::caller::{at_exit, with_default_floats};
use crate::objects::lock;

/// So the summary fits one screen.
const MOST_SUMMARY_ROWS: usize = 20;
const BETWEEN_DRAFTS: Duration = Duration::from_millis(100);

struct Entry {
    level: Level,
    kind: &'static str,
    origin: Origin,
    count: u64,
}

struct Reporter {
    /// Of the process that the entries belong to: a child of fork starts afresh.
    process: u32,
    /// Each finding's place among the entries, unless it is allowed.
    known: BTreeMap<u64, Option<usize>>,
    entries: Vec<Entry>,
    drafted: Option<Instant>,
    output: Option<File>,
}

static REPORTER: Mutex<Reporter> =
    Mutex::new(Reporter { process: 0, known: BTreeMap::new(), entries: Vec::new(), drafted: None, output: None });

pub fn open_to_append(file: &Path) -> io::Result<File> {
    File::options().append(true).create(true).open(file)
}

/// The reporter of this process.
fn reporter() -> MutexGuard<'static, Reporter> {
    static AT_EXIT: Once = Once::new();
    AT_EXIT.call_once(|| at_exit(finish));
    let mut reporter = lock(&REPORTER);
    if std::mem::replace(&mut reporter.process, std::process::id()) != std::process::id() {
        reporter.known.clear();
        reporter.entries.clear();
    }
    reporter
}

pub fn print(settings: &Settings, text: &str) {
    lock(&REPORTER).print(settings, text);
}

/// Says that Glassbox could not do what it was asked, the first time that this happens.
pub fn report_failure(settings: &Settings, message: &str) {
    static SAID: Once = Once::new();
    let line = if settings.json {
        json!({ "kind": "failure", "message": message }).to_string()
    } else {
        format!("glassbox: {message}")
    };
    SAID.call_once(|| print(settings, &(line + "\n")));
}

pub fn note_context(settings: &Settings) {
    tally(settings, "context");
    if settings.diagnose {
        reporter().draft_summary(settings);
    }
}

/// Counts a finding, and has `describe` spell it out unless one with the same `identity` was seen before.
pub fn report(settings: &Settings, identity: impl Hash, describe: impl FnOnce() -> Finding) {
    if !settings.diagnose {
        return;
    }
    let mut hasher = DefaultHasher::new();
    identity.hash(&mut hasher);
    let (key, mut reporter) = (hasher.finish(), reporter());
    let known = reporter.known.get(&key).copied();
    let entry = known.unwrap_or_else(|| reporter.admit(settings, &describe()));
    reporter.known.insert(key, entry);
    if let Some(entry) = entry {
        reporter.entries[entry].count += 1;
        let is_due = |drafted: Instant| drafted.elapsed() >= BETWEEN_DRAFTS;
        if reporter.entries[entry].count.is_power_of_two() || reporter.drafted.is_some_and(is_due) {
            reporter.draft_summary(settings);
        }
    }
}

/// A diagnostic that cannot be written is lost: the program must go on as it would have.
fn tally(settings: &Settings, word: &str) {
    if let Some(file) = &settings.tally {
        let _ = open_to_append(file).and_then(|mut file| file.write_all(format!("{word}\n").as_bytes()));
    }
}

/// Where the launcher finds the summary of a process that was killed.
fn draft_file(settings: &Settings) -> Option<PathBuf> {
    Some(settings.tally.as_ref()?.with_added_extension(std::process::id().to_string()))
}

extern "C" fn finish() {
    let Ok(settings) = Settings::get() else { return };
    // Windows has ended the other threads by now, and one may have held the lock.
    let is_own = REPORTER.try_lock().is_ok_and(|reporter| reporter.process == std::process::id());
    let sum_up = || {
        ledger::report_all_unpopped(settings);
        masks::report_smallest(settings);
        let mut reporter = reporter();
        let summary = reporter.summary(settings, true);
        reporter.print(settings, &summary);
        reporter.drafted = None;
        draft_file(settings).map(fs::remove_file);
    };
    if is_own {
        let _ = std::panic::catch_unwind(|| with_default_floats(sum_up));
    }
}

impl Reporter {
    fn print(&mut self, settings: &Settings, text: &str) {
        if self.output.is_none() {
            self.output = settings.output.as_deref().and_then(|file| open_to_append(file).ok());
        }
        let _ = match &mut self.output {
            Some(file) => file.write_all(text.as_bytes()),
            None => io::stderr().write_all(text.as_bytes()),
        };
    }

    fn admit(&mut self, settings: &Settings, finding: &Finding) -> Option<usize> {
        let origins = || std::iter::once(&finding.origin).chain(finding.related.iter().map(|(_, origin)| origin));
        if settings
            .allowed
            .iter()
            .any(|item| item == finding.kind || origins().any(|origin| origin.place.matches(item)))
        {
            return None;
        }
        let in_color =
            settings.output.is_none() && io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        self.print(settings, &if settings.json { render::json(finding) } else { render::text(finding, in_color) });
        tally(settings, finding.level.name());
        self.entries.push(Entry { level: finding.level, kind: finding.kind, origin: finding.origin, count: 0 });
        Some(self.entries.len() - 1)
    }

    fn draft_summary(&mut self, settings: &Settings) {
        if let Some(file) = draft_file(settings) {
            // The process may be killed at any moment, and must not leave half a summary.
            let unfinished = file.with_file_name(format!("draft-{}", self.process));
            let _ = fs::write(&unfinished, self.summary(settings, false)).and_then(|()| fs::rename(unfinished, file));
            self.drafted = Some(Instant::now());
        }
    }

    fn summary(&self, settings: &Settings, is_final: bool) -> String {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|entry| entry.level);
        let totals = Level::ALL.map(|level| entries.iter().filter(|entry| entry.level == level).count() as u64);
        if settings.json {
            let findings = entries.iter().map(|Entry { level, kind, origin, count }| {
                let place = render::place_as_json(origin.place);
                json!({ "level": level.name(), "kind": kind, "command": origin.command.name, "place": place, "count": count })
            });
            let ([errors, warnings, notes], findings) = (totals, findings.collect::<Vec<_>>());
            let summary = json!({
                "kind": "summary", "errors": errors, "warnings": warnings, "notes": notes, "findings": findings,
                "complete": is_final,
            });
            return format!("{summary}\n");
        }
        if entries.is_empty() {
            return "glassbox: no findings\n".into();
        }
        let totals: Vec<_> = Level::ALL.iter().zip(totals).map(|(level, total)| counted(total, level.name())).collect();
        let caveat = if is_final { "" } else { " (the program did not exit, so the counts may be short)" };
        let mut text = format!("glassbox: {}{caveat}\n", totals.join(", "));
        let heads: Vec<_> = entries
            .iter()
            .take(MOST_SUMMARY_ROWS)
            .map(|entry| format!("{}[{}]", entry.level.name(), entry.kind))
            .collect();
        let width = heads.iter().map(String::len).max().unwrap_or(0);
        for (head, Entry { origin, count, .. }) in heads.iter().zip(&entries) {
            text += &format!("{count:>8}x {head:width$}  {} at {}\n", origin.command.name, origin.place);
        }
        if entries.len() > heads.len() {
            text += &format!("{:10}and {} more\n", "", entries.len() - heads.len());
        }
        text
    }
}
