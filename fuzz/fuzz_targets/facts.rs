//! The reader of files of facts, and what is done with any page's facts: the check, and the join into the table.

#![no_main]

use std::sync::LazyLock;

use gl_spec::corrections::Corrections;
use gl_spec::registry::{Api, Registry};
use gl_spec::table::Table;
use gl_spec::text::Text;
use gl_spec::{check, facts};
use libfuzzer_sys::fuzz_target;

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::bundled(Api::Gl));
static TABLE: LazyLock<Table> = LazyLock::new(|| Table::join(&REGISTRY, &[], &Corrections::default()).unwrap());

fuzz_target!(|bytes: &[u8]| {
    let Ok(pages) = Text::decode("facts", bytes).and_then(|text| facts::parse(&text)) else { return };
    drop((facts::write(&pages), check::contradictions(&pages, &REGISTRY, &TABLE)));
    // A join takes a hundred times as long as the rest.
    if bytes.len() % 32 == 0 {
        Table::join(&REGISTRY, &pages, &Corrections::default()).expect("no page makes the table fail");
    }
});
