//! What the C definition of a type amounts to, for languages that cannot take it as it stands.

use super::c_type::is_identifier;
use super::{CType, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Another header defines it.
    Foreign,
    /// Lines for the preprocessor, which bring in other headers.
    Includes,
    Alias(CType),
    /// A struct that is only ever pointed to.
    Opaque,
    /// A pointer to a function.
    Callback {
        result: CType,
        parameters: Vec<Member>,
    },
    Record {
        union: bool,
        members: Vec<Member>,
    },
    /// Only a C compiler can tell.
    Unknown,
}

/// A field, or a callback's parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
    pub ty: CType,
    /// Set for an array.
    pub count: Option<usize>,
}

impl Type {
    pub fn shape(&self) -> Shape {
        let code = without_comments(&self.code);
        if code.is_empty() {
            Shape::Foreign
        } else if code.starts_with('#') {
            if code.contains("#include") { Shape::Includes } else { Shape::Unknown }
        } else {
            code.strip_suffix(';').and_then(|code| declared(code.trim(), &self.name)).unwrap_or(Shape::Unknown)
        }
    }
}

fn declared(code: &str, name: &str) -> Option<Shape> {
    if code == name {
        return Some(Shape::Opaque);
    } else if code.starts_with("DECLARE_HANDLE") {
        return CType::parse("void *").map(Shape::Alias);
    } else if let Some((head, body)) = code.split_once('{') {
        let fields = body.split_once('}')?.0.split(';').filter(|field| !field.trim().is_empty());
        let members = fields.map(members).collect::<Option<Vec<_>>>()?.concat();
        return Some(Shape::Record { union: head.split_whitespace().any(|word| word == "union"), members });
    }
    let code = code.strip_prefix("typedef")?;
    let Some((result, rest)) = code.split_once('(') else {
        return CType::parse(code.strip_suffix(name)?).map(Shape::Alias);
    };
    let list = rest.split_once('(')?.1.strip_suffix(')')?.trim();
    let parameters = list.split(',').filter(|_| list != "void").map(member).collect::<Option<_>>()?;
    Some(Shape::Callback { result: CType::parse(result)?, parameters })
}

/// `int x, y`.
fn members(declaration: &str) -> Option<Vec<Member>> {
    let mut declarators = declaration.split(',');
    let first = member(declarators.next()?)?;
    let base = first.ty.base.clone();
    std::iter::once(Some(first)).chain(declarators.map(|next| member(&format!("{base} {next}")))).collect()
}

/// `const char *name`, `long pad[24]`.
fn member(declaration: &str) -> Option<Member> {
    let (declaration, count) = match declaration.trim().split_once('[') {
        Some((declaration, count)) => (declaration.trim(), Some(count.strip_suffix(']')?.parse().ok()?)),
        None => (declaration.trim(), None),
    };
    let (ty, name) = declaration.split_at(declaration.rfind([' ', '\t', '*'])? + 1);
    is_identifier(name).then_some(Member { name: name.to_owned(), ty: CType::parse(ty)?, count })
}

fn without_comments(code: &str) -> String {
    let mut parts = code.split("/*");
    let first = parts.next().unwrap_or_default();
    let rest: String = parts.map(|part| part.split_once("*/").map_or("", |(_, after)| after)).collect();
    format!("{first}{rest}").trim().to_owned()
}
