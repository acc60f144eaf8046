//! The attribute lists of ARB_create_context, whose names have the same values in GLX and WGL.

use crate::constants::*;

pub enum Fault {
    /// An unknown name or flag.
    Value(#[cfg_attr(windows, expect(dead_code, reason = "only X errors carry the value"))] i32),
    /// No such version of OpenGL exists, or none with these flags.
    Version,
    Profile,
}

/// The oldest version that would do. Every context can serve as a debug context.
pub fn wanted_version(attributes: impl IntoIterator<Item = (i32, i32)>) -> Result<(i32, i32), Fault> {
    const FLAGS: i32 = GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    let (mut version, mut flags, mut profile) = ((1, 0), 0, GLX_CONTEXT_CORE_PROFILE_BIT_ARB);
    for (name, value) in attributes {
        match name {
            GLX_CONTEXT_MAJOR_VERSION_ARB => version.0 = value,
            GLX_CONTEXT_MINOR_VERSION_ARB => version.1 = value,
            GLX_CONTEXT_FLAGS_ARB if value & !FLAGS != 0 => return Err(Fault::Value(value)),
            GLX_CONTEXT_FLAGS_ARB => flags = value,
            GLX_CONTEXT_PROFILE_MASK_ARB => profile = value,
            _ => return Err(Fault::Value(name)),
        }
    }
    // Which of the two it is matters only from 3.2 on.
    if !matches!(profile, GLX_CONTEXT_CORE_PROFILE_BIT_ARB | GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) {
        return Err(Fault::Profile);
    }
    let exists = matches!(version, (1, 0..=5) | (2, 0..=1) | (3, 0..=3) | (4.., 0..));
    let is_forward_compatible = flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0;
    if exists && (version.0 >= 3 || !is_forward_compatible) { Ok(version) } else { Err(Fault::Version) }
}
