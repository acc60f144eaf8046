//! `cargo xtask bench`: one program, run alternately on Glassbox and on Mesa. It prints Markdown tables.

mod chart;
mod rows;
mod runner;
mod scaling;

use std::path::PathBuf;
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser};

use self::rows::{ROWS, Row};
use self::runner::{Runner, Side};

const SCALING: &str = "scaling";

#[derive(clap::Args)]
pub struct Arguments {
    /// What to measure [default: all]
    #[arg(value_parser = names())]
    rows: Vec<String>,
    /// Also measure with AVX2, with one thread on each side, and softpipe
    #[arg(long)]
    full: bool,
    /// How often the sides take turns
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// How long each turn draws
    #[arg(long, default_value_t = 250, value_parser = clap::value_parser!(u32).range(1..))]
    milliseconds: u32,
    /// Save the ratios as an SVG chart
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

fn names() -> PossibleValuesParser {
    let scaling = PossibleValue::new(SCALING).help("Ten times the work, two threads, idle time and size");
    PossibleValuesParser::new(ROWS.iter().map(|row| PossibleValue::new(row.name).help(row.about)).chain([scaling]))
}

#[derive(Clone, Copy)]
struct Spread {
    least: f64,
    median: f64,
    most: f64,
}

impl Spread {
    fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        Self { least: values[0], median: values[values.len() / 2], most: values[values.len() - 1] }
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.1} ({:.1}–{:.1})", self.median, self.least, self.most)
    }
}

/// Seconds or bytes: no time is as large as any size.
fn quantity(value: f64) -> String {
    let units = [(1e6, "MB"), (1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| value >= unit).unwrap_or((1e-9, "ns"));
    format!("{:.*} {name}", usize::from(value / unit < 100.0), value / unit)
}

pub fn main(arguments: Arguments) -> Result<()> {
    let is_chosen = |name: &str| arguments.rows.is_empty() || arguments.rows.iter().any(|chosen| chosen == name);
    let runner = Runner::build(f64::from(arguments.milliseconds) / 1e3)?;
    let (more, rules) = if arguments.full { (" AVX2 | One thread | softpipe |", 9) } else { ("", 6) };
    println!("| Work | llvmpipe | Glassbox | Ratio | Target | Pixels apart |{more}\n{}|", "|---".repeat(rules));
    let mut results = Vec::new();
    for row in ROWS.iter().filter(|row| is_chosen(row.name)) {
        results.push((row, compare(&runner, row, &arguments).with_context(|| format!("in the row {}", row.name))?));
    }
    let slow = results.iter().filter(|(row, ratios)| ratios.median < row.target);
    let mut missed: Vec<_> = slow.map(|(row, _)| row.about.to_owned()).collect();
    if is_chosen(SCALING) {
        missed.extend(scaling::run(&runner, arguments.rounds.into())?);
    }
    if let Some(path) = &arguments.chart {
        fs::write(path, chart::svg(&results)).with_context(|| format!("cannot write {}", path.display()))?;
    }
    println!("\nTargets missed: {}", if missed.is_empty() { "none".to_owned() } else { missed.join("; ") });
    Ok(())
}

/// Prints the row, and returns its ratios at the default settings.
fn compare(runner: &Runner, row: &Row, arguments: &Arguments) -> Result<Spread> {
    let all_sides = [Side::LLVMPIPE, Side::OURS, Side::OURS_AVX2, Side::LLVMPIPE_ALONE, Side::OURS_ALONE];
    let sides = &all_sides[..if arguments.full { all_sides.len() } else { 2 }];
    // This run also fills llvmpipe's shader cache.
    runner.measure(row, Side::LLVMPIPE)?;
    let (expected, mut own) = (runner.picture()?, None);
    let mut values = vec![Vec::new(); sides.len()];
    for round in 0..arguments.rounds {
        for (side, values) in sides.iter().zip(&mut values) {
            values.push(runner.measure(row, *side)?);
            if round == 0 && side.renderer == Side::OURS.renderer {
                let picture = runner.picture()?;
                ensure!(own.as_ref().is_none_or(|own| *own == picture), "{:?} changes pixels", side.setting);
                own = Some(picture);
            }
        }
    }
    let own = own.context("Glassbox has not run")?;
    let apart = own.percent_apart(&expected)?;
    ensure!(apart < crate::conformance::MOST_PERCENT, "{apart:.1}% of the pixels differ from llvmpipe's");

    let ratios =
        |peer: usize, ours: usize| Spread::of(values[peer].iter().zip(&values[ours]).map(|(a, b)| a / b).collect());
    let [peer, ours] = [0, 1].map(|side| quantity(Spread::of(values[side].clone()).median));
    print!("| {} | {peer} | {ours} | **{}** | {} | {apart:.2}% |", row.about, ratios(0, 1), row.target);
    if arguments.full {
        let softpipe = row.is_headline().then(|| runner.measure(row, Side::SOFTPIPE)).transpose()?;
        print!(" {} | {} | {} |", ratios(0, 2), ratios(3, 4), softpipe.map(quantity).unwrap_or_default());
    }
    println!();
    Ok(ratios(0, 1))
}
