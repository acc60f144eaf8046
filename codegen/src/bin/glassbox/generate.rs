//! `glassbox generate`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use codegen::{Generator, Language};
use gl_spec::text::{Problem, Text};

use crate::Outcome;

/// Generate a C loader, Rust bindings, an export list or the table as JSON
#[derive(clap::Args)]
pub struct Args {
    /// gl, gles1, gles2, glx or wgl, as in gl:core=3.3; several may be given [default: compatibility, newest]
    #[arg(long, required = true, value_name = "API[:PROFILE][=VERSION]")]
    api: Vec<String>,
    /// `all`, names with commas between, or a file with one name a line [default: none]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    extensions: Vec<String>,
    /// c, rust, def or json; several may be given [default: c]
    #[arg(long, value_delimiter = ',')]
    lang: Vec<Language>,
    /// The folder to write into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// gl.xml, glx.xml or wgl.xml, or their folder [default: $GLASSBOX_REGISTRY, or the bundled registry of 2018]
    #[arg(long, value_name = "FILE")]
    registry: Option<PathBuf>,
    /// Reference pages whose text becomes the doc comments
    #[arg(long, value_name = "DIR")]
    pages: Vec<PathBuf>,
    /// In C, keep the commands in a struct for each context (Rust always has both forms)
    #[arg(long)]
    per_context: bool,
    /// Ask glGetError after each call, and report commands that were not loaded
    #[arg(long)]
    check_errors: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut generator =
        Generator::new(&args.api.join(",")).per_context(args.per_context).check_errors(args.check_errors);
    for entry in &args.extensions {
        generator = generator.extensions(names(entry.trim())?);
    }
    generator = args.lang.into_iter().fold(generator, Generator::language);
    generator = crate::registry_path(args.registry).into_iter().fold(generator, Generator::registry);
    generator = args.pages.into_iter().fold(generator, Generator::pages);
    let output = generator.generate()?;
    for warning in &output.warnings {
        eprintln!("warning: {warning}");
    }
    output.files.write(&args.out)?;
    Ok(ExitCode::SUCCESS)
}

/// What cannot be an extension's name is a file of names, in which `#` starts a comment.
fn names(entry: &str) -> Result<Vec<String>, Problem> {
    if !entry.contains(['.', '/', '\\']) {
        return Ok(vec![entry.to_owned()]);
    }
    let text = Text::read(Path::new(entry))?;
    let lines = text.content.lines().map(|line| line.split_once('#').map_or(line, |(names, _)| names));
    Ok(lines.flat_map(|line| line.split([',', ' ', '\t'])).filter(|name| !name.is_empty()).map(str::to_owned).collect())
}
