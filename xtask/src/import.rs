//! `cargo xtask import`: writes what the pages of ../shared say into gl-spec/facts.

use std::path::PathBuf;

use anyhow::{Context, Result};
use codegen::Files;
use gl_spec::{facts, pages};

use crate::workspace;

const SOURCES: [(&str, &str); 2] = [("khronos.txt", "pages/khronos"), ("microsoft.txt", "pages/microsoft/en-us")];

pub fn main() -> Result<()> {
    Ok(files()?.write(folder())?)
}

fn folder() -> PathBuf {
    workspace::root().join("gl-spec/facts")
}

fn files() -> Result<Files> {
    let mut files = Files::default();
    for (name, source) in SOURCES {
        files.add(name, facts::write(&pages::read(&[workspace::shared(source)?])?.pages));
    }
    Ok(files)
}

pub fn check_fresh() -> Result<()> {
    files()?.check(folder()).context("run `cargo xtask import`")
}
