//! A command's declaration in C.

use std::fmt;

use crate::registry::CType;

/// The most that any command of the registry has is 17.
const MAX_PARAMETERS: usize = 32;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prototype {
    pub name: String,
    pub result: String,
    /// Name and C type.
    pub parameters: Vec<(String, String)>,
}

impl Prototype {
    /// Calling conventions, and what a browser copies from above a block of code, are left out.
    pub(crate) fn parse(code: &str) -> Option<Self> {
        const NOISE: [&str; 8] = ["WINAPI", "APIENTRY", "WINGDIAPI", "GLAPI", "C++", "C", "Copy", ";"];
        let (head, list) = code.trim().trim_end_matches(';').strip_suffix(')')?.split_once('(')?;
        let head: Vec<&str> = head.split_whitespace().filter(|word| !NOISE.contains(word)).collect();
        let (name, result) = declaration(&head.join(" "))?;
        let listed = list.split(',').filter(|_| !matches!(list.trim(), "" | "void"));
        let parameters = listed.map(declaration).collect::<Option<Vec<_>>>()?;
        (parameters.len() <= MAX_PARAMETERS).then_some(Self { name, result, parameters })
    }
}

/// The name and the type in `const GLfloat *v` or `const GLfloat m[16]`.
fn declaration(code: &str) -> Option<(String, String)> {
    let (code, star) = code.split_once('[').map_or((code, ""), |(code, _)| (code, "*"));
    let (ty, name) = code.trim().split_at(code.trim().rfind([' ', '*'])? + 1);
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    Some((name.to_owned(), CType::parse(&format!("{ty}{star}")).filter(|_| is_name)?.to_string()))
}

impl fmt::Display for Prototype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let declare = |ty: &str, name: &str| format!("{ty}{}{name}", if ty.ends_with('*') { "" } else { " " });
        let parameters: Vec<String> = self.parameters.iter().map(|(name, ty)| declare(ty, name)).collect();
        let list = if parameters.is_empty() { "void".to_owned() } else { parameters.join(", ") };
        write!(f, "{}({list})", declare(&self.result, &self.name))
    }
}

impl Prototype {
    pub(crate) fn of(command: &crate::registry::Command) -> Self {
        let parameters = command.parameters.iter().map(|own| (own.name.clone(), own.ty.to_string())).collect();
        Self { name: command.name.clone(), result: command.result.to_string(), parameters }
    }
}
