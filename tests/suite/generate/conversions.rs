//! A value that goes to and fro between two Rust types for one Hope type, once at each of `n` turns.
//!
//! The two are spellings of one stream, or an `abstype` and its representation.

use super::Generator;

/// Spellings of a stream of numbers. Each of the definitions is there if it is used.
const STREAMS: [&str; 5] = ["nums", "stream num", "twos", "num # nums", "num # stream num"];

/// What holds a `{t}`: its type, how to make one of `x`, and how to get the `{t}` out of `h`.
const CONTAINERS: [[&str; 3]; 5] = [
    ["{t}", "x", "h"],
    ["list({t})", "[x]", "first(spin 0, h)"],
    ["box({t})", "Box x", "unbox h"],
    ["num -> {t}", "lambda _ => x", "h 0"],
    ["held", "Held(x, 1)", "(lambda Held(y, _) => y) h"],
];

/// Representations of `ticket`: the definition, a ticket for `k`, and the number of the ticket `t`.
const TICKETS: [[&str; 3]; 4] = [
    ["type ticket == num", "k", "t"],
    ["type ticket == list num", "[k]", "first(0, t)"],
    ["data ticket == Ticket num", "Ticket k", "(lambda Ticket k => k) t"],
    [
        "data ticket == Plain num ++ Stamped ticket",
        "Stamped(Plain k)",
        "(lambda Stamped(Plain k) => k | _ => 0) t",
    ],
];

/// What holds a queue of tickets: its type, how to make one of `q`, and how to get the queue out of `h`.
const QUEUES: [[&str; 3]; 4] = [
    ["list ticket", "q", "h"],
    ["box(list ticket)", "Box q", "unbox h"],
    ["desk", "Desk(q, 1)", "(lambda Desk(q, _) => q) h"],
    ["num -> list ticket", "lambda _ => q", "h 0"],
];

impl Generator {
    pub(super) fn stream_spellings(&mut self) {
        let [one, other] = [(); 2].map(|()| self.pick(&STREAMS));
        let [holder, make, open] = self.pick(&CONTAINERS);
        let [held, other_held] = [one, other].map(|ty| holder.replace("{t}", ty));
        // The holder goes round unchanged, or the stream in it moves on.
        let next = match self.chance(50) {
            true => "hidden h".to_owned(),
            false => format!("let (_, x) == {open} in after(fst x, {make})"),
        };
        self.state(&format!(
            "type nums == num # nums;
             type twos == num # num # twos;
             data held == Held(({one}) # num);
             dec turn : ({other_held}) -> ({other_held});
             --- turn h <= {next};
             dec walk : num # ({held}) -> num;
             --- walk(n, h) <= if fst({open}) < 0 or n = 0 then fst({open}) else walk(n - 1, turn h);"
        ));
        self.at_scale(&format!("let x == unfold succ 0 in walk(n, {make})"));
    }

    /// Only the translation of a public `abstype` has a wrapper, so the program says what is private.
    pub(super) fn abstract_type(&mut self) {
        let [definition, ticket, number] = self.pick(&TICKETS);
        let [holder, make, open] = self.pick(&QUEUES);
        self.state(&format!(
            "abstype ticket;
             data desk == Desk(list ticket # num);
             dec issue : num -> list ticket;
             dec number : ticket -> num;
             dec serve : ({holder}) -> ({holder});
             dec until : num # ({holder}) -> num;
             --- until(n, h) <= let k == number(first(spin 0, {open})) in if k >= n then k else until(n, serve h);
             private;
             {definition};
             --- issue k <= ({ticket}) :: issue(k + 1);
             --- number t <= {number};
             --- serve h <= (lambda _ :: q => {make}) ({open});"
        ));
        self.at_scale(&format!("let q == issue 0 in until(n, {make})"));
    }
}
