//! `glassbox generate` and `glassbox diff`, with the bundled registry and small ones of our own.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-pedantic", "-Werror"];

/// A registry of one version, with room for more.
fn registry(enums: &str, commands: &str, required: &str) -> String {
    format!(
        r#"<registry><types><type>typedef unsigned int <name>GLenum</name>;</type></types>
        <enums><enum name="GL_ONE" value="1"/>{enums}</enums>
        <commands><command><proto>void <name>glFlush</name></proto></command>{commands}</commands>
        <feature api="gl" name="GL_VERSION_1_0" number="1.0">
        <require><enum name="GL_ONE"/><command name="glFlush"/>{required}</require></feature></registry>"#
    )
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::Builder::new().prefix("généré ").tempdir().unwrap())
    }

    fn run(&self, program: &str, arguments: &[&str]) -> Output {
        Command::new(program).args(arguments).env_remove("GLASSBOX_REGISTRY").current_dir(&self.0).output().unwrap()
    }

    /// The standard output and error of a program that must succeed.
    fn succeed(&self, program: &str, arguments: &[&str]) -> (String, String) {
        let Output { status, stdout, stderr } = self.run(program, arguments);
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert!(status.success(), "{program} {arguments:?}: {stdout}{stderr}");
        (stdout, stderr)
    }

    fn glassbox(&self, line: &str) -> (String, String) {
        self.succeed(env!("CARGO_BIN_EXE_glassbox"), &line.split(' ').collect::<Vec<_>>())
    }

    fn refusal(&self, line: &str) -> String {
        let output = self.run(env!("CARGO_BIN_EXE_glassbox"), &line.split(' ').collect::<Vec<_>>());
        assert!(!output.status.success(), "{line}");
        String::from_utf8(output.stderr).unwrap()
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join(file)).unwrap()
    }

    fn write(&self, file: &str, content: &str) {
        fs::write(self.0.path().join(file), content).unwrap();
    }
}

#[test]
fn a_checking_loader_reports_errors_and_missing_commands_and_raises_none_itself() {
    let folder = Folder::new();
    folder.glassbox(
        "generate --api gl=1.4 --extensions ARB_multitexture,GL_EXT_bgra --per-context --check-errors --out .",
    );
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs/checks.c");
    let files = ["-std=c99", "-Iinclude", "src/gl.c", program.to_str().unwrap(), "-o", "checks"];
    folder.succeed("cc", &[&WARNINGS[..], &files].concat());
    assert_eq!(
        folder.succeed(folder.0.path().join("checks").to_str().unwrap(), &[]).0,
        "version 10001\nflags 1 0 1 0\nglBlendEquation 0 not loaded: it needs OpenGL 1.4\n\
         glEnable 0x500 GL_INVALID_ENUM\nstill 0x500\n"
    );
}

#[test]
fn the_same_options_give_the_same_files_which_record_them() {
    let folder = Folder::new();
    let line = "generate --api gl:core=3.3 --extensions GL_KHR_debug --lang c,rust,def,json";
    folder.glassbox(&format!("{line} --out a"));
    folder.glassbox(&format!("{line} --out b"));
    for file in ["include/glassbox/gl.h", "src/gl.c", "gl.rs", "gl.def", "gl.json"] {
        let content = folder.read(&format!("a/{file}"));
        assert!(content == folder.read(&format!("b/{file}")) && content.contains(line), "{file}");
    }
    let exports = folder.read("a/gl.def");
    assert!(exports.contains(" glDebugMessageCallback\n") && !exports.contains(" glBegin\n"));
}

#[test]
fn comments_and_json_have_the_facts_of_the_table() {
    let folder = Folder::new();
    folder.glassbox("generate --api gl=1.1 --lang rust,json --out .");
    let table: Value = serde_json::from_str(&folder.read("gl.json")).unwrap();
    let commands = &table["commands"];
    assert!(commands["glPopClientAttrib"]["errors"].to_string().contains("GL_STACK_UNDERFLOW"));
    assert_eq!([&commands["glPopClientAttrib"]["lists"], &commands["glPopAttrib"]["lists"]], ["executed", "compiled"]);
    for (command, group) in [("glLineWidth", "LINE"), ("glFogf", "FOG"), ("glVertexPointer", "CLIENT_VERTEX_ARRAY")] {
        assert_eq!(commands[command]["attribute_groups"], serde_json::json!([format!("GL_{group}_BIT")]), "{command}");
    }
    let code = folder.read("gl.rs");
    let comment = code.split("\n\n").find(|item| item.contains("pub unsafe fn LineWidth(width")).unwrap();
    for fact in ["OpenGL 1.0", "GL_INVALID_VALUE", "`width`", "GL_LINE_BIT", "Compiled into display lists", "<https://"]
    {
        assert!(comment.contains(fact), "{fact} is not in {comment}");
    }
}

