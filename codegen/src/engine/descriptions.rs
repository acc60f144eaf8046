//! What diagnostics need to speak of a call: its parameters, its rules and the values that it accepts.

use std::collections::BTreeMap;

use gl_spec::table::{Accepted, Command, Condition, Member, Rule, Table, Term};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::forms::{Form, Kind};
use super::{Result, names, settings, terms};

pub fn form_name(form: &Form) -> Ident {
    format_ident!("FORM_{}", form.name.to_uppercase())
}

pub fn command_name(command: &Command) -> Ident {
    format_ident!("{}", names::snake(&command.name).to_uppercase())
}

/// Accepted sets, each written once.
#[derive(Default)]
struct Sets {
    by_body: BTreeMap<String, Ident>,
    statics: TokenStream,
}

impl Sets {
    fn name(&mut self, accepted: &[Accepted]) -> Ident {
        let members = accepted.iter().map(|Accepted { member, since, .. }| {
            let (value, name, since) = (names::value(member), names::spelling(member), names::version(*since));
            let is_series = matches!(member, Member::Series { .. });
            quote!(EnumInfo { value: #value, name: #name, since: #since, is_series: #is_series })
        });
        let body = quote!([#(#members),*]);
        let (next, count) = (format_ident!("SET_{}", self.by_body.len()), names::number(accepted.len()));
        let name = self.by_body.entry(body.to_string()).or_insert_with(|| {
            self.statics.extend(quote!(static #next: [EnumInfo; #count] = #body;));
            next
        });
        name.clone()
    }

    fn parameter(&mut self, table: &Table, command: &Command, name: &str, is_value: bool) -> TokenStream {
        let c_type = command.parameters.iter().find(|(own, _)| own == name).map_or("", |(_, ty)| ty.as_str());
        let meaning = match command.accepted.get(name) {
            Some(accepted) => {
                let set = self.name(accepted);
                quote!(Meaning::Enum(&#set))
            }
            None if is_value => {
                let by_name = command.accepted_values.iter().map(|(name, accepted)| {
                    let (name, set) = (names::constant(name), self.name(accepted));
                    quote!((#name, &#set))
                });
                quote!(Meaning::Value(&[#(#by_name),*]))
            }
            None if c_type == "GLenum" => quote!(Meaning::Enum(&[])),
            None if c_type == "GLbitfield" => {
                let is_client = command.rules.iter().any(|rule| format!("{:?}", rule.condition).contains("Client"));
                let groups = table.groups.iter().filter(|group| group.client == is_client);
                let (names, values): (Vec<_>, Vec<_>) = groups.map(|g| (&g.bit, names::constant(&g.bit))).unzip();
                quote!(Meaning::Mask(&[#((#values, #names)),*]))
            }
            None => quote!(Meaning::Plain),
        };
        quote!(ParameterInfo { name: #name, meaning: #meaning })
    }
}

fn rule(table: &Table, form: &Form, rule: &Rule) -> Result<TokenStream> {
    let (mut culprits, mut variables) = (Vec::new(), Vec::new());
    for term in terms::leaves(&rule.condition) {
        match term {
            Term::Parameter(name) => {
                let own = &form.argument(&name)?.name;
                culprits.extend(form.arguments.iter().position(|argument| argument.name == *own));
            }
            Term::Variable(name) => variables.push(name),
            _ => {}
        }
    }
    culprits.sort_unstable();
    culprits.dedup();
    variables.sort();
    variables.dedup();
    let (culprits, values) = (culprits.into_iter().map(names::number), variables.iter().map(|name| names::constant(name)));
    let kind = match rule.condition {
        Condition::NotAccepted(_) | Condition::ValueNotAccepted => quote!(NotAccepted),
        Condition::InsideBeginEnd => quote!(InsideBeginEnd),
        Condition::StackFull(_) => quote!(StackFull),
        _ => quote!(Other),
    };
    let (code, reason) = (names::constant(&rule.code), table.explain(&rule.condition));
    Ok(quote! {
        RuleInfo {
            code: #code, kind: RuleKind::#kind, reason: #reason,
            culprits: &[#(#culprits),*], variables: &[#((#values, #variables)),*],
        }
    })
}

fn information(command: &Command, parameters: &[TokenStream], rules: &[TokenStream]) -> TokenStream {
    let (name, family, since) = (&command.name, &command.family, names::version(command.since));
    quote! {
        CommandInfo { name: #name, family: #family, since: #since, parameters: &[#(#parameters),*], rules: &[#(#rules),*] }
    }
}

pub fn emit(table: &Table, forms: &[Form]) -> Result<TokenStream> {
    let mut sets = Sets::default();
    let mut tokens = TokenStream::new();
    for form in forms {
        let parameters = form.arguments.iter().map(|a| sets.parameter(table, form.command, &a.name, a.kind == Kind::Values));
        let parameters: Vec<_> = parameters.collect();
        let rules = form.command.rules.iter().map(|own| rule(table, form, own)).collect::<Result<Vec<_>>>()?;
        let (name, described) = (form_name(form), information(form.command, &parameters, &rules));
        tokens.extend(quote!(pub(crate) static #name: CommandInfo = #described;));
        for (command, _) in &form.commands {
            let is_value = |name: &str| form.family.sets.is_some() && name != settings::NAME_PARAMETER;
            let parameters = command.parameters.iter().map(|(name, _)| sets.parameter(table, command, name, is_value(name)));
            let (name, described) = (command_name(command), information(command, &parameters.collect::<Vec<_>>(), &[]));
            tokens.extend(quote!(pub static #name: CommandInfo = #described;));
        }
    }
    // Of several names for one value, the shortest has no vendor's suffix.
    let mut by_value: BTreeMap<u32, &String> = BTreeMap::new();
    for (name, value) in &table.enums {
        by_value.entry(*value).and_modify(|own| *own = if name.len() < own.len() { name } else { own }).or_insert(name);
    }
    let (values, enum_names) = (by_value.values().map(|name| names::constant(name)), by_value.values());
    let (extensions, since) = (table.extensions.keys(), table.extensions.values().map(|since| names::version(*since)));
    let (statics, newest) = (sets.statics, names::version(table.version));
    Ok(quote! {
        pub(crate) const NEWEST_VERSION: Version = #newest;
        /// Each with the oldest version whose contexts have it.
        pub(crate) static EXTENSIONS: &[(&str, Version)] = &[#((#extensions, #since)),*];
        /// In the order of their values.
        pub(crate) static ENUM_NAMES: &[(u32, &str)] = &[#((#values, #enum_names)),*];
        #tokens
        #statics
    })
}
