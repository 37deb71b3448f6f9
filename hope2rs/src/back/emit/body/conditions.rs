//! Short-circuit evaluation: a `Case` on a `bool` as `if`, `&&`, `||` or `!`.
//!
//! ```text
//! case a of true => b | false => false      =>      a && b
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Flow;
use super::{Live, Writer};
use crate::back::emit::code::{Code, Level};
use crate::back::emit::statements::{Block, Statement};
use crate::core::{Arm, ConstructorId, Expr, Pattern, TypeId, Var};

impl Writer<'_> {
    pub(super) fn if_else(
        &mut self,
        test: Code,
        branches: [&Expr; 2],
        flow: &Flow,
        after: &Live,
        out: &mut Vec<Statement>,
    ) -> Option<Code> {
        let outer = self.scope.clone();
        let [then, otherwise] = branches.map(|branch| {
            let block = self.block(branch, flow, after);
            self.scope = outer.clone();
            block
        });
        if then.is_empty() && otherwise.is_empty() {
            return Some(Code::new(Level::Braced, quote!({ let _ = #test; })));
        }
        // A short way out comes first, where the test is easily turned round.
        let is_way_out = otherwise.statements.is_empty()
            && otherwise.last.as_ref().is_some_and(|last| last.level() == Level::Exit);
        let swaps = is_way_out && !then.diverges() && test.level() == Level::Atom;
        let (test, then, otherwise) = match then.is_empty() || swaps {
            true => (negation(test), otherwise, then),
            false => (test, then, otherwise),
        };
        let (leaves, then) = (then.diverges(), then.contents());
        if leaves && !otherwise.is_empty() {
            out.push(Statement::Plain(quote!(if #test { #then })));
            out.extend(otherwise.statements);
            return otherwise.last;
        }
        let otherwise = else_branch(otherwise);
        Some(Code::new(Level::Braced, quote!(if #test { #then } #otherwise)))
    }

    /// Whether the Rust for an expression is free of statements and branches at its top.
    pub(super) fn is_leaf(&self, expr: &Expr, after: &Live) -> bool {
        match expr {
            Expr::Let { .. } | Expr::LetRec { .. } | Expr::Join { .. } => false,
            Expr::Case { .. } => self.is_connective(expr, &Flow::VALUE, after),
            _ => true,
        }
    }

    /// Whether a `Case` can be written as `&&`, `||` or `!`.
    pub(super) fn is_connective(&self, expr: &Expr, flow: &Flow, after: &Live) -> bool {
        let Some((left, connective)) = connective(expr) else { return false };
        let (Connective::And(right) | Connective::Or(right)) = connective else {
            return self.is_leaf(left, after) && self.is_evident(left);
        };
        let needs = self.needs(right);
        // Where the right side is skipped, nothing could drop what it would have moved.
        let lingers =
            |var: &Var| !after.contains(var) && !self.is_scalar(var.ty()) && self.scope.owns(var);
        let is_call = |leaf: &&Expr| {
            matches!(leaf, Expr::Call { .. } | Expr::Apply { .. })
                || self.cx.recursion.tails.continues(leaf)
        };
        let keeps_flow = if flow.is_tail {
            !right.leaves().iter().any(is_call)
        } else {
            !needs.iter().any(lingers)
        };
        let live = if flow.is_tail { self.before(expr, after) } else { after.clone() };
        keeps_flow
            && !matches!(right, Expr::Jump { .. })
            && self.is_leaf(right, &live)
            && self.is_leaf(left, &self.before(right, &live))
    }

    pub(super) fn connect(&mut self, expr: &Expr, after: &Live) -> Code {
        let (left, connective) = connective(expr).expect("it is a connective");
        let (operator, level, right) = match connective {
            Connective::Not => return negation(self.value(left, after)),
            Connective::And(right) => (quote!(&&), Level::And, right),
            Connective::Or(right) => (quote!(||), Level::Or, right),
        };
        let left = self.leaf(left, &self.before(right, after));
        Code::binary(left, operator, level, self.leaf(right, after))
    }
}

enum Connective<'a> {
    Not,
    And(&'a Expr),
    Or(&'a Expr),
}

fn connective(expr: &Expr) -> Option<(&Expr, Connective<'_>)> {
    let Expr::Case { subject, arms } = expr else { return None };
    let (then, otherwise) = branches(arms)?;
    let connective = match (then.as_bool(), otherwise.as_bool()) {
        (Some(false), Some(true)) => Connective::Not,
        (_, Some(false)) => Connective::And(then),
        (Some(true), _) => Connective::Or(otherwise),
        _ => return None,
    };
    Some((subject, connective))
}

/// The arms of a `Case` on a `bool`: first the one for true.
pub(super) fn branches(arms: &[Arm]) -> Option<(&Expr, &Expr)> {
    match arms {
        [Arm { pattern: Pattern::Constructor(id, _), body }, other] if id.owner == TypeId::BOOL => {
            Some(if *id == ConstructorId::TRUE { (body, &other.body) } else { (&other.body, body) })
        }
        _ => None,
    }
}

fn negation(test: Code) -> Code {
    let test = test.at(Level::Prefix);
    Code::new(Level::Prefix, quote!(!#test))
}

fn else_branch(block: Block) -> Option<TokenStream> {
    if block.is_empty() {
        return None;
    }
    let is_if = block.statements.is_empty() && block.last.as_ref().is_some_and(Code::is_if);
    let contents = block.contents();
    Some(if is_if { quote!(else #contents) } else { quote!(else { #contents }) })
}
