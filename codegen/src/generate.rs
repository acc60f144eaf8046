//! `glassbox generate`, as a library call.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fmt, panic, thread};

use gl_spec::pages;
use gl_spec::registry::{Api, Extensions, Registry, Request};
use gl_spec::table::{Inputs, Table};
use gl_spec::text::{Problem, closest};

use crate::c::loader::Loader;
use crate::docs::Docs;
use crate::plan::Plan;
use crate::{Error, Files, def, json, rust};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Language {
    /// include/glassbox/API.h and src/API.c.
    C,
    /// API.rs, for `mod` or `include!`.
    Rust,
    /// API.def, a list of exports.
    Def,
    /// API.json, the table.
    Json,
}

const LANGUAGES: [(Language, &str); 4] =
    [(Language::C, "c"), (Language::Rust, "rust"), (Language::Def, "def"), (Language::Json, "json")];

impl FromStr for Language {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let names = LANGUAGES.map(|(_, name)| name);
        LANGUAGES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text)).map(|(language, _)| *language).ok_or_else(
            || {
                let hint = closest(text, names).map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
                format!("unknown language `{text}`{hint} (the languages are {})", names.join(", ")).into()
            },
        )
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        LANGUAGES.iter().filter(|(language, _)| language == self).try_for_each(|(_, name)| f.write_str(name))
    }
}

/// The options of `glassbox generate`. Any go together.
///
/// ```
/// use codegen::{Generator, Language};
///
/// let output = Generator::new("gl:core=3.3").extensions(["GL_KHR_debug"]).language(Language::Rust).generate()?;
/// assert!(output.files.get("gl.rs").unwrap().contains("fn DebugMessageCallback("));
/// // In a build script: output.files.write(std::env::var("OUT_DIR")?)?;
/// # Ok::<(), codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Generator {
    apis: String,
    extensions: Vec<String>,
    languages: Vec<Language>,
    registry: Option<PathBuf>,
    pages: Vec<PathBuf>,
    per_context: bool,
    check_errors: bool,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    pub files: Files,
    /// What was left out or guessed. Show them: in a build script, as `cargo::warning=`.
    pub warnings: Vec<String>,
}

impl Generator {
    /// `apis` is `API[:PROFILE][=VERSION]`, or several with commas between: `gl:core=3.3,glx`.
    pub fn new(apis: &str) -> Self {
        Self { apis: apis.to_owned(), ..Self::default() }
    }

