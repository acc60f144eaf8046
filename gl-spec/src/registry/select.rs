//! Choosing an API, a version, a profile and extensions out of a registry.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::str::FromStr;

use super::{Change, Command, Enum, Extension, Feature, Registry};
use crate::Version;
use crate::text::closest;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Api {
    Gl,
    Gles1,
    /// OpenGL ES 2.0 and later.
    Gles2,
    Glsc2,
    Glx,
    Wgl,
}

impl Api {
    pub const ALL: &[Self] = &[Self::Gl, Self::Gles1, Self::Gles2, Self::Glsc2, Self::Glx, Self::Wgl];

    pub fn name(self) -> &'static str {
        match self {
            Self::Gl => "gl",
            Self::Gles1 => "gles1",
            Self::Gles2 => "gles2",
            Self::Glsc2 => "glsc2",
            Self::Glx => "glx",
            Self::Wgl => "wgl",
        }
    }

    /// The registry file that describes it.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Glx => "glx.xml",
            Self::Wgl => "wgl.xml",
            _ => "gl.xml",
        }
    }

    /// What the names of its commands start with.
    pub fn command_prefix(self) -> &'static str {
        match self {
            Self::Glx => "glX",
            Self::Wgl => "wgl",
            _ => "gl",
        }
    }

    /// Whether it binds OpenGL to a window system.
    pub fn is_window_system(self) -> bool {
        matches!(self, Self::Glx | Self::Wgl)
    }

    /// What the names of its enums and extensions start with.
    pub fn enum_prefix(self) -> &'static str {
        match self {
            Self::Glx => "GLX_",
            Self::Wgl => "WGL_",
            _ => "GL_",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Core,
    Compatibility,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Core => "core",
            Self::Compatibility => "compatibility",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extensions {
    /// All that the API and the profile support.
    All,
    /// With or without the `GL_` in front.
    Named(Vec<String>),
}

/// Written `API[:PROFILE][=VERSION]`, as in `gl:core=3.3`; that form names no extension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub api: Api,
    /// Only `Api::Gl` has a core profile.
    pub profile: Profile,
    /// None for the registry's newest.
    pub version: Option<Version>,
    pub extensions: Extensions,
}

impl Request {
    /// The compatibility profile, without extensions.
    pub fn new(api: Api, version: Option<Version>) -> Self {
        Self { api, profile: Profile::Compatibility, version, extensions: Extensions::Named(Vec::new()) }
    }

    pub fn with(self, extensions: Extensions) -> Self {
        Self { extensions, ..self }
    }

    /// Whether the registry offers an extension for this API and profile.
    pub fn supports(&self, extension: &Extension) -> bool {
        let is_core = self.api == Api::Gl && self.profile == Profile::Core;
        extension.supported.iter().any(|api| api == if is_core { "glcore" } else { self.api.name() })
    }

    /// Whether a block of a version or an extension holds for this API and profile.
    pub fn includes(&self, change: &Change) -> bool {
        let profile = if self.api == Api::Gl { self.profile.name() } else { "common" };
        change.api.as_ref().is_none_or(|api| api == self.api.name())
            && change.profile.as_ref().is_none_or(|name| name == profile)
    }
}

impl FromStr for Request {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (rest, version) = text.split_once('=').unwrap_or((text, ""));
        let (name, profile) = rest.split_once(':').unwrap_or((rest, ""));
        let names = || Api::ALL.iter().map(|api| api.name());
        let api = *Api::ALL.iter().find(|api| api.name() == name).ok_or_else(|| {
            format!(
                "unknown API `{name}`{} (the APIs are {})",
                hint(name, names()),
                names().collect::<Vec<_>>().join(", ")
            )
        })?;
        let profile = match (api, profile) {
            (_, "") | (Api::Gl, "compatibility") | (Api::Gles1, "common") => Profile::Compatibility,
            (Api::Gl, "core") => Profile::Core,
            (Api::Gl, other) => return Err(format!("unknown profile `{other}`; write `core` or `compatibility`")),
            (_, other) => return Err(format!("{name} has no profile `{other}`; leave it out")),
        };
        let version = Some(version).filter(|version| !version.is_empty()).map(str::parse).transpose()?;
        Ok(Self { profile, ..Self::new(api, version) })
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.api.name())?;
        if self.api == Api::Gl {
            write!(f, ":{}", self.profile.name())?;
        }
        self.version.map_or(Ok(()), |version| write!(f, "={version}"))
    }
}

/// An enum or a command, and what brings it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selected<'a, T> {
    pub item: &'a T,
    /// The oldest of the selected versions that has it.
    pub feature: Option<&'a Feature>,
    /// The selected extensions that have it.
    pub extensions: Vec<&'a Extension>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection<'a> {
    pub registry: &'a Registry,
    /// What was asked for, with the version filled in.
    pub request: Request,
    /// Oldest first, and never empty.
    pub features: Vec<&'a Feature>,
    /// By name.
    pub extensions: Vec<&'a Extension>,
    pub enums: BTreeMap<&'a str, Selected<'a, Enum>>,
    pub commands: BTreeMap<&'a str, Selected<'a, Command>>,
    /// The commands of the registry's versions that the newest core profile lacks.
    pub legacy: BTreeSet<&'a str>,
}

