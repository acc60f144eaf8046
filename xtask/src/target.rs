//! The systems that the SDK is built for, and the tools for each.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::Run;
use crate::workspace;

/// A Rust target triple, or this machine.
#[derive(Clone, Debug, Default)]
pub struct Target(Option<String>);

impl Target {
    pub const HOST: Self = Self(None);

    pub fn named(triple: &str) -> Self {
        Self(Some(triple.to_owned()))
    }

    pub fn windows(architecture: &str) -> Self {
        Self::named(&format!("{architecture}-pc-windows-gnu"))
    }

    pub fn triple(&self) -> Option<&str> {
        self.0.as_deref()
    }

    pub fn is_windows(&self) -> bool {
        self.0.as_ref().map_or(cfg!(windows), |triple| triple.contains("windows"))
    }

    pub fn architecture(&self) -> &str {
        self.0.as_deref().and_then(|triple| triple.split('-').next()).unwrap_or(env::consts::ARCH)
    }

    /// `cargo SUBCOMMAND`, set up to build for this target.
    pub fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut cargo = workspace::cargo();
        cargo.arg(subcommand);
        let Some(triple) = &self.0 else { return Ok(cargo) };
        let libraries = Command::new("rustc").args(["--print", "target-libdir", "--target", triple]).read()?;
        if !Path::new(libraries.trim()).exists() {
            cargo = cargo_that_builds_std(subcommand, triple)?;
        }
        cargo.args(["--target", triple]);
        Ok(cargo)
    }

    /// A program of the GNU toolchain for this target, such as `gcc` or `objdump`.
    pub fn tool(&self, name: &str) -> Command {
        match self.0 {
            None if name == "gcc" => Command::new(env::var_os("CC").unwrap_or_else(|| "cc".into())),
            None if name == "g++" => Command::new(env::var_os("CXX").unwrap_or_else(|| "c++".into())),
            None => Command::new(name),
            Some(_) if self.is_windows() => Command::new(format!("{}-w64-mingw32-{name}", self.architecture())),
            Some(_) => Command::new(format!("{}-linux-gnu-{name}", self.architecture())),
        }
    }

    /// The C or C++ compiler, as the name of `source` asks, about to compile it into `program`.
    pub fn compiler(&self, source: &Path, program: &Path) -> Command {
        let is_cpp = source.extension().is_some_and(|extension| ["cpp", "cc", "cxx"].iter().any(|e| extension == *e));
        let mut compiler = self.tool(if is_cpp { "g++" } else { "gcc" });
        compiler.args(["-g", "-O1"]).arg(source).arg("-o").arg(program);
        compiler
    }
}

/// Debian's compiler comes with the standard library's source, and so can build for a target that rustup has not got.
fn cargo_that_builds_std(subcommand: &str, triple: &str) -> Result<Command> {
    let (cargo, rustc) = (Path::new("/usr/bin/cargo"), Path::new("/usr/bin/rustc"));
    ensure!(
        cargo.exists() && rustc.exists(),
        "Rust's standard library for {triple} is missing: run `rustup target add {triple}`, \
         or install Debian's rustc-web, cargo-web and rust-web-src"
    );
    let mut cargo = workspace::cargo_at(cargo);
    cargo.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1").env_remove("LD_LIBRARY_PATH");
    // A folder of its own, or each compiler would throw away what the other has built.
    cargo.env("CARGO_TARGET_DIR", workspace::target_dir().join("build-std"));
    cargo.args([subcommand, "-Zbuild-std=std,panic_unwind"]);
    if triple == "i686-pc-windows-gnu" {
        let search = format!("-Lnative={}", build_startup_objects(rustc, triple)?.display());
        cargo.arg("--config").arg(format!("target.{triple}.rustflags=[{search:?}]"));
    }
    Ok(cargo)
}

/// 32-bit Windows unwinds with the help of two objects, which are not built with the standard library.
fn build_startup_objects(rustc: &Path, triple: &str) -> Result<PathBuf> {
    let compiler = || {
        let mut compiler = Command::new(rustc);
        compiler.env("RUSTC_BOOTSTRAP", "1").env_remove("LD_LIBRARY_PATH");
        compiler
    };
    let sysroot = compiler().args(["--print", "sysroot"]).read()?;
    let sources = Path::new(sysroot.trim()).join("lib/rustlib/src/rust/library/rtstartup");
    let folder = workspace::target_dir().join("build-std/startup");
    workspace::create_folder(&folder)?;
    for source in ["rsbegin.rs", "rsend.rs"] {
        compiler()
            .args(["--target", triple, "--emit=obj", "--out-dir"])
            .arg(&folder)
            .arg(sources.join(source))
            .run()?;
    }
    Ok(folder)
}
