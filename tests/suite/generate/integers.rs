//! A loop on `int`s near their limits, or on `number`s at both types. Some of its results overflow
//! where nothing needs them, which is no error, and others where something does.

use super::Generator;
use super::template::Signature;

/// The names that the module `int` brings.
pub(super) const NAMES: &str =
    "int number to_int to_num modulo bit_and bit_or bit_xor shift_left shift_right";

/// Round the limits of the type, and those of a word of the evaluator and of the runtime.
const CONSTANTS: [&str; 16] = [
    "0",
    "1",
    "2",
    "7",
    "(0 - 1)",
    "(0 - 7)",
    "3037000500",
    "140737488355327",
    "(0 - 140737488355329)",
    "9007199254740993",
    "4611686018427387904",
    "9223372036854775806",
    "9223372036854775807",
    "(0 - 9223090561878065152)",
    "(0 - 9223372036854775807)",
    "(0 - 9223372036854775807 - 1)",
];

const DIVISORS: [&str; 8] = ["1", "2", "3", "8", "(0 - 1)", "(0 - 4)", "1000003", "(n - 2)"];

const OF_NUMBERS: [&str; 15] = [
    "({a} + {b})",
    "({a} - {b})",
    "({a} * {b})",
    "(succ {a})",
    "(abs {a})",
    "({a} mod {divisor})",
    "({a} div {divisor})",
    "(modulo({a}, {divisor}))",
    "({a} div 4 + {b} div 4)",
    "(if {a} < {b} then n else 0 - n)",
    "(if {a} =< 9223372036854775807 and n mod 3 = 0 then {b} else n)",
    "(fst({a}, {a} * {b}))",
    "(first(n, [{a}, {b} + {b}]))",
    "((lambda 0 => {b} | k + 2 => k | k => k div 2) {a})",
    "((lambda 9223372036854775807 => 1 | all & (k + 4611686018427387904) => all - k | _ => {b}) {a})",
];

const OF_INTS: [&str; 7] = [
    "(bit_and({a}, {b}))",
    "(bit_or({a}, {b}))",
    "(bit_xor({a}, {b}))",
    "(shift_left({a}, n))",
    "(shift_right({a}, 9 * n))",
    "(to_int(to_num {a}))",
    "(if ({a}, [n]) < ({b}, []) then {a} else {b})",
];

impl Generator {
    pub(super) fn integers(&mut self) {
        let ty = self.pick(&["int", "int", "number"]);
        let operations = [&OF_NUMBERS[..], if ty == "int" { &OF_INTS } else { &[] }].concat();
        let function = Signature::any(self, "turn", 3);
        let [a, b, last] = [2, 2, 1].map(|depth| self.integer(depth, &operations));
        let (left, again) = (function.apply(&["n", "a", "b"]), function.apply(&["n - 1", &a, &b]));
        self.state("uses int;");
        self.state(&function.declare(&[ty; 3], &format!("list {ty}")));
        let more = self.pick(&["", "a :: ", "b :: "]);
        self.state(&format!("--- {left} <= if n =< 0 then [{last}] else {more}{again};"));
        for is_int in [true, ty == "int"] {
            let command = self.optional(|this| {
                let turns = this.below(6);
                let turns = this.perhaps_hidden(turns);
                let turns = if is_int { format!("to_int {turns}") } else { turns };
                let call = function.apply(&[&turns, this.pick(&CONSTANTS), this.pick(&CONSTANTS)]);
                let command = ["{it};", "write {it};", "length({it});", "take 1 (reverse({it}));"];
                this.fill_one(&command, &[("it", &call)])
            });
            self.state(&command.unwrap_or_default());
        }
    }

    fn integer(&mut self, depth: usize, operations: &[&str]) -> String {
        if depth == 0 || self.chance(15) {
            let leaves: &[&str] = if self.chance(75) { &["n", "a", "b"] } else { &CONSTANTS };
            return self.pick(leaves).into();
        }
        let operation = |this: &mut Self| {
            let [a, b] = [(); 2].map(|()| this.integer(depth - 1, operations));
            let divisor = this.pick(&DIVISORS);
            // Adding `n - n` gives a constant the type of the loop.
            let a = if a.contains(char::is_alphabetic) { a } else { format!("({a} + (n - n))") };
            this.fill_one(operations, &[("a", &a), ("b", &b), ("divisor", divisor)])
        };
        self.optional(operation).unwrap_or("a".into())
    }
}
