//! What the engine and the shared library are generated from the table: everything but what a command does.

mod checks;
mod descriptions;
mod dispatch;
mod entries;
mod enums;
mod forms;
mod lists;
mod names;
mod queries;
mod settings;
mod terms;
mod variables;

use gl_spec::registry::Registry;
use gl_spec::table::Table;

use crate::{Error, Files, format_rust};

const GENERATOR: &str = "codegen::engine";

type Result<T> = std::result::Result<T, Error>;

/// The table asks for something that no code can be generated for.
fn error(message: String) -> Error {
    message.into()
}

/// The generated modules of `gl-engine`. The registry names the enums that the table does not have.
pub fn modules(table: &Table, registry: &Registry) -> Result<Files> {
    let forms = forms::collect(table)?;
    let modules = [
        ("constants.rs", enums::constants(table)),
        ("enums.rs", enums::emit(table)?),
        ("variables.rs", variables::emit(table)?),
        ("queries.rs", queries::emit(table)?),
        ("settings.rs", settings::emit(table)?),
        ("dispatch.rs", dispatch::emit(table, &forms)?),
        ("lists.rs", lists::emit(&forms)),
        ("descriptions.rs", descriptions::emit(table, registry, &forms)?),
    ];
    let mut files = Files::default();
    for (name, tokens) in modules {
        files.add(name, format_rust(GENERATOR, tokens)?);
    }
    Ok(files)
}

/// The C entry points of the shared library, as Rust source.
pub fn entry_points(table: &Table) -> Result<String> {
    format_rust(GENERATOR, entries::emit(table, &forms::collect(table)?)?)
}
