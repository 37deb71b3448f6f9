//! Offers the `dec` that some equations lack, with the type that they give it.

use super::Workspace;
use crate::base::Name;
use crate::base::diagnostic::Diagnostic;
use crate::front::hope::environment::ModuleId;
use crate::front::hope::resolve::{self, Context, Rules, Scope};
use crate::front::hope::syntax::{Branch, Expr, ExprKind, Ident};
use crate::front::hope::types;

/// How many equations of a function are looked at. Each is inferred again with every later one.
const MOST_EQUATIONS: usize = 30;

/// The equations of one name that have been refused for want of a `dec`.
pub(super) struct Undeclared {
    /// The left and right side of each.
    equations: Vec<(Expr, Expr)>,
    /// The `dec` that the error at the first of them offers.
    offered: String,
}

impl Workspace<'_> {
    /// Fills in the type in the errors of a refused equation, if they ask for a `dec`. The error of
    /// the function's first equation, if it is yet to be shown, gets what all of them tell.
    pub(super) fn offer_declaration(
        &mut self,
        (left, right): (&Expr, &Expr),
        (module, rules): (ModuleId, &dyn Rules),
        errors: &mut [Diagnostic],
    ) {
        let scope = Scope { env: &self.env, module, rules };
        let Some(Ident { name, .. }) = left.left_side().0 else { return };
        if self.env.skips_cures || !rules.definable(scope, &name).is_empty() {
            return;
        }
        let blank = format!("`dec {name} : ...;`");
        let new = || Undeclared { equations: Vec::new(), offered: blank.clone() };
        let Undeclared { equations, offered } =
            self.undeclared.entry((module, name.clone())).or_insert_with(new);
        if equations.len() == MOST_EQUATIONS {
            return;
        }
        equations.push((left.clone(), right.clone()));
        let infer = |equations: &[(Expr, Expr)]| {
            inferred_type(scope, &name, equations.iter().map(|(left, right)| (left, right)))
        };
        // At a prompt, an earlier one may be a mistake that this one puts right.
        let alone = || infer(&equations[equations.len() - 1..]).filter(|_| !self.is_whole_program);
        let ty = infer(equations).or_else(alone);
        let declaration = ty.map_or(blank.clone(), |ty| format!("`dec {name} : {ty};`"));
        let first = equations[0].0.span;
        let earlier = self.diagnostics.iter_mut().filter(|error| first.contains(error.span));
        let helps = earlier.map(|error| (error, &*offered));
        for (error, old) in helps.chain(errors.iter_mut().map(|error| (error, &blank))) {
            error.help = error.help.take().map(|help| help.replace(old, &declaration));
        }
        *offered = declaration;
    }
}

/// The type of a function with these equations, of which there is at least one. It is that of `f`
/// in `lambda f => [f, lambda p => e, ...]`, which has an element for each equation `f p <= e`.
pub(crate) fn inferred_type<'a>(
    scope: Scope,
    name: &Name,
    equations: impl Iterator<Item = (&'a Expr, &'a Expr)>,
) -> Option<String> {
    let mut equations = equations.peekable();
    let span = equations.peek()?.0.spine().0.span;
    let lambda = |body: Expr, pattern: &Expr| {
        Expr::new(ExprKind::Lambda(vec![Branch { pattern: pattern.clone(), body }]), span)
    };
    let as_lambda =
        |(left, right): (&Expr, &Expr)| left.left_side().1.into_iter().rfold(right.clone(), lambda);
    let function = Expr::new(ExprKind::Name(name.clone()), span);
    let elements = [function.clone()].into_iter().chain(equations.map(as_lambda));
    let whole = lambda(Expr::new(ExprKind::List(elements.collect()), span), &function);
    let (clause, errors, _) = resolve::clause(scope, Context::Equation, span, &[], &whole);
    let mut sketch = types::sketch(scope, None, &clause);
    sketch.variables.swap_remove(&span).filter(|_| errors.is_empty() && sketch.is_sound)
}
