//! Shared texts and lists, compared again and again with each other and with themselves. The runtime
//! keeps one copy of each literal, and remembers which cells are equal to themselves.

use super::Generator;

const TEXTS: [&str; 9] = [
    "\"\"",
    "\"ab\"",
    "\"ab\"",
    "\"abc\"",
    "\"a literal that is longer than what is built at once\"",
    "\"a\" <> hidden \"b\"",
    "'t' :: num2str {digit}",
    "\"ab\" <> error \"tail\"",
    "['a', error \"letter\"]",
];

const NUMBERS: [&str; 5] =
    ["[]", "[1, 2]", "[1, {digit}]", "[1, str2num \"nan\"]", "[{digit}, 1 / hidden 0]"];

const HOLDERS: [&str; 4] = ["{it}", "{it}", "({it}, {digit})", "[{it}]"];

const TESTS: [&str; 5] = [
    "{x} = {y}",
    "{x} < {y}",
    "compare({x}, {y}) = GREATER",
    "same({x}, {y})",
    "any (= {x}) (hidden [{y}, {x}])",
];

impl Generator {
    pub(super) fn shared_names(&mut self) {
        let values = if self.chance(70) { &TEXTS[..] } else { &NUMBERS };
        let holder = self.pick(&HOLDERS);
        let [a, b] = [(); 2].map(|()| {
            let value = self.fill_one(values, &[]);
            self.fill(holder, &[("it", &value)])
        });
        let tests = [(); 3].map(|()| {
            let [x, y] = [(); 2].map(|()| self.pick(&["a", "b", "(hidden a)"]));
            self.fill_one(&TESTS, &[("x", x), ("y", y)])
        });
        let tests = tests.join(", ");
        self.state(&format!("map (lambda (a, b) => [{tests}]) (copies (small 2) ({a}, {b}));"));
    }
}
