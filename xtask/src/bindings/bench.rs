//! `cargo xtask bench-bindings`: the generator against glad, and a clean build of gl-sys against one of the `gl` crate.

use std::fs;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;

use super::glad::Rivals;
use crate::process::Run;
use crate::workspace::{self, create_folder, scratch};

const ROUNDS: usize = 5;

pub fn main() -> Result<()> {
    let mut rivals = Rivals::new()?;
    report("generate", "glad", || {
        let times = [seconds(&mut rivals.ours)?, seconds(&mut rivals.glad)?];
        rivals.forget_ours().map(|()| times)
    })?;
    let ours = format!("gl-sys.path = {:?}", super::folder());
    report("clean build", "the gl crate", || Ok([clean_build(&ours)?, clean_build("gl = \"0.14\"")?]))?;
    super::scaling::report()
}

/// The two take turns, and the best round of each counts.
fn report(what: &str, peer: &str, mut round: impl FnMut() -> Result<[f64; 2]>) -> Result<()> {
    let rounds = (0..ROUNDS).map(|_| round()).collect::<Result<Vec<_>>>()?;
    let [ours, theirs] = [0, 1].map(|side| rounds.iter().map(|times| times[side]).fold(f64::INFINITY, f64::min));
    println!("{what}: {ours:.3} s against {theirs:.3} s for {peer}, {:.1} times as fast", theirs / ours);
    Ok(())
}

fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    command.run()?;
    Ok(start.elapsed().as_secs_f64())
}

/// Of an empty crate with one dependency, not counting its download.
fn clean_build(dependency: &str) -> Result<f64> {
    let folder = scratch("clean-build")?;
    create_folder(&folder.join("src"))?;
    fs::write(folder.join("src/lib.rs"), "")?;
    let manifest =
        format!("[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n");
    fs::write(folder.join("Cargo.toml"), manifest)?;
    let cargo = |subcommand| {
        let mut cargo = workspace::cargo();
        cargo.current_dir(&folder).env("CARGO_TARGET_DIR", folder.join("target")).args([subcommand, "--quiet"]);
        cargo
    };
    cargo("fetch").run()?;
    seconds(&mut cargo("build"))
}
