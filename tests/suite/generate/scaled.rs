//! Programs that take a size `n` as their argument: loops, streams, and shared work.
//!
//! In the model each takes time in proportion to `n`. Many also run in constant space, and the
//! model itself is asked which.

use super::Generator;
use super::template::Signature;

/// Each gives the value of `{it}`, and has little or nothing left to do once it starts on that.
const TAIL_CONTEXTS: [&str; 17] = [
    "(if {yes} then {it} else {other})",
    "(when({yes}, {it}, {other}))",
    "(const {it} n)",
    "(fst({it}, n))",
    "(let (u, _) == ({it}, n) in u)",
    "(let u == {it} in if n mod 2 = 0 then u else after(n, u))",
    "(first({other}, [{it}]))",
    "(times (n mod 3) id {it})",
    "(check(n mod 2, n, {it}))",
    "(check(n mod 2, n, {it}))",
    "(choose(n, const, flip const) {it} {other})",
    "(unbox(choose(n, Box {it}, Empty)))",
    "(undelay(choose(n, Delay(lambda _ => {it}), Delay spin)))",
    "(countdown (n mod 3) (lambda _ => {it}))",
    "(foldr snd {it} [n, n])",
    "(foldl(const, {it}, [n]))",
    "(letrec go == (lambda k + 1 => go k | _ => {it}) in go(n mod 3))",
];

/// The type of a loop's result, a value of it, how to show one, and more contexts for it.
const RESULTS: [(&str, &str, &str, &[&str]); 5] = [
    (
        "num",
        "a",
        "{it}",
        // The fold would use its accumulator, if it had a turn.
        &["(foldl(lambda a => lambda x => if x = 3 then a else a + x, {it}, filter (< 0) [n]))"],
    ),
    (
        "bool",
        "(a > 3)",
        "{it}",
        &["({yes} and {it})", "(not {yes} or {it})", "(choose(n, (and), (or)) (true, {it}))"],
    ),
    (
        "list num",
        "[a]",
        "{it}",
        &[
            "([] <> {it})",
            "(filter (< 0) [n] <> {it})",
            "(foldr (<>) {it} [[], take 0 [n]])",
            "(drop 1 (n :: {it}))",
            "(letrec skip == (lambda (0, xs) => xs | (k, xs) => skip(k - 1, drop 1 xs)) in skip(n mod 2 + 1, drop (1 - n mod 2) [n] <> n :: {it}))",
        ],
    ),
    ("num # num", "(a, n)", "fst({it})", &[]),
    ("num -> num", "(+ a)", "({it}) 1", &["(lambda x => {it} x)"]),
];

/// How a loop's accumulator changes, and a test that may evaluate it.
const ACCUMULATORS: [(&str, &str); 4] =
    [("n", "n =< 0"), ("a", "n =< 0"), ("{f} a", "a < 0 or n =< 0"), ("{f} a", "n =< 0")];

/// Lists of about `n` numbers, none negative.
const SOURCES: [&str; 9] = [
    "(range(1, n))",
    "(range(1, n))",
    "(range(1, n))",
    "(take n (iterate succ {digit}))",
    "(take n xs whererec xs == 1 :: map {f} xs)",
    "(take n xs whererec xs == 1 :: 2 :: xs)",
    "(orbit n succ 0)",
    "(letrec go == (lambda k => if k > n then [] else filter {p} [k] <> go(k + 1)) in go 0)",
    "(produce(n, counter 0))",
];

const STAGES: [&str; 20] = [
    "(map {f} {it})",
    "(list {f} {it})",
    "(filter {p} {it})",
    "(filter {p} {it})",
    "({it} <> [n])",
    "([] <> {it})",
    "(range(1, n) <> {it})",
    "(flatmap (lambda x => filter {p} [x, 1]) {it})",
    "(foldr (lambda (x, rest) => if {p} x then x :: rest else rest) [] {it})",
    "(foldr (choose(n, (::), snd)) [] {it})",
    "(zipwith((+), {it}, range(1, n)))",
    "(merge({it}, range(1, n)))",
    "(merge(map {f} (range(1, n)), {it}))",
    "(drop (n div 2) {it})",
    "(scan (lambda (a, x) => (a + x) mod 1009) 0 {it})",
    "(let (before, rest) == span {p} {it} in before <> rest)",
    "(snd(span {p} {it}))",
    "(let (l, r) == unzip(map (lambda x => (x, x + 1)) {it}) in zipwith((+), l, r))",
    "(flatmap id (split {p} {it}))",
    "(let xs == {it} in zipwith((+), xs, drop 1 xs))",
];

