//! A function that tests one argument on entry, and needs the other only if the test passes.
//!
//! It is called with a bad first argument, and a second that then fails or never ends. Its own
//! recursion never meets the guard, for there the optimiser may be strict.

use super::Generator;
use super::template::Signature;
use super::types::Type;

/// Starts the message of each error that must be reported just as the model reports it.
pub const GUARD: &str = "guard";

/// For each kind of second argument: its type, a number that needs it, and a value made from `{n}`.
const PAYLOADS: [[&str; 3]; 5] = [
    ["num", "x", "{n}"],
    ["num", "x", "{n}"],
    ["list num", "(first(0, x))", "(after({n}, [1, 2]))"],
    ["num # num", "(fst x)", "({n}, 2)"],
    ["num -> num", "(x 1)", "(after({n}, succ))"],
];

/// Each takes the way out if `n` is 0, and none does if `n` is from 1 to 9.
const GUARDS: [&str; 8] = [
    "if n < 1 then {out} else {body}",
    "if n = 0 then {out} else {body}",
    "if n > 0 then {body} else {out}",
    "if n > 99 then error \"large\" else if n =< 0 then {out} else {body}",
    "if n < 1 or n > 99 then {out} else {body}",
    "if not(n >= 1 and n < 99) then {out} else {body}",
    "let m == n - 1 in if m < 0 then {out} else {body}",
    "(lambda 0 => {out} | _ => {body}) n",
];

/// Each calls a helper that takes the way out, and otherwise needs what `{body}` needs.
const HELPERS: [&str; 3] =
    ["if valid [1, n] then {body} else {need}", "after(passed n, {body})", "passed n * 0 + {body}"];

const BODIES: [&str; 6] = [
    "if n = 1 then {need} else {need} + {again}",
    "if n = 1 then {need} + {any} else {again}",
    "if {need} > 50 or n = 1 then {any} else {again}",
    "if n > 1 then {again} * {any} else {need}",
    "{need} * {need} + {any}",
    "after({need}, if n = 1 then n else {again})",
];

/// Numbers that are fine unless `n` is 0.
const TRAPS: [&str; 7] = [
    "(6 / n)",
    "(7 mod n)",
    "(gcd(n, 6))",
    "(factorial(n - 1))",
    "(ord(chr(n - 1)))",
    "(if n = 0 then error \"argument\" else n)",
    "(if n = 0 then {endless} else n)",
];

/// Each evaluates `{call}` with an `n` of 0, and some with another first.
const CALLERS: [&str; 6] = [
    "write list (lambda n => {call}) [{digit}, 0];",
    "let n == str2num \"0\" in {call};",
    "let n == 0 in {call} + 1;",
    "dec caller : num -> num;\n--- caller n <= {call};\ncaller {digit};\ncaller(str2num \"0\");",
    "dec caller : num -> num;
     --- caller n <= {call} + (if n < 1 then 0 else caller(n - 1));
     caller {digit};",
    "dec caller : num -> list num;
     --- caller n <= if n < 0 then [] else ({call}) :: caller(n - 1);
     write caller {digit};",
];

impl Generator {
    pub(super) fn guarded_function(&mut self) {
        let (function, [ty, need, make]) =
            (Signature::any(self, "guarded", 2), self.pick(&PAYLOADS));
        let out = match self.below(4) {
            0 => "0".into(),
            1 => format!("error(\"{GUARD} \" <> num2str n)"),
            _ => format!("error \"{GUARD}\""),
        };
        let n = self.variable(&Type::Num);
        let any = format!("(let {n} == n in {})", self.expression(&Type::Num, 1));
        self.locals.clear();
        let next = if self.chance(50) { "x".into() } else { self.fill(make, &[("n", need)]) };
        let again = function.apply(&["n - 1", &next]);
        let body = self.fill_one(&BODIES, &[("need", need), ("any", &any), ("again", &again)]);
        self.state(&function.declare(&["num", ty], "num"));
        let right = if !out.contains("num2str") && self.chance(20) {
            self.state(&format!("--- {} <= {out};", function.apply(&["0", "x"])));
            body
        } else if out.starts_with("error") && self.chance(30) {
            self.state(&format!(
                "dec valid : list num -> bool;
                 --- valid [] <= true;
                 --- valid(n :: rest) <= if n < 1 then {out} else valid rest;
                 dec passed : num -> num;
                 --- passed n <= if n < 1 then {out} else if n > 5 then passed(n - 1) else n;"
            ));
            self.fill_one(&HELPERS, &[("need", need), ("body", &format!("({body})"))])
        } else {
            self.fill_one(&GUARDS, &[("out", &out), ("body", &format!("({body})"))])
        };
        self.state(&format!("--- {} <= {right};", function.apply(&["n", "x"])));

        let trap = self.fill_one(&TRAPS, &[]);
        let call = function.apply(&["n", &self.fill(make, &[("n", &trap)])]);
        let commands = self.fill_one(&CALLERS, &[("call", &call)]);
        self.state(&commands);
    }
}
