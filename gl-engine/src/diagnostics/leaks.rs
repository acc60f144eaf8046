//! State that is changed between a push and its pop, and that the mask does not cover.

use std::collections::BTreeMap;

use gl_raster::TextureKind;
use serde_json::json;

use super::finding::{Finding, Level};
use super::ledger::StackId;
use super::names::{listed, mask_bits, mask_name, push_command, texture_name};
use super::setters::{Other, Setter, Setters};
use super::{Watch, masks, reporter};
use crate::Context;
use crate::generated::variables::{AttribMask, ClientAttribMask, TextureState, VARIABLES, Variable, Variables};
use crate::objects::Handle;
use crate::state::{Stack, State, VariableInfo, VariableSet};
use crate::texture::{Texture, binding_variable, bindings};

/// A finding spells out no more of the variables that one call has set.
const MOST_NAMED: usize = 6;

/// What has changed since a push, whatever its mask.
struct Push {
    call: Setter,
    mask: u32,
    covered: VariableSet,
    written: VariableSet,
    /// What the written variables were at the push, and who had set them.
    values: Box<Variables>,
    setters: Vec<(Variable, usize, Option<Setter>)>,
    /// The textures that were bound at the push and have changed since, as they were then.
    textures: Vec<(Handle<Texture>, TextureState)>,
}

#[derive(Default)]
pub struct Pushes {
    /// The server's and the client's.
    open: [Vec<Push>; 2],
    spare_values: Vec<Box<Variables>>,
    /// For each call and mask, the enum that the mask is really, if any.
    pub verdicts: BTreeMap<((usize, usize), u32), Option<String>>,
}

impl Pushes {
    #[inline]
    pub fn before_write(&mut self, variable: Variable, old: &Variables, setters: &Setters) {
        for push in self.open.iter_mut().flatten().filter(|push| !push.written.contains(variable)) {
            push.written.insert(variable);
            push.values.copy(variable, old);
            push.setters.extend(setters.of(variable).iter().enumerate().map(|(at, setter)| (variable, at, *setter)));
        }
    }
}

struct Leak<'a> {
    info: &'static VariableInfo,
    setter: Setter,
    /// The variable's name, and its values at the push and after the pop.
    spell: Box<dyn Fn() -> [String; 3] + 'a>,
}

fn stack(state: &State, client: bool) -> &Stack {
    if client { &state.client } else { &state.server }
}

/// The leaks are those of one call.
fn describe(leaks: &[&Leak], push: &Push, pop: &Setter, client: bool) -> Finding {
    let spelt: Vec<_> = leaks.iter().map(|leak| (leak.spell)()).collect();
    let [name, before, after] = &spelt[0];
    let subject = if spelt.len() == 1 {
        format!("{name} escapes")
    } else {
        format!("{name} and {} more escape", spelt.len() - 1)
    };
    let message = format!("{subject} from {} and {}", push.call.origin.command.name, pop.origin.command.name);
    let mut finding = Finding::new(Level::Note, "leaked-state", &leaks[0].setter, message)
        .label(format!("{name} was {before} at the push, and is {after} after the pop"))
        .related(format!("the push saves {}", mask_name(push.mask, client)), Some(&push.call));
    finding.notes.extend(
        spelt[1..].iter().take(MOST_NAMED).map(|[name, before, after]| format!("{name} was {before}, and is {after}")),
    );
    let mut cures: Vec<_> = leaks.iter().map(|leak| leak.info.saving_bits()).collect();
    cures.sort_unstable();
    cures.dedup();
    for (bits, is_client) in cures {
        let (bits, command) = (mask_bits(bits, is_client), push_command(is_client));
        finding = finding.help(if is_client == client {
            format!("add {} to the mask of {command} to save it", listed(&bits, "or"))
        } else {
            let calls: Vec<_> = bits.iter().map(|bit| format!("{command}({bit})")).collect();
            format!(
                "this is {} state, which {} saves",
                if is_client { "client" } else { "server" },
                listed(&calls, "or")
            )
        });
    }
    let variables = leaks.iter().zip(&spelt).map(|(leak, [name, before, after])| {
        let (bits, is_client) = leak.info.saving_bits();
        json!({ "variable": name, "before": before, "after": after, "bits": mask_bits(bits, is_client), "push": push_command(is_client) })
    });
    finding.data("variables", variables.collect::<Vec<_>>())
}

impl Watch {
    fn push(&mut self, context: &Context, client: bool) {
        let Some(frame) = stack(&context.state, client).frames().last() else { return };
        self.ledger.push(StackId::Attributes { client }, self.call);
        self.check_mask(frame.mask, client);
        self.pushes.open[usize::from(client)].push(Push {
            call: self.call,
            mask: frame.mask,
            covered: match client {
                true => {
                    VariableSet::of_groups(ClientAttribMask::GROUPS, ClientAttribMask::from_bits_retain(frame.mask))
                }
                false => VariableSet::of_groups(AttribMask::GROUPS, AttribMask::from_bits_retain(frame.mask)),
            },
            written: VariableSet::EMPTY,
            values: self.pushes.spare_values.pop().unwrap_or_default(),
            setters: Vec::new(),
            textures: Vec::new(),
        });
    }

