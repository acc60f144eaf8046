//! Changes what the stored pages claim: by corrections, and by the pages that a user gives.

use std::collections::BTreeSet;

use super::claims::{Claim, Claims, Foreign, PageClaim, Subject, Translator};
use super::general::recode_general_rule;
use super::names::hint;
use super::{Source, Table};
use crate::corrections::{Amendment, Place, Verb};
use crate::facts::{Fact, Page};
use crate::text::Problem;

impl Table {
    /// Applies corrections, and gives those that correct nothing. One that names something unknown is an error.
    pub(super) fn amend(
        &self,
        claims: &mut Claims,
        amendments: &[(Place, Amendment)],
    ) -> Result<Vec<Problem>, Problem> {
        let mut idle = Vec::new();
        for (place, Amendment { verb, subjects, fact }) in amendments {
            let facts = self.singles_of_correction(fact).map_err(|why| place.problem(why))?;
            for name in subjects {
                let subjects = self.subjects_of_correction(name, fact).map_err(|why| place.problem(why))?;
                for fact in &facts {
                    let mut changed = false;
                    for subject in &subjects {
                        let translator = Translator { table: self, subject, prototype: None, is_lenient: false };
                        let fact = translator.fact(fact).map_err(|foreign| place.problem(self.complaint(foreign)))?;
                        changed |= apply(claims.entry(subject.clone()).or_default(), *verb, fact, &place.clause);
                    }
                    if !changed {
                        let why = if *verb == Verb::Drop { "no page says" } else { "the pages already say" };
                        idle.push(place.problem(format!("this corrects nothing: {why} `{fact}` of {name}")));
                    }
                }
            }
        }
        Ok(idle)
    }

    fn complaint(&self, foreign: Foreign) -> String {
        match foreign {
            Foreign::Enum(name) => self.enum_called(&name).err().unwrap_or_default(),
            Foreign::Other(message) => message,
        }
    }

    fn singles_of_correction(&self, fact: &Fact) -> Result<Vec<Fact>, String> {
        if let Fact::Accepts { members, .. } | Fact::Values { members, .. } = fact
            && let Some(unknown) = members.iter().find(|word| self.members_called(word).is_empty())
        {
            return Err(self.complaint(Foreign::Enum(unknown.clone())));
        }
        Ok(fact.singles(|word| self.members_called(word)))
    }

    /// A name with `gl` means those very commands, and one without it a family.
    fn subjects_of_correction(&self, name: &str, fact: &Fact) -> Result<Vec<Subject>, String> {
        if fact.is_about_variables() {
            let variables = self.variables_called(name);
            if variables.is_empty() {
                return Err(format!(
                    "`{name}` is no variable{}",
                    hint(name, self.variables.iter().map(|own| &own.name))
                ));
            }
            return Ok(variables.into_iter().map(Subject::Variable).collect());
        } else if !name.starts_with("gl") {
            return Ok(self.siblings(name)?.iter().cloned().map(Subject::Command).collect());
        }
        match self.commands_called(name) {
            commands if commands.is_empty() => {
                Err(format!("`{name}` is no command{}", hint(name, self.commands.keys())))
            }
            commands => Ok(commands.into_iter().map(|own| Subject::Command(own.to_owned())).collect()),
        }
    }

    /// Whatever a given page says otherwise than the stored pages of its kind wins over every page and correction.
    /// What it says alike changes nothing, so known errors stay corrected and the other publisher's facts stay.
    pub(super) fn overlay(&self, claims: &mut Claims, stored: &[Page], given: &[Page]) {
        let recorded = self.recorded(stored.iter().chain(given));
        let known = self.gather(&stored.iter().collect::<Vec<_>>());
        let mut news = Vec::new();
        for page in given {
            let now = self.claims_of(page, &recorded);
            let earlier: Vec<&Page> = stored.iter().filter(|own| page.replaces(own)).collect();
            let before: Vec<PageClaim> = earlier.iter().flat_map(|own| self.claims_of(own, &recorded)).collect();
            let by_subject = |of: &[PageClaim]| {
                of.iter().map(|claim| (claim.subject.clone(), claim.fact.to_string())).collect::<BTreeSet<_>>()
            };
            let (said_now, said_before) = (by_subject(&now), by_subject(&before));
            let described: BTreeSet<&Subject> = now.iter().map(|claim| &claim.subject).collect();
            let is_less_readable = page.unread_errors() > earlier.iter().map(|own| own.unread_errors()).sum();
            for PageClaim { subject, fact, .. } in &before {
                let can_withdraw = match fact {
                    Fact::Error { .. } => !is_less_readable,
                    Fact::Group(_) => page.commands().next().is_some() || described.contains(subject),
                    _ => matches!(fact, Fact::Lists(_)),
                };
                if page.has_english && can_withdraw && !said_now.contains(&(subject.clone(), fact.to_string())) {
                    claims.entry(subject.clone()).or_default().retain(|claim| claim.fact != *fact);
                }
            }
            let is_new = |PageClaim { subject, fact, .. }: &PageClaim| match earlier.is_empty() {
                true => known.get(subject).into_iter().flatten().all(|claim| claim.fact != *fact),
                false => !said_before.contains(&(subject.clone(), fact.to_string())),
            };
            news.extend(now.into_iter().filter(is_new).map(|claim| (page, claim)));
        }
        for (page, PageClaim { subject, fact, .. }) in news {
            recode_general_rule(claims, &fact, page);
            let own = claims.entry(subject).or_default();
            if !own.iter().any(|claim| claim.fact.rivals(&fact) && !claim.fact.contradicts(&fact)) {
                own.retain(|claim| !claim.fact.rivals(&fact));
                own.push(Claim { fact, source: Source::Page(page.file_name().to_owned()) });
            }
        }
    }
}

/// Whether it changed anything.
fn apply(claims: &mut Vec<Claim>, verb: Verb, fact: Fact, clause: &str) -> bool {
    let count = claims.len();
    claims.retain(|claim| match verb {
        Verb::Drop => claim.fact != fact,
        Verb::State => claim.fact == fact || !claim.fact.rivals(&fact),
        Verb::Instead => !claim.fact.rivals(&fact),
    });
    let removed = claims.len() < count;
    if verb == Verb::Drop || claims.iter().any(|claim| claim.fact == fact) {
        return removed;
    }
    let clause = clause.to_owned();
    let source = if removed || verb == Verb::Instead { Source::Corrected { clause } } else { Source::Added { clause } };
    claims.push(Claim { fact, source });
    true
}

impl Page {
    /// Whether it is another edition of a stored page: by the same publisher, on some of the same things.
    pub(super) fn replaces(&self, stored: &Self) -> bool {
        fn described(page: &Page) -> impl Iterator<Item = &String> {
            let own = page.statements.iter().filter(|own| matches!(own.fact, Fact::Prototype(_) | Fact::Variable));
            own.flat_map(|statement| &statement.subjects)
        }
        let theirs: Vec<&String> = described(stored).collect();
        self.publisher == stored.publisher && described(self).any(|subject| theirs.contains(&subject))
    }

    fn unread_errors(&self) -> usize {
        self.statements.iter().filter(|own| matches!(own.fact, Fact::Error { condition: None, .. })).count()
    }
}
