//! Resolves written types. Each `mu` becomes a nameless recursive synonym.

use super::{Kind, Mention, Resolution, Scope, unknown};
use crate::base::diagnostic::{Diagnostic, count};
use crate::base::source::Span;
use crate::base::{Name, Set, limits};
use crate::core::{Type, TypeDef, TypeId};
use crate::front::hope::environment::Cycles;
use crate::front::hope::syntax::{self, Head, Ident, TypeKind};

pub(crate) struct TypeResolver<'a> {
    scope: Scope<'a>,
    /// The type being defined. Without one, this is a `dec`, whose variables are typevars.
    defining: Option<(&'a Head, TypeId)>,
    /// The variables of the enclosing `mu`s.
    bound: Vec<(Ident, Type)>,
    pub params: Set<Name>,
    pub cycles: Cycles,
    pub errors: Vec<Diagnostic>,
    pub mentions: Vec<Mention>,
}

impl<'a> TypeResolver<'a> {
    pub fn new(scope: Scope<'a>, defining: Option<(&'a Head, TypeId)>) -> Self {
        let params = defining.iter().flat_map(|(head, _)| &head.params);
        TypeResolver {
            scope,
            defining,
            bound: Vec::new(),
            params: params.map(|param| param.name.clone()).collect(),
            cycles: Cycles::after(&scope.env.types),
            errors: Vec::new(),
            mentions: Vec::new(),
        }
    }

    pub fn resolve(&mut self, ty: &syntax::Type) -> Type {
        let (name, args, is_tupled) = match &ty.kind {
            TypeKind::Mu(variable, body) => return self.mu(variable, body),
            TypeKind::Named { name, args, tupled } => (name, args, *tupled),
        };
        if let Some(variable) = args.is_empty().then(|| self.variable(&name.name)).flatten() {
            let binder = self.binders().rfind(|binder| binder.name == name.name);
            let parameter = binder.map(|binder| Resolution::Parameter(binder.span));
            let found = parameter.or(self.scope.typevar(&name.name).map(Resolution::Typevar));
            self.mentions.extend(found.map(|found| (name.clone(), found)));
            return variable;
        }
        let (found, errors) = (self.find(&name.name), self.errors.len());
        let arguments: Vec<Type> = args.iter().map(|arg| self.resolve(arg)).collect();
        let kind = Kind::Type { could_be_typevar: self.defining.is_none() && args.is_empty() };
        let unknown = || Resolution::Unknown(kind, self.binders().cloned().collect());
        self.mentions
            .push((name.clone(), found.map_or_else(unknown, |(id, _)| Resolution::Type(id))));
        match found {
            Some((id, tupled)) => match self.misuse(ty.span, id, tupled, args.len(), is_tupled) {
                None => return Type::named(id, arguments),
                // With too many arguments, the fault is likely to be in how they are grouped.
                Some(error) => _ = self.errors.splice(errors.., [error]),
            },
            None if errors < limits::ERRORS_IN_A_STATEMENT => {
                self.errors.push(self.unknown(name, kind, args.len()))
            }
            None => {}
        }
        self.errors.truncate(limits::ERRORS_IN_A_STATEMENT);
        Type::named(TypeId::UNSETTLED, [])
    }

    /// The parameters of the type being defined, and then the variables of the enclosing `mu`s.
    fn binders(&self) -> impl DoubleEndedIterator<Item = &Ident> {
        let params = self.defining.iter().flat_map(|(head, _)| &head.params);
        params.chain(self.bound.iter().map(|(variable, _)| variable))
    }

    /// The type of this name, and whether it takes its arguments as a tuple.
    fn find(&self, name: &Name) -> Option<(TypeId, bool)> {
        match self.defining {
            Some((head, id)) if head.name.name == *name => Some((id, head.tupled)),
            _ => self.scope.find_type(name).map(|id| (id, self.scope.env.facts[&id].tupled)),
        }
    }

    fn variable(&mut self, name: &Name) -> Option<Type> {
        if let Some((_, cycle)) = self.bound.iter().rfind(|(bound, _)| bound.name == *name) {
            return Some(cycle.clone());
        }
        if self.defining.is_none() && self.scope.is_typevar(name) {
            self.params.insert(name.clone());
        }
        self.params.get_index_of(name).map(Type::Param)
    }

    fn mu(&mut self, variable: &Ident, body: &syntax::Type) -> Type {
        let mut mentioned = Set::default();
        self.find_params(body, &mut vec![&variable.name], &mut mentioned);
        let names: Vec<Name> = self.params.iter().cloned().collect();
        let cycle = self.cycles.open(&Vec::from_iter(mentioned), &names);
        self.mentions.push((variable.clone(), Resolution::Parameter(variable.span)));
        self.bound.push((variable.clone(), cycle.clone()));
        let body = self.resolve(body);
        self.bound.pop();
        self.cycles.close(&cycle, &body);
        cycle
    }

    fn find_params<'t>(
        &mut self,
        ty: &'t syntax::Type,
        inner: &mut Vec<&'t Name>,
        found: &mut Set<usize>,
    ) {
        match &ty.kind {
            TypeKind::Mu(variable, body) => {
                inner.push(&variable.name);
                self.find_params(body, inner, found);
                inner.pop();
            }
            TypeKind::Named { name, args, .. }
                if args.is_empty() && !inner.contains(&&name.name) =>
            {
                let Some(variable) = self.variable(&name.name) else { return };
                variable.walk(&mut |ty| {
                    if let Type::Param(param) = ty {
                        found.insert(*param);
                    }
                });
            }
            TypeKind::Named { args, .. } => {
                args.iter().for_each(|arg| self.find_params(arg, inner, found))
            }
        }
    }

    /// The error for a type whose arguments are not as many as it takes, or not in its manner.
    fn misuse(
        &self,
        span: Span,
        id: TypeId,
        tupled: bool,
        given: usize,
        is_tupled: bool,
    ) -> Option<Diagnostic> {
        let TypeDef { name, params, .. } = &self.scope.env.types[id];
        let message = if params.len() != given {
            format!(
                "the type `{name}` takes {}, but has {given} here",
                count(params.len(), "argument")
            )
        } else if tupled != is_tupled {
            let manner = if tupled { "as a tuple" } else { "one after another" };
            format!("the type `{name}` takes its arguments {manner}")
        } else {
            return None;
        };
        let form = match params.len() {
            0 => name.to_string(),
            _ if tupled => format!("{name}({})", params.join(", ")),
            _ => format!("{name} {}", params.join(" ")),
        };
        let help = format!("it is written `{form}`");
        let is_misgrouped = !params.is_empty() && (given == 0 || given > params.len());
        let help = if is_misgrouped {
            help + ", in parentheses where it is itself an argument"
        } else {
            help
        };
        Some(Diagnostic::error(span, message).help(help))
    }

    fn unknown(&self, ident: &Ident, kind: Kind, given: usize) -> Diagnostic {
        let name = &ident.name;
        let is_variable = self.params.contains(name) || self.scope.is_typevar(name);
        match self.defining {
            _ if is_variable && given > 0 => Diagnostic::error(
                ident.span,
                format!("the type variable `{name}` takes no arguments"),
            ),
            Some((Head { name: owner, .. }, _)) if is_variable => Diagnostic::error(
                ident.span,
                format!("`{name}` is not a parameter of `{}`", owner.name),
            )
            .help(format!("add `{name}` to the left of the `==`")),
            _ => unknown(self.scope, kind, ident, &Vec::from_iter(self.binders().cloned())),
        }
    }
}
