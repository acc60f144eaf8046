//! The pages really drive the engine: a C program sees each change to a copy of them.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::Run;
use crate::sdk::Sdk;
use crate::workspace;

/// The page, and the first occurrence of a text in it with what takes its place.
const EDITS: [(&str, &str, &str); 3] = [
    ("glpopattrib.md", r"GL\_STACK\_UNDERFLOW", r"GL\_INVALID\_VALUE"),
    ("coloring-state-variables.md", "| fog ", "| line "),
    ("glpointsize.md", "## Remarks", "## Remarks\n\nThis function is not compiled into display lists."),
];
const AS_PUBLISHED: &str = "empty pop: 0x504\nfog colour saved by: fog\npoint size: compiled\n";
const AS_EDITED: &str = "empty pop: 0x501\nfog colour saved by: line\npoint size: executed\n";

pub fn run() -> Result<()> {
    let scratch = workspace::scratch("edited-pages")?;
    let pages = scratch.join("pages");
    workspace::create_folder(&pages)?;
    for file in workspace::files_in(&workspace::shared("pages/microsoft/en-us")?)?.iter().filter(|file| file.is_file())
    {
        let mut text = fs::read_to_string(file)?;
        for (name, old, new) in EDITS.iter().filter(|(name, ..)| file.ends_with(name)) {
            ensure!(text.contains(old), "{name} does not have `{old}`");
            text = text.replacen(old, new, 1);
        }
        fs::write(pages.join(file.file_name().unwrap_or_default()), text)?;
    }

    let (sdk, program) = (Sdk::host()?, scratch.join("observe"));
    sdk.compiler(&workspace::root().join("c-tests/programs/edited_pages.c"), &program).run()?;
    // Unoptimised, which is quicker and leaves the SDK's own build as it is.
    workspace::cargo().args(["build", "--package", "opengl32"]).env("GLASSBOX_PAGES", &pages).run()?;
    let edited = scratch.join("lib");
    workspace::create_folder(&edited)?;
    fs::copy(workspace::target_dir().join("debug/libopengl32.so"), edited.join(codegen::sdk::LINUX_LIBRARY))?;

    let observe = |library: &Path| Command::new(&program).env("LD_LIBRARY_PATH", library).read();
    for (library, expected) in [(sdk.lib(), AS_PUBLISHED), (edited, AS_EDITED)] {
        let seen = observe(&library)?;
        ensure!(seen == expected, "with {} the program saw\n{seen}and not\n{expected}", library.display());
        println!("{}", seen.trim_end().replace('\n', "; "));
    }
    Ok(())
}
