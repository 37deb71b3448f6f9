//! How each evaluated variable is held, and which parameters are worth borrowing.
//!
//! An evaluated value normally travels as itself, with no cell. But if it will be put in a field
//! or a thunk, the cell that it came in is worth keeping: a new one would cost an allocation and
//! share nothing. So is the cell of a wide value, which would otherwise be copied about the stack.

use super::body::Speculable;
use crate::base::{Map, Set};
use crate::core::{CallGraph, EvalPosition, Expr, FunctionId, Prim, Program, Type, TypeId, Var};

/// The size of the largest function that may get a borrowing variant, which repeats its code.
const LARGEST_WITH_VARIANT: usize = 300;
/// What each callee adds to that size, since less of the time then goes on the descent.
const WORK_OF_A_CALLEE: usize = 20;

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
    /// The parameters that a function takes apart on its way down. Only these are worth a variant.
    descended: Set<(FunctionId, usize)>,
    /// The most times that one evaluation wants each variable in a cell.
    stores: Map<Var, usize>,
    pub speculable: Speculable,
}

impl Conventions {
    pub fn of(program: &Program) -> Conventions {
        let graph = CallGraph::of(program);
        let declared = |strict| if strict { Form::Value } else { Form::Lazy };
        let params = || program.functions.iter().map(|function| function.params.iter());
        let mut this = Conventions {
            forms: params()
                .map(|all| all.map(|param| declared(param.is_strict())).collect())
                .collect(),
            traversed: params().map(|all| all.map(|_| false).collect()).collect(),
            descended: Set::default(),
            stores: Map::default(),
            speculable: Speculable::of(program),
        };
        let arguments = arguments(program);
        graph.fixpoint(|id| this.keep_cells(program, id, &arguments));
        let group_of = graph.group_numbers();
        let may_have_variant = |id: FunctionId| {
            let calls = Set::from_iter(&graph.callees[id.0]).len();
            let work = program[id].body.size() + WORK_OF_A_CALLEE * calls;
            program.is_optimised && work <= LARGEST_WITH_VARIANT
        };
        graph.fixpoint(|id| may_have_variant(id) && this.find_traversals(program, id, &group_of));
        // A function has one variant. If that borrowed a key which some call builds, that call
        // could not lend the tree either.
        for id in graph.functions() {
            for (at, param) in program[id].params.iter().enumerate() {
                let is_built = arguments.get(&param.var).is_some_and(|passed| passed.built > 0);
                this.traversed[id.0][at] &= !is_built || this.descended.contains(&(id, at));
            }
        }
        this
    }

    pub fn form(&self, function: FunctionId, position: usize) -> Form {
        self.forms[function.0][position]
    }

    pub fn is_traversed(&self, function: FunctionId, position: usize) -> bool {
        self.traversed[function.0][position]
    }

    pub fn descends(&self, function: FunctionId, position: usize) -> bool {
        self.descended.contains(&(function, position))
    }

    /// Whether some path through an expression puts the variable in a field, a thunk or a lazy argument.
    pub fn wants_cell(&self, program: &Program, expr: &Expr, var: &Var) -> bool {
        self.count_stores(program, expr).contains_key(var)
    }

    pub fn may_borrow(&self, function: FunctionId) -> bool {
        self.traversed[function.0].contains(&true)
    }

    pub fn stores(&self, var: &Var) -> usize {
        self.stores.get(var).copied().unwrap_or(0)
    }

    fn keep_cells(
        &mut self,
        program: &Program,
        id: FunctionId,
        arguments: &Map<Var, Arguments>,
    ) -> bool {
        let stores = self.count_stores(program, &program[id].body);
        let mut changed = false;
        for (param, form) in program[id].params.iter().zip(&mut self.forms[id.0]) {
            let Arguments { variables, cells, others, .. } =
                arguments.get(&param.var).copied().unwrap_or_default();
            let keeps = stores.contains_key(&param.var) && variables > 0
                || is_wide(program, param.ty()) && cells >= others.max(1);
            changed |= keeps && std::mem::replace(form, Form::Lazy) == Form::Value;
        }
        self.stores.extend(stores);
        changed
    }

