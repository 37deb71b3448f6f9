//! Makes one test of each string pattern, and of each comparison with a string literal.
//!
//! ```text
//! case s of c :: t => (case c of 'e' => (case t of ...) | _ => d) | _ => d
//!
//!     =>      if is_text(s, "eq") then a else if is_text(s, "lt") then b else d
//! ```
//!
//! Each test stops at the first letter that differs, so together they evaluate just what the
//! decision tree did.

use std::rc::Rc;

use crate::core::{Comparison, ConstructorId, Expr, Pattern, Prim, Program, Site, Type, Var};

pub(super) fn test_strings_whole(program: &mut Program) {
    program.functions.iter_mut().for_each(|function| visit(&mut function.body, &function.site));
}

fn visit(expr: &mut Expr, site: &Rc<Site>) {
    if let Some(tests) = of_comparison(expr).or_else(|| of_patterns(expr, site)) {
        *expr = tests;
    }
    expr.each_child_mut(|child| visit(child, site));
}

fn is_text(subject: Expr, text: &str, site: &Rc<Site>) -> Expr {
    Expr::Prim { prim: Prim::IsText(text.into()), args: vec![subject], site: site.clone() }
}

/// The test that stands for `=` or `/=` with a literal.
pub(super) fn of_comparison(expr: &mut Expr) -> Option<Expr> {
    let Expr::Prim {
        prim: Prim::Test(comparison @ (Comparison::Equal | Comparison::NotEqual)),
        args,
        site,
    } = expr
    else {
        return None;
    };
    let test = match &mut args[..] {
        [subject, Expr::Text(text)] | [Expr::Text(text), subject] if !text.is_empty() => {
            is_text(subject.take(), text, site)
        }
        _ => return None,
    };
    Some(match comparison {
        Comparison::Equal => test,
        _ => Expr::if_else(test, Expr::bool(false), Expr::bool(true)),
    })
}

fn of_patterns(expr: &Expr, site: &Rc<Site>) -> Option<Expr> {
    let Expr::Case { subject, .. } = expr else { return None };
    let whole = subject.as_var().filter(|var| *var.ty() == Type::text())?;
    let mut trie = Trie::default();
    trie.add(expr, whole, "")?;
    let default = trie.default.filter(|_| !trie.parts.is_empty())?;
    let mut outcomes = trie.hits.iter().map(|(_, body)| *body).chain([default]);
    if outcomes.any(|body| body.free_vars().iter().any(|var| trie.parts.contains(&var))) {
        return None;
    }
    Some(trie.hits.iter().rfold(default.clone(), |otherwise, (text, body)| {
        Expr::if_else(is_text(whole.into(), text, site), (*body).clone(), otherwise)
    }))
}

/// A decision tree that only tells some strings from all others.
#[derive(Default)]
struct Trie<'a> {
    hits: Vec<(String, &'a Expr)>,
    default: Option<&'a Expr>,
    /// The variables for the letters and the tails.
    parts: Vec<&'a Var>,
}

impl<'a> Trie<'a> {
    /// Reads the tests of `rest`, which follows `prefix`. Gives `None` if it finds anything else.
    fn add(&mut self, expr: &'a Expr, rest: &Var, prefix: &str) -> Option<()> {
        for (pattern, body) in arms_on(expr, rest)? {
            match pattern {
                Pattern::Constructor(ConstructorId::CONS, parts) => {
                    self.parts.extend(parts);
                    for (pattern, body) in arms_on(body, &parts[0])? {
                        match pattern {
                            Pattern::Char(letter) => {
                                self.add(body, &parts[1], &format!("{prefix}{letter}"))?
                            }
                            _ => self.add_default(body)?,
                        }
                    }
                }
                Pattern::Constructor(..) => self.hits.push((prefix.to_owned(), body)),
                _ => self.add_default(body)?,
            }
        }
        Some(())
    }

    fn add_default(&mut self, body: &'a Expr) -> Option<()> {
        let is_same = match (*self.default.get_or_insert(body), body) {
            (first, _) if std::ptr::eq(first, body) => true,
            (Expr::Jump { label, args }, Expr::Jump { label: other, args: its_args }) => {
                let is_same_var = |(left, right): (&Expr, &Expr)| {
                    left.as_var().is_some_and(|var| right.is_var(var))
                };
                label == other && args.iter().zip(its_args).all(is_same_var)
            }
            (
                Expr::Prim { prim: Prim::NoMatch(_), site, .. },
                Expr::Prim { prim: Prim::NoMatch(_), site: other, .. },
            ) => site == other,
            _ => false,
        };
        is_same.then_some(())
    }
}

fn arms_on<'a>(
    expr: &'a Expr,
    var: &Var,
) -> Option<impl Iterator<Item = (&'a Pattern, &'a Expr)> + use<'a>> {
    let Expr::Case { subject, arms } = expr else { return None };
    subject.is_var(var).then(|| arms.iter().map(|arm| (&arm.pattern, &arm.body)))
}
