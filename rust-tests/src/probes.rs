//! The queries that together read all of a context's state.

use std::sync::LazyLock;

use gl_sys as gl;

use crate::catalog::{NAMES_USED, SERIES_USED};
use crate::{CATALOG, Call, Command, Driver, Value};

const LEVELS: u32 = 2;
/// These have no fixed answer, or need more arguments than enums and names.
const NO_PROBES: &str = "GetError GetString GetTexImage GetCompressedTexImage GetColorTable GetBufferSubData";

/// In one type each, and in all types.
static PROBES: LazyLock<[Vec<Call>; 2]> = LazyLock::new(|| [false, true].map(list));

/// Among the queries stand calls that go through the texture units.
pub fn probes(in_all_types: bool) -> &'static [Call] {
    &PROBES[usize::from(in_all_types)]
}

impl Driver<'_> {
    /// What undoes the probes' change of state.
    pub fn calls_back_to_active_units(&self) -> [Call; 2] {
        let back = |command, name| Call::new(command, &[self.ask(name).map_or(gl::TEXTURE0, |unit| unit as u32)]);
        [back("glActiveTexture", gl::ACTIVE_TEXTURE), back("glClientActiveTexture", gl::CLIENT_ACTIVE_TEXTURE)]
    }
}

fn list(in_all_types: bool) -> Vec<Call> {
    let mut queries = Vec::new();
    for family in CATALOG.families.values() {
        let commands = family.iter().map(|&index| &CATALOG.commands[index]).filter(|command| command.is_query());
        let is_real = |command: &&Command| command.scalars.last().is_some_and(|scalar| scalar.is_real());
        let finest = commands.clone().max_by_key(is_real).map(|command| command.index);
        queries.extend(commands.filter(|command| in_all_types || Some(command.index) == finest).flat_map(every_call));
    }
    queries.retain(|call| !call.is(NO_PROBES) && call.enumerant("pname") != gl::COMPRESSED_TEXTURE_FORMATS);
    let (of_units, mut probes): (Vec<_>, Vec<_>) = queries.into_iter().partition(|call| {
        let scope = call.variable().map_or("", |variable| &variable.scope);
        ["unit", "client-unit", "coordinate", "texture", "image", "palette"].contains(&scope)
    });
    for unit in (gl::TEXTURE0..).take(SERIES_USED as usize) {
        probes.extend([Call::new("glActiveTexture", &[unit]), Call::new("glClientActiveTexture", &[unit])]);
        // Images are many, and are the same whichever unit they are seen from.
        probes.extend(of_units.iter().filter(|call| unit == gl::TEXTURE0 || !call.is("GetTexLevelParameter")).cloned());
    }
    probes
}

fn every_call(command: &'static Command) -> Vec<Call> {
    let mut lists = vec![Vec::new()];
    for ((name, ty), choices) in command.parameters.iter().zip(&command.choices) {
        let numbers = |count: u32| (0..count).map(|number| Value::Number(number.into())).collect();
        let values: Vec<_> = match name.as_str() {
            _ if ty.ends_with('*') => vec![Value::Room],
            _ if ty == "GLenum" => choices.iter().map(|&choice| choice.into()).collect(),
            "level" => numbers(LEVELS),
            _ => numbers(NAMES_USED),
        };
        let longer = |list: &Vec<_>| {
            values.iter().map(|value| [&list[..], std::slice::from_ref(value)].concat()).collect::<Vec<_>>()
        };
        lists = lists.iter().flat_map(longer).collect();
    }
    lists.into_iter().map(|arguments| Call { command, alias: 0, arguments }).collect()
}
