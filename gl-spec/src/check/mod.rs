//! Finds where pages contradict the registry, OpenGL's own conventions, each other or the corrected table.

mod claims;
mod conventions;
mod registry;

use crate::facts::Page;
use crate::registry::Registry;
use crate::table::Table;
use crate::text::Problem;

/// In the order of files and lines. `table` is the one to compare with, so it should not have been given these pages.
pub fn contradictions(pages: &[Page], registry: &Registry, table: &Table) -> Vec<Problem> {
    let mut found = registry::check(pages, registry, table);
    found.extend(pages.iter().flat_map(conventions::check));
    found.extend(claims::check(pages, table));
    found.sort_by(|a, b| (&a.file, a.line, &a.message).cmp(&(&b.file, b.line, &b.message)));
    found.dedup();
    found
}

impl Page {
    fn problem(&self, line: usize, message: String) -> Problem {
        Problem::new(&self.path, Some(line), message)
    }
}
