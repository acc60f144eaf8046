//! Programs that know nothing of Glassbox, each stopped at the same frame on us and on llvmpipe.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::display::Display;
use super::picture::Picture;
use crate::process::Run;
use crate::sdk::Sdk;
use crate::target::Target;
use crate::workspace::{self, create_folder, scratch};

struct Program<'a> {
    name: &'a str,
    command: &'a [&'a str],
    frame: u32,
    /// Of its window.
    size: (usize, usize),
}

pub fn source(name: &str) -> PathBuf {
    workspace::root().join("xtask/programs").join(name)
}

pub fn run() -> Result<()> {
    let (sdk, folder, display) = (Sdk::host()?, scratch("programs")?, Display::start(24, true)?);
    let report = sdk.launch("glxinfo").arg("-l").env("DISPLAY", &display.name).read()?;
    for wanted in ["direct rendering: Yes", "GLX version: 1.4", "renderer string: Glassbox", "GLXFBConfigs:"] {
        ensure!(report.contains(wanted), "glxinfo does not say `{wanted}`:\n{report}");
    }

    let compile = |name, to: &str, flags: &[&str]| {
        Target::HOST.compiler(&source(name), &folder.join(to)).args(["-Wall", "-Wextra", "-Werror"]).args(flags).run()
    };
    compile("stop_at_frame.c", "stop_at_frame.so", &["-shared", "-fPIC", "-ldl"])?;
    compile("glut_and_glu.c", "glut", &["-lglut", "-lGLU", "-lGL", "-lm"])?;
    let glut = folder.join("glut").display().to_string();
    let programs = [
        Program { name: "glxgears", command: &["glxgears"], frame: 20, size: (300, 300) },
        Program { name: "freeglut", command: &[&glut], frame: 2, size: (480, 360) },
        Program { name: "neverball", command: &["/usr/games/neverball"], frame: 40, size: (800, 600) },
        Program {
            name: "chromium-bsu",
            command: &["/usr/games/chromium-bsu", "-w", "-na", "-v", "2"],
            frame: 60,
            size: (800, 600),
        },
    ];
    let outcomes = programs.map(|program| {
        let (own, own_words) = program.capture(sdk.launch("env"), "Glassbox", &display, &folder)?;
        let (peer, peer_words) = program.capture(Command::new("env"), "llvmpipe", &display, &folder)?;
        ensure!(own_words == peer_words, "{} has said {own_words:?}, and on llvmpipe {peer_words:?}", program.name);
        own.compare(&peer, program.name)
    });
    println!("The screenshots are in {}", folder.display());
    outcomes.into_iter().collect()
}

impl Program<'_> {
    /// Its screenshot, and the lines in which it reports what it has picked. `env` is how it is started.
    fn capture(
        &self,
        mut env: Command,
        renderer: &str,
        display: &Display,
        folder: &Path,
    ) -> Result<(Picture, Vec<String>)> {
        let name = format!("{}-{renderer}", self.name);
        create_folder(&folder.join(&name))?;
        env.args(["timeout", "120", "env", &format!("LD_PRELOAD={}", folder.join("stop_at_frame.so").display())]);
        env.args(self.command).env("HOME", folder.join(&name)).env("DISPLAY", &display.name);
        env.env("STOP_AT_FRAME", self.frame.to_string())
            .env("SDL_AUDIODRIVER", "dummy")
            .env("GALLIUM_DRIVER", "llvmpipe");
        // The games filter anisotropically where they can, which OpenGL 1.5 cannot.
        env.env("MESA_EXTENSION_OVERRIDE", "-GL_EXT_texture_filter_anisotropic -GL_ARB_texture_filter_anisotropic");
        let mut child = env.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;

        let mut picks = Vec::new();
        let mut lines = BufReader::new(child.stdout.take().context("it has no output")?).lines().map_while(Result::ok);
        let stop = lines.find(|line| {
            picks.extend(line.starts_with("picked").then(|| line.clone()));
            line.starts_with("stopped on")
        });
        let picture = display.screenshot(self.size);
        child.wait()?; // This closes its input, which ends it.
        let stop = stop.with_context(|| format!("{name} has ended before frame {}", self.frame))?;
        ensure!(stop.contains(renderer), "{name} has {stop}");
        let picture = picture?;
        picture.save(&folder.join(name + ".png"))?;
        Ok((picture, picks))
    }
}
