//! Translated pages give the facts of the English ones, or none.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use gl_spec::facts::{Fact, Page};
use gl_spec::pages;

use crate::workspace;

/// Each subject with each fact of it, and each member of a set for itself.
type Facts = BTreeSet<String>;

fn facts(page: &Page, wanted: fn(&Fact) -> bool) -> Facts {
    let mut facts = Facts::new();
    for statement in page.statements.iter().filter(|statement| wanted(&statement.fact)) {
        let singles = match &statement.fact {
            Fact::Accepts { parameter: key, members, .. } | Fact::Values { name: key, members, .. } => {
                members.iter().map(|member| format!("{key} takes {member}")).collect()
            }
            fact => vec![fact.to_string()],
        };
        facts.extend(
            statement.subjects.iter().flat_map(|name| singles.iter().map(move |fact| format!("{name}: {fact}"))),
        );
    }
    facts
}

/// The pages at a path, by the first part of their file names.
fn read(path: &str) -> Result<BTreeMap<String, Page>> {
    let pages = pages::read(&[workspace::shared("pages")?.join(path)])?.pages;
    Ok(pages
        .into_iter()
        .map(|page| (page.file_name().split('.').next().unwrap_or_default().to_owned(), page))
        .collect())
}

pub fn run() -> Result<()> {
    let english = read("microsoft/en-us")?;
    let original = |name: &String| english.get(name).with_context(|| format!("{name} has no English page"));
    let all: fn(&Fact) -> bool = |_| true;
    let errors: fn(&Fact) -> bool = |fact| matches!(fact, Fact::Error { .. });

    let five = workspace::files_in(&workspace::shared("pages/attrib-stacks")?)?;
    ensure!(five.len() == 5, "expected five pages on the attribute stacks, not {}", five.len());
    for file in five {
        for (name, page) in read(&file.to_string_lossy())? {
            let (own, expected) = (facts(&page, all), facts(original(&name)?, all));
            ensure!(own == expected, "{} differs in {:?}", page.path, own.symmetric_difference(&expected));
            println!("{}: the same {} facts as the English page", page.file_name(), own.len());
        }
    }

    let (mut tables, mut equal) = (0, 0);
    for (name, page) in read("microsoft/ru-ru")? {
        let (own, expected) = (facts(&page, errors), facts(original(&name)?, errors));
        tables += usize::from(!own.is_empty() || !expected.is_empty());
        equal += usize::from(!own.is_empty() && own == expected);
    }
    println!("Russian: {equal} of {tables} error tables equal the English ones");
    ensure!(tables > 150 && 100 * equal >= 97 * tables, "fewer than 97% of the Russian error tables are right");

    let mut count = 0;
    for (name, page) in read("microsoft/fr-fr")? {
        let (own, expected) = (facts(&page, all), facts(original(&name)?, all));
        ensure!(own.is_subset(&expected), "{} wrongly says {:?}", page.path, own.difference(&expected));
        count += own.len();
    }
    println!("French: {count} facts, none wrong");
    ensure!(count > 1000, "the French pages give too few facts to tell");
    Ok(())
}
