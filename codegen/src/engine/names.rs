//! How OpenGL's names are spelt in Rust.

use gl_spec::Version;
use gl_spec::table::Member;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

/// `TexImage2D` and `client-unit` become `tex_image_2d` and `client_unit`.
pub fn snake(name: &str) -> String {
    let letters: Vec<char> = name.replace('-', "_").chars().collect();
    let mut spelt = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let after_lower = at > 0 && letters[at - 1].is_ascii_lowercase();
        let is_dimension = letter.is_ascii_digit() && letters.get(at + 1) == Some(&'D');
        if after_lower && (letter.is_ascii_uppercase() || is_dimension) {
            spelt.push('_');
        }
        spelt.push(letter.to_ascii_lowercase());
    }
    spelt
}

/// `one_minus_src_alpha` becomes `OneMinusSrcAlpha`; an underscore stays between digits.
pub fn camel(name: &str) -> Ident {
    let mut spelt = String::new();
    for word in name.split(['_', '-']).filter(|word| !word.is_empty()) {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            match spelt.chars().last() {
                None => spelt.push_str("Gl"),
                Some(last) if last.is_ascii_digit() => spelt.push('_'),
                Some(_) => {}
            }
        }
        spelt.push_str(&word[..1].to_ascii_uppercase());
        spelt.push_str(&word[1..].to_ascii_lowercase());
    }
    format_ident!("{spelt}")
}

/// A function, field or parameter.
pub fn ident(name: &str) -> Ident {
    let name = snake(name);
    syn::parse_str(&name).unwrap_or_else(|_| Ident::new_raw(&name, Span::call_site()))
}

/// The path of an enum's value.
pub fn constant(name: &str) -> TokenStream {
    let name = format_ident!("{name}");
    quote!(gl::#name)
}

pub fn variant(member: &Member) -> Ident {
    match member {
        Member::Enum(name) => {
            let bare = name.trim_start_matches("GL_");
            camel(["_EXT", "_ARB"].iter().find_map(|suffix| bare.strip_suffix(suffix)).unwrap_or(bare))
        }
        Member::Number(number) => format_ident!("Number{number}"),
        Member::Series { first, .. } => format_ident!("Nth{}", camel(first[3..].trim_end_matches('0'))),
    }
}

/// A member as messages spell it.
pub fn spelling(member: &Member) -> String {
    match member {
        Member::Enum(name) => name.clone(),
        Member::Number(number) => number.to_string(),
        Member::Series { first, .. } => format!("{}i", first.trim_end_matches('0')),
    }
}

/// A member's value, or that of the first in a series.
pub fn value(member: &Member) -> TokenStream {
    match member {
        Member::Enum(name) | Member::Series { first: name, .. } => constant(name),
        Member::Number(value) => number(*value as usize),
    }
}

pub fn number(value: usize) -> TokenStream {
    let literal = Literal::usize_unsuffixed(value);
    quote!(#literal)
}

pub fn version(version: Version) -> TokenStream {
    let (major, minor) = (number(version.major.into()), number(version.minor.into()));
    quote!(Version::new(#major, #minor))
}
