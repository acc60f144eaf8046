//! The way of a watched call.

use serde_json::json;

use super::argument::Arguments;
use super::finding::{Finding, Level};
use super::leaks::Pushes;
use super::ledger::Ledger;
use super::names::enum_name;
use super::place::{self, RecentPlaces};
use super::setters::{Origin, Other, Setter, Setters};
use super::settings::Settings;
use super::{Argument, CommandInfo, render, reporter};
use crate::Context;
use crate::generated::variables::Variables;
use crate::lists::List;
use crate::state::VariableSet;
use crate::version::Version;

/// A call as its entry point sees it.
pub struct Call<'a> {
    pub command: &'static CommandInfo,
    pub arguments: &'a dyn Fn() -> Vec<Argument>,
    /// An address in the entry point's stack frame.
    pub anchor: usize,
    /// If it is known without a walk of the stack.
    pub return_address: Option<usize>,
}

/// Stands for whatever changes state between OpenGL's commands.
static WINDOW_SYSTEM: CommandInfo = CommandInfo {
    name: "the window system",
    since: Version::new(1, 0),
    parameters: &[],
    returns_enum: false,
    rules: &[],
    page: "",
};
const BETWEEN_CALLS: Setter =
    Setter { origin: Origin { command: &WINDOW_SYSTEM, place: &place::UNKNOWN }, replay: None, restored_by: None };

pub struct Watch {
    pub(super) settings: &'static Settings,
    /// The call in progress, or the entry of a list.
    pub(super) call: Setter,
    places: RecentPlaces,
    /// The variables as they were before that call.
    pub(super) shadow: Box<Variables>,
    pub(super) setters: Setters,
    pub(super) pushes: Pushes,
    pub(super) ledger: Ledger,
    /// Since the last frame ended.
    pub has_drawn: bool,
}

impl Watch {
    pub fn origin(&self) -> Origin {
        self.call.origin
    }

    pub(super) fn note_written(&mut self, written: VariableSet, values: &Variables) {
        written.for_each(|variable| {
            self.pushes.before_write(variable, &self.shadow, &self.setters);
            match self.setters.of_mut(variable) {
                [only] => *only = Some(self.call),
                setters => {
                    let changed =
                        setters.iter_mut().enumerate().filter(|(at, _)| values.differs(variable, *at, &self.shadow));
                    changed.for_each(|(_, setter)| *setter = Some(self.call));
                }
            }
            self.shadow.copy(variable, values);
        });
    }
}

fn trace(settings: &Settings, call: &Call, origin: Origin, is_nested: bool, result: &Argument) {
    let (command, arguments) = (call.command, (call.arguments)());
    let arguments = Arguments(command, &arguments);
    let result = match (result, result.raw_enum().filter(|_| command.returns_enum)) {
        (Argument::Nothing, _) => None,
        (_, Some(0)) if command.name == "glGetError" => Some("GL_NO_ERROR".into()),
        (_, Some(raw)) => Some(enum_name(raw, &[])),
        (_, None) => Some(result.plain()),
    };
    let line = if settings.json {
        let arguments: serde_json::Map<_, _> =
            arguments.named().map(|(name, value)| (name.into(), value.into())).collect();
        let place = render::place_as_json(origin.place);
        json!({ "kind": "call", "command": command.name, "arguments": arguments, "result": result, "place": place })
            .to_string()
    } else {
        let (indent, result) = (if is_nested { "  " } else { "" }, result.map(|result| format!(" -> {result}")));
        format!("{indent}{}{}  // {}", arguments.call(command.name), result.unwrap_or_default(), origin.place)
    };
    reporter::print(settings, &(line + "\n"));
}

