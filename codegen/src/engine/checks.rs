//! A form's error rules as statements, which also turn raw enums into typed ones and pointers into slices.

use std::collections::{BTreeMap, BTreeSet};

use gl_spec::table::{Accepted, Condition, Extent, Rule, Table, Term};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::forms::{Argument, Form, Kind};
use super::{Result, enums, error, names, settings, terms};

/// The functions that accept enums, each written once however many commands need it.
pub struct Checks<'t> {
    table: &'t Table,
    types: enums::Types,
    by_body: BTreeMap<String, Ident>,
    by_form: BTreeSet<Ident>,
    pub functions: TokenStream,
}

impl<'t> Checks<'t> {
    pub fn new(table: &'t Table) -> Result<Self> {
        let types = enums::collect(table)?;
        Ok(Self { table, types, by_body: BTreeMap::new(), by_form: BTreeSet::new(), functions: TokenStream::new() })
    }

    /// Statements that leave by `fail(index of the rule)` at the first broken rule among those `wanted`.
    pub fn statements(
        &mut self,
        form: &Form,
        wanted: impl Fn(&Rule) -> bool,
        fail: impl Fn(usize) -> TokenStream,
    ) -> Result<TokenStream> {
        let rules: Vec<_> = form.command.rules.iter().enumerate().filter(|(_, rule)| wanted(rule)).collect();
        let place = |condition: &Condition| rules.iter().find(|(_, rule)| rule.condition == *condition).map(|r| r.0);
        for parameter in form.family.enum_types.keys() {
            if place(&Condition::NotAccepted(parameter.clone())).is_none() {
                return Err(error(format!("{} has no error for a wrong `{parameter}`", form.command.name)));
            }
        }
        let (late, early): (Vec<_>, Vec<_>) =
            rules.iter().partition(|(_, rule)| terms::reads_memory(form, &rule.condition));
        let mut statements = TokenStream::new();
        for (index, rule) in early {
            let failure = fail(index);
            statements.extend(match &rule.condition {
                Condition::NotAccepted(name) if form.family.sets.is_some() && name == settings::NAME_PARAMETER => {
                    self.accept_setting(form, &failure, &fail(place(&Condition::ValueNotAccepted).unwrap_or(index)))?
                }
                Condition::NotAccepted(name) => self.accept_enum(form, form.argument(name)?, &failure)?,
                Condition::ValueNotAccepted => continue,
                _ => self.test(form, rule, &failure)?,
            });
        }
        for argument in &form.arguments {
            if let Kind::Input(_, extent) = &argument.kind {
                let (name, memory) = (terms::typed(argument), self.resolve(form, argument, extent)?);
                statements.extend(quote!(let #name = #memory;));
            }
        }
        for (index, rule) in late {
            statements.extend(self.test(form, rule, &fail(index))?);
        }
        Ok(statements)
    }

    fn test(&self, form: &Form, rule: &Rule, failure: &TokenStream) -> Result<TokenStream> {
        let holds = terms::holds(self.table, form, &rule.condition)?;
        let since = rule.since.filter(|since| *since > form.command.since).map(names::version).into_iter();
        let before = rule.before.map(names::version).into_iter();
        Ok(quote!(if #(self.version >= #since &&)* #(self.version < #before &&)* #holds { #failure }))
    }

    fn accept_setting(&mut self, form: &Form, bad_name: &TokenStream, bad_value: &TokenStream) -> Result<TokenStream> {
        let function = form.function("accept");
        if self.by_form.insert(function.clone()) {
            self.functions.extend(settings::accepting_function(self.table, &self.types, form.command, &function)?);
        }
        let name = form.argument(settings::NAME_PARAMETER)?;
        let (raw, typed, values) = (name.ident(), terms::typed(name), form.argument("param")?.ident());
        Ok(quote! {
            let #typed = match self.#function(#raw, &#values) {
                Ok(setting) => setting,
                Err(Refusal::Name) => { #bad_name }
                Err(Refusal::Value) => { #bad_value }
            };
        })
    }

    fn accept_enum(&mut self, form: &Form, argument: &Argument, failure: &TokenStream) -> Result<TokenStream> {
        let missing = || error(format!("{} accepts nothing for `{}`", form.command.name, argument.name));
        let accepted = form.command.accepted.get(&argument.name).ok_or_else(missing)?;
        let name = format_ident!("accept_{}_{}", form.name, names::snake(&argument.name));
        let function = self.accepting_function(name, form.family.enum_types.get(&argument.name), accepted)?;
        let (raw, typed) = (argument.ident(), terms::typed(argument));
        let cast = (argument.kind != Kind::Scalar("u32")).then(|| quote!(as u32));
        Ok(quote!(let Some(#typed) = self.#function(#raw #cast) else { #failure };))
    }

    fn accepting_function(&mut self, name: Ident, ty: Option<&String>, accepted: &[Accepted]) -> Result<Ident> {
        let arms = enums::accepting_arms(self.table, accepted, |member, index| {
            let value = ty.map_or(quote!(raw), |ty| enums::path(ty, &self.types[ty], member, index));
            Ok(quote!(Some(#value)))
        })?;
        let ty = format_ident!("{}", ty.map_or("u32", String::as_str));
        let body = quote!((&self, raw: u32) -> Option<#ty> { match raw { #arms _ => None } });
        let function = self.by_body.entry(body.to_string()).or_insert_with(|| {
            self.functions.extend(quote!(#[inline(always)] fn #name #body));
            name
        });
        Ok(function.clone())
    }

    /// The memory behind a pointer, as a slice or an image.
    fn resolve(&self, form: &Form, argument: &Argument, extent: &Extent) -> Result<TokenStream> {
        let pointer = argument.ident();
        let plain = |term: &Term| terms::plain(self.table, form, term);
        Ok(match extent {
            Extent::Elements(count) => {
                let count = terms::measure(self.table, form, count)?;
                quote!(#pointer.slice(#count as usize))
            }
            Extent::Named { name, arguments } => {
                let function = names::ident(name);
                let arguments: Vec<_> = arguments.iter().cloned().map(Term::Parameter).collect();
                let arguments = arguments.iter().map(plain).collect::<Result<Vec<_>>>()?;
                quote!(#pointer.slice(extents::#function(#(#arguments),*)))
            }
            Extent::Image { format, ty, size } => {
                let typed = |name: &str, term: &Term| match term {
                    Term::Enum(_) => enums::literal(self.table, name, &self.types[name], term)
                        .ok_or_else(|| error(format!("{term:?} is no {name}"))),
                    _ => plain(term),
                };
                let (format, ty) = (typed("PixelFormat", format)?, typed("PixelType", ty)?);
                let is_volume = matches!(size[2], Term::Parameter(_));
                let size = size.iter().map(plain).collect::<Result<Vec<_>>>()?;
                quote!(self.source_image(#pointer, #format, #ty, [#(#size),*], #is_volume))
            }
            Extent::OfVariable { .. } | Extent::Open => {
                return Err(error(format!("{}: how much `{}` covers is unknown", form.command.name, argument.name)));
            }
        })
    }
}
