//! Translates Core to the machine's instructions, in one pass.
//!
//! An expression is translated in one of three ways: `eval` sends its value on to what comes next,
//! `value` leaves it in an operand, and `delay` gives an operand that may be a thunk.

mod branch;
mod builtin;
mod delay;
mod explain;
mod prim;

use std::rc::Rc;

use super::assemble::Assembler;
use super::code::{BlockId, Code, Op, Operand, SiteId, Slot, Target, Wait, slot};
use super::word::{Tag, Word, constructors};
use super::{Trace, routines};
use crate::base::{Map, Set};
use crate::core::{
    ConstructorId, DICT, Expr, FreeVars, FunctionId, Prim, Program, Site, Ticks, Var,
};

pub(super) fn translate(program: &Program, ticks: &Ticks, trace: Option<Trace>) -> Code {
    let (types, fixities) = (program.types.clone(), program.commands[0].fixities.clone());
    let mut whole = Whole {
        program,
        ticks,
        trace,
        code: Code { types, fixities, ..Code::default() },
        layouts: vec![],
        strings: Set::default(),
        places: Set::from_iter([None]),
        function: FunctionId(0),
        free: FreeVars::default(),
    };
    for owner in program.types.ids() {
        let constructors = program.types[owner].constructors();
        let widest =
            constructors.iter().map(|constructor| constructor.fields.len()).max().unwrap_or(0);
        whole.layouts.push(Layout { first: whole.code.constructors.len() as u32, widest });
        let indices = 0..constructors.len();
        whole.code.constructors.extend(indices.map(|index| ConstructorId { owner, index }));
    }
    whole.code.blocks.resize_with(program.functions.len(), Default::default);
    whole.code.shared = program.shared.iter().map(|function| function.0 as BlockId).collect();
    let width = |&id: &ConstructorId| program.types.constructor(id).fields.len();
    let widths = whole.code.constructors.iter().map(width).collect();
    let dict = program.interop.runtime_types.iter().find(|(_, module)| &***module == DICT);
    let tip = dict.map(|(&owner, _)| whole.number(ConstructorId { owner, index: 0 }));
    routines::add(&mut whole.code, widths, tip);

    for (id, function) in program.functions.iter().enumerate() {
        (whole.function, whole.free) = (FunctionId(id), FreeVars::within(&function.body));
        let site = whole.site(&function.site);
        let params: Vec<&Var> = function.params.iter().map(|param| &param.var).collect();
        let start = whole.code.ops.len();
        Translator::new(&mut whole, &params, site).finish(&function.body, id as BlockId);
        whole.code.extents.push(start..whole.code.ops.len());
    }
    let (strings, places) = (Vec::from_iter(whole.strings), Vec::from_iter(whole.places));
    Code { strings, places, ..whole.code }
}

/// What all blocks share.
struct Whole<'p> {
    program: &'p Program,
    ticks: &'p Ticks,
    trace: Option<Trace<'p>>,
    code: Code,
    /// For each type.
    layouts: Vec<Layout>,
    strings: Set<Rc<str>>,
    places: Set<Option<Rc<Site>>>,
    /// The function in hand, and its free variables.
    function: FunctionId,
    free: FreeVars,
}

#[derive(Clone, Copy)]
struct Layout {
    /// The number of the first constructor.
    first: u32,
    /// The most fields of any constructor.
    widest: usize,
}

impl Whole<'_> {
    fn site(&mut self, site: &Rc<Site>) -> SiteId {
        self.places.insert_full(Some(site.clone())).0 as SiteId
    }

    fn number(&self, constructor: ConstructorId) -> u32 {
        self.layouts[constructor.owner.0].first + constructor.index as u32
    }
}

/// What becomes of a value.
#[derive(Clone, Copy)]
enum Next {
    Return,
    /// Store it, and jump.
    Store(Slot, Target),
    /// It is a `bool`, and chooses where to jump.
    Choose {
        yes: Target,
        no: Target,
    },
}

/// Translates one block.
struct Translator<'w, 'p> {
    whole: &'w mut Whole<'p>,
    out: Assembler,
    variables: Map<Var, Operand>,
    /// Each join point's label, and the slot of its first parameter.
    joins: Map<Var, (Target, Slot)>,
    /// The slots that hold no thunk on any path to here, in the order in which that was learnt.
    ready: Set<Slot>,
    /// Where to go if arithmetic fails, while it is being done ahead of need.
    give_up: Option<Target>,
}

impl<'w, 'p> Translator<'w, 'p> {
    fn new(whole: &'w mut Whole<'p>, inputs: &[&Var], site: SiteId) -> Self {
        let variables = inputs.iter().zip(0..).map(|(&var, at)| (var.clone(), slot(at))).collect();
        let out = Assembler::new(inputs.len(), site);
        Translator {
            whole,
            out,
            variables,
            joins: Map::default(),
            ready: Set::default(),
            give_up: None,
        }
    }

    fn finish(mut self, body: &Expr, id: BlockId) {
        self.eval(body, Next::Return);
        self.out.finish(&mut self.whole.code, id);
    }

