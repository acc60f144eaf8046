//! Loading, and the checks of the typed layer, against a driver of a few functions.

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

use gl_sys as gl;
use gl_sys::typed::{Context, GetPName};

thread_local!(static LAST_COUNT: Cell<i32> = const { Cell::new(0) });

extern "system" fn is_even(name: u32) -> u8 {
    name.is_multiple_of(2).into()
}

extern "system" fn note_count(count: i32, _: *const u32) {
    LAST_COUNT.set(count);
}

extern "system" fn answer_nothing(_: u32, _: *mut i32) {}

fn driver(name: &str) -> *const c_void {
    match name {
        "glIsTexture" | "glIsBufferARB" => is_even as _,
        "glDeleteTextures" => note_count as _,
        "glGetIntegerv" => answer_nothing as _,
        "glFinish" => ptr::without_provenance(usize::MAX),
        _ => ptr::null(),
    }
}

fn typed(test: impl FnOnce(Context<'_>)) {
    let raw = gl::Gl::load_with(driver);
    // SAFETY: the driver above needs no context.
    test(unsafe { Context::new(&raw) });
}

#[test]
fn the_free_functions_load_as_those_of_the_gl_crate_do() {
    gl::load_with(driver);
    assert!(gl::IsTexture::is_loaded() && !gl::IsList::is_loaded());
    gl::IsList::load_with(|_| is_even as _);
    // SAFETY: the driver needs no context.
    assert_eq!(unsafe { [gl::IsTexture(2), gl::IsList(3)] }, [gl::TRUE, gl::FALSE]);
}

#[test]
fn a_command_falls_back_on_its_other_names() {
    typed(|gl| assert!(gl.is_buffer(4)));
}

#[test]
fn what_windows_drivers_answer_for_an_unknown_name_is_no_address() {
    assert!(!gl::Gl::load_with(driver).Finish.is_loaded());
}

#[test]
#[should_panic = "glCreateProgram was not loaded: it needs OpenGL 2.0"]
fn a_missing_command_names_its_version() {
    typed(|gl| _ = gl.create_program());
}

#[test]
#[should_panic = "glBindVertexArray was not loaded: it needs OpenGL 3.0 or GL_ARB_vertex_array_object"]
fn a_missing_command_names_its_extension() {
    typed(|gl| gl.bind_vertex_array(1));
}

#[test]
fn a_slice_gives_the_count() {
    typed(|gl| gl.delete_textures(&[4, 5, 6]));
    assert_eq!(LAST_COUNT.get(), 3);
}

#[test]
#[should_panic = "needs a slice of 4 elements, not 3"]
fn a_query_refuses_a_short_slice() {
    typed(|gl| gl.get_integerv(GetPName::VIEWPORT, &mut [0; 3]));
}

#[test]
#[should_panic = "is not known"]
fn a_query_refuses_a_list_of_unknown_length() {
    typed(|gl| gl.get_integerv(GetPName(gl::COMPRESSED_TEXTURE_FORMATS), &mut [0; 64]));
}