impl Registry {
    /// An unknown version or extension is an error that suggests a known one.
    pub fn select(&self, request: &Request) -> Result<Selection<'_>, String> {
        let features = self.features_for(request)?;
        let extensions = self.extensions_for(request)?;
        let (mut enums, mut commands) = (BTreeMap::new(), BTreeMap::new());
        let of_features = features.iter().map(|&feature| (Some(feature), None, &feature.changes));
        let of_extensions = extensions.iter().map(|&extension| (None, Some(extension), &extension.changes));
        for (feature, extension, changes) in of_features.chain(of_extensions) {
            for change in changes.iter().filter(|change| request.includes(change)) {
                let step = Step { removes: change.removes, feature, extension };
                step.apply(&mut enums, &change.enums, |name| self.enum_for(name, request.api));
                step.apply(&mut commands, &change.commands, |name| self.commands.get(name));
            }
        }
        let request = Request { version: features.last().map(|feature| feature.version), ..request.clone() };
        let legacy = self.legacy_commands(request.api);
        Ok(Selection { registry: self, request, features, extensions, enums, commands, legacy })
    }

    fn legacy_commands(&self, api: Api) -> BTreeSet<&str> {
        let core = Request { profile: Profile::Core, ..Request::new(api, None) };
        let mut legacy = BTreeSet::new();
        for change in self.features.iter().filter(|feature| feature.api == api.name()).flat_map(|it| &it.changes) {
            for name in &change.commands {
                if change.removes == core.includes(change) {
                    legacy.insert(name.as_str());
                } else {
                    legacy.remove(name.as_str());
                }
            }
        }
        legacy
    }

    fn features_for(&self, request: &Request) -> Result<Vec<&Feature>, String> {
        let api = request.api.name();
        let mut features: Vec<_> = self.features.iter().filter(|feature| feature.api == api).collect();
        let Some(oldest) = features.first() else {
            return Err(format!("this registry does not describe {api}; use {}", request.api.file_name()));
        };
        if let Some(version) = request.version {
            let nearest = features.iter().rfind(|feature| feature.version <= version).unwrap_or(oldest).version;
            if nearest != version {
                let known = features.iter().map(|feature| feature.version.to_string()).collect::<Vec<_>>().join(", ");
                return Err(format!(
                    "{api} has no version {version}; did you mean {nearest}? (the registry has {known})"
                ));
            }
            features.retain(|feature| feature.version <= version);
        }
        Ok(features)
    }

    /// The extensions that a request chooses, by name.
    pub fn extensions_for(&self, request: &Request) -> Result<Vec<&Extension>, String> {
        let supported = || self.extensions.values().filter(|extension| request.supports(extension));
        let Extensions::Named(names) = &request.extensions else { return Ok(supported().collect()) };
        let mut chosen = BTreeSet::new();
        for name in names {
            let prefix = request.api.enum_prefix();
            let full = format!("{prefix}{}", name.strip_prefix(prefix).unwrap_or(name));
            let Some(extension) = self.extensions.get(name).or_else(|| self.extensions.get(&full)) else {
                let hint = hint(&full, supported().map(|extension| extension.name.as_str()));
                return Err(format!("the registry has no extension `{name}`{hint}"));
            };
            // Drivers offer more in the core profile than the registry marks, so a named one needs only the API.
            if !request.supports(extension) && !extension.supported.iter().any(|api| api == request.api.name()) {
                let (api, others) = (request.api.name(), extension.supported.join(", "));
                return Err(format!("{} is not an extension of {api}, but of: {others}", extension.name));
            }
            chosen.insert(&extension.name);
        }
        Ok(chosen.into_iter().map(|name| &self.extensions[name]).collect())
    }
}

struct Step<'a> {
    removes: bool,
    feature: Option<&'a Feature>,
    extension: Option<&'a Extension>,
}

impl<'a> Step<'a> {
    fn apply<T>(
        &self,
        chosen: &mut BTreeMap<&'a str, Selected<'a, T>>,
        names: &'a [String],
        find: impl Fn(&str) -> Option<&'a T>,
    ) {
        for name in names {
            if self.removes {
                chosen.remove(name.as_str());
            } else if let Some(item) = find(name) {
                let selected =
                    chosen.entry(name).or_insert(Selected { item, feature: self.feature, extensions: Vec::new() });
                let is_new =
                    |extension: &&Extension| selected.extensions.last().is_none_or(|last| last.name != extension.name);
                selected.extensions.extend(self.extension.filter(is_new));
            }
        }
    }
}

fn hint<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    closest(name, candidates).map(|known| format!("; did you mean `{known}`?")).unwrap_or_default()
}
