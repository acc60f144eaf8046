//! Calls that would leave the two sides in different states.

use gl_spec::table::Scalar;
use gl_sys as gl;
use rust_tests::{Call, Driver, Value};

use crate::history::{self, History};

/// The enums of EXT_paletted_texture.
const PALETTED: std::ops::RangeInclusive<u32> = 0x80E2..=0x80ED;

pub fn is_lacking(call: &Call) -> bool {
    call.family().contains("ColorTable")
        || matches!(call.family(), "ColorSubTable" | "AddSwapHintRect")
        || ["internalformat", "pname"].iter().any(|name| PALETTED.contains(&call.enumerant(name)))
}

type OfCall = (&'static str, fn(&Call, &Driver<'_>) -> bool);
type OfHistory = (&'static str, fn(&Call, &Driver<'_>, &History) -> bool);

/// Neither side makes these.
pub const AVOIDED: &[OfCall] = &[
    ("extensions that Mesa lacks", |call, _| is_lacking(call)),
    ("multisampling", |call, _| call.number("samples") > 0.0),
    ("empty buffers", |call, ours| match call.family() {
        "SelectBuffer" | "FeedbackBuffer" => call.number("size") == 0.0,
        "MapBuffer" => ours.query("glGetBufferParameteriv", &[call.enumerant("target"), gl::BUFFER_SIZE]) == Some(0),
        _ => false,
    }),
    ("flags above 1", |call, _| {
        call.is("EdgeFlag DepthMask SampleCoverage") && call.number("flag") + call.number("invert") > 1.0
    }),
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
        let is_no_model = call.is("ShadeModel") && call.enumerant("mode") == 0;
        ours.list_mode() != 0 && (has_negative_count || is_no_model || (call.is("Map1 Map2") && has_short_stride()))
    }),
    ("empty images in lists", |call, ours| {
        let is_empty = |name| call.argument(name).is_some() && call.number(name) <= 0.0;
        let is_image = call.is("Bitmap DrawPixels") || call.family().contains("Image");
        ours.list_mode() != 0 && is_image && ["width", "height", "depth", "imageSize"].into_iter().any(is_empty)
    }),
    ("integers in lists", |call, ours| {
        let is_vector = matches!(call.enumerant("pname"), gl::TEXTURE_BORDER_COLOR | gl::POINT_DISTANCE_ATTENUATION);
        ours.list_mode() != 0 && is_vector && !call.command.is_query() && call.name().contains("iv")
    }),
    ("proxies in lists", |call, ours| {
        let proxies = [gl::PROXY_TEXTURE_1D, gl::PROXY_TEXTURE_2D, gl::PROXY_TEXTURE_3D, gl::PROXY_TEXTURE_CUBE_MAP];
        let is_handled =
            call.family().starts_with("TexImage") && call.enumerant("target") != gl::PROXY_TEXTURE_CUBE_MAP;
        ours.list_mode() != 0
            && call.family().contains("TexImage")
            && !is_handled
            && proxies.contains(&call.enumerant("target"))
    }),
    ("textures that were never bound", |call, ours| {
        let Some(Value::Elements(_, names)) = call.argument("textures") else { return false };
        call.is("PrioritizeTextures")
            && (ours.list_mode() != 0 || !names.iter().all(|&name| name == 0.0 || ours.is_texture(name as u32)))
    }),
    ("blits in lists", |call, ours| call.is("BlitFramebuffer") && ours.list_mode() != 0),
    ("draws without positions", |call, ours| {
        call.reads_arrays() && !call.is("ArrayElement") && ours.ask(gl::VERTEX_ARRAY) == Some(0)
    }),
    ("nested pushes", |call, ours| {
        let is_nested = || ours.ask(gl::ATTRIB_STACK_DEPTH) != Some(0);
        call.is("PushAttrib") && call.enumerant("mask") != u32::MAX && is_nested()
    }),
    ("primitives in lists", |call, ours| call.is("EndList Rect") && ours.is_recording_primitive()),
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
    ("stencil bitmaps", |call, _| {
        call.enumerant("format") == gl::STENCIL_INDEX && call.enumerant("type") == gl::BITMAP
    }),
    ("empty copies", |call, _| call.is("CopyPixels") && call.number("width") * call.number("height") == 0.0),
    ("compression", |call, _| (gl::COMPRESSED_ALPHA..=gl::COMPRESSED_RGBA).contains(&call.enumerant("internalformat"))),
    ("pops into another framebuffer", |call, ours| {
        call.is("BindFramebuffer DeleteFramebuffers") && ours.ask(gl::ATTRIB_STACK_DEPTH) != Some(0)
    }),
    ("copies without a read buffer", |call, ours| {
        call.family().starts_with("CopyTex") && (ours.list_mode() != 0 || ours.ask(gl::READ_BUFFER) == Some(0))
    }),
    ("mipmaps of cube maps", |call, _| {
        let generates =
            call.is("GenerateMipmap") || (call.is("TexParameter") && call.enumerant("pname") == gl::GENERATE_MIPMAP);
        generates && call.enumerant("target") == gl::TEXTURE_CUBE_MAP
    }),
    ("mipmaps of depth textures", |call, ours| {
        let depth = || ours.query("glGetTexLevelParameteriv", &[call.enumerant("target"), 0, gl::TEXTURE_DEPTH_SIZE]);
        call.is("GenerateMipmap") && depth() > Some(0)
    }),
    ("lights without a place", |call, _| {
        let is_zero = matches!(call.argument("params"), Some(Value::Elements(_, place)) if place.iter().take(3).all(|&it| it == 0.0));
        call.is("Light") && call.enumerant("pname") == gl::POSITION && is_zero
    }),
    ("surfaces of order 1", |call, _| {
        let is_surface = call.is("Map2") && [gl::MAP2_VERTEX_3, gl::MAP2_VERTEX_4].contains(&call.enumerant("target"));
        is_surface && call.number("uorder").min(call.number("vorder")) == 1.0
    }),
    ("colour material in lists", |call, ours| {
        ours.list_mode() != 0 && (call.is("ColorMaterial") || call.enumerant("cap") == gl::COLOR_MATERIAL)
    }),
    ("separate depth and stencil", |call, ours| {
        let other = match call.enumerant("attachment") {
            gl::DEPTH_ATTACHMENT => gl::STENCIL_ATTACHMENT,
            gl::STENCIL_ATTACHMENT => gl::DEPTH_ATTACHMENT,
            _ => return false,
        };
        let question = [call.enumerant("target"), other, gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE];
        !call.command.is_query()
            && ours.query("glGetFramebufferAttachmentParameteriv", &question).is_some_and(|ty| ty != 0)
    }),
    ("pops in lists", |call, ours| call.is("PushAttrib PopAttrib") && ours.list_mode() != 0),
];

