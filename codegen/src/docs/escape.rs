//! Keeping foreign text from becoming code.

use std::borrow::Cow;

/// One line with single spaces, and without the characters that compilers refuse in comments.
pub(crate) fn one_line(text: &str) -> String {
    let is_direction_mark = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let words = text.split(|c: char| c.is_whitespace() || c.is_control() || is_direction_mark(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A line that can neither end nor nest a C comment, form a trigraph, nor start a Doxygen command or a code fence.
pub(crate) fn c_comment(text: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'}') && !matches!(byte, b'*' | b'?' | b'@' | b'\\');
    let is_doubled = |pair: &[u8; 2]| pair == b"  " || pair == b"``";
    if text.bytes().all(is_plain) && !text.as_bytes().array_windows().any(is_doubled) {
        return text.trim().into();
    }
    let mut safe = String::with_capacity(text.len());
    let mut previous = ' ';
    for c in one_line(text).chars() {
        match (previous, c) {
            ('*', '/') | ('/', '*') | ('?', '?') | ('`', '`') | ('~', '~') => safe.push(' '),
            (_, '@' | '\\') => safe.push('\\'),
            _ => {}
        }
        safe.push(c);
        previous = c;
    }
    // A backslash at the end would join the next line to this one.
    if previous == '\\' { safe + "." } else { safe }.into()
}

/// A line that Markdown shows as it stands: no code, so no doctest, and no link or HTML.
pub(crate) fn markdown(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut previous = ' ';
    for c in one_line(text).chars() {
        let is_markup = match c {
            '\\' | '`' | '~' | '*' | '[' | ']' | '<' | '>' | '&' | '|' | '#' => true,
            '_' => !previous.is_alphanumeric(),
            '-' | '+' | '=' => safe.is_empty(),
            _ => false,
        };
        if is_markup {
            safe.push('\\');
        }
        safe.push(c);
        previous = c;
    }
    safe
}
