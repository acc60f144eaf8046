//! C programs on generated loaders and Rust programs on gl-sys draw a triangle, on Mesa and on Glassbox.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{WARNINGS, generate};
use crate::process::Run;
use crate::sdk::Sdk;
use crate::target::Target;
use crate::workspace::{self, scratch, shared};

/// The programs print pixel (8, 24) of 64 by 64, whose centre lies at these shares of red, green and blue.
const WEIGHTS: [f32; 3] = [31.0 / 64.0, 8.5 / 64.0, 24.5 / 64.0];

pub fn run() -> Result<()> {
    let sdk = Sdk::host()?;
    let (mesa, ours) = (Path::new("libOSMesa.so.8"), sdk.lib().join("libOSMesa.so.8"));
    for (api, example, library, renderer) in
        [("gl:core=3.3", "shaders", mesa, "llvmpipe"), ("gl=1.1", "typed", &ours, "Glassbox")]
    {
        let folder = scratch("triangle")?;
        generate(&sdk, Some(&shared("registry")?), &folder).args(["--api", api]).run()?;
        let source = workspace::root().join("codegen/tests/programs/triangle.c");
        let mut compiler = Target::HOST.compiler(&source, &folder.join("triangle"));
        compiler.current_dir(&folder).args(WARNINGS).args(["-std=c99", "-Iinclude", "src/gl.c", "-ldl"]).run()?;
        check(Command::new(folder.join("triangle")).arg(library), renderer)?;
        check(
            workspace::cargo().args(["run", "--quiet", "--package", "gl-sys", "--example", example]).arg(library),
            renderer,
        )?;
    }
    Ok(())
}

fn check(program: &mut Command, renderer: &str) -> Result<()> {
    let line = program.read()?;
    print!("{line}");
    let color: Vec<f32> = line.split(' ').map_while(|word| word.parse().ok()).collect();
    let is_right =
        color.len() == 3 && color.iter().zip(WEIGHTS).all(|(level, weight)| (level - 255.0 * weight).abs() <= 2.0);
    ensure!(is_right && line.contains(renderer), "{program:?} drew the wrong colour, or not on {renderer}");
    Ok(())
}
