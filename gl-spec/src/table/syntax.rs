//! Conditions and terms as text, as facts and corrections spell them: `pname == GL_FOG_DENSITY and param < 0`.

use std::fmt;
use std::str::FromStr;

use super::{Comparison, Condition, Stack, Term};

/// Bounds the depth of a condition too.
const MAX_TOKENS: usize = 400;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("<", Comparison::Less),
    ("<=", Comparison::LessOrEqual),
    ("==", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    (">=", Comparison::GreaterOrEqual),
    (">", Comparison::Greater),
];
const STACKS: [(&str, Stack); 4] = [
    ("attribute", Stack::Attribute),
    ("client_attribute", Stack::ClientAttribute),
    ("matrix", Stack::Matrix),
    ("name", Stack::Name),
];

fn spelling<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> &'static str {
    table.iter().find(|(_, own)| own == value).map_or("", |(text, _)| text)
}

pub(super) fn joined(items: impl IntoIterator<Item = impl ToString>, joint: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(joint)
}

impl Term {
    /// With each parameter, enum and variable written by `leaf`.
    pub(super) fn spelt(&self, leaf: &impl Fn(&Self) -> String) -> String {
        let factor = |term: &Self| match term {
            Self::Sum(..) => format!("({})", term.spelt(leaf)),
            _ => term.spelt(leaf),
        };
        match self {
            Self::Number(number) => number.to_string(),
            Self::Log2(term) => format!("log2({})", term.spelt(leaf)),
            Self::Sum(left, right) => match &**right {
                Self::Product(sign, right) if **sign == Self::Number(-1.0) => {
                    format!("{} - {}", left.spelt(leaf), factor(right))
                }
                _ => format!("{} + {}", left.spelt(leaf), factor(right)),
            },
            Self::Product(left, right) => format!("{} * {}", factor(left), factor(right)),
            _ => leaf(self),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelt(&|leaf| match leaf {
            Self::Variable(name) => format!("get({name})"),
            Self::Parameter(name) | Self::Enum(name) => name.clone(),
            _ => String::new(),
        }))
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Self| match part {
            Self::All(_) | Self::Any(_) => format!("({part})"),
            _ => part.to_string(),
        };
        match self {
            Self::InsideBeginEnd => f.write_str("inside_begin_end"),
            Self::OutsideBeginEnd => f.write_str("outside_begin_end"),
            Self::NotAccepted(parameter) => write!(f, "not_accepted({parameter})"),
            Self::ValueNotAccepted => f.write_str("value_not_accepted"),
            Self::OtherBits { parameter, allowed } => {
                write!(f, "other_bits({})", joined(std::iter::once(parameter).chain(allowed), ", "))
            }
            Self::Compare(left, comparison, right) => {
                write!(f, "{left} {} {right}", spelling(&COMPARISONS, comparison))
            }
            Self::OneOf(term, members) => write!(f, "{term} in ({})", joined(members, ", ")),
            Self::PowerOfTwo(term) => write!(f, "power_of_two({term})"),
            Self::StackFull(stack) => write!(f, "full({})", spelling(&STACKS, stack)),
            Self::StackEmpty(stack) => write!(f, "empty({})", spelling(&STACKS, stack)),
            Self::Not(inner) => match &**inner {
                Self::OneOf(term, members) => write!(f, "{term} not in ({})", joined(members, ", ")),
                _ => write!(f, "not {}", part(inner)),
            },
            Self::All(parts) => f.write_str(&joined(parts.iter().map(part), " and ")),
            Self::Any(parts) => f.write_str(&joined(parts.iter().map(part), " or ")),
            Self::Named { name, arguments } => write!(f, "@{name}({})", joined(arguments, ", ")),
        }
    }
}

impl FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Parser::whole(text, Parser::any)
    }
}

impl FromStr for Term {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Parser::whole(text, Parser::sum)
    }
}

type Parsed<T> = Result<T, String>;

struct Parser<'t> {
    /// The next one last.
    tokens: Vec<&'t str>,
}

