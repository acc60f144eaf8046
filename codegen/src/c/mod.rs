//! How C spells the registry's declarations.

pub(crate) mod loader;

use gl_spec::registry::{Command, Enum, Type};

use crate::plan::words;
use crate::primitive;

pub(crate) const BEGIN_EXTERN_C: &str = "#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
pub(crate) const END_EXTERN_C: &str = "#ifdef __cplusplus\n}\n#endif\n";

/// Replaces each `@KEY@` in a template.
pub(crate) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let value = |key: &str| values.iter().find(|(name, _)| *name == key).expect("each key of a template has a value").1;
    template.split('@').enumerate().map(|(index, part)| if index % 2 == 1 { value(part) } else { part }).collect()
}

/// The definition of a type, as a line; nothing if another header defines it.
pub(crate) fn type_definition(ty: &Type, convention: &str) -> String {
    if ty.code.is_empty() {
        return String::new();
    }
    plain_types(&ty.code, |name| name.starts_with("khronos_")).replace("APIENTRY ", convention) + "\n"
}

/// Spells the chosen types of other headers in C's own terms.
pub(crate) fn plain_types(code: &str, is_chosen: impl Fn(&str) -> bool) -> String {
    let pieces = code.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut plain = String::new();
    for piece in pieces {
        let word = words(piece).next().unwrap_or_default();
        match Some(word).filter(|word| is_chosen(word)).and_then(primitive::find).filter(|found| !found.c.is_empty()) {
            Some(found) => plain.extend([found.c, &piece[word.len()..]]),
            None => plain.push_str(piece),
        }
    }
    plain
}

pub(crate) fn define(definition: &Enum) -> String {
    format!("#define {} {}\n", definition.name, definition.literal)
}

/// `PFNGLCLEARPROC`.
pub(crate) fn pointer_type(command: &Command) -> String {
    format!("PFN{}PROC", command.name.to_uppercase())
}

/// `convention` is empty or ends in a space.
pub(crate) fn pointer_typedef(command: &Command, convention: &str) -> String {
    format!("typedef {};\n", declaration(command, &format!("({convention}*{})", pointer_type(command))))
}

/// The command's result and parameters around `declarator`.
pub(crate) fn declaration(command: &Command, declarator: &str) -> String {
    let parameters: Vec<_> = command.parameters.iter().map(|it| it.ty.declare(&parameter_name(&it.name))).collect();
    let list = if parameters.is_empty() { "void".to_owned() } else { parameters.join(", ") };
    format!("{}({list})", command.result.declare(declarator))
}

/// Avoids the keywords of C++, and the macros of windows.h.
pub(crate) fn parameter_name(name: &str) -> String {
    const TAKEN: &[&str] = &[
        "class",
        "delete",
        "export",
        "far",
        "friend",
        "interface",
        "namespace",
        "near",
        "new",
        "operator",
        "private",
        "public",
        "small",
        "template",
        "this",
        "virtual",
    ];
    if TAKEN.contains(&name) { format!("{name}_") } else { name.to_owned() }
}
