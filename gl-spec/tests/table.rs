//! The table: what the specification says of it, and how pages and corrections change it.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use gl_spec::corrections::Corrections;
use gl_spec::pages::Reading;
use gl_spec::registry::{Api, Registry};
use gl_spec::table::{Condition, Lists, Source, Table, Term};
use gl_spec::text::{Problem, Text};
use gl_spec::{Version, check};

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::bundled(Api::Gl));
static TABLE: LazyLock<Table> = LazyLock::new(|| table(&[], "").unwrap());

const HINT: &str = include_str!("pages/hint.md");

fn reading(pages: &[&str]) -> Reading {
    let mut reading = Reading::default();
    pages.iter().for_each(|page| assert!(reading.add(&Text::decode("mine.md", page.as_bytes()).unwrap()).unwrap()));
    reading
}

fn table(pages: &[&str], corrections: &str) -> Result<Table, Problem> {
    let mut own = Corrections::default();
    own.read(&Text::decode("mine.txt", format!("format 1\n{corrections}").as_bytes())?)?;
    Table::join(&REGISTRY, &reading(pages).pages, &own)
}

fn rules(table: &Table, command: &str) -> Vec<String> {
    table.commands[command].rules.iter().map(|rule| format!("{} {}", rule.code, rule.condition)).collect()
}

fn groups(table: &Table, variable: &str) -> Vec<String> {
    table.variables_named(variable)[0].groups.iter().map(|group| group.value.clone()).collect()
}

#[test]
fn every_correction_corrects_something_and_no_pages_are_left_in_dispute() {
    assert_eq!(TABLE.warnings, []);
}

#[test]
fn most_rules_come_from_the_pages_and_are_templated() {
    let tally = TABLE.tally_rules(|_| true);
    let total = tally.origins.total();
    assert!(100 * tally.origins.unchanged >= 80 * total, "{tally:?}");
    assert!(100 * (total - tally.named) >= 85 * total, "{tally:?}");
}

/// §5.4 of the 1.1 specification.
#[test]
fn just_the_listed_commands_are_left_out_of_lists() {
    let listed = "IsList GenLists DeleteLists FeedbackBuffer SelectBuffer RenderMode VertexPointer NormalPointer \
        ColorPointer IndexPointer TexCoordPointer EdgeFlagPointer InterleavedArrays EnableClientState \
        DisableClientState PushClientAttrib PopClientAttrib ReadPixels PixelStore GenTextures DeleteTextures \
        AreTexturesResident IsTexture Flush Finish IsEnabled NewList EndList";
    for command in TABLE.commands.values().filter(|own| own.since <= Version::new(1, 1) && !own.name.ends_with("EXT")) {
        let expected = match command.family.as_str() {
            family if family.starts_with("Get") || listed.split(' ').any(|own| own == family) => Lists::Executed,
            "TexImage1D" | "TexImage2D" => Lists::CompiledExceptProxies,
            _ => Lists::Compiled,
        };
        assert_eq!(command.lists.value, expected, "{}", command.name);
    }
}

/// §2.6.3.
#[test]
fn just_the_listed_commands_are_allowed_between_begin_and_end() {
    let allowed =
        TABLE.commands.values().filter(|own| own.rules.iter().all(|rule| rule.condition != Condition::InsideBeginEnd));
    let expected = "ArrayElement CallList CallLists Color EdgeFlag End EvalCoord1 EvalCoord2 EvalPoint1 EvalPoint2 \
        FogCoord Index Material MultiTexCoord Normal SecondaryColor TexCoord Vertex";
    assert_eq!(allowed.map(|own| own.family.as_str()).collect::<BTreeSet<_>>(), expected.split(' ').collect());
}

#[test]
fn every_switch_of_the_server_is_in_the_enable_group_and_one_other() {
    for switch in TABLE.variables.iter().filter(|variable| variable.getter == "IsEnabled") {
        let bits: Vec<&str> = switch.groups.iter().map(|group| group.value.as_str()).collect();
        let is_right = bits == ["GL_CLIENT_VERTEX_ARRAY_BIT"] || (bits.len() == 2 && bits.contains(&"GL_ENABLE_BIT"));
        assert!(is_right, "{} is in {bits:?}", switch.name);
    }
}

