//! `cargo xtask bindings`: generates gl-sys, whose code is committed so that its users have no build step.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use codegen::Files;
use gl_spec::registry::Registry;

use crate::workspace;

pub fn main() -> Result<()> {
    Ok(files()?.write(folder())?)
}

pub fn folder() -> PathBuf {
    workspace::root().join("gl-sys")
}

pub fn files() -> Result<Files> {
    let registry = Registry::read(&workspace::shared("registry/gl.xml")?)?;
    let manifest = fs::read_to_string(folder().join("Cargo.toml")).context("cannot read the manifest of gl-sys")?;
    Ok(codegen::gl_sys::files(&registry, &manifest)?)
}
