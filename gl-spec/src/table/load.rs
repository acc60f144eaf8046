//! Joins the registry, the stored facts, the corrections and a user's own files into the table.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::claims::Claims;
use super::{Table, offer};
use crate::corrections::Corrections;
use crate::facts::{self, Fact, Page};
use crate::pages;
use crate::registry::{Api, Registry};
use crate::text::{Problem, Text};

macro_rules! compiled_in {
    ($($path:literal),*) => { [$((concat!("gl-spec/", $path), include_str!(concat!("../../", $path)))),*] };
}

const FACTS: [(&str, &str); 2] = compiled_in!("facts/khronos.txt", "facts/microsoft.txt");
const CORRECTIONS: [(&str, &str); 9] = compiled_in!(
    "corrections/offer.txt",
    "corrections/families.txt",
    "corrections/variables.txt",
    "corrections/conditions.txt",
    "corrections/errors.txt",
    "corrections/enums.txt",
    "corrections/lists.txt",
    "corrections/state.txt",
    "corrections/framebuffers.txt"
);

const REGISTRY_VARIABLE: &str = "GLASSBOX_REGISTRY";
const PAGES_VARIABLE: &str = "GLASSBOX_PAGES";
const CORRECTIONS_VARIABLE: &str = "GLASSBOX_CORRECTIONS";

/// What a user puts in place of, or on top of, what is compiled in.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// gl.xml, or the folder that holds it.
    pub registry: Option<PathBuf>,
    /// Reference pages, and folders of them.
    pub pages: Vec<PathBuf>,
    /// Files of corrections, which are applied last.
    pub corrections: Vec<PathBuf>,
}

impl Inputs {
    /// From GLASSBOX_REGISTRY, and from GLASSBOX_PAGES and GLASSBOX_CORRECTIONS, which are lists like PATH.
    pub fn from_environment() -> Self {
        let value = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty());
        let paths = |name: &str| {
            let listed = std::env::split_paths(&value(name).unwrap_or_default()).collect::<Vec<_>>();
            listed.into_iter().filter(|path| !path.as_os_str().is_empty()).collect()
        };
        let registry = value(REGISTRY_VARIABLE).map(PathBuf::from);
        Self { registry, pages: paths(PAGES_VARIABLE), corrections: paths(CORRECTIONS_VARIABLE) }
    }

    /// Those of the environment, and tells cargo to run the build script again when any of them changes.
    ///
    /// Cargo runs a script in its package's folder, so a relative path is taken from where cargo was started.
    pub fn for_build_script() -> Self {
        let mut inputs = Self::from_environment();
        for variable in [REGISTRY_VARIABLE, PAGES_VARIABLE, CORRECTIONS_VARIABLE] {
            println!("cargo::rerun-if-env-changed={variable}");
        }
        let starts = [std::env::var_os("PWD").map(PathBuf::from), Some(PathBuf::from(".."))];
        for path in inputs.registry.iter_mut().chain(&mut inputs.pages).chain(&mut inputs.corrections) {
            if let Some(found) = starts.iter().flatten().map(|start| start.join(&*path)).find(|own| own.exists()) {
                *path = found;
            }
            println!("cargo::rerun-if-changed={}", path.display());
        }
        inputs
    }

    /// The corrections, and a warning for each file whose code page had to be guessed.
    pub fn read_corrections(&self) -> Result<(Corrections, Vec<Problem>), Problem> {
        let (mut corrections, mut warnings) = (Corrections::default(), Vec::new());
        for path in &self.corrections {
            let text = Text::read(path)?;
            corrections.read(&text)?;
            warnings.extend(text.warning);
        }
        Ok((corrections, warnings))
    }
}

fn text((name, content): (&str, &str)) -> Text {
    Text { name: name.to_owned(), content: content.to_owned(), warning: None }
}

fn bits(claims: &Claims) -> BTreeSet<String> {
    let facts = claims.values().flatten().map(|claim| &claim.fact);
    facts.filter_map(|fact| if let Fact::Group(bit) = fact { Some(bit.clone()) } else { None }).collect()
}

impl Table {
    pub fn load(inputs: &Inputs) -> Result<Self, Problem> {
        Self::with_registry(&Registry::locate(inputs.registry.as_deref(), Api::Gl)?, inputs)
    }

    /// With a gl.xml that has already been read, in place of `inputs.registry`.
    pub fn with_registry(registry: &Registry, inputs: &Inputs) -> Result<Self, Problem> {
        let reading = pages::read(&inputs.pages)?;
        let (corrections, encodings) = inputs.read_corrections()?;
        let mut table = Self::join(registry, &reading.pages, &corrections)?;
        table.warnings.splice(0..0, reading.warnings.into_iter().chain(encodings));
        Ok(table)
    }

    /// With a user's pages and corrections that have already been read.
    pub fn join(registry: &Registry, given: &[Page], own: &Corrections) -> Result<Self, Problem> {
        let mut corrections = Corrections::default();
        CORRECTIONS.into_iter().try_for_each(|file| corrections.read(&text(file)))?;
        let mut stored = Vec::new();
        for file in FACTS {
            stored.extend(facts::parse(&text(file))?);
        }
        let declarations: Vec<_> = corrections.declarations.iter().chain(&own.declarations).collect();
        let mut table = offer::skeleton(registry, &declarations)?;

        let mut claims = table.gather(&stored.iter().collect::<Vec<_>>());
        let mut idle = table.amend(&mut claims, &corrections.amendments)?;
        let mut groups = bits(&claims);
        if !given.is_empty() {
            table.overlay(&mut claims, &stored, given);
            // A correction is idle if it would be so once the given pages were imported.
            let editions: Vec<&Page> = given.iter().filter(|page| page.has_english).collect();
            let kept = stored.iter().filter(|page| !editions.iter().any(|edition| edition.replaces(page)));
            let imported: Vec<&Page> = kept.chain(editions.iter().copied()).collect();
            idle = table.amend(&mut table.gather(&imported), &corrections.amendments)?;
        }
        idle.extend(table.amend(&mut claims, &own.amendments)?);
        groups.extend(bits(&claims));
        table.warnings = idle;
        table.assemble(&claims, groups, &stored.iter().collect::<Vec<_>>());
        Ok(Self { claims, ..table })
    }
}
