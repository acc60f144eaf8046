//! The readers of reference pages: Microsoft's as Markdown, HTML or plain text, and Khronos' as DocBook.

mod accepted;
mod clauses;
mod docbook;
mod document;
mod errors;
mod html;
mod markdown;
mod phrases;
mod plain;
mod reader;
mod remarks;
mod state;
pub(crate) mod words;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::facts::{self, Page};
use crate::text::{MAX_DEPTH, Problem, Text};

/// The largest page, in bytes: twenty times the size of the largest real one.
pub const MAX_PAGE_SIZE: usize = 8 << 20;
/// The endings of the files that are read from a folder.
const ENDINGS: [&str; 8] = ["md", "markdown", "txt", "text", "xml", "html", "htm", "xhtml"];

/// What some pages say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    pub pages: Vec<Page>,
    /// What could not be read.
    pub warnings: Vec<Problem>,
}

impl Reading {
    /// Each command's summary and remarks as plain paragraphs, in the language of the first page that describes it.
    pub fn prose(&self) -> BTreeMap<String, Vec<String>> {
        let mut prose = BTreeMap::new();
        for page in &self.pages {
            for command in page.commands() {
                prose.entry(command.to_owned()).or_insert_with(|| page.prose.clone());
            }
        }
        prose
    }

    /// Reads a page in whichever format its content has, or a file of facts. False if it describes no command and no
    /// state variable.
    pub fn add(&mut self, text: &Text) -> Result<bool, Problem> {
        if text.content.len() > MAX_PAGE_SIZE {
            let message = format!("is larger than the limit of {} MiB for a page", MAX_PAGE_SIZE >> 20);
            return Err(Problem::new(&text.name, None, message));
        }
        if text.content.lines().any(|line| line.starts_with("page khronos ") || line.starts_with("page microsoft ")) {
            self.pages.extend(facts::parse(text)?);
            return Ok(true);
        }
        let head = text.content[..text.content.floor_char_boundary(4096)].to_ascii_lowercase();
        let is_markdown =
            |line: &str| ["# ", "## ", "```", "<dl>", "api_name:"].iter().any(|mark| line.starts_with(mark));
        let starts_tag =
            |tags: &[&str]| head.lines().any(|line| tags.iter().any(|tag| line.trim_start().starts_with(tag)));
        let document = if head.contains("<html") || starts_tag(&["<!doctype html", "<body", "<main", "<h1"]) {
            html::read(text)?
        } else if head.contains("<refentry") || starts_tag(&["<!doctype"]) {
            docbook::read(text)?
        } else if text.content.lines().map(str::trim_start).any(is_markdown) {
            markdown::read(text)?
        } else {
            plain::read(text)?
        };
        let Some((page, warnings)) = reader::read(text, &document)? else { return Ok(false) };
        self.pages.push(page);
        self.warnings.extend(warnings);
        Ok(true)
    }
}

/// Reads files, and folders with all that is below them. A path that holds no page is an error.
pub fn read(paths: &[PathBuf]) -> Result<Reading, Problem> {
    let mut reading = Reading::default();
    for path in paths {
        let mut files = Vec::new();
        let complaint = if path.is_dir() {
            collect(path, 0, &mut BTreeSet::new(), &mut files)?;
            "holds no reference page of an OpenGL command or state variable"
        } else {
            files.push(path.clone());
            "is no reference page: it has neither the syntax of an OpenGL command nor a record of a state variable"
        };
        let mut found = false;
        for file in files {
            found |= reading.add(&Text::read(&file)?)?;
        }
        if !found {
            return Err(Problem::new(&path.display().to_string(), None, complaint));
        }
    }
    Ok(reading)
}

/// In the order of their names. `seen` keeps links from leading in a circle.
fn collect(folder: &Path, depth: usize, seen: &mut BTreeSet<PathBuf>, files: &mut Vec<PathBuf>) -> Result<(), Problem> {
    let refuse = |message: String| Problem::new(&folder.display().to_string(), None, message);
    let unreadable = |error: std::io::Error| refuse(format!("cannot be read: {error}"));
    if depth > MAX_DEPTH {
        return Err(refuse(format!("lies deeper than the limit of {MAX_DEPTH} folders")));
    } else if !seen.insert(folder.canonicalize().map_err(unreadable)?) {
        return Ok(());
    }
    let entries = folder.read_dir().map_err(unreadable)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.')));
    paths.sort();
    for path in paths {
        let ending = path.extension().unwrap_or_default();
        if path.is_dir() {
            collect(&path, depth + 1, seen, files)?;
        } else if path.is_file() && ENDINGS.iter().any(|own| ending.eq_ignore_ascii_case(own)) {
            files.push(path);
        }
    }
    Ok(())
}
