//! Turns a table of patterns into nested cases.

mod sharing;
mod walk;

use std::rc::Rc;

use super::tuples::{Unboxed, tuple_type};
use super::{numbers, prim};
use crate::base::Name;
use crate::core::{Comparison, Expr, Prim, Site, Type, Types, Var};
use crate::front::hope::environment::LocalId;
use crate::front::hope::patterns::{Magnitude, Position, Step, Table, Tree};
use walk::{Success, Walk};

/// Gives the code of a row, with where its variables are. It is called at most once for each.
pub(super) type RowBody<'b> = dyn FnMut(usize, Vec<(LocalId, Unboxed)>) -> Expr + 'b;

pub(super) struct Matcher<'a> {
    types: &'a Types,
    table: &'a Table,
    /// The type of each position.
    position_types: Vec<Type>,
    result: Type,
    site: Rc<Site>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        types: &'a Types,
        table: &'a Table,
        arguments: &[Type],
        result: &Type,
        site: Rc<Site>,
    ) -> Self {
        let mut matcher = Matcher {
            types,
            table,
            position_types: arguments.to_vec(),
            result: result.clone(),
            site,
        };
        for (parent, step) in table.places.iter().filter_map(|place| place.parent) {
            matcher.position_types.push(tuple_type(matcher.components(parent, step).iter()));
        }
        matcher
    }

    /// New variables for an argument that arrives as these components.
    pub fn argument(&self, index: usize, components: Vec<Type>) -> Unboxed {
        self.variables(Some(Position(index)), components)
    }

    /// Names for the components of the one argument, as far as the patterns take it apart.
    pub fn component_names(&self, most: usize) -> Vec<Name> {
        let rests =
            std::iter::successors(Some(Position(0)), |&at| self.table.child(at, Step::Half(1)));
        self.names(Some(Position(0)), rests.take(most).count())
    }

    /// With `shows`, a failure shows the arguments.
    pub fn run(&self, arguments: Vec<Unboxed>, shows: bool, body: &mut RowBody) -> Expr {
        let shown = arguments.iter().filter(|_| shows).map(Unboxed::expr).collect();
        let failure = prim(Prim::NoMatch(self.result.clone()), shown, &self.site);
        match Tree::new(self.table, 0..self.table.rows.len(), self.types) {
            Some(tree) => Walk::run(self, &tree, &arguments, Success::Body(body), &failure),
            None => self.row_by_row(&arguments, body, failure),
        }
    }

    /// For rows that overlap so much that their tree would be huge. Each in turn is tried only if it
    /// would beat the best so far, which evaluates nothing that the tree would not.
    fn row_by_row(&self, arguments: &[Unboxed], body: &mut RowBody, failure: Expr) -> Expr {
        let count = self.table.rows.len();
        let mut ranks = vec![0.0; count];
        self.table
            .best_first()
            .into_iter()
            .zip(0..)
            .for_each(|(row, rank)| ranks[row] = f64::from(rank));
        let trees: Vec<Tree> = (0..count)
            .map(|row| {
                Tree::new(self.table, row..row + 1, self.types).expect("one row makes a chain")
            })
            .collect();
        let best: Vec<Var> = (0..=count).map(|_| Var::new("best", Type::num())).collect();

        let mut code = failure.clone();
        for (row, tree) in trees.iter().enumerate().rev() {
            let chosen = Walk::run(self, tree, arguments, Success::Body(body), &failure);
            code = Expr::if_else(
                self.compare(Comparison::Equal, &best[count], Magnitude::of_num(ranks[row])),
                chosen,
                code,
            );
        }
        for (row, tree) in trees.iter().enumerate().rev() {
            let (before, rank) = (&best[row], ranks[row]);
            let tried = Walk::run(self, tree, arguments, Success::Rank(rank), &before.into());
            let after = Expr::if_else(
                self.compare(Comparison::Greater, before, Magnitude::of_num(rank)),
                tried,
                before.into(),
            );
            code = Expr::strict_let(best[row + 1].clone(), after, code);
        }
        Expr::strict_let(best[0].clone(), Expr::Num(count as f64), code)
    }

    fn compare(&self, comparison: Comparison, var: &Var, number: Magnitude) -> Expr {
        let (test, number) = numbers::test(comparison, number, &self.types.expose(var.ty()));
        prim(test, vec![var.into(), number], &self.site)
    }

    fn ty(&self, position: Position) -> &Type {
        &self.position_types[position.0]
    }

    /// The types of the variables that hold one step inside a position.
    fn components(&self, position: Position, step: Step) -> Vec<Type> {
        let ty = self.types.expose(self.ty(position));
        match step {
            Step::Half(side) => vec![ty.arguments()[side].clone()],
            Step::Argument(id, index) => {
                let constructor = self.types.constructor(id);
                let fields = &constructor.fields[constructor.arguments[..index].iter().sum()..];
                let fields = &fields[..constructor.arguments[index]];
                fields.iter().map(|field| field.instantiate(ty.arguments())).collect()
            }
        }
    }

    fn variables(&self, position: Option<Position>, components: Vec<Type>) -> Unboxed {
        let names = self.names(position, components.len()).into_iter();
        Unboxed::new(names.zip(components).map(|(name, ty)| Var::new(name, ty)).collect())
    }

    /// What the patterns call so many components of a position.
    fn names(&self, mut position: Option<Position>, width: usize) -> Vec<Name> {
        let name = |at: Option<Position>| {
            at.and_then(|at| self.table[at].name.clone()).unwrap_or_default()
        };
        let mut names = Vec::new();
        for _ in 1..width {
            let [left, right] = [0, 1].map(|side| self.table.child(position?, Step::Half(side)));
            names.push(name(left));
            position = right;
        }
        names.push(name(position));
        names
    }
}
