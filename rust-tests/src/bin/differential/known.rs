//! The differences where the specification allows both or sides with us. docs/conformance.md gives the clause for each.

use gl_spec::table::{Scalar, Storage, Variable};
use gl_sys as gl;
use rust_tests::{Call, Driver, Records, Value};

use crate::compare::Exchange;
use crate::history::History;
use crate::rules;

const LATE_ATTRIBUTES: &str = "late attributes";

/// The enums of EXT_paletted_texture.
const PALETTED: std::ops::RangeInclusive<u32> = 0x80E2..=0x80ED;

pub fn is_lacking(call: &Call) -> bool {
    call.family().contains("ColorTable")
        || matches!(call.family(), "ColorSubTable" | "AddSwapHintRect")
        || ["internalformat", "pname"].iter().any(|name| PALETTED.contains(&call.enumerant(name)))
}

type OfCall = (&'static str, fn(&Call, &Driver<'_>) -> bool);
type OfAnswers = (&'static str, fn(&Exchange<'_>) -> bool);

/// These would leave the two sides in different states, so neither makes the call.
const AVOIDED: &[OfCall] = &[
    ("extensions that Mesa lacks", |call, _| is_lacking(call)),
    ("multisampling", |call, _| call.number("samples") > 0.0),
    ("empty buffers", |call, ours| match call.family() {
        "SelectBuffer" | "FeedbackBuffer" => call.number("size") == 0.0,
        "MapBuffer" => ours.query("glGetBufferParameteriv", &[call.enumerant("target"), gl::BUFFER_SIZE]) == Some(0),
        _ => false,
    }),
    ("flags above 1", |call, _| call.is("EdgeFlag DepthMask") && call.number("flag") > 1.0),
    ("texture borders", |call, _| call.number("border") == 1.0),
    ("interleaved arrays", |call, ours| {
        call.is("InterleavedArrays")
            && [gl::SECONDARY_COLOR_ARRAY, gl::FOG_COORD_ARRAY].iter().any(|&array| ours.ask(array) != Some(0))
    }),
    ("incomplete framebuffers", |call, ours| {
        let is_compiled_drawing = ours.list_mode() != 0 && (call.is("Begin Rect") || call.reads_arrays());
        (is_compiled_drawing
            || call.is("RasterPos WindowPos EvalMesh1 EvalMesh2 CallList CallLists Bitmap DrawPixels CopyPixels"))
            && !ours.can_draw()
    }),
    ("errors in lists", |call, ours| {
        let has_negative_count =
            matches!(call.argument("count"), Some(Value::Elements(_, counts)) if counts.contains(&-1.0));
        let has_short_stride =
            || ["stride", "ustride", "vstride"].iter().any(|it| call.argument(it).is_some() && call.number(it) < 4.0);
        ours.list_mode() != 0 && (has_negative_count || (call.is("Map1 Map2") && has_short_stride()))
    }),
    ("blits in lists", |call, ours| call.is("BlitFramebuffer") && ours.list_mode() != 0),
    ("draws without positions", |call, ours| {
        call.reads_arrays() && !call.is("ArrayElement") && ours.ask(gl::VERTEX_ARRAY) == Some(0)
    }),
    ("nested pushes", |call, ours| {
        let is_nested = || ours.ask(gl::ATTRIB_STACK_DEPTH) != Some(0);
        call.is("PushAttrib") && call.enumerant("mask") != u32::MAX && is_nested()
    }),
    ("primitives in lists", |call, ours| call.is("EndList") && ours.is_recording_primitive()),
    ("fractions for integers", |call, _| {
        let value = call.number("param") + call.number("params");
        value.fract() != 0.0
            && call.variable().is_some_and(|variable| !matches!(variable.ty.scalar, Scalar::Float | Scalar::Double))
    }),
    ("primitives in lists", |call, ours| {
        (call.is("Begin Rect EvalMesh1 EvalMesh2") || call.reads_arrays())
            && ours.list_mode() == gl::COMPILE_AND_EXECUTE
    }),
    ("one value for several", |call, _| {
        call.argument("param").is_some() && call.variable().is_some_and(|variable| variable.ty.count > 1)
    }),
    ("depth and stencil attachments", |call, ours| {
        let format =
            || ours.query("glGetRenderbufferParameteriv", &[gl::RENDERBUFFER, gl::RENDERBUFFER_INTERNAL_FORMAT]);
        let fits = || {
            ours.ask(gl::RENDERBUFFER_BINDING) == Some(call.number("renderbuffer") as i32)
                && format() == Some(gl::DEPTH24_STENCIL8 as i32)
        };
        call.is("FramebufferRenderbuffer") && call.enumerant("attachment") == gl::DEPTH_STENCIL_ATTACHMENT && !fits()
    }),
    ("projective model-view matrices", |call, ours| {
        let is_projective = matches!(call.argument("m"), Some(Value::Elements(_, m)) if [3, 7, 11, 12, 13, 14].iter().any(|&at| m[at] != 0.0) || m[15] != 1.0);
        (is_projective || call.is("Frustum"))
            && (ours.list_mode() != 0 || ours.ask(gl::MATRIX_MODE) == Some(gl::MODELVIEW as i32))
    }),
    ("switches under GL_ENABLE_BIT", |call, ours| {
        call.is("Enable Disable")
            && matches!(call.enumerant("cap"), gl::LIGHT0..=gl::LIGHT7 | gl::COLOR_SUM)
            && (ours.list_mode() != 0 || ours.ask(gl::ATTRIB_STACK_DEPTH) != Some(0))
    }),
    ("empty copies", |call, _| call.is("CopyPixels") && call.number("width") * call.number("height") == 0.0),
    ("compression", |call, _| (gl::COMPRESSED_ALPHA..=gl::COMPRESSED_RGBA).contains(&call.enumerant("internalformat"))),
    ("pops into another framebuffer", |call, ours| {
        call.is("BindFramebuffer DeleteFramebuffers") && ours.ask(gl::ATTRIB_STACK_DEPTH) != Some(0)
    }),
    ("copies without a read buffer", |call, ours| {
        call.family().starts_with("CopyTex") && (ours.list_mode() != 0 || ours.ask(gl::READ_BUFFER) == Some(0))
    }),
    ("normals of raster positions", |call, ours| {
        let is_on = |name| ours.ask(name) != Some(0);
        call.is("RasterPos") && is_on(gl::LIGHTING) && (is_on(gl::NORMALIZE) || is_on(gl::RESCALE_NORMAL))
    }),
    ("pops in lists", |call, ours| call.is("PushAttrib PopAttrib") && ours.list_mode() != 0),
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
    ("failed changes of render mode", |call, _| call.is("RenderMode")),
    ("later versions", |call, _| call.is("SecondaryColorPointer") && call.number("size") == 4.0),
    ("failed array pointers", |call, _| call.family().ends_with("Pointer") && call.argument("stride").is_some()),
    ("oblong cube map proxies", |call, _| {
        call.enumerant("target") == gl::PROXY_TEXTURE_CUBE_MAP && call.number("width") != call.number("height")
    }),
    ("arrays as switches", |call, _| {
        call.is("Enable Disable") && [gl::FOG_COORD_ARRAY, gl::SECONDARY_COLOR_ARRAY].contains(&call.enumerant("cap"))
    }),
];

