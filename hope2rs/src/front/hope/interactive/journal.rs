//! What a session remembers of each definition, so that it can read them all again without one.
//!
//! The environment only ever grows. A definition is therefore replaced by giving the others to a
//! new front end, and an entry says which of them it can do without.

use super::super::environment::{Checked, Function, Value};
use super::super::patterns::Table;
use super::super::syntax::{Ident, StatementKind, Token, TypeKind};
use super::super::{FrontEnd, Step};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Name, Set};

/// A statement that has changed what later ones mean.
#[derive(Clone)]
pub(crate) struct Entry {
    pub span: Span,
    pub kind: Kind,
    pub gives: Vec<Key>,
    /// What it uses of the top level's own definitions.
    pub needs: Set<Key>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    Uses,
    Declaration,
    /// `data` or `type`.
    Type,
    /// An equation, with its function and the name in that function's declaration.
    Equation(Name, Span),
    Test,
    /// A fixity, a module's `end` or the like.
    Other,
}

/// A name, and what it is a name of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Type(Name),
    Constructor(Name),
    Function(Name),
}

/// An earlier definition that a new statement would take the place of.
pub(crate) struct Clash {
    /// A position among the entries.
    pub entry: usize,
    pub key: Key,
    /// The place at which the earlier one defines it.
    pub span: Span,
}

impl Key {
    pub fn name(&self) -> &Name {
        let (Key::Type(name) | Key::Constructor(name) | Key::Function(name)) = self;
        name
    }
}

impl Entry {
    pub fn other(span: Span) -> Entry {
        Entry { span, kind: Kind::Other, gives: Vec::new(), needs: Set::default() }
    }

    /// What it defines, or is an equation of.
    pub fn subjects(&self) -> Vec<Key> {
        match &self.kind {
            Kind::Equation(function, _) => vec![Key::Function(function.clone())],
            _ => self.gives.clone(),
        }
    }
}

