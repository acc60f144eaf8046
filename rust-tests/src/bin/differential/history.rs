//! What earlier calls have done that no query shows.

use gl_sys as gl;
use rust_tests::Call;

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
    /// Since the last glBegin.
    attributes: Vec<Attribute>,
    has_vertex: bool,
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
        self.has_vertex |= call.is("Vertex ArrayElement EvalCoord1 EvalCoord2 EvalPoint1 EvalPoint2");
        self.attributes.extend(attribute(call));
        if call.is("Begin End") {
            self.attributes.clear();
            self.has_vertex = false;
        }
    }

    /// Whether another command has set the same attribute in this primitive.
    pub fn is_mixed_attribute(&self, call: &Call) -> bool {
        let family = call.family().trim_start_matches("Multi");
        self.attributes.iter().any(|(name, _)| name.contains(family) && *name != call.command.name)
    }

    /// Whether a primitive is given this attribute for the first time after its first vertex.
    pub fn is_late_attribute(&self, call: &Call) -> bool {
        self.has_vertex && attribute(call).is_some_and(|attribute| !self.attributes.contains(&attribute))
    }
}
