//! MuJoCo and PyOpenGL in a fresh virtual environment: with the wheel, and on llvmpipe.

use std::path::Path;

use anyhow::{Result, ensure};

use super::archives::Outside;
use super::picture::Picture;
use super::programs::source;
use crate::dist::wheel;
use crate::process::Run;
use crate::workspace::{self, create_folder, files_in, scratch};

const PACKAGES: [&str; 3] = ["mujoco>=3.2", "numpy", "pyopengl"];

pub fn run() -> Result<()> {
    let (outside, pictures) = (Outside::new("wheel")?, scratch("python")?);
    let tool = |name: &str| outside.command(outside.0.join("venv/bin").join(name));
    outside.command("python3").args(["-m", "venv", "venv"]).run()?;
    let install = ["install", "--quiet", "--disable-pip-version-check", "--no-compile"];
    tool("pip").args(install).arg(wheel::build(&outside.0)?).args(PACKAGES).run()?;

    let examples = workspace::root().join("examples/mujoco");
    let run_both = |arguments: &[&Path]| {
        let (mut own, mut peer) = (tool("glassbox"), tool("python"));
        own.args(["run", "--fail-on", "error", "--", "venv/bin/python"]).env("GLASSBOX_ABORT_ON_PANIC", "1");
        peer.env("MUJOCO_GL", "osmesa").env("PYOPENGL_PLATFORM", "osmesa").env("GALLIUM_DRIVER", "llvmpipe");
        [(own, "Glassbox"), (peer, "llvmpipe")].into_iter().try_for_each(|(mut python, renderer)| {
            create_folder(&pictures.join(renderer))?;
            let output = python.args(arguments).arg("--into").arg(pictures.join(renderer)).read()?;
            ensure!(output.contains(&format!("Rendering with {renderer}")), "not on {renderer}: {output}");
            Ok(())
        })
    };
    run_both(&[&source("pyopengl_scene.py")])?;
    for model in files_in(&examples)?.iter().filter(|file| file.extension().is_some_and(|it| it == "xml")) {
        run_both(&[&examples.join("render.py"), model])?;
    }

    println!("The pictures are in {}", pictures.display());
    let compare = |peer: &Path| {
        let name = peer.file_name().unwrap_or_default();
        Picture::load(&pictures.join("Glassbox").join(name))?.compare(&Picture::load(peer)?, &name.to_string_lossy())
    };
    let outcomes: Vec<_> = files_in(&pictures.join("llvmpipe"))?.iter().map(|peer| compare(peer)).collect();
    outcomes.into_iter().collect()
}
