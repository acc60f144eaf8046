use gl_spec::registry::{Api, Registry};

#[test]
fn the_bundled_registries_are_read_without_a_warning() {
    for api in [Api::Gl, Api::Glx, Api::Wgl] {
        assert_eq!(Registry::bundled(api).warnings, []);
    }
}

#[test]
fn opengl_1_1_has_336_commands_and_528_enums() {
    let registry = Registry::bundled(Api::Gl);
    let selection = registry.select(&"gl=1.1".parse().unwrap()).unwrap();
    assert_eq!((selection.commands.len(), selection.enums.len()), (336, 528));
}
