//! Which commands can break memory safety although their arguments look harmless.

use gl_spec::registry::{Command, Parameter, Shape};

use super::Typed;

/// OpenGL writes through their pointers during later calls.
const KEEP_POINTERS: &[&str] = &["glFeedbackBuffer", "glSelectBuffer"];
/// Their untyped pointers cover just so many bytes: no pixel storage mode or bound buffer has a say.
const PLAIN_BYTES: &[&str] = &[
    "glBufferData",
    "glBufferStorage",
    "glBufferSubData",
    "glGetBufferSubData",
    "glGetNamedBufferSubData",
    "glNamedBufferData",
    "glNamedBufferStorage",
    "glNamedBufferSubData",
];

/// The command of the core that this is, or is another name for.
fn core_name(command: &Command) -> &str {
    command.alias.as_ref().unwrap_or(&command.name)
}

/// Whether the registry's length for a pointer is all that the call will ever touch.
pub(super) fn trusts_length(command: &Command, parameter: &Parameter) -> bool {
    let is_constant = parameter.len.as_ref().is_some_and(|len| len.parse::<usize>().is_ok());
    // With a `pname`, a constant is only the usual case: glGetVertexAttribIiv says 1, and may write 4.
    let is_usual_case =
        is_constant && parameter.name != "length" && command.parameters.iter().any(|it| it.name == "pname");
    let is_typed = parameter.ty.base != "void" || PLAIN_BYTES.contains(&core_name(command));
    is_typed && !is_usual_case && !KEEP_POINTERS.contains(&core_name(command))
}

/// Whether one value of `target` (that of AMD_pinned_memory) makes the buffer keep the caller's memory.
pub(super) fn may_pin_memory(command: &Command) -> bool {
    ["glBufferData", "glBufferStorage"].contains(&core_name(command))
}

impl Typed<'_> {
    /// Whether a parameter is a pointer under another name, as GLsync is.
    pub(super) fn is_handle(&self, parameter: &Parameter) -> bool {
        self.plan.types().find(|ty| ty.name == parameter.ty.base).is_some_and(|ty| match ty.shape() {
            Shape::Alias(target) => target.is_pointer(),
            _ => true,
        })
    }

    /// What the caller must see to, apart from pointers. None if there is nothing.
    pub(super) fn hazard(&self, command: &Command) -> Option<&'static str> {
        let name = core_name(command);
        let draws = name.contains("Draw") && !name.contains("DrawBuffer");
        if self.plan.selection.commands.get(name).is_none_or(|selected| selected.feature.is_none()) {
            Some("The caller keeps the rules of the extension, whose reach into memory the registry does not state.")
        } else if (draws && name != "glDrawPixels") || name == "glArrayElement" {
            Some("Each enabled array, and each buffer that a shader uses, must cover all that is read or written.")
        } else if name.starts_with("glDispatch") {
            Some("Each buffer that the shader uses must cover all that is read or written.")
        } else {
            None
        }
    }
}
