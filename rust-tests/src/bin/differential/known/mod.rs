//! The differences where the specification allows both or sides with us. docs/conformance.md gives the clause for each.

mod excused;
pub mod nudges;
mod withheld;

pub use excused::excuse;
pub use withheld::{avoided, is_lacking, refused};

/// It ends the sequence.
pub const CRASHES: &str = "crashes";
/// Both sides get a vertex before the glEnd.
pub const EMPTY_PRIMITIVES: &str = "empty primitives in lists";

#[test]
fn the_manual_lists_each_known_difference() {
    let manual = include_str!("../../../../../docs/conformance.md").to_lowercase();
    let withheld = withheld::AVOIDED
        .iter()
        .chain(withheld::REFUSED)
        .map(|it| it.0)
        .chain(withheld::AVOIDED_AFTER.iter().map(|it| it.0));
    let others = [nudges::INCOMPLETE_POPS, CRASHES, EMPTY_PRIMITIVES];
    for name in withheld.chain(excused::EXCUSED.iter().map(|it| it.0)).chain(others) {
        assert!(manual.contains(&format!("\n| {} |", name.to_lowercase())), "{name}");
    }
}
