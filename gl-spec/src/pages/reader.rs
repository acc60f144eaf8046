//! Turns a document into facts, section by section. Nothing here or below depends on which command a page is about.

use std::collections::{BTreeMap, BTreeSet};

use super::document::{Block, Document, Kind, Section};
use super::words::{commands, has, is_command, names, words};
use super::{accepted, errors, remarks, state};
use crate::facts::{Fact, MAX_STATEMENTS, Page, Prototype, Publisher, Statement, is_spelt};
use crate::table::{Condition, Stack};
use crate::text::{Problem, Text};

/// The largest real page declares 32.
const MAX_COMMANDS: usize = 128;

pub(super) struct Reader {
    page: Page,
    warnings: Vec<Problem>,
    /// The commands that the page describes.
    pub commands: Vec<String>,
    prototypes: BTreeMap<String, Prototype>,
    parameters: Vec<String>,
    /// The parameters that an error's description treats as enums.
    checked_as_enums: BTreeSet<String>,
    /// The limits among its related queries.
    pub limits: Vec<String>,
    pub has_english: bool,
    /// What "the attribute stack" means: the client's, if the summary speaks of that one.
    pub attribute_stack: Stack,
}

impl Reader {
    pub fn warn(&mut self, line: usize, message: impl Into<String>) {
        self.warnings.push(Problem::new(&self.page.path, Some(line), message));
    }

    pub fn state(&mut self, line: usize, subjects: Vec<String>, fact: Fact) {
        if let Fact::Error { condition: Some(Condition::NotAccepted(parameter)), .. } = &fact {
            self.checked_as_enums.insert(parameter.clone());
        }
        if !subjects.is_empty() && self.page.statements.len() <= MAX_STATEMENTS {
            self.page.statements.push(Statement { line, subjects, fact });
        }
    }

    pub fn state_of_own(&mut self, line: usize, fact: Fact) {
        self.state(line, self.commands.clone(), fact);
    }

    pub fn prototype_of(&self, command: &str) -> Option<&Prototype> {
        self.prototypes.get(command)
    }

    pub fn parameter_names(&self) -> Vec<String> {
        self.parameters.clone()
    }

    pub fn parameter_called(&self, word: &str) -> Option<String> {
        self.parameters.iter().find(|name| name.eq_ignore_ascii_case(word)).cloned()
    }

    pub fn is_enum_parameter(&self, parameter: &str) -> bool {
        let mut all = self.prototypes.values().flat_map(|prototype| &prototype.parameters);
        all.any(|(name, ty)| is_spelt(name, parameter) && matches!(ty.as_str(), "GLenum" | "GLbitfield"))
    }

    pub fn is_checked_as_enum(&self, parameter: &str) -> bool {
        self.checked_as_enums.contains(parameter)
    }

    /// The page's own commands that a name means, in any case and perhaps without their suffixes; or else that name.
    pub fn commands_called(&self, name: &str) -> Vec<String> {
        let lower = name.to_ascii_lowercase();
        if let Some(own) = self.commands.iter().find(|own| own.eq_ignore_ascii_case(name)) {
            return vec![own.clone()];
        }
        let is_sibling = |own: &&String| own.to_ascii_lowercase().starts_with(&lower);
        let all_are = !self.commands.is_empty() && self.commands.iter().all(|own| is_sibling(&own));
        if all_are { self.commands.clone() } else { vec![name.to_owned()] }
    }

    /// Reads prototypes, and gives the commands that they are for. `title` is the one command that the page is about.
    fn read_syntax(&mut self, blocks: &[Block], title: Option<&String>) -> Vec<String> {
        let mut declared = Vec::new();
        let mut pending = (0, String::new());
        for block in &blocks[1..] {
            for part in block.text.split_inclusive(')') {
                pending = (if pending.1.is_empty() { block.line } else { pending.0 }, pending.1 + " " + part);
                if !part.ends_with(')') {
                    pending.1.truncate(if part.trim() == ";" { 0 } else { pending.1.len() });
                    continue;
                }
                let (line, code) = std::mem::take(&mut pending);
                match Prototype::parse(&code) {
                    Some(prototype) if is_command(title.unwrap_or(&prototype.name)) => {
                        let command = title.unwrap_or(&prototype.name).clone();
                        if self.declare(line, &command, prototype) {
                            declared.push(command);
                        }
                    }
                    None if title.is_some() => self.warn(line, "cannot read the prototype"),
                    _ => {}
                }
            }
        }
        declared
    }

