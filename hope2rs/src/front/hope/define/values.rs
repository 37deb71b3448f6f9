//! Declarations, equations and top-level expressions.

use super::{Definer, Errors, Outcome};
use crate::base::diagnostic::{Diagnostic, count, nearest};
use crate::base::{Name, Set};
use crate::core::{Action, Type, TypeId};
use crate::front::hope::environment::{
    Checked, Clause, Command, Cycles, Function, FunctionRef, Implied, ModuleId, Origin, Pattern,
    PatternKind, Primitive, Scheme, Typing, Value,
};
use crate::front::hope::resolve::{self, Context, TypeResolver};
use crate::front::hope::syntax::{self, Expr, ExprKind, Ident};
use crate::front::hope::types::{self, Inferred};

/// What becomes of a top-level expression's value.
pub(crate) enum Purpose {
    Show,
    /// The value must be a list.
    Write(Option<String>),
    /// The expression is already of the type that this action takes.
    Act(Action),
}

impl Definer<'_> {
    pub(super) fn declare(
        &mut self,
        names: &[Ident],
        ty: &syntax::Type,
        doc: Option<String>,
    ) -> Outcome {
        let mut resolver = TypeResolver::new(self.scope(), None);
        let resolved = resolver.resolve(ty);
        let TypeResolver { params, cycles, errors, .. } = resolver;
        Errors::unless_empty(errors)?;
        let (scheme, general) = self.schemes(Vec::from_iter(params), &resolved);

        let known = self.env.types.len();
        self.env.add_cycles(cycles);
        self.admit(names, &scheme, ty, known).inspect_err(|_| self.env.types.truncate(known))?;
        for name in names {
            let id = self.add_function(name, Origin::Declared, scheme.clone());
            (self.env[id].general, self.env[id].doc) = (general.clone(), doc.clone());
            self.name_function(id);
            let primitive = match self.module {
                ModuleId::STANDARD => Primitive::named(&name.name),
                module if self.env[module].built_in => {
                    Primitive::in_library(&self.env[module].name, &name.name)
                }
                _ => None,
            };
            if let Some(primitive) = primitive {
                self.imply(id, Implied::Primitive(primitive));
            }
        }
        Ok(())
    }

    /// A declared type with `num` for each `number`, and if it has any, with those last.
    fn schemes(&self, written: Vec<Name>, ty: &Type) -> (Scheme, Option<Scheme>) {
        let (numbers, params): (Vec<Name>, Vec<Name>) =
            written.iter().cloned().partition(|name| self.scope().is_number(name));
        let over = |params: Vec<Name>| {
            let position = |at: usize| params.iter().position(|name| *name == written[at]);
            let ty = ty.map_params(&mut |at| position(at).map_or_else(Type::num, Type::Param));
            Scheme { params, ty }
        };
        (over(params.clone()), (!numbers.is_empty()).then(|| over([params, numbers].concat())))
    }

    fn admit(
        &self,
        names: &[Ident],
        scheme: &Scheme,
        written: &syntax::Type,
        known: usize,
    ) -> Outcome {
        super::recursion::check_heads(
            self.scope(),
            self.env.types.ids().skip(known),
            written.span,
        )?;
        types::check_size(self.scope(), (&scheme.ty, scheme.params.len()), written.span)?;
        let mut errors = repeats(names, "declared");
        let refusals =
            names.iter().map(|name| self.rules.admit_function(self.scope(), name, scheme));
        errors.extend(refusals.filter_map(|outcome| outcome.err().map(|error| *error)));
        Errors::unless_empty(errors)
    }

    pub(super) fn add_function(
        &mut self,
        name: &Ident,
        origin: Origin,
        scheme: Scheme,
    ) -> FunctionRef {
        self.env.add_function(Function {
            name: name.name.clone(),
            module: self.module,
            span: name.span,
            public: !self.env[self.module].private,
            origin,
            scheme,
            general: None,
            doc: None,
            implied: None,
            equations: Vec::new(),
            has_faulty_equation: false,
        })
    }

    pub(super) fn name_function(&mut self, id: FunctionRef) {
        let (name, entry) = (self.env[id].name.clone(), self.env.entry(self.module, id));
        self.env.names.functions.add(&name, entry);
    }

    pub(super) fn imply(&mut self, id: FunctionRef, implied: Implied) {
        self.env[id].implied = Some((self.env.tick(id), implied));
    }

    pub(super) fn equation(&mut self, left: &Expr, right: &Expr) -> Outcome {
        let (Some(name), patterns) = left.left_side() else {
            let message = "the left side of an equation must start with the name that it defines";
            return Err(Diagnostic::error(left.spine().0.span, message).note(COMPARISONS).into());
        };
        let candidates = self.rules.definable(self.scope(), &name.name);
        let (clause, mut errors, _) =
            resolve::clause(self.scope(), Context::Equation, left.span, &patterns, right);
        if candidates.is_empty() {
            // What is wrong on the left, and with recursive calls, is likely to follow from this.
            let follows = |error: &Diagnostic| {
                left.span.contains(error.span) || self.env.sources.text(error.span) == &*name.name
            };
            errors.retain(|error| !follows(error));
            errors.push(self.undeclared(&name, left));
            return Err(Errors(errors));
        }
        let is_resolved = errors.is_empty();
        match self.defined_by(&candidates, &clause) {
            Ok((id, (typing, cycles))) if is_resolved => {
                self.env.add_cycles(cycles);
                let time = self.env.tick(id);
                self.env[id].equations.push((time, Checked { clause, typing }));
                return Ok(());
            }
            Err(Errors(more)) if is_resolved || candidates.len() == 1 => errors.extend(more),
            _ => {}
        }
        Err(Errors(errors))
    }

    /// The one candidate whose type the equation has.
    fn defined_by(
        &self,
        candidates: &[FunctionRef],
        clause: &Clause,
    ) -> Outcome<(FunctionRef, (Typing, Cycles))> {
        let infer = |id| -> Inferred { types::equation(self.scope(), id, clause) };
        if let [only] = *candidates {
            self.check_arity(only, clause)?;
            return Ok((only, infer(only).map_err(Errors)?));
        }
        let likely = candidates.iter().filter(|&&id| self.may_take(id, &clause.patterns));
        let mut fitting: Vec<_> = likely.filter_map(|&id| Some((id, infer(id).ok()?))).collect();
        let name = &self.env[candidates[0]].name;
        let (message, listed) = match fitting.len() {
            1 => return Ok(self.check_arity(fitting[0].0, clause).map(|()| fitting.remove(0))?),
            0 => (format!("this equation fits no declaration of `{name}`"), candidates.to_vec()),
            _ => (
                format!("this equation fits more than one declaration of `{name}`"),
                fitting.iter().map(|(id, _)| *id).collect(),
            ),
        };
        let list = |error: Diagnostic, id| {
            let signature = types::signature(self.scope(), Value::Function(id));
            match infer(id) {
                Ok(_) => error.note(format!("it fits `{signature}`")),
                Err(why) => error.note(format!("for `{signature}`: {}", why[0].message)),
            }
        };
        Err(listed.into_iter().fold(Diagnostic::error(clause.span, message), list).into())
    }

    /// False if a constructor in the first pattern is plainly of another type than the function's.
    fn may_take(&self, id: FunctionRef, patterns: &[Pattern]) -> bool {
        fn parts(pattern: &Pattern, head: TypeId) -> Option<Vec<&Pattern>> {
            let is_foreign =
                |value: &Value| matches!(value, Value::Constructor(id) if id.owner != head);
            match &pattern.kind {
                PatternKind::Pair(left, right) if head == TypeId::PAIR => Some(vec![left, right]),
                PatternKind::Constructor(meanings, _)
                    if !meanings.is_empty() && meanings.iter().all(is_foreign) =>
                {
                    None
                }
                _ => Some(Vec::new()),
            }
        }
        match (patterns, &self.env[id].scheme.ty) {
            ([first, ..], Type::Named(TypeId::FUNCTION, sides)) => {
                !self.env.types.clash(&sides[0], first, &parts)
            }
            _ => true,
        }
    }

    fn check_arity(&self, id: FunctionRef, clause: &Clause) -> Result<(), Box<Diagnostic>> {
        let Function { name, equations, implied, span, .. } = &self.env[id];
        if let Some((_, Implied::Rust(_))) = implied {
            let message = format!("`{name}` is a Rust function, so it has no equations");
            return Err(Diagnostic::error(clause.span, message)
                .related(*span, "declared here")
                .into());
        }
        let Some((_, Checked { clause: first, .. })) = equations.first() else { return Ok(()) };
        let (here, there) = (clause.patterns.len(), first.patterns.len());
        let error = if here != there {
            let message = format!("the equations of `{name}` differ in their number of arguments");
            Diagnostic::error(clause.span, message)
                .label(format!("this has {}", count(here, "argument")))
                .related(first.span, format!("the first has {}", count(there, "argument")))
        } else if here == 0 {
            Diagnostic::error(clause.span, format!("`{name}` is already defined"))
                .related(first.span, "by this equation")
                .note("a name without arguments has just one equation")
        } else {
            return Ok(());
        };
        Err(error.into())
    }

    fn undeclared(&mut self, Ident { name, span }: &Ident, left: &Expr) -> Diagnostic {
        let error = Diagnostic::error(*span, format!("`{name}` has no declaration"));
        let text = &self.env.sources.file(span.file).text[..left.span.start as usize];
        let could_be_test = !text.trim_end().ends_with("---");
        let declare = format!("add `dec {name} : ...;` above this equation");
        if let Some(&cause) = self.env.failed_names.get(name) {
            return error.help(declare).follows_from(cause);
        }
        let error = match self.scope().meanings(name).first() {
            Some(Value::Constructor(_)) => Diagnostic::error(
                *span,
                format!("`{name}` is a constructor, so it has no equations"),
            )
            .help("an operator on the left binds loosest: `f x :: xs` needs to be `f (x :: xs)`"),
            Some(&Value::Function(id)) => {
                let owner = &self.env[self.env[id].module].name;
                let error = Diagnostic::error(
                    *span,
                    format!("`{name}` is declared in `{owner}`, not in this file"),
                );
                match self.scope().fixity(name) {
                    Some(_) => error.help(format!("put a pattern such as `(n + 1)` in parentheses, or to define your own `{name}`, {declare}")),
                    None => error.help(format!("to define your own, {declare}")),
                }
            }
            None => {
                self.env.failed_names.insert(name.clone(), *span);
                let is_own = |name: &&Name| !self.rules.definable(self.scope(), name).is_empty();
                let known = self.env.names.functions.names().take_while(|_| !self.env.skips_cures);
                match nearest(name, known.filter(is_own).map(|name| &**name)) {
                    Some(near) => error.help(format!("did you mean `{near}`? If not, {declare}")),
                    None => error.help(declare),
                }
            }
        };
        if could_be_test { error.note(COMPARISONS) } else { error }
    }

    /// Gives the command's position in the environment.
    pub fn command(&mut self, expr: &Expr, purpose: Purpose) -> Outcome<usize> {
        let scope = self.scope();
        let (clause, errors, _) = resolve::clause(scope, Context::Command, expr.span, &[], expr);
        let inferred = match purpose {
            Purpose::Show => types::shown(scope, &clause)
                .map(|(typing, cycles, ty)| (typing, cycles, Action::Show { ty })),
            Purpose::Act(action) => types::expression(scope, &clause, false)
                .map(|(typing, cycles)| (typing, cycles, action)),
            Purpose::Write(file) => types::expression(scope, &clause, true)
                .map(|(typing, cycles)| (typing, cycles, Action::Write { file })),
        };
        let (typing, cycles, action) = both(errors, inferred).map_err(|mut errors| {
            let note = "if this is meant as an equation, write `<=` in place of `=`";
            errors.0[0].notes.extend(self.resembles_equation(expr).then(|| note.into()));
            errors
        })?;
        let (time, fixities) = (self.env.now(), self.rules.fixities(scope));
        self.env.add_cycles(cycles);
        let action = match action {
            Action::Write { file } if self.holds_actions(typing.of(&clause.body)) => {
                Action::Perform { file }
            }
            other => other,
        };
        self.env.commands.push(Command {
            time,
            checked: Checked { clause, typing },
            action,
            fixities,
        });
        Ok(self.env.commands.len() - 1)
    }

    /// Whether the elements of a list of this type are the actions of the module `io`.
    fn holds_actions(&self, list: &Type) -> bool {
        let element = self.env.types.expose(list).arguments().first().cloned();
        let element = element.and_then(|element| self.env.types.expose(&element).head());
        self.env.library_types("action").any(|action| Some(action) == element)
    }

    /// Whether the expression has the form `f x = e`, with `f` declared here.
    fn resembles_equation(&self, expr: &Expr) -> bool {
        let ExprKind::Apply(operator, operands) = &*expr.kind else { return false };
        let ExprKind::Pair(left, _) = &*operands.kind else { return false };
        let is_own = |name: &Name| !self.rules.definable(self.scope(), name).is_empty();
        operator.name().is_some_and(|name| &**name == "=")
            && left.spine().0.name().is_some_and(is_own)
    }

    /// The expression that ends a macro's block.
    pub fn block_value(&mut self, expr: &Expr) -> Outcome<Checked> {
        let (clause, errors, _) =
            resolve::clause(self.scope(), Context::BlockValue, expr.span, &[], expr);
        let (typing, cycles) = both(errors, types::expression(self.scope(), &clause, false))?;
        self.env.add_cycles(cycles);
        Ok(Checked { clause, typing })
    }
}

const COMPARISONS: &str = "`<=` and `==` make an equation; the comparisons are `=<` and `=`";

pub(super) fn both<T>(
    mut errors: Vec<Diagnostic>,
    inferred: Result<T, Vec<Diagnostic>>,
) -> Outcome<T> {
    match inferred {
        Ok(value) => Errors::unless_empty(errors).map(|()| value),
        Err(more) => {
            errors.extend(more);
            Err(Errors(errors))
        }
    }
}

/// An error for each name that has already come up in the list.
pub(super) fn repeats<'a>(
    names: impl IntoIterator<Item = &'a Ident>,
    verb: &str,
) -> Vec<Diagnostic> {
    let mut seen = Set::default();
    let repeated = names.into_iter().filter(|ident| !seen.insert(&ident.name));
    repeated
        .map(|repeat| {
            Diagnostic::error(repeat.span, format!("`{}` is {verb} twice here", repeat.name))
        })
        .collect()
}
