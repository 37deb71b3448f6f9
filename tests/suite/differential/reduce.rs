//! Makes a program with a fault smaller, by having the generator leave parts of it out.
//!
//! So every candidate is well typed, and keeps the generator's promises about time. Candidates are
//! tried a batch at a time, since a run of rustc costs as much as a dozen of them.

use super::trial::{Fault, Subject, Verdict, try_all};
use crate::generate::Part;
use crate::support::batch::Build;

/// The parts to try in one round. The outermost come first, and take many others with them.
const ROUND: usize = 16;

pub fn reduce(mut subject: Subject, mut fault: Fault, build: Build) -> (Subject, Fault) {
    let (mut left_out, mut needed) = (Vec::<Part>::new(), Vec::<Part>::new());
    loop {
        let untried = subject.program.parts.iter().filter(|part| !needed.contains(part));
        let untried: Vec<Part> = untried.copied().take(ROUND).collect();
        if untried.is_empty() {
            return (subject, fault);
        }
        // For each set of parts, the program without them if it has the same kind of fault.
        let without = |sets: Vec<&[Part]>| -> Vec<Option<(Subject, Fault)>> {
            let make = |set| {
                Subject::new(subject.seed, subject.is_optimised, &[&left_out[..], set].concat())
            };
            let candidates: Vec<Subject> = sets.into_iter().map(make).collect();
            let judged = try_all(&candidates, build).into_iter().zip(candidates);
            let same = judged.map(|(verdict, candidate)| match verdict {
                Verdict::Differs(found) if found.kind == fault.kind => Some((candidate, found)),
                _ => None,
            });
            same.collect()
        };
        let mut spare = Vec::new();
        for (&part, outcome) in untried.iter().zip(without(untried.chunks(1).collect())) {
            if outcome.is_some() { spare.push(part) } else { needed.push(part) }
        }
        // Parts that can each go may not be able to go together.
        let outcomes = without((1..=spare.len()).map(|count| &spare[..count]).collect());
        match outcomes.into_iter().enumerate().rev().find_map(|(at, found)| Some((at, found?))) {
            Some((last, smaller)) => {
                left_out.extend(&spare[..=last]);
                (subject, fault) = smaller;
            }
            None => needed.extend(spare),
        }
    }
}
