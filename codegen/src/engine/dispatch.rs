//! A call's way through the engine: record it if a list is open, check its rules, and hand it to its behaviour.

use gl_spec::table::{Condition, Extent, Lists, Rule, Table};
use proc_macro2::TokenStream;
use quote::quote;

use super::checks::Checks;
use super::enums::FIRST_VERSION;
use super::forms::{Argument, Form, Kind};
use super::{Result, descriptions, error, lists, names, terms, variables};

pub fn emit(table: &Table, forms: &[Form]) -> Result<TokenStream> {
    let mut checks = Checks::new(table)?;
    let mut functions = TokenStream::new();
    for form in forms {
        functions.extend([call(form)?, run(table, form, &mut checks)?]);
        if form.command.lists.value != Lists::Executed {
            functions.extend(record(table, form, &mut checks)?);
        }
    }
    let accepting = checks.functions;
    Ok(quote!(impl Context { #functions #accepting }))
}

fn parameters(form: &Form) -> TokenStream {
    let (names, types) = (form.arguments.iter().map(Argument::ident), form.arguments.iter().map(Argument::rust_type));
    quote!(#(#names: #types),*)
}

fn behaviour(form: &Form, context: &TokenStream) -> TokenStream {
    // A command that accepts no enum at all, as when no format is compressed, fails before it could do anything.
    if form.command.accepted.values().any(Vec::is_empty) {
        return quote!(());
    }
    let function = names::ident(&form.command.family);
    let given = form
        .arguments
        .iter()
        .filter(|argument| argument.kind != Kind::Values && !form.family.stores.contains_key(&argument.name));
    let arguments = given.map(|argument| terms::checked(form, argument));
    quote!(#context.#function(#(#arguments),*))
}

fn call(form: &Form) -> Result<TokenStream> {
    let (function, run, record) = (form.function("call"), form.function("run"), form.function("record"));
    let names: Vec<_> = form.arguments.iter().map(Argument::ident).collect();
    let is_recorded = match form.command.lists.value {
        Lists::Executed => None,
        _ if !lists::can_hold(form) => {
            return Err(error(format!("{} gives an answer, so no display list can hold it", form.command.name)));
        }
        Lists::Compiled => Some(quote!(self.is_compiling())),
        Lists::CompiledExceptProxies => {
            let target = form.argument("target")?.ident();
            Some(quote!(self.is_compiling() && !is_proxy(#target)))
        }
    };
    let recording = is_recorded.map(|is_recorded| quote!(if #is_recorded { return self.#record(#(#names),*); }));
    let (parameters, result) = (parameters(form), form.result()?.map(|result| quote!(-> #result)));
    Ok(quote! {
        #[doc(hidden)]
        #[inline(always)]
        pub fn #function(&mut self, #parameters) #result {
            #recording
            self.#run(#(#names),*)
        }
    })
}

fn run(table: &Table, form: &Form, checks: &mut Checks) -> Result<TokenStream> {
    let (function, parameters) = (form.function("run"), parameters(form));
    let fail = |index: usize| {
        let index = names::number(index);
        quote!(break 'checks #index;)
    };
    let too_new = (form.command.since > FIRST_VERSION).then(|| {
        let (since, failure) = (names::version(form.command.since), fail(form.command.rules.len()));
        quote!(if self.version < #since { #failure })
    });
    let mut statements = checks.statements(form, |_| true, fail)?;
    for (parameter, variable) in &form.family.stores {
        if let Ok(argument) = form.argument(parameter) {
            let (value, store) =
                (argument.ident(), variables::write(variables::find(table, "Get", variable)?, &quote!(0)));
            statements.extend(quote!(let value = #value; #store;));
        }
    }
    let behaviour = behaviour(form, &quote!(self));
    let (description, result) = (descriptions::form_name(form), form.result()?);
    let arguments: Vec<_> = form.arguments.iter().map(Argument::ident).collect();
    let (reject, mut rejection) = (form.function("reject"), TokenStream::new());
    let mut body = quote! {
        #statements
        let outcome = #behaviour;
        return self.conclude(outcome);
    };
    if too_new.is_some() || !form.command.rules.is_empty() {
        let failed = result.is_some().then(|| quote!(Default::default()));
        body = quote! {
            let broken = 'checks: { #too_new #body };
            self.#reject(broken, #(#arguments),*);
            #failed
        };
        rejection = quote! {
            #[cold]
            #[inline(never)]
            fn #reject(&mut self, broken: usize, #parameters) {
                self.reject(&descriptions::#description, broken, &[#(#arguments.into()),*]);
            }
        };
    }
    // Only the entry point of a setting knows the type of its values.
    let inline = match form.family.sets {
        Some(_) => form.is_steady().then(|| quote!(#[inline(always)])),
        None => form.is_steady().then(|| quote!(#[inline])),
    };
    let result = result.map(|result| quote!(-> #result));
    Ok(quote!(#inline pub(crate) fn #function(&mut self, #parameters) #result { #body } #rejection))
}

/// Errors wait until a list is executed. But the caller's memory is read now, unless the arguments alone are wrong.
fn record(table: &Table, form: &Form, checks: &mut Checks) -> Result<TokenStream> {
    let (function, run, parameters) = (form.function("record"), form.function("run"), parameters(form));
    let names: Vec<_> = form.arguments.iter().map(Argument::ident).collect();
    let inputs: Vec<_> = form.arguments.iter().filter(|argument| matches!(argument.kind, Kind::Input(..))).collect();
    let input_names: Vec<_> = inputs.iter().map(|argument| argument.ident()).collect();
    let is_stateless = |rule: &Rule| terms::is_stateless(table, &rule.condition);
    let entry = lists::entry(form);
    let mut keep = quote!(self.record(#entry););
    if !inputs.is_empty() {
        let statements = checks.statements(form, is_stateless, |_| quote!(break 'copy Default::default();))?;
        let copies = inputs.iter().map(|argument| {
            let memory = terms::typed(argument);
            match &argument.kind {
                Kind::Input(_, Extent::Image { .. }) => quote!(self.keep_image(#memory)),
                _ => quote!(self.keep(#memory)),
            }
        });
        keep = quote!(let (#(#input_names,)*) = 'copy: { #statements (#(#copies,)*) }; #keep);
    }
    if form.family.reads_arrays {
        let can_judge = |rule: &Rule| {
            is_stateless(rule)
                || matches!(rule.condition, Condition::Named { .. }) && terms::reads_memory(form, &rule.condition)
        };
        let statements = checks.statements(form, can_judge, |_| quote!(break 'capture false;))?;
        let (since, behaviour) = (names::version(form.command.since), behaviour(form, &quote!(context)));
        keep = quote! {
            let captured = self.version >= #since && 'capture: {
                #statements
                self.capture(|context| #behaviour);
                true
            };
            if !captured { #keep }
        };
    }
    Ok(quote! {
        #[cold]
        #[inline(never)]
        fn #function(&mut self, #parameters) {
            { #keep }
            if self.executes_while_compiling() { self.#run(#(#names),*); }
        }
    })
}
