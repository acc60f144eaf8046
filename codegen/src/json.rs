//! A selection with the table's facts, as JSON.

use gl_spec::registry::{Command, Selected, Selection};
use gl_spec::table::{Table, Variable};
use serde_json::{Map, Value, json};

use crate::docs::{Docs, facts};
use crate::plan::Plan;

/// Raised whenever a key goes away or changes its meaning.
const FORMAT: u32 = 1;

pub(crate) fn file(plan: &mut Plan<'_>, docs: &Docs<'_>, banner: &[String]) -> String {
    let selection = &plan.selection;
    let types: Map<_, _> = plan.types().map(|ty| (ty.name.clone(), ty.code.clone().into())).collect();
    let enums = selection.enums.iter().map(|(name, selected)| {
        let value = selected.item.value.and_then(serde_json::Number::from_i128);
        let fields = json!({ "value": value, "literal": selected.item.literal, "alias": selected.item.alias });
        (name.to_string(), with_origin(fields, selected))
    });
    let commands = selection
        .commands
        .iter()
        .map(|(name, selected)| (name.to_string(), with_origin(command(selected.item, docs), selected)));
    let groups = groups(selection);
    plan.warnings.extend(missing_groups(selection));
    let document = json!({
        "format": FORMAT,
        "generated": banner,
        "api": selection.request.to_string(),
        "versions": selection.features.iter().map(|feature| feature.version.to_string()).collect::<Vec<_>>(),
        "extensions": selection.extensions.iter().map(|extension| &extension.name).collect::<Vec<_>>(),
        "types": types,
        "enums": enums.collect::<Map<_, _>>(),
        "groups": groups,
        "commands": commands.collect::<Map<_, _>>(),
        "state": docs.table.iter().flat_map(|table| state(table, selection)).map(variable).collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}

/// The table's variables that a selection can ask for.
pub(crate) fn state<'a>(table: &'a Table, selection: &Selection<'_>) -> impl Iterator<Item = &'a Variable> {
    table.variables.iter().filter(|variable| {
        let name = variable.name.strip_suffix('i').map_or(variable.name.clone(), |stem| format!("{stem}0"));
        selection.enums.contains_key(name.as_str())
            && Some(variable.since) <= selection.request.version.max(Some(gl_spec::Version::new(1, 1)))
    })
}

fn with_origin<T>(mut fields: Value, selected: &Selected<'_, T>) -> Value {
    fields["version"] = selected.feature.map(|feature| feature.version.to_string()).into();
    fields["extensions"] = selected.extensions.iter().map(|extension| extension.name.as_str()).collect();
    fields
}

fn command(command: &Command, docs: &Docs<'_>) -> Value {
    let parameters = command.parameters.iter();
    let parameters =
        parameters.map(|it| json!({ "name": it.name, "type": it.ty.to_string(), "group": it.group, "len": it.len }));
    let mut fields = json!({
        "result": command.result.to_string(),
        "parameters": parameters.collect::<Vec<_>>(),
        "alias": command.alias,
    });
    if let Some((table, known)) = docs.known(command) {
        let errors =
            facts::errors(table, known, command).into_iter().map(|(code, when)| json!({ "code": code, "when": when }));
        fields["errors"] = errors.collect();
        fields["lists"] = facts::lists(known).0.into();
        fields["attribute_groups"] = facts::groups(table, known).into_iter().collect();
    }
    if let paragraphs @ [_, ..] = docs.prose(command) {
        fields["documentation"] = paragraphs.into();
    }
    fields
}

fn groups(selection: &Selection<'_>) -> Map<String, Value> {
    let groups = selection.registry.groups.iter().filter_map(|(name, group)| {
        let members: Vec<_> =
            group.members.iter().filter(|member| selection.enums.contains_key(member.as_str())).collect();
        (!members.is_empty()).then(|| (name.clone(), json!({ "bitmask": group.bitmask, "members": members })))
    });
    groups.collect()
}

/// A warning for the groups that parameters name, and that the registry gives no member.
fn missing_groups(selection: &Selection<'_>) -> Option<String> {
    let parameters = selection.commands.values().flat_map(|selected| &selected.item.parameters);
    let named = parameters
        .filter(|it| ["GLenum", "GLbitfield"].contains(&it.ty.base.as_str()))
        .filter_map(|it| it.group.as_deref());
    let is_empty = |name: &&str| selection.registry.groups.get(*name).is_none_or(|group| group.members.is_empty());
    let missing: Vec<_> = named.filter(is_empty).collect::<std::collections::BTreeSet<_>>().into_iter().collect();
    (!missing.is_empty()).then(|| format!("the registry gives no members for these groups: {}", missing.join(", ")))
}

fn variable(variable: &Variable) -> Value {
    json!({
        "name": variable.name,
        "getter": format!("gl{}", variable.getter),
        "count": variable.ty.count,
        "initial": variable.initial.value.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "attribute_groups": variable.groups.iter().map(|group| &group.value).collect::<Vec<_>>(),
        "version": variable.since.to_string(),
    })
}
