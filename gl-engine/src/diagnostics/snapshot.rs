//! Snapshots of all the state of a context, and their differences.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use serde_json::{Value, json};

use super::ledger::StackId;
use super::names::{enum_name, of_unit, texture_name};
use super::setters::{Other, Setter};
use super::settings::Settings;
use crate::Context;
use crate::caller::with_default_floats;
use crate::generated::variables::{TextureState, VARIABLES, Variable};
use crate::number::show;
use crate::objects::lock;
use crate::texture::Texture;
use crate::transform::TEXTURE_STACKS;

const FORMAT: u64 = 1;

#[derive(Clone, Debug)]
struct Entry {
    /// With `getter`, which tells the few variables apart that share a name.
    variable: String,
    getter: String,
    value: String,
    set_by: Option<String>,
}

/// The values of a context's state variables at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot(Vec<Entry>);

/// A state variable that two snapshots have with different values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// As queries name it, and which one it is of several: `GL_BLEND`, `GL_DIFFUSE of GL_LIGHT1`.
    pub variable: String,
    pub before: String,
    pub after: String,
    /// The call that last set it before the later snapshot, with its place in the program.
    pub set_by: Option<String>,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} was {}, and is {}", self.variable, self.before, self.after)?;
        self.set_by.as_ref().map_or(Ok(()), |call| write!(f, ": set by {call}"))
    }
}

impl Snapshot {
    /// What only one of the two has, such as a texture that was made in between, is no difference.
    pub fn differences(&self, later: &Self) -> Vec<Difference> {
        let earlier: BTreeMap<_, _> =
            self.0.iter().map(|entry| ((&entry.variable, &entry.getter), &entry.value)).collect();
        let difference = |entry: &Entry| {
            let before = earlier.get(&(&entry.variable, &entry.getter)).filter(|before| ***before != entry.value)?;
            let Entry { variable, value: after, set_by, .. } = entry.clone();
            Some(Difference { variable, before: (*before).clone(), after, set_by })
        };
        later.0.iter().filter_map(difference).collect()
    }

    /// Writes JSON with one variable to a line. The file is replaced whole, or not at all.
    pub fn save(&self, path: &Path) -> std::io::Result<()> {
        let line = |entry: &Entry| {
            json!({ "variable": entry.variable, "getter": entry.getter, "value": entry.value, "set_by": entry.set_by })
                .to_string()
        };
        let lines: Vec<_> = self.0.iter().map(line).collect();
        let text = format!("{{\"format\":{FORMAT},\"state\":[\n{}\n]}}\n", lines.join(",\n"));
        let draft = path.with_added_extension(format!("{}.tmp", std::process::id()));
        let saved = std::fs::write(&draft, text).and_then(|()| std::fs::rename(&draft, path));
        saved.map_err(|error| {
            let _ = std::fs::remove_file(draft);
            std::io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
        })
    }

    pub fn load(path: &Path) -> std::io::Result<Self> {
        let fail =
            |kind, why: &dyn fmt::Display| std::io::Error::new(kind, format!("cannot read {}: {why}", path.display()));
        let text = std::fs::read_to_string(path).map_err(|error| fail(error.kind(), &error))?;
        Self::parse(text.trim_start_matches('\u{feff}')).map_err(|why| fail(std::io::ErrorKind::InvalidData, &why))
    }

    fn parse(text: &str) -> Result<Self, String> {
        let document: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
        let entries = match (document["format"].as_u64(), document["state"].as_array()) {
            (Some(FORMAT), Some(entries)) => entries,
            (Some(format), _) if format > FORMAT => {
                return Err(format!("it has format {format}, which needs a newer Glassbox"));
            }
            _ => return Err("it is no snapshot: `format` or `state` is missing".into()),
        };
        let entry = |(at, entry): (usize, &Value)| {
            let text =
                |key: &str| entry[key].as_str().map(str::to_owned).ok_or(format!("entry {} has no `{key}`", at + 1));
            Ok(Entry {
                variable: text("variable")?,
                getter: text("getter")?,
                value: text("value")?,
                set_by: text("set_by").ok(),
            })
        };
        entries.iter().enumerate().map(entry).collect::<Result<_, _>>().map(Self)
    }
}

impl Context {
    /// From its first snapshot on, a context remembers which call sets each variable.
    pub fn snapshot(&mut self) -> Snapshot {
        if let (None, Ok(settings)) = (&self.watch, Settings::get()) {
            self.start_watching(settings);
        }
        let mut entries = Vec::new();
        with_default_floats(|| {
            self.list_state(|variable, getter, value, setter| {
                entries.push(Entry {
                    variable,
                    getter: getter.into(),
                    value,
                    set_by: setter.map(|setter| setter.to_string()),
                });
            });
        });
        Snapshot(entries)
    }

    fn list_state(&self, mut add: impl FnMut(String, &str, String, Option<Setter>)) {
        let Some(watch) = &self.watch else { return };
        let setter_of = |other: Other| watch.setters.others.get(&other).copied();
        for (variable, info) in Variable::ALL.into_iter().zip(&VARIABLES) {
            for (at, setter) in watch.setters.of(variable).iter().enumerate() {
                add(info.instance_name(at), info.getter, self.state.values.show(variable, at), *setter);
            }
        }
        for (at, stack) in self.matrices.0.iter().enumerate() {
            let (mode, unit) =
                (["MODELVIEW", "PROJECTION", "TEXTURE"][at.min(TEXTURE_STACKS)], at.saturating_sub(TEXTURE_STACKS));
            let setter = setter_of(Other::Matrix(at));
            add(of_unit(&format!("GL_{mode}_MATRIX"), unit), "glGet", show(&stack.top), setter);
            add(
                of_unit(&format!("GL_{mode}_STACK_DEPTH"), unit),
                "glGet",
                stack.depth().to_string(),
                watch.ledger.last_change(StackId::Matrix(at)),
            );
        }
        for (name, client, depth) in [
            ("GL_ATTRIB_STACK_DEPTH", false, self.attrib_stack_depth()),
            ("GL_CLIENT_ATTRIB_STACK_DEPTH", true, self.client_attrib_stack_depth()),
        ] {
            add(name.into(), "glGet", depth.to_string(), watch.ledger.last_change(StackId::Attributes { client }));
        }
        add("GL_NAME_STACK_DEPTH".into(), "glGet", self.name_stack_depth().to_string(), setter_of(Other::NameStack));
        let error = if self.error == 0 { "GL_NO_ERROR".into() } else { enum_name(self.error, &[]) };
        add("the error flag".into(), "glGetError", error, setter_of(Other::Error));
        add(
            "being between glBegin and glEnd".into(),
            "",
            show(&[self.is_inside_begin_end()]),
            setter_of(Other::Primitive),
        );
        for (getter, maps) in
            [("glGetPixelMap", self.pixel_maps.show().collect::<Vec<_>>()), ("glGetMap", self.maps.show().collect())]
        {
            maps.into_iter()
                .for_each(|(name, value)| add(enum_name(name, &[]), getter, value, setter_of(Other::Map(name))));
        }
        let named: Vec<_> = lock(&self.shared.textures).objects().cloned().collect();
        for texture in self.textures.defaults.iter().chain(&named) {
            let Texture { kind, state, .. } = *texture.lock();
            for (at, info) in TextureState::VARIABLES.iter().enumerate() {
                let name = format!("{} of {}", info.name, texture_name(texture.name, kind));
                add(name, info.getter, state.show(at), setter_of(Other::Parameter(texture.identity(), at)));
            }
        }
    }
}
