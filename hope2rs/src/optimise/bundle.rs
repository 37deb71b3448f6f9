//! Packs variables into records where very many are needed at once.
//!
//! Each piece of a function that `outline` cuts up takes all the variables that are live there as
//! parameters. With thousands of them, the pieces together would be quadratic in the function. So
//! past a bound the oldest go into a record, and are selected from it where they are used. Records
//! go into records in the same way.

use crate::core::{
    Arm, Constructor, ConstructorId, Definition, Expr, FunctionId, Map, Name, Pattern, Program,
    Renumbering, Type, TypeDef, TypeId, Types, Var,
};

/// How many variables, or records of one depth, may be live before some are packed.
const MOST_LOOSE: usize = 24;
const FIELDS: usize = 8;

pub(super) fn bundle_variables(program: &mut Program, id: FunctionId) {
    let function = &mut program.functions[id.0];
    let mut uses_left = Map::<Var, usize>::default();
    function.body.walk(&mut |expr| {
        expr.as_var().into_iter().for_each(|var| *uses_left.entry(var.clone()).or_default() += 1)
    });
    let (types, type_params) = (&mut program.types, &function.type_params);
    let (records, homes) = Default::default();
    let mut bundler = Bundler { types, type_params, uses_left, records, homes };
    bundler.visit(&mut function.body, &Loose::default());
    let definitions = bundler.records.into_iter().map(|(fields, record)| (record, vec![fields]));
    program.spelling.definitions.extend(definitions);
}

/// What is in scope and in no record: first variables, and then records of each depth.
type Loose = Vec<Vec<Var>>;

struct Bundler<'a> {
    types: &'a mut Types,
    type_params: &'a [Name],
    uses_left: Map<Var, usize>,
    /// The new types, by their fields.
    records: Map<Vec<Type>, TypeId>,
    /// The record that holds each packed variable, and its position there.
    homes: Map<Var, (Var, usize)>,
}

impl Bundler<'_> {
    fn visit(&mut self, expr: &mut Expr, loose: &Loose) {
        match expr {
            Expr::Var(var) => {
                self.uses_left[&*var] -= 1;
                *expr = self.fetch(var);
            }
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
                self.visit(body, loose);
                self.enter(params.iter().map(|param| &param.var), shared, loose);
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
        loose[0].retain(|var| self.uses_left.get(var).is_some_and(|&left| left > 0));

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
        let types = vars.iter().map(|var| used.apply(var.ty())).collect();
        let owner = *self.records.entry(types).or_insert_with_key(|types| {
            let (name, fields, arguments) = ("Locals".into(), types.clone(), vec![types.len()]);
            let only = Constructor { name, fields, arguments, fixity: None, doc: None };
            let params = used.names(self.type_params);
            self.types.add(TypeDef::new("locals", params, Definition::Data(vec![only])))
        });
        let record = Var::new("locals", Type::named(owner, used.arguments()));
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
