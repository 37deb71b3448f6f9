//! Recursions that branch: on numbers, down one side of a tree or both, and through goals that take
//! two continuations. The optimiser splits them, lends them their trees, and shares their closures.

use super::Generator;
use super::template::Signature;

/// `{x}` and `{y}` are recursive calls. Some are tail calls, and some are never needed.
const COMBINATIONS: [&str; 7] = [
    "{x} + {y}",
    "{x} - {y} * a",
    "if {x} < 3 then {y} else n",
    "if a < 2 then {x} else {y}",
    "if a = 5 then 1 / (n - 2) else {x} + {y}",
    "let r == {x} in if r < a then r else r + {y}",
    "let r == {x} in if a < 4 then {y} else r * r",
];

const BASES: [&str; 4] = ["1", "a", "a mod 3", "if a < 0 then error \"negative\" else a"];

const TRIE: &str = "\
    data trie == Bare ++ Split(trie # num # trie);
    dec grow : num -> trie;
    --- grow n <= if n > 40 then Bare else Split(grow(2 * n), n * {digit}, grow(2 * n + 1));";

const KEYS: [&str; 4] = ["k div 2", "k - 1", "k - v - 1", "k div (v mod 3)"];

const CHOICES: [&str; 4] = [
    "if k mod 2 = 0 then l else r",
    "if k < v then r else l",
    "if l = Bare then r else l",
    "(lambda Bare => l | Split(_, _, deeper) => deeper) r",
];

/// `{x}` and `{y}` are recursive calls on `l` and `r`.
const REBUILDINGS: [&str; 6] = [
    "(lambda (Bare, b) => b | (a, Bare) => a | (a, b) => Split(a, v + k, b)) ({x}, {y})",
    "(lambda (Bare, Bare) => Split(l, k, r) | (a, b) => Split(b, v, a)) ({x}, {y})",
    "if {x} = {y} then Bare else Split(l, v, Bare)",
    "if {x} = Bare then {y} else if {y} = Bare then {x} else Split({y}, k / (v - 6), l)",
    "Split({x}, v + k, {y})",
    "if v < k then {y} else Split({y}, v, {x})",
];

/// The next value of the accumulator `a`, at a node with the value `v`.
const IMPROVEMENTS: [&str; 4] = [
    "a",
    "if v < low then a else Box v",
    "(lambda Empty => Box v | Box w => if v mod 7 < w then Box(v mod 7) else a) a",
    "if v < 0 then {endless} else (lambda Empty => Box low | Box w => Box(w + v)) a",
];

const GOALS: &str = "\
    type goal == num -> (num -> list num -> list num) -> list num -> list num;
    dec add : num -> goal;
    --- add d n yes no <= yes (n + d) no;
    dec above : num -> goal;
    --- above d n yes no <= if n > d then yes n no else no;
    dec join : goal # goal -> goal;
    --- join(g, h) n yes no <= g n (lambda m => h m yes) no;
    dec either : goal # goal -> goal;
    --- either(g, h) n yes no <= g n yes (h n yes no);
    dec pass : alpha -> alpha -> bool -> alpha;
    --- pass g h first <= if first then g else h;";

const CONNECTIVES: [&str; 7] = [
    "join({it}, add {digit})",
    "join(above {digit}, {it})",
    "either({it}, add {digit})",
    "either(hidden(above {digit}), {it})",
    "join(hidden({it}), hidden(add {digit}))",
    "hidden(pass ({it})) {endless} true",
    "(g whererec g == (lambda n => lambda yes => either(above 99, {it}) n yes))",
];

impl Generator {
    pub(super) fn branching_recursion(&mut self) {
        match self.below(5) {
            0 => self.tree_of_calls(),
            1 => self.descent(),
            2 => self.walk(),
            3 => self.accumulation(),
            _ => self.goals(),
        }
    }

