//! A state with named fields, which a loop selects from, matches and updates.

use super::Generator;
use super::template::Signature;

/// Each has `total`, `trail` and `inner` in every constructor, and `Going` is one of them.
const STATES: [&str; 3] = [
    "Going(total : {number}, trail : list {number}, inner : cell {number})",
    "Going(inner : cell {number}, trail : list {number}, total : {number})",
    "Going(total : {number}, trail : list {number}, inner : cell {number}) \
     ++ Resting(trail : list {number}, inner : cell {number}, why : char, total : {number})",
];

const NUMBERS: [&str; 9] = [
    "n",
    "s.total + n",
    "s.total * 4294967296",
    "s.inner.held + 1",
    "fst s.inner.both",
    "first(n, s.trail)",
    "(lambda Going(total == t) => t | other => other.inner.held) s",
    "(lambda Cell(both == (_, y), held == 0) => y | all & Cell(held == x) => x + all.held) s.inner",
    "if n > 3 then error \"late\" else s.total",
];

const STEPS: [&str; 8] = [
    "s.(total == {a})",
    "s.(trail == ({a}) :: s.trail, total == {b})",
    "s.(inner == s.inner.(held == {a}))",
    "s.(inner == Cell(both == ({a}, n), held == {b}))",
    "(s.(total == {a})).(trail == map (.held) [s.inner, s.inner.(held == {b})])",
    "Going(trail == s.trail, total == {a}, inner == s.inner)",
    "if s.total < {a} then s else s.(total == {b})",
    "(hidden s).(total == if (s.inner.(held == 'c', both == ('a', 'b'))).held = 'c' then {a} else n)",
];

const RESULTS: [&str; 5] =
    ["{it}", "{it}.total", "{it}.inner", "take 2 {it}.trail", "{it} < {it}.(total == 3)"];

impl Generator {
    pub(super) fn records(&mut self) {
        let number = self.pick(&["num", "int"]);
        let state = self.fill_one(&STATES, &[("number", number)]);
        self.state("uses int;");
        self.state("data cell alpha == Cell(held : alpha, both : alpha # alpha);");
        self.state(&format!("data state == {state};"));
        let function = Signature::any(self, "advance", 2);
        let [a, b] = [(); 2].map(|()| self.optional(|this| this.pick(&NUMBERS)).unwrap_or("n"));
        let step = self.fill_one(&STEPS, &[("a", &format!("({a})")), ("b", &format!("({b})"))]);
        let (left, again) = (function.apply(&["n", "s"]), function.apply(&["n - 1", &step]));
        self.state(&function.declare(&[number, "state"], "state"));
        self.state(&format!("--- {left} <= if n =< 0 then s else {again};"));
        for _ in 0..2 {
            let command = self.optional(|this| {
                let is_resting = state.contains("Resting") && this.chance(50);
                let head = if is_resting { "Resting(why == 'w', " } else { "Going(" };
                let trail = this.pick(&["[]", "[5]", "error \"trail\""]);
                let start = format!("{head}total == 1, trail == {trail}, inner == Cell(0, 2, 3))");
                let turns = format!("hidden {}", this.below(6));
                let call = format!("({})", function.apply(&[&turns, &format!("hidden({start})")]));
                this.fill_one(&RESULTS, &[("it", &call)]) + ";"
            });
            self.state(&command.unwrap_or_default());
        }
    }
}
