//! The table that `:profile` prints.

use std::cmp::Reverse;

use crate::back::evaluate::{Cost, Profile};
use crate::base::diagnostic::count;

/// A row for each function that ran, the dearest first, and then the totals.
pub(super) fn table(Profile { mut costs, peak_bytes, peak_depth }: Profile) -> String {
    // A function on `number` has a version for each type.
    costs.dedup_by(|later, first| {
        let is_same = later.site == first.site;
        if is_same {
            first.calls += later.calls;
            first.steps += later.steps;
            first.cells += later.cells;
        }
        is_same
    });
    costs.retain(|cost| cost.steps > 0);
    costs.sort_by_key(|cost| Reverse(cost.steps));
    let total = |part: fn(&Cost) -> u64| costs.iter().map(part).sum::<u64>();
    let (steps, cells) = (total(|cost| cost.steps), total(|cost| cost.cells));
    let mut text = format!("{:>12} {:>7} {:>12}  function\n", "calls", "steps", "cells");
    for Cost { site, calls, steps: own, cells } in &costs {
        let share = 100.0 * *own as f64 / steps as f64;
        let function = match &*site.function {
            "" => "(the expression)".into(),
            name => format!("{name}, at {}:{}", site.file, site.line),
        };
        text += &format!("{calls:>12} {share:>6.1}% {cells:>12}  {function}\n");
    }
    let live = match peak_bytes.div_ceil(1 << 10) {
        kilobytes @ ..10_000 => format!("{} KB", kilobytes.max(1)),
        kilobytes => format!("{} MB", kilobytes >> 10),
    };
    let (steps, cells) = (count(steps as usize, "step"), count(cells as usize, "cell"));
    let waiting = count(peak_depth, "waiting call");
    text + &format!(
        "In all, {steps} and {cells}. The peak was {live} of live data, and {waiting}.\n"
    )
}