    fn tree_of_calls(&mut self) {
        let function = Signature::any(self, "fan", 2);
        let y = function.apply(&["n - 2", self.pick(&["a", "n", "a + 1"])]);
        let x = function.apply(&["n - 1", self.pick(&["a", "a - 1", "0", &y])]);
        let (base, step) =
            (self.pick(&BASES), self.fill_one(&COMBINATIONS, &[("x", &x), ("y", &y)]));
        self.state(&function.declare(&["num"; 2], "num"));
        let left = function.apply(&["n", "a"]);
        self.state(&format!("--- {left} <= if n < 2 then {base} else {step};"));
        let (size, start) = (self.below(7), self.below(7));
        let arguments = [self.perhaps_hidden(size), self.perhaps_hidden(start)];
        self.state(&format!("{};", function.apply(&[&arguments[0], &arguments[1]])));
    }

    fn descent(&mut self) {
        let (function, trie) = (Signature::any(self, "seek", 2), self.fill(TRIE, &[]));
        self.state(&trie);
        self.state(&function.declare(&["num", "trie"], "num"));
        let again = function.apply(&[self.pick(&KEYS), self.pick(&CHOICES)]);
        let [bare, split] = ["Bare", "Split(l, v, r)"].map(|tree| function.apply(&["k", tree]));
        self.state(&format!("--- {bare} <= k;\n--- {split} <= if k =< 1 then v else {again};"));
        let [first, second] =
            ["{digit} * 3", "{digit}"].map(|key| function.apply(&[&self.fill(key, &[]), "t"]));
        self.state(&format!("{first} + {second} where t == hidden(grow 1);"));
    }

    fn walk(&mut self) {
        let (function, trie) = (Signature::any(self, "tidy", 2), self.fill(TRIE, &[]));
        self.state(&trie);
        self.state(&function.declare(&["num", "trie"], "trie"));
        let [x, y] = ["l", "r"].map(|side| function.apply(&[self.pick(&["k", "k + 1"]), side]));
        let leaf = self.pick(&["Bare", "Bare", "Split(Bare, k, Bare)", "Split(Bare, 1 / k, Bare)"]);
        let step = self.fill_one(&REBUILDINGS, &[("x", &x), ("y", &y)]);
        let [bare, split] = ["Bare", "Split(l, v, r)"].map(|tree| function.apply(&["k", tree]));
        self.state(&format!("--- {bare} <= {leaf};\n--- {split} <= {step};"));
        let [first, second] =
            ["0", "{digit}"].map(|key| function.apply(&[&self.fill(key, &[]), "t"]));
        self.state(&format!("({second}, {first}) where t == hidden(grow 6);"));
    }

    /// A walk that returns its accumulator at some places and uses it at others. With the record of
    /// limits taken apart, it goes on in a specialised copy.
    fn accumulation(&mut self) {
        let (function, trie) = (Signature::any(self, "best", 3), self.fill(TRIE, &[]));
        self.state(&trie);
        self.state("data limits == Limits(num # num);");
        self.state(&function.declare(&["limits", "trie", "box num"], "box num"));
        let limits = self.pick(&["Limits(low, high)", "Limits(low + 1, high)"]);
        let start = self.fill_one(&IMPROVEMENTS, &[]);
        let both = function.apply(&[limits, "r", &function.apply(&[limits, "l", &start])]);
        let [bare, split] = ["Bare", "Split(l, v, r)"]
            .map(|tree| function.apply(&["Limits(low, high)", tree, "a"]));
        self.state(&format!("--- {bare} <= a;\n--- {split} <= if v > high then a else {both};"));
        let limits = self.fill("hidden(Limits({digit}, 9 * {digit}))", &[]);
        self.state(&format!("{};", function.apply(&[&limits, "hidden(grow 1)", "Empty"])));
    }

    fn goals(&mut self) {
        self.state(GOALS);
        let layers = 2 + self.below(4);
        let goal = self.surround("add 1".into(), layers, &CONNECTIVES, &[]);
        let start = self.fill("{digit}", &[]);
        self.state(&format!("({goal}) {start} (lambda n => lambda more => n :: more) [];"));
    }
}
