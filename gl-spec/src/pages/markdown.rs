//! Microsoft's Markdown, with its front matter and its inline HTML.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::document::{Document, Lines};
use super::html::Tags;
use crate::text::{Problem, Text};

pub(super) fn read(text: &Text) -> Result<Document, Problem> {
    let lines = Lines::new(&text.content);
    let mut tags = Tags::new(text);
    let start = front_matter(text, &mut tags.builder.document.properties)?;
    let body = &text.content[start..];
    let (mut depth, mut in_html_block, mut in_image) = (0, false, false);
    for (event, range) in Parser::new_ext(body, Options::ENABLE_TABLES).into_offset_iter() {
        let at = start + range.start;
        tags.builder.line = lines.at(at);
        match event {
            Event::Start(tag) => {
                depth += 1;
                tags.builder.limit_nesting(depth);
                match tag {
                    Tag::HtmlBlock => {
                        in_html_block = true;
                        tags.read(&body[range], at, &lines, without_markdown)?;
                    }
                    Tag::Image { .. } => in_image = true,
                    _ => tags.open(element(tag.to_end())),
                }
            }
            Event::End(tag) => {
                depth -= 1;
                in_html_block &= tag != TagEnd::HtmlBlock;
                in_image &= tag != TagEnd::Image;
                tags.close(element(tag));
            }
            _ if in_html_block || in_image => {}
            Event::InlineHtml(html) => tags.read(&html, at, &lines, str::to_owned)?,
            Event::Text(part) | Event::Code(part) => tags.text(&part),
            Event::HardBreak => tags.open("br"),
            _ => tags.text(" "),
        }
        tags.builder.check()?;
    }
    tags.builder.finish()
}

fn element(tag: TagEnd) -> &'static str {
    match tag {
        TagEnd::Heading(_) => "h2",
        TagEnd::Paragraph | TagEnd::Item | TagEnd::CodeBlock => "p",
        TagEnd::Table => "table",
        TagEnd::TableHead | TagEnd::TableRow => "tr",
        TagEnd::TableCell => "td",
        _ => "",
    }
}

/// The site renders Markdown within blocks of HTML too, which CommonMark does not.
fn without_markdown(text: &str) -> String {
    let parts = Parser::new(text.trim()).map(|event| match event {
        Event::Text(part) | Event::Code(part) => part.into_string(),
        Event::SoftBreak | Event::HardBreak => " ".to_owned(),
        _ => String::new(),
    });
    let blank = |present: bool| if present { " " } else { "" };
    let (before, after) = (text.starts_with(char::is_whitespace), text.ends_with(char::is_whitespace));
    format!("{}{}{}", blank(before), parts.collect::<String>(), blank(after))
}

/// Collects the keys with their values and list items, and gives the offset at which the body starts.
fn front_matter(text: &Text, properties: &mut Vec<(String, String)>) -> Result<usize, Problem> {
    /// A title or a few blank lines may stand above it.
    const LEADING_LINES: usize = 5;
    let lines: Vec<&str> = text.content.split_inclusive('\n').collect();
    let is_fence = |line: &&str| line.trim() == "---";
    let is_key = |line: &&str| line.split_once(':').is_some_and(|(key, _)| !key.trim().contains(' '));
    let open = lines.iter().take(LEADING_LINES).position(is_fence);
    let Some(open) =
        open.filter(|open| lines[open + 1..].iter().find(|line| !line.trim().is_empty()).is_some_and(is_key))
    else {
        return Ok(0);
    };
    let Some(length) = lines[open + 1..].iter().position(is_fence) else {
        return Err(text.problem_at(text.content.len(), "ends within its front matter, so it is truncated"));
    };
    let mut key = "";
    for line in &lines[open + 1..][..length] {
        let value = match (line.trim().strip_prefix('-'), line.split_once(':')) {
            (Some(item), _) => item,
            (None, Some((own, value))) if own.len() <= 64 => {
                key = own.trim();
                value
            }
            _ => "",
        };
        let value = value.trim().trim_matches(['"', '\'']);
        properties.extend((!value.is_empty()).then(|| (key.to_owned(), value.to_owned())));
    }
    Ok(lines[..open + length + 2].iter().map(|line| line.len()).sum())
}
