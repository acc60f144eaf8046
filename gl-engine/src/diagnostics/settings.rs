//! What the environment asks of diagnostics. It is read once.

use std::path::PathBuf;
use std::sync::OnceLock;

#[derive(Default)]
pub struct Settings {
    pub diagnose: bool,
    pub json: bool,
    pub trace: bool,
    pub smallest_masks: bool,
    pub frames: Option<PathBuf>,
    /// Kinds and places.
    pub allowed: Vec<String>,
    pub output: Option<PathBuf>,
    /// Where the launcher learns of contexts and findings.
    pub tally: Option<PathBuf>,
}

fn text(name: &str) -> String {
    std::env::var_os(name).unwrap_or_default().to_string_lossy().trim().to_owned()
}

/// The program may change its folder.
fn path(name: &str) -> Option<PathBuf> {
    std::path::absolute(std::env::var_os(name)?).ok()
}

fn choice(name: &str, off: &str, on: &str) -> Result<bool, String> {
    match text(name) {
        value if value.is_empty() || value == off => Ok(false),
        value if value == on => Ok(true),
        value => Err(format!("{name} is `{value}`, not `{off}` or `{on}`")),
    }
}

impl Settings {
    fn read() -> Result<Self, String> {
        let smallest_masks = choice("GLASSBOX_SMALLEST_MASKS", "0", "1")?;
        let allowed = text("GLASSBOX_ALLOW");
        let settings = Self {
            diagnose: choice("GLASSBOX_DIAGNOSE", "0", "1")? || smallest_masks,
            json: choice("GLASSBOX_FORMAT", "text", "json")?,
            trace: choice("GLASSBOX_TRACE", "0", "1")?,
            smallest_masks,
            frames: path("GLASSBOX_FRAMES"),
            allowed: allowed.split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned).collect(),
            output: path("GLASSBOX_OUTPUT"),
            tally: path("GLASSBOX_TALLY"),
        };
        if let Some(folder) = &settings.frames {
            std::fs::create_dir_all(folder)
                .map_err(|error| format!("GLASSBOX_FRAMES: {}: {error}", folder.display()))?;
        }
        if let Some(file) = &settings.output {
            super::reporter::open_to_append(file)
                .map_err(|error| format!("GLASSBOX_OUTPUT: {}: {error}", file.display()))?;
        }
        Ok(settings)
    }

    pub fn get() -> Result<&'static Self, String> {
        static SETTINGS: OnceLock<Result<Settings, String>> = OnceLock::new();
        SETTINGS.get_or_init(Self::read).as_ref().map_err(Clone::clone)
    }

    pub fn need_a_watch(&self) -> bool {
        self.diagnose || self.trace || self.frames.is_some()
    }
}
