//! Rust bindings: one file for `glassbox generate`, and the crate gl-sys.

pub mod gl_sys;
mod raw;
mod typed;
mod types;

use raw::Raw;

use crate::docs::{self, Docs};
use crate::plan::Plan;

/// What generated bindings cannot help.
const ALLOW: &str = "allow(
    clippy::all, clippy::pedantic, clippy::undocumented_unsafe_blocks, dead_code, missing_docs, non_camel_case_types,
    non_snake_case, non_upper_case_globals, rustdoc::bare_urls, unsafe_op_in_unsafe_fn, unused_imports
)";

/// One file, for `mod` or for `include!`.
pub(crate) fn file(plan: &mut Plan<'_>, docs: &Docs<'_>, check_errors: bool, banner: &[String]) -> String {
    let types = indented(&types::module(plan));
    let raw = Raw::new(plan, docs, &|_| None, check_errors);
    let banner: String = banner.iter().map(|line| format!("// {}\n", docs::one_line(line))).collect();
    let (runtime, pointers, items) = (raw.runtime(), raw.pointers(), raw.items(plan.blocks.iter(), None));
    format!(
        "{banner}\npub use self::bindings::*;\n\n#[rustfmt::skip]\n#[{ALLOW}]\nmod bindings {{\n\n\
         pub mod types {{\n{types}}}\nuse self::types::*;\n\n{runtime}\n{pointers}{items}\n}}\n"
    )
}

fn indented(code: &str) -> String {
    code.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") }).collect()
}
