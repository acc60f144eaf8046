//! `glassbox run`: starts an unchanged program on Glassbox. The library does the diagnosing, as variables tell it to.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;
mod tally;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use tally::{Level, Tally};

use crate::Outcome;

/// Run a program on Glassbox, and explain what it does wrong
#[derive(clap::Args)]
pub struct Args {
    /// Exit with 1 if there is a finding of this level or a graver one
    #[arg(long, value_name = "LEVEL")]
    fail_on: Option<Level>,
    /// Print each finding as a line of JSON
    #[arg(long)]
    json: bool,
    /// Print every call
    #[arg(long)]
    trace: bool,
    /// Save each frame in this folder as a PNG file
    #[arg(long, value_name = "DIR")]
    frames: Option<PathBuf>,
    /// `minimum` gives the smallest limits that the specification allows
    #[arg(long, value_parser = ["default", "minimum"])]
    limits: Option<String>,
    /// Give strict contexts of this version
    #[arg(long, value_name = "VERSION", value_parser = offered_version)]
    gl_version: Option<String>,
    /// Silence the findings of a kind, or at a place (FILE, FILE:LINE or FUNCTION); may be repeated
    #[arg(long, value_name = "KIND|PLACE")]
    allow: Vec<String>,
    /// Name the smallest mask that would have done for each push
    #[arg(long)]
    smallest_masks: bool,
    /// Write the findings to this file [default: standard error]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Only run the program on Glassbox, with no diagnostics
    #[arg(long, conflicts_with_all = ["fail_on", "json", "allow", "smallest_masks"])]
    quiet: bool,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

pub fn run(args: Args) -> Outcome {
    let library = find_library()?;
    let scratch = tempfile::Builder::new().prefix("glassbox-").tempdir();
    let scratch = scratch.map_err(|error| format!("cannot make a temporary folder: {error}"))?;
    let folder = path::absolute(scratch.path())?;
    let tally_file = folder.join("tally");
    fs::write(&tally_file, "")?;

    let program = Path::new(&args.command[0]);
    let mut command = Command::new(program);
    command.args(&args.command[1..]).env("GLASSBOX_TALLY", &tally_file);
    args.configure(&mut command)?;
    system::redirect(&mut command, &library, &folder)?;
    let status = match command.spawn() {
        Ok(child) => system::wait(child)?,
        Err(error) => {
            eprintln!("error: cannot start {}: {error}", program.display());
            // As a shell has it.
            return Ok(ExitCode::from(if error.kind() == ErrorKind::NotFound { 127 } else { 126 }));
        }
    };
    let tally = Tally::of(&fs::read_to_string(&tally_file).unwrap_or_default());
    args.pass_on(&tally::unprinted_summaries(&tally_file));
    drop(scratch);

    if tally.contexts == 0 && !args.quiet {
        args.say("no-context", &format!("{} made no Glassbox context, so nothing was checked", program.display()));
    }
    if !status.success() {
        system::end_as(status);
    }
    Ok(if args.fail_on.is_some_and(|level| tally.reaches(level)) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

impl Args {
    /// Paths are made absolute, since the program may change its folder.
    fn configure(&self, command: &mut Command) -> Result<(), String> {
        if self.quiet {
            command.env_remove("GLASSBOX_DIAGNOSE");
        }
        let on = |is_set: bool| is_set.then(|| "1".to_owned());
        let allowed = env::var("GLASSBOX_ALLOW").into_iter().chain(self.allow.iter().cloned());
        let settings = [
            ("GLASSBOX_DIAGNOSE", on(!self.quiet)),
            ("GLASSBOX_FORMAT", self.json.then(|| "json".to_owned())),
            ("GLASSBOX_TRACE", on(self.trace)),
            ("GLASSBOX_LIMITS", self.limits.clone()),
            ("GLASSBOX_GL_VERSION", self.gl_version.clone()),
            ("GLASSBOX_ALLOW", (!self.allow.is_empty()).then(|| allowed.collect::<Vec<_>>().join(","))),
            ("GLASSBOX_SMALLEST_MASKS", on(self.smallest_masks)),
        ];
        command.envs(settings.into_iter().filter_map(|(name, value)| Some((name, value?))));
        if let Some(folder) = &self.frames {
            let made = fs::create_dir_all(folder).and_then(|()| path::absolute(folder));
            command.env("GLASSBOX_FRAMES", made.map_err(|error| format!("--frames {}: {error}", folder.display()))?);
        }
        if let Some(file) = &self.output {
            // Emptied here, since each process of the program appends to it.
            let made = fs::write(file, "").and_then(|()| path::absolute(file));
            command.env("GLASSBOX_OUTPUT", made.map_err(|error| format!("--output {}: {error}", file.display()))?);
        }
        Ok(())
    }

    /// A failure to print must not replace the program's own status.
    fn pass_on(&self, text: &[u8]) {
        let file = self.output.clone().or_else(|| env::var_os("GLASSBOX_OUTPUT").map(PathBuf::from));
        let appended = file.is_some_and(|file| {
            File::options().append(true).open(file).and_then(|mut file| file.write_all(text)).is_ok()
        });
        if !appended {
            let _ = io::stderr().write_all(text);
        }
    }

    /// The launcher's own warning, which must not break a stream of JSON.
    fn say(&self, kind: &str, message: &str) {
        if self.json {
            eprintln!("{}", serde_json::json!({ "level": "warning", "kind": kind, "message": message }));
        } else {
            eprintln!("glassbox: {message}");
        }
    }
}

fn offered_version(text: &str) -> Result<String, String> {
    let version: gl_spec::Version = text.parse()?;
    match (version.major, version.minor) {
        (1, 1..=5) => Ok(version.to_string()),
        (2.., _) => Err("Glassbox has no shaders, which OpenGL 2.0 and later need; it offers 1.1 to 1.5".to_owned()),
        _ => Err("Glassbox offers OpenGL 1.1 to 1.5".to_owned()),
    }
}

/// Beside the command as Cargo leaves it, or where the SDK and the wheel put it.
fn find_library() -> Result<PathBuf, String> {
    if let Some(named) = env::var_os("GLASSBOX_LIBRARY").filter(|path| !path.is_empty()).map(PathBuf::from) {
        let file = if named.is_dir() { named.join(system::LIBRARY) } else { named };
        let found = path::absolute(&file).ok().filter(|file| file.is_file());
        return found.ok_or_else(|| format!("GLASSBOX_LIBRARY names {}, which is not a file", file.display()));
    }
    let own = env::current_exe().map_err(|error| format!("cannot tell where this command is: {error}"))?;
    let bin = own.parent().unwrap_or(&own);
    let prefix = bin.parent().unwrap_or(bin);
    let folders = [bin.to_owned(), prefix.join("lib"), prefix.join("lib").join("glassbox")];
    folders.iter().map(|folder| folder.join(system::LIBRARY)).find(|file| file.is_file()).ok_or_else(|| {
        let folders = folders.map(|folder| folder.display().to_string()).join(", ");
        format!(
            "{} is in none of {folders}; use the command of an SDK or a wheel, or name the library in GLASSBOX_LIBRARY",
            system::LIBRARY
        )
    })
}
