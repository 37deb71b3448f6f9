//! Resolves written types. Each `mu` becomes a nameless recursive synonym.

use super::{Kind, Scope, unknown};
use crate::base::diagnostic::{Diagnostic, count};
use crate::base::{Name, Set, limits};
use crate::core::{Type, TypeId};
use crate::front::hope::environment::Cycles;
use crate::front::hope::syntax::{self, Head, Ident, TypeKind};

pub(crate) struct TypeResolver<'a> {
    scope: Scope<'a>,
    /// The type being defined. Without one, this is a `dec`, whose variables are typevars.
    defining: Option<(&'a Head, TypeId)>,
    /// The variables of the enclosing `mu`s.
    bound: Vec<(Name, Type)>,
    pub params: Set<Name>,
    pub cycles: Cycles,
    pub errors: Vec<Diagnostic>,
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
        }
    }

    pub fn resolve(&mut self, ty: &syntax::Type) -> Type {
        match &ty.kind {
            _ if self.errors.len() >= limits::ERRORS_IN_A_STATEMENT => {
                Type::named(TypeId::UNSETTLED, [])
            }
            TypeKind::Mu(variable, body) => self.mu(variable, body),
            TypeKind::Named { name, args, tupled } => {
                if let Some(variable) = args.is_empty().then(|| self.variable(&name.name)).flatten()
                {
                    return variable;
                }
                match self.constructor(ty, name, args.len(), *tupled) {
                    Ok(id) => Type::named(id, args.iter().map(|arg| self.resolve(arg))),
                    Err(error) => {
                        // With too many arguments, the fault is likely to be in how they are grouped.
                        let is_known = self.scope.find_type(&name.name).is_some();
                        args.iter().filter(|_| !is_known).for_each(|arg| _ = self.resolve(arg));
                        self.errors.push(*error);
                        Type::named(TypeId::UNSETTLED, [])
                    }
                }
            }
        }
    }

    fn variable(&mut self, name: &Name) -> Option<Type> {
        if let Some((_, cycle)) = self.bound.iter().rfind(|(bound, _)| bound == name) {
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
        self.bound.push((variable.name.clone(), cycle.clone()));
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
                args.iter().for_each(|it| self.find_params(it, inner, found))
            }
        }
    }

    fn constructor(
        &self,
        ty: &syntax::Type,
        ident: &Ident,
        given: usize,
        is_tupled: bool,
    ) -> Result<TypeId, Box<Diagnostic>> {
        let (env, name) = (self.scope.env, &ident.name);
        let (id, tupled) = match self.defining {
            Some((head, id)) if head.name.name == *name => (id, head.tupled),
            _ => {
                let id = self.scope.find_type(name).ok_or_else(|| self.unknown(ident, given))?;
                (id, env.facts[&id].tupled)
            }
        };
        let params = &env.types[id].params;
        let message = if params.len() != given {
            format!(
                "the type `{name}` takes {}, but has {given} here",
                count(params.len(), "argument")
            )
        } else if tupled != is_tupled {
            let manner = if tupled { "as a tuple" } else { "one after another" };
            format!("the type `{name}` takes its arguments {manner}")
        } else {
            return Ok(id);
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
        Err(Diagnostic::error(ty.span, message).help(help).into())
    }

    fn unknown(&self, ident: &Ident, given: usize) -> Diagnostic {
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
            _ => {
                let params: Vec<&str> = self.params.iter().map(|param| &**param).collect();
                let could_be_typevar = self.defining.is_none() && given == 0;
                unknown(self.scope, Kind::Type { could_be_typevar }, ident, &params)
            }
        }
    }
}
