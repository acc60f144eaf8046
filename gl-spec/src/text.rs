//! The one place where input files are read and decoded.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The largest input file, in bytes: over twenty times the size of gl.xml.
pub const MAX_SIZE: usize = 64 << 20;
/// How deeply the elements of any input may nest.
pub const MAX_DEPTH: usize = 64;

/// An error or a warning about a place in an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub file: String,
    pub line: Option<usize>,
    pub message: String,
}

impl Problem {
    pub fn new(file: &str, line: Option<usize>, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), line, message: message.into() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for Problem {}

/// A decoded file.
#[derive(Clone, Debug)]
pub struct Text {
    /// What messages call it.
    pub name: String,
    /// Without a byte-order mark; each line ends in `\n`, and no-break spaces are plain ones.
    pub content: String,
    /// Set when the code page had to be guessed. The user should see it.
    pub warning: Option<Problem>,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self, Problem> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        // The limit is on what is read, since a pipe or a device has no size to ask for.
        File::open(path)
            .and_then(|file| file.take(MAX_SIZE as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Problem::new(&name, None, format!("cannot be read: {error}")))?;
        Self::decode(&name, &bytes)
    }

    /// Trusts a byte-order mark first, then valid UTF-8, then a declaration: editors leave declarations stale.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Problem> {
        let refuse = |message: String| Problem::new(name, None, message);
        if bytes.len() > MAX_SIZE {
            return Err(refuse(format!("is larger than the limit of {} MiB", MAX_SIZE >> 20)));
        }
        if let Some(kind) = other_kind(bytes) {
            return Err(refuse(format!("is {kind}; expected text in UTF-8, UTF-16 or a legacy code page")));
        }
        let (marked, mark) = Encoding::for_bom(bytes).map_or((None, 0), |(encoding, mark)| (Some(encoding), mark));
        let bytes = &bytes[mark..];
        let mut warning = None;
        let encoding = match marked.or_else(|| unmarked_utf16(bytes)) {
            Some(encoding) => encoding,
            None if bytes.contains(&0) => return Err(refuse("holds NUL bytes, so it is not a text file".into())),
            None if is_meant_as_utf8(bytes) => UTF_8,
            None => declared(bytes).unwrap_or_else(|| {
                let encoding = guessed(bytes);
                let message = format!("is not UTF-8 and declares no code page; read as {}", encoding.name());
                warning = Some(Problem::new(name, None, message));
                encoding
            }),
        };
        let (content, malformed) = encoding.decode_without_bom_handling(bytes);
        if malformed {
            let at = content.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            let message = if content[at..].chars().nth(1).is_none() {
                format!("ends in the middle of a {} character, so it is truncated", encoding.name())
            } else {
                format!("is not valid {}: it is damaged, or mixes two encodings", encoding.name())
            };
            return Err(Problem::new(name, Some(line_at(&content, at)), message));
        }
        if content.contains('\0') {
            return Err(refuse("holds NUL characters, so it is not a text file".into()));
        }
        Ok(Self { name: name.to_owned(), content: normalized(content.into_owned()), warning })
    }

    /// A problem at a byte offset of `content`. Finding the line costs a pass over the text.
    pub fn problem_at(&self, offset: usize, message: impl Into<String>) -> Problem {
        Problem::new(&self.name, Some(line_at(&self.content, offset)), message)
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let likeness = |candidate: &str| strsim::normalized_damerau_levenshtein(&name, &candidate.to_lowercase());
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.5).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}

fn line_at(content: &str, offset: usize) -> usize {
    1 + content.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn other_kind(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"%PDF-", "a PDF document"),
        (b"PK\x03\x04", "a ZIP archive or an office document"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"\x89PNG", "a PNG image"),
        (b"\x7fELF", "a program"),
        (b"{\\rtf", "an RTF document"),
        (b"\xff\xfe\0\0", "in UTF-32"),
        (b"\0\0\xfe\xff", "in UTF-32"),
    ];
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|(_, kind)| *kind)
}

/// Every input has plenty of ASCII, which UTF-16 pads with zeros on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let is_padding = |side: usize| zeros(side) > head.len() / 8 && zeros(side) > 8 * zeros(1 - side);
    is_padding(1).then_some(UTF_16LE).or(is_padding(0).then_some(UTF_16BE))
}

/// Legacy text hardly ever forms UTF-8 sequences, so a file with more good than bad ones is damaged UTF-8.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good > 2 * bad
}

/// The legacy code page that an XML declaration or an HTML `meta` element names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_ascii_lowercase();
    let (_, rest) = head.split_once("encoding=").or_else(|| head.split_once("charset="))?;
    let label = rest.trim_start_matches(['"', '\'']).split(['"', '\'', ' ', '>', ';', '/']).next()?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn guessed(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

fn normalized(mut content: String) -> String {
    for (odd, plain) in [("\r\n", "\n"), ("\r", "\n"), ("\u{a0}", " "), ("\u{202f}", " "), ("\u{feff}", "")] {
        if content.contains(odd) {
            content = content.replace(odd, plain);
        }
    }
    content
}
