//! Builds what is not yet needed: data, closures and thunks.

use std::rc::Rc;

use super::super::code::{Op, Operand, SiteId, Slot, slot};
use super::super::heap::Header;
use super::super::integers::LARGE;
use super::super::word::constructors::CONS;
use super::super::word::{Tag, Word};
use super::Translator;
use crate::core::{Expr, Prim, Site, Var};

/// The most operations that are done at once to save a thunk.
const CHEAP_OPERATIONS: usize = 6;

/// A closure or thunk whose block is translated, and which is yet to be allocated.
struct Object {
    tag: Tag,
    header: Header,
    fields: Box<[Operand]>,
}

impl Object {
    fn allocate(self, to: Slot) -> Op {
        Op::Allocate { to, tag: self.tag, header: self.header, fields: self.fields }
    }
}

impl Translator<'_, '_> {
    pub(super) fn delay_all(&mut self, exprs: &[Expr]) -> Vec<Operand> {
        exprs.iter().map(|expr| self.delay(expr)).collect()
    }

    pub(super) fn delay(&mut self, expr: &Expr) -> Operand {
        match expr {
            Expr::Var(var) => self.variables[var],
            Expr::Num(number) => Word::from_number(*number),
            Expr::Int(number) => Word::from_int(*number)
                .unwrap_or_else(|halves| self.allocate(Tag::Data, LARGE, halves.into())),
            Expr::Char(character) => Word::from_char(*character),
            Expr::Prim { prim: Prim::Cast(_), args, .. } => self.delay(&args[0]),
            Expr::Construct { constructor, fields, .. } => {
                let (number, fields) = (self.whole.number(*constructor), self.delay_all(fields));
                if fields.is_empty() {
                    return Word::new(Tag::Constant, number);
                }
                self.allocate(Tag::Data, number, fields)
            }
            Expr::List { items, tail } => self.list(items, tail),
            Expr::Lambda { .. } => {
                let closure = self.object(expr, None);
                let closure = self.out.compute(|to| closure.allocate(to));
                self.known_ready(closure)
            }
            Expr::Prim { prim: Prim::Describe(..), args, .. }
                if matches!(args[0], Expr::Lambda { .. }) =>
            {
                self.value(expr)
            }
            _ => self.thunk(expr),
        }
    }

    pub(super) fn allocate(&mut self, tag: Tag, code: u32, fields: Vec<Operand>) -> Operand {
        let object = Object { tag, header: Header::new(fields.len(), code), fields: fields.into() };
        let object = self.out.compute(|to| object.allocate(to));
        self.known_ready(object)
    }

    /// Builds from the end, in one slot, so that a long list needs no large frame.
    fn list(&mut self, items: &[Expr], tail: &Expr) -> Operand {
        let mut rest = self.delay(tail);
        let to = self.out.slots(1);
        for item in items.iter().rev() {
            self.scoped(|this| {
                let fields = [this.delay(item), rest].into();
                this.out.push(Op::Allocate {
                    to,
                    tag: Tag::Data,
                    header: Header::new(2, CONS),
                    fields,
                });
            });
            rest = self.known_ready(slot(to));
        }
        rest
    }

