//! The C tests, in the settings that `cargo test` cannot count on.

use std::process::Command;

use anyhow::Result;

use super::display::Display;
use crate::process::Run;
use crate::sdk::Sdk;
use crate::workspace;

/// Cargo, about to run these files of c-tests/tests on an SDK. Further arguments go to the tests.
pub fn cargo_test(sdk: &Sdk, files: &[&str]) -> Command {
    let mut cargo = workspace::cargo();
    // For the whole workspace, since for one package Cargo would choose other features, and build everything again.
    cargo.args(["test", "--quiet", "--no-fail-fast", "--workspace"]).env("C_TESTS_SDK", &sdk.prefix);
    cargo.args(files.iter().flat_map(|file| ["--test", file])).arg("--");
    cargo
}

/// Tests with windows take turns, since a window that is covered cannot be read.
pub const IN_TURNS: &str = "--test-threads=1";

pub fn glx() -> Result<()> {
    let sdk = Sdk::host()?;
    for (depth, has_glx) in [(24, true), (24, false), (16, false), (30, false)] {
        println!("depth {depth}, {} the GLX extension", if has_glx { "with" } else { "without" });
        cargo_test(&sdk, &["glx"]).arg(IN_TURNS).env("DISPLAY", &Display::start(depth, has_glx)?.name).run()?;
    }
    Ok(())
}

pub fn valgrind() -> Result<()> {
    const VALGRIND: &str = "valgrind --quiet --error-exitcode=99 --fair-sched=yes";
    const LEAKS: &str = "--leak-check=full --show-leak-kinds=definite --errors-for-leak-kinds=definite";
    // Valgrind has its own address space and its own arithmetic, so these would measure it and not us.
    const LEFT_OUT: [&str; 3] = ["memory_cap", "no_growth", "floating_point"];
    let (sdk, display) = (Sdk::host()?, Display::start(24, true)?);
    let under_valgrind = |files: &[&str], options: &str| {
        let mut cargo = cargo_test(&sdk, files);
        cargo.env("C_TESTS_RUNNER", format!("{VALGRIND} {options}")).env("DISPLAY", &display.name);
        cargo
    };
    let skips = LEFT_OUT.into_iter().chain(["fork"]).flat_map(|name| ["--skip", name]);
    under_valgrind(&["library", "hard_use"], LEAKS).args(skips).run()?;
    // A child of fork always loses what its parent's other threads were holding.
    under_valgrind(&["hard_use"], "--leak-check=no").arg("fork").run()?;
    under_valgrind(&["glx"], LEAKS).arg(IN_TURNS).run()
}
