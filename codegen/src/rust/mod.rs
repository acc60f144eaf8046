//! Raw Rust bindings. They are invocations of a few macros, which no formatter lays out, so they are written as text.

pub mod gl_sys;
mod types;

use std::collections::BTreeMap;

use gl_spec::registry::{Command, Enum};

use crate::c::fill;
use crate::docs::{self, Docs};
use crate::plan::{Block, Plan};

/// What generated bindings cannot help.
const ALLOW: &str = "allow(
    clippy::all, clippy::pedantic, dead_code, missing_docs, non_camel_case_types, non_snake_case,
    non_upper_case_globals, rustdoc::bare_urls, unused_imports, unused_macros
)";

/// One file, for `mod` or for `include!`.
pub(crate) fn file(plan: &mut Plan<'_>, docs: &Docs, check_errors: bool, banner: &[String]) -> String {
    let types = indented(&types::module(plan));
    let raw = Raw { plan, docs, condition: &|_| None };
    let banner: String = banner.iter().map(|line| format!("// {}\n", docs::one_line(line))).collect();
    let (runtime, pointers, items) = (raw.runtime(check_errors), raw.pointers(), raw.items(plan.blocks.iter()));
    format!(
        "{banner}\npub use self::bindings::*;\n\n#[rustfmt::skip]\n#[{ALLOW}]\nmod bindings {{\n\n\
         pub mod types {{\n{types}}}\nuse self::types::*;\n\n{runtime}\n{pointers}{items}\n}}\n"
    )
}

fn indented(code: &str) -> String {
    code.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") }).collect()
}

struct Raw<'a> {
    plan: &'a Plan<'a>,
    docs: &'a Docs,
    /// The `cfg` predicate under which an enum or a command exists.
    condition: &'a dyn Fn(&str) -> Option<String>,
}

impl Raw<'_> {
    fn runtime(&self, check_errors: bool) -> String {
        let selection = &self.plan.selection;
        let api = selection.request.api.name();
        let api = api[..1].to_uppercase() + &api[1..];
        let checks = check_errors && selection.commands.contains_key("glGetError");
        let check = if checks { "\n                self.check(stringify!($name));" } else { "" };
        let mut code = fill(include_str!("runtime.rs.in"), &[("Api", &api), ("CHECK", check)]);
        if checks {
            let arms = crate::plan::error_codes(selection)
                .map(|(name, value)| format!("                {value:#06x} => \"{name}\",\n"));
            code += &fill(include_str!("check.rs.in"), &[("Api", &api), ("NAMES", &arms.collect::<String>())]);
        }
        code
    }

    fn attribute(&self, name: &str, end: &str) -> String {
        (self.condition)(name).map(|condition| format!("#[cfg({condition})]{end}")).unwrap_or_default()
    }

    /// A command falls back on the extensions' names for it, as in the `gl` crate.
    fn pointers(&self) -> String {
        let selection = &self.plan.selection;
        let mut aliases = BTreeMap::<_, Vec<_>>::new();
        for command in selection.registry.commands.values() {
            if let Some(alias) = &command.alias {
                aliases.entry(alias).or_default().push(&command.name);
            }
        }
        let lines = self.plan.commands().map(|command| {
            let names: Vec<_> =
                [&command.name].into_iter().chain(aliases.remove(&command.name).unwrap_or_default()).collect();
            let (cfg, field) = (self.attribute(&command.name, " "), self.plan.short_name(&command.name));
            format!("    {cfg}{field} = {names:?}, {:?};\n", docs::needs(selection, command))
        });
        format!("pointers! {{\n{}}}\n", lines.collect::<String>())
    }

    fn items<'b>(&self, blocks: impl Iterator<Item = &'b Block<'b>>) -> String {
        let (mut constants, mut commands) = (BTreeMap::<_, String>::new(), BTreeMap::<_, String>::new());
        for block in blocks {
            for definition in &block.enums {
                *constants.entry(self.attribute(&definition.name, "\n")).or_default() += &self.constant(definition);
            }
            for command in &block.commands {
                *commands.entry(self.attribute(&command.name, "\n")).or_default() += &self.command(command);
            }
        }
        let constants = constants.iter().map(|(cfg, items)| format!("\n{cfg}constants! {{\n{items}}}\n"));
        constants.chain(commands.iter().map(|(cfg, items)| format!("\n{cfg}commands! {{{items}}}\n"))).collect()
    }

    fn constant(&self, definition: &Enum) -> String {
        let is_gl = !self.plan.selection.request.api.is_window_system();
        let (ty, literal) = match definition.value {
            None => ("&str", definition.literal.clone()),
            Some(value) if value < 0 => (if i32::try_from(value).is_ok() { "i32" } else { "i64" }, value.to_string()),
            Some(value) => {
                let ty = match definition.name.as_str() {
                    _ if u32::try_from(value).is_err() || definition.literal.ends_with("ull") => "u64",
                    "GL_TRUE" | "GL_FALSE" => "GLboolean",
                    _ if is_gl => "GLenum",
                    _ => "u32",
                };
                (ty, format!("0x{value:04X}"))
            }
        };
        format!("    {}: {ty} = {literal};\n", self.plan.short_name(&definition.name))
    }

    fn command(&self, command: &Command) -> String {
        let comment = self.docs.in_markdown(&self.plan.selection, command);
        let comment: String =
            comment.lines().map(|line| format!("    /// {line}").trim_end().to_owned() + "\n").collect();
        format!("\n{comment}    fn {}{};\n", self.plan.short_name(&command.name), types::parameters_and_result(command))
    }
}
