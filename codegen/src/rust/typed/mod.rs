//! The typed layer of gl-sys: a type for each group of enums, and a method for each command.

mod lengths;
mod method;
mod safety;

use std::collections::{BTreeMap, BTreeSet};

use gl_spec::registry::{CType, Command};
use gl_spec::table::Table;
use proc_macro2::TokenStream;
use quote::quote;

use crate::plan::{Block, Plan};

pub(super) struct Typed<'a> {
    plan: &'a Plan<'a>,
    table: &'a Table,
    /// The members of each group that has any in the selection.
    groups: BTreeMap<&'a str, Vec<(&'a str, u32)>>,
    /// `ARB`, `NV`.
    vendors: BTreeSet<&'a str>,
}

fn tokens(code: &str) -> TokenStream {
    code.parse().expect("names and types are made of identifiers")
}

impl<'a> Typed<'a> {
    pub fn new(plan: &'a Plan<'a>, table: &'a Table) -> Self {
        let selection = &plan.selection;
        let member = |name: &'a String| {
            Some((name.as_str(), u32::try_from(selection.enums.get(name.as_str())?.item.value?).ok()?))
        };
        let groups = selection.registry.groups.iter();
        let groups =
            groups.map(|(name, group)| (name.as_str(), group.members.iter().filter_map(member).collect::<Vec<_>>()));
        let groups = groups.filter(|(_, members)| !members.is_empty()).collect();
        let vendors = selection.extensions.iter().filter_map(|extension| extension.name.split('_').nth(1)).collect();
        Self { plan, table, groups, vendors }
    }

    /// The group whose type stands for this C type, and whether it is a mask.
    fn group_of(&self, ty: &CType, group: &Option<String>) -> Option<(&'a str, bool)> {
        let (&name, _) = self.groups.get_key_value(group.as_deref()?)?;
        let is_mask = self.plan.selection.registry.groups[name].bitmask;
        let is_32_bits = ["GLenum", "GLbitfield", "GLint", "GLuint"].contains(&ty.base.as_str());
        (is_32_bits && name != "Boolean").then_some((name, is_mask))
    }

    /// The types of the groups that some command uses.
    pub fn groups(&self) -> String {
        let used = |command: &'a Command| {
            let parameters = command.parameters.iter().map(|parameter| (&parameter.ty, &parameter.group));
            parameters
                .chain([(&command.result, &command.result_group)])
                .filter_map(|(ty, group)| self.group_of(ty, group))
        };
        let mut code = String::new();
        for (name, is_mask) in self.plan.commands().flat_map(used).collect::<BTreeSet<_>>() {
            let members = self.groups[name].iter();
            let members =
                members.map(|(member, value)| format!("    {} = 0x{value:04X},\n", self.plan.short_name(member)));
            code += &format!(
                "\n{}! {{ {name}:\n{}}}\n",
                if is_mask { "mask" } else { "group" },
                members.collect::<String>()
            );
        }
        code
    }

    pub fn methods(&self, blocks: &[&Block<'_>], condition: &dyn Fn(&str) -> Option<String>) -> TokenStream {
        let mut by_condition = BTreeMap::<_, TokenStream>::new();
        for command in blocks.iter().flat_map(|block| &block.commands) {
            by_condition.entry(condition(&command.name)).or_default().extend(self.method(command));
        }
        let blocks = by_condition.into_iter().map(|(condition, methods)| {
            let condition = condition.iter().map(|condition| tokens(condition));
            quote! { #(#[cfg(#condition)])* impl Context<'_> { #methods } }
        });
        quote! { use super::*; #(#blocks)* }
    }

    /// `tex_image_2d` for glTexImage2D.
    fn method_name(&self, command: &Command) -> String {
        let mut name = self.plan.short_name(&command.name);
        if let Some(vendor) = self.vendors.iter().filter(|vendor| name.ends_with(**vendor)).max_by_key(|it| it.len()) {
            name.replace_range(name.len() - vendor.len().., &format!("_{}", vendor.to_lowercase()));
        }
        for dimensions in 1..=4 {
            name = name.replace(&format!("{dimensions}D"), &format!("_{dimensions}d"));
        }
        let letters = name.as_bytes();
        let starts_word = |at: usize| {
            at > 0
                && letters[at].is_ascii_uppercase()
                && (!letters[at - 1].is_ascii_uppercase() || letters.get(at + 1).is_some_and(u8::is_ascii_lowercase))
        };
        let pieces = name
            .char_indices()
            .map(|(at, c)| format!("{}{}", if starts_word(at) { "_" } else { "" }, c.to_lowercase()));
        pieces.collect::<String>().replace("__", "_")
    }
}
