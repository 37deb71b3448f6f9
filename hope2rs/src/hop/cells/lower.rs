//! Runs a body on a stack of cells, just as the language defines them. Every operand that it
//! leaves is a cell.

use std::mem;

use super::{
    Apply, Block, Cell, CellId, Expr, Header, Operation, Routine, Statement, find, merge, nest,
    simplify,
};
use crate::base::Name;
use crate::hop::builtins::Builtin;
use crate::hop::program::{Callee, FunctionKind, Primitive, Program, Word};
use crate::hop::types::{Type, substitute_all};

pub(super) fn lower(
    program: &Program,
    parameters: &[Type],
    words: &[Word],
    names: &[Name],
) -> Routine {
    let mut lowering = Lowering {
        program,
        names,
        locals: vec![0; names.len()],
        cells: Vec::new(),
        stack: Vec::new(),
        statements: Vec::new(),
        is_nested: false,
    };
    let parameters = lowering.fresh(parameters);
    lowering.stack.clone_from(&parameters);
    lowering.words(words);
    let Lowering { cells, stack, statements, .. } = lowering;
    let block = Block { statements, results: operands(stack) };
    let mut routine = Routine { cells, parameters, block };
    simplify::simplify(&mut routine);
    nest::nest(&mut routine);
    routine
}

struct Lowering<'a> {
    program: &'a Program,
    names: &'a [Name],
    locals: Vec<CellId>,
    cells: Vec<Cell>,
    stack: Vec<CellId>,
    statements: Vec<Statement>,
    is_nested: bool,
}

