//! How Glassbox's cost grows with the work, and falls with threads.

use std::fs;
use std::process::Command;

use anyhow::Result;

use super::runner::{Runner, Scale, Side};
use super::{Spread, quantity};
use crate::process::Run;
use crate::workspace::scratch;
use codegen::sdk::LINUX_LIBRARY;

/// Prints a table, and returns the lines of it that miss their bound.
pub fn run(runner: &Runner, rounds: usize) -> Result<Vec<String>> {
    let (more, larger) = (Scale { amount: 10, area: 1 }, Scale { amount: 1, area: 10 });
    let plain = (Scale::ONE, Side::OURS);
    let about_ten = 0.0..=12.0;
    let comparisons = [
        ("Time of ten times the triangles", "immediate", (more, Side::OURS), plain, about_ten.clone()),
        ("Time of ten times the list", "list", (more, Side::OURS), plain, about_ten.clone()),
        ("Time of ten times the pixels", "fill", (larger, Side::OURS), plain, about_ten),
        (
            "Layers: one thread's time over two's",
            "fill",
            (Scale::ONE, Side::OURS_ALONE),
            (Scale::ONE, Side::OURS_IN_TWO),
            1.7..=f64::MAX,
        ),
    ];
    let mut missed = Vec::new();
    println!("\n| Glassbox alone | Result |\n|---|---|");
    for (about, scene, above, below, bound) in comparisons {
        let time = |(scale, side)| runner.scene(scene, scale, side)?.get("seconds");
        let ratios = Spread::of((0..rounds).map(|_| Ok(time(above)? / time(below)?)).collect::<Result<_>>()?);
        println!("| {about} | {ratios} |");
        missed.extend((!bound.contains(&ratios.median)).then(|| about.to_owned()));
    }

    let (few, many) =
        (runner.scene("immediate", Scale::ONE, Side::OURS)?, runner.scene("immediate", more, Side::OURS)?);
    let [few_bytes, many_bytes] = [few.get("peak_bytes")?, many.get("peak_bytes")?].map(quantity);
    println!(
        "| Peak memory with 45,000 and 450,000 triangles, the program's mesh included | {few_bytes}, {many_bytes} |"
    );
    println!("| CPU use while idle | {:.1}% |", 100.0 * few.get("idle_share")?);

    let stripped = scratch("stripped")?.join(LINUX_LIBRARY);
    Command::new("strip").arg(runner.sdk.lib().join(LINUX_LIBRARY)).arg("-o").arg(&stripped).run()?;
    let bytes = fs::metadata(stripped)?.len() as f64;
    println!("| The stripped library | {} |", quantity(bytes));
    missed.extend((bytes >= 6e6).then(|| "The stripped library".to_owned()));
    Ok(missed)
}
