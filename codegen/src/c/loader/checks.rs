//! Wrappers that report a command that was not loaded, and each error that a call raises.

use gl_spec::registry::Command;

use super::Loader;
use crate::{c, docs, plan};

impl Loader<'_> {
    /// `glassbox_gl_checked_Clear`.
    pub(super) fn wrapper_name(&self, command: &Command) -> String {
        self.symbol(&format!("checked_{}", self.field(command)))
    }

    pub(super) fn wrapper_head(&self, command: &Command) -> String {
        self.spell(c::declaration(command, &format!("GLAPIENTRY {}", self.wrapper_name(command))))
    }

    pub(super) fn wrappers(&self) -> String {
        let selection = &self.plan.selection;
        let mut code = c::fill(include_str!("checks.c.in"), &[("API", &self.upper)]);
        let get_error = selection.commands.get("glGetError").map(|selected| self.slot(&self.field(selected.item)));
        if let Some(get_error) = &get_error {
            let cases = plan::error_codes(selection);
            let names: String =
                cases.map(|(name, value)| format!("    case {value:#06x}: return \"{name}\";\n")).collect();
            code += &c::fill(include_str!("check_error.c.in"), &[("NAMES", &names), ("GET_ERROR", get_error)]);
        }
        let wrappers: String = self.commands().map(|command| self.wrapper(command, get_error.is_some())).collect();
        if wrappers.is_empty() {
            code += "\n/* No command was chosen, so nothing else refers to it. */\n";
            code += &format!("GlassboxErrorHandler {} = report;\n", self.symbol("report"));
        }
        code + &wrappers
    }

    fn wrapper(&self, command: &Command, has_errors: bool) -> String {
        let (name, pointer) = (&command.name, self.slot(&self.field(command)));
        let arguments: Vec<_> = command.parameters.iter().map(|it| c::parameter_name(&it.name)).collect();
        let call = format!("{pointer}({})", arguments.join(", "));
        let has_result = !command.result.is_void();

        let mut body = Vec::new();
        if has_result {
            body.push(format!("{};", self.spell(command.result.declare("call_result"))));
        }
        let no_context =
            if self.per_context { format!("{} == NULL || ", self.symbol("current")) } else { String::new() };
        let needs = docs::needs(&self.plan.selection, command);
        body.push(format!("if ({no_context}{pointer} == NULL) {{"));
        body.push(format!("    report(\"{name}\", 0, \"not loaded: it needs {needs}\");"));
        body.push(format!("    return{};", if has_result { " 0" } else { "" }));
        body.push("}".to_owned());
        body.push(if has_result { format!("call_result = {call};") } else { format!("{call};") });
        match name.as_str() {
            _ if !has_errors => {}
            "glGetError" => body.extend(
                [
                    "if (taken_error != GL_NO_ERROR && !inside_begin) {",
                    "    call_result = taken_error;",
                    "    taken_error = GL_NO_ERROR;",
                    "}",
                ]
                .map(str::to_owned),
            ),
            "glBegin" => body.push("inside_begin = 1;".to_owned()),
            "glEnd" => body.extend(["inside_begin = 0;", "check(\"glBegin...glEnd\");"].map(str::to_owned)),
            _ => body.push(format!("check(\"{name}\");")),
        }
        if has_result {
            body.push("return call_result;".to_owned());
        }
        format!("\n{} {{\n    {}\n}}\n", self.wrapper_head(command), body.join("\n    "))
    }
}
