//! The names that could be typed at a place.
//!
//! A made-up word is inserted there, and the file is read as far as its statement. The part that
//! the word plays in that statement tells what belongs there, and which variables are in scope.

use super::hover::{doc_of, field_of};
use super::index::{self, Meaning};
use super::indexer::{Indexer, Namespace};
use super::pass::Pass;
use super::repair::HOLE;
use super::{Class, Document};
use crate::base::source::{Loader, Span, library_names};
use crate::base::{Dialect, Name, Set};
use crate::core::{Type, TypeId};
use crate::front::hope::Step;
use crate::front::hope::environment::{FunctionRef, Origin, Value};
use crate::front::hope::resolve::{Kind, Mention, Resolution, Scope};
use crate::front::hope::syntax::{Statement, StatementKind};
use crate::front::hope::types;

const PLACEHOLDER: &str = "placeholder";

const EXPRESSION_WORDS: &str = "if then else lambda let letrec in where whererec mu";
const STATEMENT_WORDS: &str = "dec data type abstype typevar uses infix infixr write";
const PATERSON_WORDS: &str = "private";
const EDINBURGH_WORDS: &str = "module end pubtype pubconst prefix postfix";

pub(crate) struct Completion {
    pub name: String,
    pub class: Class,
    /// A value's type, or a type with its parameters.
    pub detail: Option<String>,
    pub doc: Option<String>,
}

/// The names for a place: variables, the document's own names, and then the rest. It is for the
/// editor to match them with what has been typed. `modules` are those that are not the library's.
pub(crate) fn complete(
    document: &Document,
    offset: u32,
    modules: &[String],
    loader: &mut dyn Loader,
) -> Vec<Completion> {
    let mut document = document.clone();
    if !document.input.text.is_char_boundary(offset as usize) {
        return Vec::new();
    }
    document.input.text.insert_str(offset as usize, PLACEHOLDER);
    let (mut pass, mut indexer) = (Pass::new(&document, loader), Indexer::default());
    while let Some(step) = pass.next() {
        let taken = indexer.take(&pass, &step);
        if step.span.end > offset {
            let Some((statement, mentions)) = taken else { break };
            let completer = Completer { pass: &pass, indexer: &indexer, step: &step, offset };
            return completer.all(&statement, &mentions, modules);
        }
    }
    Vec::new()
}

struct Completer<'a> {
    pass: &'a Pass<'a>,
    indexer: &'a Indexer,
    step: &'a Step,
    offset: u32,
}

