//! The Windows builds, under Wine.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::archives::{Outside, ensure_it_has_drawn};
use super::c_tests::{IN_TURNS, cargo_test};
use super::display::Display;
use super::picture::Picture;
use super::programs::source;
use crate::process::Run;
use crate::sdk::{Sdk, install_into};
use crate::target::Target;
use crate::workspace::{self, scratch, shared};

/// A Windows installation of our own, with a display.
struct Wine {
    prefix: PathBuf,
    display: Display,
}

impl Wine {
    fn start(target: &Target) -> Result<Self> {
        let prefix = workspace::target_dir().join(format!("wine-{}", target.architecture()));
        workspace::create_folder(&prefix)?;
        let wine = Self { prefix, display: Display::start(24, true)? };
        // Otherwise each program would wait for all of Windows to start.
        wine.prepare(&mut Command::new("wineserver")).arg("--persistent=60").run()?;
        wine.prepare(&mut Command::new("wine"))
            .args(["wineboot", "--init"])
            .stdout(std::process::Stdio::null())
            .run()?;
        // Rust's standard library imports it, and Wine 8 has not got it.
        let has_two_halves = target.architecture() == "i686" && wine.prefix.join("drive_c/windows/syswow64").exists();
        let system = wine.prefix.join("drive_c/windows").join(if has_two_halves { "syswow64" } else { "system32" });
        let mut compiler = target.compiler(&source("bcryptprimitives.c"), &system.join("bcryptprimitives.dll"));
        compiler.args(["-shared", "-Wl,--kill-at", "-ladvapi32"]).run()?;
        Ok(wine)
    }

    fn prepare<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("WINEPREFIX", &self.prefix).env("DISPLAY", &self.display.name).env("WINEDEBUG", "-all");
        command.env("WINEDLLOVERRIDES", "opengl32=n;mscoree,mshtml,winemenubuilder.exe=")
    }

    fn command(&self, program: &Path) -> Command {
        let mut wine = Command::new("wine");
        self.prepare(&mut wine).arg(program).current_dir(program.parent().unwrap_or(program));
        wine
    }
}

impl Drop for Wine {
    /// This ends the programs of our prefix alone.
    fn drop(&mut self) {
        let _ = self.prepare(&mut Command::new("wineserver")).arg("--kill").status();
    }
}

pub fn run(architecture: &str) -> Result<()> {
    let sdk = Sdk::for_target(Target::windows(architecture))?;
    check_exports(&sdk)?;
    let outside = Outside::new("windows")?;
    outside.build_consumer(&sdk.target)?;

    let wine = Wine::start(&sdk.target)?;
    // Wine does not pass the launcher's DLL folder on to the program, as Windows does.
    install_into(&outside.0.join("sdk/lib/opengl32.dll"), &outside.0.join("build"))?;
    let mut launcher = wine.command(&outside.0.join("sdk/bin/glassbox.exe"));
    ensure_it_has_drawn(&launcher.args(["run", "--", "..\\..\\build\\consumer.exe"]).read()?)?;
    compare_pixels(&sdk, &wine)?;
    for (files, turns) in [(&["library", "hard_use", "diagnostics"][..], None), (&["wgl"], Some(IN_TURNS))] {
        let mut cargo = cargo_test(&sdk, files);
        cargo.args(["--skip", "linux::"]).args(turns).env("C_TESTS_RUNNER", "wine");
        wine.prepare(cargo.env("C_TESTS_MINGW", format!("{architecture}-w64-mingw32"))).run()?;
    }
    Ok(())
}

/// Wine's 32-bit half needs a second architecture in Debian, so it is used only where it has been installed. The
/// unoptimised build that CI makes is fit to link against, but not to draw with.
pub fn check_32_bits() -> Result<()> {
    let is_optimised = std::env::var_os("CARGO_PROFILE_RELEASE_OPT_LEVEL").is_none();
    if is_optimised && Path::new("/usr/lib/i386-linux-gnu/wine").exists() {
        return run("i686");
    }
    println!("Without Wine's 32-bit half and an optimised build, the DLL is linked against, but not run");
    let sdk = Sdk::for_target(Target::windows("i686"))?;
    check_exports(&sdk)?;
    Outside::new("windows")?.build_consumer(&sdk.target)
}

/// The DLL has the plain names of Microsoft's, our own, and no other; each takes as many bytes as MinGW expects.
fn check_exports(sdk: &Sdk) -> Result<()> {
    let headers = sdk.target.tool("objdump").arg("--private-headers").arg(sdk.lib().join("opengl32.dll")).read()?;
    let table = headers.lines().skip_while(|line| !line.contains("[Ordinal/Name Pointer] Table")).skip(1);
    let exported = table.map_while(|line| line.split_whitespace().last());
    let is_own = |name: &str| name.starts_with("OSMesa") || name.starts_with("glassbox");
    let exported: BTreeSet<_> = exported.filter(|name| !is_own(name)).collect();
    let wanted = fs::read_to_string(shared("windows/opengl32-exports.txt")?)?;
    let wanted: BTreeSet<_> = wanted.lines().filter(|line| !line.starts_with('#')).collect();
    let differences: Vec<_> = exported.symmetric_difference(&wanted).collect();
    ensure!(differences.is_empty(), "the DLL's exports differ from Microsoft's in {differences:?}");

    let imports = |library: &Path| -> Result<BTreeSet<String>> {
        let symbols = sdk.target.tool("nm").arg("--format=just-symbols").arg(library).read()?;
        Ok(symbols.lines().filter(|symbol| symbol.starts_with("__imp_")).map(str::to_owned).collect())
    };
    let mingws = imports(sdk.target.tool("gcc").arg("-print-file-name=libopengl32.a").read()?.trim().as_ref())?;
    let own = imports(&sdk.lib().join("libopengl32.dll.a"))?;
    let missing: Vec<_> = mingws.difference(&own).collect();
    ensure!(mingws.len() == wanted.len() && missing.is_empty(), "the import library lacks {missing:?}");
    println!("The DLL exports Microsoft's {} names", wanted.len());
    Ok(())
}

/// One program, built with the system's headers and libraries, draws the same bytes in each of four ways.
fn compare_pixels(sdk: &Sdk, wine: &Wine) -> Result<()> {
    let (folder, source) = (scratch("same-pixels")?, source("same_pixels.c"));
    let (linux, windows) = (folder.join("linux"), folder.join("windows.exe"));
    Target::HOST.compiler(&source, &linux).args(["-Wall", "-Wextra", "-Werror", "-lGL", "-lX11"]).run()?;
    sdk.target.compiler(&source, &windows).args(["-Wall", "-Wextra", "-Werror", "-lopengl32", "-lgdi32"]).run()?;
    install_into(&sdk.lib().join("opengl32.dll"), &folder)?;
    Sdk::host()?.launch(linux).env("DISPLAY", &wine.display.name).current_dir(&folder).run()?;
    wine.command(&windows).run()?;

    let expected = Picture::load(&folder.join("x-window.png"))?;
    expected.ensure_not_blank("the X window")?;
    for name in ["window.png", "dib-24.png", "dib-32.png"] {
        ensure!(Picture::load(&folder.join(name))? == expected, "{} differs from Linux's", folder.join(name).display());
    }
    println!("A window and two DIB sections have the same pixels as a window on Linux");
    Ok(())
}
