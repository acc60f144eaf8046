//! Errors explained, from the table's rules.

use super::argument::Arguments;
use super::finding::{Finding, Level};
use super::ledger::StackId;
use super::names::{enum_name, foreign_name, listed};
use super::setters::Other;
use super::{Argument, CommandInfo, EnumInfo, RuleInfo, RuleKind, Watch, reporter};
use crate::Context;
use crate::caller::with_answer;
use crate::framebuffer::Side;
use crate::generated::descriptions::NEWEST_VERSION;
use crate::generated::enums::{PointerQuery, Query};
use crate::generated::gl;
use crate::number::Element;
use crate::version::Version;

/// Of a longer list of accepted enums, a message names only those that are spelt most like the wrong one.
const MOST_LISTED: usize = 24;
const MOST_SUGGESTED: usize = 6;
const LONGEST_SERIES: u32 = 32;

fn kind_of(code: u32) -> &'static str {
    match code {
        gl::GL_INVALID_ENUM => "invalid-enum",
        gl::GL_INVALID_VALUE => "invalid-value",
        gl::GL_STACK_OVERFLOW => "stack-overflow",
        gl::GL_STACK_UNDERFLOW => "stack-underflow",
        gl::GL_OUT_OF_MEMORY => "out-of-memory",
        gl::GL_INVALID_FRAMEBUFFER_OPERATION => "invalid-framebuffer-operation",
        _ => "invalid-operation",
    }
}

impl Watch {
    fn error(&self, code: u32, reason: &str) -> Finding {
        let (command, name) = (self.call.origin.command.name, enum_name(code, &[]));
        Finding::new(Level::Error, kind_of(code), &self.call, format!("{command} fails with {name}: {reason}"))
            .data("code", name)
    }
}

impl Context {
    pub(crate) fn report_out_of_memory(&self) {
        let Some(watch) = &self.watch else { return };
        reporter::report(watch.settings, ("memory", watch.origin()), || {
            watch.error(gl::GL_OUT_OF_MEMORY, "there is no memory for it, or for the drawing before it")
        });
    }

    /// Without a rule, the command is too new.
    pub(crate) fn report_error(
        &self,
        form: &'static CommandInfo,
        rule: Option<&'static RuleInfo>,
        arguments: &[Argument],
    ) {
        let Some(watch) = &self.watch else { return };
        // One line can be given many wrong enums, each for a reason of its own. Wrong numbers are one mistake.
        let wrong_enum = rule.filter(|rule| rule.kind == RuleKind::NotAccepted).and_then(|rule| rule.culprits.first());
        let wrong_enum = wrong_enum.and_then(|at| arguments[usize::from(*at)].raw_enum());
        reporter::report(watch.settings, (watch.origin(), rule.map(std::ptr::from_ref), wrong_enum), || {
            let arguments = Arguments(form, arguments);
            let finding = match rule {
                Some(rule) => self.explain(watch, rule, &arguments),
                None => watch.error(gl::GL_INVALID_OPERATION, &format!("it {}", self.needs(form.since))),
            };
            let named: serde_json::Map<_, _> =
                arguments.named().map(|(name, value)| (name.into(), value.into())).collect();
            let mut finding = finding.data("arguments", named);
            finding.notes.insert(0, format!("the call is {}", arguments.call(watch.call.origin.command.name)));
            if form.page.is_empty() {
                finding
            } else {
                finding.help(format!("see {}", form.page)).data("page", form.page)
            }
        });
    }

    fn needs(&self, version: Version) -> String {
        format!("needs OpenGL {version}, and this context is {}", self.version)
    }

    fn explain(&self, watch: &Watch, rule: &RuleInfo, arguments: &Arguments) -> Finding {
        let mut culprits = rule.culprits.iter().map(|at| usize::from(*at));
        let values =
            culprits.clone().map(|at| format!("`{}` is {}", arguments.0.parameters[at].name, arguments.value(at)));
        let mut finding = watch.error(rule.code, rule.reason).label(listed(&values.collect::<Vec<_>>(), "and"));
        finding.notes.extend(
            rule.variables.iter().filter_map(|(raw, name)| Some(format!("{name} is {}", self.value_of(*raw)?))),
        );
        if rule.code == gl::GL_INVALID_FRAMEBUFFER_OPERATION {
            let side = if self.is_incomplete(Side::Draw) { Side::Draw } else { Side::Read };
            let status = enum_name(self.framebuffer_status(side), &[]);
            finding = finding.note(format!("the status of framebuffer {} is {status}", self.framebuffer(side).name()));
        }
        match (rule.kind, culprits.next_back()) {
            (RuleKind::NotAccepted, Some(at)) => self.offer_accepted(finding, arguments, at),
            (RuleKind::InsideBeginEnd, _) => {
                finding.related("the primitive begins here", watch.setters.others.get(&Other::Primitive))
            }
            (RuleKind::StackFull, _) => {
                let stack = match arguments.0.name {
                    "glPushAttrib" => StackId::Attributes { client: false },
                    "glPushClientAttrib" => StackId::Attributes { client: true },
                    "glPushMatrix" => StackId::Matrix(self.current_stack()),
                    _ => return finding,
                };
                watch.ledger.name_pushes(stack, finding)
            }
            _ => finding,
        }
    }

    fn value_of(&self, variable: u32) -> Option<String> {
        if let Some(name) = PointerQuery::from_raw(variable) {
            return Some(with_answer::<crate::caller::Address>(|out| self.get_pointer(name, out)).show());
        }
        let name = Query::from_raw(variable)?;
        let value = with_answer::<f64>(|out| self.get(name, out));
        let is_enum = matches!(name, Query::RenderMode | Query::ActiveTexture | Query::MatrixMode);
        Some(if is_enum { enum_name(value as u32, &[]) } else { value.show() })
    }

    fn offer_accepted(&self, mut finding: Finding, arguments: &Arguments, at: usize) -> Finding {
        let Some((accepted, raw)) = arguments.accepted(at).zip(arguments.1[at].raw_enum()) else { return finding };
        let (given, parameter) = (arguments.value(at), arguments.0.parameters[at].name);
        let continues_series = |info: &&EnumInfo| {
            let is_its_name = |stem| given.starts_with(stem) || given.starts_with("0x");
            raw.wrapping_sub(info.value) < LONGEST_SERIES && info.name.strip_suffix('i').is_some_and(is_its_name)
        };
        if let Some(info) = accepted.iter().find(|info| info.value == raw || continues_series(info)) {
            finding = finding.note(match info.since > self.version {
                true => format!("here {given} {}", self.needs(info.since)),
                false => format!("that is {} for i = {}, beyond this context's limit", info.name, raw - info.value),
            });
        } else if let Some((_, home)) = foreign_name(raw) {
            finding = finding
                .note(format!("{given} comes with {home}, which Glassbox (OpenGL {NEWEST_VERSION}) does not offer"));
        }
        let mut names: Vec<_> =
            accepted.iter().filter(|info| info.since <= self.version).map(|info| info.name).collect();
        let finding = finding.data("accepted", names.clone());
        if names.len() <= MOST_LISTED {
            let names = if names.is_empty() { "nothing in this context".into() } else { listed(&names, "and") };
            return finding.help(format!("`{parameter}` accepts {names}"));
        }
        names.sort_by_cached_key(|name| strsim::levenshtein(name, &given));
        finding.help(format!(
            "`{parameter}` accepts {} enums, such as {}",
            names.len(),
            listed(&names[..MOST_SUGGESTED], "and")
        ))
    }
}
