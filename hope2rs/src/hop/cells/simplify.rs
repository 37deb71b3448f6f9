//! Copy propagation and dead code elimination. It leaves each cell's count of uses.

use super::print::print_literals;
use super::{Block, Cell, CellId, Expr, Header, Operation, Routine, Statement, find, merge};
use crate::hop::builtins::Builtin;
use crate::hop::program::FunctionKind;

pub(super) fn simplify(Routine { cells, block, .. }: &mut Routine) {
    propagate_copies(block, cells);
    rename(block, cells);
    print_literals(block, cells);
    let mut liveness = Liveness { needs: vec![Vec::new(); cells.len()], roots: Vec::new() };
    liveness.roots.extend(block.results.iter().filter_map(Expr::cell));
    liveness.visit(block);
    cells.iter_mut().for_each(|cell| cell.is_addressed = false);
    sweep(block, &liveness.solve(), cells);
}

/// A copy can share its source's cell if neither can be changed through a pointer. The cell of a
/// loop changes only when the pass, and so every copy that it made, has ended.
fn propagate_copies(block: &mut Block, cells: &mut [Cell]) {
    let share = |cells: &mut [Cell], cell: CellId, source: &Expr| {
        if let Some(source) = source.cell().map(|it| find(cells, it))
            && !cells[cell].is_addressed
            && !cells[source].is_addressed
        {
            merge(cells, cell, source);
        }
    };
    let current = |cells: &[Cell], value: &Expr| value.cell().map(|it| find(cells, it));
    for statement in &mut block.statements {
        statement.blocks().into_iter().for_each(|inner| propagate_copies(inner, cells));
        match statement {
            Statement::Let(made, source @ Expr::Cell(_)) => share(cells, made[0], source),
            Statement::Let(..) => {}
            Statement::If { cells: made, then, otherwise, .. } => {
                for ((&cell, first), second) in
                    made.iter().zip(&then.results).zip(&otherwise.results)
                {
                    if current(cells, first) == current(cells, second) {
                        share(cells, cell, first);
                    }
                }
            }
            Statement::Loop { carried, body, .. } => {
                for ((cell, first), next) in carried.iter().zip(&body.results) {
                    if current(cells, next) == Some(*cell) {
                        share(cells, *cell, first);
                    }
                }
            }
        }
    }
}

/// Replaces each merged cell.
fn rename(block: &mut Block, cells: &[Cell]) {
    let replace = |operand: &mut Expr| {
        if let Expr::Cell(cell) = operand {
            *cell = find(cells, *cell);
        }
    };
    for statement in &mut block.statements {
        statement.operands().into_iter().for_each(replace);
        statement.blocks().into_iter().for_each(|inner| rename(inner, cells));
        if let Statement::Loop { header: Header::While { survivors, .. }, .. } = statement {
            survivors.iter_mut().for_each(|cell| *cell = find(cells, *cell));
        }
    }
    block.results.iter_mut().for_each(replace);
}

/// A cell is live if an effect, a test or a result needs it, directly or through other cells.
struct Liveness {
    needs: Vec<Vec<CellId>>,
    roots: Vec<CellId>,
}

impl Liveness {
    fn visit(&mut self, block: &mut Block) {
        for statement in &mut block.statements {
            statement.blocks().into_iter().for_each(|inner| self.visit(inner));
            match statement {
                Statement::Let(cells, value) => {
                    let needed = value.arguments().iter().chain([&*value]).filter_map(Expr::cell);
                    match value.has_effect() {
                        true => self.roots.extend(needed),
                        false => self.needs[cells[0]].extend(needed),
                    }
                }
                Statement::If { cells, test, then, otherwise } => {
                    self.roots.extend(test.cell());
                    for results in [&then.results, &otherwise.results] {
                        cells
                            .iter()
                            .zip(results)
                            .for_each(|(&it, value)| self.needs[it].extend(value.cell()));
                    }
                }
                Statement::Loop { carried, header, body } => {
                    self.roots.extend(match header {
                        Header::While { test, .. } => {
                            test.results[0].cell().into_iter().chain(None)
                        }
                        Header::For { from, to, .. } => from.cell().into_iter().chain(to.cell()),
                    });
                    for ((cell, first), next) in carried.iter().zip(&body.results) {
                        self.needs[*cell].extend([first, next].into_iter().filter_map(Expr::cell));
                    }
                }
            }
        }
    }

    fn solve(mut self) -> Vec<bool> {
        let mut is_live = vec![false; self.needs.len()];
        while let Some(cell) = self.roots.pop() {
            is_live[cell] = true;
            self.roots.append(&mut self.needs[cell]);
        }
        is_live
    }
}

/// Removes what is dead, and counts the uses and the addresses that remain.
fn sweep(block: &mut Block, is_live: &[bool], cells: &mut [Cell]) {
    let keep_live = |results: &mut Vec<Expr>, made: &[CellId]| {
        let mut made = made.iter();
        results.retain(|_| made.next().is_some_and(|&cell| is_live[cell]));
    };
    block.statements.retain_mut(|statement| {
        match statement {
            Statement::Let(made, value) if !value.has_effect() && !is_live[made[0]] => {
                return false;
            }
            Statement::Let(_, Expr::Apply(apply)) => {
                if let Operation::Call(FunctionKind::Builtin(Builtin::Address), _) = apply.operation
                {
                    apply.arguments[0]
                        .cell()
                        .into_iter()
                        .for_each(|it| cells[it].is_addressed = true);
                }
            }
            Statement::Let(..) => {}
            Statement::If { cells: made, then, otherwise, .. } => {
                keep_live(&mut then.results, made);
                keep_live(&mut otherwise.results, made);
                made.retain(|&cell| is_live[cell]);
            }
            Statement::Loop { carried, body, .. } => {
                keep_live(&mut body.results, &carried.iter().map(|it| it.0).collect::<Vec<_>>());
                carried.retain(|&(cell, _)| is_live[cell]);
            }
        }
        statement.operands().iter().filter_map(|it| it.cell()).for_each(|it| cells[it].uses += 1);
        statement.blocks().into_iter().for_each(|inner| sweep(inner, is_live, cells));
        true
    });
    block.results.iter().filter_map(Expr::cell).for_each(|it| cells[it].uses += 1);
}
