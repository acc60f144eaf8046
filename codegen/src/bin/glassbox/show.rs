//! `glassbox show`: what the table knows of a name, and the source of each fact.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use gl_spec::table::{Accepted, Command, Group, Lists, Scalar, Source, Sourced, Storage, Table, Term, Variable};
use gl_spec::text::closest;

use crate::check::TableOptions;
use crate::{Outcome, print};

/// Print what the table knows of a command, a state variable or an attribute bit, with the source of each fact
#[derive(clap::Args)]
pub struct Args {
    /// glPopAttrib, glFog, GL_FOG_MODE, GL_FOG_BIT; in any case, and with or without the prefix
    name: String,
    /// Pages that override the stored facts [default: $GLASSBOX_PAGES]
    #[arg(long, value_name = "PATH")]
    pages: Vec<PathBuf>,
    #[command(flatten)]
    table: TableOptions,
}

pub fn run(args: Args) -> Outcome {
    let table = Table::load(&args.table.inputs(args.pages))?;
    for warning in &table.warnings {
        eprintln!("warning: {warning}");
    }
    let spellings = [args.name.clone(), args.name.to_uppercase(), format!("GL_{}", args.name.to_uppercase())];
    let mut sheets = spellings.iter().map(|name| of_enum(&table, name)).find(|own| !own.is_empty()).unwrap_or_default();
    for name in [args.name.clone(), format!("gl{}", args.name)] {
        sheets.extend(table.commands_called(&name).into_iter().map(|name| command(&table, &table.commands[name])));
    }
    if sheets.is_empty() {
        let known = table.commands.keys().chain(table.enums.keys()).map(String::as_str);
        let hint = closest(&args.name, known).map(|known| format!("; did you mean `{known}`?")).unwrap_or_default();
        let (name, version) = (args.name, table.version);
        return Err(
            format!("`{name}` is no command or enum of OpenGL {version} or the extensions on offer{hint}").into()
        );
    }
    print(&sheets.iter().map(|sheet| sheet.0.as_str()).collect::<Vec<_>>().join("\n"))?;
    Ok(ExitCode::SUCCESS)
}

/// A title, and a labelled line for each fact.
struct Sheet(String);

impl Sheet {
    fn new(title: &str, source: &Source) -> Self {
        Self(format!("{title}  [{source}]\n"))
    }

    fn fact(&mut self, label: &str, text: impl std::fmt::Display, source: &Source) {
        self.0 += &format!("  {label:<9} {text}  [{source}]\n");
    }

    /// One line for each source and version.
    fn set(&mut self, label: &str, key: &str, set: &[Accepted], command: &Command) {
        let mut parts: BTreeMap<_, (Vec<String>, &Source)> = BTreeMap::new();
        for Accepted { member, since, source } in set {
            parts
                .entry((command.since.max(*since), source.to_string()))
                .or_insert((Vec::new(), source))
                .0
                .push(member.to_string());
        }
        for ((since, _), (members, source)) in parts {
            let since = if since > command.since { format!(", since {since}") } else { String::new() };
            self.fact(label, format!("{key}{since}: {}", members.join(" ")), source);
        }
    }
}

fn command(table: &Table, command: &Command) -> Sheet {
    let parameters = command.parameters.iter().map(|(name, ty)| format!("{ty} {name}").replace("* ", "*"));
    let prototype = format!("{} {}({})", command.result, command.name, parameters.collect::<Vec<_>>().join(", "));
    let mut sheet = Sheet::new(&prototype, &command.source);
    sheet.fact("since", format!("OpenGL {}", command.since), &command.source);
    if !command.aliases.is_empty() {
        sheet.fact("aliases", command.aliases.join(" "), &Source::Registry);
    }
    let lists = match command.lists.value {
        Lists::Compiled => "compiled into display lists",
        Lists::Executed => "not compiled into display lists, but executed at once",
        Lists::CompiledExceptProxies => "compiled into display lists, unless the target is a proxy",
    };
    sheet.fact("lists", lists, &command.lists.source);
    for rule in &command.rules {
        let before = rule.before.map(|version| format!(", before OpenGL {version}")).unwrap_or_default();
        sheet.fact("error", format!("{}: {}{before}", rule.code, table.explain(&rule.condition)), &rule.source);
    }
    command.accepted.iter().for_each(|(parameter, set)| sheet.set("accepts", parameter, set, command));
    command.accepted_values.iter().for_each(|(name, set)| sheet.set("values", name, set, command));
    for (label, text) in [("queries", command.queries.join(" ")), ("page", command.page.clone().unwrap_or_default())] {
        if !text.is_empty() {
            sheet.0 += &format!("  {label:<9} {text}\n");
        }
    }
    sheet
}

