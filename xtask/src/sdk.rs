//! `cargo xtask sdk`: the headers, the library under all its names, and the `glassbox` command.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{fs, io};

use anyhow::{Context, Result};
use codegen::sdk::LINUX_LIBRARY;
use serde_json::Value;

use crate::process::Run;
use crate::target::Target;
use crate::workspace::{self, create_folder, files_below};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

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
    let target = arguments.target.as_deref().map_or(Target::HOST, Target::named);
    let prefix = arguments.prefix.unwrap_or_else(|| usual_prefix(&target));
    let sdk = Sdk::build(target, &prefix)?;
    println!("The SDK is in {}", sdk.prefix.display());
    Ok(())
}

fn usual_prefix(target: &Target) -> PathBuf {
    workspace::target_dir().join(target.triple().map_or("sdk".to_owned(), |triple| format!("sdk-{triple}")))
}

/// An SDK that has just been built.
#[derive(Clone)]
pub struct Sdk {
    pub target: Target,
    pub prefix: PathBuf,
}

impl Sdk {
    /// The SDK for this machine, in its usual place.
    pub fn host() -> Result<Self> {
        static HOST: OnceLock<Sdk> = OnceLock::new();
        match HOST.get() {
            Some(sdk) => Ok(sdk.clone()),
            None => Self::for_target(Target::HOST).map(|sdk| HOST.get_or_init(|| sdk).clone()),
        }
    }

    pub fn for_target(target: Target) -> Result<Self> {
        let prefix = usual_prefix(&target);
        Self::build(target, &prefix)
    }

    pub fn build(target: Target, prefix: &Path) -> Result<Self> {
        let sdk = Self { target, prefix: path::absolute(prefix)? };
        create_folder(&sdk.prefix)?; // Before the build, so that a bad prefix is refused at once.
        let built =
            Built::by(sdk.target.cargo("build")?.args(["--package", "opengl32", "--package", "glassbox-codegen"]))?;
        let generated = built.out_dir.context("Cargo did not say where the build script of opengl32 writes")?;

        for header in files_below(&generated.join("include"))? {
            install(&generated.join("include").join(&header), &sdk.include().join(header))?;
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
            for alias in codegen::sdk::LINUX_ALIASES {
                replace(&sdk.lib().join(alias), |new| std::os::unix::fs::symlink(LINUX_LIBRARY, new))?;
            }
        }
        if sdk.lib().join("libopengl32.dll.a").exists() {
            sdk.write_import_libraries()?;
        }
        sdk.describe_to_build_systems()?;
        Ok(sdk)
    }

    /// The GNU linker's own import library knows the plain names only, and callers on 32-bit Windows ask for
    /// `glBegin@4`. The DLL's symbols have the size of each function's parameters.
    fn write_import_libraries(&self) -> Result<()> {
        let symbols =
            self.target.tool("nm").arg("--format=just-symbols").arg(self.lib().join("opengl32.dll")).read()?;
        let decorated: BTreeMap<_, _> =
            symbols.lines().filter_map(|line| Some((line.strip_prefix('_')?.split_once('@')?.0, &line[1..]))).collect();
        let plain = fs::read_to_string(self.lib().join("opengl32.def"))?;
        let lines: Vec<_> = plain.lines().map(|line| *decorated.get(line.trim()).unwrap_or(&line)).collect();
        let folder = workspace::scratch(&format!("imports-{}", self.target.architecture()))?;
        fs::write(folder.join("decorated.def"), lines.join("\n") + "\n")?;
        let arguments = ["--kill-at", "--input-def", "decorated.def", "--output-lib", "opengl32.lib"];
        self.target.tool("dlltool").args(arguments).current_dir(&folder).run()?;
        let install_as = |name| install(&folder.join("opengl32.lib"), &self.lib().join(name));
        ["opengl32.lib", "libopengl32.dll.a"].into_iter().try_for_each(install_as)
    }

    /// For pkg-config and CMake. Each file finds the SDK from its own place, so the folder can be moved.
    fn describe_to_build_systems(&self) -> Result<()> {
        let write = |name: &str, text: &str| replace(&self.lib().join(name), |new| fs::write(new, text));
        let rpath = if self.target.is_windows() { "" } else { " -Wl,-rpath,${libdir}" };
        // Builds that ask for Mesa's packages compare their versions with those of the interfaces.
        for (name, version) in [("glassbox", VERSION), ("gl", "1.5"), ("osmesa", "11.2.0")] {
            let text = include_str!("../sdk/glassbox.pc.in").replace("@NAME@", name).replace("@VERSION@", version);
            write(&format!("pkgconfig/{name}.pc"), &text.replace("@RPATH@", rpath))?;
        }
        let pointer_size = if self.target.architecture().contains("64") { "8" } else { "4" };
        let version = include_str!("../sdk/GlassboxConfigVersion.cmake.in").replace("@VERSION@", VERSION);
        write("cmake/Glassbox/GlassboxConfigVersion.cmake", &version.replace("@POINTER_SIZE@", pointer_size))?;
        write("cmake/Glassbox/GlassboxConfig.cmake", include_str!("../sdk/GlassboxConfig.cmake"))
    }

    /// `glassbox run`, about to start `program` without diagnostics.
    pub fn launch(&self, program: impl AsRef<OsStr>) -> Command {
        let mut launcher = Command::new(self.prefix.join("bin/glassbox"));
        launcher.args(["run", "--quiet", "--"]).arg(program).env("GLASSBOX_ABORT_ON_PANIC", "1");
        launcher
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
pub fn replace(destination: &Path, make: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    create_folder(destination.parent().unwrap_or(destination))?;
    let new = destination.with_file_name(format!(".new-{}", std::process::id()));
    make(&new).and_then(|()| fs::rename(&new, destination)).with_context(|| {
        let _ = fs::remove_file(&new);
        format!("cannot write {}", destination.display())
    })
}
