//! The built-in functions and their signatures.

use super::types::Type::{self, Bool, Byte, Float, Int};
use super::types::{NUMBERS, Signature};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Builtin {
    Duplicate,
    Drop,
    Address,
    DebugStack,
    /// On two numbers, and the comparisons also on pointers and truth values. Rust spells each
    /// operator as Hop does.
    Binary(&'static str),
    Not,
    Negate,
    Power,
    /// To the type of its result.
    Convert,
    /// `*T int +`.
    Advance,
    /// `int *T +`.
    AdvanceReversed,
    /// The function of this name in the runtime.
    Runtime(&'static str, Effect),
}

/// What a call does, besides giving its results.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Effect {
    None,
    /// It prints, reads input, allocates, or ends the program.
    Safe,
    /// It reads through a pointer, and does no more.
    Reads,
    /// It trusts a pointer, and does more than read.
    Unsafe,
}

pub(super) fn all() -> Vec<(&'static str, Signature, Builtin)> {
    let mut table = Table(Vec::new());
    table.stack();
    table.numbers();
    table.memory();
    table.input_and_output();
    table.0
}

const T: Type = Type::Variable(0);

struct Table(Vec<(&'static str, Signature, Builtin)>);

impl Table {
    fn add(&mut self, name: &'static str, parameters: &[Type], results: &[Type], builtin: Builtin) {
        let is_generic = parameters.iter().any(|parameter| parameter.contains(&T));
        let variables = Vec::from_iter(is_generic.then(|| "T".into()));
        let signature =
            Signature { variables, parameters: parameters.into(), results: results.into() };
        self.0.push((name, signature, builtin));
    }

    fn runtime(
        &mut self,
        name: &'static str,
        parameters: &[Type],
        results: &[Type],
        effect: Effect,
    ) {
        self.add(name, parameters, results, Builtin::Runtime(name, effect));
    }

    fn stack(&mut self) {
        self.add(".", &[T], &[T, T], Builtin::Duplicate);
        self.add("~", &[T], &[], Builtin::Drop);
        self.add("@", &[T], &[T, T.pointer()], Builtin::Address);
        self.add("DEBUG_STACK", &[], &[], Builtin::DebugStack);
    }

    fn numbers(&mut self) {
        let mut binary = |names: &[&'static str], left: &Type, right: &Type, result: Type| {
            for name in names {
                let (parameters, results) = ([left.clone(), right.clone()], [result.clone()]);
                self.add(name, &parameters, &results, Builtin::Binary(name));
            }
        };
        let comparisons = ["==", "!=", "<", "<=", ">", ">="];
        for (left, right) in NUMBERS.iter().flat_map(|a| NUMBERS.iter().map(move |b| (a, b))) {
            binary(&["+", "-", "*", "/", "%"], left, right, left.wider(right));
            binary(&comparisons, left, right, Bool);
            if left.wider(right) != Float {
                binary(&["<<", ">>"], left, right, left.clone());
            }
        }
        binary(&comparisons, &T.pointer(), &T.pointer(), Bool);
        binary(&["==", "!="], &Bool, &Bool, Bool);
        for bits in [Int, Byte, Bool] {
            binary(&["&", "|", "^"], &bits, &bits, bits.clone());
        }
        for bits in [[Int], [Byte], [Bool]] {
            self.add("!", &bits, &bits, Builtin::Not);
        }
        for signed in [[Int], [Float]] {
            self.add("neg", &signed, &signed, Builtin::Negate);
        }
        self.add("pow", &[Float, Float], &[Float], Builtin::Power);
        for (name, to) in [("to_byte", [Byte]), ("to_int", [Int]), ("to_float", [Float])] {
            for from in NUMBERS.into_iter().filter(|from| *from != to[0]) {
                self.add(name, &[from], &to, Builtin::Convert);
            }
        }
        self.add("to_int", &[T.pointer()], &[Int], Builtin::Convert);
    }

    fn memory(&mut self) {
        let (pointer, text) = (|| T.pointer(), || Byte.pointer());
        let pure = |name| Builtin::Runtime(name, Effect::None);
        self.add("+", &[pointer(), Int], &[pointer()], Builtin::Advance);
        self.add("+", &[Int, pointer()], &[pointer()], Builtin::AdvanceReversed);
        self.add("-", &[pointer(), Int], &[pointer()], pure("retreat"));
        self.add("-", &[pointer(), pointer()], &[Int], pure("distance"));
        self.runtime("read", &[pointer()], &[T], Effect::Reads);
        self.runtime("write", &[pointer(), T], &[], Effect::Unsafe);
        self.runtime("copy", &[pointer(), pointer(), Int], &[], Effect::Unsafe);
        self.runtime("realloc", &[pointer(), Int], &[pointer()], Effect::Unsafe);
        self.runtime("free", &[pointer()], &[], Effect::Unsafe);
        self.runtime("strlen", &[text()], &[Int], Effect::Reads);
        self.runtime("streq", &[text(), text()], &[Bool], Effect::Reads);
        self.runtime("strcmp", &[text(), text()], &[Int], Effect::Reads);
        self.runtime("strcpy", &[text(), text()], &[], Effect::Unsafe);
    }

    fn input_and_output(&mut self) {
        let text = || Byte.pointer();
        for [put, puts, putc, putp] in
            [["put", "puts", "putc", "putp"], ["putln", "putlns", "putlnc", "putlnp"]]
        {
            for shown in [Int, Byte, Float, Bool] {
                self.runtime(put, &[shown], &[], Effect::Safe);
            }
            self.runtime(puts, &[text()], &[], Effect::Unsafe);
            self.runtime(putc, &[Int], &[], Effect::Safe);
            self.runtime(putp, &[T.pointer()], &[], Effect::Safe);
        }
        self.runtime("ln", &[], &[], Effect::Safe);
        self.runtime("stdin", &[], &[text()], Effect::Safe);
        self.runtime("read_file", &[text()], &[text()], Effect::Unsafe);
        self.runtime("write_to_file", &[text(), text()], &[Bool], Effect::Unsafe);
        self.runtime("append_to_file", &[text(), text()], &[Bool], Effect::Unsafe);
        self.runtime("random", &[], &[Float], Effect::Safe);
        self.runtime("time", &[], &[Float], Effect::Safe);
        self.runtime("exit", &[Int], &[], Effect::Safe);
    }
}
