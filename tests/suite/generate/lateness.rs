//! A function that lets go of a list before it needs another argument, which walks that list.
//!
//! In the model the list is then freed as it is walked. Were the argument evaluated ahead of the
//! call, the whole list would be kept.

use super::Generator;
use super::template::Signature;

/// For each kind of late argument: its type, a value that walks `{xs}`, and a number that needs `w`.
const WALKERS: [[&str; 3]; 5] = [
    ["num", "tally(0, {xs})", "w"],
    ["num", "1 + tally(0, map {f} {xs})", "w"],
    ["list num", "after(tally(0, {xs}), [1, 2])", "first(0, w)"],
    ["box num", "after(tally(0, {xs}), Box 1)", "unbox w"],
    ["num # num", "after(tally(0, {xs}), (1, 2))", "(fst w + snd w)"],
];

/// Lists that hold `xs`, and whose numbers are positive.
const HOLDERS: [&str; 5] = ["xs", "xs", "drop 2 xs", "map succ xs", "1 :: xs"];

/// Each is done with `ys` by the time that it comes to `{need}`.
const CALLEES: [&str; 7] = [
    "if (lambda [] => 0 | y :: _ => y) ys + {need} < 0 then {again} else 1",
    "if first(0, ys) < 0 then {need} + {again} else if ys = [] then {need} else {need} + 1",
    "(lambda [] => {need} | y :: rest => if y = 0 then {again} else y + {need}) ys",
    "(lambda [] => {need} + 1 | y :: rest => if y < 3 then {again} else {need}) ys",
    "if first(0, ys) < 0 then {need} + {again} else {need} * 2",
    "if any (> 0) ys then {need} else {need} + {again}",
    "let m == {need} in if first(0, ys) < 0 then m + {again} else m * m",
];

/// Each makes `{call}` with `a` for the list and `b` for the late argument.
const CALLERS: [&str; 4] = [
    "let a == {holder} in let b == {walker} in {call}",
    "(lambda Both(a, b) => {call}) (hidden(Both({holder}, {walker})))",
    "let (a, b) == hidden({holder}, {walker}) in {call}",
    "letrec go == (lambda (k, a, b) => if k > 0 then go(k - 1, a, b) else {call}) in \
     go({digit}, {holder}, {walker})",
];

impl Generator {
    pub(super) fn late_argument(&mut self) {
        let function = Signature::any(self, "late", 2);
        let [ty, walker, need] = self.pick(&WALKERS);
        let callee = self.pick(&CALLEES);
        let rest = if callee.contains("rest") { "rest" } else { "drop 1 ys" };
        let body = self.fill(callee, &[("need", need), ("again", &function.apply(&[rest, "w"]))]);
        self.state(&function.declare(&["list num", ty], "num"));
        self.state(&format!("--- {} <= {body};", function.apply(&["ys", "w"])));

        let (holder, walker) = (self.pick(&HOLDERS), self.fill(walker, &[("xs", "xs")]));
        let call = function.apply(&["a", "b"]);
        let caller =
            self.fill_one(&CALLERS, &[("holder", holder), ("walker", &walker), ("call", &call)]);
        if self.chance(70) {
            return self.at_scale(&format!("let xs == range(1, n) in {caller}"));
        }
        // Here the call is one of a function to itself.
        self.state(&format!(
            "dec rounds : num # list num # ({ty}) -> num;
             --- rounds(n, ys, w) <= if first(0, ys) + {need} < 0 or n = 0 then 0 else \
                 let xs == range(1, n) in rounds(0, {holder}, {walker});"
        ));
        let start =
            self.fill(WALKERS.iter().find(|kind| kind[0] == ty).unwrap()[1], &[("xs", "[1]")]);
        self.at_scale(&format!("rounds(n, [1], {start})"));
    }
}
