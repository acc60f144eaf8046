//! The differences where the specification allows both or sides with us. docs/conformance.md gives the clause for each.

use gl_spec::table::{Storage, Variable};
use gl_sys as gl;
use rust_tests::{Call, Driver};

use crate::compare::Exchange;
use crate::rules;

/// The enums of EXT_paletted_texture.
const PALETTED: std::ops::RangeInclusive<u32> = 0x80E2..=0x80ED;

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

type OfCall = (&'static str, fn(&Call, &Driver<'_>) -> bool);
type OfAnswers = (&'static str, fn(&Exchange<'_>) -> bool);

/// These would leave the two sides in different states, so neither makes the call.
const AVOIDED: &[OfCall] = &[
    ("extensions that Mesa lacks", |call, _| {
        let formats = ["internalformat", "pname"].map(|name| call.enumerant(name));
        call.family().contains("ColorTable")
            || call.is("ColorSubTable AddSwapHintRect")
            || formats.iter().any(|format| PALETTED.contains(format))
    }),
    ("multisampling", |call, _| call.number("samples") > 0.0),
    ("empty buffers", |call, ours| match call.family() {
        "SelectBuffer" | "FeedbackBuffer" => call.number("size") == 0.0,
        "MapBuffer" => ours.query("glGetBufferParameteriv", &[call.enumerant("target"), gl::BUFFER_SIZE]) == Some(0),
        _ => false,
    }),
    ("edge flags above 1", |call, _| call.is("EdgeFlag") && call.number("flag") > 1.0),
];

/// Calls that Mesa would carry out. It is spared them if we raise an error, or if the error could not be seen at once.
const REFUSED: &[OfCall] = &[
    ("names that were not generated", |call, _| {
        ["glBindFramebuffer", "glBindRenderbuffer"].contains(&call.name()) && call.is_accepted("target")
    }),
    ("missing colour buffers", |call, _| {
        [gl::BACK, gl::BACK_LEFT].contains(&(call.enumerant("buf") | call.enumerant("src")))
    }),
    ("index maps", |call, _| call.is("PixelMap") && call.enumerant("map") == gl::PIXEL_MAP_I_TO_I),
    ("render modes without a buffer", |call, _| call.is("RenderMode") && call.is_accepted("mode")),
    ("later versions", |call, _| call.is("SecondaryColorPointer") && call.number("size") == 4.0),
];

/// After these, the two sides are still in the same state.
const EXCUSED: &[OfAnswers] = &[
    ("several errors at once", |it| {
        let [ours, mesa] = it.errors();
        let may_be = || it.call.family().contains("Compressed") || rules::may_raise(it.call, &it.drivers[0], mesa);
        ours != mesa && ours != 0 && mesa != 0 && may_be()
    }),
    ("limits", |it| {
        let is_limit =
            |variable: &Variable| variable.storage == Storage::Limit || variable.name == "GL_QUERY_COUNTER_BITS";
        it.errors() == [0, 0] && it.call.variable().is_some_and(is_limit)
    }),
    ("stencil masks", |it| {
        it.asks(&[gl::STENCIL_VALUE_MASK, gl::STENCIL_WRITEMASK]) && it.answers[1].values == [255.0]
    }),
    ("undefined images", |it| match it.call.family() {
        "GenerateMipmap" => it.errors() == [0, gl::INVALID_OPERATION],
        "GetCompressedTexImage" => it.errors() == [gl::INVALID_OPERATION, 0],
        _ => false,
    }),
];

pub fn refused(call: &Call, ours: &Driver<'_>) -> Option<&'static str> {
    REFUSED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}

pub fn avoided(call: &Call, ours: &Driver<'_>) -> Option<&'static str> {
    AVOIDED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}

pub fn excuse(exchange: &Exchange<'_>) -> Option<&'static str> {
    EXCUSED.iter().find(|(_, applies)| applies(exchange)).map(|(name, _)| *name)
}

#[test]
fn the_manual_lists_each_known_difference() {
    let manual = include_str!("../../../../docs/conformance.md").to_lowercase();
    for name in AVOIDED.iter().chain(REFUSED).map(|it| it.0).chain(EXCUSED.iter().map(|it| it.0)) {
        assert!(manual.contains(&format!("\n| {} |", name.to_lowercase())), "{name}");
    }
}
