//! The two rules that pages state for all commands at once: between glBegin and glEnd, and for a wrong enum.

use super::claims::{Claim, Claims, Subject};
use super::{Condition, Source, Table};
use crate::facts::{Fact, Page};

/// The code of a general rule, and the page that first states it.
fn stated(claims: &Claims, code_of: impl Fn(&Fact) -> Option<&String>) -> Option<(String, Source)> {
    claims
        .values()
        .flatten()
        .find_map(|claim| Some((code_of(&claim.fact)?.clone(), Source::General(claim.source.to_string()))))
}

impl Table {
    /// A command's own page goes first.
    pub(super) fn apply_general_rules(&self, claims: &mut Claims) {
        let inside =
            stated(claims, |fact| if let Fact::AloneInsideBeginEnd { code } = fact { Some(code) } else { None });
        let wrong_enum = stated(claims, |fact| if let Fact::AnyWrongEnum { code } = fact { Some(code) } else { None });
        let allows_inside = |claim: &Claim| {
            matches!(
                claim.fact,
                Fact::AloneInsideBeginEnd { .. } | Fact::Error { condition: Some(Condition::OutsideBeginEnd), .. }
            )
        };
        for command in self.commands.values() {
            let own = claims.entry(Subject::Command(command.name.clone())).or_default();
            let banned =
                inside.iter().filter(|_| !own.iter().any(allows_inside)).map(|rule| (rule, Condition::InsideBeginEnd));
            let typed = self.families[&command.family].enum_types.keys().cloned().map(Condition::NotAccepted);
            let rules: Vec<_> =
                banned.chain(typed.filter_map(|condition| Some((wrong_enum.as_ref()?, condition)))).collect();
            for ((code, source), condition) in rules {
                let fact = Fact::Error { code: code.clone(), condition: Some(condition), without: None };
                if !own.iter().any(|claim| claim.fact.rivals(&fact)) {
                    own.push(Claim { fact, source: source.clone() });
                }
            }
        }
    }
}

/// If a user's page gives a general rule another code, so have all the rules that came of it.
pub(super) fn recode_general_rule(claims: &mut Claims, general: &Fact, page: &Page) {
    let (Fact::AloneInsideBeginEnd { code: new } | Fact::AnyWrongEnum { code: new }) = general else { return };
    for claim in claims.values_mut().flatten().filter(|claim| matches!(claim.source, Source::General(_))) {
        if let Fact::Error { code, condition, .. } = &mut claim.fact
            && (*condition == Some(Condition::InsideBeginEnd)) == matches!(general, Fact::AloneInsideBeginEnd { .. })
            && code != new
        {
            code.clone_from(new);
            claim.source = Source::General(page.file_name().to_owned());
        }
    }
}
