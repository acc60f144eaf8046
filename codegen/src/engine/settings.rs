//! Commands that take a name and a value, such as glFogi: the pair becomes one typed setting, which can be stored.

use std::collections::BTreeMap;

use gl_spec::table::{Command, Member, Scalar, Storage, Table, Variable};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::variables::{self, Home};
use super::{Result, enums, error, names};

pub const NAME_PARAMETER: &str = "pname";

/// The function that says how many values a name of the family takes.
pub fn count_function(family: &str) -> Ident {
    format_ident!("count_of_{}", names::snake(family))
}

fn setting_type(table: &Table, family: &str) -> Result<Ident> {
    let name = table.families[family].enum_types.get(NAME_PARAMETER);
    name.map(|name| format_ident!("{name}")).ok_or_else(|| error(format!("gl{family} has no typed `{NAME_PARAMETER}`")))
}

fn variable_of<'t>(table: &'t Table, family: &str, member: &Member) -> Result<&'t Variable> {
    let getter = table.families[family].sets.as_deref().unwrap_or_default();
    variables::find(table, getter, &names::spelling(member))
}

/// A method of the context that turns this command's name and values into a setting.
pub fn accepting_function(
    table: &Table,
    types: &enums::Types,
    command: &Command,
    function: &Ident,
) -> Result<TokenStream> {
    let ty = setting_type(table, &command.family)?;
    let arms = enums::accepting_arms(table, &command.accepted[NAME_PARAMETER], |member, _| {
        let variable = variable_of(table, &command.family, member)?;
        let mut value = match (&variable.ty.scalar, variable.ty.normalized) {
            (Scalar::Enum(name), _) => {
                let accepted = command.accepted_values.get(&names::spelling(member));
                let accepted =
                    accepted.ok_or_else(|| error(format!("{} accepts no {}", command.name, variable.name)))?;
                let arms = enums::accepting_arms(table, accepted, |member, index| {
                    Ok(enums::path(name, &types[name], member, index))
                })?;
                quote!({ let raw = values.raw_enum(); match raw { #arms _ => return Err(Refusal::Value) } })
            }
            (Scalar::Bool, _) => quote!(values.boolean()),
            (Scalar::Int, _) => quote!(values.integer()),
            (_, true) if variable.ty.clamped => quote!(values.normalized().map(clamp_unit)),
            (_, true) => quote!(values.normalized()),
            (_, false) if variable.ty.clamped => quote!(values.floats().map(clamp_unit)),
            (_, false) => quote!(values.floats()),
        };
        if variable.ty.scalar == Scalar::Float && variable.ty.count == 1 {
            value = quote!(only(#value));
        }
        let variant = names::variant(member);
        Ok(quote!(Ok(#ty::#variant(#value))))
    })?;
    Ok(quote! {
        #[inline(always)]
        fn #function(&self, raw: u32, values: &Values) -> Result<#ty, Refusal> {
            match raw { #arms _ => Err(Refusal::Name) }
        }
    })
}

pub fn emit(table: &Table) -> Result<TokenStream> {
    let mut families: BTreeMap<&str, BTreeMap<&Member, &Variable>> = BTreeMap::new();
    for command in table.commands.values().filter(|command| table.families[&command.family].sets.is_some()) {
        for accepted in command.accepted.get(NAME_PARAMETER).into_iter().flatten() {
            let variable = variable_of(table, &command.family, &accepted.member)?;
            families.entry(&command.family).or_default().insert(&accepted.member, variable);
        }
    }
    families.iter().map(|(family, members)| emit_family(table, family, members)).collect()
}

fn emit_family(table: &Table, family: &str, members: &BTreeMap<&Member, &Variable>) -> Result<TokenStream> {
    let ty = setting_type(table, family)?;
    let variants: Vec<_> = members.keys().map(|member| names::variant(member)).collect();
    let raw = members.keys().map(|member| names::value(member));
    let payloads = members.values().map(|variable| variables::rust_type(&variable.ty));
    let counts = members.values().map(|variable| names::number(variable.ty.count));
    let firsts = members.values().map(|v| if v.ty.count == 1 { quote!(value) } else { quote!(value[0]) });
    let writes = members.values().map(|variable| match (variable.storage, variables::home(variable)) {
        (Storage::Stored, Home::Object) => {
            let field = names::ident(&variable.field);
            quote!(self.#field = value)
        }
        (Storage::Stored, _) => variables::write(variable, &quote!(index)),
        _ => {
            let function = format_ident!("set_{}", variable.field);
            quote!(self.#function(index, value))
        }
    });
    let any = members.values().next().ok_or_else(|| error(format!("gl{family} sets nothing")))?;
    let owner =
        if variables::home(any) == Home::Object { variables::object_type(any) } else { format_ident!("Context") };
    let index = (variables::home(any) == Home::Indexed).then(|| quote!(index: usize,));
    let (store, count) = (format_ident!("store_{}", names::snake(family)), count_function(family));
    let comparison = (variables::home(any) == Home::Object).then(|| {
        let (has, fields) =
            (format_ident!("has_{}", names::snake(family)), members.values().map(|v| names::ident(&v.field)));
        quote! {
            #[inline(always)]
            pub(crate) fn #has(&self, setting: #ty) -> bool {
                match setting { #(#ty::#variants(value) => self.#fields == value),* }
            }
        }
    });
    Ok(quote! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum #ty { #(#variants(#payloads)),* }

        impl Element for #ty {
            /// Rules speak of the first value, as it would be stored.
            #[inline(always)]
            fn quantity(&self) -> Quantity {
                match self { #(Self::#variants(value) => #firsts.quantity()),* }
            }
        }

        /// How many values go with a name; none with a wrong one.
        #[inline]
        pub fn #count(name: u32) -> usize {
            match name { #(#raw => #counts,)* _ => 0 }
        }

        impl #owner {
            #comparison

            #[inline(always)]
            pub(crate) fn #store(&mut self, #index setting: #ty) {
                match setting { #(#ty::#variants(value) => #writes),* }
            }
        }
    })
}