    fn count_stores(&self, program: &Program, expr: &Expr) -> Map<Var, usize> {
        let (mut stores, mut in_arms) =
            (Map::<Var, usize>::default(), Map::<Var, usize>::default());
        let mut position = 0;
        program.each_part(expr, |part, when| {
            let wants_cell = match expr {
                Expr::Call { function, .. } => self.form(*function, position) == Form::Lazy,
                _ => when == EvalPosition::Later,
            };
            position += 1;
            let mut inside = self.count_stores(program, part);
            let stored = match part {
                Expr::Var(var) if wants_cell => vec![var.clone()],
                Expr::Construct { .. } | Expr::List { .. } => vec![],
                _ if when.is_now() => vec![],
                // A function is one word, and as cheap to capture as its cell.
                _ => part.free_vars().into_iter().filter(|var| !is_function(var.ty())).collect(),
            };
            inside.extend(
                stored
                    .into_iter()
                    .filter(|var| !program.types.is_scalar(var.ty()))
                    .map(|var| (var, 1)),
            );
            for (var, count) in inside {
                if matches!(expr, Expr::Case { .. }) && when == EvalPosition::Tail {
                    let most = in_arms.entry(var).or_default();
                    *most = count.max(*most);
                } else {
                    *stores.entry(var).or_default() += count;
                }
            }
        });
        in_arms.into_iter().for_each(|(var, count)| *stores.entry(var).or_default() += count);
        stores
    }

    fn find_traversals(&mut self, program: &Program, id: FunctionId, group_of: &[usize]) -> bool {
        let (mut matched, mut lent, mut recurses) = (Set::default(), Set::default(), false);
        let mut handed_down = Set::default();
        program.walk_now(&program[id].body, &mut |expr| match expr {
            Expr::Case { subject, .. } => matched.extend(subject.as_var()),
            Expr::Prim { prim: Prim::Compare | Prim::Test(_) | Prim::IsText(_), args, .. } => {
                matched.extend(args.iter().filter_map(Expr::as_var))
            }
            Expr::Call { function, args, .. } => {
                if group_of[function.0] == group_of[id.0] {
                    recurses = true;
                    handed_down.extend(args.iter().filter_map(Expr::as_var));
                }
                let walked = args
                    .iter()
                    .zip(&self.traversed[function.0])
                    .filter(|(_, is_walked)| **is_walked);
                lent.extend(walked.filter_map(|(arg, _)| arg.as_var()))
            }
            _ => {}
        });
        let mut changed = false;
        for (at, param) in program[id].params.iter().enumerate() {
            let descends = !parts(&program[id].body, &param.var).is_disjoint(&handed_down);
            changed |= descends && self.descended.insert((id, at));
        }
        for (param, traversed) in program[id].params.iter().zip(&mut self.traversed[id.0]) {
            let is_walked = lent.contains(&param.var) || recurses && matched.contains(&param.var);
            if is_walked && !program.types.is_scalar(param.ty()) {
                changed |= !std::mem::replace(traversed, true);
            }
        }
        changed
    }
}

/// The fields of a variable, and their fields, as far as the expression matches them.
fn parts<'a>(expr: &'a Expr, whole: &Var) -> Set<&'a Var> {
    let mut parts = Set::default();
    expr.walk(&mut |inner| {
        if let Expr::Case { subject, arms } = inner
            && subject.as_var().is_some_and(|var| var == whole || parts.contains(var))
        {
            parts.extend(arms.iter().flat_map(|arm| arm.pattern.vars()));
        }
    });
    parts
}

fn is_function(ty: &Type) -> bool {
    ty.is(TypeId::FUNCTION)
}

/// Whether a value is too large for two registers.
pub(super) fn is_wide(program: &Program, ty: &Type) -> bool {
    let constructors = ty.head().map_or(&[][..], |id| program.types[id].constructors());
    let widest = constructors.iter().map(|constructor| constructor.fields.len()).max().unwrap_or(0);
    let with_fields =
        constructors.iter().filter(|constructor| !constructor.fields.is_empty()).count();
    widest > 2 || widest == 2 && (with_fields > 1 || constructors.len() > 2)
}

/// What the calls pass for one parameter.
#[derive(Default, Clone, Copy)]
struct Arguments {
    variables: usize,
    /// The variables that are sure to be cells.
    cells: usize,
    others: usize,
    /// The others that are constructors.
    built: usize,
}

fn arguments(program: &Program) -> Map<Var, Arguments> {
    let mut arguments = Map::<Var, Arguments>::default();
    program.each_call(|callee, args, evaluated| {
        for (arg, param) in args.iter().zip(&program[callee].params) {
            let counts = arguments.entry(param.var.clone()).or_default();
            match arg.as_var() {
                Some(var) => {
                    counts.variables += 1;
                    counts.cells += usize::from(!evaluated.contains(var));
                }
                None => {
                    counts.others += 1;
                    counts.built += usize::from(arg.is_built());
                }
            }
        }
    });
    arguments
}
