//! The C entry points: each finds the current context and folds its parameters into the arguments of its form.

use gl_spec::Version;
use gl_spec::table::{Command, Table};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::forms::{self, Access, Argument, CType, Form, Kind, Origin};
use super::{Result, descriptions, names, settings};

/// Opengl32.dll exports no more than this; the rest comes through wglGetProcAddress.
const EXPORTED_ON_WINDOWS: Version = Version::new(1, 1);

struct Parameter {
    name: Ident,
    ty: CType,
    /// The elements behind a pointer to a fixed number of them, which are read at once.
    read_count: Option<usize>,
}

pub fn emit(table: &Table, forms: &[Form]) -> Result<TokenStream> {
    let mut functions = TokenStream::new();
    let mut addresses = Vec::new();
    for form in forms {
        for (command, arguments) in &form.commands {
            functions.extend(entry(table, form, command, arguments)?);
            let function = format_ident!("{}", command.name);
            for name in std::iter::once(&command.name).chain(&command.aliases) {
                let name = Literal::byte_string(name.as_bytes());
                addresses.push(quote!(#name => #function as *const c_void));
            }
        }
    }
    Ok(quote! {
        #functions

        /// The entry point of a command, under any of its names.
        pub fn address(name: &[u8]) -> Option<*const c_void> {
            Some(match name { #(#addresses,)* _ => return None })
        }
    })
}

fn entry(table: &Table, form: &Form, command: &Command, arguments: &[Argument]) -> Result<TokenStream> {
    let mut parameters = Vec::new();
    for (name, text) in &command.parameters {
        let ty = CType::parse(text)?;
        let read_count = forms::fixed_count(command, name).filter(|_| ty.pointer == Some(Access::Read));
        parameters.push(Parameter { name: names::ident(name), ty, read_count });
    }
    let names: Vec<_> = parameters.iter().map(|parameter| &parameter.name).collect();
    let types = parameters.iter().map(|parameter| parameter.ty.tokens());
    let result =
        (command.result != "void").then(|| CType::parse(&command.result)).transpose()?.map(|ty| match ty.pointer {
            Some(_) => quote!(-> Address),
            None => {
                let ty = ty.tokens();
                quote!(-> #ty)
            }
        });
    let signature = quote!((#(#names: #types),*) #result);
    let reads = parameters.iter().filter_map(|Parameter { name, read_count, .. }| {
        let count = names::number((*read_count)?);
        Some(quote!(let Some(#name) = read_array::<_, #count>(#name) else { return };))
    });
    let folded = arguments.iter().map(|argument| fold(form, &parameters, argument));
    let described = parameters.iter().enumerate().map(|(at, parameter)| {
        let is_values =
            |a: &&Argument| a.kind == Kind::Values && matches!(a.origin, Origin::Parameter(own) if own == at);
        let name = &parameter.name;
        match (arguments.iter().find(is_values), parameter.read_count.map(names::number)) {
            (Some(values), _) if parameter.ty.pointer.is_some() => fold(form, &parameters, values),
            (_, Some(count)) => quote!(read_array::<_, #count>(#name)),
            _ if parameter.ty.pointer.is_some() => quote!(Address::new(#name.cast())),
            _ => quote!(#name),
        }
    });
    let (function, call) = (format_ident!("{}", command.name), form.function("call"));
    let (description, is_steady) = (descriptions::command_name(command), form.is_steady());
    let is_core = !table.extensions.keys().any(|name| command.name.ends_with(&name[3..6]));
    let export = if is_core && command.since <= EXPORTED_ON_WINDOWS {
        quote!(#[unsafe(no_mangle)])
    } else {
        quote!(#[cfg_attr(not(windows), unsafe(no_mangle))])
    };
    let aliases = command.aliases.iter().map(|alias| {
        let alias = format_ident!("{alias}");
        quote! {
            #[cfg(not(windows))]
            #[unsafe(no_mangle)]
            pub unsafe extern "system" fn #alias #signature { unsafe { #function(#(#names),*) } }
        }
    });
    Ok(quote! {
        #export
        #[inline(never)]
        pub unsafe extern "system" fn #function #signature {
            enter::<#is_steady, _>(
                &descriptions::#description,
                move || unsafe { Vec::from([#(#described.into()),*]) },
                move || unsafe { #function(#(#names),*) },
                move |context| unsafe { #(#reads)* context.#call(#(#folded),*).into() },
            )
        }

        #(#aliases)*
    })
}

/// One number of a call, and its type.
fn number(parameters: &[Parameter], origin: &Origin) -> (TokenStream, &'static str) {
    match *origin {
        Origin::Parameter(at) => {
            let name = &parameters[at].name;
            (quote!(#name), parameters[at].ty.element)
        }
        Origin::Element(at, index) => {
            let (name, index) = (&parameters[at].name, names::number(index));
            (quote!(#name[#index]), parameters[at].ty.element)
        }
        Origin::Components(_) => unreachable!("components are not nested"),
    }
}

fn fold(form: &Form, parameters: &[Parameter], argument: &Argument) -> TokenStream {
    if let Origin::Components(origins) = &argument.origin {
        let convert = if form.family.normalized { quote!(normalized) } else { quote!(float) };
        let given =
            origins.iter().map(|origin| number(parameters, origin).0).map(|value| quote!(Steady::#convert(#value)));
        let defaults = [quote!(0.0), quote!(0.0), quote!(0.0), quote!(1.0)].into_iter().skip(origins.len());
        let components = given.chain(defaults);
        return quote!(in_one_register([#(#components),*]));
    }
    let (value, element) = number(parameters, &argument.origin);
    let is_pointer = matches!(argument.origin, Origin::Parameter(at) if parameters[at].ty.pointer.is_some());
    match &argument.kind {
        Kind::Scalar(own) | Kind::Array(own, _) if *own == element => value,
        Kind::Scalar("bool") => quote!(#value.into()),
        Kind::Scalar(_) => quote!(#value.float()),
        Kind::Array(..) => quote!(#value.map(Steady::float)),
        Kind::Values if is_pointer => {
            let (count, name) =
                (settings::count_function(&form.command.family), names::ident(settings::NAME_PARAMETER));
            quote!(read_values(#value, #count(#name)))
        }
        Kind::Values => quote!(Values::new([#value])),
        Kind::Input(..) => quote!(Input::new(#value)),
        Kind::Output(_) => quote!(Output::new(#value)),
        Kind::Address => quote!(Address::new(#value.cast())),
    }
}
