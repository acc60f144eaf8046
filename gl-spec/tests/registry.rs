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

const SMALL: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<registry>
    <comment>Café</comment>
    <enums group="Face"><enum name="GL_FRONT" value="0x0404"/><enum name="GL_BACK" value="0x0405" group="Side"/></enums>
    <commands><command><proto>void <name>glCullFace</name></proto><param>GLenum <name>mode</name></param></command></commands>
    <feature api="gl" name="GL_VERSION_1_0" number="1.0"><require><command name="glCullFace"/></require></feature>
</registry>
"#;

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Registry::decode("gl.xml", bytes.as_ref()).unwrap_err().to_string()
}

#[test]
fn groups_are_read_from_blocks_from_enums_and_from_the_old_lists() {
    let listed = r#"<groups><group name="Old"><enum name="GL_FRONT"/></group></groups><commands>"#;
    let registry = Registry::decode("gl.xml", SMALL.replace("<commands>", listed).as_bytes()).unwrap();
    let sizes: Vec<_> = registry.groups.iter().map(|(name, group)| (name.as_str(), group.members.len())).collect();
    assert_eq!(sizes, [("Face", 2), ("Old", 1), ("Side", 1)]);
}

#[test]
fn a_registry_reads_the_same_however_it_was_saved() {
    let clean = Registry::decode("gl.xml", SMALL.as_bytes()).unwrap();
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let saved = [
        format!("\u{feff}{SMALL}").into_bytes(),
        utf16(&format!("\u{feff}{SMALL}"), u16::to_le_bytes),
        utf16(SMALL, u16::to_be_bytes),
        SMALL.replace("UTF-8", "windows-1252").chars().map(|c| c as u8).collect(),
        SMALL.replace('\n', "\r\n").into_bytes(),
        SMALL.replace(' ', "\u{a0}").into_bytes(),
        format!("The OpenGL registry\n{SMALL}").into_bytes(),
    ];
    for (index, bytes) in saved.iter().enumerate() {
        assert_eq!(Registry::decode("gl.xml", bytes).as_ref(), Ok(&clean), "form {index}");
    }
}

#[test]
fn no_truncated_registry_is_accepted() {
    for length in 0..SMALL.trim_end().len() {
        assert!(refusal(&SMALL.as_bytes()[..length]).starts_with("gl.xml"));
    }
    assert!(refusal(SMALL.replace("</registry>", "")).contains("truncated"));
}

#[test]
fn other_files_entities_and_deep_nesting_are_refused() {
    assert!(refusal("<html><body>gl.xml</body></html>").contains("not a Khronos registry"));
    assert!(refusal("%PDF-1.4").contains("PDF"));
    let entity = r#"<!DOCTYPE registry [<!ENTITY e SYSTEM "other.xml">]><registry>&e;</registry>"#;
    assert!(refusal(entity).contains("entities"));
    assert!(refusal(format!("<registry>{}", "<a>".repeat(100_000))).contains("limit of 64"));
}