    /// Adds extensions by name, or `all`.
    pub fn extensions(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.extensions.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds a language. If none is added, it is C.
    pub fn language(mut self, language: Language) -> Self {
        self.languages.push(language);
        self
    }

    /// A registry file or their folder, in place of the bundled registry of 2018.
    pub fn registry(self, path: impl Into<PathBuf>) -> Self {
        Self { registry: Some(path.into()), ..self }
    }

    /// Adds a reference page or a folder of them, whose text goes into the doc comments.
    pub fn pages(mut self, path: impl Into<PathBuf>) -> Self {
        self.pages.push(path.into());
        self
    }

    /// In C, keeps the commands in a struct for each context. Rust always has both forms.
    pub fn per_context(self, per_context: bool) -> Self {
        Self { per_context, ..self }
    }

    /// Asks glGetError after each call.
    pub fn check_errors(self, check_errors: bool) -> Self {
        Self { check_errors, ..self }
    }

    /// Generates in memory; `Files::write` stores the result.
    pub fn generate(&self) -> Result<Output, Error> {
        let mut output = Output { files: Files::default(), warnings: Vec::new() };
        let requests = self.requests()?;
        let registries =
            requests.iter().map(|request| self.registry_for(request.api)).collect::<Result<Vec<_>, _>>()?;
        let pages = pages::read(&self.pages)?;
        output.warnings.extend(pages.warnings.iter().map(ToString::to_string));
        let (banner, prose) = (self.banner(), pages.prose());
        for (index, (request, registry)) in requests.iter().zip(&registries).enumerate() {
            output.warnings.extend(registry.warnings.iter().map(ToString::to_string));
            let request = request.clone().with(self.extensions_for(index, &requests, &registries));
            let (plan, table) = thread::scope(|scope| {
                let warnings = &mut output.warnings;
                let table = scope.spawn(|| (request.api == Api::Gl).then(|| table_for(registry, warnings)).flatten());
                let plan = registry.select(&request).map(|selection| Plan::new(selection, &["GLvoid"]));
                (plan, table.join().unwrap_or_else(|panic| panic::resume_unwind(panic)))
            });
            let mut plan = plan?;
            let docs = Docs::new(table.as_ref()).with_prose(&prose);
            self.emit(&mut plan, &docs, &banner, &mut output.files);
            output.warnings.append(&mut plan.warnings);
        }
        let mut seen = std::collections::BTreeSet::new();
        output.warnings.retain(|warning| seen.insert(warning.clone()));
        Ok(output)
    }

    fn emit(&self, plan: &mut Plan<'_>, docs: &Docs<'_>, banner: &[String], files: &mut Files) {
        let api = plan.selection.request.api;
        let wants = |language| self.languages().contains(&language);
        if wants(Language::C) {
            Loader::new(plan, docs, self.per_context, self.check_errors).add_to(files, banner);
        }
        if wants(Language::Def) {
            files.add(format!("{}.def", api.name()), def::of_selection(&plan.selection, banner));
        }
        if wants(Language::Json) {
            files.add(format!("{}.json", api.name()), json::file(plan, docs, banner));
        }
        // Last, since it may take commands out of the plan.
        if wants(Language::Rust) {
            files.add(format!("{}.rs", api.name()), rust::file(plan, docs, self.check_errors, banner));
        }
    }

    fn languages(&self) -> &[Language] {
        if self.languages.is_empty() { &[Language::C] } else { &self.languages }
    }

    fn requests(&self) -> Result<Vec<Request>, Error> {
        let mut requests: Vec<Request> = Vec::new();
        for text in self.apis.split(',') {
            let request: Request = text.trim().parse()?;
            if requests.iter().any(|earlier| earlier.api == request.api) {
                return Err(
                    format!("{} is named twice, and both would go into the same files", request.api.name()).into()
                );
            }
            requests.push(request);
        }
        Ok(requests)
    }

    /// A file that describes another API leads to its neighbour: gl.xml to glx.xml.
    fn registry_for(&self, api: Api) -> Result<Registry, Error> {
        let registry = Registry::locate(self.registry.as_deref(), api)?;
        let neighbour = self.registry.as_deref().and_then(Path::parent).map(|folder| folder.join(api.file_name()));
        match neighbour.filter(|file| file.is_file()) {
            Some(file) if !registry.features.iter().any(|feature| feature.api == api.name()) => {
                Ok(Registry::read(&file)?)
            }
            _ => Ok(registry),
        }
    }

    /// Each name goes to the APIs that have it. If none has, it goes to the likeliest, which says what is wrong.
    fn extensions_for(&self, index: usize, requests: &[Request], registries: &[Registry]) -> Extensions {
        let has = |index: usize, name: &str| {
            let request = requests[index].clone().with(Extensions::Named(vec![name.to_owned()]));
            requests.len() == 1 || registries[index].extensions_for(&request).is_ok()
        };
        let likeliest = |name: &str| requests.iter().position(|it| name.starts_with(it.api.enum_prefix())).unwrap_or(0);
        let is_mine = |name: &&String| {
            has(index, name) || (likeliest(name) == index && !(0..requests.len()).any(|other| has(other, name)))
        };
        let names = self.extensions.iter().filter(|name| !["all", "none", ""].contains(&name.as_str()));
        let named = Extensions::Named(names.filter(is_mine).cloned().collect());
        let is_valid = || registries[index].extensions_for(&requests[index].clone().with(named.clone())).is_ok();
        if self.extensions.iter().any(|name| name == "all") && is_valid() { Extensions::All } else { named }
    }

    /// It leaves `--out` out, so that the same options give the same bytes anywhere.
    fn banner(&self) -> [String; 2] {
        let languages: Vec<_> = self.languages().iter().map(Language::to_string).collect();
        let mut options = vec![("--api", self.apis.clone())];
        options.extend((!self.extensions.is_empty()).then(|| ("--extensions", self.extensions.join(","))));
        options.push(("--lang", languages.join(",")));
        options.extend(self.registry.iter().map(|path| ("--registry", path.display().to_string())));
        options.extend(self.pages.iter().map(|path| ("--pages", path.display().to_string())));
        let mut command = String::from("glassbox generate");
        command.extend(options.iter().map(|(option, value)| format!(" {option} {}", quoted(value))));
        let flags = [(self.per_context, " --per-context"), (self.check_errors, " --check-errors")];
        command.extend(flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| *flag));
        [
            format!("Generated by glassbox {} from the Khronos registry. Do not edit.", env!("CARGO_PKG_VERSION")),
            command,
        ]
    }
}

/// The engine's table. A registry that lacks some of what it speaks of still gives bindings, with fewer facts.
pub fn table_for(registry: &Registry, warnings: &mut Vec<String>) -> Option<Table> {
    let warn = |problem: &Problem| {
        warnings.push(format!("errors and state are left out, since the table does not fit this registry: {problem}"))
    };
    Table::with_registry(registry, &Inputs::default()).inspect_err(warn).ok()
}

fn quoted(argument: &str) -> String {
    let is_plain = argument.chars().all(|c| c.is_alphanumeric() || "_-=:,./".contains(c));
    if is_plain { argument.to_owned() } else { format!("'{}'", argument.replace('\'', r#"'"'"'"#)) }
}