    fn read_lone_prototype(&mut self, document: &Document, title: Option<&String>) -> bool {
        let Some(title) = title.filter(|title| document.property("api_name").any(|name| name == *title)) else {
            return false;
        };
        let found = document.blocks.iter().find_map(|block| Some((block, Prototype::parse(&block.text)?)));
        let Some((code, prototype)) = found.filter(|(_, prototype)| prototype.name == *title) else { return false };
        let prose = document.blocks.iter().filter(|block| block.kind != Kind::Heading && block.line != code.line);
        (self.page.prose, self.page.has_english) = (prose.map(|block| block.own.clone()).collect(), false);
        self.warn(code.line, "no heading is in English or has an English anchor, so only the prototype is read");
        self.declare(code.line, title, prototype)
    }

    fn declare(&mut self, line: usize, command: &str, prototype: Prototype) -> bool {
        if self.prototypes.len() == MAX_COMMANDS || self.prototypes.contains_key(command) {
            self.warn(line, format!("{command} is declared twice, or after {MAX_COMMANDS} others; it is not read"));
            return false;
        }
        for (name, _) in &prototype.parameters {
            if !self.parameters.contains(name) {
                self.parameters.push(name.clone());
            }
        }
        self.commands.push(command.to_owned());
        self.prototypes.insert(command.to_owned(), prototype.clone());
        self.state(line, vec![command.to_owned()], Fact::Prototype(prototype));
        true
    }
}

/// The command that one of Microsoft's pages is about, whatever its prototype and its front matter say.
fn title(document: &Document, sections: &[(Section, &[Block])]) -> Option<String> {
    let summary = sections.iter().filter(|(section, _)| *section == Section::Summary).flat_map(|(_, blocks)| *blocks);
    let mut titles = summary.filter_map(|block| match &words(&block.text)[..] {
        [name, word] if word.eq_ignore_ascii_case("function") && is_command(name) => Some(name.clone()),
        words if block.kind == Kind::Heading && words.len() <= 4 => commands(words).into_iter().next(),
        _ => None,
    });
    titles.next_back().or_else(|| document.property("api_name").find(|name| is_command(name)).map(str::to_owned))
}

fn has_english(document: &Document, sections: &[(Section, &[Block])]) -> bool {
    let mut named = sections.iter().filter(|(section, _)| !matches!(section, Section::Summary | Section::Other));
    match (document.property("ms.contentlocale").next(), named.next()) {
        _ if document.bilingual => true,
        (Some(locale), _) => locale.to_ascii_lowercase().starts_with("en"),
        (None, first) => first.is_none_or(|(_, blocks)| Section::named(&blocks[0].text).is_some()),
    }
}

/// None if the document describes neither a command nor a state variable of OpenGL.
pub(super) fn read(text: &Text, document: &Document) -> Result<Option<(Page, Vec<Problem>)>, Problem> {
    let sections = document.sections();
    let of = |wanted: Section| sections.iter().filter(move |(own, _)| *own == wanted).map(|(_, blocks)| *blocks);
    let is_khronos = of(Section::Syntax).any(|blocks| blocks[0].text.eq_ignore_ascii_case("C Specification"));
    let publisher = if is_khronos { Publisher::Khronos } else { Publisher::Microsoft };
    let has_english = has_english(document, &sections);
    let is_about_client =
        of(Section::Summary).flatten().any(|block| has(&words(&block.text), "client attribute stack"));
    let mut reader = Reader {
        page: Page { has_english, ..Page::new(&text.name, publisher) },
        warnings: text.warning.iter().cloned().collect(),
        commands: Vec::new(),
        prototypes: BTreeMap::new(),
        parameters: Vec::new(),
        checked_as_enums: BTreeSet::new(),
        limits: Vec::new(),
        has_english,
        attribute_stack: if is_about_client { Stack::ClientAttribute } else { Stack::Attribute },
    };
    let title = title(document, &sections).filter(|_| !is_khronos);
    // Each section of parameters describes the prototypes since the one before.
    let (mut described, mut declared) = (Vec::new(), Vec::new());
    for (section, blocks) in &sections {
        match section {
            Section::Syntax => declared.extend(reader.read_syntax(blocks, title.as_ref())),
            Section::Parameters if !declared.is_empty() => described.push((*blocks, std::mem::take(&mut declared))),
            _ => {}
        }
    }
    // A translation may have lost its headings' anchors. Its prototype and its prose can still be told.
    let is_unsectioned = of(Section::Syntax).next().is_none() && reader.read_lone_prototype(document, title.as_ref());
    let is_whole =
        is_unsectioned || is_khronos || of(Section::Requirements).chain(of(Section::SeeAlso)).next().is_some();
    let is_published = document.property("api_type").any(|kind| kind == "DllExport") && title.is_some();
    let ends_abruptly = !text.content.ends_with('\n') || document.unclosed;
    if !is_whole && (is_published || (!reader.commands.is_empty() && ends_abruptly)) {
        return Err(text.problem_at(text.content.len(), "ends before its requirements, so it is truncated"));
    }
    if reader.commands.is_empty() {
        state::read_records(&mut reader, &document.blocks);
        if reader.page.statements.is_empty() {
            return Ok(None);
        } else if document.unclosed {
            return Err(text.problem_at(text.content.len(), "ends within its list of variables, so it is truncated"));
        }
    } else if !is_unsectioned {
        if !is_whole {
            reader.warn(text.content.lines().count(), "has no section of requirements; is it truncated?");
        }
        read_command_page(&mut reader, &sections, &described);
        document.property("api_location").for_each(|name| remarks::read_file_name(&mut reader, 1, name));
    }
    reader.page.check_size()?;
    warn_of_lost_rows(&mut reader, document);
    for block in document.blocks.iter().filter(|_| reader.page.has_english) {
        reader.page.mentions.extend(names(&block.text).into_iter().map(|name| (block.line, name)));
    }
    Ok(Some((reader.page, reader.warnings)))
}

