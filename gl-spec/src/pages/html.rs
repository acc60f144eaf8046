//! HTML: a page saved from the browser, or the tags within a Markdown page.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::document::{Builder, Document, Kind, Lines, Tongue};
use crate::text::{Problem, Text};

/// Elements whose text is no part of a page.
const HIDDEN: [&str; 8] = ["script", "style", "title", "nav", "footer", "button", "noscript", "template"];

/// Follows tags without building a tree, since the pages' tags overlap.
pub(super) struct Tags<'t> {
    pub builder: Builder<'t>,
    spans: Vec<Tongue>,
    /// Within a heading, a term or a cell, paragraphs run together.
    in_heading_or_term: bool,
    in_cell: bool,
    column: usize,
    hidden: usize,
}

impl<'t> Tags<'t> {
    pub fn new(text: &'t Text) -> Self {
        let builder = Builder::new(text);
        Self { builder, spans: Vec::new(), in_heading_or_term: false, in_cell: false, column: 0, hidden: 0 }
    }

    pub fn text(&mut self, text: &str) {
        if self.hidden == 0 {
            self.builder.write(text, self.spans.last().copied().unwrap_or(Tongue::Both));
        }
    }

    pub fn open(&mut self, tag: &str) {
        match tag {
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                self.builder.start(Kind::Heading);
                (self.builder.depth, self.in_heading_or_term, self.in_cell) = (0, true, false);
                self.spans.clear();
            }
            "table" => {
                self.builder.enter_list();
                (self.in_heading_or_term, self.in_cell) = (false, false);
            }
            "tr" => self.column = 0,
            "td" | "th" => {
                self.builder.start(if self.column == 0 { Kind::Term } else { Kind::Text });
                (self.column, self.in_cell) = (self.column + 1, true);
            }
            "dl" if !self.in_cell => self.builder.enter_list(),
            "dt" | "dd" if !self.in_cell => {
                self.in_heading_or_term = tag == "dt";
                self.builder.start(if tag == "dt" { Kind::Term } else { Kind::Text });
            }
            _ if HIDDEN.contains(&tag) => self.hidden += 1,
            _ => self.separate(tag),
        }
    }

    pub fn close(&mut self, tag: &str) {
        match tag {
            "span" => drop(self.spans.pop()),
            "table" | "dl" if tag == "table" || !self.in_cell => {
                self.builder.leave_list();
                (self.in_heading_or_term, self.in_cell) = (false, false);
            }
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "td" | "th" | "dt" if tag != "dt" || !self.in_cell => {
                self.builder.start(Kind::Text);
                (self.in_heading_or_term, self.in_cell) = (false, false);
            }
            _ if HIDDEN.contains(&tag) => self.hidden = self.hidden.saturating_sub(1),
            _ => self.separate(tag),
        }
    }

    fn separate(&mut self, tag: &str) {
        match tag {
            "p" | "div" | "li" | "pre" | "br" if !self.in_cell && !self.in_heading_or_term => {
                self.builder.start(Kind::Text)
            }
            "p" | "div" | "li" | "pre" | "br" | "dt" | "dd" | "mi" | "mn" | "mo" => self.text(" "),
            _ => {}
        }
    }

    fn start_tag(&mut self, tag: &StartTag<usize>) {
        let attribute = |key: &str| tag.attributes.get(key.as_bytes()).map(|value| String::from_utf8_lossy(value));
        let name = String::from_utf8_lossy(&tag.name);
        if !(tag.self_closing && HIDDEN.contains(&&*name)) {
            self.open(&name);
        }
        match &*name {
            "meta" => {
                let property = attribute("name").zip(attribute("content"));
                self.builder.document.properties.extend(property.map(|(key, value)| (key.into(), value.into())));
            }
            "span" if !tag.self_closing => {
                let is_original = attribute("class").is_some_and(|class| class.contains("sxs-lookup"));
                let tongue = match self.spans.last() {
                    _ if is_original => Tongue::Original,
                    Some(Tongue::Original) => Tongue::Original,
                    _ if attribute("data-ttu-id").is_some() => Tongue::Translation,
                    outer => outer.copied().unwrap_or(Tongue::Both),
                };
                self.builder.document.bilingual |= is_original;
                self.spans.push(tongue);
                self.builder.limit_nesting(self.spans.len());
            }
            _ => {}
        }
        if let Some(anchor) = attribute("id").or_else(|| attribute("name").filter(|_| name == "a")) {
            self.builder.anchor(&anchor);
        }
    }

    /// Reads HTML that starts at an offset of the file. `decode` gives the text between tags its final form.
    pub fn read(&mut self, html: &str, at: usize, lines: &Lines, decode: fn(&str) -> String) -> Result<(), Problem> {
        let mut emitter = DefaultEmitter::<usize>::new_with_span();
        emitter.naively_switch_states(true);
        for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
            match token {
                Token::StartTag(tag) => {
                    self.builder.line = lines.at(at + tag.span.start);
                    self.start_tag(&tag);
                }
                Token::EndTag(tag) => self.close(&String::from_utf8_lossy(&tag.name)),
                Token::String(text) => {
                    let blanks = text.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
                    self.builder.line = lines.at(at + text.span.start + blanks);
                    self.text(&decode(&String::from_utf8_lossy(&text)));
                }
                _ => {}
            }
            self.builder.check()?;
        }
        Ok(())
    }
}

pub(super) fn read(text: &Text) -> Result<Document, Problem> {
    let lines = Lines::new(&text.content);
    let lower = text.content.to_ascii_lowercase();
    if lower.contains("<html") && !lower.contains("</html") {
        return Err(text.problem_at(text.content.len(), "ends before `</html>`, so it is truncated"));
    }
    let mut tags = Tags::new(text);
    tags.read(&text.content, 0, &lines, str::to_owned)?;
    tags.builder.finish()
}
