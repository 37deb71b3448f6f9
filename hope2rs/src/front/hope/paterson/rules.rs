//! In Paterson's Hope a name has one meaning, and a constructor hides a function.

use std::rc::Rc;

use crate::base::diagnostic::Diagnostic;
use crate::base::{Fixity, Name};
use crate::front::hope::environment::{FunctionRef, Origin, Scheme, Value};
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::Ident;

pub(super) struct OneMeaning;

impl Rules for OneMeaning {
    fn fixity(&self, Scope { env, module, .. }: Scope, name: &str) -> Option<Fixity> {
        env.names.fixities.find(name, env, module)
    }

    fn fixities(&self, Scope { env, module, .. }: Scope) -> Rc<[(Name, Fixity)]> {
        env.names.fixities.find_all(env, module).map(|(name, is)| (name.clone(), is)).collect()
    }

    fn meanings(&self, Scope { env, module, .. }: Scope, name: &str) -> Vec<Value> {
        let constructor = env.names.constructors.find(name, env, module).map(Value::Constructor);
        let function = || env.names.functions.find(name, env, module).map(Value::Function);
        Vec::from_iter(constructor.or_else(function))
    }

    fn admit_function(
        &self,
        scope: Scope,
        name: &Ident,
        _: &Scheme,
    ) -> Result<(), Box<Diagnostic>> {
        refuse_second_constructor(scope, name)?;
        match own_function(scope, &name.name).map(|id| &scope.env[id]) {
            Some(first) if first.origin == Origin::Declared => {
                let error =
                    Diagnostic::error(name.span, format!("`{}` is already declared", name.name));
                Err(error.related(first.span, "first declared here").into())
            }
            _ => Ok(()),
        }
    }

    fn admit_constructor(
        &self,
        scope: Scope,
        name: &Ident,
        _: &Scheme,
    ) -> Result<Option<FunctionRef>, Box<Diagnostic>> {
        refuse_second_constructor(scope, name)?;
        let Some(id) = own_function(scope, &name.name) else { return Ok(None) };
        let function = &scope.env[id];
        if !function.is_defined() {
            return Ok((function.origin == Origin::Declared).then_some(id));
        }
        let message = format!("`{}` is already defined as a function", name.name);
        let label = match function.origin {
            Origin::Declared => "this has equations",
            Origin::Map => "a type comes with a map function of its own name",
        };
        Err(Diagnostic::error(name.span, message).related(function.span, label).into())
    }

    fn definable(&self, scope: Scope, name: &str) -> Vec<FunctionRef> {
        let is_constructor = scope.env.names.constructors.own(name, scope.module).next().is_some();
        Vec::from_iter(own_function(scope, name).filter(|_| !is_constructor))
    }
}

fn own_function(scope: Scope, name: &str) -> Option<FunctionRef> {
    scope.env.names.functions.own(name, scope.module).next_back()
}

fn refuse_second_constructor(scope: Scope, name: &Ident) -> Result<(), Box<Diagnostic>> {
    let Some(first) = scope.env.names.constructors.own(&name.name, scope.module).next() else {
        return Ok(());
    };
    let error = Diagnostic::error(name.span, format!("`{}` is already a constructor", name.name));
    Err(error.related(scope.env.span_of(Value::Constructor(first)), "first defined here").into())
}
