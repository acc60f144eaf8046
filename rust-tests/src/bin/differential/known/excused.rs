//! Answers that may differ. After these, the two sides are still in the same state.

use gl_spec::table::{Scalar, Storage, Variable};
use gl_sys as gl;
use rust_tests::Records;

use crate::compare::Exchange;
use crate::feedback::Detail;
use crate::rules;

type OfAnswers = (&'static str, fn(&Exchange<'_>) -> bool);

pub const EXCUSED: &[OfAnswers] = &[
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
    ("polygon offset", |it| it.history.has_polygon_offset && it.differs_only_in(Detail::Depths)),
    ("flat shading", |it| it.history.has_flat_shading && it.differs_only_in(Detail::Colors)),
    ("spots without shininess", |it| {
        let is_dull = |face| it.drivers[0].query("glGetMaterialiv", &[face, gl::SHININESS]) == Some(0);
        it.history.has_spots && it.differs_only_in(Detail::Colors) && (is_dull(gl::FRONT) || is_dull(gl::BACK))
    }),
    ("lit raster positions", |it| {
        it.history.has_subtle_lighting
            && (it.asks(&[gl::CURRENT_RASTER_COLOR]) || it.differs_only_in(Detail::RasterColors))
    }),
    ("skips under pixel transfer", |it| {
        it.call.is("GetTexImage")
            && it.errors() == [0, 0]
            && it.history.has_pixel_transfer
            && it.history.has_skipped_pixels
    }),
    ("volumes of intensity", |it| {
        let image = [gl::TEXTURE_3D, it.call.enumerant("level"), gl::TEXTURE_INTENSITY_SIZE];
        let is_volume = it.call.is("GetTexImage") && it.call.enumerant("target") == gl::TEXTURE_3D;
        is_volume && it.errors() == [0, 0] && it.drivers[0].query("glGetTexLevelParameteriv", &image) > Some(0)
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
    ("coordinates without a texture", |it| {
        it.history.has_reflected_coordinates && it.asks(&[gl::CURRENT_RASTER_TEXTURE_COORDS])
    }),
    ("levels of mixed formats", |it| {
        let [target, level] = ["target", "level"].map(|name| it.call.enumerant(name));
        let format =
            |level| it.drivers[0].query("glGetTexLevelParameteriv", &[target, level, gl::TEXTURE_INTERNAL_FORMAT]);
        let is_other = |own| (0..3).map(format).any(|other| other != own && other != Some(1));
        it.call.is("GetTexImage") && it.errors() == [0, 0] && is_other(format(level))
    }),
    ("samples passed", |it| it.asks(&[gl::QUERY_RESULT, gl::QUERY_RESULT_AVAILABLE])),
    ("undefined images", |it| it.asks(&[gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE]) && it.answers[1].values == [0.0]),
];

pub fn excuse(exchange: &Exchange<'_>) -> Option<&'static str> {
    EXCUSED.iter().find(|(_, applies)| applies(exchange)).map(|(name, _)| *name)
}
