//! Hope with holes in it, such as `map {f} xs`, which are filled at random.
//!
//! What fills a hole cannot fail, and costs the same whatever the values of the variables.

use super::Generator;

/// True, though the optimiser can seldom tell. `n` is a number in scope, and not negative.
const TRUTHS: [&str; 4] = ["(n >= 0)", "(n + 1 > 0)", "(n mod 2 < 2)", "(not(n = 0 - 1))"];

/// The predicates that are seldom or nearly always true leave long gaps and long runs.
const PREDICATES: [&str; 7] = [
    "(lambda x => x mod 2 = 0)",
    "(lambda x => x mod 7 /= 3)",
    "(lambda x => x < n - 3)",
    "(lambda x => x > n - 3)",
    "(lambda x => 2 * x < n)",
    "(>= 0)",
    "(< 0)",
];

const FUNCTIONS: [&str; 7] = [
    "succ",
    "(+ {digit})",
    "(lambda x => (x * {digit} + n) mod 1009)",
    "(lambda x => if x mod 2 = 0 then x div 2 else x + 1)",
    "(succ o abs)",
    "(twice succ)",
    "(curry (+) {digit})",
];

/// Values of any type that never come.
const ENDLESS: [&str; 5] = [
    "(spin {digit})",
    "(after(climb {digit}, spin 0))",
    "(after(gcd(0, 6), spin 0))",
    "(after(tally(0, iterate succ {digit}), spin 0))",
    "(knot whererec knot == id knot)",
];

impl Generator {
    /// `given` fills the holes that it names.
    pub(super) fn fill(&mut self, template: &str, given: &[(&str, &str)]) -> String {
        let Some((before, rest)) = template.split_once('{') else { return template.into() };
        let (hole, after) = rest.split_once('}').expect("the braces are balanced");
        let filling = match (given.iter().find(|(name, _)| *name == hole), hole) {
            (Some((_, text)), _) => (*text).to_owned(),
            (None, "digit") => {
                let digit = 1 + self.below(9);
                self.perhaps_hidden(digit)
            }
            (None, "yes") => self.fill_one(&TRUTHS, &[]),
            (None, "p") => self.fill_one(&PREDICATES, &[]),
            (None, "f") => self.part(|this| this.fill_one(&FUNCTIONS, &[]), |_| "succ".into()),
            (None, "endless") => self.fill_one(&ENDLESS, &[]),
            (None, _) => panic!("nothing fills {hole}"),
        };
        format!("{before}{filling}{}", self.fill(after, given))
    }

    pub(super) fn fill_one(&mut self, templates: &[&str], given: &[(&str, &str)]) -> String {
        let template = self.pick(templates);
        self.fill(template, given)
    }

    /// Puts an expression in the hole `{it}` of so many templates, one round another.
    pub(super) fn surround(
        &mut self,
        mut it: String,
        layers: usize,
        templates: &[&str],
        given: &[(&str, &str)],
    ) -> String {
        for _ in 0..layers {
            let given = [given, &[("it", &it)]].concat();
            it = self.optional(|this| this.fill_one(templates, &given)).unwrap_or(it);
        }
        it
    }

    /// A number, at times in a form that the optimiser cannot work out.
    pub(super) fn perhaps_hidden(&mut self, number: usize) -> String {
        if self.chance(20) { format!("(str2num \"{number}\")") } else { number.to_string() }
    }

    /// Adds statements to the program.
    pub(super) fn state(&mut self, statements: &str) {
        self.text.extend(statements.lines().flat_map(|line| [line.trim(), "\n"]));
    }
}

/// The order of a function's parameters, and whether it is curried.
pub(super) struct Signature {
    name: &'static str,
    order: Vec<usize>,
    is_curried: bool,
}

impl Signature {
    pub fn any(generator: &mut Generator, name: &'static str, parameters: usize) -> Signature {
        let mut order: Vec<usize> = (0..parameters).collect();
        generator.shuffle(&mut order);
        Signature { name, order, is_curried: generator.chance(40) }
    }

    pub fn declare(&self, parameters: &[&str], result: &str) -> String {
        let between = if self.is_curried { ") -> (" } else { ") # (" };
        format!("dec {} : ({}) -> {result};", self.name, self.arrange(parameters, between))
    }

    /// A call, or the left side of an equation.
    pub fn apply(&self, arguments: &[&str]) -> String {
        let between = if self.is_curried { ") (" } else { ", " };
        format!("{} ({})", self.name, self.arrange(arguments, between))
    }

    fn arrange(&self, items: &[&str], between: &str) -> String {
        self.order.iter().map(|&index| items[index]).collect::<Vec<_>>().join(between)
    }
}
