//! Functions that match their lists before they recurse: merges, and parsers of repetitions. The
//! optimiser rotates them, and fuses what it can with the functions that make the lists.

use super::Generator;
use super::template::Signature;

/// `{left}`, `{right}` and `{both}` are recursive calls, named for the lists that they advance.
const MERGES: [&str; 7] = [
    "if x < y then x :: {left} else y :: {right}",
    "if x < y then x :: {left} else if x = y then x :: {both} else y :: {right}",
    "if x < y then {left} else if x = y then x :: {both} else y :: {right}",
    "if {p} x then x :: {left} else y :: {right}",
    "if x > y then y :: {right} else if x = 4 then error \"four\" else (x + y) :: {left}",
    "if x < y then x :: {left} else y :: ys",
    "x :: {swapped}",
];

/// What is left when one list has ended, and `{it}` is the other.
const ENDINGS: [&str; 5] = ["{it}", "{it}", "[]", "n :: {it}", "error \"ended\""];

/// Lists of numbers. Some have an end that must not be read, and `all` is the result itself.
const INPUTS: [&str; 9] = [
    "(range({digit}, n))",
    "(map (* {digit}) (range(1, n)))",
    "(filter {p} (range(0, n)))",
    "(take 30 (iterate (+ {digit}) 1))",
    "(map {f} all)",
    "(map (* {digit}) all)",
    "(hidden [])",
    "(range(1, n) <> error \"unread\")",
    "(1 :: 3 :: error \"unread\")",
];

/// `{again}` is the recursive call on `rest`, which follows the letter `c`.
const REPETITIONS: [&str; 4] = [
    "if c = 'a' then (lambda Bad => Good([c], rest) | Good(cs, t) => Good(c :: cs, t)) ({again}) else Bad",
    "if c = 'b' then Good([], rest) else (lambda Bad => Bad | Good(cs, t) => Good(c :: cs, t)) ({again})",
    "if ord c > 97 + n then Bad else (lambda Good(cs, _) => Good(cs, rest) | _ => Good([], rest)) ({again})",
    "if c = 'c' then error \"c\" else if n = 1 then Bad else (lambda Bad => Good([c], []) | r => r) ({again})",
];

const TEXTS: [&str; 5] = [
    "\"{letters}\" <> {it}",
    "\"{letters}\" <> hidden({it})",
    "hidden \"{letters}\" <> {it}",
    "'a' :: \"{letters}\" <> {it}",
    "take {digit} (\"{letters}\" <> {it})",
];

impl Generator {
    pub(super) fn merges(&mut self) {
        if self.chance(70) { self.merge() } else { self.repetition() }
    }

    fn merge(&mut self) {
        let function = Signature::any(self, "mingle", 3);
        let call = |left: &str, right: &str| function.apply(&["n", left, right]);
        self.state(&function.declare(&["num", "list num", "list num"], "list num"));
        let mut equations = [("[]", "others"), ("others", "[]")].map(|(left, right)| {
            format!(
                "--- {} <= {};",
                call(left, right),
                self.fill_one(&ENDINGS, &[("it", "others")])
            )
        });
        self.shuffle(&mut equations);
        self.state(&equations.join("\n"));
        let calls = [
            ("left", &*call("xs", "y :: ys")),
            ("right", &call("x :: xs", "ys")),
            ("both", &call("xs", "ys")),
            ("swapped", &call("y :: ys", "xs")),
        ];
        let step = self.fill_one(&MERGES, &calls);
        self.state(&format!("--- {} <= {step};", call("x :: xs", "y :: ys")));

        let mut merged = self.fill_one(&INPUTS, &[]);
        for _ in 0..1 + self.below(2) {
            let mut inputs = [merged, self.fill_one(&INPUTS, &[])];
            self.shuffle(&mut inputs);
            merged = call(&inputs[0], &inputs[1]);
        }
        let (size, length) = (3 + self.below(9), 1 + self.below(8));
        let size = self.perhaps_hidden(size);
        self.state(&format!("let n == {size} in take {length} all whererec all == 1 :: {merged};"));
    }

    fn repetition(&mut self) {
        let function = Signature::any(self, "several", 2);
        self.state("data reply == Bad ++ Good(list char # list char);");
        self.state(&function.declare(&["num", "list char"], "reply"));
        let ending = self.pick(&["Bad", "Good([], [])", "error \"ended\""]);
        let again = function.apply(&[self.pick(&["n", "n + 1"]), "rest"]);
        let step = self.fill_one(&REPETITIONS, &[("again", &again)]);
        let [empty, more] = ["[]", "c :: rest"].map(|text| function.apply(&["n", text]));
        self.state(&format!("--- {empty} <= {ending};\n--- {more} <= {step};"));

        let mut text = self.pick(&["[]", "\"b\"", "error \"unread\""]).to_owned();
        for _ in 0..1 + self.below(3) {
            let letters: String =
                (0..self.below(4)).map(|_| self.pick(&['a', 'a', 'a', 'b', 'c', 'é'])).collect();
            text = self.surround(text, 1, &TEXTS, &[("letters", &letters)]);
        }
        let start = self.below(3);
        self.state(&format!("{};", function.apply(&[&start.to_string(), &text])));
    }
}