    fn pop(&mut self, context: &Context, client: bool, restored: VariableSet) {
        let values = &context.state.values;
        self.ledger.pop(StackId::Attributes { client }, self.call);
        // There is none if the push came before the watch.
        let push = self.pushes.open[usize::from(client)].pop();
        if let Some(push) = push.as_ref().filter(|_| self.settings.smallest_masks) {
            let changed =
                push.setters.iter().filter(|(variable, at, _)| push.values.differs(*variable, *at, &self.shadow));
            let groups = changed.map(|(variable, ..)| VARIABLES[*variable as usize].saving_bits());
            let textures = (!push.textures.is_empty()).then_some((TextureState::GROUPS.bits(), false));
            let needs = groups.chain(textures).filter(|(bits, is_client)| *bits != 0 && *is_client == client);
            masks::note_needs(&push.call, push.mask, client, needs.map(|(bits, _)| bits));
        }
        self.note_written(restored, values);
        let Some(mut push) = push else { return };
        for (variable, at, earlier) in push.setters.iter().filter(|(variable, ..)| push.covered.contains(*variable)) {
            let setter = &mut self.setters.of_mut(*variable)[*at];
            if let Some((setter, earlier)) = setter
                .as_mut()
                .zip(*earlier)
                .filter(|(setter, _)| setter.origin.identity() == self.call.origin.identity())
            {
                *setter = Setter { restored_by: Some(self.call.origin), ..earlier };
            }
        }
        if self.settings.diagnose {
            self.report_leaks(&push, values, client);
        }
        // Spare values would keep deleted objects alive.
        (push.written & Variable::BINDINGS).for_each(|variable| push.values.unbind(variable, None));
        self.pushes.spare_values.push(push.values);
    }

    /// The state of the other stack is left to the pop that is due there, if one is.
    fn report_leaks(&self, push: &Push, values: &Variables, client: bool) {
        let others = &self.pushes.open[usize::from(!client)];
        let is_ours =
            |info: &VariableInfo| info.saving_bits().0 != 0 && (info.saving_bits().1 == client || others.is_empty());
        let mut leaks = Vec::new();
        for &(variable, at, _) in push.setters.iter().filter(|(variable, ..)| !push.covered.contains(*variable)) {
            let info = &VARIABLES[variable as usize];
            if let Some(setter) = self.setters.of(variable)[at]
                && is_ours(info)
                && values.differs(variable, at, &push.values)
            {
                let spell = move || [info.instance_name(at), push.values.show(variable, at), values.show(variable, at)];
                leaks.push(Leak { info, setter, spell: Box::new(spell) });
            }
        }
        let is_saved = if client { !others.is_empty() } else { push.mask & TextureState::GROUPS.bits() != 0 };
        for (texture, before) in push.textures.iter().filter(|(texture, _)| !is_saved && !texture.is_deleted()) {
            let Texture { kind, state: after, .. } = *texture.lock();
            for at in before.differences(&after) {
                let Some(&setter) = self.setters.others.get(&Other::Parameter(texture.identity(), at)) else {
                    continue;
                };
                let info = &TextureState::VARIABLES[at];
                let name = move || format!("{} of {}", info.name, texture_name(texture.name, kind));
                leaks.push(Leak { info, setter, spell: Box::new(move || [name(), before.show(at), after.show(at)]) });
            }
        }
        for (at, leak) in leaks.iter().enumerate() {
            let is_same_call = |other: &&Leak| other.setter.origin.identity() == leak.setter.origin.identity();
            if !leaks[..at].iter().any(|other| is_same_call(&other)) {
                reporter::report(self.settings, (leak.setter.origin, std::ptr::from_ref(leak.info)), || {
                    describe(&leaks.iter().filter(is_same_call).collect::<Vec<_>>(), push, &self.call, client)
                });
            }
        }
    }

    fn check_compiling(&self, context: &Context, client: bool) {
        if client && context.is_compiling() {
            reporter::report(self.settings, ("compiling", self.origin()), || {
                let (command, list) = (self.origin().command.name, context.state.list_index());
                let message = format!("{command} is executed now, and is not compiled into display list {list}");
                Finding::new(Level::Warning, "client-stack-in-list", &self.call, message)
                    .label("executing the list will not do this")
                    .help("call it before glNewList or after glEndList: a list copies arrays and images when it is compiled")
                    .related("the list begins here", self.setters.of(Variable::ListIndex)[0].as_ref())
            });
        }
    }
}

impl Context {
    #[inline(always)]
    pub(crate) fn note_push(&mut self, client: bool) {
        if self.watch.is_some() {
            self.with_watch(move |watch, context| {
                watch.check_compiling(context, client);
                watch.push(context, client);
            });
        }
    }

    #[inline(always)]
    pub(crate) fn note_pop(&mut self, client: bool) {
        if self.watch.is_some() {
            let restored = self.state.take_written().unwrap_or(VariableSet::EMPTY);
            self.with_watch(move |watch, context| {
                watch.check_compiling(context, client);
                watch.pop(context, client, restored);
            });
        }
    }

    pub(crate) fn note_texture_parameters(
        &mut self,
        texture: &Handle<Texture>,
        kind: TextureKind,
        before: &TextureState,
        after: &TextureState,
    ) {
        self.with_watch(|watch, context| {
            let changed = before.differences(after).map(|at| (Other::Parameter(texture.identity(), at), watch.call));
            watch.setters.others.extend(changed);
            for push in watch.pushes.open.iter_mut().flatten() {
                let at_push =
                    if push.written.contains(binding_variable(kind)) { &*push.values } else { &context.state.values };
                let was_bound = bindings(at_push, kind)[..context.unit_count()]
                    .iter()
                    .any(|bound| bound.is(texture) || bound.name() | texture.name == 0);
                if was_bound && !push.textures.iter().any(|(own, _)| own.identity() == texture.identity()) {
                    push.textures.push((texture.clone(), *before));
                }
            }
        });
    }
}
