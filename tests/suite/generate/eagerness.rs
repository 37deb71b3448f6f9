//! Work that an optimiser would like to do early: small functions whose results may not be needed,
//! a recursion that returns a pair, and pairs that are shared before they are evaluated.

use super::Generator;
use crate::support::words::words_of;

/// Numbers that are cheap, but may fail.
const RISKS: [&str; 4] =
    ["(n / (a - a))", "(a mod (b - 2))", "(if a < b then error \"late\" else a)", "(ord(chr a))"];

/// Each has calls of `bend` or `clamp` whose values wait, and not all of them are needed.
const WAITING: [&str; 6] = [
    "map (lambda k => across(bend(k, bend({digit}, Vec(k, {digit}))))) (range(0, 3))",
    "let v == bend({digit}, Vec({digit}, {endless})) in hidden[first(0, hidden[1, across v])]",
    "map across (take 4 (iterate (lambda v => bend({digit}, v)) (Vec({digit}, {digit}))))",
    "map (lambda k => fst(clamp(k, clamp({digit}, (k, {digit}))))) (range(0, 3))",
    "map snd (take 4 (iterate (lambda p => clamp({digit}, p)) ({digit}, {digit})))",
    "map (lambda v => across(bend(1, v))) (hidden[Flat, bend({digit}, Vec(2, 2)), bend(0, Flat)])",
];

/// The halves of a pair that is made of `x`, and of the halves `a` and `b` of the next pair.
const HALVES: [&str; 10] = [
    "a + x",
    "b + 1",
    "(a + b) mod 1009",
    "(a + b) mod 1009",
    "if a > x then b else x",
    "let c == b * 2 in c mod 7",
    "a",
    "b",
    "if x = 0 then a else b",
    "x",
];

/// Each needs both halves of `{it}`, or one, in a thunk or at once.
const PAIR_USERS: [&str; 5] = [
    "fst {it}",
    "snd {it}",
    "{it}",
    "let (u, v) == {it} in let w == if u < 0 then u else u + v + v in hidden[w, w]",
    "let (u, v) == {it} in if u < 0 then u + v else v",
];

/// The pair of a number `k` and some list.
const LAZY_PAIRS: [&str; 4] = [
    "hidden(k, [k])",
    "if k mod 3 = 0 then (0, []) else (k, [k, 1])",
    "hidden(k, {endless})",
    "if k = n then {endless} else (k, [])",
];

/// Each gives a number from the neighbours `(a, s)` and `(b, t)`, and never needs the lists.
const OF_NEIGHBOURS: [&str; 4] =
    ["a", "if a > n - 2 then a else b", "if a mod 2 = 0 then 1 else first(a, take 0 s)", "1"];

/// Each takes a half of the one pair in `ps`, and then reads the other by another way.
const READING_TWICE: [&str; 2] = [
    "(lambda Box b => after(tally(0, fst(first(([], 0), ps))), b)) (hidden boxed ps)",
    "let (_, b) == first(([], 0), ps) in hidden after (hidden (tally(0, flatmap fst ps)), b)",
];

impl Generator {
    pub(super) fn shared_pairs(&mut self) {
        if self.chance(30) {
            self.state(
                "dec boxed : list(list num # num) -> box num;
                 --- boxed((_, b) :: _) <= Box b;",
            );
            let read = self.pick(&READING_TWICE);
            return self.at_scale(&format!("let ps == [hidden(range(1, n), n)] in {read}"));
        }
        let (pair, number) = (self.fill_one(&LAZY_PAIRS, &[]), self.pick(&OF_NEIGHBOURS));
        let again = self.pick(&["(b, t)", "(b, t)", "(b, s)"]);
        self.state(&format!(
            "dec walk : num # list(num # list num) -> list num;
             --- walk(n, (a, s) :: (b, t) :: rest) <= ({number}) :: walk(n, {again} :: rest);
             --- walk(_, _) <= [];"
        ));
        self.at_scale(&format!("tally(0, walk(n, map (lambda k => {pair}) (range(1, n))))"));
    }

    pub(super) fn small_functions(&mut self) {
        let [t, u, v, w, x, y, z] = [(); 7].map(|()| self.cheap_number());
        self.state(&format!(
            "data vec == Flat ++ Vec(num # num);
             dec bend : num # vec -> vec;
             --- bend(n, Flat) <= if n = 0 then Flat else Vec(n, 1 / n);
             --- bend(n, Vec(a, b)) <= if {t} < n then Vec({u}, {v}) else Vec(b, {w});
             dec across : vec -> num;
             --- across Flat <= 0;
             --- across(Vec(a, b)) <= a;
             dec clamp : num # num # num -> num # num;
             --- clamp(n, a, b) <= if n = 0 then (a, b) else let c == {x} in (c + {y}, c * {z});"
        ));
        for _ in 0..3 {
            let command = self.optional(|this| this.fill_one(&WAITING, &[]));
            self.state(
                &command.map(|command| format!("let n == 1 in {command};")).unwrap_or_default(),
            );
        }
    }

    fn cheap_number(&mut self) -> String {
        if self.chance(15) { self.pick(&RISKS).into() } else { self.whole(2) }
    }

    pub(super) fn paired_recursion(&mut self) {
        let (left, mut right) = (self.pick(&HALVES), self.pick(&HALVES));
        // If one half returns a thunk that the other holds, there is a chain of thunks that are all
        // held elsewhere, and the contract lets that take stack.
        let returns =
            |half: &str, name| half == name || half.starts_with("if") && half.contains(name);
        let is_shared = |name| {
            [(left, right), (right, left)]
                .iter()
                .any(|(one, other)| returns(one, name) && words_of(other).any(|word| word == name))
        };
        if is_shared("a") || is_shared("b") {
            right = "x";
        }
        self.state(&format!(
            "dec totals : list num -> num # num;
             --- totals [] <= (0, 1);
             --- totals(x :: xs) <= let (a, b) == totals xs in ({left}, {right});"
        ));
        let used = self.fill_one(&PAIR_USERS, &[("it", "(totals(range(1, n)))")]);
        self.at_scale(&used);
    }
}
