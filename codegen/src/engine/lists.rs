//! What a display list holds of each command, and its replay.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::forms::{Argument, Form, Kind};
use super::names;

/// Arguments of more bytes than this go into a box, so that the vertices of a list stay close together.
const INLINE_BYTES: usize = 20;

/// A list cannot hold a command that answers.
pub fn can_hold(form: &Form) -> bool {
    form.command.result == "void" && !form.arguments.iter().any(|argument| matches!(argument.kind, Kind::Output(_)))
}

fn is_boxed(form: &Form) -> bool {
    let size = |element: &str| if matches!(element, "f64" | "isize") { 8 } else { 4 };
    let bytes = form.arguments.iter().map(|argument| match &argument.kind {
        Kind::Scalar(element) => size(element),
        Kind::Array(element, count) => size(element) * count,
        _ => INLINE_BYTES + 1,
    });
    bytes.sum::<usize>() > INLINE_BYTES
}

fn variant(form: &Form) -> Ident {
    names::camel(&form.name)
}

/// The entry for a call whose memory has been copied into variables of the arguments' names.
pub fn entry(form: &Form) -> TokenStream {
    let (variant, names) = (variant(form), form.arguments.iter().map(Argument::ident));
    if is_boxed(form) { quote!(Op::#variant(Box::new((#(#names,)*)))) } else { quote!(Op::#variant(#(#names),*)) }
}

pub fn emit(forms: &[Form]) -> TokenStream {
    let (mut variants, mut arms) = (Vec::new(), Vec::new());
    for form in forms.iter().filter(|form| can_hold(form)) {
        let (variant, run) = (variant(form), form.function("run"));
        let names: Vec<_> = form.arguments.iter().map(Argument::ident).collect();
        let (types, values): (Vec<_>, Vec<_>) = form.arguments.iter().map(stored).unzip();
        let call = quote!(self.#run(#(#values),*));
        if is_boxed(form) {
            variants.push(quote!(#variant(Box<(#(#types,)*)>)));
            arms.push(quote!(Op::#variant(arguments) => { let (#(#names,)*) = &**arguments; #call }));
        } else {
            variants.push(quote!(#variant(#(#types),*)));
            arms.push(quote!(Op::#variant(#(#names),*) => #call,));
        }
    }
    quote! {
        /// One entry of a display list: a command's raw arguments, to be checked when it is executed.
        pub enum Op {
            #(#variants,)*
            /// What a command read from the vertex arrays.
            Captured(Captured),
        }

        impl Context {
            #[inline(always)]
            pub(crate) fn replay(&mut self, op: &Op) {
                match op {
                    #(#arms)*
                    Op::Captured(captured) => self.replay_captured(captured),
                }
            }
        }
    }
}

/// The type in which an argument is stored, and the expression that gives it back.
fn stored(argument: &Argument) -> (TokenStream, TokenStream) {
    let name = argument.ident();
    match &argument.kind {
        Kind::Input(element, _) => {
            let element = format_ident!("{element}");
            (quote!(Vec<#element>), quote!(Input::copied(#name)))
        }
        _ => (argument.rust_type(), quote!(*#name)),
    }
}
