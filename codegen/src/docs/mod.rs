//! What a command's doc comment says, in any output language.

mod escape;

use std::borrow::Cow;

use gl_spec::registry::{Api, Command, Profile, Selected, Selection};

pub(crate) use escape::{c_comment, markdown, one_line};

const REGISTRY_SITE: &str = "https://registry.khronos.org/OpenGL";

pub(crate) enum Paragraph {
    /// Markdown of our own making.
    Fact(String),
    /// From a user's page: whatever it holds must stay text.
    #[expect(dead_code, reason = "pages are not read yet")]
    Prose(String),
}

#[derive(Default)]
pub(crate) struct Docs {}

impl Docs {
    pub fn of(&self, selection: &Selection<'_>, command: &Command) -> Vec<Paragraph> {
        let selected = &selection.commands[command.name.as_str()];
        let mut paragraphs = vec![Paragraph::Fact(format!("`{}`: needs {}.", command.name, needs(selection, command)))];
        paragraphs.extend(command.alias.iter().map(|alias| Paragraph::Fact(format!("Another name for `{alias}`."))));
        paragraphs.extend(link(selection, selected).map(|link| Paragraph::Fact(format!("<{link}>"))));
        paragraphs
    }

    /// The lines of a C comment.
    pub fn in_c(&self, selection: &Selection<'_>, command: &Command, indent: &str) -> String {
        let paragraphs = self.of(selection, command);
        let texts = paragraphs.iter().map(|paragraph| match paragraph {
            Paragraph::Fact(text) | Paragraph::Prose(text) => {
                text.lines().map(|line| format!("{indent} * {}\n", c_comment(line))).collect::<String>()
            }
        });
        format!("{indent}/**\n{}{indent} */\n", texts.collect::<Vec<_>>().join(&format!("{indent} *\n")))
    }

    /// The lines of a doc comment, without their slashes.
    pub fn in_markdown(&self, selection: &Selection<'_>, command: &Command) -> String {
        let paragraphs = self.of(selection, command);
        let texts = paragraphs.iter().map(|paragraph| match paragraph {
            Paragraph::Fact(text) => Cow::from(text),
            Paragraph::Prose(text) => markdown(text).into(),
        });
        texts.collect::<Vec<_>>().join("\n\n")
    }
}

/// `OpenGL ES`.
pub(crate) fn title(api: Api) -> &'static str {
    match api {
        Api::Gles1 | Api::Gles2 => "OpenGL ES",
        Api::Glsc2 => "OpenGL SC",
        Api::Glx => "GLX",
        Api::Wgl => "WGL",
        _ => "OpenGL",
    }
}

/// `OpenGL 3.0 or GL_ARB_framebuffer_object`.
pub(crate) fn needs(selection: &Selection<'_>, command: &Command) -> String {
    let selected = &selection.commands[command.name.as_str()];
    let version = selected.feature.map(|feature| {
        let profile = if is_legacy(selection, command) { " (compatibility profile)" } else { "" };
        format!("{} {}{profile}", title(selection.request.api), feature.version)
    });
    let extensions = selected.extensions.iter().map(|extension| extension.name.clone());
    version.into_iter().chain(extensions).collect::<Vec<_>>().join(" or ")
}

fn is_legacy(selection: &Selection<'_>, command: &Command) -> bool {
    selection.legacy.contains(command.name.as_str())
}

/// The specification that defines a command.
fn link(selection: &Selection<'_>, selected: &Selected<'_, Command>) -> Option<String> {
    let api = selection.request.api;
    let Some(feature) = selected.feature else {
        let name = selected.extensions.first()?.name.as_str();
        let vendor = name.split('_').nth(1)?;
        return Some(format!("{REGISTRY_SITE}/extensions/{vendor}/{}.txt", name.strip_prefix("GL_").unwrap_or(name)));
    };
    let (major, minor) = (feature.version.major, feature.version.minor);
    let path = match api {
        Api::Gl if (major, minor) < (3, 2) => format!("specs/gl/glspec{major}{minor}.pdf"),
        Api::Gl => {
            let profile = if is_legacy(selection, selected.item) { Profile::Compatibility } else { Profile::Core };
            format!("specs/gl/glspec{major}{minor}.{}.pdf", profile.name())
        }
        Api::Gles1 | Api::Gles2 => "index_es.php".to_owned(),
        Api::Glx => "specs/gl/glx1.4.pdf".to_owned(),
        _ => return None,
    };
    Some(format!("{REGISTRY_SITE}/{path}"))
}
