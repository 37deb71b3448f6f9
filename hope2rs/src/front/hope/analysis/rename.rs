//! Finds the uses of a definition in several documents, and renames them.

use super::index::{Index, Occurrence, Place, index};
use super::trial::{Loaders, Trial};
use super::{Document, Edit};
use crate::base::Map;
use crate::base::source::{Sources, Span};
use crate::front::hope::syntax::{Lexer, Lexicon};
use crate::front::hope::workspace::Identity;

/// Where a document names a definition. The definition itself is marked `true`.
pub(crate) fn references(index: &Index, definition: &Place) -> Vec<(Span, bool)> {
    let mut found: Vec<(Span, bool)> = Vec::new();
    for Occurrence { span, target, .. } in &index.occurrences {
        let Some(place) = target.map(|target| target.definition) else { continue };
        if place.start == definition.start && index.place(place) == *definition {
            found.push((*span, *span == place));
        }
    }
    found.dedup();
    found
}

/// The edits for each document, or why there can be none. The documents must include all that
/// could see the definition and that hold either name.
pub(crate) fn rename(
    documents: &[Document],
    definition: &Place,
    new_name: &str,
    loaders: Loaders,
) -> Result<Vec<Vec<Edit>>, String> {
    if lex(new_name).as_deref() != Some(new_name) {
        return Err(format!("`{new_name}` is not a name in Hope"));
    }
    let mut texts = Map::default();
    for Document { input, .. } in documents {
        if texts.insert(Identity::of(input), &input.text).is_some_and(|twin| *twin != input.text) {
            return Err(format!("{} is open twice, with different texts: close one", input.name));
        }
    }
    let index_of = |document: &Document| index(document, &mut *loaders(&document.input));
    let before: Vec<Index> = documents.iter().map(index_of).collect();
    let edits_of = |index: &Index| {
        let text = &index.sources.file(index.main).text;
        let spans = references(index, definition).into_iter();
        spans.map(|(span, _)| replacement(text, span, new_name)).collect::<Vec<_>>()
    };
    let edits: Vec<Vec<Edit>> = before.iter().map(edits_of).collect();

    let identities = documents.iter().map(|document| Identity::of(&document.input));
    let trial = Trial { loaders, edits: identities.zip(edits.clone()).collect() };
    for (document, before) in documents.iter().zip(&before) {
        if let Some(harm) = harm(&trial, before, &trial.ask(document, index)) {
            return Err(format!("renaming this to `{new_name}` would {harm}"));
        }
    }
    Ok(edits)
}

/// The name that a text starts with.
fn lex(text: &str) -> Option<String> {
    let file = Sources::default().add(String::new(), None, String::new());
    Some(Lexer::new(file, text, 0, Lexicon::PLAIN).next()?.name()?.to_string())
}

/// The edit of one name. When `a+b` becomes `a plus b`, the new name needs spaces.
fn replacement(text: &str, Span { start, end, .. }: Span, name: &str) -> Edit {
    let joins = |left: Option<char>, right: Option<char>| {
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let is_symbol = |sign: char| sign.is_ascii_punctuation() && !"_!'\"()[],;".contains(sign);
        let both = |test: &dyn Fn(char) -> bool| left.is_some_and(test) && right.is_some_and(test);
        if both(&is_word) || both(&is_symbol) { " " } else { "" }
    };
    let before = joins(text[..start as usize].chars().next_back(), name.chars().next());
    let after = joins(name.chars().next_back(), text[end as usize..].chars().next());
    Edit { start, end, text: format!("{before}{name}{after}") }
}

/// What a renaming would do to one document, if it would do more than rename.
fn harm(trial: &Trial, before: &Index, after: &Index) -> Option<String> {
    let file = &after.sources.file(after.main).name;
    if after.errors.len() > before.errors.len() {
        let new = after.errors.iter().find(|error| !before.errors.contains(error));
        return Some(format!("cause an error in {file}: {}", new.unwrap_or(&after.errors[0])));
    }
    match trial.changed_names(before, after).next() {
        Some(([old, ..], [new, ..])) => {
            let (name, place) = (after.sources.text(new.span), before.sources.place(old.span));
            Some(format!("change what `{name}` means at {place}"))
        }
        None if before.occurrences.len() == after.occurrences.len() => None,
        _ => Some(format!("change how {file} is read")),
    }
}
