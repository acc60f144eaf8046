//! The differences where the specification allows both or sides with us. docs/conformance.md gives the clause for each.

use gl_spec::table::Storage;
use gl_sys as gl;
use rust_tests::{Call, Driver};

use crate::compare::Exchange;
use crate::rules;

/// What earlier calls have done that no query shows.
#[derive(Default)]
pub struct History {
    /// Some texture may hold what was drawn, filtered or left undefined.
    pub has_derived_texels: bool,
}

impl History {
    pub fn note(&mut self, call: &Call) {
        self.has_derived_texels |=
            ["CopyTex", "GenerateMipmap", "FramebufferTexture"].iter().any(|it| call.family().starts_with(it))
                || call.enumerant("pname") == gl::GENERATE_MIPMAP;
    }
}

type Avoided = (&'static str, fn(&Call, &Driver<'_>) -> bool);
type Excused = (&'static str, fn(&Exchange<'_>) -> bool);

/// These would leave the two sides in different states, so neither makes the call.
const AVOIDED: &[Avoided] = &[("extensions that Mesa lacks", |call, _| {
    call.family().contains("ColorTable") || call.is("ColorSubTable AddSwapHintRect")
})];

/// After these, the two sides are still in the same state.
const EXCUSED: &[Excused] = &[
    ("several errors at once", |it| {
        let [ours, mesa] = it.errors();
        ours != mesa && ours != 0 && mesa != 0 && rules::may_raise(it.call, &it.drivers[0], mesa)
    }),
    ("limits", |it| {
        it.errors() == [0, 0] && it.call.variable().is_some_and(|variable| variable.storage == Storage::Limit)
    }),
];

pub fn avoided(call: &Call, ours: &Driver<'_>) -> Option<&'static str> {
    AVOIDED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}

pub fn excuse(exchange: &Exchange<'_>) -> Option<&'static str> {
    EXCUSED.iter().find(|(_, applies)| applies(exchange)).map(|(name, _)| *name)
}

#[test]
fn the_manual_lists_each_known_difference() {
    let manual = include_str!("../../../../docs/conformance.md").to_lowercase();
    for name in AVOIDED.iter().map(|it| it.0).chain(EXCUSED.iter().map(|it| it.0)) {
        assert!(manual.contains(&format!("\n| {} |", name.to_lowercase())), "{name}");
    }
}
