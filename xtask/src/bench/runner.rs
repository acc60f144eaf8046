//! Running the benchmark's programs on one implementation.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::Spread;
use super::rows::{Measure, Row};
use crate::conformance::Picture;
use crate::process::Run;
use crate::sdk::Sdk;
use crate::workspace::{self, files_in, scratch};

const STARTS: usize = 7;

/// An implementation with its settings.
#[derive(Clone, Copy)]
pub struct Side {
    /// How its renderer string begins.
    pub renderer: &'static str,
    pub setting: Option<(&'static str, &'static str)>,
}

impl Side {
    pub const OURS: Self = Self { renderer: "Glassbox", setting: None };
    pub const OURS_AVX2: Self = Self { setting: Some(("GLASSBOX_SIMD", "avx2")), ..Self::OURS };
    pub const OURS_ALONE: Self = Self { setting: Some(("GLASSBOX_THREADS", "1")), ..Self::OURS };
    pub const OURS_IN_TWO: Self = Self { setting: Some(("GLASSBOX_THREADS", "2")), ..Self::OURS };
    pub const LLVMPIPE: Self = Self { renderer: "llvmpipe", setting: None };
    /// With 0, llvmpipe draws on the calling thread.
    pub const LLVMPIPE_ALONE: Self = Self { setting: Some(("LP_NUM_THREADS", "0")), ..Self::LLVMPIPE };
    pub const SOFTPIPE: Self = Self { renderer: "softpipe", setting: None };
}

/// The multiples of a scene's primitives and pixels.
#[derive(Clone, Copy)]
pub struct Scale {
    pub amount: u32,
    pub area: u32,
}

impl Scale {
    pub const ONE: Self = Self { amount: 1, area: 1 };
}

/// What a program has printed.
pub struct Report(Value);

impl Report {
    pub fn get(&self, key: &str) -> Result<f64> {
        self.0[key].as_f64().with_context(|| format!("the benchmark has not reported {key}"))
    }
}

pub struct Runner {
    pub sdk: Sdk,
    folder: PathBuf,
    seconds: f64,
}

impl Runner {
    pub fn build(seconds: f64) -> Result<Self> {
        let runner = Self { sdk: Sdk::host()?, folder: scratch("bench")?, seconds };
        let sources = files_in(&workspace::root().join("xtask/bench"))?;
        let mut compiler = runner.sdk.target.tool("gcc");
        compiler.args(["-O2", "-Wall", "-Wextra", "-Werror", "-o"]).arg(runner.folder.join("bench"));
        compiler.args(sources.iter().filter(|file| file.extension().is_some_and(|extension| extension == "c")));
        compiler.args(["-lOSMesa", "-lm"]).run().context("the benchmark needs Mesa: install libosmesa6-dev")?;
        Ok(runner)
    }

    /// In seconds or bytes.
    pub fn measure(&self, row: &Row, side: Side) -> Result<f64> {
        match row.measure {
            Measure::Frame => self.scene(row.name, Scale::ONE, side)?.get("seconds"),
            Measure::MuJoCo => {
                let (root, mut python) = (workspace::root(), Command::new(python_with_mujoco()?));
                python.arg(root.join("xtask/bench/mujoco_frame.py")).env("MUJOCO_GL", "osmesa");
                python.arg(root.join(format!("examples/mujoco/{}.xml", row.name))).arg(self.seconds.to_string());
                self.run(python, side)?.get("seconds")
            }
            // One start is as noisy as one frame.
            Measure::Start => Ok(Spread::of((0..STARTS).map(|_| self.start(side)).collect::<Result<_>>()?).median),
            Measure::Memory => self.run(self.program("start", 0.0, Scale::ONE), side)?.get("peak_bytes"),
        }
    }

    fn start(&self, side: Side) -> Result<f64> {
        let start = SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs_f64();
        Ok(self.run(self.program("start", 0.0, Scale::ONE), side)?.get("first_picture_at")? - start)
    }

    pub fn scene(&self, name: &str, scale: Scale, side: Side) -> Result<Report> {
        self.run(self.program(name, self.seconds, scale), side)
    }

    /// The last frame of the last run, as one long row.
    pub fn picture(&self) -> Result<Picture> {
        let bytes = fs::read(self.folder.join("picture"))?;
        let pixels: Vec<_> = bytes.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]).collect();
        Ok(Picture { width: pixels.len(), pixels })
    }

    fn program(&self, scene: &str, seconds: f64, scale: Scale) -> Command {
        let mut program = Command::new(self.folder.join("bench"));
        program.arg(scene).args([seconds.to_string(), scale.amount.to_string(), scale.area.to_string()]);
        program
    }

    fn run(&self, mut program: Command, side: Side) -> Result<Report> {
        if side.renderer == Side::OURS.renderer {
            program.env("LD_LIBRARY_PATH", self.sdk.lib());
        } else {
            program.env_remove("LD_LIBRARY_PATH").env("GALLIUM_DRIVER", side.renderer);
        }
        let report: Value = serde_json::from_str(&program.envs(side.setting).arg(self.folder.join("picture")).read()?)?;
        let renderer = report["renderer"].as_str().unwrap_or_default();
        ensure!(renderer.starts_with(side.renderer), "{renderer} has drawn in place of {}", side.renderer);
        Ok(Report(report))
    }
}

/// Makes a virtual environment on first use.
fn python_with_mujoco() -> Result<PathBuf> {
    let folder = workspace::target_dir().join("bench-python");
    let marker = folder.join("complete");
    if !marker.exists() {
        Command::new("python3").args(["-m", "venv"]).arg(&folder).run()?;
        let install = ["install", "--quiet", "--disable-pip-version-check", "mujoco>=3.2", "numpy", "pyopengl"];
        Command::new(folder.join("bin/pip")).args(install).run()?;
        fs::write(marker, "")?;
    }
    Ok(folder.join("bin/python"))
}
