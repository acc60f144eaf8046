//! The `glassbox` command. Each subcommand has a module with its `Args` and its `run`.

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// What a subcommand returns. An error is printed, and the status is then 1.
type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

/// OpenGL you can see inside
#[derive(Parser)]
#[command(name = "glassbox", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {}

fn main() -> ExitCode {
    let outcome: Outcome = match Cli::parse().command {
        None => Err("no subcommand; see --help".into()),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}
