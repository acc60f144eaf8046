//! `cargo xtask run`: from a C file to a running program in one command.

use std::env::consts::EXE_EXTENSION;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::process::Run;
use crate::sdk::{self, Sdk};
use crate::workspace;

#[derive(clap::Args)]
pub struct Arguments {
    /// The C or C++ source file
    file: PathBuf,
    /// A further library to link, such as GLU or X11
    #[arg(short = 'l', value_name = "LIBRARY")]
    libraries: Vec<String>,
    /// The program's own arguments
    #[arg(last = true)]
    arguments: Vec<OsString>,
}

pub fn main(Arguments { file, libraries, arguments }: Arguments) -> Result<ExitCode> {
    ensure!(file.is_file(), "{} is not a file", file.display());
    let sdk = Sdk::host()?;
    let folder = workspace::target_dir().join("programs");
    workspace::create_folder(&folder)?;
    let program = folder.join(file.file_name().unwrap_or_default()).with_extension(EXE_EXTENSION);
    sdk.compiler(&file, &program).args(libraries.iter().map(|library| format!("-l{library}"))).run()?;

    let mut command = Command::new(&program);
    if sdk.target.is_windows() {
        sdk::install_into(&sdk.lib().join("opengl32.dll"), &folder)?;
    } else {
        // So that libraries such as GLU, which ask for OpenGL by another name, find the same file.
        command.env("LD_LIBRARY_PATH", sdk.lib());
    }
    let status = command.args(arguments).exit_status()?;
    let code = status.code().with_context(|| format!("{} ended with {status}", program.display()))?;
    Ok(u8::try_from(code).map_or(ExitCode::FAILURE, ExitCode::from))
}
