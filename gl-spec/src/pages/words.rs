//! Text as words, numbers and signs.

/// `GL_FOG`, or a placeholder such as `GL_MAP1_x`.
pub(crate) fn is_enum(word: &str) -> bool {
    let is_name =
        |rest: &str| !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_alphanumeric() || b"_'".contains(&b));
    word.strip_prefix("GL_").is_some_and(is_name)
}

/// A command of OpenGL itself, not of GLU or GLX.
pub(crate) fn is_command(word: &str) -> bool {
    let starts_well = |rest: &str| rest.starts_with(|first: char| first.is_ascii_uppercase() && first != 'X');
    word.strip_prefix("gl").is_some_and(starts_well) && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

pub(super) fn number(word: &str) -> Option<f64> {
    let is_plain = word.starts_with(|first: char| first.is_ascii_digit());
    word.parse().ok().filter(|number: &f64| is_plain && number.is_finite())
}

/// Hyphens within a compound vanish, and a placeholder joins the name that it ends: `GL_LIGHT i` is `GL_LIGHTi`.
pub(super) fn words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().collect();
    let mut words: Vec<String> = Vec::new();
    let mut word = String::new();
    for (at, &letter) in letters.iter().chain(&[' ']).enumerate() {
        let next_is = |test: fn(&char) -> bool| letters.get(at + 1).is_some_and(test);
        let joins = match letter {
            '.' => word.ends_with(|last: char| last.is_ascii_digit()) && next_is(char::is_ascii_digit),
            '\'' | '’' => !word.is_empty() && next_is(char::is_ascii_alphabetic),
            _ => letter.is_alphanumeric() || letter == '_',
        };
        if joins {
            word.push(if letter == '’' { '\'' } else { letter });
            continue;
        }
        let in_compound = letter == '-' && word.len() > 1 && next_is(char::is_ascii_alphabetic);
        match (words.last_mut(), std::mem::take(&mut word)) {
            (Some(name), end) if (end == "i" || end == "x") && is_enum(name) && !name.ends_with(['i', 'x']) => {
                name.push_str(&end);
            }
            (_, word) if word.is_empty() => {}
            (_, word) => {
                words.push(word.strip_suffix("'s").filter(|name| is_enum(name)).map(str::to_owned).unwrap_or(word))
            }
        }
        // An asterisk is emphasis that failed to render, or a product that no phrase needs.
        if !letter.is_whitespace() && !in_compound && letter != '*' {
            words.push(if matches!(letter, '−' | '–') { '-' } else { letter }.to_string());
        }
    }
    words
}

pub(super) fn sentences(text: &str) -> Vec<Vec<String>> {
    words(text).split(|word| word == ".").filter(|sentence| !sentence.is_empty()).map(<[String]>::to_vec).collect()
}

/// Where the words of a phrase first stand together, in any case.
pub(super) fn find(sentence: &[String], phrase: &str) -> Option<usize> {
    let phrase: Vec<&str> = phrase.split(' ').collect();
    sentence.windows(phrase.len()).position(|own| own.iter().zip(&phrase).all(|(a, b)| a.eq_ignore_ascii_case(b)))
}

pub(super) fn has(sentence: &[String], phrase: &str) -> bool {
    find(sentence, phrase).is_some()
}

/// The words after a phrase.
pub(super) fn after<'s>(sentence: &'s [String], phrase: &str) -> Option<&'s [String]> {
    Some(&sentence[find(sentence, phrase)? + phrase.split(' ').count()..])
}

/// The words before a phrase, or all of them.
pub(super) fn before<'s>(sentence: &'s [String], phrase: &str) -> &'s [String] {
    &sentence[..find(sentence, phrase).unwrap_or(sentence.len())]
}

pub(super) fn enums(words: &[String]) -> Vec<String> {
    words.iter().filter(|word| is_enum(word)).cloned().collect()
}

pub(super) fn commands(words: &[String]) -> Vec<String> {
    words.iter().filter(|word| is_command(word)).cloned().collect()
}

/// The enums and commands in a text. An enum that was spelt as English words keeps its second: `GL_DON'T CARE`.
pub(super) fn names(text: &str) -> Vec<String> {
    let words = words(text);
    let named = words.iter().enumerate().filter(|(_, word)| is_enum(word) || is_command(word));
    let whole = named.map(|(index, name)| match words.get(index + 1) {
        Some(next) if name.contains('\'') && next.bytes().all(|byte| byte.is_ascii_uppercase()) => {
            format!("{name} {next}")
        }
        _ => name.clone(),
    });
    whole.collect()
}
