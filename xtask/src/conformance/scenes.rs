//! Seeded random scenes, drawn by Glassbox and by llvmpipe.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::picture::Picture;
use super::programs::source;
use crate::process::Run;
use crate::sdk::Sdk;
use crate::workspace::scratch;

/// llvmpipe compiles shaders for a quarter of a second for each.
const SCENES: usize = 80;
/// The width and height of each, as random_scenes.c has it.
const SIZE: usize = 96;
/// Pixels differ if any of their four components does by more than this.
const LEVELS: u8 = 6;
/// The share of pixels that may differ in any one scene, and in all together.
const MOST_PERCENT: [f64; 2] = [3.0, 0.2];

pub fn run() -> Result<()> {
    let (sdk, folder) = (Sdk::host()?, scratch("scenes")?);
    let program = folder.join("random_scenes");
    let mut compiler = sdk.target.compiler(&source("random_scenes.c"), &program);
    compiler.args(["-Wall", "-Wextra", "-Werror", "-lOSMesa", "-lm"]).run()?;
    let draw = |renderer: &str, libraries| {
        let (file, mut command) = (folder.join(renderer), Command::new(&program));
        command.env("LD_LIBRARY_PATH", libraries).env("GALLIUM_DRIVER", "llvmpipe");
        let found = command.args(["0", &SCENES.to_string()]).arg(&file).read()?;
        ensure!(found.starts_with(renderer), "{found} has drawn in place of {renderer}");
        let pixels = fs::read(&file)?.as_chunks::<4>().0.to_vec();
        ensure!(pixels.len() == SCENES * SIZE * SIZE, "{renderer} has not drawn all scenes");
        let picture = Picture { width: SIZE, pixels: pixels.iter().map(|&[r, g, b, _]| [r, g, b]).collect() };
        picture.ensure_not_blank(renderer)?;
        picture.save(&file.with_extension("png"))?;
        Ok(pixels)
    };
    let (own, peer) = (draw("Glassbox", sdk.lib())?, draw("llvmpipe", Default::default())?);

    let differs = |(own, peer): &(&[u8; 4], &[u8; 4])| (0..4).any(|at| own[at].abs_diff(peer[at]) > LEVELS);
    let percents: Vec<_> = (own.chunks(SIZE * SIZE).zip(peer.chunks(SIZE * SIZE)))
        .map(|(own, peer)| 100.0 * own.iter().zip(peer).filter(differs).count() as f64 / own.len() as f64)
        .collect();
    let (scene, worst) = percents.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap_or((0, &0.0));
    let mean = percents.iter().sum::<f64>() / SCENES as f64;
    println!("{mean:.3}% of the pixels differ by more than {LEVELS} levels; at most {worst:.2}%, in scene {scene}");
    ensure!(*worst < MOST_PERCENT[0] && mean < MOST_PERCENT[1], "too many: see the pictures in {}", folder.display());
    Ok(())
}