/// After these, the two sides are still in the same state.
const EXCUSED: &[OfAnswers] = &[
    ("several errors at once", |it| {
        let [ours, mesa] = it.errors();
        let may_be = || {
            ["Compressed", "FramebufferTexture", "CallList", "End"].iter().any(|part| it.call.family().contains(part))
                || rules::may_raise(it.call, &it.drivers[0], mesa)
        };
        ours != mesa && ours != 0 && mesa != 0 && may_be()
    }),
    ("limits", |it| {
        let is_limit =
            |variable: &Variable| variable.storage == Storage::Limit || variable.name == "GL_QUERY_COUNTER_BITS";
        it.errors() == [0, 0] && it.call.variable().is_some_and(is_limit)
    }),
    ("masks", |it| it.asks(&[gl::INDEX_WRITEMASK]) && it.answers[1].values[0] < 0.0),
    ("masks", |it| {
        it.asks(&[gl::STENCIL_VALUE_MASK, gl::STENCIL_WRITEMASK])
            && (it.answers[1].values == [255.0] || it.answers[0].values[0] < 0.0)
    }),
    ("undefined images", |it| match it.call.family() {
        "GenerateMipmap" => it.errors() == [0, gl::INVALID_OPERATION],
        "GetCompressedTexImage" => it.errors() == [gl::INVALID_OPERATION, 0],
        _ => false,
    }),
    ("missing colour buffers", |it| {
        let attachment = it.call.enumerant("attachment");
        it.call.command.is_query() && (gl::FRONT_RIGHT..=gl::AUX3).contains(&attachment)
    }),
    ("component sizes", |it| {
        let is_size = |variable: &Variable| {
            ["image", "renderbuffer", "attachment"].contains(&&*variable.scope) && variable.name.ends_with("_SIZE")
        };
        it.errors() == [0, 0] && it.call.variable().is_some_and(is_size)
    }),
    ("undefined images", |it| it.asks(&[gl::TEXTURE_INTERNAL_FORMAT]) && it.answers[0].values == [1.0]),
    ("answers despite an error", |it| {
        it.errors()[0] != 0 && it.errors()[0] == it.errors()[1] && it.answers[0].bytes.is_empty()
    }),
    ("colour indices", |it| it.asks(&[gl::INDEX_CLEAR_VALUE])),
    ("stencil attachments", |it| {
        it.asks(&[gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE]) && it.answers[0].values == [gl::INDEX.into()]
    }),
    ("unclamped colours", |it| {
        let is_clamped = |ours: f64, mesa: f64| (ours - mesa.clamp(0.0, 1.0)).abs() < 1e-3;
        let is_color = it.errors() == [0, 0] && it.call.variable().is_some_and(|variable| variable.ty.normalized);
        let [ours, mesa] = it.in_floats().filter(|_| is_color).unwrap_or_default();
        ours != mesa && ours.len() == mesa.len() && ours.iter().zip(mesa).all(|(&ours, mesa)| is_clamped(ours, mesa))
    }),
    ("floats as integers", |it| {
        let is_scaled =
            |variable: &Variable| variable.name.ends_with("_MATRIX") || variable.name == "GL_TEXTURE_PRIORITY";
        let is_truncated = || it.answers[0].values.iter().zip(&it.answers[1].values).all(|(a, b)| (a - b).abs() <= 1.0);
        let is_float =
            |variable: &Variable| variable.ty.scalar == Scalar::Float && (is_scaled(variable) || is_truncated());
        let as_integers = it.call.command.scalars.last() == Some(&rust_tests::Scalar::Int);
        it.errors() == [0, 0]
            && as_integers
            && (it.call.variable().is_some_and(is_float) || (it.call.is("GetMap") && is_truncated()))
    }),
    ("outlined polygons", |it| it.history.has_outlines && it.errors() == [0, 0] && it.answers[0].records.is_some()),
    ("cutting quadrilaterals", |it| {
        it.history.has_odd_quads && it.errors() == [0, 0] && it.answers[0].records.is_some()
    }),
    ("mapped addresses", |it| {
        it.asks(&[gl::BUFFER_MAP_POINTER]) && it.answers.iter().all(|answer| answer.values != [0.0])
    }),
    ("later versions", |it| {
        it.call.variable().is_some_and(|variable| variable.scope == "attachment")
            && it.call.enumerant("attachment") == gl::DEPTH_STENCIL_ATTACHMENT
            && it.errors() == [0, gl::INVALID_OPERATION]
    }),
    ("index maps", |it| {
        it.call.is("GetPixelMap") && it.call.enumerant("map") <= gl::PIXEL_MAP_S_TO_S && !it.call.name().ends_with("fv")
    }),
    ("skipped bits", |it| it.call.is("GetPolygonStipple") && it.drivers[0].ask(gl::PACK_SKIP_PIXELS) != Some(0)),
    ("textures that were never bound", |it| it.call.is("AreTexturesResident") && it.errors() == [gl::INVALID_VALUE, 0]),
    ("array counts", |it| it.call.variable().is_some_and(|variable| variable.name.ends_with("_ARRAY_COUNT_EXT"))),
    ("floats as integers", |it| {
        let is_normalized = it.call.variable().is_some_and(|variable| variable.ty.normalized);
        is_normalized
            && it.in_floats().is_some_and(|[ours, mesa]| ours == mesa && ours.iter().any(|value| value.abs() >= 1.0))
    }),
    ("transposed texture matrices", |it| {
        it.asks(&[gl::TRANSPOSE_TEXTURE_MATRIX]) && it.drivers[0].ask(gl::ACTIVE_TEXTURE) != Some(gl::TEXTURE0 as i32)
    }),
    ("component sizes", |it| {
        let is_visual =
            it.asks(&[gl::STENCIL_REF]) || it.call.variable().is_some_and(|variable| variable.scope == "visual");
        is_visual && it.errors() == [0, 0] && it.drivers[0].ask(gl::DRAW_FRAMEBUFFER_BINDING) != Some(0)
    }),
    ("access after unmapping", |it| it.asks(&[gl::BUFFER_ACCESS]) && it.answers[1].values == [gl::READ_WRITE.into()]),
    ("coordinates without a texture", |it| {
        let has_coordinates =
            matches!(it.answers[0].records, Some(Records::Feedback { ty: gl::_3D_COLOR_TEXTURE.., .. }));
        has_coordinates && it.history.has_derived_coordinates && it.errors() == [0, 0]
    }),
    ("samples passed", |it| it.asks(&[gl::QUERY_RESULT, gl::QUERY_RESULT_AVAILABLE])),
    ("undefined images", |it| it.asks(&[gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE]) && it.answers[1].values == [0.0]),
];

