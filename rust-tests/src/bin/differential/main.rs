//! Sends the same seeded calls to Glassbox and to Mesa, and shrinks each difference to a short C program.

mod compare;
mod feedback;
mod history;
mod known;
mod lockstep;
mod osmesa;
mod program;
mod rules;
mod shrink;
mod trial;

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lockstep::Goal;
use rust_tests::{CATALOG, Dice, Generator, Manner};

/// The calls of one sequence, which starts from a new context.
const SEQUENCE: usize = 500;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// Our libOSMesa
    #[arg(long, value_name = "FILE")]
    ours: PathBuf,
    /// Mesa's libOSMesa
    #[arg(long, value_name = "FILE", default_value = "libOSMesa.so.8")]
    mesa: PathBuf,
    /// Go on until so many calls are compared, not counting the queries of all state
    #[arg(long, default_value_t = 1_000_000)]
    calls: usize,
    /// The seed of the first sequence
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after so many differences
    #[arg(long, default_value_t = 10)]
    most: usize,
    /// Write the programs out in full, which is much quicker
    #[arg(long)]
    no_shrinking: bool,
    /// The folder for the C programs
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments = Arguments::parse();
    let mut sides = osmesa::open_both(&arguments.ours, &arguments.mesa)?;
    let (mut compared, mut commands, mut known) = (0, BTreeSet::new(), BTreeMap::<_, usize>::new());
    let (mut seed, mut found) = (arguments.seed, BTreeMap::<_, usize>::new());
    while compared < arguments.calls && found.values().sum::<usize>() < arguments.most {
        let calls = Generator::new(Dice::seeded(seed), Manner::Tame).calls(SEQUENCE);
        let outcome = trial::run(&mut sides, &calls, Goal::Explore)?;
        compared += outcome.compared.len();
        commands.extend(outcome.compared.iter().filter_map(|&index| Some(calls.get(index)?.command.name.as_str())));
        outcome.known.into_iter().for_each(|name| *known.entry(name).or_default() += 1);
        if let Some(difference) = outcome.difference {
            let mut calls = calls[..difference.reach].to_vec();
            if !arguments.no_shrinking {
                shrink::shrink(&mut sides, &mut calls, &difference);
            }
            let program = shrink::to_program(&mut sides, &calls, &difference)?;
            let file = arguments.out.join(format!("{seed}.c"));
            fs::create_dir_all(&arguments.out).and_then(|()| fs::write(&file, program))?;
            println!("{}: {}", file.display(), difference.kind);
            *found.entry(difference.kind).or_default() += 1;
        }
        seed += 1;
    }
    known.iter().for_each(|(name, count)| println!("{count:>9} known: {name}"));
    found.iter().for_each(|(kind, count)| println!("{count:>9} NEW: {kind}"));
    let (sequences, all) = (seed - arguments.seed, CATALOG.commands.len());
    println!("{compared} calls of {} of the {all} commands in {sequences} sequences", commands.len());
    Ok(if found.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
