//! The last steps, which work on a program's text: pruning, and renaming.

use std::collections::{BTreeMap, BTreeSet};

use super::{Generator, integers};
use crate::support::words::{self, HOPE, RUST, words_of};

/// Some that the output uses. `names.rs` tries them all, but in less varied programs.
const OUTPUT: &str = "rt workers main value Value Lazy List Pair Func Nil Cons Step Done A B std \
    core hope_rt items item pair other tracer formatter line_3 into_hope shape call force get";

/// Leaves out the comments, and the definitions that no command needs. A statement is one line.
pub(super) fn reachable(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('!'));
    let lines: Vec<(&str, Vec<&str>)> = lines.map(|line| (line, defined_by(line))).collect();
    let (mut is_kept, mut needed) = (vec![false; lines.len()], BTreeSet::new());
    let is_needed = |names: &[&str], needed: &BTreeSet<&str>| {
        names.is_empty() || names.iter().any(|name| needed.contains(name))
    };
    while let Some(at) =
        (0..lines.len()).rfind(|&at| !is_kept[at] && is_needed(&lines[at].1, &needed))
    {
        is_kept[at] = true;
        needed.extend(words_of(lines[at].0));
    }
    let kept = lines.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
    kept.flat_map(|((line, _), _)| [line, "\n"]).collect()
}

/// A constructor starts with a capital.
fn defined_by(line: &str) -> Vec<&str> {
    match line.split_once(' ') {
        Some(("dec" | "---" | "type", rest)) => words_of(rest).take(1).collect(),
        Some(("data", rest)) => {
            let constructors = words_of(rest).filter(|word| word.starts_with(char::is_uppercase));
            words_of(rest).take(1).chain(constructors).collect()
        }
        _ => Vec::new(),
    }
}

impl Generator {
    /// Gives many of the program's names, of all kinds, a name that means something in Rust.
    pub(super) fn renamed(&mut self, text: &str) -> String {
        let used: BTreeSet<&str> = words_of(text).collect();
        let mut unused: Vec<&str> = words_of(self.pick(&[RUST, RUST, OUTPUT])).collect();
        unused.sort();
        unused.dedup();
        self.shuffle(&mut unused);
        let is_taken = |word: &&str| {
            HOPE.contains(word) || words_of(integers::NAMES).any(|name| name == *word)
        };
        unused.retain(|word| !used.contains(word) && !is_taken(word));
        let own = used.into_iter().filter(|word| !is_taken(word) && self.chance(60));
        let new: BTreeMap<&str, &str> = own.zip(unused).collect();
        words::pieces(text).map(|piece| *new.get(piece).unwrap_or(&piece)).collect()
    }
}
