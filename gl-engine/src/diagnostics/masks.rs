//! The masks of pushes: those that are really some other enum, and the smallest that would have done.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use super::finding::{Finding, Level};
use super::names::{is_enum_name, listed, mask_bits, mask_name, means_all_bits, offered_name, push_command};
use super::setters::Setter;
use super::settings::Settings;
use super::{Watch, reporter};
use crate::generated::variables::{AttribMask, ClientAttribMask, TextureState, VARIABLES, Variable};
use crate::objects::lock;

/// Programs do combine a few bits, whose sum then equals some enum by chance; hardly ever this many.
const UNLIKELY_BITS: u32 = 4;
const MOST_LINES_OF_A_CALL: usize = 4;

/// The enums that the source spells between the parentheses of a call.
fn spelt_enums(push: &Setter) -> Vec<String> {
    let source = push.origin.place.lines(MOST_LINES_OF_A_CALL).unwrap_or_default().join(" ");
    let after_name = source.split_once(push.origin.command.name).map_or("", |(_, rest)| rest);
    let words =
        after_name.split(')').next().unwrap_or_default().split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.filter(|word| word.starts_with("GL_")).map(str::to_owned).collect()
}

/// What was given in place of the stack's own bits. The source decides where it can be read; else the value must be an
/// enum's, and an unlikely sum of bits.
fn mistaken_enum(push: &Setter, mask: u32, client: bool) -> Option<String> {
    if mask == u32::MAX {
        return None;
    }
    // A macro of the program's own may start with GL_ too.
    let spelt: Vec<_> = spelt_enums(push).into_iter().filter(|name| is_enum_name(name)).collect();
    let is_own_bit = |name: &String| name.contains("_BIT") && name.starts_with("GL_CLIENT_") == client;
    if !spelt.is_empty() {
        return spelt.into_iter().find(|name| !is_own_bit(name));
    }
    if client {
        let has_other_bits = mask & !ClientAttribMask::all().bits() != 0;
        return has_other_bits.then(|| offered_name(mask).map_or_else(|| mask_name(mask, false), str::to_owned));
    }
    let is_unlikely = mask.count_ones() >= UNLIKELY_BITS || AttribMask::GL_ACCUM_BUFFER_BIT.bits() & mask != 0;
    offered_name(mask).filter(|name| is_unlikely && !name.contains("_BIT") && !means_all_bits(mask)).map(str::to_owned)
}

impl Watch {
    pub(super) fn check_mask(&mut self, mask: u32, client: bool) {
        if !self.settings.diagnose {
            return;
        }
        let call = self.call;
        let verdict = self
            .pushes
            .verdicts
            .entry((call.origin.identity(), mask))
            .or_insert_with(|| mistaken_enum(&call, mask, client));
        let Some(name) = verdict else { return };
        reporter::report(self.settings, ("mask", call.origin, mask), || {
            let known = if client { ClientAttribMask::all().bits() } else { AttribMask::all().bits() };
            let effect = match mask & known {
                0 => "as a mask, it saves nothing".into(),
                bits => format!("as a mask, it happens to mean {}", mask_name(bits, client)),
            };
            let message = format!("{name} is no mask for {}", push_command(client));
            let finding = Finding::new(Level::Warning, "not-a-mask", &call, message).label(effect);
            let mut variables = VARIABLES.iter().chain(TextureState::VARIABLES);
            let series = name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned() + "i";
            match variables.find(|info| info.name == name || info.name == series).map(|info| info.saving_bits()) {
                Some((bits, is_client)) if bits != 0 => {
                    let calls: Vec<_> = mask_bits(bits, is_client)
                        .iter()
                        .map(|bit| format!("{}({bit})", push_command(is_client)))
                        .collect();
                    finding.help(format!("{} saves {name}", listed(&calls, "or")))
                }
                _ if name.contains("_BIT") => finding.help(format!("it is a mask for {}", push_command(!client))),
                _ => finding.help(format!("a mask is made of bits such as {}", mask_name(1, client))),
            }
        });
    }
}

struct Needs {
    push: Setter,
    client: bool,
    /// For each variable that changed, the bits of which one must be in the mask.
    choices: BTreeSet<u32>,
}

type PushWithMask = ((usize, usize), u32);

/// Over all the times that each push was made.
static NEEDS: Mutex<BTreeMap<PushWithMask, Needs>> = Mutex::new(BTreeMap::new());

pub fn note_needs(push: &Setter, mask: u32, client: bool, choices: impl Iterator<Item = u32>) {
    let fresh = || Needs { push: *push, client, choices: BTreeSet::new() };
    lock(&NEEDS).entry((push.origin.identity(), mask)).or_insert_with(fresh).choices.extend(choices);
}

/// The mask with the fewest bits, and then the fewest variables, that has a bit of each choice.
fn smallest(choices: &[u32], chosen: u32) -> u32 {
    let Some(open) = choices.iter().find(|choice| **choice & chosen == 0) else { return chosen };
    let variables =
        |mask: u32| Variable::ALL.iter().filter(|own| VARIABLES[**own as usize].server.bits() & mask != 0).count();
    let candidates = (0..u32::BITS).filter(|bit| open >> bit & 1 != 0).map(|bit| smallest(choices, chosen | 1 << bit));
    candidates.min_by_key(|mask| (mask.count_ones(), variables(*mask))).unwrap_or(chosen)
}

pub fn report_smallest(settings: &Settings) {
    let mut needs: Vec<_> = std::mem::take(&mut *lock(&NEEDS)).into_iter().collect();
    needs.sort_by_key(|(_, needs)| needs.push.origin.place);
    for ((_, mask), Needs { push, client, choices }) in needs {
        let choices: Vec<_> = choices.into_iter().collect();
        let least = smallest(&choices, 0);
        let is_as_good = mask.count_ones() == least.count_ones() && choices.iter().all(|choice| choice & mask != 0);
        if !is_as_good {
            reporter::report(settings, ("smallest", push.origin, mask), || {
                let message = match least {
                    0 => format!("{} has nothing to save", push_command(client)),
                    _ => format!("the smallest mask for {} is {}", push_command(client), mask_name(least, client)),
                };
                Finding::new(Level::Note, "smallest-mask", &push, message)
                    .label(format!("it was given {}", mask_name(mask, client)))
                    .note("this holds for what changed before its pop in this run")
                    .data("mask", mask_bits(least, client))
            });
        }
    }
}
