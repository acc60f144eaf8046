//! `glassbox check`: where pages are wrong, and how much of the table comes from them.

use std::path::PathBuf;
use std::process::ExitCode;

use gl_spec::registry::{Api, Registry};
use gl_spec::table::{Inputs, Origins, RuleTally, Table};
use gl_spec::{Version, check, pages};

use crate::{Outcome, print};

/// Report where pages contradict the registry, each other or the corrected table; exit with 1 if they do
#[derive(clap::Args)]
pub struct Args {
    /// Pages, and folders of them [default: none; only the corrections are checked]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    table: TableOptions,
}

/// What the table is made of, beside pages.
#[derive(clap::Args)]
pub struct TableOptions {
    /// gl.xml, or the folder that holds it [default: $GLASSBOX_REGISTRY, or the one built in]
    #[arg(long, value_name = "PATH")]
    registry: Option<PathBuf>,
    /// A file of your own corrections [default: $GLASSBOX_CORRECTIONS]
    #[arg(long, value_name = "FILE")]
    corrections: Vec<PathBuf>,
}

impl TableOptions {
    /// An option takes the place of its environment variable.
    pub fn inputs(self, pages: Vec<PathBuf>) -> Inputs {
        let usual = Inputs::from_environment();
        let or = |given: Vec<PathBuf>, usual: Vec<PathBuf>| if given.is_empty() { usual } else { given };
        Inputs {
            registry: self.registry.or(usual.registry),
            pages: or(pages, usual.pages),
            corrections: or(self.corrections, usual.corrections),
        }
    }
}

pub fn run(args: Args) -> Outcome {
    let inputs = args.table.inputs(args.paths);
    let reading = pages::read(&inputs.pages)?;
    let (corrections, encodings) = inputs.read_corrections()?;
    let registry = Registry::locate(inputs.registry.as_deref(), Api::Gl)?;
    let contradictions = check::contradictions(&reading.pages, &registry, &Table::join(&registry, &[], &corrections)?);
    let table = Table::join(&registry, &reading.pages, &corrections)?;

    let mut report = String::new();
    let warnings: Vec<_> = reading.warnings.iter().chain(&encodings).chain(&table.warnings).collect();
    for (level, problems) in [("error", contradictions.iter().collect()), ("warning", warnings.clone())] {
        for problem in problems {
            let line = problem.line.map(|line| format!(":{line}")).unwrap_or_default();
            report += &format!("{}{line}: {level}: {}\n", problem.file, problem.message);
        }
    }
    let (pages, errors) = (reading.pages.len(), contradictions.len());
    print(&format!("{report}pages: {pages}, errors: {errors}, warnings: {}\n\n{}", warnings.len(), counts(&table)))?;
    Ok(if contradictions.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn counts(table: &Table) -> String {
    let row = |title: &str, origins: Origins, named: Option<usize>| {
        let share =
            |count: usize| format!("{count:>7} ({:>4.1}%)", 100.0 * count as f64 / origins.total().max(1) as f64);
        let checked = named.map(|named| share(origins.total() - named) + &share(named)).unwrap_or_default();
        let Origins { unchanged, general, corrected, added, .. } = origins;
        format!(
            "{title:<26}{:>6}{}{general:>11}{corrected:>11}{added:>7}{checked}\n",
            origins.total(),
            share(unchanged)
        )
    };
    let rules = |title: &str, RuleTally { origins, named, .. }: RuleTally| row(title, origins, Some(named));
    [
        format!(
            "{:<26}{:>6}{:>15}{:>11}{:>11}{:>7}{:>15}{:>15}\n",
            "In force", "all", "unchanged", "(general)", "corrected", "added", "templated", "named"
        ),
        rules("error rules", table.tally_rules(|_| true)),
        rules("  of 1.1's commands", table.tally_rules(|command| command.since <= Version::new(1, 1))),
        rules("  once for each family", table.tally_rules_by_family()),
        row("group memberships", table.tally_memberships(), None),
        row("accepted enums", table.tally_accepted_enums(), None),
    ]
    .concat()
}
