//! The readers of pages, on small pages written for the purpose. `cargo xtask conformance` has the real ones.

use std::fs;

use gl_spec::facts;
use gl_spec::pages::{self, MAX_PAGE_SIZE, Reading};
use gl_spec::text::{Problem, Text};

const MARKDOWN: &str = include_str!("pages/hint.md");
const PLAIN: &str = include_str!("pages/hint.txt");
const HTML: &str = include_str!("pages/hint.html");
const DOCBOOK: &str = include_str!("pages/material.xml");
const STATE: &str = include_str!("pages/state.md");

const HINT_FACTS: [&str; 12] = [
    "about glHint",
    "accepts mode = GL_FASTEST GL_NICEST",
    "accepts target = GL_FOG_HINT GL_LINE_SMOOTH_HINT",
    "dll opengl32.dll",
    "error GL_INVALID_ENUM when not_accepted(mode)",
    "error GL_INVALID_ENUM when not_accepted(target)",
    "error GL_INVALID_OPERATION when inside_begin_end",
    "header gl.h",
    "lists executed",
    "prototype void glHint(GLenum target, GLenum mode)",
    "query glGet GL_FOG_HINT",
    "since 1.1",
];

fn read(bytes: impl AsRef<[u8]>) -> Result<Reading, Problem> {
    let mut reading = Reading::default();
    reading.add(&Text::decode("page", bytes.as_ref())?)?;
    Ok(reading)
}

fn lines(reading: &Reading) -> Vec<String> {
    facts::write(&reading.pages).lines().skip(4).map(|line| line.trim().to_owned()).collect()
}

fn sorted_facts(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let mut lines = lines(&read(bytes).unwrap());
    lines.sort();
    lines
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read(bytes).expect_err("it must be refused").to_string()
}

#[test]
fn every_format_gives_the_same_facts_and_prose() {
    for page in [MARKDOWN, PLAIN, HTML] {
        assert_eq!(sorted_facts(page), HINT_FACTS);
        let reading = read(page).unwrap();
        assert_eq!(reading.warnings, []);
        assert!(reading.prose()["glHint"].iter().any(|paragraph| paragraph.ends_with("Microsoft’s — naïve résumé.")));
    }
}

#[test]
fn a_page_may_be_saved_in_any_way() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for page in [MARKDOWN, PLAIN, HTML, DOCBOOK, STATE] {
        let marked = format!("\u{feff}{page}");
        let variants = [
            ("a byte-order mark", marked.clone().into_bytes()),
            ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE without a mark", utf16(page, u16::to_be_bytes)),
            ("Windows-1252", encoding_rs::WINDOWS_1252.encode(page).0.into_owned()),
            ("CRLF", page.replace('\n', "\r\n").into_bytes()),
            ("no-break spaces", page.replace(' ', "\u{a0}").into_bytes()),
            ("a title on top", format!("Notes on glFrustum\n\n{page}").into_bytes()),
            (
                "upper-case headings",
                page.replace("Error codes", "ERROR CODES").replace("Syntax", "SYNTAX").into_bytes(),
            ),
            ("no final line break", page.trim_end().into()),
        ];
        for (change, bytes) in variants {
            assert_eq!(sorted_facts(bytes), sorted_facts(page), "with {change}");
        }
    }
}

#[test]
fn docbook_gives_each_command_its_own_errors() {
    let reading = read(DOCBOOK).unwrap();
    let expected = [
        "about GL_FOG",
        "group GL_FOG_BIT",
        "about GL_LIGHTi",
        "group GL_FOG_BIT",
        "about glMaterialf",
        "prototype void glMaterialf(GLenum side, GLenum pname, GLfloat param)",
        "accepts side = GL_BACK GL_FRONT",
        "error GL_INVALID_ENUM when not_accepted(side)",
        "error GL_INVALID_VALUE when pname == GL_SHININESS and (param < 1 or param > 64)",
        "about glMaterialf glPopName",
        "error GL_INVALID_OPERATION unread",
        "about glPopName",
        "prototype void glPopName(void)",
        "error GL_STACK_UNDERFLOW when empty(name)",
    ];
    assert_eq!(lines(&reading), expected);
    let [warning] = &reading.warnings[..] else { panic!("{:?}", reading.warnings) };
    assert!(warning.to_string().starts_with("page:32: cannot read when GL_INVALID_OPERATION is raised"), "{warning}");
}

#[test]
fn a_translation_is_read_from_its_english_text_or_not_at_all() {
    let code = "**GL\\_INVALID\\_OPERATION**";
    let translated = MARKDOWN.replacen("---\n", "---\nms.contentlocale: fr-FR\n", 1);
    let translated = translated.replace("## Error codes", "## <a name=\"error-codes\"></a>Codes d’erreur");
    let beside =
        format!("<span data-ttu-id=\"1\">GL\\_STACK\\_OVERFLOW</span><span class=\"sxs-lookup\">{code}</span>");
    assert_eq!(sorted_facts(translated.replace(code, &beside)), HINT_FACTS);

    let alone = translated.replace(code, "GL\\_STACK\\_OVERFLOW").replace("*target*\n", "*cible*\n");
    let sure = [0, 2, 3, 7, 9].map(|index| HINT_FACTS[index]);
    assert_eq!(sorted_facts(&alone), sure);
    assert!(read(alone).unwrap().warnings[0].message.contains("errors are translated"));
}

