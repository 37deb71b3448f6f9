//! Finds the uses of a definition in several documents, and renames them.
//!
//! A renaming is checked by carrying it out on copies and reading those. It stands if every name
//! still means what it did, and there is no new error. That covers capture, clashes, a variable
//! that would become a constructor, and overloading, with no rule for any of them.

use std::path::Path;

use super::index::{Index, Occurrence, Place, index};
use super::{Document, Edit};
use crate::base::Map;
use crate::base::source::{Found, Loader, Sources, Span};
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
    loader: &mut dyn Loader,
) -> Result<Vec<Vec<Edit>>, String> {
    if lex(new_name).as_deref() != Some(new_name) {
        return Err(format!("`{new_name}` is not a name in Hope"));
    }
    let before: Vec<Index> = documents.iter().map(|document| index(document, loader)).collect();
    let edits_of = |index: &Index| {
        let text = &index.sources.file(index.main).text;
        let spans = references(index, definition).into_iter();
        spans.map(|(span, _)| replacement(text, span, new_name)).collect::<Vec<_>>()
    };
    let edits: Vec<Vec<Edit>> = before.iter().map(edits_of).collect();

    let identities = documents.iter().map(|document| Identity::of(&document.input));
    let mut edited = Edited { loader, edits: identities.zip(&edits).collect() };
    for ((document, edits), before) in documents.iter().zip(&edits).zip(&before) {
        let mut document = document.clone();
        document.input.text = apply(&document.input.text, edits);
        let after = index(&document, &mut edited);
        if let Some(harm) = edited.harm(before, &after) {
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

/// When `a+b` becomes `a plus b`, the new name needs spaces to keep it from its neighbours.
fn replacement(text: &str, Span { start, end, .. }: Span, name: &str) -> Edit {
    let joins = |left: Option<char>, right: Option<char>| {
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let is_symbol = |it: char| it.is_ascii_punctuation() && !"_!'\"()[],;".contains(it);
        let both = |test: &dyn Fn(char) -> bool| left.is_some_and(test) && right.is_some_and(test);
        if both(&is_word) || both(&is_symbol) { " " } else { "" }
    };
    let before = joins(text[..start as usize].chars().next_back(), name.chars().next());
    let after = joins(name.chars().next_back(), text[end as usize..].chars().next());
    Edit { start, end, text: format!("{before}{name}{after}") }
}

fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut edited, mut copied) = (String::new(), 0);
    for edit in edits {
        edited += &text[copied..edit.start as usize];
        edited += &edit.text;
        copied = edit.end as usize;
    }
    edited + &text[copied..]
}

/// Gives modules as they would be after the edits.
struct Edited<'a> {
    loader: &'a mut dyn Loader,
    edits: Map<Identity, &'a Vec<Edit>>,
}

impl Loader for Edited<'_> {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        let mut found = self.loader.find(module, beside);
        if let Found::File(input) = &mut found
            && let Some(edits) = self.edits.get(&Identity::of(input))
        {
            input.text = apply(&input.text, edits);
        }
        found
    }
}

impl Edited<'_> {
    fn harm(&self, before: &Index, after: &Index) -> Option<String> {
        let file = &after.sources.file(after.main).name;
        if after.errors.len() > before.errors.len() {
            let new = after.errors.iter().find(|error| !before.errors.contains(error));
            return Some(format!("cause an error in {file}: {}", new.unwrap_or(&after.errors[0])));
        }
        let meaning = |index: &Index, occurrence: &Occurrence| {
            occurrence.target.map(|target| index.place(target.definition))
        };
        let mut pairs = before.occurrences.iter().zip(&after.occurrences);
        let changed = pairs.find(|(old, new)| {
            meaning(before, old).map(|it| self.moved(it)) != meaning(after, new)
        });
        match changed {
            Some((old, new)) => {
                let (name, place) = (after.sources.text(new.span), before.sources.place(old.span));
                Some(format!("change what `{name}` means at {place}"))
            }
            None => (before.occurrences.len() != after.occurrences.len())
                .then(|| format!("change how {file} is read")),
        }
    }

    /// Where a name stands after the edits.
    fn moved(&self, Place { file, start }: Place) -> Place {
        let edits = self.edits.get(&file).map_or(&[][..], |edits| edits);
        let (earlier, rest) = edits.split_at(edits.partition_point(|edit| edit.start < start));
        let added: usize = earlier.iter().map(|edit| edit.text.len()).sum();
        let removed: u32 = earlier.iter().map(|edit| edit.end - edit.start).sum();
        let padding = rest.first().is_some_and(|it| it.start == start && it.text.starts_with(' '));
        Place { file, start: start + added as u32 + u32::from(padding) - removed }
    }
}
