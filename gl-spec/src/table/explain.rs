//! Conditions in plain words, with names in backticks.

use super::syntax::joined;
use super::{Comparison, Condition, Stack, Table, Term};

fn spelt(term: &Term) -> String {
    term.spelt(&|leaf| match leaf {
        Term::Parameter(name) | Term::Enum(name) | Term::Variable(name) => format!("`{name}`"),
        _ => String::new(),
    })
}

/// "a, b or c".
fn listed(items: impl IntoIterator<Item = String>, word: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {word} {last}", items.join(", ")) }
}

fn stack_name(stack: Stack) -> &'static str {
    match stack {
        Stack::Attribute => "the attribute stack",
        Stack::ClientAttribute => "the client attribute stack",
        Stack::Matrix => "the stack of the current matrix mode",
        Stack::Name => "the name stack",
    }
}

/// What a variable's being zero, or not, means to a caller.
fn state_in_words(variable: &str, is_zero: bool) -> Option<&'static str> {
    Some(match (variable, is_zero) {
        ("GL_ACCUM_RED_BITS", true) => "there is no accumulation buffer",
        ("GL_DEPTH_BITS", true) => "there is no depth buffer",
        ("GL_STENCIL_BITS", true) => "there is no stencil buffer",
        ("GL_INDEX_MODE", false) => "the framebuffer holds colour indices",
        ("GL_RGBA_MODE", false) => "the framebuffer holds RGBA colours",
        ("GL_LIST_INDEX", true) => "no display list is being compiled",
        ("GL_LIST_INDEX", false) => "a display list is already being compiled",
        ("GL_SELECTION_BUFFER_POINTER", true) => "glSelectBuffer has given no buffer",
        ("GL_FEEDBACK_BUFFER_POINTER", true) => "glFeedbackBuffer has given no buffer",
        ("GL_RENDERBUFFER_BINDING", true) => "no renderbuffer is bound",
        ("GL_DRAW_FRAMEBUFFER_BINDING", true) => "no framebuffer object is bound for drawing",
        ("GL_READ_FRAMEBUFFER_BINDING", true) => "no framebuffer object is bound for reading",
        _ => return None,
    })
}

fn comparison(left: &Term, comparison: Comparison, right: &Term) -> String {
    let with_zero = *right == Term::Number(0.0);
    if let (Term::Variable(name), Comparison::Equal | Comparison::NotEqual, true) = (left, comparison, with_zero)
        && let Some(words) = state_in_words(name, comparison == Comparison::Equal)
    {
        return words.to_owned();
    }
    let relation = match comparison {
        Comparison::Less if with_zero => return format!("{} is negative", spelt(left)),
        Comparison::LessOrEqual if with_zero => return format!("{} is not positive", spelt(left)),
        Comparison::Less => "is less than",
        Comparison::LessOrEqual => "is not greater than",
        Comparison::Equal if matches!(right, Term::Parameter(_)) => "equals",
        Comparison::Equal => "is",
        Comparison::NotEqual if matches!(right, Term::Parameter(_) | Term::Variable(_)) => "differs from",
        Comparison::NotEqual => "is not",
        Comparison::GreaterOrEqual => "is not less than",
        Comparison::Greater => "is greater than",
    };
    format!("{} {relation} {}", spelt(left), spelt(right))
}

impl Table {
    /// Why a call fails under this condition: "`width` is negative".
    pub fn explain(&self, condition: &Condition) -> String {
        let part = |part: &Condition| match part {
            Condition::Any(_) => format!("either {}", self.explain(part)),
            _ => self.explain(part),
        };
        match condition {
            Condition::InsideBeginEnd => "it is not allowed between glBegin and glEnd".into(),
            Condition::OutsideBeginEnd => "no glBegin is in effect".into(),
            Condition::NotAccepted(parameter) => format!("`{parameter}` is not an accepted value"),
            Condition::ValueNotAccepted => "`param` is not an accepted value for this `pname`".into(),
            Condition::OtherBits { parameter, allowed } => {
                format!(
                    "`{parameter}` has a bit other than {}",
                    listed(allowed.iter().map(|bit| format!("`{bit}`")), "and")
                )
            }
            Condition::Compare(left, relation, right) => comparison(left, *relation, right),
            Condition::OneOf(term, members) => {
                format!("{} is {}", spelt(term), listed(members.iter().map(spelt), "or"))
            }
            Condition::PowerOfTwo(term) => format!("{} is a power of two", spelt(term)),
            Condition::StackFull(stack) => format!("{} is full", stack_name(*stack)),
            Condition::StackEmpty(Stack::Matrix) => format!("{} holds only one matrix", stack_name(Stack::Matrix)),
            Condition::StackEmpty(stack) => format!("{} is empty", stack_name(*stack)),
            Condition::Not(inner) => match &**inner {
                Condition::OneOf(..) | Condition::PowerOfTwo(_) | Condition::Named { .. }
                    if self.explain(inner).contains(" is ") =>
                {
                    self.explain(inner).replacen(" is ", " is not ", 1)
                }
                _ => format!("it is not so that {}", self.explain(inner)),
            },
            Condition::All(parts) => joined(parts.iter().map(part), ", and "),
            Condition::Any(parts) => joined(parts.iter().map(part), ", or "),
            Condition::Named { name, arguments } => {
                let Some(named) = self.conditions.get(name) else { return name.replace('_', " ") };
                // Every other piece stands between backticks.
                let pieces = named.meaning.split('`').enumerate().map(|(index, piece)| {
                    let argument = named.parameters.iter().zip(arguments).find(|(own, _)| *own == piece);
                    match argument {
                        _ if index % 2 == 0 => piece.to_owned(),
                        Some((_, argument)) => spelt(argument),
                        None => format!("`{piece}`"),
                    }
                });
                pieces.collect()
            }
        }
    }
}
