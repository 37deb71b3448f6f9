//! At a terminal, a second definition replaces the first.
//!
//! The other definitions are read again round the new one. Those that used the old one now use the
//! new, or are dropped if they no longer check.

use super::rebuild::{Record, Refusal};
use super::{Session, is_equation};
use crate::base::diagnostic::{Severity, count};
use crate::base::source::Span;
use crate::base::{Map, Set};
use crate::front::hope::interactive::{Clash, Effects, Entry, Key, Kind};

/// Statements that the session gives up, each with the reason.
pub(super) type Dropped = Map<Span, String>;

/// How many characters of a statement a note quotes, where nothing is lost by cutting it.
const QUOTED: usize = 60;

impl Session {
    /// Puts a statement in place of the definition that it repeats. False if it repeats none.
    pub(super) fn replace(&mut self, span: Span, effects: &Effects) -> bool {
        let Some(clashes) = self.clashes(span, effects) else { return false };
        let (mut rebuild, mut dropped) = (self.rebuild_alike(true), Dropped::default());
        let (records, new) = self.order(span, &clashes, &mut rebuild.gaps);
        for (index, record) in records.iter().enumerate() {
            match rebuild.replay(&self.front, record) {
                Ok(()) if index == new => {
                    let subjects = rebuild.journal[rebuild.journal.len() - 1].entry.subjects();
                    if !clashes.iter().all(|clash| subjects.contains(&clash.key)) {
                        return false;
                    }
                }
                Ok(()) => {}
                Err(Refusal { errors, .. }) if index == new || record.entry.kind == Kind::Uses => {
                    rebuild.diagnostics = errors;
                    // An equation that the old front end has taken must still be recorded.
                    return !self.approve(&mut rebuild) && effects.entry.is_none();
                }
                Err(Refusal { reason, .. }) => _ = dropped.insert(record.entry.span, reason),
            }
        }
        clashes.iter().for_each(|clash| self.note(&self.replaced(clash)));
        self.note_users(&clashes, &records, &dropped);
        self.note_dropped(&dropped);
        self.adopt(rebuild);
        true
    }

    /// Takes back the equation that has just been typed, unless it has replaced another.
    pub(super) fn retract(&mut self, span: Span) {
        if self.journal.last().is_some_and(|last| last.entry.span == span) {
            let mut rebuild = self.rebuild_alike(true);
            let mut earlier = self.journal[..self.journal.len() - 1].iter();
            if earlier.all(|record| rebuild.replay(&self.front, record).is_ok()) {
                self.adopt(rebuild);
            }
        }
    }

    /// Tells of dropped statements. Each is quoted whole, so that it can be mended and typed again.
    pub(super) fn note_dropped(&self, dropped: &Dropped) {
        for (&span, reason) in dropped {
            self.note(&format!("dropped `{}`, since {reason}", self.front.one_line(span)));
        }
    }

    /// The definitions that a statement repeats, if nothing else is wrong with it.
    fn clashes(&self, span: Span, effects: &Effects) -> Option<Vec<Clash>> {
        let entries = self.journal.iter().map(|record| &record.entry);
        if is_equation(&effects.entry) {
            return Some(vec![self.front.twin(entries)?]);
        }
        let errors = effects.diagnostics.iter().filter(|found| found.severity == Severity::Error);
        let clashes = errors.map(|error| self.front.clash(span, error, entries.clone()));
        clashes.collect::<Option<Vec<_>>>().filter(|clashes| !clashes.is_empty())
    }

    /// The statements to read, and the position of the new one among them.
    ///
    /// It stands where the old one did, unless it may use something that came later. Then it comes
    /// after that, and so do the statements in between that depend on it.
    fn order(&self, span: Span, clashes: &[Clash], gaps: &mut Vec<Span>) -> (Vec<Record>, usize) {
        let mentions = self.front.names_in(span);
        let must_precede = |Record { entry, .. }: &Record| {
            matches!(entry.kind, Kind::Uses | Kind::Other)
                || entry.gives.iter().any(|key| mentions.contains(key.name()))
        };
        let last_clash = clashes.iter().map(|clash| clash.entry).max();
        let last = self.journal.iter().rposition(must_precede).max(last_clash).unwrap_or(0);
        let (mut before, mut after, mut later) = (Vec::new(), Vec::new(), Set::<Key>::default());
        for (index, record @ Record { entry, .. }) in self.journal.iter().enumerate() {
            let own: Vec<&Clash> = clashes.iter().filter(|clash| clash.entry == index).collect();
            if entry.kind == Kind::Declaration && (1..entry.gives.len()).contains(&own.len()) {
                let names: Vec<Span> = own.iter().map(|clash| clash.span).collect();
                gaps.extend(self.front.gaps_for(entry.span, &names));
                later.extend(own.iter().map(|clash| clash.key.clone()));
            } else if !own.is_empty() {
                later.extend(entry.subjects());
                continue;
            }
            if clashes.iter().any(|clash| self.goes_with(entry, clash)) {
                continue;
            } else if index > last || entry.needs.iter().any(|key| later.contains(key)) {
                later.extend(entry.subjects());
                after.push(record.clone());
            } else {
                before.push(record.clone());
            }
        }
        let (new, position) = (Record { entry: Entry::other(span), is_typed: true }, before.len());
        ([before, vec![new], after].concat(), position)
    }

    /// Whether an entry is an equation of a declaration that is being replaced.
    fn goes_with(&self, entry: &Entry, clash: &Clash) -> bool {
        self.journal[clash.entry].entry.kind == Kind::Declaration
            && matches!(entry.kind, Kind::Equation(_, declaration) if declaration == clash.span)
    }

    fn replaced(&self, clash: &Clash) -> String {
        let old = &self.journal[clash.entry].entry;
        let mut quoted = self.front.one_line(old.span);
        if let Some((end, _)) = quoted.char_indices().nth(QUOTED) {
            quoted.replace_range(end.., " ...");
        }
        let is_partly = old.kind == Kind::Declaration && old.gives.len() > 1;
        let part = if is_partly { format!("`{}` in ", clash.key.name()) } else { String::new() };
        let file = self.front.sources().file(old.span.file);
        let place = format!("{}:{}", file.name, file.line(old.span.start));
        match self.journal.iter().filter(|record| self.goes_with(&record.entry, clash)).count() {
            0 => format!("this replaces {part}`{quoted}` at {place}"),
            many => format!(
                "this replaces {part}`{quoted}` at {place}, with its {}",
                count(many, "equation")
            ),
        }
    }

    fn note_users(&self, clashes: &[Clash], records: &[Record], dropped: &Dropped) {
        let replaced = |clash: &Clash| match &self.journal[clash.entry].entry {
            Entry { kind: Kind::Type, gives, .. } => gives.clone(),
            _ => vec![clash.key.clone()],
        };
        let replaced: Set<Key> = clashes.iter().flat_map(replaced).collect();
        let users = (records.iter().map(|record| &record.entry))
            .filter(|entry| {
                !dropped.contains_key(&entry.span) && !entry.needs.is_disjoint(&replaced)
            })
            .flat_map(Entry::subjects)
            .filter(|key| !replaced.contains(key) && !matches!(key, Key::Constructor(_)));
        let users: Set<String> = users.map(|key| format!("`{}`", key.name())).collect();
        match &Vec::from_iter(users)[..] {
            [] => {}
            [only] => self.note(&format!("{only} depended on it, and now uses the new one")),
            [others @ .., last] => self.note(&format!(
                "{} and {last} depended on it, and now use the new one",
                others.join(", ")
            )),
        }
    }
}
