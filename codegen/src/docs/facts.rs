//! What the table knows of a command, in words.

use std::collections::BTreeSet;

use gl_spec::registry;
use gl_spec::table::{Command, Lists, Scalar, Table, Variable};

/// Each error's code and its cause, in contexts of the table's newest version.
pub(crate) fn errors<'a>(table: &Table, known: &'a Command, declared: &registry::Command) -> Vec<(&'a str, String)> {
    // The table has its own names for parameters, and the comment must use those of the declaration below it.
    let renamed = |word: &str| {
        let position = known.parameters.iter().position(|(name, _)| name == word);
        position.and_then(|at| declared.parameters.get(at)).map_or(word, |parameter| &parameter.name).to_owned()
    };
    let rules = known.rules.iter().filter(|rule| rule.before.is_none_or(|before| table.version < before));
    let explained = rules.map(|rule| {
        let pieces: Vec<_> = table.explain(&rule.condition).split('`').map(renamed).collect();
        (rule.code.as_str(), pieces.join("`"))
    });
    explained.collect()
}

/// A key for programs, and a sentence.
pub(crate) fn lists(known: &Command) -> (&'static str, &'static str) {
    match known.lists.value {
        Lists::Compiled => ("compiled", "Compiled into display lists."),
        Lists::Executed => ("executed", "Not compiled into display lists: it runs at once."),
        Lists::CompiledExceptProxies => {
            ("compiled-except-proxies", "Compiled into display lists, except for proxy targets.")
        }
    }
}

/// The attribute bits that save the state that a command sets or uses.
pub(crate) fn groups<'a>(table: &'a Table, known: &Command) -> BTreeSet<&'a str> {
    let Some(family) = table.families.get(&known.family) else { return BTreeSet::new() };
    let is_named_by = |parameter: &str, variable: &Variable| {
        known.accepted.get(parameter).into_iter().flatten().any(|it| variable.member.as_ref() == Some(&it.member))
    };
    // A page also lists its feature's switch and the matrix mode, which the command does not set.
    let is_related = |variable: &&Variable| match (&family.sets, &variable.ty.scalar) {
        (Some(getter), _) => variable.getter == *getter && is_named_by("pname", variable),
        _ if variable.getter == "IsEnabled" => is_named_by("cap", variable) || is_named_by("array", variable),
        (_, Scalar::Enum(ty)) if !family.enum_types.values().any(|own| own == ty) => false,
        _ => known.queries.contains(&variable.name) || is_named_by("target", variable),
    };
    let related = table.variables.iter().filter(is_related);
    related.flat_map(|variable| &variable.groups).map(|group| group.value.as_str()).collect()
}