/// Plain text has lost its tables, so a row can pass for prose.
fn warn_of_lost_rows(reader: &mut Reader, document: &Document) {
    let members = reader.page.statements.iter().flat_map(|statement| match &statement.fact {
        Fact::Accepts { members, .. } | Fact::Values { members, .. } => &members[..],
        _ => &[],
    });
    let taken: BTreeSet<&String> = members.collect();
    let is_lost = |name: &String| !taken.contains(name) && !taken.contains(&format!("{name}i"));
    if let Some((line, name)) = document.likely_rows.iter().find(|(_, name)| is_lost(name)) {
        let message = format!("{name} is read as prose, not as a value of a parameter; HTML would keep the tables");
        reader.warn(*line, message);
    }
}

fn read_command_page(reader: &mut Reader, sections: &[(Section, &[Block])], described: &[(&[Block], Vec<String>)]) {
    let of = |wanted: Section| sections.iter().filter(move |(own, _)| *own == wanted).map(|(_, blocks)| *blocks);
    for blocks in of(Section::Errors) {
        if reader.has_english {
            errors::read(reader, blocks);
        } else {
            reader
                .warn(blocks[0].line, "the errors are translated, with no English text beside them, and are not read");
        }
    }
    let mut unlisted = BTreeSet::new();
    for (blocks, commands) in described {
        unlisted.extend(accepted::read(reader, blocks, commands));
    }
    for block in of(Section::Requirements).flatten() {
        remarks::read_file_name(reader, block.line, &block.text);
    }
    // The summary comes after the last title, since a browser saves the site's own headings too.
    let prose = of(Section::Summary).next_back().into_iter().chain(of(Section::Remarks)).flatten();
    reader.page.prose = prose
        .filter(|block| block.kind != Kind::Heading && !block.own.is_empty())
        .map(|block| block.own.clone())
        .collect();
    if !reader.has_english {
        let line = of(Section::Remarks).next().map_or(1, |blocks| blocks[0].line);
        return reader.warn(line, "the remarks are translated, with no English text beside them, and are not read");
    }
    let mut enum_parameters = reader.parameters.iter().filter(|name| reader.is_enum_parameter(name));
    let only =
        enum_parameters.next().filter(|name| enum_parameters.next().is_none() && unlisted.contains(*name)).cloned();
    for (section, blocks) in sections {
        match section {
            Section::Parameters => state::read_entries(reader, blocks, 2),
            Section::Remarks => {
                accepted::read_description(reader, blocks, only.as_ref());
                state::read_entries(reader, blocks, 1);
            }
            _ => {}
        }
        if matches!(section, Section::Parameters | Section::Remarks) {
            state::read_groups(reader, blocks);
        }
        if matches!(section, Section::Remarks | Section::Queries) {
            remarks::read_queries(reader, blocks);
        }
        remarks::read(reader, blocks);
        errors::read_general(reader, blocks);
    }
    of(Section::Remarks).for_each(|blocks| remarks::read_least_depth(reader, blocks));
}