/// Calls that Mesa would carry out. It is spared them if we raise an error, or if the error could not be seen at once.
pub const REFUSED: &[OfCall] = &[
    ("names that were not generated", |call, _| {
        ["glBindFramebuffer", "glBindRenderbuffer"].contains(&call.name()) && call.is_accepted("target")
    }),
    ("missing colour buffers", |call, _| {
        [gl::BACK, gl::BACK_LEFT].contains(&(call.enumerant("buf") | call.enumerant("src")))
    }),
    ("index maps", |call, _| call.is("PixelMap") && call.enumerant("map") == gl::PIXEL_MAP_I_TO_I),
    ("empty buffers", |call, _| call.is("BufferSubData GetBufferSubData") && call.number("size") == 0.0),
    ("failed changes of render mode", |call, _| call.is("RenderMode")),
    ("later versions", |call, _| match call.family() {
        "SecondaryColorPointer" => call.number("size") == 4.0,
        "MatrixMode" => (gl::TEXTURE0..=gl::TEXTURE31).contains(&call.enumerant("mode")),
        "BlendFunc" | "BlendFuncSeparate" => {
            ["dfactor", "dfactorRGB", "dfactorAlpha"].iter().any(|name| call.enumerant(name) == gl::SRC_ALPHA_SATURATE)
                || call.arguments.iter().any(|factor| factor.number() == Some(gl::SRC1_ALPHA.into()))
        }
        "TexEnv" => {
            (gl::SRC0_RGB..=gl::SRC2_ALPHA).contains(&call.enumerant("pname")) && history::setting(call) <= gl::ONE
        }
        "FramebufferTextureLayer" => true,
        "GetTexImage" => [gl::COLOR_INDEX, gl::STENCIL_INDEX].contains(&call.enumerant("format")),
        family => {
            let is_newer =
                |format| matches!(format, gl::RED | gl::STENCIL_INDEX | gl::STENCIL_INDEX1..=gl::STENCIL_INDEX16);
            is_newer(call.enumerant("internalformat"))
                || (family.starts_with("Tex") && call.enumerant("format") == gl::STENCIL_INDEX)
        }
    }),
    ("limits", |call, _| {
        call.is("ActiveTexture") && (8..192).contains(&call.enumerant("texture").wrapping_sub(gl::TEXTURE0))
    }),
    ("failed array pointers", |call, _| call.family().ends_with("Pointer") && call.argument("stride").is_some()),
    ("oblong cube map proxies", |call, _| {
        call.enumerant("target") == gl::PROXY_TEXTURE_CUBE_MAP && call.number("width") != call.number("height")
    }),
    ("false switches", |call, _| {
        let caps = [gl::FOG_COORD_ARRAY, gl::SECONDARY_COLOR_ARRAY, gl::SAMPLE_COVERAGE_INVERT];
        call.is("Enable Disable IsEnabled") && caps.contains(&call.enumerant("cap"))
    }),
];

