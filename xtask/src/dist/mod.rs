//! `cargo xtask dist`: what is handed to people who do not build Glassbox themselves.

pub mod wheel;

use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::process::Run;
use crate::sdk::{self, Sdk, VERSION};
use crate::target::Target;
use crate::workspace::{self, files_below};

pub const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Package {
    Linux,
    Wheel,
    Windows64,
    Windows32,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The packages to build [default: all]
    packages: Vec<Package>,
    /// The folder to write them to [default: target/dist]
    #[arg(long, value_name = "DIR")]
    into: Option<PathBuf>,
}

pub fn main(Arguments { packages, into }: Arguments) -> Result<()> {
    let into = into.unwrap_or_else(|| workspace::target_dir().join("dist"));
    workspace::create_folder(&into)?;
    for package in if packages.is_empty() { clap::ValueEnum::value_variants() } else { &packages[..] } {
        let file = match package {
            Package::Linux => archive(Target::HOST, &into)?,
            Package::Wheel => wheel::build(&into)?,
            Package::Windows64 => archive(Target::windows("x86_64"), &into)?,
            Package::Windows32 => archive(Target::windows("i686"), &into)?,
        };
        println!("{}", file.display());
    }
    Ok(())
}

/// The archive holds one folder, whose name it has.
pub fn archive(target: Target, into: &Path) -> Result<PathBuf> {
    let system = if target.is_windows() { "windows" } else { std::env::consts::OS };
    let name = format!("glassbox-{VERSION}-{system}-{}", target.architecture());
    let folder = workspace::scratch("dist")?;
    let sdk = Sdk::build(target, &folder.join(&name))?;
    for licence in LICENCES {
        sdk::install_into(&workspace::root().join(licence), &sdk.prefix)?;
    }
    if sdk.target.is_windows() {
        let read = |path: PathBuf| Ok((path.to_string_lossy().replace('\\', "/"), fs::read(folder.join(path))?));
        let files = files_below(&folder)?.into_iter().map(read).collect::<Result<Vec<_>>>()?;
        return write_zip(into.join(format!("{name}.zip")), &files);
    }
    let file = format!("{name}.tar.gz");
    let arguments = ["--create", "--gzip", "--sort=name", "--owner=0", "--group=0", "--file", &file, &name];
    Command::new("tar").args(arguments).current_dir(&folder).run()?;
    sdk::install_into(&folder.join(&file), into)?;
    Ok(into.join(file))
}

fn write_zip(file: PathBuf, entries: &[(String, Vec<u8>)]) -> Result<PathBuf> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        let is_program = bytes.starts_with(b"\x7fELF") || bytes.starts_with(b"MZ");
        zip.start_file(name, SimpleFileOptions::default().unix_permissions(if is_program { 0o755 } else { 0o644 }))?;
        zip.write_all(bytes)?;
    }
    let bytes = zip.finish()?.into_inner();
    sdk::replace(&file, |new| fs::write(new, bytes))?;
    Ok(file)
}
