//! The names of enums, masks and state variables.

use bitflags::Flags;

use super::EnumInfo;
use crate::generated::descriptions::{ENUM_NAMES, FOREIGN_ENUMS};
use crate::generated::gl;
use crate::generated::variables::{AttribMask, ClientAttribMask};
use crate::state::VariableInfo;

/// GL_ALL_ATTRIB_BITS as older headers define it.
const ALL_BITS_OF_1_1: u32 = 0xf_ffff;
/// Below this, each value has many names.
const FIRST_DISTINCT_ENUM: u32 = 0x100;

/// The name of an enum of the versions and extensions on offer.
pub fn offered_name(value: u32) -> Option<&'static str> {
    let found = ENUM_NAMES.get(ENUM_NAMES.partition_point(|(own, _)| *own < value));
    found.filter(|(own, _)| *own == value && value >= FIRST_DISTINCT_ENUM).map(|(_, name)| *name)
}

pub fn is_enum_name(name: &str) -> bool {
    ENUM_NAMES.iter().any(|(_, own)| *own == name)
}

/// The name of an enum that Glassbox does not offer, and the version or extension that has it.
pub fn foreign_name(value: u32) -> Option<(&'static str, &'static str)> {
    let start = format!("{value:X} ");
    FOREIGN_ENUMS.lines().find_map(|line| line.strip_prefix(&start)?.split_once(' '))
}

pub fn enum_name(value: u32, accepted: &[EnumInfo]) -> String {
    // A series goes by the name of its first member.
    let own = accepted.iter().find(|info| info.value == value && !info.name.ends_with('i')).map(|info| info.name);
    match own.or_else(|| offered_name(value)).or_else(|| Some(foreign_name(value)?.0)) {
        Some(name) => name.into(),
        None if value < FIRST_DISTINCT_ENUM => value.to_string(),
        None => format!("{value:#06X}"),
    }
}

pub fn means_all_bits(mask: u32) -> bool {
    mask & ALL_BITS_OF_1_1 == ALL_BITS_OF_1_1
}

fn bit_names<M: Flags<Bits = u32>>(mask: u32) -> Vec<String> {
    let names = M::from_bits_retain(mask).iter_names().map(|(name, _)| name.to_owned());
    let others = mask & !M::all().bits();
    names
        .chain((others != 0 || mask == 0).then(|| if others == 0 { "0".into() } else { format!("{others:#X}") }))
        .collect()
}

pub fn mask_bits(mask: u32, client: bool) -> Vec<String> {
    match (mask, client) {
        (gl::GL_CLIENT_ALL_ATTRIB_BITS, true) => vec!["GL_CLIENT_ALL_ATTRIB_BITS".into()],
        (gl::GL_ALL_ATTRIB_BITS | ALL_BITS_OF_1_1, _) => vec!["GL_ALL_ATTRIB_BITS".into()],
        (_, true) => bit_names::<ClientAttribMask>(mask),
        (_, false) => bit_names::<AttribMask>(mask),
    }
}

pub fn mask_name(mask: u32, client: bool) -> String {
    mask_bits(mask, client).join(" | ")
}

pub fn push_command(client: bool) -> &'static str {
    if client { "glPushClientAttrib" } else { "glPushAttrib" }
}

pub fn of_unit(name: &str, unit: usize) -> String {
    if unit == 0 { name.into() } else { format!("{name} of GL_TEXTURE{unit}") }
}

pub fn texture_name(name: u32, kind: gl_raster::TextureKind) -> String {
    match name {
        0 => format!("the default texture of {}", target_name(kind)),
        _ => format!("texture {name}"),
    }
}

pub fn target_name(kind: gl_raster::TextureKind) -> &'static str {
    ["GL_TEXTURE_1D", "GL_TEXTURE_2D", "GL_TEXTURE_3D", "GL_TEXTURE_CUBE_MAP"][kind as usize]
}

impl VariableInfo {
    /// Stored snapshots have these names, so they must stay as they are.
    pub(super) fn instance_name(&self, index: usize) -> String {
        let name = self.name;
        match (self.scope, name.strip_suffix('i')) {
            (_, Some(series)) => format!("{series}{index}"),
            ("light", _) => format!("{name} of GL_LIGHT{index}"),
            ("face", _) => format!("{name} of the {} material", ["front", "back"][index]),
            ("coordinate", _) => of_unit(&format!("{name} of GL_{}", ["S", "T", "R", "Q"][index % 4]), index / 4),
            _ => of_unit(name, index),
        }
    }

    /// The bits that save it, and whether they are the client stack's.
    pub(super) fn saving_bits(&self) -> (u32, bool) {
        if self.client.is_empty() { (self.server.bits(), false) } else { (self.client.bits(), true) }
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed<S: AsRef<str>>(items: &[S], conjunction: &str) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, [])) => (*last).into(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => String::new(),
    }
}

pub fn counted(count: impl Into<u64>, noun: &str) -> String {
    match count.into() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}
