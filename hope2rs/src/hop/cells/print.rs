//! Prints literals without a pointer, and so without `unsafe`. A print that follows a choice among
//! literals moves into the branches: `if { "a" } else { "b" } puts`.

use std::mem;

use super::{Apply, Block, Cell, CellId, Expr, Operation, Statement};
use crate::base::Map;
use crate::hop::builtins::Builtin;
use crate::hop::program::FunctionKind;
use crate::hop::syntax::Literal;

pub(super) fn print_literals(block: &mut Block, cells: &[Cell]) {
    Printing { cells, literals: Map::default() }.block(block);
}

struct Printing<'a> {
    cells: &'a [Cell],
    literals: Map<CellId, Literal>,
}

impl Printing<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut statement in mem::take(&mut block.statements) {
            statement.blocks().into_iter().for_each(|inner| self.block(inner));
            if let Statement::Let(made, Expr::Literal(literal)) = &statement
                && !self.cells[made[0]].is_addressed
            {
                self.literals.insert(made[0], literal.clone());
            }
            match runtime_call(&statement) {
                Some((name, cell)) if self.can_print(name, cell, block) => {
                    self.print(name, cell, block)
                }
                _ => block.statements.push(statement),
            }
        }
    }

    /// Whether a literal's text is known for this call, at the end of the block.
    fn can_print(&self, name: &str, cell: CellId, block: &Block) -> bool {
        let Some(Statement::If { cells, then, otherwise, .. }) = block.statements.last() else {
            return self.text(name, cell).is_some();
        };
        match cells.iter().position(|&it| it == cell && !self.cells[it].is_addressed) {
            Some(place) => [then, otherwise].iter().all(|branch| {
                branch.results[place].cell().is_some_and(|cell| self.can_print(name, cell, branch))
            }),
            None => self.text(name, cell).is_some(),
        }
    }

    fn print(&self, name: &str, cell: CellId, block: &mut Block) {
        if let Some(text) = self.text(name, cell) {
            let apply = Apply {
                operation: Operation::Print(text.into()),
                arguments: vec![],
                results: vec![],
            };
            block.statements.push(Statement::Let(Vec::new(), Expr::Apply(Box::new(apply))));
        } else if let Some(Statement::If { cells, then, otherwise, .. }) =
            block.statements.last_mut()
        {
            for branch in [then, otherwise] {
                let result = cells.iter().zip(&branch.results).find(|(made, _)| **made == cell);
                self.print(
                    name,
                    result.and_then(|it| it.1.cell()).expect("it is made here"),
                    branch,
                );
            }
        }
    }

    fn text(&self, name: &str, cell: CellId) -> Option<String> {
        let text = match (name, self.literals.get(&cell)?) {
            ("puts" | "putlns", Literal::Text(text)) => text.split('\0').next()?.into(),
            ("putc" | "putlnc", Literal::Character(character)) => character.to_string(),
            _ => return None,
        };
        Some(if name.starts_with("putln") { text + "\n" } else { text })
    }
}

/// The function and its first argument.
fn runtime_call(statement: &Statement) -> Option<(&'static str, CellId)> {
    let Statement::Let(_, Expr::Apply(apply)) = statement else { return None };
    match apply.operation {
        Operation::Call(FunctionKind::Builtin(Builtin::Runtime(name, _)), _) => {
            Some((name, apply.arguments.first()?.cell()?))
        }
        _ => None,
    }
}