#[test]
fn a_scalar_form_takes_only_names_with_one_value() {
    let takes = |command: &str| {
        TABLE.commands[command].accepted["pname"].iter().any(|own| own.member.to_string() == "GL_POSITION")
    };
    assert!(takes("glLightfv") && !takes("glLightf"));
    assert_eq!(rules(&TABLE, "glLightfv"), rules(&TABLE, "glLighti"));
}

#[test]
fn given_pages_win_over_stored_pages_and_corrections() {
    let hint = HINT.replace("GL\\_INVALID\\_ENUM", "GL\\_INVALID\\_VALUE");
    // A stored correction says that this is GL_INVALID_VALUE, as Khronos' page does.
    let frustum = "format 1\npage microsoft glfrustum.md\nabout glFrustum\n\
        prototype void glFrustum(GLdouble l, GLdouble r, GLdouble b, GLdouble t, GLdouble n, GLdouble f)\n\
        error GL_STACK_OVERFLOW when n <= 0\nerror GL_INVALID_ENUM when f <= 0\n";
    let changed = table(&[&hint, frustum, include_str!("pages/state.md")], "").unwrap();

    let expected = [
        "GL_INVALID_OPERATION inside_begin_end",
        "GL_INVALID_VALUE not_accepted(target)",
        "GL_INVALID_VALUE not_accepted(mode)",
    ];
    assert_eq!(rules(&changed, "glHint"), expected);
    assert_eq!(changed.commands["glHint"].lists.value, Lists::Executed);
    assert_eq!(changed.commands["glHint"].lists.source, Source::Page("mine.md".into()));
    assert_eq!(changed.commands["glHint"].accepted, TABLE.commands["glHint"].accepted, "other pages' enums stay");
    assert!(rules(&changed, "glFrustum").contains(&"GL_STACK_OVERFLOW zNear <= 0".into()));
    assert!(
        rules(&changed, "glFrustum").contains(&"GL_INVALID_VALUE zFar <= 0".into()),
        "a known error stays corrected"
    );
    assert_eq!(groups(&changed, "GL_FOG_DENSITY"), ["GL_LINE_BIT"]);
    assert_eq!(changed.variables_named("GL_FOG_DENSITY")[0].initial.value, [Term::Number(0.5)]);
    assert_eq!(groups(&changed, "GL_FOG_START"), ["GL_FOG_BIT"], "what the page does not describe stays");
}

#[test]
fn a_correction_that_corrects_nothing_is_reported() {
    let mended = "format 1\npage microsoft glpopclientattrib.md\nabout glPopClientAttrib\n\
        prototype void glPopClientAttrib(void)\nerror GL_STACK_UNDERFLOW when empty(client_attribute)\n";
    let own = "cite §3.4\nabout LineWidth\nstate error GL_INVALID_VALUE when width <= 0\n\
        state error GL_INVALID_VALUE when width > 10\n";
    let changed = table(&[mended], own).unwrap();
    let [stored, own] = &changed.warnings[..] else { panic!("{:?}", changed.warnings) };
    assert!(stored.message.contains("no page says `error GL_STACK_OVERFLOW when full(client_attribute)`"), "{stored}");
    assert!(own.to_string().starts_with("mine.txt:4: this corrects nothing: the pages already say"), "{own}");
    let added = changed.commands["glLineWidth"].rules.last().unwrap();
    assert_eq!(changed.explain(&added.condition), "`width` is greater than 10");
    assert_eq!(added.source, Source::Added { clause: "§3.4".into() });
}

