//! How a compiled program's cells, stack and work grow with its size.
//!
//! Two small runs clear most programs. Larger ones, and the model, are only for the suspects.

use super::trial::{Engines, Fault, Kind, is_out_of_steps};
use crate::support::Run;

/// The size at which outputs are compared. Each size to measure at is four times the last.
pub const SMALL: usize = 300;
/// Here a program has filled what the runtime lets pile up: tail calls, and unreachable cycles.
const LARGE: usize = 64 * SMALL;
/// No linear program comes near so many steps for each unit of its size.
const MOST_STEPS_EACH: usize = 50_000;
/// Over what the runtime lets tail calls take before it unwinds them.
const FLAT_STACK: usize = 80 << 10;

#[derive(Debug, Clone, Copy)]
struct Counts {
    cells: usize,
    /// In bytes.
    stack: usize,
    steps: usize,
}

impl Counts {
    fn of(run: &Run) -> Result<Counts, Fault> {
        if is_out_of_steps(run) {
            return Kind::Work.fault(format!("over {MOST_STEPS_EACH} steps for each unit of size"));
        }
        let Some((_, counts)) = run.stderr.split_once("meter: ") else {
            return Kind::Output.fault(format!("at a larger size: {run:?}"));
        };
        let mut counts = counts.split_whitespace().map(|count| count.parse().unwrap());
        let [cells, stack, steps] = [(); 3].map(|()| counts.next().unwrap());
        Ok(Counts { cells, stack, steps })
    }

    /// Whether this has grown by more than it should from the counts at a quarter of the size.
    fn exceeds(self, smaller: Counts, kind: Kind) -> bool {
        match kind {
            Kind::Cells => self.cells > 2 * smaller.cells,
            Kind::Stack => self.stack > FLAT_STACK.max(smaller.stack + smaller.stack / 4),
            // Linear work is four times as much, and quadratic work sixteen.
            _ => self.steps > 8 * smaller.steps,
        }
    }
}

pub fn check(engines: &Engines, small: &Run) -> Result<(), Fault> {
    let count = |size| Counts::of(&engines.run_compiled(size, size * MOST_STEPS_EACH));
    let (small, medium) = (Counts::of(small)?, count(4 * SMALL)?);
    for kind in [Kind::Work, Kind::Stack, Kind::Cells] {
        // Every scaled program is linear in the model, so only space is in question.
        let is_bounded = |size| kind == Kind::Work || is_flat_in_the_model(engines, kind, size);
        if !medium.exceeds(small, kind) || !is_bounded(4 * LARGE) {
            continue;
        }
        let size = if kind == Kind::Work { 4 * SMALL } else { LARGE };
        let (before, after) = (count(size)?, count(4 * size)?);
        // The model may grow too, only more slowly.
        if after.exceeds(before, kind) && is_bounded(64 * LARGE) {
            return kind
                .fault(format!("{before:?} at size {size}, and {after:?} at four times that"));
        }
    }
    Ok(())
}

/// Cells may stand in for the model's stack, so there both are limited.
fn is_flat_in_the_model(engines: &Engines, kind: Kind, size: usize) -> bool {
    let limits = [("HOPE_STACK_MB", "1"), ("HOPE_HEAP_MB", "1")];
    let limits = if kind == Kind::Stack { &limits[..1] } else { &limits };
    engines.evaluate(size, 600, limits).status == Some(0)
}
