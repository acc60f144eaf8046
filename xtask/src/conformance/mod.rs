//! `cargo xtask conformance`: the checks that need `../shared` or a peer. One that is missing fails its step.

mod archives;
mod c_tests;
mod differential;
mod display;
mod edited_pages;
mod page_errors;
mod picture;
mod piglit;
mod programs;
mod python;
mod registries;
mod scenes;
mod translations;
mod wine;

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser};

pub use self::picture::{MOST_PERCENT, Picture};
use crate::{bindings, import};

struct Step {
    name: &'static str,
    about: &'static str,
    run: fn() -> Result<()>,
}

const STEPS: &[Step] = &[
    Step { name: "facts", about: "the stored facts are what the pages give", run: import::check_fresh },
    Step { name: "translations", about: "translated pages give the English facts", run: translations::run },
    Step { name: "page-errors", about: "the pages' known errors are found", run: page_errors::run },
    Step { name: "registries", about: "the old and the new registry give one library", run: registries::run },
    Step { name: "edited-pages", about: "a C program sees changes to the pages", run: edited_pages::run },
    Step { name: "gl-sys", about: "gl-sys is what the newest registry gives", run: bindings::check_fresh },
    Step { name: "generate", about: "all of three registries generates and compiles", run: bindings::compiling::run },
    Step { name: "glad", about: "glad declares the same commands and enums", run: bindings::glad::compare },
    Step { name: "triangles", about: "generated bindings draw on Mesa and on us", run: bindings::triangles::run },
    Step { name: "install", about: "the crates work from outside the checkout", run: bindings::installing::run },
    Step { name: "differential", about: "random calls do the same on Mesa and on us", run: differential::run },
    Step { name: "scenes", about: "random scenes look as they do on llvmpipe", run: scenes::run },
    Step { name: "piglit-1.1", about: "piglit's tests of OpenGL 1.1", run: || piglit::run("gl-1.1") },
    Step { name: "piglit-1.5", about: "piglit's tests of OpenGL 1.2 to 1.5", run: || piglit::run("gl-1.5") },
    Step { name: "piglit-fbo", about: "piglit's tests of framebuffer objects", run: || piglit::run("framebuffers") },
    Step { name: "glx", about: "the C tests of GLX, on X servers with and without it", run: c_tests::glx },
    Step { name: "valgrind", about: "the C tests are clean under valgrind", run: c_tests::valgrind },
    Step { name: "programs", about: "unchanged programs look as they do on llvmpipe", run: programs::run },
    Step { name: "python", about: "MuJoCo and PyOpenGL, from the wheel, against llvmpipe", run: python::run },
    Step { name: "archive", about: "CMake and pkg-config build with the unpacked archive", run: archives::run },
    Step { name: "windows-64", about: "the C tests and the same pixels under Wine", run: || wine::run("x86_64") },
    Step { name: "windows-32", about: "the 32-bit DLL's exports and import library", run: wine::check_32_bits },
];

#[derive(clap::Args)]
pub struct Arguments {
    /// The steps to run [default: all]
    #[arg(value_parser = PossibleValuesParser::new(STEPS.iter().map(|s| PossibleValue::new(s.name).help(s.about))))]
    steps: Vec<String>,
    /// The steps to leave out
    #[arg(long, value_name = "STEPS", value_delimiter = ',')]
    except: Vec<String>,
}

pub fn main(Arguments { steps, except }: Arguments) -> Result<()> {
    let mut summary = Vec::new();
    let mut failed = Vec::new();
    let chosen = STEPS.iter().filter(|step| steps.is_empty() || steps.iter().any(|name| name == step.name));
    for step in chosen.filter(|step| !except.iter().any(|name| name == step.name)) {
        println!("== {}: {}", step.name, step.about);
        let start = Instant::now();
        let outcome = (step.run)().inspect_err(|error| eprintln!("error: {error:#}"));
        let verdict = if outcome.is_ok() { "ok" } else { "FAILED" };
        summary.push(format!("{verdict:7}{:>5} s  {}", start.elapsed().as_secs(), step.name));
        failed.extend(outcome.err().map(|_| step.name));
    }
    println!("\n{}", summary.join("\n"));
    println!("conformance: {} passed, {} failed", summary.len() - failed.len(), failed.len());
    ensure!(failed.is_empty(), "run the failed steps again with `cargo xtask conformance {}`", failed.join(" "));
    Ok(())
}
