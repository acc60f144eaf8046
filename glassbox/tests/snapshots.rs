#![allow(clippy::undocumented_unsafe_blocks)]

use std::sync::Once;

use glassbox::{Context, Snapshot};

fn context() -> Context {
    static LOAD: Once = Once::new();
    LOAD.call_once(|| {
        gl_sys::load_with(glassbox::get_proc_address);
        gl::load_with(glassbox::get_proc_address);
    });
    Context::new(16, 16).unwrap()
}

/// Each difference that `action` makes, as `variable: before -> after`.
fn changes(context: &Context, action: impl FnOnce()) -> Vec<String> {
    let before = context.snapshot();
    action();
    let differences = before.differences(&context.snapshot());
    differences.iter().map(|own| format!("{}: {} -> {}", own.variable, own.before, own.after)).collect()
}

#[test]
fn a_difference_names_the_line_behind_either_binding() {
    let context = context();
    let before = context.snapshot();
    let line = line!();
    unsafe { gl_sys::Enable(gl_sys::BLEND) };
    unsafe { gl::DepthFunc(gl::GREATER) };
    let differences = before.differences(&context.snapshot());
    let set_by =
        |variable: &str| differences.iter().find(|own| own.variable == variable).unwrap().set_by.clone().unwrap();
    assert_eq!(differences.len(), 2);
    assert!(set_by("GL_BLEND").starts_with("glEnable at "));
    assert!(set_by("GL_DEPTH_FUNC").starts_with("glDepthFunc at "));
    if cfg!(debug_assertions) {
        assert!(set_by("GL_BLEND").ends_with(&format!("snapshots.rs:{}", line + 1)), "{differences:?}");
        assert!(set_by("GL_DEPTH_FUNC").ends_with(&format!("snapshots.rs:{}", line + 2)), "{differences:?}");
    }
}

#[test]
fn instances_matrices_stacks_and_textures_are_all_compared() {
    use gl_sys::*;
    let context = context();
    let found = changes(&context, || unsafe {
        Lightf(LIGHT3, SPOT_EXPONENT, 2.0);
        MultiTexCoord2f(TEXTURE1, 0.5, 0.25);
        Scalef(2.0, 1.0, 1.0);
        PushAttrib(0);
        TexParameteri(TEXTURE_2D, TEXTURE_WRAP_T, CLAMP as i32);
        PixelMapfv(PIXEL_MAP_R_TO_R, 2, [1.0, 0.5].as_ptr());
        LineWidth(-1.0);
    });
    let expected = [
        "GL_CURRENT_TEXTURE_COORDS of GL_TEXTURE1: (0, 0, 0, 1) -> (0.5, 0.25, 0, 1)",
        "GL_SPOT_EXPONENT of GL_LIGHT3: 0 -> 2",
        "GL_MODELVIEW_MATRIX: (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1) -> (2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)",
        "GL_ATTRIB_STACK_DEPTH: 0 -> 1",
        "the error flag: GL_NO_ERROR -> GL_INVALID_VALUE",
        "GL_PIXEL_MAP_R_TO_R: 0 -> (1, 0.5)",
        "GL_TEXTURE_WRAP_T of the default texture of GL_TEXTURE_2D: GL_REPEAT -> GL_CLAMP",
    ];
    assert_eq!(found, expected);
}

#[test]
#[should_panic(expected = "GL_UNPACK_ALIGNMENT was 4, and is 1: set by glPixelStorei")]
fn the_assertion_fails_on_a_leak() {
    context().assert_unchanged(|| unsafe {
        gl_sys::PushAttrib(gl_sys::ALL_ATTRIB_BITS);
        gl_sys::PixelStorei(gl_sys::UNPACK_ALIGNMENT, 1);
        gl_sys::PopAttrib();
    });
}

#[test]
fn contexts_of_one_thread_keep_their_own_state() {
    let (first, second) = (context(), context());
    unsafe { gl_sys::Enable(gl_sys::FOG) };
    let differences = first.snapshot().differences(&second.snapshot());
    assert_eq!(
        differences.iter().map(|own| own.to_string()).collect::<Vec<_>>(),
        ["GL_FOG was GL_FALSE, and is GL_TRUE"]
    );
    drop(first);
    assert_eq!(unsafe { gl_sys::IsEnabled(gl_sys::FOG) }, gl_sys::TRUE);
}

#[test]
fn a_size_that_cannot_be_is_refused() {
    assert!(Context::new(0, 4).err().unwrap().to_string().contains("0x4"));
}

#[test]
fn a_saved_snapshot_loads_whole() {
    let (context, folder) = (context(), tempfile::tempdir().unwrap());
    let (initial, path) = (context.snapshot(), folder.path().join("state.json"));
    unsafe { gl_sys::ShadeModel(gl_sys::FLAT) };
    context.snapshot().save(&path).unwrap();
    let differences = initial.differences(&Snapshot::load(&path).unwrap());
    assert_eq!(differences, initial.differences(&context.snapshot()));
    assert_eq!(differences.len(), 1);
}

/// As users have stored it: this text must never change.
const FORMAT_1: &str = r#"{"format":1,"state":[
{"getter":"glGetLight","set_by":null,"value":"(1, 0, 0, 1)","variable":"GL_DIFFUSE of GL_LIGHT1"},
{"getter":"glIsEnabled","set_by":"glEnable at a.c:3","value":"GL_TRUE","variable":"GL_TEXTURE_2D of GL_TEXTURE1"},
{"getter":"glGet","set_by":null,"value":"GL_LESS","variable":"GL_DEPTH_FUNC"}
]}"#;

#[test]
fn format_1_still_loads_and_bad_files_say_why() {
    let folder = tempfile::tempdir().unwrap();
    let load = |text: &str| {
        let path = folder.path().join("stored.json");
        std::fs::write(&path, text).unwrap();
        Snapshot::load(&path).map_err(|error| error.to_string())
    };
    let differences = load(FORMAT_1).unwrap().differences(&context().snapshot());
    let variables: Vec<_> = differences.iter().map(|own| own.variable.as_str()).collect();
    assert_eq!(variables, ["GL_DIFFUSE of GL_LIGHT1", "GL_TEXTURE_2D of GL_TEXTURE1"]);
    for (text, reason) in [
        (&FORMAT_1[..100], "line 2"),
        (r#"{"format":2}"#, "needs a newer Glassbox"),
        ("[]", "no snapshot"),
        (r#"{"format":1,"state":[{"variable":"GL_FOG"}]}"#, "entry 1 has no `getter`"),
    ] {
        let message = load(text).unwrap_err();
        assert!(message.contains("stored.json") && message.contains(reason), "{message}");
    }
}