#[test]
fn a_wrong_correction_is_refused_with_its_line() {
    let cases = [
        ("about Hint\nstate lists executed", "3: a correction needs a `cite`"),
        ("cite §5\nabout Hnit\nstate lists executed", "4: `Hnit` is no family of commands; did you mean `Hint`?"),
        ("cite §5\nabout Hint\nstate error GL_INVALID_ENUM when width < 0", "4: glHint has no parameter `width`"),
        ("cite §5\nabout Hint\nstate error GL_FOG when mode < 0", "4: GL_FOG is no error code"),
        ("cite §5\nabout Hint\nstate error GL_INVALID_ENUM when mode <", "4: expected a name at the end"),
        ("cite §5\nabout Hint\nstate error GL_INVALID_ENUM when @odd(mode)", "4: no condition `odd`"),
        (
            "cite §5\nabout Hint\nstate accepts mode = GL_NICST",
            "4: `GL_NICST` is no enum on offer; did you mean `GL_NICEST`?",
        ),
        ("cite §5\nabout GL_FOG_COLOR\nstate initial 1 2", "4: the variable has 4 elements, not 2"),
        ("extention 1.5 GL_EXT_abgr", "2: `extention` starts no correction; did you mean `extension`?"),
        ("extension 1.5 GL_EXT_abrg", "2: the registry has no extension `GL_EXT_abrg`; did you mean `GL_EXT_abgr`?"),
    ];
    for (corrections, expected) in cases {
        let message = table(&[], corrections).expect_err(corrections).to_string();
        assert!(message.starts_with(&format!("mine.txt:{expected}")), "{message}");
    }
}

#[test]
fn the_check_names_file_and_line() {
    let wrong = HINT.replace("GL\\_INVALID\\_OPERATION", "GL\\_INVALID\\_VALUE").replace("NICEST", "NICEXT");
    let pages = reading(&[&wrong.replace("GLenum mode", "GLint mode"), HINT]).pages;
    let found: Vec<String> = check::contradictions(&pages, &REGISTRY, &TABLE).iter().map(Problem::to_string).collect();
    let expected = [
        "18: the prototype of glHint gives `mode` the type `GLint`, but the registry has",
        "43: GL_NICEXT is not in the registry; did you mean `GL_NICEST`?",
        "52: says GL_INVALID_VALUE when `inside_begin_end`, but the code for a call in the wrong place is",
        "52: says `error GL_INVALID_VALUE when inside_begin_end` of glHint, but the table has `error GL_INVALID_OPERATION",
        "52: says `error GL_INVALID_OPERATION when inside_begin_end` of glHint, but mine.md:52 says",
        "56: says `lists executed` of glHint, but the corrected table does not have that",
        "58: says that glHint came with 1.1, but the registry says 1.0",
    ];
    for start in expected {
        assert!(found.iter().any(|own| own.starts_with(&format!("mine.md:{start}"))), "no `{start}` in {found:#?}");
    }
}

#[test]
fn corrections_may_be_saved_in_any_way() {
    let clean = "format 1\ncite §2.5\nabout Hint\nstate error GL_INVALID_VALUE when mode == GL_NICEST\n";
    let read = |bytes: &[u8]| {
        let mut own = Corrections::default();
        own.read(&Text::decode("mine.txt", bytes)?)?;
        Table::join(&REGISTRY, &[], &own).map(|table| rules(&table, "glHint"))
    };
    let saved: [Vec<u8>; 6] = [
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.chars().map(|character| character as u8).collect(),
        clean.replace('\n', "\r\n").replace(' ', "\u{a0}").into(),
        clean.replace("format", "FORMAT").replace("state", "STATE").into(),
        format!("My corrections\n\n{clean}").into(),
        format!("State of glHint, as we have it\n{clean}").into(),
    ];
    for (index, bytes) in saved.iter().enumerate() {
        assert!(read(bytes).unwrap().contains(&"GL_INVALID_VALUE mode == GL_NICEST".to_owned()), "form {index}");
    }
    let misplaced = read(format!("version 1.4\n{clean}").as_bytes()).unwrap_err();
    assert!(misplaced.to_string().starts_with("mine.txt:1: must start with `format 1`"), "{misplaced}");
}
