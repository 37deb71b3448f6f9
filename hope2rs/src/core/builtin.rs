//! The primitives of the library's modules `text`, `io`, `array` and `strict`.

use super::{Type, TypeId};

/// A primitive that one module of the library declares. Its module says what it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Builtin {
    Show,
    Fixed,
    UpperLetter,
    LowerWord,
    OpenFile,
    Variable,
    PrintTrace,
    ArrayOf,
    Elements,
    ArraySize,
    At,
    EvaluateAll,
    EvaluateTuple,
}

/// Each one's module, and its name there and in the runtime.
const NAMES: [(Builtin, &str, &str); 13] = [
    (Builtin::Show, "text", "show"),
    (Builtin::Fixed, "text", "fixed"),
    (Builtin::UpperLetter, "text", "upper_letter"),
    (Builtin::LowerWord, "text", "lower_word"),
    (Builtin::OpenFile, "io", "open_file"),
    (Builtin::Variable, "io", "variable"),
    (Builtin::PrintTrace, "io", "print_trace"),
    (Builtin::ArrayOf, "array", "array_of"),
    (Builtin::Elements, "array", "elements"),
    (Builtin::ArraySize, "array", "array_size"),
    (Builtin::At, "array", "at"),
    (Builtin::EvaluateAll, "strict", "evaluate_all"),
    (Builtin::EvaluateTuple, "strict", "evaluate_tuple"),
];

impl Builtin {
    /// What a module of the library means by a name, if that is a primitive.
    pub fn named(module: &str, name: &str) -> Option<Builtin> {
        let mut all = NAMES.into_iter();
        all.find_map(|(builtin, home, own)| (home == module && own == name).then_some(builtin))
    }

    pub fn name(self) -> &'static str {
        let (.., name) = NAMES[self as usize];
        name
    }

    /// The types of the arguments and of the result. `alpha` is what the one type variable stands
    /// for, if the declaration has one.
    pub fn signature(self, alpha: Option<&Type>) -> (Vec<Type>, Type) {
        use Builtin::*;
        let alpha = || alpha.expect("a polymorphic primitive has its type argument").clone();
        let (array, text) = (|| Type::named(TypeId::ARRAY, [alpha()]), Type::text);
        match self {
            Show => (vec![alpha()], text()),
            Fixed => (vec![Type::num(), Type::num()], text()),
            UpperLetter => (vec![Type::char()], text()),
            LowerWord => (vec![text()], text()),
            OpenFile => (vec![Type::bool(), text()], Type::pair(text(), text())),
            Variable => (vec![text()], Type::list(text())),
            PrintTrace => (vec![text()], Type::bool()),
            ArrayOf => (vec![Type::list(alpha())], array()),
            Elements => (vec![array()], Type::list(alpha())),
            ArraySize => (vec![array()], Type::num()),
            At => (vec![array(), Type::num()], alpha()),
            EvaluateAll | EvaluateTuple => (vec![alpha()], Type::bool()),
        }
    }

    /// Whether the primitive has errors of its own, and so must be told its place in the source.
    pub fn may_fail(self) -> bool {
        use Builtin::*;
        matches!(self, Show | Fixed | OpenFile | Variable | At)
    }

    /// Whether its arguments alone decide all that it does. `show` depends on the operators where
    /// the command stands.
    pub fn is_pure(self) -> bool {
        use Builtin::*;
        !matches!(self, Show | OpenFile | Variable | PrintTrace)
    }
}
