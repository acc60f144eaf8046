//! The `glassbox` command. Each subcommand has a module with its `Args` and its `run`.

mod check;
mod diff;
mod generate;
mod import;
mod run;
mod show;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Reading a registry is mostly small allocations, and takes twice as long with the C library's.
#[cfg(unix)]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// What a subcommand returns. An error is printed, and the status is then 1.
type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

/// OpenGL you can see inside
#[derive(Parser)]
#[command(name = "glassbox", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Args),
    Diff(diff::Args),
    Run(run::Args),
    Import(import::Args),
    Check(check::Args),
    Show(show::Args),
}

/// The registry that the user names by option or by variable, if any.
fn registry_path(option: Option<PathBuf>) -> Option<PathBuf> {
    option.or_else(|| std::env::var_os("GLASSBOX_REGISTRY").filter(|path| !path.is_empty()).map(PathBuf::from))
}

/// Writes to standard output. A reader that stops early, as `head` does, is no error.
fn print(text: &str) -> io::Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Generate(args) => generate::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Run(args) => run::run(args),
        Command::Import(args) => import::run(args),
        Command::Check(args) => check::run(args),
        Command::Show(args) => show::run(args),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