#[test]
fn a_sentence_is_read_whole_or_reported() {
    let errors = |sentence: &str| {
        let facts = sorted_facts(PLAIN.replace("target or mode was not an accepted value", sentence));
        facts
            .iter()
            .filter_map(|fact| Some(fact.strip_prefix("error GL_INVALID_ENUM ")?.to_owned()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        errors("mode was less than 1 or greater than GL_MAX_LIGHTS"),
        ["when mode < 1", "when mode > get(GL_MAX_LIGHTS)"]
    );
    assert_eq!(errors("target is GL_FOG_HINT, and mode is zero"), ["when target == GL_FOG_HINT and mode == 0"]);
    assert_eq!(errors("mode is negative, unless it rains"), ["unread"]);
    assert_eq!(errors("mode is negative and it rains"), ["unread"]);
}

#[test]
fn a_row_of_plain_text_that_passes_for_prose_is_reported() {
    let reading = read(PLAIN.replace("GL_LINE_SMOOTH_HINT\tLines.", "GL_LINE_SMOOTH_HINT for lines.")).unwrap();
    let [warning] = &reading.warnings[..] else { panic!("{:?}", reading.warnings) };
    assert!(warning.to_string().starts_with("page:21: GL_LINE_SMOOTH_HINT is read as prose"), "{warning}");
}

#[test]
fn a_truncated_page_is_refused() {
    for (page, end) in [
        (MARKDOWN, "## Remarks"),
        (MARKDOWN, "api_type"),
        (PLAIN, " an accepted"),
        (HTML, "<table>"),
        (DOCBOOK, "<para>"),
        (STATE, "</dd> <dt>"),
    ] {
        let message = refusal(&page[..page.find(end).unwrap()]);
        assert!(message.contains("truncated"), "{message}");
    }
}

#[test]
fn limits_are_enforced_and_no_entity_is_expanded() {
    let with_entity = |entity: &str| DOCBOOK.replace("\"dbmathml.dtd\">", &format!("\"dbmathml.dtd\" [{entity}]>"));
    let many_errors = "GL_INVALID_VALUE\nmode was negative.\n".repeat(5001);
    let cases = [
        (with_entity("<!ENTITY a \"&b;&b;\"><!ENTITY b \"ha\">"), "declares entities"),
        (with_entity("<!ENTITY it SYSTEM \"secret.txt\">"), "declares entities"),
        (DOCBOOK.replace("<para>", &"<para>".repeat(100)), "nests deeper than the limit of 64"),
        (MARKDOWN.replace("<dl>", &"<dl>".repeat(100)), "nests deeper than the limit of 64"),
        (format!("{MARKDOWN}\n{} deep", ">".repeat(100)), "nests deeper than the limit of 64"),
        (PLAIN.replace("Name Meaning\n", &many_errors), "more facts than the limit of 5000"),
        (" ".repeat(MAX_PAGE_SIZE + 1), "larger than the limit of 8 MiB"),
        ("%PDF-1.4".to_owned(), "is a PDF document"),
    ];
    for (page, expected) in cases {
        let message = refusal(page);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn folders_are_searched_and_a_path_without_a_page_is_an_error() {
    let root = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("pages à lire");
    let folder = root.join("sous dossier");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("GLHINT.MD"), MARKDOWN).unwrap();
    fs::write(folder.join("notes.txt"), "Nothing about OpenGL.\n").unwrap();
    fs::write(folder.join("figure.png"), b"\x89PNG").unwrap();
    let reading = pages::read(&[root]).unwrap();
    assert_eq!(reading.pages.iter().map(|page| page.file_name()).collect::<Vec<_>>(), ["GLHINT.MD"]);
    for (name, expected) in
        [("notes.txt", "is no reference page"), ("figure.png", "is a PNG image"), ("gone.md", "cannot be read")]
    {
        let problem = pages::read(&[folder.join(name)]).unwrap_err();
        assert!(problem.file.ends_with(name) && problem.message.contains(expected), "{problem}");
    }
}

#[test]
fn stored_facts_are_read_back_as_they_were_written() {
    for stored in [include_str!("../facts/khronos.txt"), include_str!("../facts/microsoft.txt")] {
        let stored = stored.replace("\r\n", "\n");
        assert!(facts::write(&read(&stored).unwrap().pages) == stored);
    }
    assert!(refusal("format 2\npage khronos a.xml\n").contains("has format 2, but this version reads format 1"));
}
