//! Module-definition files, which list a DLL's exports.

use gl_spec::registry::{Api, Selection};

use crate::docs::one_line;

pub(crate) fn file<'a>(banner: &[String], library: &str, names: impl Iterator<Item = &'a str>) -> String {
    let banner: String = banner.iter().map(|line| format!("; {}\n", one_line(line))).collect();
    let names: String = names.map(|name| format!("    {name}\n")).collect();
    format!("{banner}LIBRARY {library}\nEXPORTS\n{names}")
}

pub(crate) fn of_selection(selection: &Selection<'_>, banner: &[String]) -> String {
    let library = match selection.request.api {
        Api::Gles1 => "libGLESv1_CM.dll",
        Api::Gles2 | Api::Glsc2 => "libGLESv2.dll",
        Api::Glx => "libGL.dll",
        _ => "opengl32.dll",
    };
    file(banner, library, selection.commands.keys().copied())
}
