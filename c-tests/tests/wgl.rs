//! WGL, on Windows or under Wine.

use c_tests::Program;

#[test]
fn formats_and_contexts() {
    let run = Program::new("wgl/contexts.c").passes(&[]);
    assert!(run.stderr.contains("refused a context of OpenGL 3.3"));
}

#[test]
fn windows_bitmaps_and_fonts() {
    Program::new("wgl/devices.c").passes(&[]);
}
