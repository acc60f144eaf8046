//! `cargo xtask`: everything about the project that `cargo build` and `cargo test` do not do.

mod bench;
mod bindings;
mod conformance;
mod dist;
mod import;
mod process;
mod run;
mod sdk;
mod target;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Build the headers, the library and the glassbox command into one folder
    Sdk(sdk::Arguments),
    /// Build the SDK, compile a C or C++ file against it, and run it
    Run(run::Arguments),
    /// Pack the SDK for Linux and Windows into archives, and the library and the command into a Python wheel
    Dist(dist::Arguments),
    /// Generate gl-sys anew from ../shared/registry
    Bindings,
    /// Time Glassbox against Mesa's llvmpipe
    Bench(bench::Arguments),
    /// Time the generator against glad and on ten times the input, and the build of gl-sys against that of the gl crate
    BenchBindings,
    /// Read the pages of ../shared anew into gl-spec/facts
    Import,
    /// Check Glassbox against the reference pages, piglit, Mesa, Wine and real programs
    Conformance(conformance::Arguments),
}

fn perform(task: Task) -> Result<ExitCode> {
    match task {
        Task::Sdk(arguments) => sdk::main(arguments)?,
        Task::Run(arguments) => return run::main(arguments),
        Task::Dist(arguments) => dist::main(arguments)?,
        Task::Bindings => bindings::main()?,
        Task::Bench(arguments) => bench::main(arguments)?,
        Task::BenchBindings => bindings::bench::main()?,
        Task::Import => import::main()?,
        Task::Conformance(arguments) => conformance::main(arguments)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    perform(Task::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
