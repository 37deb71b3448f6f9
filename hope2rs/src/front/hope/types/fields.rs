//! Decides whose field a selection or an update means.
//!
//! The subject's type decides, if it is known, or else the fields' names. A use that neither
//! decides waits for the rest of the statement.

use super::mismatch::Reason;
use super::{Inference, Printer, Ty};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Map, Name, limits};
use crate::core::{Constructor, Type, TypeId};
use crate::front::hope::environment::{Term, TermKind};
use crate::front::hope::resolve::{no_such_field, quoted};
use crate::front::hope::syntax::Ident;

/// A selection or an update.
pub(super) struct Access<'a> {
    subject: (&'a Term, Ty),
    /// The field that is selected, or those that are replaced, each with the type of its value.
    fields: Vec<(&'a Ident, Ty)>,
    /// The type of an update.
    copy: Option<Ty>,
}

/// A clause's selections and updates.
#[derive(Default)]
pub(super) struct Accesses<'a> {
    waiting: Vec<Access<'a>>,
    /// The type of the subject, by the span of each field's name.
    pub subjects: Map<Span, Ty>,
}

impl<'a> Inference<'a> {
    /// Gives the types of the fields' values. `copy` is the type of the whole, if it is an update.
    pub(super) fn access(
        &mut self,
        subject: &'a Term,
        fields: impl Iterator<Item = &'a Ident>,
        copy: Option<Ty>,
    ) -> Vec<Ty> {
        let errors = self.errors.len();
        let ty = self.infer(subject);
        let fields: Vec<_> = fields.map(|field| (field, self.graph.unknown())).collect();
        self.accesses.subjects.extend(fields.iter().map(|(field, _)| (field.span, ty)));
        let types = fields.iter().map(|(_, ty)| *ty).collect();
        let access = Access { subject: (subject, ty), fields, copy };
        let is_sound = self.errors.len() == errors && !matches!(subject.kind, TermKind::Faulty);
        if is_sound && !self.try_access(&access) {
            self.accesses.waiting.push(access);
        }
        types
    }

    /// Decides the uses that have waited, or reports the first that nothing decides.
    pub(super) fn decide_fields(&mut self) {
        let mut waiting = std::mem::take(&mut self.accesses.waiting);
        let mut before = usize::MAX;
        while waiting.len() < before {
            before = waiting.len();
            waiting.retain(|access| !self.try_access(access));
            // What one use settles may pass inwards or outwards, so the passes go both ways.
            waiting.reverse();
        }
        let first = waiting.iter().min_by_key(|access| access.fields[0].0.span.start);
        if let Some(access) = first.filter(|_| self.errors.is_empty()) {
            let (field, types) = (access.fields[0].0, &self.graph.scope.env.types);
            let names = quoted(self.candidates(access).iter().map(|&id| &types[id].name));
            let error =
                Diagnostic::error(field.span, format!("`{}` is ambiguous here", field.name))
                    .label(format!("these types all have such a field: {names}"));
            self.errors
                .push(error.help("give this a function with a `dec`, or match a constructor"));
        }
    }

    /// Settles a use, or reports it. Returns false if it must wait.
    fn try_access(&mut self, access: &Access) -> bool {
        let (scope, subject) = (self.graph.scope, access.subject.1);
        let owner = if !self.is_unknown(subject) {
            self.graph.head(subject).map(|head| head.id)
        } else {
            let mut candidates = self.candidates(access);
            let first = candidates.first().copied();
            if candidates.len() > 1 {
                candidates.retain(|&owner| self.could_be(access, owner));
            }
            match candidates[..] {
                [] => first.or(scope.owners(&access.fields[0].0.name).pop()),
                [only] => Some(only),
                _ => return false,
            }
        };
        let declared = access.fields.iter().map(|(field, _)| self.declared(access, owner, field));
        match (declared.collect::<Result<Vec<_>, _>>(), owner) {
            (Ok(declared), Some(owner)) => self.bind_access(access, owner, &declared),
            (outcome, _) if self.errors.len() < limits::ERRORS_IN_A_STATEMENT => {
                self.errors.extend(outcome.err().map(|error| *error))
            }
            _ => {}
        }
        true
    }

    /// The visible types whose constructors all have the fields.
    fn candidates(&self, access: &Access) -> Vec<TypeId> {
        let scope = self.graph.scope;
        let mut owners = scope.owners(&access.fields[0].0.name);
        owners.retain(|&owner| {
            let has_all = |constructor: &Constructor| {
                access
                    .fields
                    .iter()
                    .all(|(field, _)| constructor.position_of(&field.name).is_some())
            };
            scope.env.types[owner].constructors().iter().all(has_all)
        });
        owners
    }

