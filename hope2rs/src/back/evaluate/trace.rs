//! A trace: each equation as it is chosen, and the result of each call once that is known.
//!
//! A call returns as soon as it has its outermost constructor, so most of its result comes later.
//! The tracer holds the result weakly, evaluates nothing, and prints it when it is whole.

use super::Stop;
use super::code::Match;
use super::collect::Collector;
use super::failure::Outcome;
use super::machine::{Machine, read};
use super::word::Word;

/// The column in which the equations stand, unless a call is longer.
const EQUATION_COLUMN: usize = 28;
/// How many results may be awaited. Each is looked at again at every step.
const AWAITED: usize = 200;

pub(super) struct Tracer {
    /// How many more equations may be shown.
    steps_left: usize,
    /// The calls that have not returned, the innermost last.
    running: Vec<Call>,
    /// The calls whose results are not yet whole, in the order of their return.
    returned: Vec<Call>,
}

struct Call {
    /// The function, and its arguments as values.
    given: Match,
    /// How many steps were left when it began.
    steps_left: usize,
    /// How many frames were waiting then.
    depth: usize,
    /// The slot in which the innermost of those gets the result.
    slot: usize,
    result: Word,
}

impl Tracer {
    pub fn new(steps: usize) -> Tracer {
        Tracer { steps_left: steps, running: Vec::new(), returned: Vec::new() }
    }

    /// Lets a collection move what the calls hold. It must come after the collector's `scan`.
    pub fn keep(&mut self, collector: &mut Collector) {
        for Call { given, result, .. } in self.running.iter_mut().chain(&mut self.returned) {
            collector.renew_allowance();
            let arguments = given.arguments.iter_mut().flatten();
            [result].into_iter().chain(arguments).for_each(|word| collector.keep_weakly(word));
        }
    }
}

impl Machine {
    /// Prints a step.
    #[cold]
    pub(super) fn trace(&mut self, given: &Match, equation: &str, base: usize) -> Outcome<()> {
        self.print_results(false)?;
        let line = format!("{:EQUATION_COLUMN$} {equation}\n", self.call(given, base));
        let (Some(tracer), Some(frame)) = (&mut self.tracer, self.waiting.last()) else {
            unreachable!("only a trace has this instruction, and `evaluate` waits below it")
        };
        tracer.steps_left = tracer.steps_left.checked_sub(1).ok_or(Stop::OutOfSteps)?;
        let depth = self.waiting.len();
        // Each turn of a loop has the result of the first.
        let mut same_result = tracer.running.iter().rev().take_while(|call| call.depth == depth);
        if !same_result.any(|call| call.given.function == given.function) {
            let values = |tuple: &Vec<Word>| {
                tuple.iter().map(|&operand| read(&self.slots[base..], operand)).collect()
            };
            let arguments = given.arguments.iter().map(values).collect();
            let given = Match { function: given.function.clone(), arguments };
            let slot = (frame.base + frame.to) as usize;
            let steps_left = tracer.steps_left;
            tracer.running.push(Call { given, steps_left, depth, slot, result: Word::UNEVALUATED });
        }
        Ok(self.host.print(&line)?)
    }

    /// Notes the result of each call that the last instruction has ended.
    pub(super) fn note_returns(&mut self) {
        let Some(Tracer { running, returned, .. }) = &mut self.tracer else { return };
        while let Some(call) = running.pop_if(|call| call.depth > self.waiting.len()) {
            returned.push(Call { result: self.slots[call.slot], ..call });
        }
    }

    /// Prints the results that are whole or, at the end, all that there are.
    pub(super) fn print_results(&mut self, is_end: bool) -> Outcome<()> {
        let Some(tracer) = &mut self.tracer else { return Ok(()) };
        let mut awaited = std::mem::take(&mut tracer.returned);
        let overdue = if is_end { awaited.len() } else { awaited.len().saturating_sub(AWAITED) };
        let mut known: Vec<Call> = awaited.drain(..overdue).collect();
        known.extend(awaited.extract_if(.., |call| self.is_whole(call.result)));
        self.tracer.as_mut().expect("it is still there").returned = awaited;
        // A result is made of those of later calls, so they come before it.
        known.sort_by_key(|call| call.steps_left);
        known.iter().try_for_each(|Call { given, result, .. }| {
            Ok(self.host.print(&format!("  {} = {}\n", self.call(given, 0), self.text(*result)))?)
        })
    }
}
