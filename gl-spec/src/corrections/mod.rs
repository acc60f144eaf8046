//! Corrections: what no page says, and what pages get wrong. Each cites the specification.

mod declaration;

use declaration::KEYWORDS;
pub(crate) use declaration::{Declaration, Trait};

use crate::facts::{self, Fact, MAX_STATEMENTS};
use crate::text::{Problem, Text};

#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    /// The clause of the specification, or the extension, that it cites.
    pub clause: String,
}

impl Place {
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(&self.file, Some(self.line), message)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    /// The fact holds, in place of whatever pages say of the same thing.
    State,
    /// Pages say this, and it is wrong.
    Drop,
    /// The fact holds, in place of the one just dropped.
    Instead,
}

#[derive(Clone, Debug)]
pub(crate) struct Amendment {
    pub verb: Verb,
    pub subjects: Vec<String>,
    pub fact: Fact,
}

/// The contents of files of corrections.
#[derive(Clone, Debug, Default)]
pub struct Corrections {
    pub(crate) declarations: Vec<(Place, Declaration)>,
    pub(crate) amendments: Vec<(Place, Amendment)>,
}

impl Corrections {
    /// Adds those of one more file.
    pub fn read(&mut self, text: &Text) -> Result<(), Problem> {
        let (mut clause, mut subjects, mut section) = Default::default();
        for (line, content) in facts::lines(text, &KEYWORDS)? {
            let (keyword, rest) = content.split_once(char::is_whitespace).unwrap_or((&content, ""));
            let (keyword, rest) = (keyword.to_ascii_lowercase(), rest.trim());
            let place = Place { file: text.name.clone(), line, clause: String::clone(&clause) };
            let verb = match keyword.as_str() {
                "cite" => {
                    clause = rest.to_owned();
                    continue;
                }
                "about" => {
                    subjects = facts::subjects(rest).map_err(|why| place.problem(why))?;
                    continue;
                }
                "state" => Verb::State,
                "drop" => Verb::Drop,
                "instead" => Verb::Instead,
                _ => {
                    let parsed = Declaration::parse(&keyword, rest, &mut section).map_err(|why| place.problem(why))?;
                    self.declarations.extend(parsed.into_iter().map(|declaration| (place.clone(), declaration)));
                    continue;
                }
            };
            let fact: Fact = rest.parse().map_err(|why: String| place.problem(why))?;
            if place.clause.is_empty() {
                return Err(place.problem("a correction needs a `cite` above it, with the clause of the specification"));
            } else if Vec::is_empty(&subjects) {
                return Err(place.problem("a correction needs an `about` above it, with its commands or variables"));
            }
            if self.amendments.len() == MAX_STATEMENTS {
                return Err(place.problem(format!("there are more corrections than the limit of {MAX_STATEMENTS}")));
            }
            self.amendments.push((place, Amendment { verb, subjects: subjects.clone(), fact }));
        }
        Ok(())
    }
}
