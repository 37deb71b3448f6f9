//! Which tail calls can pile up.
//!
//! In a lazy language, to return a variable is a tail call too: of the thunk that it holds. So
//! `[] <> back` goes on in the code of `back`, and that may end in another `<>`. This is a graph of
//! where control goes in tail position, with a control-flow analysis (0-CFA) for the thunks and
//! functions that a variable may hold. Only a cycle in it can use stack without bound.

use std::ptr;

use super::graph::cycles;
use super::{
    ConstructorId, EvalPosition, Expr, FunctionId, Param, Pattern, Program, Type, TypeId, Var,
};
use crate::base::{Map, Set};

/// The graph of tail calls. It knows expressions by address, so the program must stay as it is.
pub(crate) struct TailGraph {
    nodes: Set<Node>,
    cycles: Vec<Option<usize>>,
    /// The cycles that pass through a field or a function value.
    open: Set<usize>,
    /// The leaves that go on round a cycle.
    continuing: Set<*const Expr>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Function(FunctionId),
    /// The code of a thunk or a lambda.
    Suspended(*const Expr),
    /// Leads to each thunk that the variable may hold.
    Variable(Var),
    /// Leads to all that is put in a place at this type, or by generic code if there is none.
    Stored(Place, Option<TypeId>),
    StoredAtAnyType(Place),
}

/// Where the analysis loses track of a value, and remembers only its type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Field(ConstructorId, usize),
    /// The argument of any function value.
    Argument,
    /// The code of any function value, by the type of its result.
    Code,
}

impl TailGraph {
    /// The graph of a program that has no `Partial`.
    pub fn of(program: &Program) -> TailGraph {
        let (nodes, edges, leaves, evaluated, joins) = Default::default();
        let mut builder =
            Builder { program, within: FunctionId(0), nodes, edges, leaves, evaluated, joins };
        for id in program.ids() {
            builder.within = id;
            builder.evaluated.clear();
            builder.assume_evaluated(&program[id].params);
            let tail = (!program.shared.contains(&id)).then(|| builder.node(Node::Function(id)));
            builder.visit(&program[id].body, tail);
        }
        let cycles = cycles(&builder.edges);
        let stays = |&&(_, from, to): &&(_, usize, usize)| {
            cycles[from].is_some() && cycles[from] == cycles[to]
        };
        let continuing = builder.leaves.iter().filter(stays).map(|(leaf, ..)| *leaf).collect();
        let is_stored = |node: &Node| matches!(node, Node::Stored(..));
        let stored = builder.nodes.iter().zip(&cycles).filter(|(node, _)| is_stored(node));
        let open = stored.filter_map(|(_, cycle)| *cycle).collect();
        TailGraph { nodes: builder.nodes, cycles, open, continuing }
    }

    pub fn cycle_of_function(&self, function: FunctionId) -> Option<usize> {
        self.cycle_of(&Node::Function(function))
    }

    /// The cycle that a lambda lies on, or an expression that gets a thunk.
    pub fn cycle_of_code(&self, suspended: &Expr) -> Option<usize> {
        self.cycle_of(&Node::Suspended(suspended))
    }

    /// The cycle of the thunks that a variable may hold.
    pub fn cycle_of_variable(&self, var: &Var) -> Option<usize> {
        self.cycle_of(&Node::Variable(var.clone()))
    }

    /// Whether a cycle's thunks travel only in variables, and never in a field or through a function value.
    pub fn is_closed(&self, cycle: usize) -> bool {
        !self.open.contains(&cycle)
    }

    /// Whether a leaf may lead, by tail calls alone, back to the code that it is in.
    pub fn continues(&self, leaf: &Expr) -> bool {
        self.continuing.contains(&ptr::from_ref(leaf))
    }

    fn cycle_of(&self, node: &Node) -> Option<usize> {
        self.cycles[self.nodes.get_index_of(node)?]
    }
}

impl Program {
    /// Whether a leaf of a function calls that very instance of it, and so can be a jump.
    pub fn loops(&self, id: FunctionId, leaf: &Expr) -> bool {
        matches!(leaf, Expr::Call { function, types, .. }
            if *function == id && *types == self[id].own_types())
    }
}

struct Builder<'a> {
    program: &'a Program,
    within: FunctionId,
    nodes: Set<Node>,
    edges: Vec<Vec<usize>>,
    leaves: Vec<(*const Expr, usize, usize)>,
    /// The variables that have been forced on the way here.
    evaluated: Set<&'a Var>,
    joins: Map<&'a Var, &'a [Param]>,
}