pub fn refused(call: &Call, ours: &Driver<'_>) -> Option<&'static str> {
    REFUSED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}

/// Neither side makes these either.
pub const AVOIDED_AFTER: &[OfHistory] = &[
    ("late attributes", |call, ours, history| {
        let has_fewer_components = call.is("Color TexCoord MultiTexCoord") && !call.name().contains('4');
        let is_compiled = ours.list_mode() != 0;
        (has_fewer_components && (ours.is_inside() || is_compiled) && history.is_mixed_attribute(call))
            || (history.is_late_attribute(call) && (is_compiled || has_fewer_components))
            || (call.is("Material") && is_compiled && history.has_vertex())
    }),
    ("primitives in lists", |call, ours, history| {
        call.is("CallList CallLists")
            && history.has_compiled_primitives
            && (ours.is_inside() || ours.is_recording_primitive())
    }),
    ("names that change their target", |call, ours, history| {
        let is_new = || call.number("texture") != 0.0 && !ours.is_texture(call.enumerant("texture"));
        call.is("BindTexture")
            && history.has_deleted_textures
            && is_new()
            && ours.ask(gl::ATTRIB_STACK_DEPTH) != Some(0)
    }),
    ("growing line loops", |call, _, history| history.grows_loop(call)),
    ("lit vertices with a w", |call, ours, history| {
        let has_w = || match call.reads_arrays() {
            true => ours.ask(gl::VERTEX_ARRAY_SIZE).is_none_or(|size| size == 4),
            false => {
                call.name().starts_with("glVertex4")
                    || [gl::MAP1_VERTEX_4, gl::MAP2_VERTEX_4].contains(&call.enumerant("cap"))
            }
        };
        history.has_near_lighting && history.has_lighting && has_w()
    }),
];

pub fn avoided(call: &Call, ours: &Driver<'_>, history: &History) -> Option<&'static str> {
    if let Some((name, _)) = AVOIDED_AFTER.iter().find(|(_, applies)| applies(call, ours, history)) {
        return Some(name);
    }
    AVOIDED.iter().find(|(_, applies)| applies(call, ours)).map(|(name, _)| *name)
}
