//! Takes the stack out of a body, and leaves variables and expressions.
//!
//! ```text
//! . 2 * 1 + +        lower: c1 = c0; c2 = c0; c3 = 2; c4 = c2 * c3; c5 = 1; c6 = c4 + c5; c7 = c1 + c6
//!                 simplify: c3 = 2; c4 = c0 * c3; c5 = 1; c6 = c4 + c5; c7 = c0 + c6
//!                     nest: c0 + (c0 * 2 + 1)
//! ```
//!
//! A cell is set in one place, unless a loop carries it from pass to pass or its address is taken.

mod lower;
mod nest;
mod print;
mod simplify;

use std::rc::Rc;

use super::builtins::{Builtin, Effect};
use super::check::type_of;
use super::program::{Access, Callee, FunctionId, FunctionKind, Primitive, Program};
use super::syntax::Literal;
use super::types::Type;
use crate::base::diagnostic::Diagnostic;
use crate::base::{Name, limits};

pub(super) fn routine(program: &Program, function: FunctionId) -> Routine {
    let body = &program.bodies[&function];
    lower::lower(
        program,
        &program.functions[function].signature.parameters,
        &body.words,
        &body.locals,
    )
}

/// rustc's parser overflows its stack on blocks that are about 1,000 deep, which is within the
/// limit on Hop's own nesting.
pub(super) fn too_deep(program: &Program) -> impl Iterator<Item = Diagnostic> {
    const DEEPEST: usize = 250;
    let per_block = limits::NESTING / DEEPEST;
    program.bodies.keys().filter_map(move |&id| {
        let Routine { cells, block, .. } = routine(program, id);
        let (_, span) = program.functions[id].origin?;
        (block.depth(&cells, per_block) > limits::NESTING).then(|| {
            let message =
                format!("this function's branches and loops are more than {DEEPEST} deep");
            Diagnostic::error(span, message).help("move some of them into another function")
        })
    })
}

/// A position among a routine's cells.
pub(super) type CellId = usize;

pub(super) struct Routine {
    pub cells: Vec<Cell>,
    pub parameters: Vec<CellId>,
    pub block: Block,
}

pub(super) struct Cell {
    pub ty: Type,
    /// The first `let` name that it is given.
    pub name: Option<Name>,
    pub is_addressed: bool,
    /// It is made inside a branch or a loop.
    pub is_nested: bool,
    pub uses: usize,
    /// Another cell that has turned out to be the same.
    same_as: Option<CellId>,
}

#[derive(Default)]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    pub results: Vec<Expr>,
}

pub(super) enum Statement {
    Let(Vec<CellId>, Expr),
    /// The cells take the results of either branch.
    If {
        cells: Vec<CellId>,
        test: Expr,
        then: Block,
        otherwise: Block,
    },
    /// The carried cells start with these values, and take the body's results after each pass.
    Loop {
        carried: Vec<(CellId, Expr)>,
        header: Header,
        body: Block,
    },
}

pub(super) enum Header {
    /// `survivors` are on the stack when the test fails, so they may be used after the loop.
    While {
        test: Block,
        survivors: Vec<CellId>,
    },
    For {
        counter: CellId,
        from: Expr,
        to: Expr,
    },
}

pub(super) enum Expr {
    Cell(CellId),
    Literal(Literal),
    Apply(Box<Apply>),
}

pub(super) struct Apply {
    pub operation: Operation,
    /// In the order in which the Rust evaluates them.
    pub arguments: Vec<Expr>,
    pub results: Vec<Type>,
}

pub(super) enum Operation {
    /// `..x` has become a copy and `.x`, and `@` gives only the address.
    Call(FunctionKind, Callee),
    Primitive(Primitive),
    /// To a function that is written in Hop.
    Pointer(Callee),
    /// A pointer to any other function.
    Closure(Routine),
    Print(Rc<str>),
}

impl Operation {
    /// Whether it matters even if its results are not used.
    fn has_effect(&self) -> bool {
        match self {
            Operation::Call(kind, _) => match *kind {
                FunctionKind::Defined | FunctionKind::Initialiser => true,
                FunctionKind::Global(_, access) => access == Access::Write,
                FunctionKind::Builtin(Builtin::Binary(name)) => matches!(name, "/" | "%"),
                FunctionKind::Builtin(Builtin::Runtime(_, effect)) => {
                    matches!(effect, Effect::Safe | Effect::Unsafe)
                }
                _ => false,
            },
            Operation::Primitive(it) => !matches!(it, Primitive::SizeOf(_) | Primitive::Cast),
            Operation::Pointer(_) | Operation::Closure(_) => false,
            Operation::Print(_) => true,
        }
    }
}

