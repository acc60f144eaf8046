//! Where things are, in the checkout and beside it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the checkout")
}

/// Cargo's folder for what it builds.
pub fn target_dir() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// A file or folder of `../shared`, which must exist.
pub fn shared(path: &str) -> Result<PathBuf> {
    let path = root().with_file_name("shared").join(path);
    ensure!(path.exists(), "{} is missing: this needs the folder `shared` beside the checkout", path.display());
    Ok(path)
}

/// An empty folder for one job's files. They stay until its next run, to be looked at.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = target_dir().join("scratch").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).with_context(|| format!("cannot empty {}", folder.display()))?;
    }
    create_folder(&folder)?;
    Ok(folder)
}

pub fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

/// The entries of a folder, sorted.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.sort();
    Ok(files)
}

/// The files in a folder and in those below it, as paths from there, sorted.
pub fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in files_in(folder)? {
        let name = Path::new(entry.file_name().unwrap_or_default());
        match entry.is_dir() {
            true => files.extend(files_below(&entry)?.iter().map(|file| name.join(file))),
            false => files.push(name.to_owned()),
        }
    }
    Ok(files)
}

/// The Cargo that runs us, at the top of the checkout.
pub fn cargo() -> Command {
    cargo_at(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()).as_ref())
}

pub fn cargo_at(program: &Path) -> Command {
    let mut cargo = Command::new(program);
    cargo.current_dir(root());
    // `cargo run` describes xtask's package to us. A build script that watches one of these would be run again.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            cargo.env_remove(name);
        }
    }
    cargo
}
