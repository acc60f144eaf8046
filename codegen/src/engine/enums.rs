//! Typed enums, and the functions that turn a raw enum into one.

use std::collections::{BTreeMap, BTreeSet};

use gl_spec::Version;
use gl_spec::table::{Accepted, Member, Scalar, Table, Term};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Result, error, names, settings, variables};

pub const FIRST_VERSION: Version = Version::new(1, 0);

pub type Types = BTreeMap<String, BTreeSet<Member>>;

/// The members of each enum type: all that any of its uses accepts. The names of settings are no such type.
pub fn collect(table: &Table) -> Result<Types> {
    let mut types = Types::new();
    let mut add = |name: &String, accepted: &[Accepted]| {
        types.entry(name.clone()).or_default().extend(accepted.iter().map(|accepted| accepted.member.clone()));
    };
    for command in table.commands.values() {
        let family = &table.families[&command.family];
        for (parameter, name) in &family.enum_types {
            if family.sets.is_none() || parameter != settings::NAME_PARAMETER {
                let missing = || error(format!("{} accepts nothing for `{parameter}`", command.name));
                add(name, command.accepted.get(parameter).ok_or_else(missing)?);
            }
        }
        for (name, values) in &command.accepted_values {
            let variable = family.sets.as_ref().and_then(|getter| variables::find(table, getter, name).ok());
            if let Some(Scalar::Enum(name)) = variable.map(|variable| &variable.ty.scalar) {
                add(name, values);
            }
        }
    }
    for (name, members) in &table.extra_members {
        types.entry(name.clone()).or_default().extend(members.iter().cloned());
    }
    for variable in &table.variables {
        let Scalar::Enum(name) = &variable.ty.scalar else { continue };
        let members = types.entry(name.clone()).or_default();
        for term in &variable.initial.value {
            if let (Term::Enum(initial), None) = (term, literal(table, name, members, term)) {
                members.insert(Member::Enum(initial.clone()));
            }
        }
    }
    Ok(types)
}

/// A type that is one series and nothing else is an index.
fn is_index(members: &BTreeSet<Member>) -> bool {
    members.len() == 1 && matches!(members.first(), Some(Member::Series { .. }))
}

pub fn value_of(table: &Table, member: &Member) -> u32 {
    match member {
        Member::Enum(name) | Member::Series { first: name, .. } => table.enums[name],
        Member::Number(number) => *number,
    }
}

/// The expression or pattern for a member; `index` stands for the place in a series.
pub fn path(name: &str, members: &BTreeSet<Member>, member: &Member, index: &TokenStream) -> TokenStream {
    let (ty, variant) = (format_ident!("{name}"), names::variant(member));
    match member {
        Member::Series { .. } if is_index(members) => quote!(#ty(#index)),
        Member::Series { .. } => quote!(#ty::#variant(#index)),
        _ => quote!(#ty::#variant),
    }
}

/// The member of a type that has the value of a term.
pub fn literal(table: &Table, name: &str, members: &BTreeSet<Member>, term: &Term) -> Option<TokenStream> {
    let value = match term {
        Term::Enum(name) => *table.enums.get(name)?,
        Term::Number(number) => *number as u32,
        _ => return None,
    };
    let member = members.iter().find(|member| value_of(table, member) == value)?;
    Some(path(name, members, member, &quote!(0)))
}

/// The arms of a `match` on `raw` that accept a set, each giving `result(typed value)`.
pub fn accepting_arms(
    table: &Table,
    accepted: &[Accepted],
    result: impl Fn(&Member, &TokenStream) -> Result<TokenStream>,
) -> Result<TokenStream> {
    let mut arms = TokenStream::new();
    let (series, single): (Vec<_>, Vec<_>) = accepted.iter().partition(|a| matches!(a.member, Member::Series { .. }));
    for Accepted { member, since, .. } in single.into_iter().chain(series) {
        let value = names::value(member);
        let mut guards = Vec::new();
        if *since > FIRST_VERSION {
            let since = names::version(*since);
            guards.push(quote!(self.version >= #since));
        }
        let mut pattern = value.clone();
        if let Member::Series { limit, .. } = member {
            let limit = variables::read(variables::find(table, "Get", limit)?, &quote!(index));
            guards.push(quote!(raw.wrapping_sub(#value) < #limit as u32));
            pattern = quote!(_);
        }
        let guard = (!guards.is_empty()).then(|| quote!(if #(#guards)&&*));
        let result = result(member, &quote!((raw - #value) as usize))?;
        arms.extend(quote!(#pattern #guard => #result,));
    }
    Ok(arms)
}

pub fn constants(table: &Table) -> TokenStream {
    let constants = table.enums.iter().map(|(name, value)| {
        let name = format_ident!("{name}");
        let value: Literal = format!("{value:#06X}").parse().expect("a number is a literal");
        quote!(pub const #name: u32 = #value;)
    });
    quote!(#(#constants)*)
}

pub fn emit(table: &Table) -> Result<TokenStream> {
    Ok(collect(table)?.iter().map(|(name, members)| emit_type(name, members)).collect())
}

fn emit_type(name: &str, members: &BTreeSet<Member>) -> TokenStream {
    let ty = format_ident!("{name}");
    let variants = members.iter().map(|member| {
        let variant = names::variant(member);
        if matches!(member, Member::Series { .. }) { quote!(#variant(usize)) } else { quote!(#variant) }
    });
    let definition =
        if is_index(members) { quote!(pub struct #ty(pub usize);) } else { quote!(pub enum #ty { #(#variants),* }) };
    let (mut to_raw, mut to_name, mut from_raw) = (Vec::new(), Vec::new(), Vec::new());
    for member in members {
        let (value, spelling) = (names::value(member), names::spelling(member));
        let pattern = path(name, members, member, &quote!(index));
        if matches!(member, Member::Series { .. }) {
            let stem = spelling.trim_end_matches('i');
            to_raw.push(quote!(#pattern => #value + index as u32));
            to_name.push(quote!(#pattern => Spelling(#stem, Some(index as u32))));
        } else {
            to_raw.push(quote!(#pattern => #value));
            to_name.push(quote!(#pattern => Spelling(#spelling, None)));
            from_raw.push(quote!(#value => Some(#pattern),));
        }
    }
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #definition

        impl #ty {
            #[inline]
            pub fn raw(self) -> u32 {
                match self { #(#to_raw),* }
            }

            /// Whatever the version or the command, and without any series.
            pub fn from_raw(raw: u32) -> Option<Self> {
                match raw { #(#from_raw)* _ => None }
            }
        }

        impl Element for #ty {
            #[inline]
            fn quantity(&self) -> Quantity {
                Quantity::Int(self.raw().into())
            }

            fn show(&self) -> String {
                match *self { #(#to_name),* }.to_string()
            }
        }
    }
}
