//! Leaves out every call that a fault does not need.

use crate::Call;

pub fn shrink(calls: &mut Vec<Call>, mut shows: impl FnMut(&[Call]) -> bool) {
    // Runs of calls, long ones first. The short ones come twice, since one removal may allow another.
    for length in [256, 128, 64, 32, 16, 8, 4, 2, 1, 2, 1] {
        let mut end = calls.len();
        while end > 0 {
            let start = end.saturating_sub(length);
            let shorter = [&calls[..start], &calls[end..]].concat();
            if shows(&shorter) {
                *calls = shorter;
                end = start;
            } else {
                end = if length == 2 && calls.len() < 20 { end - 1 } else { start };
            }
        }
    }
}
