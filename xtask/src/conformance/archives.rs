//! The archive of the SDK, as a stranger would use it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, process};

use anyhow::{Result, ensure};

use super::programs::source;
use crate::dist;
use crate::process::Run;
use crate::sdk::install_into;
use crate::target::Target;
use crate::workspace::{create_folder, files_in};

/// A folder outside the checkout, which goes when it is dropped.
pub struct Outside(pub PathBuf);

impl Outside {
    pub fn new(name: &str) -> Result<Self> {
        let folder = env::temp_dir().join(format!("glassbox-{name}-{}", process::id()));
        create_folder(&folder).map(|()| Self(folder))
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0).env_remove("LD_LIBRARY_PATH").env_remove("DISPLAY");
        command
    }

    /// Unpacks the archive for a target into `sdk`, and builds the project `consumer` with CMake into `build`.
    pub fn build_consumer(&self, target: &Target) -> Result<()> {
        let archive = dist::archive(target.clone(), &self.0)?;
        create_folder(&self.0.join("unpacked"))?;
        self.command("cmake").args(["-E", "tar", "xf"]).arg(archive).current_dir(self.0.join("unpacked")).run()?;
        fs::rename(&files_in(&self.0.join("unpacked"))?[0], self.0.join("sdk"))?;
        for file in files_in(&source("consumer"))? {
            install_into(&file, &self.0.join("consumer"))?;
        }
        let mut cmake = self.command("cmake");
        cmake.args(["-S", "consumer", "-B", "build"]).arg(format!("-DCMAKE_PREFIX_PATH={}/sdk", self.0.display()));
        cmake.args(target.is_windows().then_some("-DCMAKE_SYSTEM_NAME=Windows"));
        cmake.env("CC", target.tool("gcc").get_program()).read()?;
        self.command("cmake").args(["--build", "build"]).read().map(drop)
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

pub fn ensure_it_has_drawn(output: &str) -> Result<()> {
    ensure!(output.starts_with("Glassbox") && output.contains("has drawn 255 128 0"), "the program has said: {output}");
    Ok(())
}

pub fn run() -> Result<()> {
    let outside = Outside::new("archive")?;
    outside.build_consumer(&Target::HOST)?;
    ensure_it_has_drawn(&outside.command(outside.0.join("build/consumer")).read()?)?;

    for package in ["glassbox", "osmesa"] {
        let build =
            format!("cc consumer/consumer.c -o {package} $(pkg-config --cflags --libs {package}) && ./{package}");
        let search_path = outside.0.join("sdk/lib/pkgconfig");
        ensure_it_has_drawn(&outside.command("sh").args(["-c", &build]).env("PKG_CONFIG_PATH", search_path).read()?)?;
    }

    // Built for Mesa, and started on us by the archive's command.
    outside.command("cc").args(["consumer/consumer.c", "-o", "unchanged", "-lOSMesa"]).run()?;
    ensure_it_has_drawn(&outside.command(outside.0.join("sdk/bin/glassbox")).args(["run", "--", "./unchanged"]).read()?)
}
