//! Cases, join points and comparisons.

use std::rc::Rc;

use super::super::code::{Native, Op, Operand, Target, slot};
use super::super::word::constructors::{EQUAL, GREATER, LESS};
use super::super::word::{Tag, Word};
use super::{Layout, Next, Translator};
use crate::core::{Arm, Comparison, ConstructorId, Expr, Param, Pattern, Site, TypeId, Var};

impl Translator<'_, '_> {
    pub(super) fn case(&mut self, subject: &Expr, arms: &[Arm], next: Next) {
        match arms[0].pattern {
            Pattern::Constructor(ConstructorId { owner: TypeId::BOOL, .. }, _) => {
                let body = |truth| &arms[arm_for(truth, arms)].body;
                self.choose(subject, [ConstructorId::TRUE, ConstructorId::FALSE].map(body), next)
            }
            Pattern::Constructor(constructor, _) => {
                self.switch(subject, constructor.owner, arms, next)
            }
            Pattern::Char(_) | Pattern::Any => {
                let left = self.value(subject);
                for arm in arms {
                    let target = self.out.label();
                    if let Pattern::Char(character) = arm.pattern {
                        let right = Word::from_char(character);
                        self.out.push(Op::UnlessSame { left, right, target });
                    }
                    self.scoped(|this| this.eval(&arm.body, next));
                    self.out.place(target);
                }
            }
        }
    }

    pub(super) fn choose(&mut self, condition: &Expr, branches: [&Expr; 2], next: Next) {
        let (yes, no) = (self.out.label(), self.out.label());
        // What the condition evaluates on every path stays known in both branches.
        self.eval(condition, Next::Choose { yes, no });
        for (label, branch) in [yes, no].into_iter().zip(branches) {
            self.out.place(label);
            self.scoped(|this| this.eval(branch, next));
        }
    }

    fn switch(&mut self, subject: &Expr, owner: TypeId, arms: &[Arm], next: Next) {
        let subject = self.value(subject);
        let subject = self.out.in_slot(subject);
        let labels: Vec<Target> = arms.iter().map(|_| self.out.label()).collect();
        let index = |arm: &Arm| match arm.pattern {
            Pattern::Constructor(constructor, _) => Some(constructor.index),
            _ => None,
        };
        let named = arms.iter().filter_map(index);
        let (low, high) = (named.clone().min().unwrap_or(0), named.max().unwrap_or(0));
        let mut targets = vec![labels[arms.len() - 1]; high - low + 2];
        for (arm, &label) in arms.iter().zip(&labels).rev() {
            index(arm).into_iter().for_each(|index| targets[index - low] = label);
        }
        let Layout { first, widest } = self.whole.layouts[owner.0];
        let (first, fields) = (first + low as u32, self.out.slots(widest));
        self.out.push(Op::Switch { subject, first, fields, targets: targets.into() });
        self.out.top = fields;
        for (arm, label) in arms.iter().zip(labels) {
            self.out.place(label);
            self.scoped(|this| {
                for var in arm.pattern.vars() {
                    this.variables.insert(var.clone(), slot(this.out.slots(1)));
                }
                this.eval(&arm.body, next);
            });
        }
    }

    pub(super) fn join(
        &mut self,
        label: &Var,
        params: &[Param],
        shared: &Expr,
        body: &Expr,
        next: Next,
    ) {
        let (target, first) = (self.out.label(), self.out.slots(params.len()));
        self.joins.insert(label.clone(), (target, first));
        self.scoped(|this| this.eval(body, next));
        self.out.place(target);
        let slots = (first..).map(slot);
        self.variables.extend(params.iter().map(|param| param.var.clone()).zip(slots));
        self.scoped(|this| this.eval(shared, next));
    }

    pub(super) fn jump(&mut self, label: &Var, args: &[Expr]) {
        let (target, first) = self.joins[label];
        for (from, to) in self.delay_all(args).into_iter().zip(first..) {
            self.out.push(Op::Move { to, from });
        }
        self.out.push(Op::Jump(target));
    }

    /// Jumps to `target` unless the test holds.
    pub(super) fn test(
        &mut self,
        test: Comparison,
        args: &[Expr],
        site: &Rc<Site>,
        target: Target,
    ) {
        let (left, right) = (self.value(&args[0]), self.value(&args[1]));
        let program = self.whole.program;
        if program.types.expose(&program.type_of(&args[0])).is(TypeId::NUM) {
            return self.out.push(Op::UnlessNumbers { test, left, right, target });
        }
        let (relation, holds) = match test {
            Comparison::Equal => (EQUAL, true),
            Comparison::NotEqual => (EQUAL, false),
            Comparison::Less => (LESS, true),
            Comparison::AtLeast => (LESS, false),
            Comparison::Greater => (GREATER, true),
            Comparison::AtMost => (GREATER, false),
        };
        let left = self.compare([left, right], true, site);
        let right = Word::new(Tag::Constant, relation);
        if holds {
            return self.out.push(Op::UnlessSame { left, right, target });
        }
        let differs = self.out.label();
        self.out.push(Op::UnlessSame { left, right, target: differs });
        self.out.push(Op::Jump(target));
        self.out.place(differs);
    }

    /// The relation of two evaluated operands, for a test or else for `compare`.
    pub(super) fn compare(
        &mut self,
        [left, right]: [Operand; 2],
        is_test: bool,
        site: &Rc<Site>,
    ) -> Operand {
        let (to, target, site) = (self.out.slots(1), self.out.label(), self.whole.site(site));
        self.out.push(Op::TryCompare { is_test, to, left, right, target });
        self.out.call(to, self.whole.code.routines.compare, vec![left, right]);
        self.out.push(Op::Native { to, native: Native::Relation, args: [slot(to); 2], site });
        self.out.place(target);
        slot(to)
    }
}

fn arm_for(constructor: ConstructorId, arms: &[Arm]) -> usize {
    let selects =
        |arm: &Arm| matches!(arm.pattern, Pattern::Constructor(id, _) if id == constructor);
    arms.iter().position(selects).unwrap_or(arms.len() - 1)
}
