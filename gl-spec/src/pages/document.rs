//! What every format of page is reduced to: a flat list of headings, terms and paragraphs.
//!
//! A table is read as a definition list: the first cell of a row is a term, and the other cells are its text.

use crate::text::{MAX_DEPTH, Problem, Text};

/// Bounds a page's memory; the largest real page has about 1,500.
const MAX_BLOCKS: usize = 200_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    Heading,
    Term,
    #[default]
    Text,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub kind: Kind,
    pub line: usize,
    /// How many lists and tables enclose it.
    pub depth: usize,
    /// In English, wherever the page has it.
    pub text: String,
    /// In the page's own language.
    pub own: String,
    /// The `id` and `name` attributes in it, which translators leave alone.
    pub anchors: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    /// From the title to the next heading.
    Summary,
    Syntax,
    Parameters,
    Errors,
    Remarks,
    Queries,
    Requirements,
    SeeAlso,
    Other,
}

impl Section {
    /// The section that a heading or its anchor names.
    pub fn named(name: &str) -> Option<Self> {
        if name.len() > 40 {
            return None;
        }
        Some(match name.trim().trim_end_matches(':').to_ascii_lowercase().replace('-', " ").as_str() {
            "syntax" | "c specification" => Self::Syntax,
            "parameters" => Self::Parameters,
            "errors" | "error codes" | "error code" => Self::Errors,
            "remarks" | "description" | "notes" => Self::Remarks,
            "associated gets" => Self::Queries,
            "requirements" => Self::Requirements,
            "see also" => Self::SeeAlso,
            "return value" | "return values" | "examples" | "copyright" => Self::Other,
            _ => return None,
        })
    }
}

#[derive(Debug, Default)]
pub(super) struct Document {
    /// The front matter, or the `meta` elements.
    pub properties: Vec<(String, String)>,
    pub blocks: Vec<Block>,
    /// Its translation carries the English text beside each sentence.
    pub bilingual: bool,
    /// A list or a table was still open at the end of the file.
    pub unclosed: bool,
    /// In plain text, each enum that starts a line among the parameters and so may have been a row of a table.
    pub likely_rows: Vec<(usize, String)>,
}

impl Document {
    pub fn property<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.properties.iter().filter(move |(own, _)| own.eq_ignore_ascii_case(key)).map(|(_, value)| value.as_str())
    }

    /// Each section with its blocks, the heading first. The summary and the remarks may have headings of their own.
    pub fn sections(&self) -> Vec<(Section, &[Block])> {
        let mut current = Section::Summary;
        let parts = self.blocks.chunk_by(|_, next| next.kind != Kind::Heading);
        let classified = parts.map(|blocks| {
            let names = std::iter::once(&blocks[0].text).chain(&blocks[0].anchors);
            let named = names.filter(|_| blocks[0].kind == Kind::Heading).find_map(|name| Section::named(name));
            current = named.unwrap_or(if matches!(current, Section::Summary | Section::Remarks) {
                current
            } else {
                Section::Other
            });
            (current, blocks)
        });
        classified.collect()
    }
}

/// Which readers a piece of text is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tongue {
    Both,
    Translation,
    Original,
}

pub(super) struct Builder<'t> {
    name: &'t str,
    pub document: Document,
    current: Block,
    /// The line that is being read.
    pub line: usize,
    pub depth: usize,
    refusal: Option<Problem>,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t Text) -> Self {
        let (document, current) = Default::default();
        Self { name: &text.name, document, current, line: 1, depth: 0, refusal: None }
    }

    /// Ends the current block, and starts one of this kind.
    pub fn start(&mut self, kind: Kind) {
        let mut block = std::mem::replace(&mut self.current, Block { kind, ..Block::default() });
        for text in [&mut block.text, &mut block.own] {
            *text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        if block.text.is_empty() && block.own.is_empty() {
            return;
        }
        if self.document.blocks.len() == MAX_BLOCKS {
            return self.refuse(format!("has more paragraphs than the limit of {MAX_BLOCKS}"));
        }
        self.document.blocks.push(block);
    }

    pub fn write(&mut self, text: &str, tongue: Tongue) {
        if self.current.line == 0 && !text.trim().is_empty() {
            (self.current.line, self.current.depth) = (self.line, self.depth);
        }
        if tongue != Tongue::Translation {
            self.current.text.push_str(text);
        }
        if tongue != Tongue::Original {
            self.current.own.push_str(text);
        }
    }

    pub fn push(&mut self, text: &str) {
        self.write(text, Tongue::Both);
    }

    pub fn anchor(&mut self, name: &str) {
        self.current.anchors.push(name.to_owned());
    }

    pub fn enter_list(&mut self) {
        self.start(Kind::Text);
        self.depth += 1;
        self.limit_nesting(self.depth);
    }

    pub fn leave_list(&mut self) {
        self.start(Kind::Text);
        self.depth = self.depth.saturating_sub(1);
    }

    pub fn limit_nesting(&mut self, depth: usize) {
        if depth > MAX_DEPTH {
            self.refuse(format!("nests deeper than the limit of {MAX_DEPTH}"));
        }
    }

    pub fn refuse(&mut self, message: String) {
        self.refusal.get_or_insert(Problem::new(self.name, Some(self.line), message));
    }

    /// The first refusal so far, at which a reader stops.
    pub fn check(&mut self) -> Result<(), Problem> {
        self.refusal.take().map_or(Ok(()), Err)
    }

    pub fn finish(mut self) -> Result<Document, Problem> {
        self.start(Kind::Text);
        self.check()?;
        self.document.unclosed = self.depth > 0;
        Ok(self.document)
    }
}

/// Finds the line of a byte offset.
pub(super) struct Lines(Vec<usize>);

impl Lines {
    pub fn new(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(offset, _)| offset).collect())
    }

    pub fn at(&self, offset: usize) -> usize {
        1 + self.0.partition_point(|end| *end < offset)
    }
}
