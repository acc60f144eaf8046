//! `cargo xtask sdk`: the headers, the library under all its names, and the `glassbox` command.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::Run;
use crate::target::Target;
use crate::workspace::{self, create_folder, files_in};

pub const LINUX_LIBRARY: &str = "libopengl32.so";
/// The other names by which programs ask for OpenGL. The loader knows a file by its inode, so it maps ours only once.
pub const LINUX_ALIASES: [&str; 6] =
    ["libGL.so", "libGL.so.1", "libOSMesa.so", "libOSMesa.so.8", "libOpenGL.so", "libOpenGL.so.0"];

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to write [default: target/sdk, or target/sdk-TARGET]
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
    /// The Rust target to build for, such as x86_64-pc-windows-gnu [default: this machine]
    #[arg(long)]
    target: Option<String>,
}

pub fn main(arguments: Arguments) -> Result<()> {
    let (target, folder) = match &arguments.target {
        Some(triple) => (Target::named(triple), format!("sdk-{triple}")),
        None => (Target::HOST, "sdk".to_owned()),
    };
    let prefix = arguments.prefix.unwrap_or_else(|| workspace::target_dir().join(folder));
    let sdk = Sdk::build(target, &prefix)?;
    println!("The SDK is in {}", sdk.prefix.display());
    Ok(())
}

/// An SDK that has just been built.
pub struct Sdk {
    pub target: Target,
    pub prefix: PathBuf,
}

impl Sdk {
    /// The SDK for this machine, in its usual place.
    pub fn host() -> Result<Self> {
        Self::build(Target::HOST, &workspace::target_dir().join("sdk"))
    }

    pub fn build(target: Target, prefix: &Path) -> Result<Self> {
        let sdk = Self { target, prefix: path::absolute(prefix)? };
        create_folder(&sdk.prefix)?; // Before the build, so that a bad prefix is refused at once.
        let built = Built::by(sdk.target.cargo("build")?.args(["--package", "opengl32", "--package", "codegen"]))?;
        let generated = built.out_dir.context("Cargo did not say where the build script of opengl32 writes")?;

        for header in files_in(&generated.join("include/GL"))? {
            install_into(&header, &sdk.include().join("GL"))?;
        }
        install_into(&generated.join("opengl32.def"), &sdk.lib())?;
        for file in &built.files {
            match file.file_name().and_then(|name| name.to_str()) {
                Some("glassbox" | "glassbox.exe") => install_into(file, &sdk.prefix.join("bin"))?,
                Some(LINUX_LIBRARY | "opengl32.dll" | "libopengl32.dll.a") => install_into(file, &sdk.lib())?,
                Some("opengl32.dll.lib") => install(file, &sdk.lib().join("opengl32.lib"))?,
                _ => {}
            }
        }
        #[cfg(unix)]
        if !sdk.target.is_windows() {
            for alias in LINUX_ALIASES {
                replace(&sdk.lib().join(alias), |new| std::os::unix::fs::symlink(LINUX_LIBRARY, new))?;
            }
        }
        Ok(sdk)
    }

    pub fn include(&self) -> PathBuf {
        self.prefix.join("include")
    }

    pub fn lib(&self) -> PathBuf {
        self.prefix.join("lib")
    }

    /// The compiler, about to build `program` from `source` and this SDK.
    pub fn compiler(&self, source: &Path, program: &Path) -> Command {
        let mut compiler = self.target.compiler(source, program);
        compiler.arg("-I").arg(self.include()).arg("-L").arg(self.lib()).args(["-lopengl32", "-lm"]);
        if self.target.is_windows() {
            compiler.args(["-lgdi32", "-static-libgcc"]);
        } else {
            compiler.args(["-pthread", "-Xlinker", "-rpath", "-Xlinker"]).arg(self.lib());
        }
        compiler
    }
}

/// What a release build made.
#[derive(Default)]
struct Built {
    files: Vec<PathBuf>,
    /// Where the build script of opengl32 wrote the headers, from the same table as the library's code.
    out_dir: Option<PathBuf>,
}

impl Built {
    fn by(cargo: &mut Command) -> Result<Self> {
        let mut built = Self::default();
        for line in cargo.args(["--release", "--message-format=json-render-diagnostics"]).read()?.lines() {
            let Ok(message) = serde_json::from_str::<Value>(line) else { continue };
            let files = message["filenames"].as_array().into_iter().flatten();
            built.files.extend(files.filter_map(Value::as_str).map(PathBuf::from));
            if let Some(out_dir) = message["out_dir"].as_str().map(PathBuf::from)
                && out_dir.join("opengl32.def").exists()
            {
                built.out_dir = Some(out_dir);
            }
        }
        Ok(built)
    }
}

pub fn install_into(file: &Path, folder: &Path) -> Result<()> {
    install(file, &folder.join(file.file_name().unwrap_or_default()))
}

fn install(file: &Path, destination: &Path) -> Result<()> {
    replace(destination, |new| fs::copy(file, new).map(drop))
}

/// Makes a file beside `destination` and renames it: a running program keeps the old one, and none sees half of it.
fn replace(destination: &Path, make: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    create_folder(destination.parent().unwrap_or(destination))?;
    let new = destination.with_file_name(format!(".new-{}", std::process::id()));
    make(&new).and_then(|()| fs::rename(&new, destination)).with_context(|| {
        let _ = fs::remove_file(&new);
        format!("cannot write {}", destination.display())
    })
}
