//! The reader of corrections, and the table that they give.

#![no_main]

use std::sync::LazyLock;

use gl_spec::corrections::Corrections;
use gl_spec::registry::{Api, Registry};
use gl_spec::table::Table;
use gl_spec::text::Text;
use libfuzzer_sys::fuzz_target;

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::bundled(Api::Gl));

fuzz_target!(|bytes: &[u8]| {
    let mut corrections = Corrections::default();
    let is_read = Text::decode("corrections", bytes).and_then(|text| corrections.read(&text)).is_ok();
    // A join takes a thousand times as long as the reading.
    if is_read
        && bytes.len() % 8 == 0
        && let Ok(table) = Table::join(&REGISTRY, &[], &corrections)
    {
        table
            .commands
            .values()
            .flat_map(|command| &command.rules)
            .for_each(|rule| drop(table.explain(&rule.condition)));
    }
});
