//! What the library does for a well-behaved program, on Linux and on Windows.

use c_tests::Program;

#[test]
fn each_attribute_group_makes_a_round_trip_alone() {
    assert!(Program::new("round_trips.c").passes(&[]).stdout.contains("23 groups"));
}

#[test]
fn attribute_stacks() {
    let program = Program::new("attrib_stacks.c");
    program.passes(&[]);
    program.passes(&[("GLASSBOX_GL_VERSION", "1.1"), ("GLASSBOX_LIMITS", "minimum")]);
}

#[test]
fn state_and_errors() {
    Program::new("state.c").passes(&[]);
}

#[test]
fn display_lists() {
    Program::new("lists.c").passes(&[]);
}

#[test]
fn pixel_formats() {
    Program::new("pixel_formats.c").passes(&[]);
}

#[test]
fn faults_that_other_implementations_have_had() {
    Program::new("known_faults.c").passes(&[]);
}

#[test]
fn osmesa() {
    let run = Program::new("osmesa.c").passes(&[]);
    assert!(run.stderr.contains("refused a context of OpenGL 2.1: 1.5 is the newest, as Glassbox has no shaders"));
    assert!(run.stderr.contains("no colour-index framebuffers"));
}

#[test]
fn exports() {
    Program::new("exports.c").passes(&[]);
}

#[test]
fn headers_serve_c89_and_cpp() {
    Program::with_flags("c89.c", &["-std=c89", "-pedantic", "-lopengl32"]).run(&[], &[]).assert_success();
    Program::new("scoped.cpp").passes(&[]);
}
