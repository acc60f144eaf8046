//! The decoder, and the readers of Markdown, HTML, plain text and DocBook. gl-spec/tests/pages has a seed for each.

#![no_main]

use gl_spec::facts;
use gl_spec::pages::Reading;
use gl_spec::text::Text;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let mut reading = Reading::default();
    if Text::decode("page", bytes).and_then(|text| reading.add(&text)) == Ok(true) {
        drop((facts::write(&reading.pages), reading.prose()));
    }
});
