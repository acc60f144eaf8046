//! What differs between two selections, and what the engine lacks for the second.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use gl_spec::registry::{Command, Selection};
use gl_spec::table::Table;
use serde_json::{Map, Value, json};

use crate::docs::Docs;
use crate::json;

/// Names, each with its definition. Two definitions differ only if a program could tell.
type Items = BTreeMap<String, String>;

#[derive(Debug)]
pub struct Difference {
    sections: Vec<Section>,
}

#[derive(Debug)]
struct Section {
    title: &'static str,
    added: Items,
    removed: Items,
    changed: BTreeMap<String, (String, String)>,
    /// Of what was added. None if the engine has no such notion, or the API is not its own.
    lacking: Option<Vec<String>>,
}

impl Section {
    fn new(title: &'static str, [mut old, new]: [Items; 2], engine_has: Option<impl Fn(&str) -> bool>) -> Self {
        let (mut added, mut changed) = (Items::new(), BTreeMap::new());
        for (name, definition) in new {
            match old.remove(&name) {
                None => drop(added.insert(name, definition)),
                Some(before) if before != definition => drop(changed.insert(name, (before, definition))),
                Some(_) => {}
            }
        }
        let lacking = engine_has.map(|has| added.keys().filter(|name| !has(name)).cloned().collect());
        Self { title, added, removed: old, changed, lacking }
    }
}

impl Difference {
    /// `table` is the engine's, if the selections are of its API.
    pub fn between(old: &Selection<'_>, new: &Selection<'_>, table: Option<&Table>) -> Self {
        let both = [old, new];
        let docs = Docs::new(table);
        let has_command = |name: &str| docs.known(new.commands[name].item).is_some();
        // Beyond the table, all that is known of state is that a registry lists it as a name for glGet.
        let listed = both.iter().filter_map(|side| side.registry.groups.get("GetPName"));
        let queries: BTreeSet<_> = listed.flat_map(|group| &group.members).collect();
        let known_state = table.map(|table| known_state(table, new));
        let sections = vec![
            Section::new(
                "extensions",
                both.map(extensions),
                table.map(|it| |name: &str| it.extensions.contains_key(name)),
            ),
            Section::new("commands", both.map(commands), table.map(|_| has_command)),
            Section::new("enums", both.map(enums), table.map(|it| |name: &str| it.enums.contains_key(name))),
            Section::new("groups", both.map(groups), None::<fn(&str) -> bool>),
            Section::new(
                "state",
                both.map(|side| state(side, table, &queries)),
                known_state.as_ref().map(|known| |name: &str| known.contains_key(name)),
            ),
        ];
        Self { sections }
    }

    pub fn to_json(&self) -> Value {
        let sections = self.sections.iter().map(|section| {
            let changed =
                section.changed.iter().map(|(name, (old, new))| (name.clone(), json!({ "old": old, "new": new })));
            let fields = json!({
                "added": section.added,
                "removed": section.removed,
                "changed": changed.collect::<Map<_, _>>(),
                "engine_lacks": section.lacking,
            });
            (section.title.to_owned(), fields)
        });
        sections.collect::<Map<_, _>>().into()
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Section { title, added, removed, changed, .. } in &self.sections {
            writeln!(f, "{title}: {} added, {} changed, {} removed", added.len(), changed.len(), removed.len())?;
            for (sign, items) in [('+', added), ('-', removed)] {
                for (name, definition) in items {
                    writeln!(f, "  {sign} {name}{}{definition}", if definition.is_empty() { "" } else { ": " })?;
                }
            }
            changed.iter().try_for_each(|(name, (old, new))| writeln!(f, "  ~ {name}: {old} -> {new}"))?;
        }
        let judged: Vec<_> = self.sections.iter().filter_map(|it| Some((it.title, it.lacking.as_ref()?))).collect();
        if !judged.is_empty() && judged.iter().all(|(_, names)| names.is_empty()) {
            writeln!(f, "\nThe engine lacks nothing of what was added.")?;
        }
        for (title, names) in judged.iter().filter(|(_, names)| !names.is_empty()) {
            writeln!(f, "\nThe engine lacks {} of the added {title}:", names.len())?;
            names.iter().try_for_each(|name| writeln!(f, "  {name}"))?;
        }
        Ok(())
    }
}

fn extensions(side: &Selection<'_>) -> Items {
    side.extensions.iter().map(|extension| (extension.name.clone(), String::new())).collect()
}

fn commands(side: &Selection<'_>) -> Items {
    let prototype = |command: &Command| {
        let types: Vec<_> = command.parameters.iter().map(|parameter| parameter.ty.to_string()).collect();
        command.result.declare(&format!("({})", types.join(", ")))
    };
    side.commands.iter().map(|(name, selected)| (name.to_string(), prototype(selected.item))).collect()
}

fn enums(side: &Selection<'_>) -> Items {
    let enums = side.enums.iter().map(|(name, selected)| match selected.item.value {
        Some(value @ 0..) => (name.to_string(), format!("0x{value:04X}")),
        _ => (name.to_string(), selected.item.literal.clone()),
    });
    enums.collect()
}

/// Each group that has a member here, and that a command here takes.
fn groups(side: &Selection<'_>) -> Items {
    let named = side.commands.values().flat_map(|it| &it.item.parameters).filter_map(|it| it.group.as_ref());
    let has_member = |name: &&String| {
        let mut members = side.registry.groups.get(*name).into_iter().flat_map(|group| &group.members);
        members.any(|member| side.enums.contains_key(member.as_str()))
    };
    named.collect::<BTreeSet<_>>().into_iter().filter(has_member).map(|name| (name.clone(), String::new())).collect()
}

fn known_state(table: &Table, side: &Selection<'_>) -> Items {
    let described = json::state(table, side).map(|variable| {
        let bits: String = variable.groups.iter().map(|group| format!(", {}", group.value)).collect();
        match variable.getter.as_str() {
            "Get" | "IsEnabled" => (variable.name.clone(), format!("gl{}{bits}", variable.getter)),
            getter => (format!("{} of gl{getter}", variable.name), bits.trim_start_matches(", ").to_owned()),
        }
    });
    described.collect()
}

fn state(side: &Selection<'_>, table: Option<&Table>, queries: &BTreeSet<&String>) -> Items {
    let is_in_table = |name: &str| table.is_some_and(|table| table.enums.contains_key(name));
    let others = queries.iter().filter(|name| side.enums.contains_key(name.as_str()) && !is_in_table(name));
    let others = others.map(|name| (name.to_string(), "glGet".to_owned()));
    others.chain(table.into_iter().flat_map(|table| known_state(table, side))).collect()
}
