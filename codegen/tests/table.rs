//! `glassbox import`, `check` and `show`, as their users run them.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

const PAGE: &str = "glPopName function\n\nSyntax\n\nvoid WINAPI glPopName(void);\n\nError codes\n\n\
    GL_STACK_OVERFLOW\nThe function was called while the name stack was empty.\n\
    GL_INVALID_VALUE\nThe moon was full.\n\nRequirements\n\nHeader\nGl.h\n";

/// The status, standard output and standard error, in a folder that holds the page.
fn glassbox(arguments: &[&str]) -> (Option<i32>, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("page.txt"), PAGE).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_glassbox")).args(arguments).current_dir(folder.path()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn import_prints_uncorrected_json_and_warns_on_standard_error() {
    let (status, stdout, stderr) = glassbox(&["import", "--json", "page.txt"]);
    let errors = json!([
        { "code": "GL_STACK_OVERFLOW", "condition": "empty(name)" },
        { "code": "GL_INVALID_VALUE", "condition": null },
    ]);
    assert_eq!(serde_json::from_str::<Value>(&stdout).unwrap()["commands"]["glPopName"]["errors"], errors);
    assert!(stderr.starts_with("warning: page.txt:11: cannot read when GL_INVALID_VALUE is raised"), "{stderr}");
    assert_eq!(status, Some(0));
}

#[test]
fn check_fails_for_a_wrong_page_and_prints_the_counts() {
    let (status, stdout, _) = glassbox(&["check", "."]);
    assert!(
        stdout.contains("page.txt:9: error: says GL_STACK_OVERFLOW when `empty(name)`, but glPopName pops"),
        "{stdout}"
    );
    assert!(stdout.contains("\nerror rules ") && stdout.contains("\ngroup memberships "), "{stdout}");
    assert_eq!(status, Some(1));
}

#[test]
fn show_names_the_source_of_each_fact() {
    let cases: [(&[&str], &str); 3] = [
        (&["glpopname", "--pages", "page.txt"], "GL_STACK_OVERFLOW: the name stack is empty  [page.txt]"),
        (&["fog_coord_src"], "saved by  GL_FOG_BIT  [an addition (T6.10)]"),
        (&["GL_LIST_BIT"], "saves     GL_LIST_BASE  [glPushAttrib.xml]"),
    ];
    for (arguments, expected) in cases {
        let (_, stdout, stderr) = glassbox(&[&["show"], arguments].concat());
        assert!(stdout.contains(expected), "{stdout}{stderr}");
    }
    let (status, _, stderr) = glassbox(&["show", "glPopAtrib"]);
    assert!(status == Some(1) && stderr.contains("did you mean `glPopAttrib`?"), "{stderr}");
}
