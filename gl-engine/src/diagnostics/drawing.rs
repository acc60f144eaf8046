//! Drawing that raises no error, and yet cannot be what was meant.

use super::finding::{Finding, Level};
use super::names::{of_unit, target_name, texture_name};
use super::reporter;
use crate::Context;
use crate::caller::Address;
use crate::generated::variables::{VARIABLES, Variable};
use crate::texture::{Incomplete, binding_variable};
use crate::vertex::Attribute;

impl Context {
    #[inline(always)]
    pub(crate) fn note_incomplete_textures(&self) {
        if self.watch.is_some() && !self.derived.incomplete.is_empty() {
            self.report_incomplete_textures();
        }
    }

    #[inline(never)]
    fn report_incomplete_textures(&self) {
        let Some(watch) = &self.watch else { return };
        for &(unit, kind, why) in &self.derived.incomplete {
            let name = self.bound_texture(unit, kind).name;
            reporter::report(watch.settings, ("texture", name, kind as usize, std::mem::discriminant(&why)), || {
                // Binding the name 0 is a common way to draw without a texture.
                let may_be_meant = name == 0 && matches!(why, Incomplete::NoBaseImage { .. });
                let (command, target) = (watch.origin().command.name, of_unit(target_name(kind), unit));
                let message =
                    format!("{command} draws without {}, which is incomplete: {why}", texture_name(name, kind));
                let help = match why {
                    _ if may_be_meant => "bind a texture that has an image, or disable the target",
                    Incomplete::MissingLevel { .. } => {
                        "give it all its mipmaps, or set GL_TEXTURE_MIN_FILTER to GL_LINEAR or GL_NEAREST"
                    }
                    Incomplete::NoBaseImage { .. } => {
                        "give it an image, and see that the call which does so raises no error"
                    }
                    Incomplete::NoPalette => "give it one with glColorTableEXT",
                    Incomplete::LevelsReversed { .. } => "lower the base level, or raise the maximum",
                    _ => "give all levels one format and border, and each half the size of the one before",
                };
                let switch = [Variable::Texture1d, Variable::Texture2d, Variable::Texture3d, Variable::TextureCubeMap]
                    [kind as usize];
                let (role, variable) = if may_be_meant {
                    ("the target is enabled here", switch)
                } else {
                    ("it is bound here", binding_variable(kind))
                };
                Finding::new(
                    if may_be_meant { Level::Note } else { Level::Warning },
                    "incomplete-texture",
                    &watch.call,
                    message,
                )
                .label(format!("{target} is enabled, but has no effect"))
                .help(help)
                .related(role, watch.setters.of(variable)[unit].as_ref())
                .data("texture", name)
            });
        }
    }

    #[cold]
    pub(crate) fn note_array_without_pointer(&self, attribute: Attribute, pointer: Address) {
        let Some(watch) = &self.watch else { return };
        let (switch, index) = attribute.switch();
        reporter::report(watch.settings, ("array", watch.origin(), switch, index), || {
            let (command, array) = (watch.origin().command.name, VARIABLES[switch as usize].instance_name(index));
            let message = format!("{command} reads {array}, which is enabled but has no pointer");
            let mut finding = Finding::new(Level::Warning, "array-without-pointer", &watch.call, message)
                .label("other implementations may crash here; Glassbox takes the array to be disabled")
                .help("give the array a pointer, or disable it with glDisableClientState")
                .related(format!("{array} is enabled here"), watch.setters.of(switch)[index].as_ref());
            if !pointer.is_null() {
                finding = finding.note(format!("it has the offset {}, but no buffer object", pointer.number()));
            }
            finding.data("array", array)
        });
    }
}