const CONSUMERS: [&str; 12] = [
    "tally(0, {it})",
    "tally(0, {it})",
    "tally(0, {it})",
    "sum {it}",
    "length {it}",
    "any (< 0) {it}",
    "foldr (choose(n, (and), (or))) true (map (>= 0) {it})",
    "foldl(lambda a => lambda x => x, 0, {it})",
    "let xs == {it} in first(0, xs) + tally(0, xs)",
    "let xs == {it} in (first(0, xs), tally(0, xs))",
    "let (x, total) == (lambda xs => (first(0, xs), tally(0, xs))) {it} in after(x, total)",
    "let xs == {it} in label(tally(0, xs), first(0, xs) mod 5, 0)",
];

/// Data that holds a list, to be compared.
const HOLDERS: [&str; 7] = [
    "({it}, 1)",
    "(n, {it})",
    "[{it}]",
    "[{it}, {it}]",
    "(Box {it})",
    "(Both({it}, n))",
    "(Both(n, {it}))",
];

/// Each ties a knot, and is finished with it while `{it}` is still to be read.
const DEAD_RINGS: [&str; 3] = [
    "let xs == {it} in after(first(0, first([], drop 3 r)) whererec r == xs :: r, tally(0, xs))",
    "let xs == {it} in after(fst(fst r) whererec r == ((first(0, xs), xs), r), tally(0, xs))",
    "let xs == {it} in if (g 2 whererec g == first(id, [lambda k => if k = 0 then first(0, xs) else g(k - 1)])) < 0 then 0 else tally(0, xs)",
];

/// Each compares `{it}` with a cycle of ones, which is needed again afterwards.
const BESIDE_A_CYCLE: [&str; 3] = [
    "if {it} = ones then 0 else first(0, ones)",
    "if ones < {it} then 0 else first(0, ones)",
    "if same(Box {it}, Box ones) then 0 else first(0, ones)",
];

/// Numbers that take `n` steps.
const COSTLY: [&str; 3] =
    ["(idle n)", "(tally(0, range(1, n)))", "(first(0, filter (>= n) (range(1, n))))"];

/// Right sides for `make n`, which give a function that is quick once `{costly}` is known.
const MAKERS: [&str; 10] = [
    "let w == {costly} in lambda x => x + w",
    "if {costly} > 0 then {f} else {f}",
    "curry (+) {costly}",
    "{f} o curry (+) {costly}",
    "(lambda 0 => {f} | w => lambda x => x + w) {costly}",
    "let (w, _) == ({costly}, n) in lambda x => if x < 0 then x else w",
    "let xs == filter (>= n) (range(1, n)) in lambda x => first(x, xs) + x",
    "if n =< 0 then {f} else make(n - 1)",
    "if n =< 0 then {f} else let g == make(n - 1) in if n >= 0 then g else lambda x => g(g x)",
    "letrec (w, g) == ({costly}, lambda x => if x < 0 then g(0 - x) else x + w) in g",
];

/// Each keeps a function somewhere on its way.
const CARRIERS: [&str; 5] = [
    "(unbox(Box {it}))",
    "(fst({it}, n))",
    "(let Delay g == Delay {it} in g)",
    "(choose(n, {it}, id))",
    "(twice {it})",
];

/// Each applies `{it}` `n` times.
const USERS: [&str; 5] = [
    "tally(0, map {it} (range(1, n)))",
    "let g == {it} in tally(0, map (lambda x => g(x + 1)) (range(1, n)))",
    "times n {it} 0",
    "let g == {it} in letrec go == (lambda (0, a) => a | (k, a) => go(k - 1, a + g k)) in go(n, 0)",
    "let d == Delay {it} in tally(0, map (lambda x => (lambda Delay g => g x) d) (range(1, n)))",
];

/// Right sides for `double n`, which would take 2^n steps if a value were computed at each use.
const DOUBLINGS: [&str; 4] = [
    "let y == double(n - 1) in (y + y) mod 1009",
    "(lambda y => if y < 0 then 0 else {f} y) (double(n - 1))",
    "let (y, z) == (double(n - 1), n) in when(y > z, y - z, y + 1)",
    "let g == curry (+) (double(n - 1)) in g(g 1) mod 1009",
];

