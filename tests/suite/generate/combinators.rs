//! Parser combinators, and a table that is looked up.
//!
//! Inlining nests a chain of them deeply enough to be outlined, and their wrapper may be erased.

use super::Generator;

const COMBINATORS: &str = "\
    dec one : char -> parser;
    --- one c <= {wrap}(lambda [] => Bad | d :: s => if c = d then Good(ord c, s) else Bad);
    dec give : num -> parser;
    --- give x <= {wrap}(lambda s => Good(x, s));
    dec either : parser # parser -> parser;
    --- either(p, q) <= {wrap}(lambda s => (lambda Bad => run q s | good => good) (run p s));
    dec follow : parser # (num -> parser) -> parser;
    --- follow(p, k) <= {wrap}(lambda s => (lambda Bad => Bad | Good(x, t) => run (k x) t) (run p s));
    dec entry : list num # list (list num # num) -> num;
    --- entry(key, []) <= 0;
    --- entry(key, (k, v) :: rest) <= if key = k then v else entry(key, rest);";

const PARSERS: [&str; 8] = [
    "either(one '{letter}', {it})",
    "either({it}, one '{letter}')",
    "either(follow(one '{letter}', lambda x => one '{letter}'), {it})",
    "either(follow(one '{letter}', lambda x => whole), {it})",
    "follow({it}, lambda x => either(one '{letter}', give(x + {digit})))",
    "follow(either(one '{letter}', give {digit}), lambda x => if x mod 2 = 0 then give x else {it})",
    "follow({it}, lambda x => give(entry([x mod 3], [([3], {endless}), ([1], x), ([2], 7)])))",
    "follow({it}, lambda x => give(entry([x], hidden[([0, {endless}], 1), ([x], {digit})])))",
];

impl Generator {
    pub(super) fn combinators(&mut self) {
        let (wrap, definition) = self.pick(&[("Parser", "data"), ("", "type")]);
        self.state(&format!(
            "data reply == Bad ++ Good(num # list char);
             {definition} parser == {wrap}(list char -> reply);
             dec run : parser -> list char -> reply;
             --- run({wrap} f) <= f;"
        ));
        self.state(&COMBINATORS.replace("{wrap}", wrap));
        let mut whole = "one 'a'".to_owned();
        for _ in 0..3 + self.below(7) {
            let letter = self.pick(&["a", "b", "c"]);
            whole = self.surround(whole, 1, &PARSERS, &[("letter", letter)]);
        }
        self.state(&format!("dec whole : parser;\n--- whole <= {whole};"));
        let mut text = || String::from_iter((0..4).map(|_| self.pick(&['a', 'b', 'c'])));
        let texts = [text(), text(), text()];
        self.state(&format!("list (run whole) (hidden {texts:?});"));
    }
}
