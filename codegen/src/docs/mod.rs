//! What a command's doc comment says, in any output language.

mod escape;
pub(crate) mod facts;

use std::borrow::Cow;
use std::collections::BTreeMap;

use gl_spec::registry::{Api, Command, Profile, Selected, Selection};
use gl_spec::table::{self, Table};

pub(crate) use escape::{c_comment, markdown, one_line};

const REGISTRY_SITE: &str = "https://registry.khronos.org/OpenGL";

pub(crate) enum Paragraph {
    /// Markdown of our own making.
    Fact(String),
    /// From a user's page: whatever it holds must stay text.
    Prose(String),
}

pub(crate) struct Docs<'a> {
    /// None for an API that the table does not describe.
    pub table: Option<&'a Table>,
    /// The table's commands under each of their names.
    known: BTreeMap<&'a str, &'a table::Command>,
    /// The paragraphs of the user's pages, by command.
    prose: Option<&'a BTreeMap<String, Vec<String>>>,
}

impl<'a> Docs<'a> {
    pub fn new(table: Option<&'a Table>) -> Self {
        let commands = table.iter().flat_map(|table| table.commands.values());
        let named = |it: &'a table::Command| it.aliases.iter().chain([&it.name]).map(move |name| (name.as_str(), it));
        Self { table, known: commands.flat_map(named).collect(), prose: None }
    }

    pub fn with_prose(self, prose: &'a BTreeMap<String, Vec<String>>) -> Self {
        Self { prose: Some(prose).filter(|prose| !prose.is_empty()), ..self }
    }

    pub fn has_prose(&self) -> bool {
        self.prose.is_some()
    }

    pub fn known(&self, command: &Command) -> Option<(&'a Table, &'a table::Command)> {
        self.table.zip(self.known.get(command.name.as_str()).copied())
    }

    /// Another name for a command shares its page.
    pub fn prose(&self, command: &Command) -> &'a [String] {
        let page = self.prose.and_then(|prose| prose.get(&command.name).or_else(|| prose.get(command.alias.as_ref()?)));
        page.map_or(&[], Vec::as_slice)
    }

    fn of(&self, selection: &Selection<'_>, command: &Command) -> Vec<Paragraph> {
        let mut facts = vec![format!("`{}` needs {}.", command.name, needs(selection, command))];
        facts.extend(command.alias.iter().map(|alias| format!("Another name for `{alias}`.")));
        if let Some((table, known)) = self.known(command) {
            let groups: Vec<_> = facts::groups(table, known).iter().map(|bit| format!("`{bit}`")).collect();
            let saved =
                if groups.is_empty() { String::new() } else { format!(" Related state: {}.", groups.join(", ")) };
            facts.push(format!("{}{saved}", facts::lists(known).1));
            let errors = facts::errors(table, known, command);
            let rows: String = errors.iter().map(|(code, cause)| format!("\n- `{code}`: {cause}")).collect();
            facts.extend((!rows.is_empty()).then(|| format!("Errors in OpenGL {}:{rows}", table.version)));
        }
        let page = self.known(command).and_then(|(_, known)| known.page.clone());
        let link = page.or_else(|| link(selection, &selection.commands[command.name.as_str()]));
        facts.extend(link.map(|link| format!("<{link}>")));
        self.prose(command)
            .iter()
            .cloned()
            .map(Paragraph::Prose)
            .chain(facts.into_iter().map(Paragraph::Fact))
            .collect()
    }

    /// The lines of a C comment.
    pub fn in_c(&self, selection: &Selection<'_>, command: &Command, indent: &str) -> String {
        let mut comment = String::with_capacity(512);
        for Paragraph::Fact(text) | Paragraph::Prose(text) in self.of(selection, command) {
            comment.extend([indent, if comment.is_empty() { "/**\n" } else { " *\n" }]);
            text.lines().for_each(|line| comment.extend([indent, " * ", &c_comment(line), "\n"]));
        }
        comment + indent + " */\n"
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
