//! Names with several meanings, and which of them hide or clash with others.

use super::grammar::Operator;
use super::prelude::Prelude;
use crate::base::diagnostic::Diagnostic;
use crate::base::{Fixity, Map, Name};
use crate::front::hope::environment::{Environment, FunctionRef, ModuleId, Origin, Scheme, Value};
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::Ident;
use crate::front::hope::types;

/// The name under which a whole `output(d)(l)` finds the prelude's functions.
pub(super) const OUTPUT: &str = "output()";

const COMPARISONS: [&str; 7] = ["=", "/=", "<", "=<", ">", ">=", "compare"];

pub(super) struct Overloading {
    pub prelude: Prelude,
    /// What each module has declared or imported, which replaces any fixity of Standard's.
    operators: Map<ModuleId, Map<Name, Operator>>,
}

impl Overloading {
    pub fn new(prelude: Prelude) -> Self {
        Overloading { prelude, operators: Map::default() }
    }

    pub fn operator(&self, env: &Environment, module: ModuleId, name: &str) -> Option<Operator> {
        let own = self.operators.get(&module).and_then(|operators| operators.get(name));
        own.copied().or_else(|| env.names.fixities.find(name, env, module).map(Operator::Infix))
    }

    pub fn declare(
        &mut self,
        env: &mut Environment,
        module: ModuleId,
        name: &Name,
        operator: Operator,
    ) {
        self.operators.entry(module).or_default().insert(name.clone(), operator);
        // The environment's table is where printing looks for the names of operators.
        env.names.fixities.mention(name);
    }

    fn admit(
        &self,
        scope: Scope,
        Ident { name, span }: &Ident,
        ty: &Scheme,
    ) -> Result<(), Box<Diagnostic>> {
        if COMPARISONS.contains(&&**name) {
            let error = Diagnostic::error(*span, format!("`{name}` cannot be declared"));
            return Err(error.note("comparison is structural, and works on every type").into());
        }
        let mut own = ranked(scope, name)
            .into_iter()
            .filter(|&(rank, it)| rank == usize::MAX && !is_map(scope, it));
        let Some((_, earlier)) = own.find(|&(_, it)| {
            types::would_unify(scope, scope.env.type_of(it), (&ty.ty, ty.params.len()))
        }) else {
            return Ok(());
        };
        let error =
            Diagnostic::error(*span, format!("`{name}` already has a meaning of this type"))
                .related(
                    scope.env.span_of(earlier),
                    format!("`{}`", types::signature(scope, earlier)),
                )
                .note("the types of two meanings must not unify, or no use could tell them apart");
        Err(error.into())
    }
}

impl Rules for Overloading {
    fn fixity(&self, scope: Scope, name: &str) -> Option<Fixity> {
        self.operator(scope.env, scope.module, name)?.infix()
    }

    fn meanings(&self, scope: Scope, name: &str) -> Vec<Value> {
        let mut all = ranked(scope, name);
        match name {
            OUTPUT => return self.prelude.writers.clone(),
            "lcons" => all.extend(self.meanings(scope, "::").into_iter().map(|it| (0, it))),
            _ => {}
        }
        let hides = |&(higher, other): &(usize, Value), &(rank, value): &(usize, Value)| {
            let clashes =
                || types::would_unify(scope, scope.env.type_of(other), scope.env.type_of(value));
            match is_map(scope, value) {
                true => higher > rank || (higher == rank && !is_map(scope, other)),
                false => higher > rank && clashes(),
            }
        };
        let highest = all.iter().map(|(rank, _)| *rank).max();
        let is_safe =
            |&(rank, value): &(usize, Value)| Some(rank) == highest && !is_map(scope, value);
        all.iter()
            .filter(|it| is_safe(it) || !all.iter().any(|other| hides(other, it)))
            .map(|(_, value)| *value)
            .collect()
    }

    fn admit_function(
        &self,
        scope: Scope,
        name: &Ident,
        ty: &Scheme,
    ) -> Result<(), Box<Diagnostic>> {
        self.admit(scope, name, ty)
    }

    fn admit_constructor(
        &self,
        scope: Scope,
        name: &Ident,
        ty: &Scheme,
    ) -> Result<Option<FunctionRef>, Box<Diagnostic>> {
        self.admit(scope, name, ty).map(|()| None)
    }

    fn can_share_name(&self, scope: Scope, first: &Scheme, second: &Scheme) -> bool {
        !types::would_unify(
            scope,
            (&first.ty, first.params.len()),
            (&second.ty, second.params.len()),
        )
    }

    fn definable(&self, scope: Scope, name: &str) -> Vec<FunctionRef> {
        let own = |value| match value {
            Value::Function(id) if scope.env[id].module == scope.module => Some(id),
            _ => None,
        };
        self.meanings(scope, name).into_iter().filter_map(own).collect()
    }

    fn readers(&self) -> Vec<Value> {
        self.prelude.readers.clone()
    }

    fn explain_unknown(&self, name: &str) -> Option<&'static str> {
        (name == "output")
            .then_some("`output(device)(list)` can only be a whole top-level expression")
    }
}

/// Every visible meaning, hidden or not, with the rank of its module.
fn ranked(Scope { env, module, .. }: Scope, name: &str) -> Vec<(usize, Value)> {
    let constructors = env.names.constructors.visible(name, env, module);
    // Completing an `abstype` may have replaced its map.
    let functions = env.names.functions.visible(name, env, module);
    let mut functions: Vec<_> = functions.collect();
    let maps: Vec<_> = functions.extract_if(.., |(_, id)| env[*id].origin == Origin::Map).collect();
    functions.extend(maps.into_iter().max_by_key(|(rank, _)| *rank));
    let constructors = constructors.map(|(rank, id)| (rank, Value::Constructor(id)));
    functions
        .into_iter()
        .map(|(rank, id)| (rank, Value::Function(id)))
        .chain(constructors)
        .collect()
}

fn is_map(scope: Scope, value: Value) -> bool {
    matches!(value, Value::Function(id) if scope.env[id].origin == Origin::Map)
}