#[test]
fn the_text_of_a_page_stays_text() {
    let folder = Folder::new();
    let page = "---\ntitle: glFlush\napi_name:\n- glFlush\n---\n\n# glFlush\n\n\
        Vide les tampons \\*/ int broken = ; /\\* ??/\n\n\\`\\`\\` assert!(false) \\`\\`\\` \\\\\n\n\
        ## <a name=\"syntax\"></a>Syntaxe\n\n```C++\nvoid WINAPI glFlush(void);\n```\n";
    folder.write("glflush.md", page);
    folder.glassbox("generate --api gl=1.0 --lang c,rust --pages glflush.md --out .");
    for file in ["include/glassbox/gl.h", "gl.rs"] {
        assert!(
            ["Vide les tampons", "int broken", "assert!(false)"].iter().all(|text| folder.read(file).contains(text))
        );
    }
    folder.succeed("cc", &[&WARNINGS[..], &["-std=c99", "-fsyntax-only", "-Iinclude", "src/gl.c"]].concat());
    assert!(folder.succeed("rustdoc", &["--edition=2021", "--test", "gl.rs"]).0.contains("running 0 tests"));
}

#[test]
fn a_wrong_option_is_an_error_with_a_suggestion() {
    let folder = Folder::new();
    for (options, expected) in [
        ("--api gl=3.4", "did you mean 3.3"),
        ("--api gels2", "did you mean `gles2`"),
        ("--api gl:cor=3.3", "`core`"),
        ("--api gl --extensions GL_ARB_multitextur", "did you mean `GL_ARB_multitexture`"),
        ("--api gl --extensions all,GL_ARB_multitextur", "did you mean `GL_ARB_multitexture`"),
        ("--api gles2 --extensions GL_ARB_multitexture", "not an extension of gles2"),
        ("--api gl --lang rst", "did you mean `rust`"),
        ("--api gl --registry none.xml", "none.xml"),
        ("--api gl --pages nowhere", "nowhere"),
    ] {
        let message = folder.refusal(&format!("generate {options} --out out"));
        assert!(message.contains(expected), "{options}: {message}");
    }
    assert!(!folder.0.path().join("out").exists());
}

#[test]
fn a_failed_run_leaves_the_earlier_output_whole() {
    let folder = Folder::new();
    folder.glassbox("generate --api gles1 --lang def --out .");
    let earlier = folder.read("gles1.def");
    fs::create_dir(folder.0.path().join("gles1.json")).unwrap();
    assert!(folder.refusal("generate --api gles1 --extensions all --lang def,json --out .").contains("gles1.json"));
    assert_eq!((folder.read("gles1.def"), fs::read_dir(&folder.0).unwrap().count()), (earlier, 2));
}

#[test]
fn a_registry_with_novelties_is_read_as_far_as_possible() {
    let folder = Folder::new();
    let commands = r#"<command><proto>void <name>glNew</name></proto><param><ptype>GLnovel</ptype> <name>x</name></param></command>
        <command><proto>void <name>glMode</name></proto><param group="Lost"><ptype>GLenum</ptype> <name>x</name></param></command>"#;
    folder.write("gl.xml", &registry("<novelty/>", commands, r#"<command name="glNew"/><command name="glMode"/>"#));
    let (_, warnings) = folder.glassbox("generate --api gl --registry gl.xml --lang def,json --out .");
    assert!(["gl.xml:2", "<novelty>", "glNew", "GLnovel", "Lost"].iter().all(|it| warnings.contains(it)), "{warnings}");
    assert!(folder.read("gl.def").ends_with("EXPORTS\n    glFlush\n    glMode\n"));
}

#[test]
fn diff_of_two_versions_says_what_the_engine_lacks() {
    let folder = Folder::new();
    let (text, _) = folder.glassbox("diff 1.2 1.3");
    assert!(
        text.contains("+ glActiveTexture") && text.contains("+ GL_SAMPLE_COVERAGE:") && text.contains("lacks nothing")
    );
    let difference: Value = serde_json::from_str(&folder.glassbox("diff 1.5 2.0 --json").0).unwrap();
    for (section, name) in
        [("commands", "glUseProgram"), ("enums", "GL_VERTEX_SHADER"), ("state", "GL_CURRENT_PROGRAM")]
    {
        assert!(difference[section]["engine_lacks"].as_array().unwrap().contains(&name.into()), "{name}");
    }
    assert!(folder.glassbox("diff 3.1 gl:core=3.2").0.contains("- glBegin:"));
}

#[test]
fn diff_of_two_registries_shows_changed_values() {
    let folder = Folder::new();
    for (file, value) in [("old.xml", 2), ("new.xml", 3)] {
        folder.write(file, &registry(&format!(r#"<enum name="GL_X" value="{value}"/>"#), "", r#"<enum name="GL_X"/>"#));
    }
    assert!(folder.glassbox("diff old.xml new.xml").0.contains("~ GL_X: 0x0002 -> 0x0003"));
    assert!(folder.refusal("diff old.xml nwe.xml").contains("nwe.xml"));
}
