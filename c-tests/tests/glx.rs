//! GLX, on the X server that DISPLAY names.

use c_tests::Program;

#[test]
fn configurations_and_contexts() {
    let run = Program::with_flags("glx/contexts.c", &["-lopengl32", "-lX11"]).passes(&[]);
    assert!(run.stderr.contains("refused a context of OpenGL 3.3"));
}

#[test]
fn drawables_and_fonts() {
    Program::with_flags("glx/drawables.c", &["-lopengl32", "-lX11"]).passes(&[]);
}