fn of_enum(table: &Table, name: &str) -> Vec<Sheet> {
    let series = name.strip_suffix('I').map(|stem| format!("{stem}i")).unwrap_or_default();
    let variables =
        [name, &series].into_iter().flat_map(|name| table.variables_named(name)).filter(|_| name.starts_with("GL_"));
    let mut sheets: Vec<Sheet> = variables.map(variable).collect();
    sheets.extend(table.groups.iter().filter(|own| own.bit == name).map(|own| group(table, own)));
    if let Some(value) = table.enums.get(name).filter(|_| sheets.is_empty()) {
        sheets.push(Sheet::new(
            &format!("{name} = {value:#06X}, which is no state variable and no attribute bit"),
            &Source::Registry,
        ));
    }
    sheets
}

fn variable(variable: &Variable) -> Sheet {
    let scalar = match &variable.ty.scalar {
        Scalar::Enum(_) => "enum".to_owned(),
        Scalar::Binding(kind) => format!("{kind} name").to_lowercase(),
        plain => format!("{plain:?}").to_lowercase(),
    };
    let count = if variable.ty.count == 1 { String::new() } else { format!("[{}]", variable.ty.count) };
    let title = format!("{}: {scalar}{count}, one for each {}", variable.name, variable.scope);
    let mut sheet = Sheet::new(&title, &variable.source);
    sheet.fact("since", format!("OpenGL {}", variable.since), &Source::Registry);
    if variable.storage != Storage::WriteOnly {
        sheet.fact("getter", format!("gl{}", variable.getter), &variable.source);
    }
    let mut value = |index: Option<usize>, Sourced { value, source }: &Sourced<Vec<Term>>| {
        let mut terms: Vec<String> = value.iter().map(|term| element(variable, term)).collect();
        terms.extend(index.map(|index| format!("for {} {index}", variable.scope)));
        if !terms.is_empty() {
            sheet.fact(
                if variable.storage == Storage::Limit { "at least" } else { "initial" },
                terms.join(" "),
                source,
            );
        }
    };
    value(None, &variable.initial);
    variable.initial_at.iter().for_each(|(index, initial)| value(Some(*index), initial));
    variable.groups.iter().for_each(|group| sheet.fact("saved by", &group.value, &group.source));
    if variable.groups.is_empty() {
        sheet.0 += "  saved by  no attribute bit\n";
    }
    sheet
}

fn element(variable: &Variable, term: &Term) -> String {
    match (&variable.ty.scalar, term) {
        (Scalar::Bool, Term::Number(number)) => if *number == 0.0 { "GL_FALSE" } else { "GL_TRUE" }.to_owned(),
        (Scalar::Uint, Term::Number(number)) if *number < 0.0 => "all ones".to_owned(),
        _ => term.to_string(),
    }
}

fn group(table: &Table, group: &Group) -> Sheet {
    let push = if group.client { "glPushClientAttrib" } else { "glPushAttrib" };
    let mut sheet = Sheet::new(&format!("{} = {:#010X}, a bit of {push}", group.bit, group.value), &Source::Registry);
    for variable in &table.variables {
        let is_simple = matches!(variable.getter.as_str(), "Get" | "IsEnabled");
        let getter = if is_simple { String::new() } else { format!(" of gl{}", variable.getter) };
        for membership in variable.groups.iter().filter(|own| own.value == group.bit) {
            sheet.fact("saves", format!("{}{getter}", variable.name), &membership.source);
        }
    }
    sheet
}
