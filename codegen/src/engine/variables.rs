//! The state: its variables with their initial values and accessors, and which of them each attribute group holds.

use std::collections::BTreeMap;

use gl_spec::table::{Group, Member, Scalar, Storage, Table, Term, Type, Variable};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Result, enums, error, names};

/// Where the variables of a scope live.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// Once in the context.
    Context,
    /// In an array of the context, at an index that the context selects.
    Selected,
    /// In an array of the context, at an index that the command gives.
    Indexed,
    /// In a struct of their own, which an object holds.
    Object,
}

pub fn home(variable: &Variable) -> Home {
    match variable.scope.as_str() {
        "context" => Home::Context,
        "unit" | "client-unit" => Home::Selected,
        "light" | "plane" | "face" | "coordinate" => Home::Indexed,
        _ => Home::Object,
    }
}

pub fn object_type(variable: &Variable) -> Ident {
    format_ident!("{}State", names::camel(&variable.scope))
}

pub fn answers(variable: &Variable, getter: &str) -> bool {
    variable.getter == getter || (getter == "Get" && variable.getter == "IsEnabled")
}

pub fn find<'t>(table: &'t Table, getter: &str, name: &str) -> Result<&'t Variable> {
    let same_value = |variable: &Variable| match &variable.member {
        Some(Member::Enum(own)) => table.enums.get(name).is_some_and(|value| table.enums.get(own) == Some(value)),
        _ => false,
    };
    let found = table.variables.iter().find(|v| answers(v, getter) && (v.name == name || same_value(v)));
    found.ok_or_else(|| error(format!("{name} is no variable of gl{getter}")))
}

