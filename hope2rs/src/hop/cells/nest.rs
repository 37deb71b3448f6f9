//! Builds expressions: a cell with no name and one use is replaced by its value.
//!
//! Operands are taken from right to left, and each only from the statement just before. So
//! everything is still evaluated in the same order.

use std::mem;

use super::{Block, Cell, CellId, Expr, Routine, Statement};
use crate::base::Map;
use crate::hop::syntax::Literal;

/// Past this depth an expression is easier to read in steps.
const DEEPEST: usize = 7;

pub(super) fn nest(Routine { cells, block, .. }: &mut Routine) {
    Nesting { cells, literals: Map::default() }.block(block);
}

struct Nesting<'a> {
    cells: &'a [Cell],
    /// These go wherever they are used.
    literals: Map<CellId, Literal>,
}

impl Nesting<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut done = Vec::new();
        for mut statement in mem::take(&mut block.statements) {
            self.fill(statement.operands(), &mut done);
            statement.blocks().into_iter().for_each(|inner| self.block(inner));
            match statement {
                // Two copies of a string could have two addresses.
                Statement::Let(cells, Expr::Literal(literal))
                    if self.is_anonymous(cells[0]) && !matches!(literal, Literal::Text(_)) =>
                {
                    self.literals.insert(cells[0], literal);
                }
                _ => done.push(statement),
            }
        }
        self.fill(block.results.iter_mut().collect(), &mut done);
        block.statements = done;
    }

    fn fill(&self, operands: Vec<&mut Expr>, before: &mut Vec<Statement>) {
        let is_addressed = |it: &&mut Expr| it.cell().is_some_and(|it| self.cells[it].is_addressed);
        // Hop reads such an operand only at the call, after any effect of the operands to its right.
        let first_addressed = operands.iter().position(is_addressed).unwrap_or(usize::MAX);
        for (place, operand) in operands.into_iter().enumerate().rev() {
            let Some(cell) = operand.cell() else { continue };
            let gives_operand = |statement: &mut Statement| {
                matches!(statement, Statement::Let(cells, value) if *cells == [cell]
                    && self.is_anonymous(cell)
                    && self.cells[cell].uses == 1
                    && depth(value) < DEEPEST
                    && (place < first_addressed || !value.has_effect()))
            };
            if let Some(literal) = self.literals.get(&cell) {
                *operand = Expr::Literal(literal.clone());
            } else if let Some(Statement::Let(_, value)) = before.pop_if(gives_operand) {
                *operand = value;
            }
        }
    }

    fn is_anonymous(&self, cell: CellId) -> bool {
        self.cells[cell].name.is_none() && !self.cells[cell].is_addressed
    }
}

fn depth(value: &Expr) -> usize {
    value.arguments().iter().map(|argument| depth(argument) + 1).max().unwrap_or(0)
}
