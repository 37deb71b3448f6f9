//! Shared environment records: packs variables into records where very many are needed at once.
//!
//! ```text
//! let a = ... let h = ... in e      =>      let locals = Locals(a, ..., h) in e[locals.0 / a, ...]
//! ```
//!
//! Each piece of a function that `outline` cuts up takes all the variables that are live there as
//! parameters. With thousands of them, the pieces together would be quadratic in the function. So
//! past a bound the oldest go into a record, and are selected from it where they are used. Records
//! go into records in the same way.

use crate::base::{Map, Name};
use crate::core::{
    Arm, Constructor, ConstructorId, Definition, Expr, FunctionId, Pattern, Program, Renumbering,
    Type, TypeDef, TypeId, Types, Var,
};

/// How many variables, or records of one depth, may be live before some are packed. It is
/// more than people keep in mind, so a function written by hand is left alone.
const MOST_LOOSE: usize = 24;
/// The fields of a record: few enough for a small cell, and enough that nests of them stay shallow.
const FIELDS: usize = 8;

pub(super) fn pack_variables(program: &mut Program, id: FunctionId) {
    let function = &mut program.functions[id.0];
    let mut layout = Layout::default();
    layout.add(&function.body);
    let (types, type_params) = (&mut program.types, &function.type_params);
    let (records, homes) = Default::default();
    let mut packer = Packer { types, type_params, layout, next: 0, records, homes };
    packer.visit(&mut function.body, &Loose::default());
    let definitions = packer.records.into_iter().map(|(fields, record)| (record, vec![fields]));
    program.spelling.definitions.extend(definitions);
}

/// What is in scope and in no record: first variables, and then records of each depth.
type Loose = Vec<Vec<Var>>;

/// The nodes of a function, numbered in the order of the text.
#[derive(Default)]
struct Layout {
    /// For each node, the first that comes after all inside it.
    ends: Vec<usize>,
    /// Where each variable is used, in order. A record counts the uses of what it holds.
    uses: Map<Var, Vec<usize>>,
}

impl Layout {
    fn add(&mut self, expr: &Expr) {
        let node = self.ends.len();
        self.ends.push(node);
        if let Expr::Var(var) = expr {
            self.uses.entry(var.clone()).or_default().push(node);
        }
        expr.each_child(|child| self.add(child));
        self.ends[node] = self.ends.len();
    }

    fn is_used_in(&self, node: usize, var: &Var) -> bool {
        let uses = self.uses.get(var).map_or(&[][..], Vec::as_slice);
        uses.get(uses.partition_point(|&at| at < node)).is_some_and(|&at| at < self.ends[node])
    }
}

struct Packer<'a> {
    types: &'a mut Types,
    type_params: &'a [Name],
    layout: Layout,
    /// The number of the node that is to be visited.
    next: usize,
    /// The new types, by their fields.
    records: Map<Vec<Type>, TypeId>,
    /// The record that holds each packed variable, and its position there.
    homes: Map<Var, (Var, usize)>,
}

impl Packer<'_> {
    fn visit(&mut self, expr: &mut Expr, loose: &Loose) {
        self.next += 1;
        match expr {
            Expr::Var(var) => *expr = self.fetch(var),
            Expr::Let { var, value, body, .. } => {
                self.visit(value, loose);
                self.enter([&*var], body, loose);
            }
            Expr::Lambda { param, body } => self.enter([&*param], body, loose),
            Expr::LetRec { bindings, body, .. } => {
                bindings.iter_mut().for_each(|(_, value)| self.visit(value, loose));
                self.enter(bindings.iter().map(|(var, _)| var), body, loose);
            }
            Expr::Case { subject, arms } => {
                self.visit(subject, loose);
                for Arm { pattern, body } in arms {
                    self.enter(pattern.vars(), body, loose);
                }
            }
            Expr::Join { params, shared, body, .. } => {
                self.enter(params.iter().map(|param| &param.var), shared, loose);
                self.visit(body, loose);
            }
            _ => expr.each_child_mut(|child| self.visit(child, loose)),
        }
    }

    /// Visits the scope of some new variables.
    fn enter<'v>(
        &mut self,
        new: impl IntoIterator<Item = &'v Var>,
        scope: &mut Expr,
        outer: &Loose,
    ) {
        let mut loose = outer.clone();
        loose.resize(loose.len().max(1), Vec::new());
        loose[0].extend(new.into_iter().cloned());
        loose.iter_mut().for_each(|vars| vars.retain(|var| self.layout.is_used_in(self.next, var)));

        let (homes, mut records) = (self.homes.len(), Vec::new());
        while let Some(depth) = loose.iter().position(|vars| vars.len() > MOST_LOOSE) {
            let (record, value) = self.pack(loose[depth].drain(..FIELDS).collect());
            loose.resize(loose.len().max(depth + 2), Vec::new());
            loose[depth + 1].push(record.clone());
            records.push((record, value));
        }
        self.visit(scope, &loose);
        self.homes.truncate(homes);
        for (record, value) in records.into_iter().rev() {
            *scope = Expr::lazy_let(record, value, scope.take());
        }
    }

    /// A variable for a new record, and its value.
    fn pack(&mut self, vars: Vec<Var>) -> (Var, Expr) {
        let mut used = Renumbering::default();
        let fields: Vec<_> = vars.iter().map(|var| used.apply(var.ty())).collect();
        let owner = *self.records.entry(fields.clone()).or_insert_with(|| {
            let (name, arguments) = ("Locals".into(), vec![fields.len()]);
            let only = Constructor {
                name,
                fields,
                labels: Vec::new(),
                arguments,
                fixity: None,
                doc: None,
            };
            let params = used.names(self.type_params);
            self.types.add(TypeDef::new("locals", params, Definition::Data(vec![only])))
        });
        let record = Var::new("locals", Type::named(owner, used.arguments()));
        let mut uses: Vec<usize> =
            vars.iter().flat_map(|var| &self.layout.uses[var]).copied().collect();
        uses.sort();
        self.layout.uses.insert(record.clone(), uses);
        let fields = vars.iter().map(Expr::from).collect();
        self.homes.extend(vars.into_iter().zip(0..).map(|(var, at)| (var, (record.clone(), at))));
        let constructor = ConstructorId { owner, index: 0 };
        (record, Expr::Construct { constructor, types: used.arguments(), fields })
    }

    fn fetch(&self, var: &Var) -> Expr {
        let Some((record, at)) = self.homes.get(var) else { return var.into() };
        let Type::Named(owner, arguments) = record.ty() else { unreachable!("`pack` names it") };
        let constructor = ConstructorId { owner: *owner, index: 0 };
        let types = self.types.field_types(constructor, arguments).into_iter();
        let fields: Vec<Var> = types.map(|ty| Var::new(var.name().clone(), ty)).collect();
        let body = Expr::from(&fields[*at]);
        let pattern = Pattern::Constructor(constructor, fields);
        Expr::case(self.fetch(record), vec![Arm { pattern, body }])
    }
}
