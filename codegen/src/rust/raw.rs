//! The raw layer. It is written as text, one line a function: a formatter would triple its length and the time to make
//! it. It uses no macros, which took the compiler longer than all else.

use std::collections::BTreeMap;

use gl_spec::registry::{Command, Enum};

use super::{indented, types};
use crate::c::fill;
use crate::docs::{self, Docs};
use crate::plan::{Block, Plan};

/// The `cfg` predicate under which an enum or a command exists.
pub(super) type Conditions<'a> = &'a dyn Fn(&str) -> Option<String>;

pub(super) struct Raw<'a> {
    plan: &'a Plan<'a>,
    docs: &'a Docs<'a>,
    condition: Conditions<'a>,
    checks: bool,
    /// The struct's name: `Gl`.
    api: String,
    /// The commands under each condition. This is the order of the struct's fields.
    runs: BTreeMap<Option<String>, Vec<&'a Command>>,
    indices: BTreeMap<&'a str, usize>,
}

pub(super) fn attribute(condition: Option<&str>, end: &str) -> String {
    condition.map(|condition| format!("#[cfg({condition})]{end}")).unwrap_or_default()
}

impl<'a> Raw<'a> {
    pub fn new(plan: &'a Plan<'a>, docs: &'a Docs<'a>, condition: Conditions<'a>, check_errors: bool) -> Self {
        let api = plan.selection.request.api.name();
        let mut runs = BTreeMap::<_, Vec<_>>::new();
        plan.commands().for_each(|command| runs.entry(condition(&command.name)).or_default().push(command));
        let indices = runs.values().flatten().map(|command| command.name.as_str()).zip(0..).collect();
        let checks = check_errors && plan.selection.commands.contains_key("glGetError");
        Self { plan, docs, condition, checks, api: api[..1].to_uppercase() + &api[1..], runs, indices }
    }

    pub fn runtime(&self) -> String {
        let mut code = fill(include_str!("runtime.rs.in"), &[("Api", &self.api)]);
        if self.checks {
            let arms = crate::plan::error_codes(&self.plan.selection)
                .map(|(name, value)| format!("                {value:#06x} => \"{name}\",\n"));
            code += &fill(include_str!("check.rs.in"), &[("Api", &self.api), ("NAMES", &arms.collect::<String>())]);
        }
        code
    }

    /// The struct, and what loading needs to know. A command falls back on its other names, as in the `gl` crate.
    pub fn pointers(&self) -> String {
        let selection = &self.plan.selection;
        let mut aliases = BTreeMap::<_, String>::new();
        for command in selection.registry.commands.values() {
            if let Some(alias) = &command.alias {
                aliases.entry(alias).or_default().extend([" ", &command.name]);
            }
        }
        let (mut fields, mut runs) = (String::new(), String::new());
        for (condition, commands) in &self.runs {
            let first = self.indices[commands[0].name.as_str()];
            runs += &format!("{}({first}, \"\n", attribute(condition.as_deref(), " "));
            for command in commands {
                fields += &format!("    #[doc(hidden)] pub {}: FnPtr,\n", self.plan.short_name(&command.name));
                let others = aliases.get(&command.name).map_or("", String::as_str);
                runs += &format!("{}{others}: {}\n", command.name, docs::needs(selection, command));
            }
            runs += "\"),\n";
        }
        format!(
            "/// The commands of one context.\n#[repr(C)]\npub struct {} {{\n{fields}    end: [FnPtr; 0],\n}}\n\n\
             /// Runs of fields, each with its first index and a line for each command: its names, and what it needs.\n\
             static COMMANDS: &[(usize, &str)] = &[\n{runs}];\n",
            self.api
        )
    }

    /// The constants and the commands of some blocks, for a module that exists under the condition `given`.
    pub fn items<'b>(&self, blocks: impl Iterator<Item = &'b Block<'b>>, given: Option<&str>) -> String {
        let own = |name: &str| (self.condition)(name).filter(|condition| Some(condition.as_str()) != given);
        let (mut constants, mut functions) = (String::from("\n"), String::new());
        let mut methods = BTreeMap::<_, String>::new();
        for block in blocks {
            for definition in &block.enums {
                constants.extend([attribute(own(&definition.name).as_deref(), " "), self.constant(definition)]);
            }
            for command in &block.commands {
                let condition = own(&command.name);
                functions += &self.function(command, condition.as_deref());
                *methods.entry(condition).or_default() += &self.method(command);
            }
        }
        let blocks = methods.iter().map(|(condition, methods)| {
            format!("\n{}impl {} {{\n{}}}\n", attribute(condition.as_deref(), "\n"), self.api, indented(methods))
        });
        [constants, functions].into_iter().chain(blocks).collect()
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
        format!("pub const {}: {ty} = {literal};\n", self.plan.short_name(&definition.name))
    }

    fn comment(&self, command: &Command) -> String {
        let text = self.docs.in_markdown(&self.plan.selection, command);
        text.lines().map(|line| if line.is_empty() { "///\n".to_owned() } else { format!("/// {line}\n") }).collect()
    }

    fn function(&self, command: &Command, condition: Option<&str>) -> String {
        let (name, index) = (self.plan.short_name(&command.name), self.indices[command.name.as_str()]);
        let (comment, cfg) = (self.comment(command), attribute(condition, " "));
        let (signature, arguments) = (types::signature_with(None, command), arguments(command));
        format!(
            "\n{comment}{cfg}#[inline] #[track_caller]\n\
             pub unsafe fn {name}{signature} {{ GLOBAL.{name}({arguments}) }}\n\
             {cfg}#[doc(hidden)] pub type {name} = Command<{index}>;\n"
        )
    }

    fn method(&self, command: &Command) -> String {
        let (name, index) = (self.plan.short_name(&command.name), self.indices[command.name.as_str()]);
        let comment = if self.docs.has_prose() { self.comment(command) } else { format!("/// See [`{name}()`].\n") };
        let types: Vec<_> = command.parameters.iter().map(|parameter| types::spell(&parameter.ty)).collect();
        let pointer = format!("unsafe extern \"system\" fn({}){}", types.join(", "), types::result(&command.result));
        let mut call = format!("transmute::<_, {pointer}>(self.address({index}))({})", arguments(command));
        if self.checks {
            call = format!("self.check(\"{name}\", {call})");
        }
        let signature = types::signature_with(Some("&self"), command);
        format!("{comment}#[inline] #[track_caller]\npub unsafe fn {name}{signature} {{ {call} }}\n")
    }
}

fn arguments(command: &Command) -> String {
    command.parameters.iter().map(|parameter| types::identifier(&parameter.name)).collect::<Vec<_>>().join(", ")
}
