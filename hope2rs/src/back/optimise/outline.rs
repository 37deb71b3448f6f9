//! Outlining: cuts a very deep or very large function into several.
//!
//! ```text
//! f(x) = if x = 1 then a else ... else if x = 90 then ...      =>      f(x) = ... else f_part(x)
//! ```
//!
//! The later passes and rustc all take more than linear time in the size of one function, and rustc
//! overflows its stack on deep ones. With a bound on both, time is in proportion to the program.

use super::pack_variables::pack_variables;
use crate::base::Map;
use crate::core::{Expr, FunctionId, Program, Var};

/// The extent of a piece. A function is left whole unless it is twice this, so ordinary ones are.
const PIECE: Extent = Extent { height: 40, size: 600 };
/// A written list is cut into runs of this many items, so that it can be split between them.
const LIST_PIECE: usize = 32;

#[derive(Clone, Copy, Default)]
struct Extent {
    height: usize,
    size: usize,
}

impl Extent {
    const LEAF: Extent = Extent { height: 1, size: 1 };

    fn add(&mut self, child: Extent) {
        *self = Extent { height: self.height.max(child.height + 1), size: self.size + child.size };
    }

    fn exceeds(self, times: usize) -> bool {
        self.height > times * PIECE.height || self.size > times * PIECE.size
    }
}

pub(super) fn split_large_functions(program: &mut Program) {
    program.prune();
    for within in program.ids() {
        if extent(&program[within].body).exceeds(2) {
            pack_variables(program, within);
            let mut body = program[within].body.take();
            Splitter { program, within, joins: Map::default() }.split(&mut body);
            program[within].body = body;
        }
    }
}

fn extent(expr: &Expr) -> Extent {
    let mut whole = Extent::LEAF;
    if !expr.is_literal_list() {
        expr.each_child(|child| whole.add(extent(child)));
    }
    whole
}

struct Splitter<'a> {
    program: &'a mut Program,
    within: FunctionId,
    /// The call that stands for each join, less its last arguments. No jump can leave a function.
    joins: Map<Var, Expr>,
}

impl Splitter<'_> {
    fn split(&mut self, expr: &mut Expr) -> Extent {
        if expr.is_literal_list() {
            return Extent::LEAF;
        }
        match expr {
            Expr::Join { label, params, shared, body } => {
                self.split(shared);
                let params: Vec<Var> = params.iter().map(|param| param.var.clone()).collect();
                let call = extract(self.program, self.within, shared.take(), &params);
                self.joins.insert(label.clone(), call);
                *expr = body.take();
                return self.split(expr);
            }
            Expr::Jump { label, args } => *expr = call_for_jump(&self.joins[&*label], args),
            Expr::List { items, tail } => {
                while items.len() > LIST_PIECE {
                    let items = items.split_off(items.len() - LIST_PIECE);
                    **tail = Expr::List { items, tail: Box::new(tail.take()) };
                }
            }
            _ => {}
        }
        let mut whole = Extent::LEAF;
        expr.each_child_mut(|child| {
            let mut part = self.split(child);
            let overflows = whole.exceeds(1) && part.size > PIECE.size / 20;
            if part.exceeds(1) || overflows {
                *child = extract(self.program, self.within, child.take(), &[]);
                part = Extent::LEAF;
            }
            whole.add(part);
        });
        whole
    }
}

/// A call of a new function, which takes the free variables and then `last`.
fn extract(program: &mut Program, within: FunctionId, body: Expr, last: &[Var]) -> Expr {
    let free: Vec<Var> = body.free_vars().into_iter().filter(|var| !last.contains(var)).collect();
    let (function, types) = program.extract(within, "part", &[&free, last].concat(), body);
    Expr::Call { function, types, args: free.iter().map(Expr::from).collect() }
}

/// The call that replaces a jump. `call` is what `extract` gave for the join.
fn call_for_jump(call: &Expr, last: &mut Vec<Expr>) -> Expr {
    let mut call = call.clone();
    if let Expr::Call { args, .. } = &mut call {
        args.append(last);
    }
    call
}