    /// Whether what is known of the fields' values and of the copy allows this candidate.
    fn could_be(&mut self, access: &Access, owner: TypeId) -> bool {
        let definition = &self.graph.scope.env.types[owner];
        let copy = access.copy.and_then(|copy| self.graph.head(copy));
        copy.is_none_or(|head| head.id == owner)
            && access.fields.iter().all(|(field, ty)| {
                let declared = definition.constructors()[0].field(&field.name);
                let declared = declared.expect("a candidate has the field");
                let (declared, _) = self.graph.instantiate((declared, definition.params.len()));
                self.graph.would_unify(declared, *ty)
            })
    }

    /// The one type that a field has in every constructor of its owner.
    fn declared(
        &self,
        access: &Access,
        owner: Option<TypeId>,
        field: &Ident,
    ) -> Result<&'a Type, Box<Diagnostic>> {
        let (scope, name) = (self.graph.scope, &field.name);
        let Some(owner) = owner.filter(|owner| scope.owners(name).contains(owner)) else {
            return Err(self.missing_field(access, owner, field).into());
        };
        let (types, constructors) = (&scope.env.types, scope.env.types[owner].constructors());
        let error = |message: String| {
            let help = "match the constructor that you mean, and name the field in its pattern";
            Diagnostic::error(field.span, message).help(help).into()
        };
        if let Some(other) = constructors.iter().find(|other| other.field(name).is_none()) {
            let (owner, other) = (&types[owner].name, &other.name);
            return Err(error(format!("not every `{owner}` has `{name}`: `{other}` has none")));
        }
        let mut all = constructors.iter().filter_map(|constructor| constructor.field(name));
        let first = all.next().expect("a type with a field has a constructor");
        if all.all(|other| types.equivalent(first, other)) {
            return Ok(first);
        }
        Err(error(format!(
            "`{name}` has different types in the constructors of `{}`",
            types[owner].name
        )))
    }

    fn missing_field(&self, access: &Access, owner: Option<TypeId>, field: &Ident) -> Diagnostic {
        let (scope, (subject, ty)) = (self.graph.scope, access.subject);
        let shown = match owner {
            _ if !self.is_unknown(ty) => Printer::new(&self.graph).brief(ty),
            Some(owner) => scope.env.types[owner].name.to_string(),
            None => String::new(),
        };
        let mut error = if shown.is_empty() {
            let error =
                no_such_field("", field, scope.field_names().collect::<Vec<_>>().into_iter());
            Diagnostic {
                message: format!("unknown field `{}`", field.name),
                notes: vec![],
                ..error
            }
        } else {
            let is_own = |name: &&Name| owner.is_some_and(|id| scope.owners(name).contains(&id));
            let known: Vec<&Name> = scope.field_names().filter(is_own).collect();
            no_such_field(&format!("`{shown}`"), field, known.into_iter())
        };
        if owner.is_some_and(|id| scope.is_opaque(id)) {
            error = error.note("its module keeps its definition private");
        }
        let before = &scope.env.sources.file(subject.span.file).text[..subject.span.start as usize];
        let call = before
            .strip_suffix('(')
            .or(matches!(subject.kind, TermKind::Pair(..)).then_some(before));
        if call.is_some_and(|head| head.ends_with(char::is_alphanumeric)) {
            error = error.help(format!(
                "`.` binds tighter than application: write `(f(...)).{}`",
                field.name
            ));
        }
        match scope
            .env
            .failed_names
            .get(&field.name)
            .or(scope.env[scope.module].failed_use.as_ref())
        {
            Some(&cause) if scope.owners(&field.name).is_empty() => error.follows_from(cause),
            _ => error,
        }
    }

    fn bind_access(&mut self, access: &Access, owner: TypeId, declared: &[&Type]) {
        let definition = &self.graph.scope.env.types[owner];
        let mut args: Vec<Ty> = definition.params.iter().map(|_| self.graph.unknown()).collect();
        let (whole, (subject, ty)) = (self.graph.named(owner, &args), access.subject);
        self.agree(ty, whole, subject.span, Reason::None);
        if let Some(copy) = access.copy {
            // A parameter that only the replaced fields mention may change.
            let is_replaced =
                |name: &Name| access.fields.iter().any(|(field, _)| field.name == *name);
            let all =
                definition.constructors().iter().flat_map(|one| one.labels.iter().zip(&one.fields));
            let kept: Vec<&Type> =
                all.filter(|(label, _)| !is_replaced(&label.name)).map(|(_, ty)| ty).collect();
            for (param, arg) in args.iter_mut().enumerate() {
                let is_in = |types: &[&Type]| types.iter().any(|ty| ty.mentions_param(param));
                if is_in(declared) && !is_in(&kept) {
                    *arg = self.graph.unknown();
                }
            }
            let whole = self.graph.named(owner, &args);
            self.agree(copy, whole, subject.span, Reason::None);
        }
        for (&(field, ty), declared) in access.fields.iter().zip(declared) {
            let declared = self.graph.build(declared, &args);
            let (expected, found) =
                if access.copy.is_some() { (declared, ty) } else { (ty, declared) };
            self.agree(expected, found, field.span, Reason::None);
        }
    }
}
