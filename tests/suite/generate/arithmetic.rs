//! A loop on numbers that look whole, which an optimiser would like to make integers.
//!
//! They pass the ends of the integer types, and at times are fractions or a negative zero.

use super::Generator;
use super::template::Signature;

const CONSTANTS: [&str; 14] = [
    "0",
    "1",
    "2",
    "3",
    "10",
    "(0 - 1)",
    "(0 - 7)",
    "65536",
    "1103515245",
    "2147483647",
    "4294967296",
    "9007199254740991",
    "9223372036854775808",
    "0.5",
];

const DIVISORS: [&str; 10] =
    ["1", "2", "3", "8", "10", "(0 - 1)", "(0 - 4)", "1000003", "2147483648", "2.5"];

const OPERATIONS: [&str; 16] = [
    "({a} + {b})",
    "({a} + {b})",
    "({a} - {b})",
    "({a} * {b})",
    "({a} * {b})",
    "({a} mod {divisor})",
    "({a} mod {divisor})",
    "({a} div {divisor})",
    "({a} div {divisor})",
    "({a} mod (abs {b} + 1))",
    "(floor({a} / {divisor}))",
    "(ceil({a} / {divisor}))",
    "(pow({a}, n mod 4))",
    "(pow({divisor}, {a} mod 70))",
    "(if {a} < {b} then n else 0 - n)",
    "((lambda 0 => {b} | k + 1 => k | k => 0 - k) {a})",
];

impl Generator {
    pub(super) fn whole_numbers(&mut self) {
        let function = Signature::any(self, "turn", 3);
        let (a, b, last) = (self.whole(3), self.whole(2), self.whole(1));
        let (left, again) = (function.apply(&["n", "a", "b"]), function.apply(&["n - 1", &a, &b]));
        self.state(&function.declare(&["num"; 3], "num"));
        self.state(&format!("--- {left} <= if n =< 0 then {last} - a else {again};"));
        for _ in 0..2 {
            let command = self.optional(|this| {
                let turns = this.below(12);
                let turns = this.perhaps_hidden(turns);
                let call = function.apply(&[&turns, this.pick(&CONSTANTS), this.pick(&CONSTANTS)]);
                // A number prints without its last digits, and without the sign of a zero.
                format!("[r, r mod 1000, atan2(r, 0 - 1)] where r == {call};")
            });
            self.state(&command.unwrap_or_default());
        }
    }

    /// Arithmetic on `n`, `a` and `b` that cannot fail.
    pub(super) fn whole(&mut self, depth: usize) -> String {
        if depth == 0 || self.chance(15) {
            let leaves: &[&str] = if self.chance(65) { &["n", "a", "b"] } else { &CONSTANTS };
            return self.pick(leaves).into();
        }
        let operation = |this: &mut Self| {
            let (a, b) = (this.whole(depth - 1), this.whole(depth - 1));
            let divisor = this.pick(&DIVISORS);
            this.fill_one(&OPERATIONS, &[("a", &a), ("b", &b), ("divisor", divisor)])
        };
        self.optional(operation).unwrap_or("a".into())
    }
}
