//! `glassbox import`: reads reference pages into facts.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use gl_spec::facts::{self, Fact, Page};
use gl_spec::pages;
use serde_json::{Map, Value, json};

use crate::{Outcome, print};

/// Read reference pages, and print what they say, uncorrected
#[derive(clap::Args)]
pub struct Args {
    /// Pages (Markdown, HTML, plain text or DocBook), and folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print JSON, by command and by variable, in place of a file of facts
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let reading = pages::read(&args.paths)?;
    for warning in &reading.warnings {
        eprintln!("warning: {warning}");
    }
    print(&if args.json { format!("{:#}\n", as_json(&reading.pages)) } else { facts::write(&reading.pages) })?;
    Ok(ExitCode::SUCCESS)
}

type Object = Map<String, Value>;

fn as_json(pages: &[Page]) -> Value {
    let (mut commands, mut variables) = (BTreeMap::<&str, Object>::new(), BTreeMap::<&str, Object>::new());
    let mut mentioned = BTreeMap::<&str, Object>::new();
    for command in pages.iter().flat_map(Page::commands) {
        commands.insert(command, Object::from_iter([("errors".to_owned(), json!([]))]));
    }
    for page in pages {
        for (subjects, facts) in page.facts_by_subjects() {
            for (subject, fact) in subjects.iter().flat_map(|subject| facts.iter().map(move |fact| (subject, fact))) {
                let object = match commands.get_mut(subject.as_str()) {
                    _ if fact.is_about_variables() => variables.entry(subject).or_default(),
                    Some(command) => command,
                    None => mentioned.entry(subject).or_default(),
                };
                record(object, fact, page.file_name());
            }
        }
    }
    json!({ "format": 1, "commands": commands, "mentioned": mentioned, "variables": variables })
}

/// Of several pages on one thing, lists gather all and a single value is the first page's.
fn record(object: &mut Object, fact: &Fact, page: &str) {
    let text = |terms: &[gl_spec::table::Term]| json!(terms.iter().map(ToString::to_string).collect::<Vec<_>>());
    let (key, value) = match fact {
        Fact::Prototype(prototype) => {
            push(object, "pages", json!(page));
            ("prototype", json!(prototype.to_string()))
        }
        Fact::Error { code, condition, without } => {
            let mut error = json!({ "code": code, "condition": condition.as_ref().map(ToString::to_string) });
            if let Some(extension) = without {
                error["without"] = json!(extension);
            }
            return push(object, "errors", error);
        }
        Fact::Accepts { parameter: key, members, .. } | Fact::Values { name: key, members, .. } => {
            let kind = if matches!(fact, Fact::Accepts { .. }) { "accepts" } else { "values" };
            if let Value::Object(sets) = object.entry(kind).or_insert(json!({})) {
                members.iter().for_each(|member| push(sets, key, json!(member)));
            }
            return;
        }
        Fact::Query { getter, name } => return push(object, "queries", json!({ "getter": getter, "name": name })),
        Fact::Group(group) => return push(object, "groups", json!(group)),
        Fact::Variable => return push(object, "pages", json!(page)),
        Fact::AloneInsideBeginEnd { .. } => ("allowed_inside_begin_end", json!(true)),
        Fact::Lists(lists) => ("lists", json!(lists.to_string())),
        Fact::Since(version) => ("since", json!(version.to_string())),
        Fact::Needs(kind, name) => (kind.name(), json!(name)),
        Fact::Initial { value, .. } => ("initial", text(value)),
        Fact::Minimum(value) => ("minimum", text(value)),
        _ => return,
    };
    object.entry(key).or_insert(value);
}

fn push(object: &mut Object, key: &str, value: Value) {
    /// Repeats are looked for only among so many, which no real page exceeds.
    const SEARCHED: usize = 1000;
    if let Value::Array(items) = object.entry(key).or_insert(json!([]))
        && !items.iter().take(SEARCHED).any(|item| *item == value)
    {
        items.push(value);
    }
}
