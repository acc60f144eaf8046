//! The C types of parameters and results.

use std::fmt;

/// Displays with single spaces: `GLfloat`, `const GLfloat *`, `void **`, `const void *const *`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CType {
    /// `GLfloat`, `void`, `unsigned int`, `struct _cl_event`.
    pub base: String,
    /// For each level of pointer, from the base outwards: whether what it points to is `const`.
    pub pointers: Vec<bool>,
}

impl CType {
    /// None if the text is anything but words and stars.
    pub fn parse(text: &str) -> Option<Self> {
        let mut levels = text.split('*');
        let (qualifiers, words): (Vec<_>, Vec<_>) =
            levels.next()?.split_whitespace().partition(|word| *word == "const");
        if words.is_empty() || !words.iter().all(|word| is_identifier(word)) {
            return None;
        }
        let mut is_const = !qualifiers.is_empty();
        let mut pointers = Vec::new();
        for level in levels {
            pointers.push(is_const);
            is_const = match level.trim() {
                "" => false,
                "const" => true,
                _ => return None,
            };
        }
        Some(Self { base: words.join(" "), pointers })
    }

    pub fn is_pointer(&self) -> bool {
        !self.pointers.is_empty()
    }

    pub fn is_void(&self) -> bool {
        !self.is_pointer() && matches!(self.base.as_str(), "void" | "VOID" | "GLvoid")
    }

    /// `const GLfloat *v`, `GLenum mode`.
    pub fn declare(&self, name: &str) -> String {
        format!("{self}{}{name}", if self.is_pointer() { "" } else { " " })
    }
}

impl fmt::Display for CType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((&is_const, outer)) = self.pointers.split_first() else { return f.write_str(&self.base) };
        write!(f, "{}{} *", if is_const { "const " } else { "" }, self.base)?;
        outer.iter().try_for_each(|&is_const| f.write_str(if is_const { "const *" } else { "*" }))
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && name.bytes().next().is_some_and(|byte| !byte.is_ascii_digit())
        && name != "_"
}
