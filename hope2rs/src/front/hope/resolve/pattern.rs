//! Reads expressions as patterns, and brings their variables into scope.

use super::expr::Resolver;
use super::{Kind, Resolution, unknown};
use crate::base::diagnostic::{Diagnostic, count};
use crate::base::limits;
use crate::front::hope::environment::{ModuleId, Pattern, PatternKind, Value};
use crate::front::hope::syntax::{Expr, ExprKind, Ident, SET_OF};

type Outcome = Result<PatternKind, Box<Diagnostic>>;

impl Resolver<'_> {
    /// Resolves curried patterns. A later one may hide the variables of an earlier.
    pub fn patterns(&mut self, exprs: &[&Expr]) -> Vec<Pattern> {
        let patterns: Vec<Pattern> =
            exprs.iter().map(|expr| self.pattern(expr, self.locals.len())).collect();
        if patterns.iter().map(size).sum::<usize>() > limits::NESTING {
            let span = exprs[0].span.to(exprs[exprs.len() - 1].span);
            let limit = format!("the limit is {} constructors and characters", limits::NESTING);
            let error = Diagnostic::error(span, "this pattern is too large").note(limit);
            self.errors.push(error.help("compare a long list or string with `=`"));
        }
        patterns
    }

    pub fn require_irrefutable(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Any | PatternKind::Variable(_) => {}
            PatternKind::Whole(_, inner) => self.require_irrefutable(inner),
            PatternKind::Pair(left, right) => {
                self.require_irrefutable(left);
                self.require_irrefutable(right);
            }
            _ => self.errors.push(
                Diagnostic::error(pattern.span, "a recursive definition cannot test its value")
                    .label("only variables and pairs may stand here"),
            ),
        }
    }

    /// Resolves a part of a pattern whose variables are numbered from `first`.
    pub fn pattern(&mut self, expr: &Expr, first: usize) -> Pattern {
        let is_hopeless = self.errors.len() >= limits::ERRORS_IN_A_STATEMENT;
        let kind = if is_hopeless {
            Err(not_a_pattern(expr).into())
        } else {
            self.pattern_kind(expr, first)
        };
        let kind = kind.unwrap_or_else(|error| {
            self.errors.extend((!is_hopeless).then_some(*error));
            self.bind_all_names(expr);
            PatternKind::Any
        });
        Pattern { kind, span: expr.span, id: self.next_id() }
    }

    fn pattern_kind(&mut self, expr: &Expr, first: usize) -> Outcome {
        Ok(match &*expr.kind {
            ExprKind::Name(name) => {
                self.lone_name(Ident { name: name.clone(), span: expr.span }, first)
            }
            ExprKind::Num(number) => PatternKind::Num(*number),
            ExprKind::Char(character) => PatternKind::Char(*character),
            ExprKind::Text(text) if text.is_empty() => PatternKind::List(Vec::new()),
            ExprKind::Text(text) => PatternKind::Text(text.clone()),
            ExprKind::Pair(left, right) => PatternKind::Pair(
                self.pattern(left, first).into(),
                self.pattern(right, first).into(),
            ),
            ExprKind::List(items) => {
                PatternKind::List(items.iter().map(|item| self.pattern(item, first)).collect())
            }
            ExprKind::Record(head, fields) => self.record_pattern(head, fields, expr.span, first),
            ExprKind::Apply(..) => match self.named_whole(expr) {
                Some((all, parts)) => match self.lone_name(all, first) {
                    PatternKind::Variable(local) => {
                        PatternKind::Whole(local, self.pattern(&parts, first).into())
                    }
                    _ => return self.pattern_kind(&parts, first),
                },
                None => return self.application(expr, first),
            },
            _ => return Err(not_a_pattern(expr).into()),
        })
    }

    fn lone_name(&mut self, ident: Ident, first: usize) -> PatternKind {
        if &*ident.name == "_" {
            return PatternKind::Any;
        }
        let mut constants = self.scope.constructors(&ident.name);
        constants.retain(|&constant| self.arity(constant) == 0);
        if !constants.is_empty() {
            self.mention(&ident, Resolution::Values(constants.clone(), ident.span));
            return PatternKind::Constructor(constants, Vec::new());
        }
        let (local, hidden) = self.bind(&ident);
        if let Some(earlier) = hidden.filter(|hidden| hidden.0 >= first) {
            let message = format!("`{}` occurs twice in this pattern", ident.name);
            self.errors.push(
                Diagnostic::error(ident.span, message)
                    .related(self.locals[earlier.0].span, "first here")
                    .help("use two names, and compare them with `=`"),
            );
        }
        PatternKind::Variable(local)
    }

    /// The name and the pattern of `all & p`. The parser has read it as an application, or as an
    /// operator's if `&` is one.
    fn named_whole(&self, expr: &Expr) -> Option<(Ident, Expr)> {
        let ident = |expr: &Expr| {
            let name = expr.name().filter(|name| self.scope.constructors(name).is_empty())?;
            Some(Ident { name: name.clone(), span: expr.span })
        };
        let is_sign = |expr: &Expr| ident(expr).is_some_and(|sign| &*sign.name == "&");
        let apply = |function: Expr, &arg: &&Expr| {
            let span = function.span.to(arg.span);
            Expr::new(ExprKind::Apply(function, arg.clone()), span)
        };
        let (head, args) = expr.spine();
        match (&args[..], &*args[0].kind) {
            ([_], ExprKind::Pair(all, parts)) if is_sign(head) => {
                Some((ident(all)?, parts.clone()))
            }
            (&[sign, parts, ref rest @ ..], _) if is_sign(sign) => {
                Some((ident(head)?, rest.iter().fold(parts.clone(), apply)))
            }
            _ => None,
        }
    }

    fn application(&mut self, expr: &Expr, first: usize) -> Outcome {
        let (head, args) = expr.spine();
        let name =
            head.name().filter(|name| ***name != *SET_OF).ok_or_else(|| not_a_pattern(expr))?;
        let ident = Ident { name: name.clone(), span: head.span };
        let standard = self.scope.env.names.functions.own(name, ModuleId::STANDARD);
        let standard = standard.map(Value::Function);
        if let ("+", [operands]) = (&**name, &args[..])
            && let ExprKind::Pair(left, right) = &*operands.kind
            && let ExprKind::Num(increment) = *right.kind
        {
            if increment.num.fract() != 0.0 {
                let message = "the number after `+` in a pattern must be whole";
                return Err(Diagnostic::error(right.span, message).into());
            }
            self.mention(&ident, Resolution::Values(standard.collect(), expr.span));
            return Ok(PatternKind::Plus(self.pattern(left, first).into(), increment));
        }
        let mut meanings = self.scope.constructors(name);
        if &**name == "succ" {
            let is_hidden =
                |succ: &Value| !meanings.is_empty() && !self.scope.meanings(name).contains(succ);
            let succ = standard.into_iter().find(|succ| !is_hidden(succ));
            meanings.extend(succ);
        }
        let arity = self.arity(*meanings.first().ok_or_else(|| self.not_a_constructor(&ident))?);
        meanings.retain(|&constructor| self.arity(constructor) == args.len());
        if meanings.is_empty() {
            let (takes, given) = (count(arity, "argument"), args.len());
            let message = format!("`{name}` takes {takes}, but this pattern gives it {given}");
            let help = (arity == 1).then(|| format!("a tuple is one argument: `{name}(a, b)`"));
            return Err(Diagnostic { help, ..Diagnostic::error(expr.span, message) }.into());
        }
        self.mention(&ident, Resolution::Values(meanings.clone(), expr.span));
        let args = args.into_iter().map(|arg| self.pattern(arg, first)).collect();
        Ok(PatternKind::Constructor(meanings, args))
    }

    fn not_a_constructor(&self, ident: &Ident) -> Diagnostic {
        if self.scope.meanings(&ident.name).is_empty() {
            return unknown(self.scope, Kind::Constructor, ident, &[]);
        }
        let message = format!("`{}` is a function, not a constructor", ident.name);
        let error =
            Diagnostic::error(ident.span, message).label("a pattern can apply only a constructor");
        match &*ident.name {
            "+" | "-" => error.help("the one sum that a pattern may hold has the form `n + 1`"),
            "<>" => error.help("take a list apart at its front, with `x :: rest`"),
            _ => error,
        }
    }

    fn arity(&self, value: Value) -> usize {
        match value {
            Value::Constructor(id) => self.scope.env.types.constructor(id).arguments.len(),
            Value::Function(_succ) => 1,
        }
    }

    /// Binds each name in a faulty pattern that is no constructor, lest it be reported as unknown.
    fn bind_all_names(&mut self, expr: &Expr) {
        let Some(name) = expr.name() else {
            return expr.kind.each_child(|child| self.bind_all_names(child));
        };
        let ident = Ident { name: name.clone(), span: expr.span };
        match self.scope.constructors(name) {
            none if none.is_empty() => _ = self.bind(&ident),
            constructors => self.mention(&ident, Resolution::Values(constructors, expr.span)),
        }
    }
}

fn not_a_pattern(expr: &Expr) -> Diagnostic {
    Diagnostic::error(expr.span, "this is not a pattern")
        .note("a pattern is made of variables, literals, constructors, pairs and lists")
}

/// How deeply the tests of a pattern will nest.
fn size(pattern: &Pattern) -> usize {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Variable(_) => 0,
        PatternKind::Char(_) | PatternKind::Num(_) | PatternKind::Plus(..) => 1,
        PatternKind::Whole(_, inner) => size(inner),
        PatternKind::Pair(left, right) => size(left) + size(right),
        PatternKind::Constructor(_, args) => 1 + args.iter().map(size).sum::<usize>(),
        PatternKind::List(items) => 1 + items.iter().map(|item| 1 + size(item)).sum::<usize>(),
        PatternKind::Text(text) => 1 + 2 * text.chars().count(),
    }
}
