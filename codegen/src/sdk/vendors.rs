//! What Microsoft's and Mesa's gl.h, and Opengl32.dll, have beyond the registry.

/// Extensions that Microsoft's gl.h declares.
pub(super) const MICROSOFT_EXTENSIONS: &[&str] = &["GL_EXT_bgra", "GL_EXT_paletted_texture", "GL_EXT_vertex_array"];

/// Extensions that Mesa's gl.h declares, with prototypes.
pub(super) const MESA_EXTENSIONS: &[&str] = &["GL_ARB_imaging", "GL_ARB_multitexture"];

/// Further enums, each with the registry's enum that has its value.
pub(super) const ENUMS: &[(&str, &str)] = &[
    ("GL_ALL_CLIENT_ATTRIB_BITS", "GL_CLIENT_ALL_ATTRIB_BITS"),
    ("GL_COLOR_TABLE_ALPHA_SIZE_EXT", "GL_COLOR_TABLE_ALPHA_SIZE"),
    ("GL_COLOR_TABLE_BLUE_SIZE_EXT", "GL_COLOR_TABLE_BLUE_SIZE"),
    ("GL_COLOR_TABLE_FORMAT_EXT", "GL_COLOR_TABLE_FORMAT"),
    ("GL_COLOR_TABLE_GREEN_SIZE_EXT", "GL_COLOR_TABLE_GREEN_SIZE"),
    ("GL_COLOR_TABLE_INTENSITY_SIZE_EXT", "GL_COLOR_TABLE_INTENSITY_SIZE"),
    ("GL_COLOR_TABLE_LUMINANCE_SIZE_EXT", "GL_COLOR_TABLE_LUMINANCE_SIZE"),
    ("GL_COLOR_TABLE_RED_SIZE_EXT", "GL_COLOR_TABLE_RED_SIZE"),
    ("GL_COLOR_TABLE_WIDTH_EXT", "GL_COLOR_TABLE_WIDTH"),
    ("GL_DOUBLE_EXT", "GL_DOUBLE"),
    ("GL_FOG_SPECULAR_TEXTURE_WIN", "GL_FOG_SPECULAR_TEXTURE_WIN"),
    ("GL_MAX_ELEMENTS_INDICES_WIN", "GL_MAX_ELEMENTS_INDICES"),
    ("GL_MAX_ELEMENTS_VERTICES_WIN", "GL_MAX_ELEMENTS_VERTICES"),
    ("GL_PHONG_HINT_WIN", "GL_PHONG_HINT_WIN"),
    ("GL_PHONG_WIN", "GL_PHONG_WIN"),
];

/// Microsoft's gl.h has this command's pointer type, but not the extension that the registry gives it to.
pub(super) const STRAY_COMMAND: &str = "glColorSubTableEXT";

/// Microsoft's own extensions. Headers tell by the first macro that gl.h has the type of `STRAY_COMMAND`.
pub(super) const MICROSOFT_ONLY: &str = "\
#define GL_WIN_swap_hint 1
#define GL_WIN_draw_range_elements 1
typedef void (APIENTRY *PFNGLADDSWAPHINTRECTWINPROC)(GLint x, GLint y, GLsizei width, GLsizei height);
typedef void (APIENTRY *PFNGLARRAYELEMENTARRAYEXTPROC)(GLenum mode, GLsizei count, const void *pi);
typedef void (APIENTRY *PFNGLDRAWRANGEELEMENTSWINPROC)(GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type, const void *indices);
";

/// The exports of Opengl32.dll that are not commands of OpenGL 1.1.
pub(super) const OTHER_EXPORTS: &str = "\
    GlmfBeginGlsBlock GlmfCloseMetaFile GlmfEndGlsBlock GlmfEndPlayback GlmfInitPlayback GlmfPlayGlsRecord \
    glDebugEntry wglChoosePixelFormat wglCopyContext wglCreateContext wglCreateLayerContext wglDeleteContext \
    wglDescribeLayerPlane wglDescribePixelFormat wglGetCurrentContext wglGetCurrentDC wglGetDefaultProcAddress \
    wglGetLayerPaletteEntries wglGetPixelFormat wglGetProcAddress wglMakeCurrent wglRealizeLayerPalette \
    wglSetLayerPaletteEntries wglSetPixelFormat wglShareLists wglSwapBuffers wglSwapLayerBuffers \
    wglSwapMultipleBuffers wglUseFontBitmapsA wglUseFontBitmapsW wglUseFontOutlinesA wglUseFontOutlinesW";
