//! A walk of a tree in continuation-passing style, whose closures hold the closures that it was given.
//!
//! An optimiser that specialises a function to its functional arguments can go on for ever here.

use super::Generator;
use super::template::Signature;

const TREE: &str = "data tree == Tip ++ Leaf num ++ Mark(num # tree) ++ Fork(tree # tree);";

/// Each constructor's pattern, and the numbers and the subtrees that it binds.
const CASES: [(&str, &[&str], &[&str]); 4] = [
    ("Tip", &["0"], &[]),
    ("Leaf v", &["v"], &[]),
    ("Mark(v, l)", &["v"], &["l"]),
    ("Fork(l, r)", &["1"], &["r", "l"]),
];

struct Walk {
    function: Signature,
    continuations: &'static [&'static str],
    /// Whether each continuation is inside the constructor `Next`.
    is_wrapped: bool,
    numbers: Vec<String>,
    /// Each is walked from one place at most.
    subtrees: Vec<&'static str>,
}

impl Generator {
    pub(super) fn continuations(&mut self) {
        let continuations = &["k", "fail", "jump"][..self.pick(&[1, 1, 2, 2, 3])];
        let function = Signature::any(self, "walk", 1 + continuations.len());
        let (is_wrapped, (result, last)) =
            (self.chance(30), self.pick(&[("num", "x * {digit}"), ("list num", "[x, {digit}]")]));
        self.state(TREE);
        self.state(&if is_wrapped {
            format!(
                "data next == Next(num -> {result});
                 dec resume : next -> num -> {result};
                 --- resume (Next k) x <= k x;"
            )
        } else {
            format!("type next == num -> {result};")
        });
        self.state(&function.declare(&["tree", "next", "next", "next"], result));
        let mut walk =
            Walk { function, continuations, is_wrapped, numbers: vec![], subtrees: vec![] };
        for (pattern, numbers, subtrees) in CASES {
            walk.numbers = numbers.iter().map(|&number| number.into()).collect();
            walk.subtrees = subtrees.to_vec();
            let left = walk.function.apply(&[&[pattern], continuations].concat());
            let right = self.answer(&mut walk);
            self.state(&format!("--- {left} <= {right};"));
        }
        let mut arguments =
            vec![format!("{}({})", self.pick(&["hidden", "hidden", ""]), self.tree(3))];
        for _ in continuations {
            arguments.push(walk.wrap(&format!("lambda x => {}", self.fill(last, &[]))));
        }
        self.state(&format!("{};", walk.call(&arguments)));
    }

    fn answer(&mut self, walk: &mut Walk) -> String {
        let (k, number) = (self.pick(walk.continuations), self.pick(&walk.numbers));
        let resumed = format!("{}{k} ({number} + 1)", if walk.is_wrapped { "resume " } else { "" });
        let longer = self.optional(|this| match walk.subtrees.pop() {
            Some(subtree) => {
                let mut arguments = vec![subtree.to_owned()];
                arguments.extend(walk.continuations.iter().map(|k| this.continuation(k, walk)));
                walk.call(&arguments)
            }
            None if this.chance(20) => {
                format!("if {number} mod 2 = 0 then {resumed} else {}", this.answer(walk))
            }
            None => resumed.clone(),
        });
        longer.unwrap_or(resumed)
    }

    fn continuation(&mut self, given: &str, walk: &mut Walk) -> String {
        if self.chance(if walk.subtrees.is_empty() { 50 } else { 15 }) {
            return if self.chance(75) { given } else { self.pick(walk.continuations) }.into();
        }
        let parameter = self.fresh("v");
        walk.numbers.push(parameter.clone());
        let body = self.answer(walk);
        walk.numbers.pop();
        walk.wrap(&format!("lambda {parameter} => {body}"))
    }

    fn tree(&mut self, depth: usize) -> String {
        let grow = |this: &mut Self| match this.below(if depth == 0 { 1 } else { 4 }) {
            0 if depth < 3 => format!("Leaf {}", this.below(9)),
            1 => format!("Mark({}, {})", this.below(9), this.tree(depth - 1)),
            _ => format!("Fork({}, {})", this.tree(depth - 1), this.tree(depth / 2)),
        };
        self.optional(grow).unwrap_or("Tip".into())
    }
}

impl Walk {
    fn wrap(&self, function: &str) -> String {
        format!("{}({function})", if self.is_wrapped { "Next" } else { "" })
    }

    fn call(&self, arguments: &[String]) -> String {
        self.function.apply(&arguments.iter().map(String::as_str).collect::<Vec<_>>())
    }
}
