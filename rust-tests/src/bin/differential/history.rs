//! What earlier calls have done that no query shows.

use gl_sys as gl;
use rust_tests::{Call, Value};

/// A command, and the enums that say which attribute it sets.
type Attribute = (&'static str, [u32; 3]);

#[derive(Default)]
pub struct History {
    /// Some texture may hold what was drawn, filtered or left undefined.
    pub has_derived_texels: bool,
    pub has_unsettled_values: bool,
    /// Some polygon may have been drawn as lines or points.
    pub has_outlines: bool,
    /// Some quadrilateral may have been neither flat nor convex, or have been cut along either diagonal.
    pub has_odd_quads: bool,
    /// Texture coordinates may have been generated or transformed.
    pub has_derived_coordinates: bool,
    /// Or have been generated from normals.
    pub has_reflected_coordinates: bool,
    pub has_polygon_offset: bool,
    pub has_flat_shading: bool,
    pub has_lighting: bool,
    pub has_spots: bool,
    /// Lighting may have depended on a vertex's place.
    pub has_near_lighting: bool,
    /// Or on the length of its normal, or have been on the edge of some light.
    pub has_subtle_lighting: bool,
    pub has_compiled_primitives: bool,
    pub has_deleted_textures: bool,
    pub has_pixel_transfer: bool,
    pub has_skipped_pixels: bool,
    /// Since the last glBegin.
    attributes: Vec<Attribute>,
    /// Of the first vertex since then.
    vertex_size: Option<char>,
    /// Evaluators and arrays may give none.
    has_own_vertex: bool,
    /// Of the primitive that is open.
    mode: Option<u32>,
}

/// The value that goes with a name, as an enum.
pub fn setting(call: &Call) -> u32 {
    match call.argument("params") {
        Some(Value::Elements(_, values)) => values[0] as u32,
        _ => call.enumerant("param"),
    }
}

/// The digit in the command's name.
fn vertex_size(call: &Call) -> Option<char> {
    let is_vertex = call.is("Vertex ArrayElement EvalCoord1 EvalCoord2 EvalPoint1 EvalPoint2");
    is_vertex.then(|| call.name().chars().find(char::is_ascii_digit).filter(|_| call.is("Vertex")).unwrap_or('2'))
}

fn attribute(call: &Call) -> Option<Attribute> {
    let is_attribute = call.is("Color SecondaryColor Normal Index FogCoord EdgeFlag TexCoord MultiTexCoord Material");
    is_attribute.then(|| (&*call.command.name, ["target", "face", "pname"].map(|name| call.enumerant(name))))
}

impl History {
    pub fn note(&mut self, call: &Call, is_compiling: bool) {
        let derives =
            ["CopyTex", "GenerateMipmap", "FramebufferTexture"].iter().any(|it| call.family().starts_with(it));
        self.has_derived_texels |= derives || call.enumerant("pname") == gl::GENERATE_MIPMAP;
        self.has_unsettled_values |=
            call.reads_arrays() || call.family().starts_with("Eval") || (is_compiling && call.is("Begin"));
        self.has_outlines |= call.is("PolygonMode EvalMesh2") && call.enumerant("mode") != gl::FILL;
        self.has_odd_quads |= call.is("EvalMesh2") || (call.reads_arrays() && call.enumerant("mode") >= gl::QUADS);
        self.has_derived_coordinates |= (gl::TEXTURE_GEN_S..=gl::TEXTURE_GEN_Q).contains(&call.enumerant("cap"))
            || (call.is("MatrixMode") && call.enumerant("mode") == gl::TEXTURE);
        let (cap, name) = (call.enumerant("cap"), call.enumerant("pname"));
        self.has_polygon_offset |=
            [gl::POLYGON_OFFSET_FILL, gl::POLYGON_OFFSET_LINE, gl::POLYGON_OFFSET_POINT].contains(&cap);
        let from_normals = [gl::SPHERE_MAP, gl::NORMAL_MAP, gl::REFLECTION_MAP];
        self.has_reflected_coordinates |= call.is("TexGen") && from_normals.contains(&setting(call));
        self.has_flat_shading |= call.is("ShadeModel") && call.enumerant("mode") == gl::FLAT;
        let is_near = || matches!(call.argument("params"), Some(Value::Elements(_, place)) if place[3..] != [0.0]);
        self.has_near_lighting |=
            (call.is("Light") && name == gl::POSITION && is_near()) || name == gl::LIGHT_MODEL_LOCAL_VIEWER;
        self.has_subtle_lighting |= self.has_near_lighting
            || [gl::POSITION, gl::SPOT_CUTOFF, gl::SHININESS].contains(&name)
            || [gl::NORMALIZE, gl::RESCALE_NORMAL].contains(&cap);
        self.has_spots |= name == gl::SPOT_CUTOFF;
        self.has_lighting |= cap == gl::LIGHTING;
        self.has_pixel_transfer |= call.is("PixelTransfer");
        self.has_skipped_pixels |=
            [gl::UNPACK_SKIP_PIXELS, gl::UNPACK_SKIP_ROWS, gl::UNPACK_SKIP_IMAGES].contains(&name);
        self.vertex_size = self.vertex_size.or(vertex_size(call));
        self.has_own_vertex |= call.is("Vertex");
        self.attributes.extend(attribute(call));
        self.has_compiled_primitives |= is_compiling && (call.is("Begin Rect") || call.reads_arrays());
        self.has_deleted_textures |= call.is("DeleteTextures");
        if call.is("End") || (call.is("Begin") && self.mode.is_none()) {
            self.attributes.clear();
            (self.vertex_size, self.has_own_vertex) = (None, false);
            self.mode = Some(call.enumerant("mode")).filter(|&mode| call.is("Begin") && mode <= gl::POLYGON);
        }
    }

    pub fn has_only_material(&self) -> bool {
        !self.has_own_vertex && self.attributes.iter().any(|(name, _)| name.contains("Material"))
    }

    pub fn has_vertex(&self) -> bool {
        self.vertex_size.is_some()
    }

    /// Whether a line loop's vertices would get more components than its first has.
    pub fn grows_loop(&self, call: &Call) -> bool {
        let grows = vertex_size(call) > self.vertex_size || self.is_late_attribute(call);
        self.mode == Some(gl::LINE_LOOP) && self.has_vertex() && grows
    }

    /// Whether another command has set the same attribute in this primitive.
    pub fn is_mixed_attribute(&self, call: &Call) -> bool {
        let family = call.family().trim_start_matches("Multi");
        self.attributes.iter().any(|(name, _)| name.contains(family) && *name != call.command.name)
    }

    /// Whether a primitive is given this attribute for the first time after its first vertex.
    pub fn is_late_attribute(&self, call: &Call) -> bool {
        self.has_vertex() && attribute(call).is_some_and(|attribute| !self.attributes.contains(&attribute))
    }
}
