//! What diagnostics need to speak of a call: its parameters, its rules and the values that it accepts.

use std::collections::{BTreeMap, BTreeSet};

use gl_spec::registry::Registry;
use gl_spec::table::{Accepted, Command, Condition, Rule, Stack, Table, Term};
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
            quote!(EnumInfo { value: #value, name: #name, since: #since })
        });
        let body = quote!([#(#members),*]);
        let (next, count) = (format_ident!("SET_{}", self.by_body.len()), names::number(accepted.len()));
        let name = self.by_body.entry(body.to_string()).or_insert_with(|| {
            self.statics.extend(quote!(static #next: [EnumInfo; #count] = #body;));
            next
        });
        name.clone()
    }

    fn parameter(&mut self, command: &Command, name: &str, is_value: bool) -> TokenStream {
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
            None if c_type == "GLbitfield" && pushes_client_state(command) => quote!(Meaning::ClientMask),
            None if c_type == "GLbitfield" => quote!(Meaning::Mask),
            None => quote!(Meaning::Plain),
        };
        quote!(ParameterInfo { name: #name, meaning: #meaning })
    }
}

fn pushes_client_state(command: &Command) -> bool {
    command.rules.iter().any(|rule| rule.condition == Condition::StackFull(Stack::ClientAttribute))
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
    let (culprits, values) =
        (culprits.into_iter().map(names::number), variables.iter().map(|name| names::constant(name)));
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
    let (name, since, returns_enum) = (&command.name, names::version(command.since), command.result == "GLenum");
    let page = command.page.as_deref().unwrap_or_default();
    quote! {
        CommandInfo {
            name: #name, since: #since, parameters: &[#(#parameters),*], returns_enum: #returns_enum,
            rules: &[#(#rules),*], page: #page,
        }
    }
}

/// A line for each value that only newer versions and other extensions name: the value, a name, and where it is from.
fn foreign_enums(table: &Table, registry: &Registry) -> String {
    let versions = registry.features.iter().filter(|feature| feature.api == "gl");
    let versions = versions.map(|feature| (format!("OpenGL {}", feature.version), &feature.changes));
    let mut extensions: Vec<_> =
        registry.extensions.values().filter(|own| own.supported.iter().any(|api| api == "gl")).collect();
    extensions.sort_by_key(|extension| !["GL_ARB_", "GL_EXT_"].iter().any(|start| extension.name.starts_with(start)));
    let offered: BTreeSet<_> = table.enums.values().collect();
    let mut lines = BTreeMap::new();
    for (home, changes) in
        versions.chain(extensions.iter().map(|extension| (extension.name.clone(), &extension.changes)))
    {
        for name in changes.iter().filter(|change| !change.removes).flat_map(|change| &change.enums) {
            // Bits and small numbers are no enums that a message could name.
            if let Some(value) =
                registry.value(name).filter(|value| *value > 0xff && !name.contains("_BIT") && !offered.contains(value))
            {
                lines.entry(value).or_insert_with(|| format!("{value:X} {name} {home}\n"));
            }
        }
    }
    lines.into_values().collect()
}

pub fn emit(table: &Table, registry: &Registry, forms: &[Form]) -> Result<TokenStream> {
    let mut sets = Sets::default();
    let mut tokens = TokenStream::new();
    for form in forms {
        let parameters = form.arguments.iter().map(|a| sets.parameter(form.command, &a.name, a.kind == Kind::Values));
        let parameters: Vec<_> = parameters.collect();
        let rules = form.command.rules.iter().map(|own| rule(table, form, own)).collect::<Result<Vec<_>>>()?;
        let (name, described) = (form_name(form), information(form.command, &parameters, &rules));
        tokens.extend(quote!(pub(crate) static #name: CommandInfo = #described;));
        for (command, _) in &form.commands {
            let is_value = |name: &str| form.family.sets.is_some() && name != settings::NAME_PARAMETER;
            let parameters = command.parameters.iter().map(|(name, _)| sets.parameter(command, name, is_value(name)));
            let (name, described) = (command_name(command), information(command, &parameters.collect::<Vec<_>>(), &[]));
            tokens.extend(quote!(pub static #name: CommandInfo = #described;));
        }
    }
    // Of several names for one value, the shortest has no vendor's suffix.
    let mut enum_names: Vec<_> = table.enums.keys().collect();
    enum_names.sort_by_key(|name| (table.enums[*name], name.len()));
    let (values, foreign) = (enum_names.iter().map(|name| names::constant(name)), foreign_enums(table, registry));
    let (extensions, since) = (table.extensions.keys(), table.extensions.values().map(|since| names::version(*since)));
    let (statics, newest) = (sets.statics, names::version(table.version));
    Ok(quote! {
        pub(crate) const NEWEST_VERSION: Version = #newest;
        /// Each with the oldest version whose contexts have it.
        pub(crate) static EXTENSIONS: &[(&str, Version)] = &[#((#extensions, #since)),*];
        /// In the order of their values, the best name of each first.
        pub(crate) static ENUM_NAMES: &[(u32, &str)] = &[#((#values, #enum_names)),*];
        pub(crate) static FOREIGN_ENUMS: &str = #foreign;
        #tokens
        #statics
    })
}