/// The argument that picks one of a variable's instances, if it has several.
fn index_argument(variable: &Variable, index: &TokenStream) -> Option<TokenStream> {
    match home(variable) {
        Home::Context | Home::Object => None,
        Home::Selected => {
            let selected = format_ident!("selected_{}", names::snake(&variable.scope));
            Some(quote!(self.#selected()))
        }
        Home::Indexed => Some(index.clone()),
    }
}

/// A variable's value, in a method of the context.
pub fn read(variable: &Variable, index: &TokenStream) -> TokenStream {
    let (field, index) = (names::ident(&variable.field), index_argument(variable, index));
    match variable.storage {
        Storage::Limit => quote!(self.limits.#field),
        _ if home(variable) == Home::Object => {
            let object = names::ident(&variable.scope);
            quote!(self.#object().#field)
        }
        Storage::Stored if is_binding(variable) => quote!((*self.state.#field(#index))),
        Storage::Stored => quote!(self.state.#field(#index)),
        Storage::Computed | Storage::WriteOnly => quote!(self.#field(#index)),
    }
}

/// A statement that stores `value`, in a method of the context.
pub fn write(variable: &Variable, index: &TokenStream) -> TokenStream {
    let setter = format_ident!("set_{}", variable.field);
    let index = index_argument(variable, index).map(|index| quote!(#index,));
    quote!(self.state.#setter(#index value))
}

pub fn rust_type(ty: &Type) -> TokenStream {
    let scalar = match &ty.scalar {
        Scalar::Bool => quote!(bool),
        Scalar::Int => quote!(i32),
        Scalar::Uint => quote!(u32),
        Scalar::Float => quote!(f32),
        Scalar::Double => quote!(f64),
        Scalar::Pointer => quote!(Address),
        Scalar::Enum(name) => {
            let name = format_ident!("{name}");
            quote!(#name)
        }
        Scalar::Binding(kind) => {
            let kind = format_ident!("{kind}");
            quote!(Binding<#kind>)
        }
    };
    let count = names::number(ty.count);
    if ty.count == 1 { scalar } else { quote!([#scalar; #count]) }
}

/// The elements of a value as a slice.
pub fn elements(variable: &Variable, value: &TokenStream) -> TokenStream {
    if variable.ty.count == 1 { quote!(std::slice::from_ref(&#value)) } else { quote!(&#value) }
}

fn is_binding(variable: &Variable) -> bool {
    matches!(variable.ty.scalar, Scalar::Binding(_))
}

fn initial_element(table: &Table, types: &enums::Types, variable: &Variable, term: &Term) -> Result<TokenStream> {
    let unfit = || error(format!("{} cannot start as {term:?}", variable.name));
    let number = match term {
        Term::Number(number) => *number,
        Term::Enum(name) => f64::from(*table.enums.get(name).ok_or_else(unfit)?),
        _ => return Err(unfit()),
    };
    let literal = match &variable.ty.scalar {
        Scalar::Bool => return Ok(if number == 0.0 { quote!(false) } else { quote!(true) }),
        Scalar::Pointer | Scalar::Binding(_) => return Ok(quote!(Default::default())),
        Scalar::Enum(name) => return enums::literal(table, name, &types[name], term).ok_or_else(unfit),
        Scalar::Int => Literal::i32_unsuffixed(number as i64 as i32),
        Scalar::Uint => Literal::u32_unsuffixed(number as i64 as u32),
        Scalar::Float | Scalar::Double => Literal::f64_unsuffixed(number),
    };
    Ok(quote!(#literal))
}

fn initial_value(table: &Table, types: &enums::Types, variable: &Variable, terms: &[Term]) -> Result<TokenStream> {
    let zero = [Term::Number(0.0)];
    let may_be_unstated = home(variable) == Home::Object || variable.storage == Storage::Limit;
    let terms = if terms.is_empty() && may_be_unstated { &zero } else { terms };
    let values = terms.iter().map(|term| initial_element(table, types, variable, term)).collect::<Result<Vec<_>>>()?;
    let count = names::number(variable.ty.count);
    match values.as_slice() {
        [value] if variable.ty.count == 1 => Ok(value.clone()),
        [value] => Ok(quote!([#value; #count])),
        _ if values.len() == variable.ty.count => Ok(quote!([#(#values),*])),
        _ => Err(error(format!("{} has {count} elements, but {} initial values", variable.name, values.len()))),
    }
}

fn scope_constant(variable: &Variable) -> Option<TokenStream> {
    let name = format_ident!("{}", names::snake(&variable.scope).to_uppercase());
    matches!(home(variable), Home::Selected | Home::Indexed).then(|| quote!(scope::#name))
}

/// A field of a struct, and what it starts as.
fn field(table: &Table, types: &enums::Types, variable: &Variable) -> Result<(TokenStream, TokenStream)> {
    let (name, ty) = (names::ident(&variable.field), rust_type(&variable.ty));
    let initial = initial_value(table, types, variable, &variable.initial.value)?;
    let Some(scope) = scope_constant(variable) else { return Ok((quote!(#name: #ty), quote!(#name: #initial))) };
    let mut arms = TokenStream::new();
    for (index, terms) in &variable.initial_at {
        let (index, value) = (names::number(*index), initial_value(table, types, variable, &terms.value)?);
        arms.extend(quote!(#index => #value,));
    }
    let each = if arms.is_empty() {
        quote!(|_| #initial)
    } else {
        quote!(|at| match at % #scope.period { #arms _ => #initial })
    };
    Ok((quote!(#name: [#ty; #scope.count]), quote!(#name: std::array::from_fn(#each))))
}

fn fields(table: &Table, types: &enums::Types, of: &[&Variable]) -> Result<(Vec<TokenStream>, Vec<TokenStream>)> {
    of.iter().map(|variable| field(table, types, variable)).collect()
}

/// What the first write to a variable after a push does: it saves the variable.
fn attention(table: &Table, variable: &Variable) -> TokenStream {
    let (name, id, function) = (names::ident(&variable.field), names::camel(&variable.field), attender(variable));
    let client = is_clients(table, variable);
    let mask = mask(table, variable, client);
    // The client's variables are small, and have few setters.
    let inlining = if client && !is_binding(variable) { quote!(always) } else { quote!(never) };
    quote! {
        #[inline(#inlining)]
        fn #function(&mut self) {
            if let Some((saved, current)) = self.attend(Variable::#id, #client, #mask.bits()) {
                saved.#name.clone_from(&current.#name);
            }
        }
    }
}

/// What a pop does. A tree of tests is quicker than a list of functions to call, as indirect calls are slow on some CPUs.
fn restoration(table: &Table, stored: &[&Variable], client: bool) -> TokenStream {
    let restore = |(bit, variable): (usize, &&Variable)| {
        let (name, stale, bit) = (names::ident(&variable.field), stale_parts(variable), names::number(1 << bit));
        let assignment = match (is_binding(variable), scope_constant(variable)) {
            (false, _) => quote!(self.#name = saved.#name),
            (true, None) => quote! {
                has_deleted |= Binding::restore(std::slice::from_mut(&mut self.#name), std::slice::from_mut(&mut saved.#name))
            },
            (true, Some(_)) => quote!(has_deleted |= Binding::restore(&mut self.#name, &mut saved.#name)),
        };
        quote!(if byte & #bit != 0 { #assignment; stale |= #stale; })
    };
    let bytes = stored.chunks(8).enumerate().filter_map(|(at, variables)| {
        let own = variables.iter().enumerate().filter(|(_, variable)| !bits(table, variable, client).is_empty());
        let (at, restores) = (names::number(at), own.map(restore).collect::<Vec<_>>());
        (!restores.is_empty()).then(|| quote!(if let Some(byte) = marks.take(#at) { #(#restores)* }))
    });
    let function = format_ident!("restore_{}", if client { "client" } else { "server" });
    quote! {
        /// Moves the marked variables here. Tells what that makes stale, and whether it binds a deleted object.
        #[inline(always)]
        pub fn #function(&mut self, saved: &mut Self, marks: &mut Marks) -> (Stale, bool) {
            let (mut stale, mut has_deleted) = (Stale::empty(), false);
            #(#bytes)*
            (stale, has_deleted)
        }
    }
}

fn attender(variable: &Variable) -> Ident {
    format_ident!("attend_to_{}", variable.field)
}

fn is_clients(table: &Table, variable: &Variable) -> bool {
    !bits(table, variable, true).is_empty()
}

fn stale_parts(variable: &Variable) -> TokenStream {
    let parts = variable.affects.iter().map(|part| format_ident!("{}", part.to_uppercase()));
    quote!(Stale::empty() #(.union(Stale::#parts))*)
}

fn accessors(table: &Table, variable: &Variable) -> TokenStream {
    let (name, ty, id) = (names::ident(&variable.field), rust_type(&variable.ty), names::camel(&variable.field));
    let setter = format_ident!("set_{}", variable.field);
    let indexed = scope_constant(variable).is_some();
    let parameter = indexed.then(|| quote!(index: usize,));
    let place = if indexed { quote!(self.values.#name[index]) } else { quote!(self.values.#name) };
    let borrow = is_binding(variable).then(|| quote!(&));
    let (client, attend, stale) = (is_clients(table, variable), attender(variable), stale_parts(variable));
    let mut store = quote! {
        if self.needs_attention(Variable::#id, #client) { self.#attend(); }
        #place = value;
        self.stale |= #stale;
    };
    // Comparing costs more than it saves for the attributes of a vertex, from which nothing is derived.
    if !(variable.affects.is_empty() && variable.ty.scalar == Scalar::Float) {
        store = quote!(if #place != value { #store });
    }
    quote! {
        #[inline(always)]
        pub fn #name(&self, #parameter) -> #borrow #ty { #borrow #place }

        #[inline(always)]
        pub fn #setter(&mut self, #parameter value: #ty) { #store }
    }
}

/// The bits of the groups that hold a variable, on the server's stack or the client's.
fn bits(table: &Table, variable: &Variable, client: bool) -> Vec<TokenStream> {
    let holds = |group: &&Group| group.client == client && variable.groups.iter().any(|own| own.value == group.bit);
    table.groups.iter().filter(holds).map(|group| names::constant(&group.bit)).collect()
}

fn mask(table: &Table, variable: &Variable, client: bool) -> TokenStream {
    let ty = if client { quote!(ClientAttribMask) } else { quote!(AttribMask) };
    let bits = bits(table, variable, client);
    if bits.is_empty() { quote!(#ty::empty()) } else { quote!(#ty::from_bits_retain(#(#bits)|*)) }
}

fn information(table: &Table, variable: &Variable) -> TokenStream {
    let (name, getter, scope) = (&variable.name, format!("gl{}", variable.getter), &variable.scope);
    let instances = scope_constant(variable).map_or(quote!(1), |scope| quote!(#scope.count));
    let (server, client) = (mask(table, variable, false), mask(table, variable, true));
    let stale = stale_parts(variable);
    quote! {
        VariableInfo {
            name: #name, getter: #getter, scope: #scope, instances: #instances, server: #server, client: #client,
            affects: #stale,
        }
    }
}

fn masks(table: &Table, stored: &[&Variable], client: bool) -> TokenStream {
    let ty = if client { quote!(ClientAttribMask) } else { quote!(AttribMask) };
    let groups: Vec<_> = table.groups.iter().filter(|group| group.client == client).collect();
    let flags = groups.iter().map(|group| {
        let (name, value) = (format_ident!("{}", group.bit), names::constant(&group.bit));
        quote!(const #name = #value;)
    });
    let members = groups.iter().map(|group| {
        let name = format_ident!("{}", group.bit);
        let held = stored.iter().filter(|variable| variable.groups.iter().any(|own| own.value == group.bit));
        let held = held.map(|variable| names::camel(&variable.field));
        quote!((Self::#name, VariableSet::of(&[#(Variable::#held),*])))
    });
    quote! {
        bitflags::bitflags! {
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub struct #ty: u32 { #(#flags)* }
        }

        impl #ty {
            pub const GROUPS: &[(Self, VariableSet)] = &[#(#members),*];
        }
    }
}

fn context_variables(table: &Table, types: &enums::Types, stored: &[&Variable]) -> Result<TokenStream> {
    let (fields, initial) = fields(table, types, stored)?;
    let ids: Vec<_> = stored.iter().map(|variable| names::camel(&variable.field)).collect();
    let names: Vec<_> = stored.iter().map(|variable| names::ident(&variable.field)).collect();
    let bindings = || stored.iter().filter(|variable| is_binding(variable));
    let binding_ids: Vec<_> = bindings().map(|variable| names::camel(&variable.field)).collect();
    let all_instances = |variable: &Variable, borrow: TokenStream, as_slice: TokenStream| {
        let name = names::ident(&variable.field);
        if scope_constant(variable).is_some() {
            quote!(#borrow self.#name)
        } else {
            quote!(#as_slice(#borrow self.#name))
        }
    };
    let bound = bindings().map(|variable| all_instances(variable, quote!(&), quote!(std::slice::from_ref)));
    let bound_mut: Vec<_> =
        bindings().map(|variable| all_instances(variable, quote!(&mut), quote!(std::slice::from_mut))).collect();
    let indices: Vec<_> = stored.iter().map(|variable| scope_constant(variable).map(|_| quote!([index]))).collect();
    let shown = stored
        .iter()
        .zip(&names)
        .zip(&indices)
        .map(|((variable, name), index)| elements(variable, &quote!(self.#name #index)));
    let information = stored.iter().map(|variable| information(table, variable));
    let accessors = stored.iter().flat_map(|variable| [accessors(table, variable), attention(table, variable)]);
    let attenders = stored.iter().map(|variable| attender(variable));
    let restorations = [false, true].map(|client| restoration(table, stored, client));
    let count = names::number(stored.len());
    Ok(quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum Variable { #(#ids),* }

        impl Variable {
            pub const COUNT: usize = #count;
            pub const ALL: [Self; #count] = [#(Self::#ids),*];
            pub const BINDINGS: VariableSet = VariableSet::of(&[#(Self::#binding_ids),*]);
        }

        pub static VARIABLES: [VariableInfo; #count] = [#(#information),*];

        #[derive(Clone)]
        pub struct Variables { #(pub #fields),* }

        impl Default for Variables {
            fn default() -> Self { Self { #(#initial),* } }
        }

        impl Variables {
            #(#restorations)*

            pub fn copy(&mut self, variable: Variable, from: &Self) {
                match variable { #(Variable::#ids => self.#names.clone_from(&from.#names)),* }
            }

            pub fn differs(&self, variable: Variable, index: usize, other: &Self) -> bool {
                match variable { #(Variable::#ids => self.#names #indices != other.#names #indices),* }
            }

            pub fn show(&self, variable: Variable, index: usize) -> String {
                match variable { #(Variable::#ids => show(#shown)),* }
            }

            /// Whether a variable is a binding of the object with this identity.
            pub fn binds(&self, variable: Variable, identity: usize) -> bool {
                match variable { #(Variable::#binding_ids => Binding::any(#bound, identity),)* _ => false }
            }

            /// Of that object, or without an identity of any.
            pub fn unbind(&mut self, variable: Variable, identity: Option<usize>) {
                match variable { #(Variable::#binding_ids => Binding::release(#bound_mut, identity),)* _ => {} }
            }
        }

        impl State {
            #(#accessors)*

            /// For a write that is not a setter's.
            pub fn before_write(&mut self, variable: Variable) {
                match variable { #(Variable::#ids => self.#attenders()),* }
            }
        }
    })
}

fn object_variables(table: &Table, types: &enums::Types, own: &[&Variable]) -> Result<TokenStream> {
    let ty = object_type(own[0]);
    let (fields, initial) = fields(table, types, own)?;
    let saved: Vec<_> = own.iter().filter(|variable| !variable.groups.is_empty()).collect();
    let restoring = (!saved.is_empty()).then(|| {
        let names = saved.iter().map(|variable| names::ident(&variable.field));
        let masks: Vec<_> = saved.iter().map(|variable| mask(table, variable, false)).collect();
        let information = own.iter().map(|variable| information(table, variable));
        let (places, all): (Vec<_>, Vec<_>) =
            own.iter().enumerate().map(|(at, v)| (names::number(at), names::ident(&v.field))).unzip();
        let shown = own.iter().zip(&all).map(|(variable, name)| elements(variable, &quote!(self.#name)));
        let count = names::number(own.len());
        quote! {
            impl #ty {
                /// The groups that hold any of these variables.
                pub const GROUPS: AttribMask = AttribMask::empty() #(.union(#masks))*;
                pub const VARIABLES: &[VariableInfo; #count] = &[#(#information),*];

                pub fn restore(&mut self, saved: &Self, mask: AttribMask) {
                    #(if mask.intersects(#masks) { self.#names = saved.#names; })*
                }

                /// The places in [`Self::VARIABLES`] of those that differ.
                pub fn differences(&self, other: &Self) -> impl Iterator<Item = usize> + use<> {
                    let differ = [#(self.#all != other.#all),*];
                    (0..#count).filter(move |at| differ[*at])
                }

                pub fn show(&self, at: usize) -> String {
                    match at { #(#places => show(#shown),)* _ => String::new() }
                }
            }
        }
    });
    Ok(quote! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct #ty { #(pub #fields),* }

        impl Default for #ty {
            fn default() -> Self { Self { #(#initial),* } }
        }

        #restoring
    })
}

fn limits(table: &Table, types: &enums::Types) -> Result<TokenStream> {
    let limits: Vec<_> = table.variables.iter().filter(|variable| variable.storage == Storage::Limit).collect();
    let (fields, least) = fields(table, types, &limits)?;
    Ok(quote! {
        #[derive(Clone, Copy, Debug)]
        pub struct Limits { #(pub #fields),* }

        impl Limits {
            /// The least that the specification allows; zero where it sets no minimum.
            pub const REQUIRED: Self = Self { #(#least),* };
        }
    })
}

pub fn emit(table: &Table) -> Result<TokenStream> {
    let types = enums::collect(table)?;
    let stored = table.variables.iter().filter(|variable| variable.storage == Storage::Stored);
    if let Some(variable) = stored.clone().find(|own| is_clients(table, own) && !bits(table, own, false).is_empty()) {
        return Err(error(format!("{} is in groups of both attribute stacks", variable.name)));
    }
    let (in_objects, in_context): (Vec<_>, Vec<_>) = stored.partition(|variable| home(variable) == Home::Object);
    let mut objects: BTreeMap<&str, Vec<&Variable>> = BTreeMap::new();
    for variable in in_objects {
        objects.entry(&variable.scope).or_default().push(variable);
    }
    let mut tokens = context_variables(table, &types, &in_context)?;
    tokens.extend([masks(table, &in_context, false), masks(table, &in_context, true), limits(table, &types)?]);
    for own in objects.values() {
        tokens.extend(object_variables(table, &types, own)?);
    }
    Ok(tokens)
}
