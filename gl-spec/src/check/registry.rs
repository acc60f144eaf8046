//! Pages against the registry: names, prototypes and first versions.

use std::collections::HashMap;

use crate::Version;
use crate::facts::{Fact, Page, Prototype, Statement};
use crate::registry::{Api, Registry};
use crate::table::Table;
use crate::table::names::hint;
use crate::text::Problem;

/// Each suggestion costs a pass over the registry, so only so many names of a sensible length get one.
const MAX_HINTS: usize = 300;
const MAX_HINTED_LENGTH: usize = 80;

pub(super) fn check(pages: &[Page], registry: &Registry, table: &Table) -> Vec<Problem> {
    let mut found = Vec::new();
    let mut hints: HashMap<&str, String> = HashMap::new();
    let versions = first_versions(registry);
    for page in pages {
        for (line, name) in page.mentions.iter().filter(|(_, name)| !is_known(name, registry, table)) {
            let is_affordable = hints.len() < MAX_HINTS && name.len() <= MAX_HINTED_LENGTH;
            let hint = hints.entry(name).or_insert_with(|| match name.starts_with("GL_") {
                _ if !is_affordable => String::new(),
                true => hint(name, registry.enums.keys()),
                false => hint(name, registry.commands.keys()),
            });
            found.push(page.problem(*line, format!("{name} is not in the registry{hint}")));
        }
        for Statement { line, subjects, fact } in &page.statements {
            let complaints = subjects.iter().flat_map(|command| match fact {
                Fact::Prototype(own) => differences(command, own, registry),
                Fact::Since(own) => {
                    let first = versions.get(command.as_str()).filter(|first| *first != own);
                    first
                        .iter()
                        .map(|first| format!("says that {command} came with {own}, but the registry says {first}"))
                        .collect()
                }
                _ => Vec::new(),
            });
            found.extend(complaints.map(|message| page.problem(*line, message)));
        }
    }
    found
}

fn first_versions(registry: &Registry) -> HashMap<&str, Version> {
    let newest_first = registry.features.iter().rev().filter(|feature| feature.api == Api::Gl.name());
    let introduced = newest_first.flat_map(|feature| {
        let names = feature.changes.iter().filter(|change| !change.removes).flat_map(|change| &change.commands);
        names.map(|name| (name.as_str(), feature.version))
    });
    introduced.collect()
}

/// A family goes by the start of its commands' names. An enum with a lower-case letter in it is a placeholder.
fn is_known(name: &str, registry: &Registry, table: &Table) -> bool {
    if !name.starts_with("GL_") {
        let next = registry.commands.range(name.to_owned()..).next();
        return next.is_some_and(|(command, _)| command.starts_with(name)) || table.commands.contains_key(name);
    }
    let has = |name: &str| registry.enums.contains_key(name) || registry.extensions.contains_key(name);
    let placeholders = ['i', 'n', 'x', 'c'];
    let Some(((start, _), (_, end))) = name.split_once(placeholders).zip(name.rsplit_once(placeholders)) else {
        return has(name) || has(&format!("{name}0")) || name.ends_with('_');
    };
    let fitting = registry.enums.range(start.to_owned()..).map(|(own, _)| own).take_while(|own| own.starts_with(start));
    has(name) || table.extensions.contains_key(name) || { fitting }.any(|own| own.ends_with(end))
}

fn differences(command: &str, own: &Prototype, registry: &Registry) -> Vec<String> {
    let Some(right) = registry.commands.get(command).map(Prototype::of) else { return Vec::new() };
    // Older headers have other names for the same types.
    let plain = |ty: &str| ty.replace("GLvoid", "void").replace("GLclampf", "GLfloat").replace("GLclampd", "GLdouble");
    let mut found = Vec::new();
    if own.name != command {
        found.push(format!("declares {}", own.name));
    }
    if plain(&own.result) != plain(&right.result) {
        found.push(format!("returns `{}`", own.result));
    }
    if own.parameters.len() == right.parameters.len() {
        let wrong =
            own.parameters.iter().zip(&right.parameters).filter(|(own, right)| plain(&own.1) != plain(&right.1));
        found.extend(wrong.map(|((name, ty), _)| format!("gives `{name}` the type `{ty}`")));
    } else {
        found.push(format!("has {} parameters", own.parameters.len()));
    }
    let message = format!("the prototype of {command} {}, but the registry has `{right}`", found.join(" and "));
    if found.is_empty() { found } else { vec![message] }
}
