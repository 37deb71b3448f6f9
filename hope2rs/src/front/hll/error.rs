//! What can be wrong with an HLL program, and the words for it.

use super::syntax::Ident;
use crate::base::diagnostic::{Diagnostic, count, not_utf8};
use crate::base::limits;
use crate::base::source::{Span, UNDECODED};

#[derive(Debug)]
pub(super) enum Error {
    Illegal(Word),
    UnclosedComment(Span),
    Unexpected {
        expected: String,
        found: Word,
    },
    MissingSemicolon(Span),
    SemicolonAfterGoal(Span),
    LateData(Span),
    Parameters {
        name: Word,
        params: String,
    },
    RichPattern(Span),
    TooDeep(Span),
    Repeated {
        what: &'static str,
        first: Span,
        again: Word,
    },
    Unknown {
        what: &'static str,
        name: Word,
        near: Option<String>,
    },
    UnusedParameter(Word),
    Arity {
        name: Word,
        expected: usize,
        found: usize,
    },
    Mismatch {
        span: Span,
        expected: String,
        found: String,
        infinite: bool,
    },
    NotAFunction {
        span: Span,
        found: String,
    },
    TypeTooLarge(Span),
    TooManyCopies(Span),
    NoGoal(Span),
    Arguments {
        goal: Span,
        free: Vec<Word>,
        given: usize,
    },
    /// The only warning.
    MissingBranches {
        case: Span,
        constructors: Vec<String>,
    },
}

/// A token, no longer tied to the text.
#[derive(Debug)]
pub(super) struct Word {
    text: String,
    span: Span,
}

impl From<Ident<'_>> for Word {
    fn from(ident: Ident) -> Self {
        Word { text: ident.text.into(), span: ident.span }
    }
}

impl Error {
    pub fn repeated(what: &'static str, (first, again): (Ident, Ident)) -> Error {
        Error::Repeated { what, first: first.span, again: again.into() }
    }

    pub fn unknown<'a>(
        what: &'static str,
        name: Ident,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Error {
        let near = crate::base::diagnostic::nearest(name.text, known).map(String::from);
        Error::Unknown { what, name: name.into(), near }
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Diagnostic {
        match error {
            Error::Illegal(word) => illegal(word),
            Error::UnclosedComment(span) => Diagnostic::error(span, "this comment is never closed"),
            Error::Unexpected { expected, found: Word { text, span } } => {
                let found = if text.is_empty() { "the end".into() } else { format!("`{text}`") };
                Diagnostic::error(span, format!("expected {expected}, found {found}"))
            }
            Error::MissingSemicolon(span) => Diagnostic::error(span, "expected `;`")
                .help("every definition and branch ends with `;`, the last one too"),
            Error::SemicolonAfterGoal(span) => {
                Diagnostic::error(span, "the goal takes no `;`").help("remove it")
            }
            Error::LateData(span) => Diagnostic::error(span, "this `data` comes too late")
                .help("move it above the goal and the definitions"),
            Error::Parameters { name: Word { text, span }, params } => {
                Diagnostic::error(span, "a definition has no parameters before its `=`")
                    .help(format!("write `{text} = \\{params} -> ...`"))
            }
            Error::RichPattern(span) => {
                Diagnostic::error(span, "a pattern is one constructor and its variables")
                    .note("HLL has no nested, variable or wildcard patterns")
            }
            Error::TooDeep(span) => Diagnostic::error(span, "this is nested too deeply")
                .note(format!("the limit is {} levels", limits::NESTING)),
            Error::Repeated { what, first, again: Word { text, span } } => {
                Diagnostic::error(span, format!("a second {what} `{text}`"))
                    .related(first, "the first")
            }
            Error::Unknown { what, name: Word { text, span }, near } => Diagnostic {
                help: near.map(|near| format!("did you mean `{near}`?")),
                ..Diagnostic::error(span, format!("unknown {what} `{text}`"))
            },
            Error::UnusedParameter(Word { text, span }) => {
                Diagnostic::error(span, format!("the parameter `{text}` is never used"))
                    .help("remove it, or use it in a constructor")
            }
            Error::Arity { name: Word { text, span }, expected, found } => {
                Diagnostic::error(span, format!("`{text}` takes {}", count(expected, "argument")))
                    .label(format!("given {}", count(found, "argument")))
            }
            Error::Mismatch { span, expected, found, infinite } => {
                let message = if infinite { "an infinite type" } else { "mismatched types" };
                Diagnostic::error(span, message)
                    .label(format!("expected `{expected}`, found `{found}`"))
            }
            Error::NotAFunction { span, found } => Diagnostic::error(span, "one argument too many")
                .label(format!("what stands before this is a `{found}`, not a function")),
            Error::TypeTooLarge(span) => Diagnostic::error(span, "a type in here is too large")
                .note(format!("the limit is {} names", limits::TYPE_SIZE)),
            Error::TooManyCopies(span) => {
                Diagnostic::error(span, "this `letrec` is used at too many, or too large, types")
                    .help("make it a top-level definition")
            }
            Error::NoGoal(span) => Diagnostic::error(span, "this program has no goal to run")
                .help("write an expression, and then `where`, above the definitions"),
            Error::Arguments { goal, free, given } => wrong_count(goal, free, given),
            Error::MissingBranches { case, constructors } => {
                Diagnostic::warning(case, missing(&constructors))
                    .note("a value without a branch fails with `no match found`")
            }
        }
    }
}

fn illegal(Word { text, span }: Word) -> Diagnostic {
    if text.starts_with(UNDECODED) {
        return not_utf8(span);
    }
    let error = Diagnostic::error(span, format!("HLL does not use the character `{text}`"));
    match text.as_str() {
        "_" | "'" => error.note("a name is a letter followed by letters and digits"),
        _ if text.is_ascii() => error.note("HLL has no numbers, strings or operators"),
        "‐" | "‑" | "–" | "—" | "−" => {
            error.help("it looks like `-`, so type that instead")
        }
        "→" => error.help("type `->` instead"),
        _ => error,
    }
}

fn wrong_count(goal: Span, free: Vec<Word>, given: usize) -> Diagnostic {
    let message = format!("the goal takes {}, but got {given}", count(free.len(), "argument"));
    let help = "give an HLL expression for each free variable, after the file's name";
    let error = Diagnostic::error(goal, message).help(help);
    free.into_iter().zip(1..).fold(error, |error, (Word { text, span }, position)| {
        error.related(span, format!("`{text}` is argument {position}"))
    })
}

fn missing(constructors: &[String]) -> String {
    const SHOWN: usize = 4;
    let shown = constructors[..constructors.len().min(SHOWN)].join("`, `");
    match constructors.len() {
        0 => "this `case` has no branches".into(),
        1..=SHOWN => format!("this `case` has no branch for `{shown}`"),
        all => format!("this `case` has no branch for `{shown}` and {} more", all - SHOWN),
    }
}
