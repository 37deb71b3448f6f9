//! How each evaluated variable is held, and which parameters are worth borrowing.
//!
//! An evaluated value normally travels as itself, with no cell. But if it will be put in a field
//! or a thunk, the cell that it came in is worth keeping: a new one would cost an allocation and
//! share nothing.

use crate::core::{
    CallGraph, Expr, FunctionId, Map, Prim, Program, Set, Timing, Type, TypeId, Var,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// `Lazy<T>`
    Lazy,
    /// `T`
    Value,
}

pub(super) struct Conventions {
    forms: Vec<Vec<Form>>,
    /// The parameters that a recursive function walks over.
    traversed: Vec<Vec<bool>>,
    /// How many places want each variable in a cell.
    stores: Map<Var, usize>,
}

impl Conventions {
    pub fn of(program: &Program) -> Conventions {
        let graph = CallGraph::of(program);
        let declared = |strict| if strict { Form::Value } else { Form::Lazy };
        let params = || program.functions.iter().map(|function| function.params.iter());
        let mut this = Conventions {
            forms: params().map(|all| all.map(|it| declared(it.is_strict())).collect()).collect(),
            traversed: params().map(|all| all.map(|_| false).collect()).collect(),
            stores: Map::default(),
        };
        let given_a_cell = given_a_cell(program);
        graph.settle(|id| this.keep_cells(program, id, &given_a_cell));
        let mut group_of = vec![0; program.functions.len()];
        for (number, group) in graph.groups.iter().enumerate() {
            group.iter().for_each(|id| group_of[id.0] = number);
        }
        graph.settle(|id| this.find_traversals(program, id, &group_of));
        this
    }

    pub fn form(&self, function: FunctionId, position: usize) -> Form {
        self.forms[function.0][position]
    }

    pub fn is_traversed(&self, function: FunctionId, position: usize) -> bool {
        self.traversed[function.0][position]
    }

    pub fn may_borrow(&self, function: FunctionId) -> bool {
        self.traversed[function.0].contains(&true)
    }

    pub fn stores(&self, var: &Var) -> usize {
        self.stores.get(var).copied().unwrap_or(0)
    }

    fn keep_cells(&mut self, program: &Program, id: FunctionId, given_a_cell: &Set<Var>) -> bool {
        let mut stores = Map::default();
        self.count_stores(program, &program[id].body, &mut stores);
        let mut changed = false;
        for (param, form) in program[id].params.iter().zip(&mut self.forms[id.0]) {
            let keeps = stores.contains_key(&param.var) && given_a_cell.contains(&param.var);
            changed |= keeps && std::mem::replace(form, Form::Lazy) == Form::Value;
        }
        self.stores.extend(stores);
        changed
    }

    fn count_stores(&self, program: &Program, expr: &Expr, stores: &mut Map<Var, usize>) {
        let mut position = 0;
        program.each_part(expr, |part, timing| {
            let wants_cell = match expr {
                Expr::Call { function, .. } => self.form(*function, position) == Form::Lazy,
                _ => timing == Timing::Later,
            };
            let stored = match part {
                Expr::Var(var) if wants_cell => vec![var.clone()],
                Expr::Construct { .. } | Expr::List { .. } => vec![],
                _ if timing.is_now() => vec![],
                // A function is one word, and as cheap to capture as its cell.
                _ => part.free_vars().into_iter().filter(|it| !is_function(it.ty())).collect(),
            };
            for var in stored.into_iter().filter(|var| !program.types.is_scalar(var.ty())) {
                *stores.entry(var).or_default() += 1;
            }
            self.count_stores(program, part, stores);
            position += 1;
        });
    }

    fn find_traversals(&mut self, program: &Program, id: FunctionId, group_of: &[usize]) -> bool {
        let (mut matched, mut lent, mut recurses) = (Set::default(), Set::default(), false);
        program.walk_now(&program[id].body, &mut |expr| match expr {
            Expr::Case { subject, .. } => matched.extend(subject.as_var()),
            Expr::Prim { prim: Prim::Compare | Prim::Test(_), args, .. } => {
                matched.extend(args.iter().filter_map(Expr::as_var))
            }
            Expr::Call { function, args, .. } => {
                recurses |= group_of[function.0] == group_of[id.0];
                let walked = args.iter().zip(&self.traversed[function.0]).filter(|(_, it)| **it);
                lent.extend(walked.filter_map(|(arg, _)| arg.as_var()))
            }
            _ => {}
        });
        let mut changed = false;
        for (param, traversed) in program[id].params.iter().zip(&mut self.traversed[id.0]) {
            let is_walked = lent.contains(&param.var) || recurses && matched.contains(&param.var);
            if is_walked && !program.types.is_scalar(param.ty()) {
                changed |= !std::mem::replace(traversed, true);
            }
        }
        changed
    }
}

fn is_function(ty: &Type) -> bool {
    ty.is(TypeId::FUNCTION)
}

/// The parameters to which some call passes a variable, and not just a value that it has computed.
fn given_a_cell(program: &Program) -> Set<Var> {
    let mut params = Set::default();
    for function in &program.functions {
        function.body.walk(&mut |expr| {
            let Some((callee, args)) = expr.callee() else { return };
            let given =
                args.iter().zip(&program[callee].params).filter(|it| it.0.as_var().is_some());
            params.extend(given.map(|(_, param)| param.var.clone()));
        });
    }
    params
}
