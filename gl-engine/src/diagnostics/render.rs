//! Findings as text and as JSON.

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};
use serde_json::{Value, json};

use super::finding::{Finding, Level};
use super::place::{Place, shortened};
use super::setters::Origin;

/// The call's name in its line of source, or else the whole line.
fn span(line: &str, command: &str) -> std::ops::Range<usize> {
    let found = [command, command.trim_start_matches("gl")].into_iter().find_map(|name| Some((line.find(name)?, name)));
    found.map_or(line.len() - line.trim_start().len()..line.len(), |(start, name)| start..start + name.len())
}

/// Adds a place to a group, with its line of source if that can be shown.
fn locate<'a>(group: Group<'a>, origin: Origin, label: &'a str) -> Group<'a> {
    let line = origin.place.lines(1).and_then(|mut lines| lines.pop()).filter(|line| !line.trim().is_empty());
    if let Some(((file, number), line)) = origin.place.source.as_ref().zip(line) {
        let mark =
            AnnotationKind::Primary.span(span(&line, origin.command.name)).label((!label.is_empty()).then_some(label));
        let snippet = Snippet::source(line).line_start(*number as usize).path(shortened(file).display().to_string());
        return group.element(snippet.annotation(mark));
    }
    let group = group
        .element(annotate_snippets::Origin::path(format!("{}, which calls {}", origin.place, origin.command.name)));
    group.elements((!label.is_empty()).then(|| annotate_snippets::Level::NOTE.message(label)))
}

pub fn text(finding: &Finding, in_color: bool) -> String {
    use annotate_snippets::Level as Style;
    let style = match finding.level {
        Level::Error => Style::ERROR,
        Level::Warning => Style::WARNING,
        Level::Note => Style::NOTE,
    };
    let main = locate(
        Group::with_title(style.primary_title(&finding.message).id(finding.kind)),
        finding.origin,
        &finding.label,
    )
    .elements(finding.notes.iter().map(|note| Style::NOTE.message(note)))
    .elements(finding.helps.iter().map(|help| Style::HELP.message(help)));
    let related = finding
        .related
        .iter()
        .map(|(role, origin)| locate(Group::with_title(Style::NOTE.secondary_title(role)), *origin, ""));
    let groups: Vec<_> = std::iter::once(main).chain(related).collect();
    if in_color { Renderer::styled() } else { Renderer::plain() }.render(&groups) + "\n\n"
}

pub fn place_as_json(place: &Place) -> Value {
    let (file, line) = place.source.as_ref().map(|(file, line)| (file.display().to_string(), *line)).unzip();
    json!({ "file": file, "line": line, "function": place.function, "address": place.address })
}

pub fn json(finding: &Finding) -> String {
    let related = finding.related.iter().map(|(role, origin)| {
        json!({ "message": role, "command": origin.command.name, "place": place_as_json(origin.place) })
    });
    let label = (!finding.label.is_empty()).then_some(&finding.label);
    let mut object = json!({
        "level": finding.level.name(),
        "kind": finding.kind,
        "message": finding.message,
        "command": finding.origin.command.name,
        "place": place_as_json(finding.origin.place),
        "notes": label.into_iter().chain(&finding.notes).collect::<Vec<_>>(),
        "help": finding.helps,
        "related": related.collect::<Vec<_>>(),
    });
    finding.data.iter().for_each(|(key, value)| object[key] = value.clone());
    format!("{object}\n")
}
