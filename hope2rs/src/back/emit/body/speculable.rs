//! The code that a speculation may run: a bounded amount, through functions that do not recurse.

use crate::back::emit::conventions::Form;
use crate::base::Map;
use crate::core::{CallGraph, Expr, Function, FunctionId, Program, Var};

/// The most that one speculation may do, which is lost if its value is never needed.
const MOST: Effort = Effort { nodes: 120, cells: 4 };
/// The size of the largest function that gets a copy for speculations to call.
const LARGEST_COPIED: usize = 100;

/// What the longest path through some code does, with all that it calls.
#[derive(Clone, Copy, Default)]
struct Effort {
    nodes: usize,
    cells: usize,
}

struct Callee {
    effort: Effort,
    /// How the copy takes each parameter. It borrows all but the scalar values.
    forms: Vec<Form>,
}

#[derive(Default)]
pub(in crate::back::emit) struct Speculable(Map<FunctionId, Callee>);

impl Speculable {
    pub fn of(program: &Program) -> Speculable {
        let mut this = Speculable::default();
        // Callees come first, so a call that closes a cycle is of a function that is not here.
        for id in CallGraph::of(program).functions() {
            let Function { params, body, .. } = &program[id];
            if program.is_optimised
                && !program.is_fixed(id)
                && body.size() <= LARGEST_COPIED
                && this.includes(program, body)
                && let Some(effort) = this.effort(program, body)
            {
                let forms = params.iter().map(|param| this.form_in(program, body, &param.var));
                let callee = Callee { effort, forms: forms.collect() };
                this.0.insert(id, callee);
            }
        }
        this
    }

    /// Whether the expression can be speculated, and may succeed.
    pub fn includes(&self, program: &Program, expr: &Expr) -> bool {
        expr.leaves().iter().any(|leaf| !leaf.fails()) && self.effort(program, expr).is_some()
    }

    pub fn functions(&self) -> impl Iterator<Item = FunctionId> {
        self.0.keys().copied()
    }

    pub fn form(&self, function: FunctionId, position: usize) -> Form {
        self.0[&function].forms[position]
    }

    fn effort(&self, program: &Program, expr: &Expr) -> Option<Effort> {
        let mut effort = match expr {
            _ if expr.fails() || expr.is_atom() => return Some(Effort::default()),
            Expr::Call { function, .. } => self.0.get(function)?.effort,
            Expr::Construct { .. } => Effort { nodes: 1, cells: 1 },
            Expr::Let { .. } | Expr::Case { .. } => Effort { nodes: 1, cells: 0 },
            Expr::Prim { prim, args, .. } => {
                program.cost_of(prim, args).map(|_| Effort { nodes: 1, cells: 0 })?
            }
            _ => return None,
        };
        let mut parts = Vec::new();
        expr.each_child(|child| parts.push(child));
        let arms = parts.split_off(if let Expr::Case { .. } = expr { 1 } else { parts.len() });
        let mut longest = Effort::default();
        for arm in arms {
            let Effort { nodes, cells } = self.effort(program, arm)?;
            longest = Effort { nodes: nodes.max(longest.nodes), cells: cells.max(longest.cells) };
        }
        for part in parts.into_iter().map(|part| self.effort(program, part)).chain([Some(longest)])
        {
            effort.nodes += part?.nodes;
            effort.cells += part?.cells;
        }
        (effort.nodes <= MOST.nodes && effort.cells <= MOST.cells).then_some(effort)
    }

    /// A parameter is passed as a value if it is a scalar that is read, or a structure that is only read.
    fn form_in(&self, program: &Program, body: &Expr, param: &Var) -> Form {
        let mut reads = 0;
        body.walk(&mut |expr| {
            reads += match expr {
                Expr::Case { subject: read, .. } | Expr::Let { strict: true, value: read, .. } => {
                    usize::from(read.is_var(param))
                }
                Expr::Prim { args, .. } => args.iter().filter(|arg| arg.is_var(param)).count(),
                Expr::Call { function, args, .. } => {
                    let forms = self.0.get(function).map_or(&[][..], |callee| &callee.forms);
                    let is_read =
                        |(arg, form): &(&Expr, &Form)| arg.is_var(param) && **form == Form::Value;
                    args.iter().zip(forms).filter(is_read).count()
                }
                _ => 0,
            }
        });
        let is_only_read = || reads == body.count(|expr| expr.is_var(param));
        // To borrow a value from its cell takes `Data`, which a type parameter is not known to be.
        let is_value =
            program.types.is_scalar(param.ty()) || param.ty().head().is_some() && is_only_read();
        if reads > 0 && is_value { Form::Value } else { Form::Lazy }
    }
}
