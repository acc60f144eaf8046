//! `cargo xtask bindings` generates gl-sys, whose code is committed so that its users have no build step. The modules
//! check and measure what `glassbox generate` makes.

pub mod bench;
pub mod compiling;
pub mod glad;
pub mod installing;
mod scaling;
pub mod triangles;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use codegen::Files;
use gl_spec::registry::Registry;
use gl_spec::table::{Inputs, Table};

use crate::sdk::Sdk;
use crate::workspace;

const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-pedantic", "-Werror"];

pub fn main() -> Result<()> {
    Ok(files()?.write(folder())?)
}

pub fn check_fresh() -> Result<()> {
    files()?.check(folder()).context("run `cargo xtask bindings`")
}

fn folder() -> PathBuf {
    workspace::root().join("gl-sys")
}

fn files() -> Result<Files> {
    let registry = Registry::read(&workspace::shared("registry/gl.xml")?)?;
    let table = Table::with_registry(&registry, &Inputs::default())?;
    let manifest = fs::read_to_string(folder().join("Cargo.toml")).context("cannot read the manifest of gl-sys")?;
    Ok(codegen::gl_sys::files(&registry, &table, &manifest)?)
}

/// The SDK's `glassbox generate`. Without a registry it reads the bundled one.
fn generate(sdk: &Sdk, registry: Option<&Path>, out: &Path) -> Command {
    let mut command = Command::new(sdk.prefix.join("bin/glassbox"));
    command.env_remove("GLASSBOX_REGISTRY").arg("generate").arg("--out").arg(out);
    command.args(registry.into_iter().flat_map(|path| ["--registry".as_ref(), path.as_os_str()]));
    command
}