impl Lowering<'_> {
    fn words(&mut self, mut words: &[Word]) {
        while let [word, rest @ ..] = words {
            words = rest;
            match (word, rest.first()) {
                // `f[types] call` needs no pointer.
                (
                    Word::Pointer(callee),
                    Some(Word::Primitive { primitive: Primitive::Call, .. }),
                ) => {
                    self.call(callee);
                    words = &rest[1..];
                }
                _ => self.word(word),
            }
        }
    }

    fn word(&mut self, word: &Word) {
        match word {
            Word::Literal(literal) => self.push(Expr::Literal(literal.clone())),
            Word::Local(local) => self.stack.push(self.locals[*local]),
            Word::Bind(locals) => {
                for (local, cell) in locals.iter().zip(self.pop(locals.len())) {
                    let Some(local) = *local else { continue };
                    self.locals[local] = cell;
                    self.cells[cell].name.get_or_insert_with(|| self.names[local].clone());
                }
            }
            Word::Call(callee) => self.call(callee),
            Word::Pointer(callee) => self.pointer(callee),
            Word::Primitive { primitive, pops, results } => {
                let mut arguments = self.pop(*pops);
                if let Primitive::Call = primitive {
                    arguments.rotate_right(1);
                }
                self.apply(Operation::Primitive(primitive.clone()), arguments, results.clone());
            }
            Word::If { then, otherwise, reach } => self.branch(then, otherwise, *reach),
            Word::While { test, body, reach } => self.repeat(*reach, body, |lowering, base| {
                lowering.words(test);
                let results = operands(lowering.pop(1));
                let test = Block { statements: mem::take(&mut lowering.statements), results };
                Header::While { test, survivors: lowering.stack[base..].to_vec() }
            }),
            Word::For { upper, body, reach } => {
                // The upper bound's words could change the cell of the lower.
                let lower = self.pop(1)[0];
                self.push(Expr::Cell(lower));
                let from = Expr::Cell(self.pop(1)[0]);
                self.words(upper);
                let to = Expr::Cell(self.pop(1)[0]);
                self.repeat(*reach, body, |lowering, _| {
                    let counter = lowering.fresh(&[Type::Int])[0];
                    lowering.stack.push(counter);
                    Header::For { counter, from, to }
                });
            }
        }
    }

    fn call(&mut self, callee: &Callee) {
        let function = &self.program.functions[callee.function];
        let mut arguments = self.pop(function.signature.parameters.len());
        let mut results = substitute_all(&function.signature.results, &callee.types);
        match function.kind {
            FunctionKind::Builtin(Builtin::Drop | Builtin::DebugStack) => return,
            FunctionKind::Builtin(Builtin::Duplicate) => {
                return (0..2).for_each(|_| self.push(Expr::Cell(arguments[0])));
            }
            FunctionKind::Builtin(Builtin::Address) => {
                self.cells[arguments[0]].is_addressed = true;
                self.stack.push(arguments[0]);
                results.remove(0);
            }
            FunctionKind::Field { keeps: true, .. } => {
                self.push(Expr::Cell(arguments[0]));
                results.remove(0);
            }
            FunctionKind::Builtin(Builtin::AdvanceReversed) => arguments.reverse(),
            _ => {}
        }
        self.apply(Operation::Call(function.kind, callee.clone()), arguments, results);
    }

    fn pointer(&mut self, callee: &Callee) {
        let function = &self.program.functions[callee.function];
        let parameters = substitute_all(&function.signature.parameters, &callee.types);
        let results = substitute_all(&function.signature.results, &callee.types);
        let operation = match function.kind {
            FunctionKind::Defined => Operation::Pointer(callee.clone()),
            _ => Operation::Closure(lower(
                self.program,
                &parameters,
                &[Word::Call(callee.clone())],
                &[],
            )),
        };
        self.apply(operation, Vec::new(), vec![Type::Function(parameters.into(), results.into())]);
    }

    fn branch(&mut self, then: &[Word], otherwise: &[Word], reach: usize) {
        let test = Expr::Cell(self.pop(1)[0]);
        let (before, base) = (self.pop(reach), self.stack.len());
        let [(mut then, first), (mut otherwise, second)] = [then, otherwise].map(|words| {
            self.stack.extend(&before);
            let ((), block) = self.block(|lowering| lowering.words(words));
            (block, self.pop(self.stack.len() - base))
        });
        let mut cells = Vec::new();
        for (place, (first, second)) in first.into_iter().zip(second).enumerate() {
            if first == second && before.get(place) == Some(&first) {
                self.stack.push(first);
                continue;
            }
            let joined = self.fresh_like(first);
            then.results.push(Expr::Cell(first));
            otherwise.results.push(Expr::Cell(second));
            cells.push(joined);
            self.stack.push(joined);
        }
        self.statements.push(Statement::If { cells, test, then, otherwise });
    }

    /// Only the end of a pass shows which entries it leaves in place. So each one within reach gets
    /// a new cell for the pass, and those that stay are merged with their old cells afterwards.
    fn repeat(
        &mut self,
        reach: usize,
        body: &[Word],
        header: impl FnOnce(&mut Self, usize) -> Header,
    ) {
        let (before, base) = (self.pop(reach), self.stack.len());
        let during: Vec<CellId> = before.iter().map(|&cell| self.fresh_like(cell)).collect();
        self.stack.extend(&during);
        let (header, mut body) = self.block(|lowering| {
            let header = header(lowering, base);
            lowering.words(body);
            header
        });
        let mut carried = Vec::new();
        for ((&cell, first), next) in during.iter().zip(before).zip(self.pop(reach)) {
            if next == cell || next == first {
                merge(&mut self.cells, cell, first);
            } else {
                carried.push((cell, Expr::Cell(first)));
                body.results.push(Expr::Cell(next));
            }
        }
        self.stack.extend(match &header {
            Header::While { survivors, .. } => survivors,
            Header::For { .. } => &during,
        });
        self.statements.push(Statement::Loop { carried, header, body });
    }

    /// The block has no results yet.
    fn block<T>(&mut self, fill: impl FnOnce(&mut Self) -> T) -> (T, Block) {
        let outer = (mem::take(&mut self.statements), mem::replace(&mut self.is_nested, true));
        let value = fill(self);
        self.is_nested = outer.1;
        (value, Block { statements: mem::replace(&mut self.statements, outer.0), results: vec![] })
    }

    fn apply(&mut self, operation: Operation, arguments: Vec<CellId>, results: Vec<Type>) {
        let cells = self.fresh(&results);
        self.stack.extend(&cells);
        let apply = Apply { operation, arguments: operands(arguments), results };
        self.statements.push(Statement::Let(cells, Expr::Apply(Box::new(apply))));
    }

    /// In a fresh cell.
    fn push(&mut self, value: Expr) {
        let cells = self.fresh(&[value.ty(&self.cells)]);
        self.stack.extend(&cells);
        self.statements.push(Statement::Let(cells, value));
    }

    fn pop(&mut self, count: usize) -> Vec<CellId> {
        self.stack.drain(self.stack.len() - count..).map(|cell| find(&self.cells, cell)).collect()
    }

    fn fresh(&mut self, types: &[Type]) -> Vec<CellId> {
        let (first, is_nested) = (self.cells.len(), self.is_nested);
        let cell =
            |ty| Cell { ty, name: None, is_addressed: false, is_nested, uses: 0, same_as: None };
        self.cells.extend(types.iter().cloned().map(cell));
        (first..self.cells.len()).collect()
    }

    fn fresh_like(&mut self, cell: CellId) -> CellId {
        self.fresh(&[self.cells[cell].ty.clone()])[0]
    }
}

fn operands(cells: Vec<CellId>) -> Vec<Expr> {
    cells.into_iter().map(Expr::Cell).collect()
}
