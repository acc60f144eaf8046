//! Pages against each other, and against the corrected table.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::facts::{Fact, Page, Statement};
use crate::table::Table;
use crate::table::claims::{PageClaim, Subject};
use crate::text::Problem;

/// The first page and line to say each thing, by subject and topic.
type Said<'p> = BTreeMap<(Subject, String), Vec<(Fact, &'p Page, usize)>>;

pub(super) fn check(pages: &[Page], table: &Table) -> Vec<Problem> {
    let recorded = table.recorded(pages);
    let (mut found, mut said) = (Vec::new(), Said::new());
    for page in pages {
        let claims = table.claims_of(page, &recorded);
        // A line that concerns a whole family is reported once, for the page's own command if it can be.
        let own: BTreeSet<&str> = page.commands().collect();
        let (first, rest): (Vec<_>, Vec<_>) =
            claims.iter().partition(|claim| own.contains(table.subject_name(&claim.subject)));
        let mut reported = HashSet::new();
        for PageClaim { line, subject, fact } in first.into_iter().chain(rest) {
            let earlier = said.entry((subject.clone(), fact.topic())).or_default();
            let by_page = earlier.iter().find(|(other, ..)| other.contradicts(fact));
            let by_page = by_page.map(|(other, page, line)| format!("{}:{line} says `{other}`", page.path));
            if earlier.len() < 2 && earlier.iter().all(|(other, ..)| other != fact) {
                earlier.push((fact.clone(), page, *line));
            }
            for (kind, objection) in [by_page, objection_of_table(table, subject, fact)].into_iter().enumerate() {
                if let Some(objection) = objection.filter(|_| reported.insert((*line, fact.to_string(), kind))) {
                    found.push(
                        page.problem(
                            *line,
                            format!("says `{fact}` of {}, but {objection}", table.subject_name(subject)),
                        ),
                    );
                }
            }
        }
        found.extend(omitted_groups(page, &claims, table));
        found.extend(page.statements.iter().flat_map(|statement| misplaced(page, statement, table)));
    }
    found
}

fn objection_of_table(table: &Table, subject: &Subject, fact: &Fact) -> Option<String> {
    let standing = table.claims.get(subject).into_iter().flatten().find(|claim| claim.fact.rivals(fact));
    match (standing, fact) {
        (Some(claim), _) if claim.fact.contradicts(fact) => {
            Some(format!("the table has `{}`, from {}", claim.fact, claim.source))
        }
        (Some(_), _) | (None, Fact::Query { .. } | Fact::Variable) => None,
        (None, _) => Some("the corrected table does not have that".to_owned()),
    }
}

/// A variable's record must name all its groups.
fn omitted_groups(page: &Page, claims: &[PageClaim], table: &Table) -> Vec<Problem> {
    let stated = claims.iter().filter_map(|claim| match &claim.fact {
        Fact::Group(bit) => Some((&claim.subject, bit)),
        _ => None,
    });
    let stated: BTreeSet<_> = stated.collect();
    let mut found = Vec::new();
    for PageClaim { line, subject, .. } in claims.iter().filter(|claim| claim.fact == Fact::Variable) {
        let Subject::Variable(index) = subject else { continue };
        let variable = &table.variables[*index];
        for group in variable.groups.iter().filter(|group| !stated.contains(&(subject, &group.value))) {
            let (name, bit, source) = (&variable.name, &group.value, &group.source);
            found.push(
                page.problem(*line, format!("leaves {name} out of {bit}, but the table has it there, from {source}")),
            );
        }
    }
    found
}

/// What has no effect on the table, because it names the wrong getter or no group.
fn misplaced(page: &Page, Statement { line, subjects, fact }: &Statement, table: &Table) -> Option<Problem> {
    let message = match fact {
        Fact::Group(group) if table.bit_called(group).is_none() => format!("`{group}` is no attribute group"),
        Fact::Variable if table.variables_called(&subjects[0]).is_empty() => {
            let (getter, name) = subjects[0].split_once(':').filter(|(_, name)| !name.contains('x'))?;
            let right = &table.variables[*table.variables_called(name).first()?].getter;
            format!("says that {getter} answers {name}, but the table has gl{right}")
        }
        _ => return None,
    };
    Some(page.problem(*line, message))
}
