//! The check of pages finds the errors that Microsoft's are known to have.

use anyhow::{Result, ensure};
use gl_spec::corrections::Corrections;
use gl_spec::registry::{Api, Registry};
use gl_spec::table::Table;
use gl_spec::{check, pages};

use crate::workspace;

/// The page, and words of the finding. None of these findings rests on a correction.
const KNOWN: [(&str, &str); 20] = [
    ("glpopclientattrib", "pops a stack, so its error is GL_STACK_UNDERFLOW"),
    ("glfrustum", "the code for a number out of range is GL_INVALID_VALUE"),
    ("glfeedbackbuffer", "the code for a number out of range is GL_INVALID_VALUE"),
    ("gledgeflagpointer", "the code for a number out of range is GL_INVALID_VALUE"),
    ("glnormalpointer", "the code for a number out of range is GL_INVALID_VALUE"),
    ("glshademodel", "GL_GLAT is not in the registry; did you mean `GL_FLAT`?"),
    ("pixel-operations", "GL_BLENC_SRC is not in the registry; did you mean `GL_BLEND_SRC`?"),
    ("hint-state-variables", "GL_DON'T CARE is not in the registry; did you mean `GL_DONT_CARE`?"),
    ("glbindtexture", "GL_TEXTURE_2D_BINDING is not in the registry"),
    ("glpixelmapfv", "GL_PIXEL_MAP_TABLE is not in the registry"),
    ("glindexpointer", "GL_INDEX_ARRAY_SIZE is not in the registry"),
    ("glcolor4dv", "declares glColor3dv"),
    ("glmaterialiv", "declares glMaterialfv"),
    ("glrasterpos2iv", "declares glRasterPos2dv"),
    ("gltexcoord4sv", "declares glTexCoord4dv"),
    ("gltexparameteriv", "declares glTexParameterfv"),
    ("gllightmodelf", "gives `param` the type `GLfloat *`"),
    ("glbitmap", "gives `width` the type `GLSizei`"),
    ("glteximage1d", "gives `format` the type `GLint`"),
    ("glteximage2d", "gives `format` the type `GLint`"),
];

pub fn run() -> Result<()> {
    let pages = pages::read(&[workspace::shared("pages/microsoft/en-us")?])?.pages;
    let registry = Registry::bundled(Api::Gl);
    let found = check::contradictions(&pages, &registry, &Table::join(&registry, &[], &Corrections::default())?);
    for (page, words) in KNOWN {
        let on_page = |file: &str| file.ends_with(&format!("{page}.md"));
        let is_found = found.iter().any(|own| on_page(&own.file) && own.line.is_some() && own.message.contains(words));
        ensure!(is_found, "nothing in {page}.md is reported with \"{words}\"");
    }
    println!("{} findings in {} pages, among them all {} known ones", found.len(), pages.len(), KNOWN.len());
    Ok(())
}