impl Expr {
    /// For an expression with one value.
    pub fn ty(&self, cells: &[Cell]) -> Type {
        match self {
            Expr::Cell(cell) => cells[*cell].ty.clone(),
            Expr::Literal(literal) => type_of(literal),
            Expr::Apply(apply) => apply.results[0].clone(),
        }
    }

    pub fn cell(&self) -> Option<CellId> {
        if let Expr::Cell(cell) = self { Some(*cell) } else { None }
    }

    pub fn arguments(&self) -> &[Expr] {
        if let Expr::Apply(apply) = self { &apply.arguments } else { &[] }
    }

    pub fn reads(&self, cell: CellId) -> bool {
        self.cell() == Some(cell) || self.arguments().iter().any(|it| it.reads(cell))
    }

    fn has_effect(&self) -> bool {
        matches!(self, Expr::Apply(apply) if apply.operation.has_effect())
            || self.arguments().iter().any(Expr::has_effect)
    }
}

impl Block {
    /// Takes off the last statement, if it gives just the block's results.
    pub fn split_last(&self, cells: &[Cell]) -> (&[Statement], Option<&Statement>) {
        let gives_results = |last: &Statement| {
            (matches!(last, Statement::If { .. }) || !last.cells().is_empty())
                && last.cells().iter().map(|&it| Some(it)).eq(self.results.iter().map(Expr::cell))
                && last.cells().iter().all(|&it| !cells[it].is_addressed)
        };
        match self.statements.split_last() {
            Some((last, others)) if gives_results(last) => (others, Some(last)),
            _ => (&self.statements, None),
        }
    }

    pub fn is_else_if(&self, cells: &[Cell]) -> bool {
        matches!(self.split_last(cells), ([], Some(Statement::If { .. })))
    }

    /// How deeply its Rust is nested, where an `else if` counts 1 and a block this much.
    pub fn depth(&self, cells: &[Cell], per_block: usize) -> usize {
        let inner = |block: &Block| block.depth(cells, per_block);
        let depths = self.statements.iter().map(|statement| match statement {
            Statement::Let(..) => 0,
            Statement::If { then, otherwise, .. } => {
                let step = if otherwise.is_else_if(cells) { 1 } else { per_block };
                (inner(then) + per_block).max(inner(otherwise) + step)
            }
            Statement::Loop { body, .. } => inner(body) + per_block,
        });
        depths.max().unwrap_or(0)
    }
}

impl Statement {
    /// The cells that it makes for the statements after it, but for a loop's.
    pub fn cells(&self) -> &[CellId] {
        match self {
            Statement::Let(cells, _) | Statement::If { cells, .. } => cells,
            Statement::Loop { .. } => &[],
        }
    }

    /// What it evaluates first, in order.
    fn operands(&mut self) -> Vec<&mut Expr> {
        match self {
            Statement::Let(_, Expr::Apply(apply)) => apply.arguments.iter_mut().collect(),
            Statement::Let(_, operand) | Statement::If { test: operand, .. } => vec![operand],
            Statement::Loop { carried, header, .. } => {
                let mut operands: Vec<_> = carried.iter_mut().map(|(_, first)| first).collect();
                if let Header::For { from, to, .. } = header {
                    operands.extend([from, to]);
                }
                operands
            }
        }
    }

    fn blocks(&mut self) -> Vec<&mut Block> {
        match self {
            Statement::Let(..) => Vec::new(),
            Statement::If { then, otherwise, .. } => vec![then, otherwise],
            Statement::Loop { header: Header::While { test, .. }, body, .. } => vec![test, body],
            Statement::Loop { body, .. } => vec![body],
        }
    }
}

fn find(cells: &[Cell], mut cell: CellId) -> CellId {
    while let Some(other) = cells[cell].same_as {
        cell = other;
    }
    cell
}

fn merge(cells: &mut [Cell], cell: CellId, into: CellId) {
    let into = find(cells, into);
    cells[cell].same_as = Some(into);
    cells[into].is_addressed |= cells[cell].is_addressed;
    if cells[into].name.is_none() {
        cells[into].name = cells[cell].name.clone();
    }
}
