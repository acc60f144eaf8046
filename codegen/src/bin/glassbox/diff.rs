//! `glassbox diff`.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use codegen::diff::Difference;
use gl_spec::Version;
use gl_spec::registry::{Api, Extensions, Registry, Request};

use crate::Outcome;

/// Compare two versions or two registries, and say what the engine lacks for the second
#[derive(clap::Args)]
pub struct Args {
    /// A version (1.1, gl:core=3.3, gles2=3.0), or a registry with all its extensions (a file, a folder, `bundled`)
    #[arg(value_name = "A")]
    old: String,
    /// The same
    #[arg(value_name = "B")]
    new: String,
    /// What to compare in two registries, and what a bare version is a version of [default: gl, or as the file's name says]
    #[arg(long, value_name = "API[:PROFILE][=VERSION]")]
    api: Option<Request>,
    /// The registry in which to look versions up [default: $GLASSBOX_REGISTRY, or the bundled registry of 2018]
    #[arg(long, value_name = "FILE")]
    registry: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let (old, new) = (args.side(&args.old)?, args.side(&args.new)?);
    let mut warnings: Vec<_> = old.0.warnings.iter().chain(&new.0.warnings).map(ToString::to_string).collect();
    let table = (new.1.api == Api::Gl).then(|| codegen::table_for(&new.0, &mut warnings)).flatten();
    let difference = Difference::between(&old.0.select(&old.1)?, &new.0.select(&new.1)?, table.as_ref());
    warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    let text = if args.json { format!("{:#}\n", difference.to_json()) } else { difference.to_string() };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}

impl Args {
    fn side(&self, text: &str) -> Result<(Registry, Request), codegen::Error> {
        let is_file_of = |api: &&Api| [&self.old, &self.new].iter().any(|side| side.ends_with(api.file_name()));
        let by_name = || Request::new(*Api::ALL.iter().find(is_file_of).unwrap_or(&Api::Gl), None);
        let base = self.api.clone().unwrap_or_else(by_name);
        let request = match (text.parse::<Version>(), text.parse::<Request>()) {
            (Ok(version), _) => Request { version: Some(version), ..base },
            (_, Ok(request)) => request,
            (_, Err(why)) => {
                let path = Some(Path::new(text)).filter(|_| text != "bundled");
                if path.is_some_and(|path| !path.exists()) {
                    return Err(format!("`{text}` is no file, and as a version: {why}").into());
                }
                return Ok((Registry::locate(path, base.api)?, base.with(Extensions::All)));
            }
        };
        Ok((Registry::locate(crate::registry_path(self.registry.clone()).as_deref(), request.api)?, request))
    }
}