impl<'a> Builder<'a> {
    /// Adds an expression's edges. `tail` is the code whose value it is, if it is in tail position.
    fn visit(&mut self, expr: &'a Expr, tail: Option<usize>) {
        match expr {
            Expr::Var(var) => {
                if self.evaluated.insert(var) {
                    self.leave(expr, tail, &[Node::Variable(var.clone())]);
                }
            }
            Expr::Call { function, args, .. } => {
                self.pass(&self.program[*function].params, args);
                let is_own_body = tail == self.nodes.get_index_of(&Node::Function(self.within));
                if !(is_own_body && self.program.loops(self.within, expr)) {
                    self.leave(expr, tail, &[Node::Function(*function)]);
                }
            }
            Expr::Jump { label, args } => self.pass(self.joins[label], args),
            Expr::Apply { function, arg } => {
                self.visit(function, None);
                self.store(Place::Argument, arg);
                self.leave(expr, tail, &readers(Place::Code, &self.program.type_of(expr)));
            }
            Expr::Lambda { param, body } => {
                self.load(param, Place::Argument);
                let code = self.node(Node::Suspended(expr));
                let place = self.place(Place::Code, &self.program.type_of(body));
                self.edges[place].push(code);
                self.branch(body, Some(code));
            }
            Expr::Construct { constructor, fields, .. } => {
                let places = (0..).map(|index| Place::Field(*constructor, index));
                places.zip(fields).for_each(|(place, field)| self.store(place, field));
            }
            Expr::List { items, tail } => {
                items
                    .iter()
                    .for_each(|item| self.store(Place::Field(ConstructorId::CONS, 0), item));
                self.store(Place::Field(ConstructorId::CONS, 1), tail);
            }
            Expr::Let { var, strict, value, body } => {
                self.bind(var, *strict, value);
                self.evaluated.extend(strict.then_some(var));
                self.visit(body, tail);
            }
            Expr::LetRec { bindings, body, .. } => {
                bindings.iter().for_each(|(var, value)| self.bind(var, false, value));
                self.visit(body, tail);
            }
            Expr::Case { subject, arms } => {
                self.visit(subject, None);
                for arm in arms {
                    if let Pattern::Constructor(id, vars) = &arm.pattern {
                        (0..).zip(vars).for_each(|(at, var)| self.load(var, Place::Field(*id, at)));
                    }
                    self.branch(&arm.body, tail);
                }
            }
            Expr::Join { label, params, shared, body } => {
                self.joins.insert(label, params);
                self.branch(body, tail);
                self.assume_evaluated(params);
                self.branch(shared, tail);
            }
            _ => self.program.each_part(expr, |part, when| match when {
                EvalPosition::First => self.visit(part, None),
                _ => self.branch(part, None),
            }),
        }
    }

    /// Visits code that may not run, and so forgets what it evaluates.
    fn branch(&mut self, expr: &'a Expr, tail: Option<usize>) {
        let known = self.evaluated.len();
        self.visit(expr, tail);
        self.evaluated.truncate(known);
    }

    fn leave(&mut self, leaf: &Expr, tail: Option<usize>, targets: &[Node]) {
        let Some(from) = tail else { return };
        for target in targets {
            let to = self.node(target.clone());
            self.edges[from].push(to);
            self.leaves.push((leaf, from, to));
        }
    }

    fn assume_evaluated(&mut self, params: &'a [Param]) {
        self.evaluated.extend(Param::strict_vars(params));
    }

    fn pass(&mut self, params: &[Param], args: &'a [Expr]) {
        params
            .iter()
            .zip(args)
            .for_each(|(param, arg)| self.bind(&param.var, param.is_strict(), arg));
    }

    fn bind(&mut self, var: &Var, strict: bool, value: &'a Expr) {
        if strict {
            self.visit(value, None);
        } else if let Some(thunk) = self.suspend(value) {
            let variable = self.node(Node::Variable(var.clone()));
            self.edges[variable].push(thunk);
        }
    }

    fn store(&mut self, place: Place, value: &'a Expr) {
        if let Some(thunk) = self.suspend(value) {
            let place = self.place(place, &self.program.type_of(value));
            self.edges[place].push(thunk);
        }
    }

    fn load(&mut self, var: &Var, place: Place) {
        let variable = self.node(Node::Variable(var.clone()));
        for reader in readers(place, var.ty()) {
            let reader = self.node(reader);
            self.edges[variable].push(reader);
        }
    }

    /// The node for a lazy operand, unless it is plainly a value.
    fn suspend(&mut self, value: &'a Expr) -> Option<usize> {
        let node = match value {
            Expr::Var(var) if self.evaluated.contains(var) => return None,
            Expr::Var(var) => return Some(self.node(Node::Variable(var.clone()))),
            _ if value.is_value() => None,
            _ => Some(self.node(Node::Suspended(value))),
        };
        self.branch(value, node);
        node
    }

    fn place(&mut self, place: Place, ty: &Type) -> usize {
        let stored = self.node(Node::Stored(place, ty.head()));
        if self.edges[stored].is_empty() {
            let any = self.node(Node::StoredAtAnyType(place));
            self.edges[any].push(stored);
        }
        stored
    }

    fn node(&mut self, node: Node) -> usize {
        let (index, _) = self.nodes.insert_full(node);
        self.edges.resize(self.nodes.len(), Vec::new());
        index
    }
}

/// The nodes for all that a place may hold at a type.
fn readers(place: Place, ty: &Type) -> Vec<Node> {
    match ty.head() {
        None => vec![Node::StoredAtAnyType(place)],
        head => vec![Node::Stored(place, head), Node::Stored(place, None)],
    }
}
