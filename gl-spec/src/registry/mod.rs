//! The Khronos registry: gl.xml, glx.xml and wgl.xml, in the form of 2018 and in today's.

mod c_type;
mod read;
mod select;
mod shape;
mod xml;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub use c_type::CType;
pub use select::{Api, Extensions, Profile, Request, Selected, Selection};
pub use shape::{Member, Shape};

use crate::Version;
use crate::text::{Problem, Text};

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Registry {
    /// In the file's order, in which each stands after those it needs.
    pub types: Vec<Type>,
    /// A name has several definitions only where APIs disagree about its value.
    pub enums: BTreeMap<String, Vec<Enum>>,
    /// Whether the file lists them in a `<groups>` block or on each enum.
    pub groups: BTreeMap<String, Group>,
    pub commands: BTreeMap<String, Command>,
    /// The versions of each API, oldest first.
    pub features: Vec<Feature>,
    pub extensions: BTreeMap<String, Extension>,
    /// What could not be understood, and was left out.
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Type {
    pub name: String,
    /// The one API that this definition is for.
    pub api: Option<String>,
    pub requires: Option<String>,
    /// Its definition in C, with `APIENTRY` for the calling convention. Empty if another header defines it.
    pub code: String,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Enum {
    pub name: String,
    /// None for the odd one that is a string (GLX_EXTENSION_NAME).
    pub value: Option<i128>,
    /// The value as C spells it: `0x0B60`, `0xFFFFFFFFu`, `"GLX"`.
    pub literal: String,
    /// The one API that this definition is for.
    pub api: Option<String>,
    pub alias: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Group {
    pub members: BTreeSet<String>,
    /// Its members are bits, to be combined.
    pub bitmask: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Command {
    pub name: String,
    pub result: CType,
    pub result_group: Option<String>,
    pub parameters: Vec<Parameter>,
    /// The command that this is another name for.
    pub alias: Option<String>,
    /// The command that takes the same values through a pointer.
    pub vector_form: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    pub name: String,
    pub ty: CType,
    pub group: Option<String>,
    /// How many elements it points to: `4`, `count*3`, `COMPSIZE(pname)`.
    pub len: Option<String>,
}

/// One version of an API.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// `GL_VERSION_1_1`.
    pub name: String,
    pub api: String,
    pub version: Version,
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extension {
    pub name: String,
    /// APIs by name, and `glcore` for the core profile.
    pub supported: Vec<String>,
    /// The macro of the foreign header that it needs.
    pub protect: Option<String>,
    pub changes: Vec<Change>,
}

/// A `<require>` or `<remove>` block.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Change {
    pub removes: bool,
    pub api: Option<String>,
    pub profile: Option<String>,
    pub types: Vec<String>,
    pub enums: Vec<String>,
    pub commands: Vec<String>,
}

impl Registry {
    /// The registry of 2018 that describes `api`, from the `khronos_api` crate.
    pub fn bundled(api: Api) -> Self {
        let bytes = match api {
            Api::Glx => khronos_api::GLX_XML,
            Api::Wgl => khronos_api::WGL_XML,
            _ => khronos_api::GL_XML,
        };
        Self::decode(api.file_name(), bytes).expect("the bundled registry is well formed")
    }

    /// The registry for `api` at `path`, which is a file or the folder that holds it. Without a path, the bundled one.
    pub fn locate(path: Option<&Path>, api: Api) -> Result<Self, Problem> {
        match path {
            None => Ok(Self::bundled(api)),
            Some(path) if path.is_dir() => {
                let files =
                    [api.file_name().to_owned(), api.file_name().to_uppercase(), format!("xml/{}", api.file_name())];
                let files = files.map(|file| path.join(file));
                Self::read(files.iter().find(|file| file.exists()).unwrap_or(&files[0]))
            }
            Some(path) => Self::read(path),
        }
    }

    pub fn read(path: &Path) -> Result<Self, Problem> {
        read::registry(&Text::read(path)?)
    }

    /// Reads a registry from memory. `name` is what messages call it.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Problem> {
        read::registry(&Text::decode(name, bytes)?)
    }

    /// The definition of an enum that holds for `api`.
    pub fn enum_for(&self, name: &str, api: Api) -> Option<&Enum> {
        let definitions = self.enums.get(name)?;
        let of = |api: Option<&str>| definitions.iter().find(|definition| definition.api.as_deref() == api);
        of(Some(api.name())).or_else(|| of(None))
    }

    /// The value of an enum of desktop OpenGL, if it fits a GLenum.
    pub fn value(&self, name: &str) -> Option<u32> {
        self.enum_for(name, Api::Gl)?.value?.try_into().ok()
    }
}