impl FrontEnd<'_> {
    /// The entry for the latest statement, if that has changed what later ones mean.
    pub(super) fn entry(&self, step: &Step) -> Option<Entry> {
        let span = step.span;
        let Some(statement) = self.space.definitions.last().filter(|_| step.is_definition) else {
            // A module of 1980 opens and closes even if there is something wrong with it.
            let is_boundary =
                step.tokens.first().is_some_and(|first| first.is("module") || first.is("end"));
            return (is_boundary || !step.is_faulty && !step.has_events)
                .then(|| Entry::other(span));
        };
        // A type comes with a map function.
        let of_type = |ty: &Ident| [Key::Type(ty.name.clone()), Key::Function(ty.name.clone())];
        let (kind, gives) = match &statement.kind {
            StatementKind::Equation { .. } => return Some(self.equation_entry(span)),
            StatementKind::Show(_) => {
                let needs = self.space.env.tests.last().map(|test| self.own_names(&test.checked));
                return Some(Entry { span, kind: Kind::Test, gives: Vec::new(), needs: needs? });
            }
            StatementKind::Uses(_) => {
                return Some(Entry { kind: Kind::Uses, ..Entry::other(span) });
            }
            StatementKind::Dec(names, _) => (
                Kind::Declaration,
                names.iter().map(|ident| Key::Function(ident.name.clone())).collect(),
            ),
            StatementKind::Abstype(heads) => {
                (Kind::Other, heads.iter().flat_map(|head| of_type(&head.name)).collect())
            }
            StatementKind::Synonym(head, _) => (Kind::Type, of_type(&head.name).into()),
            StatementKind::Data(head, alternatives) => {
                let constructors =
                    alternatives.iter().filter_map(|alternative| match &alternative.kind {
                        TypeKind::Named { name, .. } => Some(Key::Constructor(name.name.clone())),
                        TypeKind::Mu(..) => None,
                    });
                (Kind::Type, of_type(&head.name).into_iter().chain(constructors).collect())
            }
            _ => return Some(Entry::other(span)),
        };
        let gives: Vec<Key> = gives;
        let types = self.names_in(span).into_iter().map(Key::Type);
        let needs = types.filter(|key| self.has(key) && !gives.contains(key)).collect();
        Some(Entry { span, kind, gives, needs })
    }

    fn equation_entry(&self, span: Span) -> Entry {
        let function = self.last_changed();
        let used = function.equations.last().into_iter().flat_map(|(_, last)| self.own_names(last));
        let needs = used.chain([Key::Function(function.name.clone())]).collect();
        let kind = Kind::Equation(function.name.clone(), function.span);
        Entry { span, kind, gives: Vec::new(), needs }
    }

    /// What a clause uses of the top level's own definitions.
    fn own_names(&self, checked: &Checked) -> Set<Key> {
        let env = &self.space.env;
        let own = |(value, _): &(Value, _)| {
            let (module, key): (_, fn(Name) -> Key) = match *value {
                Value::Function(id) => (env[id].module, Key::Function),
                Value::Constructor(id) => (env.facts[&id.owner].module, Key::Constructor),
            };
            (module == self.space.main).then(|| key(env.name_of(*value).clone()))
        };
        checked.typing.uses.values().filter_map(own).collect()
    }

    fn last_changed(&self) -> &Function {
        let env = &self.space.env;
        &env[*env.changes.last().expect("an equation changes its function")]
    }

    /// Whether the top level has a definition of its own for this.
    pub fn has(&self, key: &Key) -> bool {
        let (names, main) = (&self.space.env.names, self.space.main);
        match key {
            Key::Type(name) => names.types.own(name, main).next().is_some(),
            Key::Constructor(name) => names.constructors.own(name, main).next().is_some(),
            Key::Function(name) => names.functions.own(name, main).next().is_some(),
        }
    }

    pub fn names_in(&self, span: Span) -> Set<Name> {
        self.tokens_in(span).filter_map(|token| token.name().cloned()).collect()
    }

    /// The earlier equation whose patterns match just what those of the latest do.
    pub fn twin<'e>(&self, mut entries: impl Iterator<Item = &'e Entry>) -> Option<Clash> {
        let Function { name, equations, .. } = self.last_changed();
        let table = Table::of_equations(equations.iter().map(|(_, equation)| equation));
        let tests = table.rows.iter().map(|row| Set::from_iter(&row.tests)).collect::<Vec<_>>();
        let (latest, earlier) = tests.split_last()?;
        let span = equations[earlier.iter().position(|tests| tests == latest)?].1.clause.span;
        let entry = entries.position(|entry| entry.span.contains(span))?;
        Some(Clash { entry, key: Key::Function(name.clone()), span })
    }

    /// The earlier definition that is the reason for an error in this statement, if one is.
    pub fn clash<'e>(
        &self,
        statement: Span,
        error: &Diagnostic,
        mut entries: impl Iterator<Item = &'e Entry>,
    ) -> Option<Clash> {
        let has = |word| self.tokens_in(statement).any(|token| token.is(word));
        let (span, _) = *error.related.first()?;
        let name = Name::from(self.sources().text(span));
        if has("data") || has("type") {
            // The first mention of a type may be its `abstype`, which stays.
            let key = Key::Type(name);
            let entry =
                entries.position(|entry| entry.kind == Kind::Type && entry.gives.contains(&key))?;
            return Some(Clash { entry, key, span });
        }
        let (entry, earlier) = entries.enumerate().find(|(_, entry)| entry.span.contains(span))?;
        let key = match &earlier.kind {
            Kind::Declaration if has(":") => Key::Function(name),
            // The left side of a constant's one equation is just its name.
            Kind::Equation(constant, _) if *constant == name => Key::Function(name),
            _ => return None,
        };
        Some(Clash { entry, key, span })
    }

    /// What to blank out of a `dec` of several names so that it leaves these out.
    pub fn gaps_for(&self, declaration: Span, unwanted: &[Span]) -> Vec<Span> {
        let tokens: Vec<Token> =
            self.tokens_in(declaration).skip_while(|token| !token.is("dec")).collect();
        let end = tokens.iter().position(|token| token.is(":")).unwrap_or(0);
        let (mut gaps, mut has_kept) = (Vec::new(), false);
        let (mut start, is_comma) = (1, |token: &Token| token.is(","));
        for name in tokens.get(1..end).unwrap_or_default().split(is_comma) {
            let whole = name[0].span.to(name[name.len() - 1].span);
            let is_unwanted = unwanted.iter().any(|&span| whole.contains(span));
            gaps.extend(is_unwanted.then_some(whole));
            // A comma stays only between two names that do.
            gaps.extend((start > 1 && (is_unwanted || !has_kept)).then(|| tokens[start - 1].span));
            (start, has_kept) = (start + name.len() + 1, has_kept || !is_unwanted);
        }
        gaps
    }
}