pub fn refused(call: &Call, ours: &Driver<'_>) -> Option<&'static str> {
    REFUSED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}

pub fn avoided(call: &Call, ours: &Driver<'_>, history: &History) -> Option<&'static str> {
    let has_fewer_components = call.is("Color TexCoord MultiTexCoord") && !call.name().contains('4');
    let is_mixed =
        has_fewer_components && (ours.is_inside() || ours.list_mode() != 0) && history.is_mixed_attribute(call);
    if is_mixed || (history.is_late_attribute(call) && (ours.list_mode() != 0 || has_fewer_components)) {
        return Some(LATE_ATTRIBUTES);
    }
    AVOIDED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}

pub fn excuse(exchange: &Exchange<'_>) -> Option<&'static str> {
    EXCUSED.iter().find(|(_, applies)| applies(exchange)).map(|(name, _)| *name)
}

#[test]
fn the_manual_lists_each_known_difference() {
    let manual = include_str!("../../../../docs/conformance.md").to_lowercase();
    for name in
        AVOIDED.iter().chain(REFUSED).map(|it| it.0).chain(EXCUSED.iter().map(|it| it.0)).chain([LATE_ATTRIBUTES])
    {
        assert!(manual.contains(&format!("\n| {} |", name.to_lowercase())), "{name}");
    }
}