    /// Sums and halves of pairs cost less than their thunks, so they are computed at once whenever
    /// their inputs turn out to be evaluated. An `int` that overflows is left to a thunk.
    fn thunk(&mut self, expr: &Expr) -> Operand {
        let (mut inputs, mut budget) = (Vec::new(), CHEAP_OPERATIONS);
        let half = expr.as_half().filter(|(pair, _)| self.variables[*pair].is(Tag::Slot));
        if let Some((pair, _)) = half {
            inputs.push(pair);
        } else if !is_cheap(expr, &mut inputs, &mut budget) {
            let thunk = self.object(expr, None);
            return self.out.compute(|to| thunk.allocate(to));
        }
        let is_total = half.is_none() && !expr.is_int_arithmetic();
        if is_total && inputs.iter().all(|&var| self.is_ready(self.variables[var])) {
            return self.value(expr);
        }
        let (to, target, done) = (self.out.slots(1), self.out.label(), self.out.label());
        self.scoped(|this| {
            for var in inputs {
                let input = this.variables[var];
                if !this.is_ready(input) {
                    this.out.push(Op::UnlessReady { slot: input.payload(), target });
                    this.known_ready(input);
                }
            }
            this.give_up = Some(target);
            let op = match half {
                Some((pair, side)) => {
                    Op::Field { to, of: this.variables[pair].payload(), index: side as u32 }
                }
                None => Op::Move { to, from: this.value(expr) },
            };
            this.give_up = None;
            this.out.push(op);
        });
        self.out.push(Op::Jump(done));
        self.out.place(target);
        let thunk = self.object(expr, None);
        self.out.push(thunk.allocate(to));
        self.out.place(done);
        slot(to)
    }

    /// Objects are allocated one after another, so each address is known before any is filled in.
    pub(super) fn tie(&mut self, bindings: &[(Var, Expr)], site: &Rc<Site>) {
        let (first, site) = (self.out.slots(bindings.len()), self.whole.site(site));
        let slots = (first..).map(slot);
        self.variables.extend(bindings.iter().map(|(var, _)| var.clone()).zip(slots));
        let objects: Vec<Object> =
            bindings.iter().map(|(_, value)| self.object(value, Some(site))).collect();
        let mut offset = 0;
        for (object, to) in objects.iter().zip(first..) {
            self.out.push(Op::Foresee { to, tag: object.tag, offset });
            offset += 1 + object.fields.len() as u32;
        }
        objects
            .into_iter()
            .zip(first..)
            .for_each(|(object, to)| self.out.push(object.allocate(to)));
    }

    /// It holds only the variables that the expression uses.
    fn object(&mut self, expr: &Expr, knot: Option<SiteId>) -> Object {
        let (tag, param, body) = match expr {
            Expr::Lambda { param, body } => (Tag::Function, Some(param), &**body),
            _ => (Tag::Thunk, None, expr),
        };
        let captured = self.whole.free.of(expr);
        let mut fields: Vec<Operand> = captured.iter().map(|var| self.variables[var]).collect();
        let first = Slot::from(param.is_some());
        let ready = fields.iter().zip(first..).filter(|(field, _)| self.is_ready(**field));
        let ready = ready.map(|(_, slot)| slot).collect();
        if fields.is_empty() && tag == Tag::Thunk {
            // The room for its value.
            fields.push(Word::ZERO);
        }
        let inputs: Vec<&Var> = param.into_iter().chain(&captured).collect();
        let (id, site) = (self.whole.code.new_block(), knot.unwrap_or(self.out.site));
        let mut inner = Translator { ready, ..Translator::new(self.whole, &inputs, site) };
        inner.out.block.is_knot = knot.is_some();
        inner.finish(body, id);
        let header = Header::new(fields.len(), id);
        let header = expr.as_half().map_or(header, |(_, side)| header.selecting(side as u32));
        Object { tag, header, fields: fields.into() }
    }
}

fn is_cheap<'e>(expr: &'e Expr, inputs: &mut Vec<&'e Var>, budget: &mut usize) -> bool {
    match expr {
        Expr::Num(_) | Expr::Int(_) => true,
        Expr::Var(var) => {
            inputs.push(var);
            true
        }
        Expr::Prim { prim, args, .. } if *budget > 0 => {
            *budget -= 1;
            let is_quick = match prim {
                Prim::Add | Prim::Subtract | Prim::Multiply | Prim::Int(_) => true,
                Prim::Divide | Prim::Div | Prim::Mod => matches!(args[1], Expr::Num(n) if n != 0.0),
                _ => false,
            };
            is_quick && args.iter().all(|arg| is_cheap(arg, inputs, budget))
        }
        _ => false,
    }
}
