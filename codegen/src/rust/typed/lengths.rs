//! How many elements go with each name of a query or a parameter.

use std::collections::{BTreeMap, BTreeSet};

use gl_spec::registry::Command;
use gl_spec::table::{Extent, Member};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Typed, tokens};

/// The answer to GL_COMPRESSED_TEXTURE_FORMATS and its kin is as long as the driver likes.
fn is_open_ended(name: &str) -> bool {
    name.ends_with("_FORMATS") && !name.starts_with("GL_NUM_")
}

fn function_name(getter: &str) -> Ident {
    format_ident!("length_for_{getter}")
}

impl<'a> Typed<'a> {
    /// If the length of the parameter at `index` hangs on a name: the name's index, and the function that tells.
    pub(super) fn length_by_name(&self, command: &Command, index: usize) -> Option<(usize, Ident)> {
        let (position, getter) = self.getter_for(command, index)?;
        Some((position, function_name(getter)))
    }

    fn getter_for(&self, command: &Command, index: usize) -> Option<(usize, &str)> {
        let known = self.table.commands.get(&command.name)?;
        let Extent::OfVariable { name_parameter } = known.extents.get(&known.parameters.get(index)?.0)? else {
            return None;
        };
        let position = known.parameters.iter().position(|(name, _)| name == name_parameter)?;
        let getter = self.table.families.get(&known.family)?.sets.as_ref().unwrap_or(&known.family);
        Some((position, getter))
    }

    pub fn lengths(&self) -> TokenStream {
        let of_command =
            |command: &'a Command| (0..command.parameters.len()).filter_map(move |at| self.getter_for(command, at));
        let getters: BTreeSet<_> = self.plan.commands().flat_map(of_command).map(|(_, getter)| getter).collect();
        let functions = getters.into_iter().map(|getter| self.length_function(getter));
        let bounded = self.bounded_names();
        quote! {
            #(#functions)*

            /// Whether a name belongs to a version of OpenGL, and stands for no more than a matrix.
            pub fn is_bounded(name: u32) -> bool {
                matches!(name, #bounded)
            }
        }
    }

    fn length_function(&self, getter: &str) -> TokenStream {
        let mut by_length = BTreeMap::<_, BTreeSet<_>>::new();
        for variable in &self.table.variables {
            let is_answered = variable.getter == getter || (getter == "Get" && variable.getter == "IsEnabled");
            if let Some(Member::Enum(name)) = variable.member.as_ref().filter(|_| is_answered)
                && !is_open_ended(name)
            {
                by_length.entry(variable.ty.count).or_default().extend(self.table.enums.get(name));
            }
        }
        let arms = by_length.iter().filter(|(_, names)| !names.is_empty()).map(|(length, names)| {
            let names: Vec<_> = names.iter().map(|name: &u32| format!("0x{name:04X}")).collect();
            tokens(&format!("{} => Some({length}),", names.join(" | ")))
        });
        let name = function_name(getter);
        quote! { pub fn #name(name: u32) -> Option<usize> { match name { #(#arms)* _ => None } } }
    }

    /// A pattern of ranges.
    fn bounded_names(&self) -> TokenStream {
        let core =
            self.plan.selection.enums.values().filter(|it| it.feature.is_some() && !is_open_ended(&it.item.name));
        let values: BTreeSet<_> = core.filter_map(|it| u16::try_from(it.item.value?).ok().map(u32::from)).collect();
        let values: Vec<_> = values.into_iter().collect();
        let ranges = values.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("0x{first:04X}..=0x{last:04X}"),
            _ => format!("0x{:04X}", run[0]),
        });
        tokens(&ranges.collect::<Vec<_>>().join(" | "))
    }
}