pub fn report_call_without_context(call: &Call) {
    let Some(settings) = Settings::get().ok().filter(|settings| settings.diagnose || settings.trace) else { return };
    let origin = Origin { command: call.command, place: place::of_call(call) };
    if settings.trace {
        trace(settings, call, origin, false, &Argument::Nothing);
    }
    reporter::report(settings, ("no context", origin), || {
        let message = format!("{} does nothing, because this thread has no current context", call.command.name);
        Finding::new(Level::Warning, "no-current-context", &Setter { origin, ..BETWEEN_CALLS }, message)
            .note(format!("the call is {}", Arguments(call.command, &(call.arguments)()).call(call.command.name)))
            .help(
                "make a context current on this thread first, with OSMesaMakeCurrent, glXMakeCurrent or wglMakeCurrent",
            )
    });
}

impl Context {
    pub(crate) fn watch_if_asked(&mut self) -> Result<(), String> {
        let settings = Settings::get()?;
        reporter::note_context(settings);
        if settings.need_a_watch() {
            self.start_watching(settings);
        }
        Ok(())
    }

    pub(super) fn start_watching(&mut self, settings: &'static Settings) {
        self.state.note_writes();
        self.intercepts_calls = true;
        self.watch = Some(Box::new(Watch {
            settings,
            call: BETWEEN_CALLS,
            places: RecentPlaces::default(),
            shadow: Box::new(self.state.values.clone()),
            setters: Setters::default(),
            pushes: Pushes::default(),
            ledger: Ledger::new(settings),
            has_drawn: false,
        }));
    }

    /// Whether the next call must go through [`Self::begin_watched_call`].
    #[inline(always)]
    pub fn intercepts_calls(&self) -> bool {
        self.intercepts_calls
    }

    /// The call itself must follow, and then [`Self::end_watched_call`].
    pub fn begin_watched_call(&mut self, call: &Call, has_result: bool) {
        let is_nested = self.is_inside_begin_end() && call.command.name != "glEnd";
        self.intercepts_calls = false;
        if let Some(watch) = &mut self.watch {
            watch.call.origin = Origin { command: call.command, place: watch.places.of_call(call) };
            // Before the call, so that a trace ends with the call that a program dies in.
            if watch.settings.trace && !has_result {
                trace(watch.settings, call, watch.origin(), is_nested, &Argument::Nothing);
            }
        }
    }

    pub fn end_watched_call(&mut self, call: &Call, result: Option<&Argument>) {
        self.note_writes();
        if let Some(watch) = &mut self.watch {
            if let Some(result) = result.filter(|_| watch.settings.trace) {
                trace(watch.settings, call, watch.origin(), false, result);
            }
            watch.call = BETWEEN_CALLS;
            self.intercepts_calls = true;
        }
    }

    /// Ascribes what was written since the last time to the call in progress.
    #[inline]
    pub(crate) fn note_writes(&mut self) {
        if let Some(watch) = &mut self.watch
            && let Some(written) = self.state.take_written()
        {
            watch.note_written(written, &self.state.values);
        }
    }

    #[inline(always)]
    pub(crate) fn note_other_write(&mut self, other: Other) {
        if self.watch.is_some() {
            self.with_watch(|watch, _| _ = watch.setters.others.insert(other, watch.call));
        }
    }

    /// Lends the watch and the rest of the context at once.
    #[cold]
    #[inline(never)]
    pub(super) fn with_watch(&mut self, visit: impl FnOnce(&mut Watch, &Context)) {
        if let Some(mut watch) = self.watch.take() {
            visit(&mut watch, self);
            self.watch = Some(watch);
        }
    }

    /// Ascribes what `replay` does to the entry of a list.
    pub(crate) fn as_entry_of_list(&mut self, name: u32, list: &List, at: usize, replay: impl FnOnce(&mut Self)) {
        let Some(outer) = self.watch.as_ref().map(|watch| watch.call) else { return replay(self) };
        // A list that was compiled before the watch began has no origins, or only some.
        let origin = if list.origins.len() == list.ops.len() { list.origins[at] } else { outer.origin };
        let caller = outer.replay.map_or(outer.origin, |(_, caller)| caller);
        self.set_call(Setter { origin, replay: Some((name, caller)), restored_by: None });
        replay(self);
        self.note_writes();
        self.set_call(outer);
    }

    fn set_call(&mut self, call: Setter) {
        if let Some(watch) = &mut self.watch {
            watch.call = call;
        }
    }
}
