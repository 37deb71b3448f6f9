//! Tries edits on copies of the documents, to see what they would do to the program.
//!
//! A rename or a quick fix stands only if the result has no new error, and its names mean what they
//! did. That covers capture, clashes, a variable that would become a constructor, and overloading,
//! with no rule for any of them.

use std::ops::Range;
use std::path::Path;

use super::index::{Index, Meaning, Occurrence, Place, index};
use super::{Class, Document, Edit, check, declared_dialect};
use crate::base::Map;
use crate::base::diagnostic::Severity;
use crate::base::source::{Found, Input, Loader};
use crate::front::hope::workspace::Identity;

/// Gives the loader of a program's modules.
pub(crate) type Loaders<'a> = &'a dyn Fn(&Input) -> Box<dyn Loader + 'a>;

/// Some files, as they would be after edits.
pub(super) struct Trial<'a> {
    pub loaders: Loaders<'a>,
    /// The edits of each file, in order.
    pub edits: Map<Identity, Vec<Edit>>,
}

/// A loader that applies a trial's edits.
struct Edited<'t, 'a>(&'t Trial<'a>, Box<dyn Loader + 'a>);

impl Trial<'_> {
    /// The answer to a question about a document, once it and its modules have been edited.
    pub fn ask<T>(&self, document: &Document, question: fn(&Document, &mut dyn Loader) -> T) -> T {
        let input = self.edited(document.input.clone());
        // An edit may make a comment of words that name a dialect.
        let edited =
            Document { dialect: declared_dialect(&input.text).unwrap_or(document.dialect), input };
        question(&edited, &mut Edited(self, (self.loaders)(&document.input)))
    }

    /// Each name whose meanings differ after the edits: its occurrences before, and those after.
    pub fn changed_names<'i>(
        &self,
        before: &'i Index,
        after: &'i Index,
    ) -> impl Iterator<Item = (&'i [Occurrence], &'i [Occurrence])> {
        let names = before.occurrences.chunk_by(|first, second| first.span == second.span);
        names.filter_map(move |old| {
            let start = self.moved(before.place(old[0].span)).start;
            let new =
                Some(after.at(start)).filter(|new| new.iter().all(|name| name.span.start == start));
            let new = new.unwrap_or_default();
            let meant = old.iter().map(|name| {
                let definition = name.target?.definition;
                // A module is defined by the start of its file, whatever comes to stand there.
                let place = before.place(definition);
                Some(if definition.end == 0 { place } else { self.moved(place) })
            });
            let means = new.iter().map(|name| Some(after.place(name.target?.definition)));
            meant.ne(means).then_some((old, new))
        })
    }

    fn edits_of(&self, file: &Identity) -> &[Edit] {
        self.edits.get(file).map_or(&[], Vec::as_slice)
    }

    fn edited(&self, input: Input) -> Input {
        let (mut text, mut copied) = (String::new(), 0);
        for edit in self.edits_of(&Identity::of(&input)) {
            text.extend([&input.text[copied..edit.start as usize], &edit.text]);
            copied = edit.end as usize;
        }
        Input { text: text + &input.text[copied..], ..input }
    }

    /// Where a name stands after the edits.
    fn moved(&self, Place { file, start }: Place) -> Place {
        let edits = self.edits_of(&file);
        let (earlier, rest) = edits.split_at(edits.partition_point(|edit| edit.end <= start));
        let added: usize = earlier.iter().map(|edit| edit.text.len()).sum();
        let removed: u32 = earlier.iter().map(|edit| edit.end - edit.start).sum();
        let padding =
            rest.first().is_some_and(|edit| edit.start == start && edit.text.starts_with(' '));
        Place { file, start: start + added as u32 + u32::from(padding) - removed }
    }
}

impl Loader for Edited<'_, '_> {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        let Edited(trial, loader) = self;
        match loader.find(module, beside) {
            Found::File(input) => Found::File(trial.edited(input)),
            other => other,
        }
    }
}

/// What a document is like before a quick fix.
pub(super) struct Baseline {
    document: Document,
    index: Index,
    /// How many errors there are with each message.
    errors: Map<String, usize>,
}

impl Baseline {
    pub fn of(document: Document, untouched: &Trial) -> Baseline {
        Baseline {
            index: untouched.ask(&document, index),
            errors: untouched.ask(&document, errors),
            document,
        }
    }

    /// Whether a fix adds no error, and leaves its meaning to each name outside the bytes that it
    /// rewrites. A name may gain a meaning, or become part of a comment.
    pub fn holds(&self, trial: &Trial, rewritten: Range<u32>) -> bool {
        let is_old = |(message, count): (&String, &usize)| self.errors.get(message) >= Some(count);
        let had_meaning = |name: &Occurrence| {
            let is_refused =
                |class| matches!(class, Class::Function | Class::Constructor | Class::Type);
            name.target.is_some_and(|target| {
                target.meaning != Meaning::Written || !is_refused(target.class)
            })
        };
        let is_harmed = |(old, new): (&[Occurrence], &[Occurrence])| {
            had_meaning(&old[0]) && !new.is_empty() && !rewritten.contains(&old[0].span.start)
        };
        trial.ask(&self.document, errors).iter().all(is_old)
            && !trial.changed_names(&self.index, &trial.ask(&self.document, index)).any(is_harmed)
    }
}

fn errors(document: &Document, loader: &mut dyn Loader) -> Map<String, usize> {
    let mut counts = Map::default();
    for diagnostic in check(document, loader).diagnostics {
        if diagnostic.severity == Severity::Error {
            *counts.entry(diagnostic.message).or_default() += 1;
        }
    }
    counts
}
