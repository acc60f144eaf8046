//! The place in the calling program that a call comes from.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::Call;
use crate::objects::lock;

/// Bindings within bindings are never deeper than this.
const MOST_FRAMES: usize = 24;
const LARGEST_SOURCE_FILE: u64 = 16 << 20;

/// There is one for each place, which lasts as long as the process.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The file and the line, if the program has debug information.
    pub source: Option<(PathBuf, u32)>,
    pub function: Option<String>,
    /// If it has none: the binary and the offset in it.
    pub address: Option<String>,
}

pub static UNKNOWN: Place = Place { source: None, function: None, address: None };

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.source, &self.function, &self.address) {
            (Some((file, line)), ..) => write!(f, "{}:{line}", shortened(file).display()),
            (_, Some(function), Some(address)) => write!(f, "{function} ({address})"),
            (.., address) => f.write_str(address.as_deref().unwrap_or("an unknown place")),
        }
    }
}

/// Relative to the working folder, if it lies there.
pub fn shortened(file: &Path) -> &Path {
    let file = std::env::current_dir().ok().and_then(|folder| file.strip_prefix(folder).ok()).unwrap_or(file);
    file.strip_prefix(".").unwrap_or(file)
}

impl Place {
    /// Whether `pattern` is its function, its binary, its file, or its file and line.
    pub fn matches(&self, pattern: &str) -> bool {
        let (file, line) = match pattern.rsplit_once(':').map(|(file, line)| (file, line.parse::<u32>())) {
            Some((file, Ok(line))) => (file, Some(line)),
            _ => (pattern, None),
        };
        let is_named = |function: &String| {
            function
                .split('(')
                .next()
                .unwrap_or_default()
                .strip_suffix(pattern)
                .is_some_and(|rest| rest.is_empty() || rest.ends_with("::"))
        };
        self.source
            .as_ref()
            .is_some_and(|(own, own_line)| own.ends_with(file) && line.is_none_or(|line| line == *own_line))
            || self.function.as_ref().is_some_and(is_named)
            || self
                .address
                .as_ref()
                .is_some_and(|own| own == pattern || own.rsplit_once('+').is_some_and(|(binary, _)| binary == pattern))
    }

    /// The source from its line on, if the file is still there.
    pub fn lines(&self, count: usize) -> Option<Vec<String>> {
        let (file, line) = self.source.as_ref()?;
        file.metadata().ok().filter(|found| found.is_file() && found.len() <= LARGEST_SOURCE_FILE)?;
        let bytes = std::fs::read(file).ok()?;
        let lines = bytes.split(|byte| *byte == b'\n').skip(line.checked_sub(1)? as usize).take(count);
        Some(lines.map(|line| String::from_utf8_lossy(line).trim_end().to_owned()).collect())
    }
}

/// Whether a function only passes a call on, so that its caller is the one to name: a function of a Rust binding, the
/// checking wrapper of a C loader, or another name of the command.
fn is_binding(function: &str, command: &str) -> bool {
    let path = function.trim_start_matches('<');
    ["gl::", "gl_sys::", "glow::", "glad_", "glassbox_checked_", "core::ptr::drop_in_place"]
        .iter()
        .any(|start| path.starts_with(start))
        || path.contains("::gl::")
        || path.rsplit("::").next().is_some_and(|name| name.starts_with(command))
}

/// An address as the binary that holds it has it, whatever the loader has chosen this time.
fn within_binary(address: usize) -> Option<String> {
    let maps = std::fs::read_to_string("/proc/self/maps").ok()?;
    // Each line has a range of addresses, its rights, its offset in the file, a device, an inode and the file.
    let mut start_of_binary = 0;
    for line in maps.lines() {
        let mut fields = line.split(' ');
        let (start, end) = fields.next()?.split_once('-')?;
        let (start, end) = (usize::from_str_radix(start, 16).ok()?, usize::from_str_radix(end, 16).ok()?);
        let file = line.find('/').map(|at| Path::new(&line[at..]));
        if file.is_some() && usize::from_str_radix(fields.nth(1)?, 16) == Ok(0) {
            start_of_binary = start;
        }
        if (start..end).contains(&address) {
            return Some(format!("{}+{:#x}", file?.file_name()?.display(), address - start_of_binary));
        }
    }
    None
}

/// `None` if the code that returns to `address` is that of a binding.
fn resolve(address: usize, command: &str) -> Option<Place> {
    // One for each function that was inlined there, innermost first.
    let mut places = Vec::new();
    backtrace::resolve(std::ptr::without_provenance_mut(address), |symbol| {
        let source = symbol.filename().map(Path::to_owned).zip(symbol.lineno());
        let mut function = symbol.name().map(|name| format!("{name:#}"));
        // Without debug information it is the linker's name, which on 32-bit Windows has an underscore in front.
        if cfg!(all(windows, target_arch = "x86")) && source.is_none() {
            function = function.map(|name| name.strip_prefix('_').unwrap_or(&name).to_owned());
        }
        places.push(Place { source, function, address: None });
    });
    if places.is_empty() {
        places.push(Place::default());
    }
    let mut place =
        places.into_iter().find(|place| !place.function.as_ref().is_some_and(|name| is_binding(name, command)))?;
    if place.source.is_none() {
        place.address = Some(within_binary(address).unwrap_or_else(|| format!("{address:#x}")));
    }
    Some(place)
}

/// Each address is looked up in the debug information once.
fn known(address: usize, command: &str) -> Option<&'static Place> {
    static BY_ADDRESS: Mutex<BTreeMap<usize, Option<&Place>>> = Mutex::new(BTreeMap::new());
    static PLACES: Mutex<BTreeSet<&Place>> = Mutex::new(BTreeSet::new());
    *lock(&BY_ADDRESS).entry(address).or_insert_with(|| {
        let (place, mut places) = (resolve(address, command)?, lock(&PLACES));
        let place = places.get(&place).copied().unwrap_or_else(|| Box::leak(Box::new(place)));
        places.insert(place);
        Some(place)
    })
}

pub fn of_call(call: &Call) -> &'static Place {
    call.return_address.and_then(|address| known(address, call.command.name)).unwrap_or_else(|| {
        let mut addresses = Vec::new();
        backtrace::trace(|frame| {
            addresses.extend((frame.sp().addr() > call.anchor).then(|| frame.ip().addr()));
            addresses.len() < MOST_FRAMES
        });
        addresses.into_iter().find_map(|address| known(address, call.command.name)).unwrap_or(&UNKNOWN)
    })
}

/// The places of the latest calls, which spare the next ones a lock and a search.
pub struct RecentPlaces(Box<[(usize, Option<&'static Place>); 512]>);

impl Default for RecentPlaces {
    fn default() -> Self {
        Self(Box::new([(0, None); _]))
    }
}

impl RecentPlaces {
    #[inline]
    pub fn of_call(&mut self, call: &Call) -> &'static Place {
        let Some(address) = call.return_address else { return of_call(call) };
        let slot = &mut self.0[address / 4 % self.0.len()];
        if slot.0 != address {
            *slot = (address, known(address, call.command.name));
        }
        slot.1.unwrap_or_else(|| of_call(call))
    }
}