impl Generator {
    /// A loop whose recursive call is a tail call, though only by way of other functions.
    pub(super) fn tail_calls(&mut self) {
        let (ty, value, show, special) = self.pick(&RESULTS);
        let (function, (step, stop)) = (Signature::any(self, "loop", 2), self.pick(&ACCUMULATORS));
        let again = format!("({})", function.apply(&["n - 1", &self.fill(step, &[])]));
        let contexts = [&TAIL_CONTEXTS, special, special, special].concat();
        let layers = 1 + self.below(2);
        let again = self.surround(again, layers, &contexts, &[("other", value)]);
        self.state(&function.declare(&["num"; 2], ty));
        let left = function.apply(&["n", "a"]);
        self.state(&format!("--- {left} <= if {stop} then {value} else {again};"));
        let shown = self.fill(show, &[("it", &function.apply(&["n", "1"]))]);
        self.at_scale(&shown);
    }

    pub(super) fn stream(&mut self) {
        let (stages, stream) = (self.below(3), self.source());
        let stream = self.surround(stream, stages, &STAGES, &[]);
        let consume = |this: &mut Self| this.fill_one(&CONSUMERS, &[("it", &stream)]);
        let consumed = self.part(consume, |_| format!("tally(0, {stream})"));
        self.at_scale(&consumed);
    }

    pub(super) fn comparison(&mut self) {
        let (layers, source) = (1 + self.below(2), self.source());
        let held = self.surround("(items n)".into(), layers, &HOLDERS, &[]);
        self.state(&format!("dec items : num -> list num;\n--- items n <= {source};"));
        let forms = ["{it} = {it}", "{it} < {it}", "compare({it}, {it})", "same({it}, {it})"];
        let compared = self.fill_one(&forms, &[("it", &held)]);
        self.at_scale(&compared);
    }

    /// Cyclic data that must be freed, or that must not keep something else.
    pub(super) fn cycles(&mut self) {
        let expression = match self.below(3) {
            0 => {
                let source = self.source();
                self.fill_one(&DEAD_RINGS, &[("it", &source)])
            }
            1 => {
                let test = self.fill_one(&BESIDE_A_CYCLE, &[("it", "(take n (iterate id 1))")]);
                format!("({test} whererec ones == 1 :: ones)")
            }
            _ => self.wide_ring(),
        };
        self.at_scale(&expression);
    }

    /// Ties `n` knots, each through the last of many fields.
    fn wide_ring(&mut self) -> String {
        let width = 2 + self.below(30);
        let [types, blanks, values] = ["num # ", "_, ", "k, "].map(|field| field.repeat(width));
        self.state(&format!(
            "data wide == Wide(num # {types}wide);
             dec follow : num # wide -> num;
             --- follow(k, Wide(a, {blanks}w)) <= if k = 0 then a else follow(k - 1, w);"
        ));
        format!(
            "tally(0, map (lambda k => (follow(2, w) whererec w == Wide(k, {values}w))) (range(1, n)))"
        )
    }

    fn source(&mut self) -> String {
        self.part(|this| this.fill_one(&SOURCES, &[]), |_| SOURCES[0].into())
    }

    pub(super) fn shared_work(&mut self) {
        if self.chance(15) {
            let right = self.fill_one(&DOUBLINGS, &[]);
            self.state("dec double : num -> num;");
            self.state(&format!("--- double n <= if n =< 0 then 1 else {right};"));
            return self.at_scale("double n");
        }
        let right = if self.chance(30) {
            self.cheap_recursion()
        } else {
            let costly = self.pick(&COSTLY);
            self.fill_one(&MAKERS, &[("costly", costly)])
        };
        self.state(&format!("dec make : num -> num -> num;\n--- make n <= {right};"));
        let layers = self.below(2);
        let function = self.surround("(make n)".into(), layers, &CARRIERS, &[]);
        let used = self.fill_one(&USERS, &[("it", &function)]);
        self.at_scale(&used);
    }

    /// A term that stays small as it unfolds, for far longer than an optimiser should follow it.
    pub(super) fn self_application(&mut self) {
        let tower = ["twice"; 4][self.below(3)..].join(" ");
        let applied = self.fill("let n == {digit} in {tower} {f} n;", &[("tower", &tower)]);
        self.state(&applied);
    }

    /// Chooses a function in `n` steps, each so cheap that it looks free. A long argument keeps the
    /// recursive call from being copied into the branches, where it would be seen as a loop.
    fn cheap_recursion(&mut self) -> String {
        let argument = "a * n * 0 + ".repeat(self.below(10));
        let twice = self.pick(&["g o g", "(lambda x => g(g x))"]);
        self.state(&format!(
            "dec pick : num # num -> num -> num;
             --- pick(n, a) <= if n =< 0 then (+ a) else \
                 let g == pick(n - 1, {argument}1) in if a < 0 then {twice} else g;"
        ));
        "pick(n, 1)".into()
    }

    pub(super) fn at_scale(&mut self, expression: &str) {
        self.is_scaled = true;
        self.state(&format!("let n == size in {expression};"));
    }
}
