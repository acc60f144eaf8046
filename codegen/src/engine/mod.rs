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

use gl_spec::table::Table;
use proc_macro2::TokenStream;

use crate::output::format_rust;

/// The table asks for something that no code can be generated for.
#[derive(Debug)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

type Result<T> = std::result::Result<T, Error>;

/// The generated modules of `gl-engine`: file names and Rust source.
pub fn modules(table: &Table) -> Result<Vec<(&'static str, String)>> {
    let forms = forms::collect(table)?;
    let dispatch = dispatch::emit(table, &forms)?;
    let modules = [
        ("constants.rs", enums::constants(table)),
        ("enums.rs", enums::emit(table)?),
        ("variables.rs", variables::emit(table)?),
        ("queries.rs", queries::emit(table)?),
        ("settings.rs", settings::emit(table)?),
        ("dispatch.rs", dispatch),
        ("lists.rs", lists::emit(&forms)),
        ("descriptions.rs", descriptions::emit(table, &forms)?),
    ];
    modules.into_iter().map(|(name, tokens)| Ok((name, source(tokens)?))).collect()
}

/// The C entry points of the shared library, as Rust source.
pub fn entry_points(table: &Table) -> Result<String> {
    source(entries::emit(table, &forms::collect(table)?)?)
}

fn source(tokens: TokenStream) -> Result<String> {
    format_rust("codegen::engine", tokens).map_err(|error| Error(error.to_string()))
}
