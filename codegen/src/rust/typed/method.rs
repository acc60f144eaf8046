//! One command as a method of `Context`.

use std::collections::BTreeMap;

use gl_spec::registry::{CType, Command, Parameter};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Typed, safety, tokens};
use crate::rust::types::{identifier, spell};

/// How a method takes one of the command's parameters.
enum Form {
    Value,
    /// A pointer of which nothing is known.
    Raw,
    /// A string that ends in NUL.
    Name,
    Array(usize),
    /// As many runs of `stride` elements as the parameter at `count` says.
    Slice {
        count: usize,
        stride: usize,
    },
    /// As many elements as `length` gives for the parameter at `name`.
    ByName {
        name: usize,
        length: proc_macro2::Ident,
    },
}

/// What one parameter adds to the method.
struct Piece {
    /// None if the method works the value out.
    ty: Option<TokenStream>,
    check: TokenStream,
    argument: TokenStream,
}

fn name_of(parameter: &Parameter) -> TokenStream {
    tokens(&identifier(&parameter.name))
}

impl Typed<'_> {
    pub(super) fn method(&self, command: &Command) -> TokenStream {
        let forms: Vec<_> = (0..command.parameters.len()).map(|index| self.form(command, index)).collect();
        // The first slice gives a count its value, and any other must be as long.
        let mut counted = BTreeMap::new();
        for (parameter, form) in command.parameters.iter().zip(&forms) {
            if let Form::Slice { count, .. } = form {
                counted.entry(*count).or_insert(parameter);
            }
        }
        let (mut inputs, mut checks, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (parameter, form)) in command.parameters.iter().zip(&forms).enumerate() {
            let name = name_of(parameter);
            let piece = match counted.get(&index).map(|slice| name_of(slice)) {
                Some(slice) => {
                    Piece { ty: None, check: quote! { let #name = count_of(#slice); }, argument: name.clone() }
                }
                None => self.piece(command, parameter, form, &counted),
            };
            inputs.extend(piece.ty.map(|ty| quote! { #name: #ty }));
            checks.push(piece.check);
            arguments.push(piece.argument);
        }
        if safety::may_pin_memory(command) {
            let target = &arguments[0];
            checks.push(quote! { refuse_pinned_memory(#target); });
        }

        let raw = command.parameters.iter().zip(&forms).filter(|(_, form)| matches!(form, Form::Raw));
        let duties: Vec<_> = (raw
            .map(|(it, _)| format!(" `{}` must be valid for all that OpenGL does with it, now or later.", it.name)))
        .chain(self.hazard(command).map(|hazard| format!(" {hazard}")))
        .collect();
        let unsafety = (!duties.is_empty()).then(|| quote! { unsafe });
        let heading = ["", " # Safety"].into_iter().filter(|_| !duties.is_empty());
        let short = self.plan.short_name(&command.name);
        let summary = format!(" [`{}`](crate::{short}())", command.name);
        let (name, short) = (tokens(&self.method_name(command)), tokens(&short));
        let (output, body) = self.result(command, quote! { self.raw.#short(#(#arguments),*) });
        quote! {
            #[doc = #summary]
            #(#[doc = #heading])*
            #(#[doc = #duties])*
            #[inline]
            #[track_caller]
            pub #unsafety fn #name(&self, #(#inputs),*) #output {
                #(#checks)*
                unsafe { #body }
            }
        }
    }

    fn form(&self, command: &Command, index: usize) -> Form {
        let parameter = &command.parameters[index];
        let is_named = |name: &str| command.parameters.iter().any(|other| other.name == name);
        if self.is_handle(parameter) || parameter.ty.pointers.len() > 1 {
            Form::Raw
        } else if !parameter.ty.is_pointer() {
            Form::Value
        } else if parameter.ty.to_string() == "const GLchar *"
            && parameter.name == "name"
            && !is_named("namelen")
            && !is_named("length")
        {
            Form::Name
        } else if let Some((name, length)) = self.length_by_name(command, index) {
            Form::ByName { name, length }
        } else {
            let len = parameter.len.as_deref().filter(|_| safety::trusts_length(command, parameter));
            len.and_then(|len| measured(command, len)).unwrap_or(Form::Raw)
        }
    }

    fn piece(
        &self,
        command: &Command,
        parameter: &Parameter,
        form: &Form,
        counted: &BTreeMap<usize, &Parameter>,
    ) -> Piece {
        let name = name_of(parameter);
        let element = match self.group_of(&parameter.ty, &parameter.group) {
            Some((group, _)) if parameter.ty.base == "GLenum" => tokens(group),
            _ if parameter.ty.base == "void" => quote! { u8 },
            _ => tokens(&spell(&CType { base: parameter.ty.base.clone(), pointers: Vec::new() })),
        };
        let (reference, pointer) = match parameter.ty.pointers.first() {
            Some(false) => (quote! { &mut }, quote! { #name.as_mut_ptr().cast() }),
            _ => (quote! { & }, quote! { #name.as_ptr().cast() }),
        };
        let mut check = TokenStream::new();
        let (ty, argument) = match form {
            Form::Value => self.value(parameter),
            Form::Raw => (tokens(&spell(&parameter.ty)), name),
            Form::Name => (quote! { &CStr }, quote! { #name.as_ptr() }),
            Form::Array(length) => {
                let length = Literal::usize_unsuffixed(*length);
                (quote! { #reference [#element; #length] }, pointer)
            }
            Form::Slice { count, stride } => {
                if counted[count].name != parameter.name {
                    let first = name_of(counted[count]);
                    check = quote! { same_length(#first, #name); };
                }
                let length = Literal::usize_unsuffixed(*stride);
                let run = if *stride == 1 {
                    element
                } else {
                    quote! { [#element; #length] }
                };
                (quote! { #reference [#run] }, pointer)
            }
            Form::ByName { name: position, length } => {
                let (_, key) = self.value(&command.parameters[*position]);
                check = quote! { fits(#name, #key, lengths::#length); };
                (quote! { #reference [#element] }, pointer)
            }
        };
        Piece { ty: Some(ty), check, argument }
    }

    /// The type of a parameter that is no pointer, and its raw value.
    fn value(&self, parameter: &Parameter) -> (TokenStream, TokenStream) {
        let name = name_of(parameter);
        match self.group_of(&parameter.ty, &parameter.group) {
            Some((group, _)) if parameter.ty.base == "GLint" => (tokens(group), quote! { #name.0 as GLint }),
            Some((group, _)) => (tokens(group), quote! { #name.0 }),
            None if parameter.ty.base == "GLboolean" => (quote! { bool }, quote! { #name.into() }),
            None => (tokens(&spell(&parameter.ty)), name),
        }
    }

    /// The arrow with the result's type, and the call that gives it.
    fn result(&self, command: &Command, call: TokenStream) -> (TokenStream, TokenStream) {
        match (command.result.to_string().as_str(), self.group_of(&command.result, &command.result_group)) {
            ("void", _) => (TokenStream::new(), call),
            ("GLboolean", _) => (quote! { -> bool }, quote! { #call != 0 }),
            ("const GLubyte *", _) => (quote! { -> Option<&CStr> }, quote! { string(#call) }),
            ("GLenum" | "GLbitfield", Some((group, _))) => {
                let group = tokens(group);
                (quote! { -> #group }, quote! { #group(#call) })
            }
            _ => (tokens(&format!("-> {}", spell(&command.result))), call),
        }
    }
}

/// Understands `4`, `count` and `count*4`.
fn measured(command: &Command, len: &str) -> Option<Form> {
    if let Ok(length) = len.parse() {
        return (length > 0).then_some(Form::Array(length));
    }
    let (count, stride) = len.split_once('*').unwrap_or((len, "1"));
    let is_count = |other: &Parameter| other.name == count && !other.ty.is_pointer();
    Some(Form::Slice { count: command.parameters.iter().position(is_count)?, stride: stride.parse().ok()? })
}
