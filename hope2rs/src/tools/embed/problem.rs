//! A block's errors, worded for rustc to show.

use std::ops::Range;

use proc_macro2::Ident;

use crate::back::emit::{Case, identifier, spell};
use crate::base::Set;
use crate::base::diagnostic::{Diagnostic, Style, render};
use crate::front::compiled::Compiled;

pub struct Problem {
    /// Its place in the block's own text, unless it is in a module.
    pub range: Option<Range<usize>>,
    /// The text for when rustc can point at the place.
    pub message: String,
    /// The text with the line quoted, for when rustc cannot point at it.
    pub with_excerpt: String,
}

impl Problem {
    pub(super) fn of(diagnostic: &Diagnostic, compiled: &Compiled) -> Problem {
        let Diagnostic { message, span, label, related, notes, help, .. } = diagnostic;
        let sources = &compiled.sources;
        let mut lines = vec![message.clone()];
        lines.extend(label.clone());
        lines.extend(related.iter().map(|(span, label)| {
            let file = sources.file(span.file);
            format!("note: {}:{}: {label}", file.name, file.line(span.start))
        }));
        lines.extend(notes.iter().map(|note| format!("note: {note}")));
        lines.extend(help.iter().map(|help| format!("help: {help}")));
        let rendered = render(std::slice::from_ref(diagnostic), sources, Style::Plain);
        Problem {
            range: (span.file == compiled.main).then_some(span.start as usize..span.end as usize),
            message: lines.join("\n"),
            with_excerpt: rendered.trim_start_matches("error: ").trim_end().into(),
        }
    }

    pub(super) fn of_whole_block(message: String) -> Problem {
        Problem { range: None, with_excerpt: message.clone(), message }
    }
}

/// The Rust names that a faulty block seems meant to define. A declaration with an error declares
/// nothing, so the word after each keyword counts too.
pub(super) fn guessed_names(compiled: &Compiled) -> Vec<Ident> {
    let text = &compiled.sources.file(compiled.main).text;
    let code = text.lines().filter_map(|line| line.split('!').next());
    let words =
        code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let guesses = words.windows(2).filter_map(|pair| match pair[0] {
        "dec" => Some(spell(pair[1], Case::Snake)),
        "data" | "type" | "abstype" => Some(spell(pair[1], Case::UpperCamel)),
        _ => None,
    });
    let functions = compiled.declared.iter().map(|function| spell(function, Case::Snake));
    functions.chain(guesses).collect::<Set<String>>().iter().map(|name| identifier(name)).collect()
}
