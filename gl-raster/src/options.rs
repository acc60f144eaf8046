//! The choices that change speed, and never a pixel.

use std::num::NonZeroUsize;
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SimdLevel {
    Scalar,
    Sse,
    Avx2,
    Avx512,
    Neon,
}

impl SimdLevel {
    /// From the slowest to the fastest.
    pub const ALL: [Self; 5] = [Self::Scalar, Self::Sse, Self::Avx2, Self::Avx512, Self::Neon];

    /// The level's name in `GLASSBOX_SIMD`.
    pub fn name(self) -> &'static str {
        ["scalar", "sse", "avx2", "avx512", "neon"][self as usize]
    }

    pub fn is_supported(self) -> bool {
        self.level().is_some()
    }

    /// The fastest level of this processor.
    pub fn best() -> Self {
        Self::ALL.into_iter().rfind(|level| level.is_supported()).unwrap_or(Self::Scalar)
    }

    pub(crate) fn level(self) -> Option<fearless_simd::Level> {
        use fearless_simd::Level;
        match self {
            Self::Scalar => Some(Level::fallback()),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse => Level::new().as_sse4_2().map(Level::Sse4_2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Level::new().as_neon().map(Level::Neon),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// How many threads draw, the caller's included: 1 starts no thread.
    pub threads: usize,
    /// A level that the processor lacks is replaced by its best.
    pub simd: SimdLevel,
}

/// More threads than this would find no tile to draw.
pub(crate) const MAX_THREADS: usize = 64;

impl Default for Options {
    /// What `GLASSBOX_THREADS` and `GLASSBOX_SIMD` ask for, or else the most that the machine offers. The variables
    /// are read once, and a bad value is reported on standard error.
    fn default() -> Self {
        static OPTIONS: OnceLock<Options> = OnceLock::new();
        *OPTIONS.get_or_init(|| Self {
            threads: variable("GLASSBOX_THREADS", parse_threads)
                .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get)),
            simd: variable("GLASSBOX_SIMD", parse_simd).unwrap_or_else(SimdLevel::best),
        })
    }
}

fn variable<T>(name: &str, parse: fn(&str) -> Result<T, String>) -> Option<T> {
    use std::io::Write;
    let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
    let value = value.to_string_lossy();
    // Unlike `eprintln!`, this cannot panic when standard error is closed.
    parse(&value).map_err(|why| writeln!(std::io::stderr(), "glassbox: ignoring {name}={value}: {why}")).ok()
}

fn parse_threads(text: &str) -> Result<usize, String> {
    text.parse().map(NonZeroUsize::get).map_err(|_| "expected a whole number from 1 up".into())
}

fn parse_simd(text: &str) -> Result<SimdLevel, String> {
    let supported = SimdLevel::ALL.into_iter().filter(|level| level.is_supported());
    let names = || supported.clone().map(SimdLevel::name).collect::<Vec<_>>().join(", ");
    let found = supported.clone().find(|level| level.name().eq_ignore_ascii_case(text));
    found.ok_or_else(|| format!("this processor offers {}", names()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bad_values_say_what_is_allowed() {
        assert_eq!(parse_threads("7"), Ok(7));
        assert!(parse_threads("0").unwrap_err().contains("from 1 up"));
        assert_eq!(parse_simd("Scalar"), Ok(SimdLevel::Scalar));
        assert!(parse_simd("mmx").unwrap_err().contains("offers scalar"));
    }
}
