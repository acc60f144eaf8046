//! The version of OpenGL that a context keeps to.

use std::fmt;

use crate::generated::descriptions::NEWEST_VERSION;

const VARIABLE: &str = "GLASSBOX_GL_VERSION";
const OLDEST_VERSION: Version = Version::new(1, 0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u16);

impl Version {
    pub const fn new(major: u8, minor: u8) -> Self {
        Self(u16::from_be_bytes([major, minor]))
    }

    pub fn numbers(self) -> (u8, u8) {
        self.0.to_be_bytes().into()
    }

    /// The newest version, unless the user asks for a strict older one.
    pub fn from_environment() -> Result<Self, String> {
        match std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) {
            Some(text) => Self::parse(text.to_string_lossy().trim()),
            None => Ok(NEWEST_VERSION),
        }
    }

    fn parse(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('.').and_then(|(major, minor)| major.parse().ok().zip(minor.parse().ok()));
        match numbers.map(|(major, minor)| Self::new(major, minor)) {
            Some(version) if (OLDEST_VERSION..=NEWEST_VERSION).contains(&version) => Ok(version),
            Some(version) if version >= Self::new(2, 0) => Err(format!(
                "{VARIABLE} asks for OpenGL {version}, which needs shaders; Glassbox offers {OLDEST_VERSION} to {NEWEST_VERSION}"
            )),
            _ => Err(format!("{VARIABLE} is `{text}`, not a version from {OLDEST_VERSION} to {NEWEST_VERSION}")),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (major, minor) = self.numbers();
        write!(f, "{major}.{minor}")
    }
}