    /// Every path through the code ends by leaving it.
    fn eval(&mut self, expr: &Expr, next: Next) {
        match (expr, next) {
            (Expr::Let { var, body, .. }, _) if self.whole.ticks.contains_key(var) => {
                self.equation(&self.whole.ticks[var], body, next)
            }
            (Expr::Prim { prim: Prim::NoMatch(_), args, site }, _) => self.mismatch(args, site),
            (Expr::Let { var, strict, value, body }, _) => {
                let value = if *strict { self.value(value) } else { self.delay(value) };
                self.variables.insert(var.clone(), value);
                self.eval(body, next);
            }
            (Expr::LetRec { bindings, body, site }, _) => {
                self.tie(bindings, site);
                self.eval(body, next);
            }
            (Expr::Case { subject, arms }, _) => self.case(subject, arms, next),
            (Expr::Join { label, params, shared, body }, _) => {
                self.join(label, params, shared, body, next)
            }
            (Expr::Jump { label, args }, _) => self.jump(label, args),
            (Expr::Prim { prim: Prim::Cast(_), args, .. }, _) => self.eval(&args[0], next),
            (Expr::Prim { prim: Prim::Test(test), args, site }, Next::Choose { yes, no }) => {
                self.test(*test, args, site, no);
                self.out.push(Op::Jump(yes));
            }
            (Expr::Var(var), Next::Return) => self.out.push(Op::Return(self.variables[var])),
            (Expr::Call { function, args, .. }, Next::Return)
                if !self.whole.program.shared.contains(function) =>
            {
                let args = self.delay_all(args);
                if *function != self.whole.function {
                    self.leave();
                }
                self.out.tail_call(function.0 as BlockId, args);
            }
            (Expr::Apply { function, arg }, Next::Return) => {
                let (function, arg) = (self.value(function), self.delay(arg));
                self.leave();
                self.out.push(Op::TailApply { function, arg });
            }
            _ => {
                let value = self.value(expr);
                self.deliver(value, next);
            }
        }
    }

    fn deliver(&mut self, value: Operand, next: Next) {
        let truth = Word::new(Tag::Constant, constructors::TRUE);
        match next {
            Next::Return => self.out.push(Op::Return(value)),
            Next::Store(to, then) => {
                self.out.push(Op::Move { to, from: value });
                self.out.push(Op::Jump(then));
            }
            Next::Choose { yes, no } if value.is(Tag::Constant) => {
                self.out.push(Op::Jump(if value == truth { yes } else { no }))
            }
            Next::Choose { yes, no } => {
                self.out.push(Op::UnlessSame { left: value, right: truth, target: no });
                self.out.push(Op::Jump(yes));
            }
        }
    }

    fn value(&mut self, expr: &Expr) -> Operand {
        let value = match expr {
            Expr::Var(var) => return self.force(self.variables[var]),
            Expr::Num(_)
            | Expr::Int(_)
            | Expr::Char(_)
            | Expr::List { .. }
            | Expr::Construct { .. }
            | Expr::Lambda { .. } => {
                let value = self.delay(expr);
                return self.force(value);
            }
            Expr::Text(text) => self.text(text),
            Expr::Call { function, args, .. } => {
                if let Some(index) = self.whole.program.shared.get_index_of(function) {
                    let thunk = self.out.compute(|to| Op::Shared { to, index: index as u32 });
                    return self.force(thunk);
                }
                let (args, to) = (self.delay_all(args), self.out.slots(1));
                self.out.call(to, function.0 as BlockId, args);
                slot(to)
            }
            Expr::Apply { function, arg } => {
                let (function, arg) = (self.value(function), self.delay(arg));
                self.out.compute(|to| Op::Apply { wait: Wait { to, top: to }, function, arg })
            }
            Expr::Prim { prim: Prim::Cast(_), args, .. } => self.value(&args[0]),
            Expr::Prim { prim: Prim::Test(_), .. } => {
                let (to, then, truth) = (self.out.slots(1), self.out.label(), Expr::bool);
                self.choose(expr, [&truth(true), &truth(false)], Next::Store(to, then));
                self.out.place(then);
                slot(to)
            }
            Expr::Prim { prim: Prim::NoMatch(_), args, site } => {
                self.mismatch(args, site);
                Word::ZERO
            }
            Expr::Prim { prim, args, site } => self.prim(prim, args, site),
            Expr::Let { .. } | Expr::LetRec { .. } | Expr::Case { .. } | Expr::Join { .. } => {
                let (to, then) = (self.out.slots(1), self.out.label());
                self.scoped(|this| this.eval(expr, Next::Store(to, then)));
                self.out.place(then);
                slot(to)
            }
            Expr::Jump { .. } | Expr::Partial { .. } => {
                unreachable!(
                    "a jump is in tail position, and only the optimiser makes a partial call"
                )
            }
        };
        self.known_ready(value)
    }

    fn force(&mut self, operand: Operand) -> Operand {
        if !self.is_ready(operand) {
            self.out.force(operand.payload());
        }
        self.known_ready(operand)
    }

    fn is_ready(&self, operand: Operand) -> bool {
        !operand.is(Tag::Slot) || self.ready.contains(&operand.payload())
    }

    fn known_ready(&mut self, operand: Operand) -> Operand {
        if operand.is(Tag::Slot) {
            self.ready.insert(operand.payload());
        }
        operand
    }

    /// Translates code that may not run, and then forgets its slots and what it evaluated.
    fn scoped(&mut self, translate: impl FnOnce(&mut Self)) {
        let (top, ready) = (self.out.top, self.ready.len());
        translate(self);
        self.out.top = top;
        self.ready.truncate(ready);
    }
}
