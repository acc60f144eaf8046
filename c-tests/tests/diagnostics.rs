//! What Glassbox says of the faults in `mistakes.c`.

use std::collections::BTreeSet;
use std::fs;
use std::io::BufReader;

use c_tests::{Program, Run};
use serde_json::Value;

const SOURCE: &str = include_str!("../programs/mistakes.c");
const DIAGNOSE: (&str, &str) = ("GLASSBOX_DIAGNOSE", "1");
const JSON: (&str, &str) = ("GLASSBOX_FORMAT", "json");

#[derive(Default)]
struct Case {
    name: &'static str,
    /// The line, the kind and the words of each.
    findings: Vec<(u64, &'static str, &'static str)>,
    related_lines: Vec<u64>,
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::<Case>::new();
    for (number, line) in (1..).zip(SOURCE.lines()) {
        if let Some(name) = line.strip_prefix("static void ").and_then(|rest| rest.strip_suffix("(void) {")) {
            cases.push(Case { name, ..Default::default() });
        }
        let Some(case) = cases.last_mut() else { continue };
        let finding = line.split_once("//~ ").and_then(|(_, expected)| expected.split_once(": "));
        case.findings.extend(finding.map(|(kind, words)| (number, kind, words)));
        case.related_lines.extend(line.ends_with("//^").then_some(number));
    }
    cases.retain(|case| !case.findings.is_empty());
    cases
}

#[track_caller]
fn run(program: &Program, arguments: &[&str], variables: &[(&str, &str)]) -> Run {
    let run = program.run(arguments, variables);
    run.assert_success();
    run
}

/// The findings, and the summary.
#[track_caller]
fn findings(program: &Program, arguments: &[&str], variables: &[(&str, &str)]) -> (Vec<Value>, Value) {
    let run = run(program, arguments, &[&[DIAGNOSE, JSON], variables].concat());
    let mut lines: Vec<Value> = run.stderr.lines().map(|line| serde_json::from_str(line).expect(line)).collect();
    let summary = lines.pop().expect("there is a summary");
    assert_eq!(summary["kind"], "summary");
    (lines, summary)
}

#[test]
fn each_mistake_is_found_at_its_line_and_its_correction_is_not() {
    let (program, cases) = (Program::new("mistakes.c"), cases());
    assert!(cases.len() > 15);
    for Case { name, findings: expected, related_lines } in cases {
        let (found, _) = findings(&program, &[name], &[]);
        assert_eq!(found.len(), expected.len(), "{name}: {found:#?}");
        for (line, kind, words) in expected {
            let finding = found.iter().find(|own| own["place"]["line"] == line && own["kind"] == kind);
            let finding = finding.unwrap_or_else(|| panic!("{name}: no {kind} at line {line} in {found:#?}"));
            assert_eq!(finding["place"]["function"], name);
            for words in words.split("; ") {
                assert!(finding.to_string().contains(words), "{name}: no `{words}` in {finding:#}");
            }
        }
        let related = found.iter().flat_map(|finding| finding["related"].as_array().unwrap());
        let related: BTreeSet<_> = related.filter_map(|call| call["place"]["line"].as_u64()).collect();
        assert!(related_lines.iter().all(|line| related.contains(line)), "{name}: {found:#?}");
        assert_eq!(run(&program, &[name, "corrected"], &[DIAGNOSE]).stderr, "glassbox: no findings\n", "{name}");
    }
}

#[test]
fn the_library_alone_is_silent_and_a_wrong_variable_is_named() {
    let program = Program::new("mistakes.c");
    for name in ["wrong_enums", "push_without_pop", "no_context", "array_without_pointer"] {
        assert_eq!(run(&program, &[name], &[]).stderr, "");
    }
    let refused = program.run(&["wrong_enums"], &[("GLASSBOX_FORMAT", "xml")]);
    assert!(refused.stderr.contains("GLASSBOX_FORMAT is `xml`, not `text` or `json`"), "{}", refused.stderr);
}

#[test]
fn a_repeated_finding_is_printed_once_with_its_source_and_counted() {
    let text = run(&Program::new("mistakes.c"), &["wrong_number_again_and_again"], &[DIAGNOSE]).stderr;
    assert_eq!(text.matches("glLineWidth fails with GL_INVALID_VALUE").count(), 1, "{text}");
    assert!(text.contains("^^^^^^^^^^^ `width` is -1\n"), "{text}");
    assert!(text.contains("1 error, 0 warnings, 0 notes\n     100x error[invalid-value]  glLineWidth at "), "{text}");
}

