//! The conditions of error rules, as Rust expressions.

use gl_spec::table::{Comparison, Condition, Stack, Storage, Table, Term};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::forms::{Argument, Form, Kind};
use super::{Result, error, names, settings, variables};

/// The name of an argument once it is typed.
pub fn typed(argument: &Argument) -> Ident {
    format_ident!("typed_{}", names::snake(&argument.name))
}

/// An argument as hand-written code takes it.
pub fn checked(form: &Form, argument: &Argument) -> Ident {
    let is_typed = form.family.enum_types.contains_key(&argument.name);
    if is_typed || matches!(argument.kind, Kind::Input(..)) { typed(argument) } else { argument.ident() }
}

/// A term as an `f64`, which holds every value of the API without overflow.
pub fn measure(table: &Table, form: &Form, term: &Term) -> Result<TokenStream> {
    let of = |term| measure(table, form, term);
    Ok(match term {
        Term::Parameter(name) => {
            let argument = form.argument(name)?;
            let is_value = argument.kind == Kind::Values;
            let value = if is_value { typed(form.argument(settings::NAME_PARAMETER)?) } else { argument.ident() };
            quote!(#value.measure())
        }
        Term::Number(number) => {
            let literal = Literal::f64_unsuffixed(*number);
            quote!(#literal)
        }
        Term::Enum(name) => {
            let value = names::constant(name);
            quote!(#value.measure())
        }
        Term::Variable(name) => {
            let variable =
                variables::find(table, "Get", name).or_else(|_| variables::find(table, "GetPointer", name))?;
            let value = variables::read(variable, &quote!(0));
            quote!(#value.measure())
        }
        Term::Log2(term) => {
            let value = of(term)?;
            quote!(floor_log2(#value))
        }
        Term::Sum(left, right) => {
            let (left, right) = (of(left)?, of(right)?);
            quote!((#left + #right))
        }
        Term::Product(left, right) => {
            let (left, right) = (of(left)?, of(right)?);
            quote!((#left * #right))
        }
    })
}

/// A term as the argument of a hand-written function.
pub fn plain(table: &Table, form: &Form, term: &Term) -> Result<TokenStream> {
    match term {
        Term::Parameter(name) => {
            let argument = form.argument(name)?;
            let argument =
                if argument.kind == Kind::Values { form.argument(settings::NAME_PARAMETER)? } else { argument };
            let value = checked(form, argument);
            Ok(quote!(#value))
        }
        Term::Number(number) => {
            let literal = Literal::i64_unsuffixed(*number as i64);
            Ok(quote!(#literal))
        }
        Term::Enum(name) => Ok(names::constant(name)),
        _ => measure(table, form, term),
    }
}

fn stack_name(stack: Stack) -> &'static str {
    match stack {
        Stack::Attribute => "attrib",
        Stack::ClientAttribute => "client_attrib",
        Stack::Matrix => "matrix",
        Stack::Name => "name",
    }
}

fn is_float_parameter(form: &Form, term: &Term) -> bool {
    let Term::Parameter(name) = term else { return false };
    form.argument(name).is_ok_and(|argument| matches!(argument.kind, Kind::Values | Kind::Scalar("f32" | "f64")))
}

/// An expression that is true when the call must fail.
pub fn holds(table: &Table, form: &Form, condition: &Condition) -> Result<TokenStream> {
    let of = |term| measure(table, form, term);
    let each = |parts: &[Condition]| parts.iter().map(|part| holds(table, form, part)).collect::<Result<Vec<_>>>();
    Ok(match condition {
        Condition::InsideBeginEnd => quote!(self.is_inside_begin_end()),
        Condition::OutsideBeginEnd => quote!(!self.is_inside_begin_end()),
        Condition::NotAccepted(_) | Condition::ValueNotAccepted => {
            return Err(error(format!("{}: an accepted set cannot be part of a condition", form.command.name)));
        }
        Condition::OtherBits { parameter, allowed } => {
            let (value, allowed) = (form.argument(parameter)?.ident(), allowed.iter().map(|bit| names::constant(bit)));
            quote!((#value & !(#(#allowed)|*) != 0))
        }
        Condition::Compare(left, comparison, right) => {
            let may_be_nan = [left, right].into_iter().any(|term| is_float_parameter(form, term));
            let (left, right) = (of(left)?, of(right)?);
            match comparison {
                Comparison::Less if may_be_nan => quote!(is_less(#left, #right)),
                Comparison::LessOrEqual if may_be_nan => quote!(is_at_most(#left, #right)),
                Comparison::GreaterOrEqual if may_be_nan => quote!(is_at_most(#right, #left)),
                Comparison::Greater if may_be_nan => quote!(is_less(#right, #left)),
                Comparison::Less => quote!((#left < #right)),
                Comparison::LessOrEqual => quote!((#left <= #right)),
                Comparison::Equal => quote!((#left == #right)),
                Comparison::NotEqual => quote!((#left != #right)),
                Comparison::GreaterOrEqual => quote!((#left >= #right)),
                Comparison::Greater => quote!((#left > #right)),
            }
        }
        Condition::OneOf(term, values) => {
            let (value, values) = (of(term)?, values.iter().map(of).collect::<Result<Vec<_>>>()?);
            quote!((#(#value == #values)||*))
        }
        Condition::PowerOfTwo(term) => {
            let value = of(term)?;
            quote!(is_zero_or_power_of_two(#value))
        }
        Condition::StackFull(stack) => {
            let function = format_ident!("{}_stack_is_full", stack_name(*stack));
            quote!(self.#function())
        }
        Condition::StackEmpty(stack) => {
            let function = format_ident!("{}_stack_is_empty", stack_name(*stack));
            quote!(self.#function())
        }
        Condition::Not(inner) => {
            let inner = holds(table, form, inner)?;
            quote!(!#inner)
        }
        Condition::All(parts) => {
            let parts = each(parts)?;
            quote!((#(#parts)&&*))
        }
        Condition::Any(parts) => {
            let parts = each(parts)?;
            quote!((#(#parts)||*))
        }
        Condition::Named { name, arguments } => {
            let function = names::ident(name);
            let arguments = arguments.iter().map(|term| plain(table, form, term)).collect::<Result<Vec<_>>>()?;
            quote!(self.#function(#(#arguments),*))
        }
    })
}

/// The parameters and variables that a condition speaks of.
pub fn leaves(condition: &Condition) -> Vec<Term> {
    fn of_term(term: &Term) -> Vec<Term> {
        match term {
            Term::Parameter(_) | Term::Variable(_) => vec![term.clone()],
            Term::Number(_) | Term::Enum(_) => Vec::new(),
            Term::Log2(term) => of_term(term),
            Term::Sum(left, right) | Term::Product(left, right) => [of_term(left), of_term(right)].concat(),
        }
    }
    match condition {
        Condition::NotAccepted(parameter) | Condition::OtherBits { parameter, .. } => {
            vec![Term::Parameter(parameter.clone())]
        }
        Condition::ValueNotAccepted => vec![Term::Parameter("param".into())],
        Condition::Compare(left, _, right) => [of_term(left), of_term(right)].concat(),
        Condition::OneOf(term, values) => std::iter::once(term).chain(values).flat_map(of_term).collect(),
        Condition::PowerOfTwo(term) => of_term(term),
        Condition::Not(inner) => leaves(inner),
        Condition::All(parts) | Condition::Any(parts) => parts.iter().flat_map(leaves).collect(),
        Condition::Named { arguments, .. } => arguments.iter().flat_map(of_term).collect(),
        Condition::InsideBeginEnd | Condition::OutsideBeginEnd | Condition::StackFull(_) | Condition::StackEmpty(_) => {
            Vec::new()
        }
    }
}

/// Whether a condition looks into the caller's memory.
pub fn reads_memory(form: &Form, condition: &Condition) -> bool {
    leaves(condition).iter().any(|term| match term {
        Term::Parameter(name) => form.argument(name).is_ok_and(|argument| matches!(argument.kind, Kind::Input(..))),
        _ => false,
    })
}

/// Whether the arguments and the limits alone decide a condition, so that it can be judged while a list is compiled.
pub fn is_stateless(table: &Table, condition: &Condition) -> bool {
    match condition {
        Condition::InsideBeginEnd
        | Condition::OutsideBeginEnd
        | Condition::StackFull(_)
        | Condition::StackEmpty(_)
        | Condition::Named { .. } => false,
        Condition::Not(inner) => is_stateless(table, inner),
        Condition::All(parts) | Condition::Any(parts) => parts.iter().all(|part| is_stateless(table, part)),
        _ => leaves(condition).iter().all(|term| match term {
            Term::Variable(name) => variables::find(table, "Get", name).is_ok_and(|v| v.storage == Storage::Limit),
            _ => true,
        }),
    }
}
