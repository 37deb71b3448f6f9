//! Random choices, arranged so that a program can be made again with some of its parts left out.
//!
//! Each part draws from a sequence of its own, so leaving one out changes no choice in another.

use fastrand::Rng;

use super::Generator;

/// The number that starts a part's sequence.
pub type Part = u64;

impl Generator {
    /// Something that the program can do without.
    pub(super) fn optional<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let mut made = None;
        self.part(|this| made = Some(make(this)), |_| ());
        made
    }

    /// Something that has a `simpler` stand-in.
    pub(super) fn part<T>(
        &mut self,
        make: impl FnOnce(&mut Self) -> T,
        simpler: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let part = self.random.u64(..);
        let outer = std::mem::replace(&mut self.random, Rng::with_seed(part));
        let made = if self.left_out.contains(&part) {
            simpler(self)
        } else {
            self.parts.push(part);
            make(self)
        };
        self.random = outer;
        made
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound)
    }

    pub(super) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub(super) fn pick_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.below(index + 1));
        }
    }
}