#[test]
fn findings_are_silenced_by_kind_or_place() {
    let program = Program::new("mistakes.c");
    let kinds = |allowed: &str| {
        let (found, _) = findings(&program, &["enum_as_mask"], &[("GLASSBOX_ALLOW", allowed)]);
        found.iter().map(|finding| finding["kind"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let leak_line = cases()[0].findings[1].0;
    assert_eq!(kinds("not-a-mask"), ["leaked-state"]);
    assert_eq!(kinds(&format!("other.c, mistakes.c:{leak_line}")), ["not-a-mask"]);
    assert_eq!(kinds("takes.c,as_mask,mistakes.c:1"), ["not-a-mask", "leaked-state"]);
    assert!(kinds("enum_as_mask").is_empty() && kinds("mistakes.c").is_empty());
}

#[test]
fn without_debug_information_the_function_is_named() {
    let program = Program::with_flags("mistakes.c", &["-g0", "-lopengl32"]);
    let (found, _) = findings(&program, &["enum_as_mask"], &[]);
    assert_eq!(found.len(), 2, "{found:#?}");
    if !c_tests::is_windows() {
        let offset = found[0]["place"]["address"].as_str().and_then(|address| address.strip_prefix("mistakes+0x"));
        let size = fs::metadata(program.folder().join("mistakes")).unwrap().len();
        assert!(u64::from_str_radix(offset.unwrap(), 16).unwrap() < size, "{found:#?}");
    }
    assert!(
        found.iter().all(|own| own["place"]["function"] == "enum_as_mask" && own["place"]["line"].is_null()),
        "{found:#?}"
    );
}

#[test]
fn a_snapshot_names_the_call_behind_a_difference() {
    let program = Program::new("mistakes.c");
    let wrong = run(&program, &["snapshot"], &[]);
    let (line, text) = wrong.stdout.split_once('\n').unwrap();
    assert!(text.starts_with("GL_COLOR_ARRAY_POINTER was NULL, and is 0x"), "{text}");
    assert!(text.contains("set by glColorPointer at ") && text.contains(&format!("mistakes.c:{line},")), "{text}");
    assert!(
        wrong.stderr.starts_with(&format!("glassbox: {text}glassbox: cannot read missing.json")),
        "{}",
        wrong.stderr
    );
    assert_eq!(run(&program, &["snapshot", "corrected"], &[]).stdout.lines().count(), 1);
}

#[test]
fn the_smallest_mask_serves_every_time_that_a_push_was_made() {
    let (program, asked) = (Program::new("mistakes.c"), [("GLASSBOX_SMALLEST_MASKS", "1")]);
    let (found, _) = findings(&program, &["generous_mask"], &asked);
    assert_eq!(found.len(), 1);
    assert_eq!(found[0]["mask"], serde_json::json!(["GL_LINE_BIT", "GL_COLOR_BUFFER_BIT"]));
    assert!(findings(&program, &["generous_mask", "corrected"], &asked).0.is_empty());
    assert!(findings(&program, &["generous_mask"], &[]).0.is_empty());
}

#[test]
fn a_strict_context_names_the_version_that_is_needed() {
    let program = Program::new("mistakes.c");
    let (found, summary) = findings(&program, &["newer_than_1_1"], &[("GLASSBOX_GL_VERSION", "1.1")]);
    assert_eq!(summary["errors"], 2);
    assert!(found[0].to_string().contains("GL_CLAMP_TO_EDGE needs OpenGL 1.2"), "{:#}", found[0]);
    assert!(found[1].to_string().contains("needs OpenGL 1.3, and this context is 1.1"), "{:#}", found[1]);
    assert!(findings(&program, &["newer_than_1_1"], &[]).0.is_empty());
}

#[test]
fn a_trace_and_the_frames_go_where_they_are_asked_to() {
    let program = Program::new("mistakes.c");
    let variables = [("GLASSBOX_TRACE", "1"), ("GLASSBOX_OUTPUT", "trace.txt"), ("GLASSBOX_FRAMES", "frames")];
    assert_eq!(run(&program, &["two_frames"], &variables).stderr, "");
    let trace = fs::read_to_string(program.folder().join("trace.txt")).unwrap();
    let calls: Vec<_> = trace.lines().map(|line| line.split("  // ").next().unwrap()).collect();
    assert_eq!(
        calls[1..4],
        [
            "glClear(mask = GL_COLOR_BUFFER_BIT)",
            "glColor3ub(red = 255, green = 0, blue = 0)",
            "glRectf(x1 = -1, y1 = 0, x2 = 1, y2 = 1)"
        ]
    );
    assert_eq!(calls.len(), 9);

    let top_and_bottom = |number: u32| {
        let file = fs::File::open(program.folder().join(format!("frames/frame-{number:06}.png"))).ok()?;
        let mut pixels = vec![0; 16 * 16 * 3];
        png::Decoder::new(BufReader::new(file)).read_info().unwrap().next_frame(&mut pixels).unwrap();
        Some([*pixels.first_chunk::<3>()?, *pixels.last_chunk()?])
    };
    assert_eq!([1, 2, 3].map(top_and_bottom), [Some([[255, 0, 0], [0, 0, 255]]), Some([[0, 255, 0]; 2]), None]);
}
