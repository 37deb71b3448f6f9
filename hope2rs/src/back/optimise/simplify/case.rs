//! Case of known constructor, case of case, and call of case.
//!
//! ```text
//! case (if c then Yes x else No) of Yes y => a | No => b      =>      if c then a[x / y] else b
//! ```

use super::bind::{Lets, under};
use super::{Simplifier, fold};
use crate::core::{Arm, Expr, Param, Pattern, TypeId, Var};

/// The most arms that case of case may add, over all the leaves of the subject.
const MOST_COPIED_ARMS: usize = 24;

impl Simplifier<'_, '_> {
    /// Simplifies a `Case` whose subject is simple, and whose arms are not yet.
    pub(super) fn case(&mut self, mut subject: Expr, mut arms: Vec<Arm>) -> Expr {
        if let Expr::Call { function, types, args } = &mut subject
            && self.has_room_for(*function)
            && self.feeds_a_consumer(*function, &arms)
        {
            subject = self.inline(*function, types, std::mem::take(args));
        }
        fold::uncons(self.round.program, &mut subject);
        if let Some(at) = self.choose(&subject, &arms) {
            self.changed = true;
            let Arm { pattern, body } = arms.swap_remove(at);
            let fields = self.fields_of(subject);
            return self.bind_all(pattern.vars().iter().cloned().zip(fields).collect(), body);
        }
        let ty = self.round.program.type_of(&arms[0].body);
        let live: Vec<&Expr> = subject.leaves().into_iter().filter(|leaf| !leaf.fails()).collect();
        let is_leaf = live.first().is_some_and(|leaf| std::ptr::eq(*leaf, &subject));
        if !is_leaf && live.len() <= 1 {
            self.changed = true;
            subject.map_leaves(&ty, &mut |leaf| self.case(leaf, std::mem::take(&mut arms)));
            return subject;
        }
        let unknown = live.iter().filter(|leaf| self.choose(leaf, &arms).is_none()).count();
        if unknown < live.len()
            && unknown * arms.len() <= MOST_COPIED_ARMS
            && !is_condition(&subject)
        {
            return self.case_of_case(subject, arms);
        }
        let arms = arms.into_iter().map(|arm| self.arm(&subject, arm)).collect();
        Expr::case(subject, arms)
    }

    /// Pushes a call into the choice that it begins by matching. `find(k, if c then l else r)`
    /// becomes `if c then find(k, l) else find(k, r)`, where each call can borrow its variable.
    pub(super) fn call_of_case(&mut self, mut call: Expr) -> Expr {
        let ty = self.round.program.type_of(&call);
        let Expr::Call { function, types, args } = &mut call else { return call };
        let Some(at) = args.iter().position(is_choice_of_variables) else { return call };
        let callee = self.round.summary(*function);
        if !callee.calls_itself || !callee.params[at].is_matched_first {
            return call;
        }
        let (mut choice, mut lets) = (args[at].take(), Lets::new());
        args.iter_mut().for_each(|arg| self.name(arg, &mut lets));
        choice.map_leaves(&ty, &mut |chosen| {
            args[at] = chosen;
            Expr::Call { function: *function, types: types.clone(), args: args.clone() }
        });
        self.changed = true;
        under(lets, choice)
    }

    /// The arm that a subject is known to take.
    fn choose(&self, subject: &Expr, arms: &[Arm]) -> Option<usize> {
        let known = self.known(subject);
        let fits = |arm: &Arm| match (&arm.pattern, known) {
            (Pattern::Constructor(id, _), Expr::Construct { constructor, .. }) => id == constructor,
            (Pattern::Char(wanted), Expr::Char(found)) => wanted == found,
            (pattern, _) => matches!(pattern, Pattern::Any),
        };
        arms.iter()
            .position(fits)
            .filter(|_| matches!(known, Expr::Construct { .. } | Expr::Char(_)))
    }

    fn fields_of(&self, subject: Expr) -> Vec<Expr> {
        let known = if subject.as_var().is_some() { self.known(&subject).clone() } else { subject };
        if let Expr::Construct { fields, .. } = known { fields } else { Vec::new() }
    }

    fn arm(&mut self, subject: &Expr, Arm { pattern, body }: Arm) -> Arm {
        let outer = self.matched.len();
        match (subject, &pattern) {
            (Expr::Var(var), Pattern::Constructor(constructor, vars)) => {
                let (types, fields) =
                    (var.ty().arguments().to_vec(), vars.iter().map(Expr::from).collect());
                self.matched.push((
                    var.clone(),
                    Expr::Construct { constructor: *constructor, types, fields },
                ));
            }
            (Expr::Var(var), Pattern::Char(character)) => {
                self.matched.push((var.clone(), Expr::Char(*character)))
            }
            _ => {}
        }
        let mut body = self.simplify(body);
        // To return the fields is free, and lets the match consume its subject.
        if let Some((_, found)) =
            self.matched.drain(outer..).next().filter(|(var, _)| body.is_var(var))
        {
            body = found;
        }
        Arm { pattern, body }
    }

    /// Makes a join of each arm, and has each leaf of the subject jump to the one that it selects.
    fn case_of_case(&mut self, mut subject: Expr, arms: Vec<Arm>) -> Expr {
        self.changed = true;
        let ty = self.round.program.type_of(&arms[0].body);
        let labels: Vec<Var> = arms.iter().map(|_| Var::new("", ty.clone())).collect();
        subject.map_leaves(&ty, &mut |leaf| match self.choose(&leaf, &arms) {
            Some(at) => {
                let mut args = self.fields_of(leaf);
                args.truncate(arms[at].pattern.vars().len());
                Expr::Jump { label: labels[at].clone(), args }
            }
            None => Expr::case(
                leaf,
                arms.iter().zip(&labels).map(|(arm, label)| jumping(&arm.pattern, label)).collect(),
            ),
        });
        arms.into_iter().zip(labels).fold(subject, |body, (arm, label)| Expr::Join {
            label,
            params: arm.pattern.vars().iter().cloned().map(Param::lazy).collect(),
            shared: Box::new(self.simplify(arm.body)),
            body: Box::new(body),
        })
    }
}

fn is_choice_of_variables(expr: &Expr) -> bool {
    matches!(expr, Expr::Case { arms, .. }
        if arms.len() == 2 && arms.iter().all(|arm| arm.body.as_var().is_some()))
}

fn jumping(pattern: &Pattern, label: &Var) -> Arm {
    let vars: Vec<Var> = pattern.vars().iter().map(Var::twin).collect();
    let body = Expr::Jump { label: label.clone(), args: vars.iter().map(Expr::from).collect() };
    match pattern {
        Pattern::Constructor(constructor, _) => {
            Arm { pattern: Pattern::Constructor(*constructor, vars), body }
        }
        other => Arm { pattern: other.clone(), body },
    }
}

/// Whether a test is just `and`, `or` and `not`, which read better as Rust's and compile as well.
fn is_condition(expr: &Expr) -> bool {
    match expr {
        Expr::Case { arms, .. } => {
            matches!(arms[0].pattern, Pattern::Constructor(id, _) if id.owner == TypeId::BOOL)
                && arms.iter().any(|arm| arm.body.as_bool().is_some())
                && arms.iter().all(|arm| is_condition(&arm.body))
        }
        Expr::Let { .. } | Expr::LetRec { .. } | Expr::Join { .. } => false,
        _ => true,
    }
}