impl<'t> Parser<'t> {
    fn whole<T>(text: &'t str, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mut tokens = Vec::new();
        let mut rest = text.trim_start();
        while let Some(first) = rest.chars().next() {
            let is_word = |letter: char| letter.is_ascii_alphanumeric() || "_.'".contains(letter);
            let length = match first {
                _ if is_word(first) => rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()),
                '<' | '>' | '=' | '!' if rest[1..].starts_with('=') => 2,
                _ => first.len_utf8(),
            };
            tokens.push(&rest[..length]);
            if tokens.len() > MAX_TOKENS {
                return Err(format!("the condition is longer than the limit of {MAX_TOKENS} words and signs"));
            }
            rest = rest[length..].trim_start();
        }
        tokens.reverse();
        let mut parser = Self { tokens };
        let parsed = parse(&mut parser)?;
        if parser.tokens.is_empty() { Ok(parsed) } else { Err(parser.expected("the end")) }
    }

    fn expected(&self, what: &str) -> String {
        self.tokens
            .last()
            .map_or(format!("expected {what} at the end"), |found| format!("expected {what} at `{found}`"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn name(&mut self) -> Parsed<String> {
        let is_name =
            |next: &mut &str| next.starts_with(|first: char| first.is_ascii_alphabetic()) && !next.contains('.');
        self.tokens.pop_if(is_name).map(str::to_owned).ok_or_else(|| self.expected("a name"))
    }

    fn choice<T: Copy>(&mut self, table: &[(&str, T)]) -> Parsed<T> {
        let found = table.iter().find(|(text, _)| self.eat(text)).map(|(_, value)| *value);
        found.ok_or_else(|| self.expected(&format!("one of {}", joined(table.iter().map(|(text, _)| text), " "))))
    }

    fn enclosed<T>(&mut self, parse: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let parsed = parse(self)?;
        self.expect(")").map(|()| parsed)
    }

    fn separated<T>(&mut self, joint: &str, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.eat(joint) {
            items.push(parse(self)?);
        }
        Ok(items)
    }

    fn any(&mut self) -> Parsed<Condition> {
        let mut parts = self.separated("or", |parser| parser.separated("and", Self::simple).map(Condition::all))?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::Any(parts) })
    }

    /// A bracket at the start of a condition always encloses a condition, not a term.
    fn simple(&mut self) -> Parsed<Condition> {
        let Some(first) = self.tokens.pop() else { return Err(self.expected("a condition")) };
        Ok(match first {
            "not" => self.simple()?.negated(),
            "inside_begin_end" => Condition::InsideBeginEnd,
            "outside_begin_end" => Condition::OutsideBeginEnd,
            "value_not_accepted" => Condition::ValueNotAccepted,
            "not_accepted" => Condition::NotAccepted(self.enclosed(Self::name)?),
            "power_of_two" => Condition::PowerOfTwo(self.enclosed(Self::sum)?),
            "full" => Condition::StackFull(self.enclosed(|parser| parser.choice(&STACKS))?),
            "empty" => Condition::StackEmpty(self.enclosed(|parser| parser.choice(&STACKS))?),
            "other_bits" => {
                let mut allowed = self.enclosed(|parser| parser.separated(",", Self::name))?;
                Condition::OtherBits { parameter: allowed.remove(0), allowed }
            }
            "@" => Condition::Named {
                name: self.name()?,
                arguments: self.enclosed(|parser| match parser.tokens.last() {
                    Some(&")") => Ok(Vec::new()),
                    _ => parser.separated(",", Self::sum),
                })?,
            },
            _ => {
                self.tokens.push(first);
                if first == "(" { self.enclosed(Self::any)? } else { self.comparison()? }
            }
        })
    }

    fn comparison(&mut self) -> Parsed<Condition> {
        let term = self.sum()?;
        let is_negated = self.eat("not");
        if !is_negated && self.tokens.last() != Some(&"in") {
            return Ok(Condition::Compare(term, self.choice(&COMPARISONS)?, self.sum()?));
        }
        self.expect("in")?;
        let condition = Condition::one_of(term, self.enclosed(|parser| parser.separated(",", Self::sum))?);
        Ok(if is_negated { condition.negated() } else { condition })
    }

    fn sum(&mut self) -> Parsed<Term> {
        let mut sum = self.product()?;
        while let Some(sign) = self.tokens.pop_if(|next| matches!(*next, "+" | "-")) {
            let term = self.product()?;
            let term = if sign == "-" { Term::Product(Term::Number(-1.0).into(), term.into()) } else { term };
            sum = Term::Sum(sum.into(), term.into());
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<Term> {
        let first = self.factor()?;
        Ok(if self.eat("*") { Term::Product(first.into(), self.product()?.into()) } else { first })
    }

    fn factor(&mut self) -> Parsed<Term> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        let is_number = |next: &mut &str| next.starts_with(|first: char| first.is_ascii_digit());
        if let Some(digits) = self.tokens.pop_if(is_number) {
            let number = digits.parse::<f64>().ok().filter(|number| number.is_finite());
            return number.map(|number| Term::Number(sign * number + 0.0)).ok_or(format!("`{digits}` is no number"));
        } else if sign < 0.0 {
            return Err(self.expected("a number"));
        } else if self.tokens.last() == Some(&"(") {
            return self.enclosed(Self::sum);
        }
        let name = self.name()?;
        Ok(match name.as_str() {
            "get" => Term::Variable(self.enclosed(Self::name)?),
            "log2" => Term::Log2(self.enclosed(Self::sum)?.into()),
            _ if name.starts_with("GL_") => Term::Enum(name),
            _ => Term::Parameter(name),
        })
    }
}
