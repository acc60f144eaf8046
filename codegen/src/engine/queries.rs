//! The answers of each getter, and the switches of glEnable.

use std::collections::BTreeSet;

use gl_spec::table::{Member, Storage, Table, Variable};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::variables::{self, Home};
use super::{Result, enums, error, names};

const SWITCH_GETTER: &str = "IsEnabled";

pub fn emit(table: &Table) -> Result<TokenStream> {
    let types = enums::collect(table)?;
    let named = table.variables.iter().filter(|v| v.member.is_some() && v.storage != Storage::WriteOnly);
    let getters: BTreeSet<&str> = named.map(|variable| variable.getter.as_str()).collect();
    let mut tokens = TokenStream::new();
    for getter in getters {
        let parameter = if getter == SWITCH_GETTER { "cap" } else { "pname" };
        let ty = table.families.get(getter).and_then(|family| family.enum_types.get(parameter));
        let ty = ty.ok_or_else(|| error(format!("gl{getter} has no typed `{parameter}`")))?;
        let mut arms = Vec::new();
        for member in &types[ty] {
            let pattern = enums::path(ty, &types[ty], member, &quote!(index));
            arms.push((pattern, variable_of(table, getter, member)?));
        }
        tokens.extend(if getter == SWITCH_GETTER { switches(ty, &arms) } else { answers(getter, ty, &arms) });
    }
    Ok(tokens)
}

fn variable_of<'t>(table: &'t Table, getter: &str, member: &Member) -> Result<&'t Variable> {
    variables::find(table, getter, &names::spelling(member))
}

fn answers(getter: &str, ty: &str, arms: &[(TokenStream, &Variable)]) -> TokenStream {
    let (function, ty) = (format_ident!("answer_{}", names::snake(getter)), format_ident!("{ty}"));
    let of_object = arms.iter().all(|(_, variable)| variables::home(variable) == Home::Object);
    let takes_index = arms.iter().all(|(_, variable)| variables::home(variable) == Home::Indexed);
    let index = takes_index.then(|| quote!(index: usize,));
    let owner = if of_object { variables::object_type(arms[0].1) } else { format_ident!("Context") };
    let arms = arms.iter().map(|(pattern, variable)| {
        let field = names::ident(&variable.field);
        let value = if of_object { quote!(self.#field) } else { variables::read(variable, &quote!(index)) };
        let elements = variables::elements(variable, &value);
        let answer = if variable.ty.normalized { quote!(answer_normalized) } else { quote!(answer) };
        quote!(#pattern => out.#answer(#elements))
    });
    quote! {
        impl #owner {
            pub(crate) fn #function<T: Answer>(&self, #index name: #ty, out: Output<T>) {
                match name { #(#arms),* }
            }
        }
    }
}

fn switches(ty: &str, arms: &[(TokenStream, &Variable)]) -> TokenStream {
    let ty = format_ident!("{ty}");
    let patterns: Vec<_> = arms.iter().map(|(pattern, _)| pattern).collect();
    let reads = arms.iter().map(|(_, variable)| variables::read(variable, &quote!(index)));
    let writes = arms.iter().map(|(_, variable)| variables::write(variable, &quote!(index)));
    quote! {
        impl Context {
            #[inline(always)]
            pub(crate) fn switch(&self, name: #ty) -> bool {
                match name { #(#patterns => #reads),* }
            }

            #[inline(always)]
            pub(crate) fn set_switch(&mut self, name: #ty, value: bool) {
                match name { #(#patterns => #writes),* }
            }
        }
    }
}
