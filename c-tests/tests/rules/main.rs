//! Every error rule of the table, provoked from C: it gives its code, changes no state, and is explained.

mod solver;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use c_tests::Program;
use gl_spec::table::{Command, Inputs, Rule, Table, Term};
use solver::{Arguments, Situation, Solver};

static TABLE: LazyLock<Table> = LazyLock::new(|| Table::load(&Inputs::default()).unwrap());

/// The smallest limits differ from each other, which lets the rule for each be told apart.
const LIMITS: (&str, &str) = ("GLASSBOX_LIMITS", "minimum");

struct Case {
    name: String,
    rule: &'static Rule,
    arguments: Arguments,
    /// Its line in C, but for its number.
    line: String,
}

fn situations() -> Vec<Situation> {
    let conditions = TABLE.commands.values().flat_map(|command| &command.rules).map(|rule| &rule.condition);
    let names = conditions
        .flat_map(solver::terms)
        .filter_map(|term| if let Term::Variable(name) = term { Some(name) } else { None });
    let names: BTreeSet<&String> = names.collect();
    let values: Vec<String> = names.iter().map(|name| TABLE.enums[*name].to_string()).collect();
    let run = Program::new("rules.c").run(&values.iter().map(String::as_str).collect::<Vec<_>>(), &[LIMITS]);
    run.assert_success();
    let situation = |line: &str| {
        let mut words = line.split(' ');
        let name = words.next().unwrap().to_owned();
        Situation {
            name,
            variables: names.iter().map(|name| name.to_string()).zip(words.map(|word| word.parse().unwrap())).collect(),
        }
    };
    run.stdout.lines().map(situation).collect()
}

fn case(command: &'static Command, index: usize, situation: &Situation) -> Option<Case> {
    let (solver, rule) = (Solver { table: &TABLE, command, situation }, &command.rules[index]);
    let arguments = solver.solve(index)?;
    let passed = command.parameters.iter().enumerate().map(|(at, (name, ty))| match ty.strip_suffix('*') {
        Some(element) if solver.is_value(at) => format!("(({element}[4]){{{}}})", arguments["param"]),
        Some(_) => "(void *)memory".to_owned(),
        None => arguments[if solver.is_value(at) { "param" } else { name }].to_string(),
    });
    let types: Vec<&str> = command.parameters.iter().map(|(_, ty)| ty.as_str()).collect();
    let types = if types.is_empty() { "void".to_owned() } else { types.join(", ") };
    let function = format!(
        "(({} (APIENTRY *)({types}))(void (*)(void))OSMesaGetProcAddress(\"{}\"))",
        command.result, command.name
    );
    let name = format!("{} when {}", command.name, rule.condition);
    let line =
        format!("\"{name}\", {}, {}, {function}({})", situation.name, rule.code, passed.collect::<Vec<_>>().join(", "));
    Some(Case { name, rule, arguments, line })
}

/// The ways in which a message may spell a value: as a number, in hexadecimal, or by one of its names.
fn spellings(value: f64) -> Vec<String> {
    let names = TABLE.enums.iter().filter(|(_, own)| f64::from(**own) == value).map(|(name, _)| name.clone());
    names
        .chain([
            value.to_string(),
            format!("{value:?}"),
            format!("{:#06X}", value as u32),
            format!("{:#X}", value as u32),
        ])
        .collect()
}

fn complaint(case: &Case, message: &str) -> Option<String> {
    let words: BTreeSet<&str> =
        message.split(|letter: char| !letter.is_alphanumeric() && !"_-.".contains(letter)).collect();
    let holds = |value: f64| spellings(value).iter().any(|own| words.contains(own.as_str()));
    let holds_bits =
        |mask: u32| (0..32).map(|bit| mask & 1 << bit).filter(|bit| *bit != 0).all(|bit| holds(bit.into()));
    let is_given = |parameter: &&str| {
        let value = case.arguments[*parameter];
        holds(value) || (*parameter == "mask" && holds_bits(value as u32))
    };
    let reason = format!("fails with {}: {}", case.rule.code, TABLE.explain(&case.rule.condition));
    let is_right = message.contains(&reason) && solver::culprits(&case.rule.condition).iter().all(is_given);
    (!is_right).then(|| format!("{} with {:?} was explained as:\n{message}", case.name, case.arguments))
}

fn provoke(cases: &[&Case], version: &str) {
    let lines: String =
        cases.iter().enumerate().map(|(number, case)| format!("CASE({number}, {})\n", case.line)).collect();
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("rules-{version}.h"));
    fs::write(&file, lines).unwrap();
    let program = Program::with_flags("rules.c", &[&format!("-DCASES={:?}", file.display().to_string()), "-lopengl32"]);
    let run = program.run(&[], &[LIMITS, ("GLASSBOX_GL_VERSION", version), ("GLASSBOX_DIAGNOSE", "1")]);
    assert_eq!(run.stdout, format!("{} passed, 0 failed\n", cases.len()));
    let messages: Vec<&str> = run
        .stderr
        .split("\ncase: ")
        .skip(1)
        .filter_map(|part| Some(part.split_once('\n')?.1.split_once("end of case")?.0))
        .collect();
    assert_eq!(messages.len(), cases.len());
    // A message quotes the source line, which holds the arguments whether or not the message does.
    let own_words =
        |message: &str| message.lines().filter(|line| !line.contains("CASE(")).collect::<Vec<_>>().join("\n");
    let complaints: Vec<String> =
        cases.iter().zip(messages).filter_map(|(case, message)| complaint(case, &own_words(message))).collect();
    assert!(
        complaints.is_empty(),
        "{} messages are wrong:\n{}",
        complaints.len(),
        complaints[..complaints.len().min(10)].join("\n")
    );
}

#[test]
fn each_templated_rule_gives_its_code_and_reason_and_changes_nothing() {
    let situations = situations();
    let (mut cases, mut unreachable) = (Vec::new(), Vec::new());
    for command in TABLE.commands.values() {
        for (index, rule) in command.rules.iter().enumerate().filter(|(_, rule)| !rule.condition.is_named()) {
            match situations.iter().find_map(|situation| case(command, index, situation)) {
                Some(case) => cases.push(case),
                None => unreachable.push(format!("{} when {}", command.name, rule.condition)),
            }
        }
    }
    // There are no colour-index framebuffers.
    assert!(matches!(&unreachable[..], [only] if only.ends_with("get(GL_INDEX_MODE) != 0")), "{unreachable:#?}");
    let (older, newest): (Vec<&Case>, Vec<&Case>) = cases.iter().partition(|case| case.rule.before.is_some());
    provoke(&newest, "1.5");
    provoke(&older, "1.4");
    println!("{} rules provoked", cases.len());
}

#[test]
fn each_named_condition_has_a_case_that_passes() {
    let source = include_str!("../../programs/conditions.c");
    let missing: Vec<&String> = TABLE
        .conditions
        .keys()
        .filter(|name| !["RUN", "RUN_BARE"].iter().any(|run| source.contains(&format!("{run}({name});"))))
        .collect();
    assert!(missing.is_empty(), "conditions.c has no case for {missing:?}");
    Program::new("conditions.c").passes(&[]);
}
