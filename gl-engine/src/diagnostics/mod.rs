//! Saying why a call failed, and which state leaked.
//!
//! A context that is asked to has a [`Watch`], through which each of its calls passes. The engine's `note_*` hooks tell
//! the watch what happens within a call, and do nothing without one. Findings go to the process's one reporter.

mod argument;
mod description;
mod drawing;
mod errors;
mod finding;
mod frames;
mod leaks;
mod ledger;
mod masks;
mod names;
mod place;
mod render;
mod reporter;
mod setters;
mod settings;
mod snapshot;
mod watch;

pub use argument::Argument;
pub use description::{CommandInfo, EnumInfo, Meaning, ParameterInfo, RuleInfo, RuleKind};
pub use setters::{Origin, Other};
pub use snapshot::{Difference, Snapshot};
pub use watch::{Call, Watch, report_call_without_context};