impl Completer<'_> {
    fn all(
        &self,
        statement: &Statement,
        mentions: &[Mention],
        modules: &[String],
    ) -> Vec<Completion> {
        let scope = self.pass.scope(self.step.module);
        let is_here = |span: Span| (span.start..span.end).contains(&self.offset);
        let mention = mentions.iter().find(|(ident, _)| is_here(ident.span));
        let mut found: Vec<Completion> = Vec::new();
        match (&statement.kind, mention.map(|(_, resolution)| resolution)) {
            (StatementKind::Uses(names), _) if names.iter().any(|name| is_here(name.span)) => {
                let own = self.indexer.own.keys().filter(|key| key.1 == Namespace::Modules);
                let own = own.map(|(.., name)| &**name).chain(modules.iter().map(String::as_str));
                let mut names: Set<&str> = own.collect();
                library_names()
                    .filter(|&name| name != "Standard")
                    .for_each(|name| _ = names.insert(name));
                found.extend(names.into_iter().map(|name| plain(name, Class::Module)));
            }
            (StatementKind::Equation { left, .. }, _) if is_here(left.spine().0.span) => {
                let is_own = |id: FunctionRef| scope.env[id].module == scope.module;
                found =
                    self.values(scope, |value| matches!(value, Value::Function(id) if is_own(id)));
                found.extend(self.refused(Namespace::Values));
            }
            (_, Some(Resolution::Unknown(Kind::Value, variables))) => {
                let types = self.pass.sketch(self.step, statement).variables;
                let mut hidden = Set::default();
                for variable in
                    variables.iter().rev().filter(|variable| hidden.insert(&*variable.name))
                {
                    let detail = types.get(&variable.span).cloned();
                    found.push(Completion { detail, ..plain(&variable.name, Class::Variable) });
                }
                let globals =
                    self.values(scope, |_| true).into_iter().chain(self.refused(Namespace::Values));
                found.extend(globals.filter(|global| !hidden.contains(&*global.name)));
                found.retain(|completion| !matches!(&*completion.name, HOLE | "_"));
                found.extend(keywords(EXPRESSION_WORDS));
            }
            (_, Some(&Resolution::Field(owner))) => {
                let subjects = self.pass.sketch(self.step, statement).subjects;
                let subject = subjects.iter().find(|(span, _)| is_here(**span));
                return fields(scope, owner.or(subject.map(|(_, owner)| *owner)));
            }
            (_, Some(Resolution::Variable(_))) => {
                found = self.values(scope, |value| matches!(value, Value::Constructor(_)));
            }
            (_, Some(Resolution::Unknown(_, params))) => {
                let params = params.iter().map(|param| &param.name);
                let variables: Set<&Name> = params.chain(scope.typevars()).collect();
                found.extend(variables.into_iter().map(|name| plain(name, Class::TypeVariable)));
                found.extend(scope.type_names().filter_map(|name| type_name(scope, name)));
                found.extend(self.refused(Namespace::Types));
            }
            _ => return found,
        }
        if self.step.tokens[0].span.end > self.offset {
            let is_1980 = self.pass.dialect == Dialect::Hope1980;
            found.extend(keywords(STATEMENT_WORDS));
            found.extend(keywords(if is_1980 { EDINBURGH_WORDS } else { PATERSON_WORDS }));
        }
        found
    }

    fn values(&self, scope: Scope, is_wanted: impl Fn(Value) -> bool) -> Vec<Completion> {
        let env = scope.env;
        let names: Set<&Name> = scope.value_names().collect();
        let meanings = names.into_iter().flat_map(|name| scope.meanings(name));
        let mut values: Vec<Value> = meanings.filter(|&value| is_wanted(value)).collect();
        let is_map = |value| matches!(value, Value::Function(id) if env[id].origin == Origin::Map);
        values.sort_by_key(|&value| (is_map(value), env.span_of(value).file != self.pass.file()));
        let completion = |value| Completion {
            detail: Some(types::type_text(scope, value)),
            doc: doc_of(env, value),
            ..plain(env.name_of(value), index::value(env, value).class)
        };
        values.into_iter().map(completion).collect()
    }

    /// What faulty statements would have defined, apart from the word being typed.
    fn refused(&self, wanted: Namespace) -> impl Iterator<Item = Completion> {
        self.indexer.own.iter().filter_map(move |((module, space, name), targets)| {
            let target = targets.last().filter(|target| target.meaning == Meaning::Written)?;
            let is_typed = (target.definition.start..target.definition.end).contains(&self.offset);
            (*module == self.step.module && *space == wanted && !is_typed)
                .then(|| plain(name, target.class))
        })
    }
}

/// The fields of a type, or of any type if that is not known.
fn fields(scope: Scope, subject: Option<TypeId>) -> Vec<Completion> {
    let completion = |name: &Name| {
        let is_wanted = |&owner: &TypeId| subject.is_none_or(|subject| subject == owner);
        let (ty, doc) = field_of(scope, scope.owners(name).into_iter().find(is_wanted)?, name)?;
        Some(Completion { detail: Some(ty), doc, ..plain(name, Class::Field) })
    };
    scope.field_names().filter_map(completion).collect()
}

fn type_name(scope: Scope, name: &Name) -> Option<Completion> {
    let id = scope.find_type(name)?;
    let definition = &scope.env.types[id];
    let params = &definition.params;
    let head = Type::named(id, (0..params.len()).map(Type::Param));
    let detail = (!params.is_empty()).then(|| types::show(scope, &head, params));
    Some(Completion { detail, doc: definition.doc.clone(), ..plain(name, Class::Type) })
}

fn keywords(words: &str) -> impl Iterator<Item = Completion> {
    words.split(' ').map(|word| plain(word, Class::Keyword))
}

fn plain(name: &str, class: Class) -> Completion {
    Completion { name: name.into(), class, detail: None, doc: None }
}
