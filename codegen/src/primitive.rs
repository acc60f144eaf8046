//! The types that the registry uses without defining them.

pub(crate) struct Primitive {
    names: &'static [&'static str],
    /// What generated C says for it, so as to need neither khrplatform.h nor gl.h. Empty if it keeps its name.
    pub c: &'static str,
    pub rust: &'static str,
}

const fn primitive(names: &'static [&'static str], c: &'static str, rust: &'static str) -> Primitive {
    Primitive { names, c, rust }
}

/// The language's own, and those of stdint.h and stddef.h.
const BUILTIN: &[Primitive] = &[
    primitive(&["void"], "", "c_void"),
    primitive(&["char"], "", "c_char"),
    primitive(&["signed char", "int8_t"], "", "i8"),
    primitive(&["unsigned char", "uint8_t"], "", "u8"),
    primitive(&["short", "int16_t"], "", "i16"),
    primitive(&["unsigned short", "uint16_t"], "", "u16"),
    primitive(&["int", "int32_t"], "", "i32"),
    primitive(&["unsigned int", "unsigned", "uint32_t"], "", "u32"),
    primitive(&["long"], "", "c_long"),
    primitive(&["unsigned long"], "", "c_ulong"),
    primitive(&["long long", "int64_t"], "", "i64"),
    primitive(&["unsigned long long", "uint64_t"], "", "u64"),
    primitive(&["ptrdiff_t", "intptr_t"], "", "isize"),
    primitive(&["size_t", "uintptr_t"], "", "usize"),
    primitive(&["float"], "", "f32"),
    primitive(&["double"], "", "f64"),
];

const FOREIGN: &[Primitive] = &[
    // khrplatform.h, and what glx.xml and wgl.xml take from gl.h.
    primitive(&["khronos_int8_t"], "signed char", "i8"),
    primitive(&["khronos_uint8_t", "GLubyte", "GLboolean"], "unsigned char", "u8"),
    primitive(&["khronos_int16_t"], "short", "i16"),
    primitive(&["khronos_uint16_t", "GLushort"], "unsigned short", "u16"),
    primitive(&["khronos_int32_t", "GLint", "GLsizei"], "int", "i32"),
    primitive(&["khronos_uint32_t", "GLuint", "GLenum", "GLbitfield"], "unsigned int", "u32"),
    primitive(&["khronos_int64_t"], "int64_t", "i64"),
    primitive(&["khronos_uint64_t"], "uint64_t", "u64"),
    primitive(&["khronos_intptr_t", "khronos_ssize_t", "GLintptr", "GLsizeiptr"], "ptrdiff_t", "isize"),
    primitive(&["khronos_uintptr_t", "khronos_usize_t"], "size_t", "usize"),
    primitive(&["khronos_float_t", "GLfloat"], "float", "f32"),
    // Xlib.
    primitive(&["Bool", "Status"], "", "i32"),
    primitive(&["XID", "Colormap", "Font", "Pixmap", "Window"], "", "c_ulong"),
    primitive(&["Display", "Screen", "XVisualInfo"], "", "c_void"),
    // The media libraries of IRIX.
    primitive(&["DMparams"], "", "c_void"),
    primitive(&["DMbuffer", "VLServer"], "", "*mut c_void"),
    primitive(&["VLNode", "VLPath"], "", "i32"),
    // Windows.
    primitive(&["VOID", "LAYERPLANEDESCRIPTOR", "PIXELFORMATDESCRIPTOR"], "", "c_void"),
    primitive(&["CHAR"], "", "c_char"),
    primitive(&["USHORT"], "", "u16"),
    primitive(&["BOOL", "INT", "INT32"], "", "i32"),
    primitive(&["UINT", "DWORD", "COLORREF"], "", "u32"),
    primitive(&["INT64"], "", "i64"),
    primitive(&["FLOAT"], "", "f32"),
    primitive(&["RECT"], "", "[i32; 4]"),
    primitive(&["LPCSTR"], "", "*const c_char"),
    primitive(&["PROC"], "", "*const c_void"),
    primitive(&["HANDLE", "HDC", "HGLRC", "HENHMETAFILE", "LPVOID", "LPGLYPHMETRICSFLOAT"], "", "*mut c_void"),
];

pub(crate) fn find(name: &str) -> Option<&'static Primitive> {
    BUILTIN.iter().chain(FOREIGN).find(|primitive| primitive.names.contains(&name))
}

pub(crate) fn is_builtin(name: &str) -> bool {
    BUILTIN.iter().any(|primitive| primitive.names.contains(&name))
}
