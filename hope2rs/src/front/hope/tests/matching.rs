//! Compares the Core of random equations with a plain model of best-fit matching: the unshared
//! tree, built by the rules as they are stated. Arguments hold errors in random places, so the two
//! must also agree on what is evaluated, and in which order.

use std::rc::Rc;

use fastrand::Rng;

use super::compiled;
use crate::base::{Map, Options};
use crate::core::{Expr, Pattern, Prim, Var};

/// A pattern or a value of `data t == A ++ B ++ C t t`. A hole is a variable, or an error.
#[derive(Clone, Debug)]
enum Term {
    Hole(usize),
    Built(usize, Vec<Term>),
}

impl Term {
    fn random(random: &mut Rng, depth: usize, holes: usize) -> Term {
        if random.usize(..10) < holes {
            return Term::Hole(random.usize(..1_000_000));
        }
        let tag = random.usize(..if depth == 0 { 2 } else { 3 });
        Term::Built(tag, (0..tag / 2 * 2).map(|_| Term::random(random, depth - 1, holes)).collect())
    }

    fn text(&self) -> String {
        match self {
            Term::Hole(_) => "_".into(),
            Term::Built(tag, fields) => {
                format!(
                    "({}{})",
                    ["A", "B", "C"][*tag],
                    fields.iter().map(|it| format!(" {}", it.text())).collect::<String>()
                )
            }
        }
    }

    fn tests(&self, path: Path, tests: &mut Vec<(Path, usize)>) {
        let Term::Built(tag, fields) = self else { return };
        tests.push((path.clone(), *tag));
        fields
            .iter()
            .enumerate()
            .for_each(|(at, field)| field.tests([&path[..], &[at]].concat(), tests));
    }
}

/// The lesser of two takes priority.
type Path = Vec<usize>;

#[derive(Clone)]
enum Model {
    Leaf(Option<(usize, usize)>),
    Test(Path, [Rc<Model>; 3]),
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Row(usize),
    NoMatch,
    Error(usize),
}

impl Model {
    fn merge(&self, row: usize, count: usize, tests: &[(Path, usize)]) -> Model {
        let under = |tree: &Model, tests| Rc::new(tree.merge(row, count, tests));
        match (self, tests.split_first()) {
            (Model::Leaf(Some((_, best))), _) if *best >= count => self.clone(),
            (Model::Leaf(_), None) => Model::Leaf(Some((row, count))),
            (Model::Test(path, branches), Some(((at, tag), rest))) if at == path => {
                let mut branches = branches.clone();
                branches[*tag] = under(&branches[*tag], rest);
                Model::Test(path.clone(), branches)
            }
            (Model::Test(path, branches), next) if next.is_none_or(|((at, _), _)| path < at) => {
                Model::Test(path.clone(), branches.each_ref().map(|branch| under(branch, tests)))
            }
            _ => {
                let mut branches = [(); 3].map(|()| Rc::new(self.clone()));
                branches[tests[0].1] = under(self, &tests[1..]);
                Model::Test(tests[0].0.clone(), branches)
            }
        }
    }

    /// `arguments` holds them in order of priority.
    fn run(&self, arguments: &Term) -> Outcome {
        let Model::Test(path, branches) = self else {
            return if let Model::Leaf(Some((row, _))) = self {
                Outcome::Row(*row)
            } else {
                Outcome::NoMatch
            };
        };
        let field = |value: &Term, &at: &usize| match value {
            Term::Built(_, fields) => fields[at].clone(),
            Term::Hole(_) => unreachable!("the test above has failed"),
        };
        match path.iter().fold(arguments.clone(), |value, at| field(&value, at)) {
            Term::Hole(error) => Outcome::Error(error),
            Term::Built(tag, _) => branches[tag].run(arguments),
        }
    }
}

/// Runs the part of Core that a decision tree uses. A rank of the row-by-row form is a tag.
#[derive(Default)]
struct Machine<'a> {
    values: Map<Var, Term>,
    joins: Map<Var, (&'a [crate::core::Param], &'a Expr)>,
}

impl<'a> Machine<'a> {
    fn force(&mut self, expr: &'a Expr) -> Result<(usize, Vec<Term>), Outcome> {
        match expr {
            Expr::Num(number) => Ok((*number as usize, vec![])),
            Expr::Var(var) => match self.values[var].clone() {
                Term::Hole(error) => Err(Outcome::Error(error)),
                Term::Built(tag, fields) => Ok((tag, fields)),
            },
            Expr::Prim { prim: Prim::NoMatch(_), .. } => Err(Outcome::NoMatch),
            Expr::Prim { prim: Prim::Test(comparison), args, .. } => {
                let (left, right) = (self.force(&args[0])?.0, self.force(&args[1])?.0);
                let holds = if *comparison == crate::core::Comparison::Equal {
                    left == right
                } else {
                    left > right
                };
                Ok((holds.into(), vec![]))
            }
            Expr::Let { var, strict: true, value, body } => {
                let (tag, fields) = self.force(value)?;
                self.values.insert(var.clone(), Term::Built(tag, fields));
                self.force(body)
            }
            Expr::Case { subject, arms } => {
                let (tag, fields) = self.force(subject)?;
                let fits = |pattern: &Pattern| !matches!(pattern, Pattern::Constructor(id, _) if id.index != tag);
                let arm = arms.iter().find(|arm| fits(&arm.pattern)).unwrap();
                self.values.extend(arm.pattern.vars().iter().cloned().zip(fields));
                self.force(&arm.body)
            }
            Expr::Join { label, params, shared, body } => {
                self.joins.insert(label.clone(), (params, shared));
                self.force(body)
            }
            Expr::Jump { label, args } => {
                let (params, shared) = self.joins[label];
                for (param, arg) in params.iter().zip(args) {
                    self.values
                        .insert(param.var.clone(), self.values[arg.as_var().unwrap()].clone());
                }
                self.force(shared)
            }
            other => panic!("a decision tree holds {other:?}"),
        }
    }
}

/// Random equations for a function `f`.
struct Sample {
    text: String,
    columns: usize,
    is_curried: bool,
    rows: Vec<Vec<(Path, usize)>>,
}

impl Sample {
    fn new(random: &mut Rng, columns: usize, rows: usize, depth: usize) -> Sample {
        let is_curried = random.usize(..2) == 0;
        let (arrow, comma) = if is_curried { (" -> ", ") (") } else { (" # ", ", ") };
        let ty = vec!["t"; columns].join(arrow);
        let text = format!("data t == A ++ B ++ C t t; dec f : {ty} -> num;\n");
        let mut sample = Sample { text, columns, is_curried, rows: Vec::new() };
        for row in 0..rows {
            let holes = if columns > 3 { 8 } else { 5 };
            let patterns: Vec<Term> =
                (0..columns).map(|_| Term::random(random, depth, holes)).collect();
            let mut tests = Vec::new();
            for (column, pattern) in patterns.iter().enumerate() {
                pattern.tests(vec![sample.rank(column)], &mut tests);
            }
            sample.rows.push(tests);
            let patterns: Vec<String> = patterns.iter().map(Term::text).collect();
            sample.text += &format!("f ({}) <= {row};\n", patterns.join(comma));
        }
        sample
    }

    fn rank(&self, column: usize) -> usize {
        if self.is_curried { self.columns - 1 - column } else { column }
    }

    /// Calls `f` on random arguments, of which up to so many tenths are errors. Gives its Core.
    fn check(&self, random: &mut Rng, errors: usize, expected: impl Fn(&Term) -> Outcome) -> Expr {
        let options = Options { purpose: crate::base::Purpose::Translation, ..Options::default() };
        let function = compiled(&self.text, &options).program.unwrap().functions.remove(0);
        for _ in 0..60 {
            let errors = random.usize(..errors + 1);
            let values: Vec<Term> =
                (0..self.columns).map(|_| Term::random(random, 3, errors)).collect();
            let mut machine = Machine::default();
            machine
                .values
                .extend(function.params.iter().map(|it| it.var.clone()).zip(values.clone()));
            let found =
                machine.force(&function.body).map_or_else(|it| it, |(row, _)| Outcome::Row(row));
            let ranked = (0..self.columns).map(|at| values[self.rank(at)].clone()).collect();
            assert_eq!(found, expected(&Term::Built(0, ranked)), "{}{values:?}", self.text);
        }
        function.body
    }
}

#[test]
fn small_tables_evaluate_exactly_what_the_rules_say() {
    let mut random = Rng::with_seed(1);
    for round in 0..200 {
        let sample = Sample::new(&mut random, 1 + round % 3, 1 + round % 5, 2 - round % 3 / 2);
        let merge =
            |model: Model, (row, tests): (usize, &Vec<_>)| model.merge(row, tests.len(), tests);
        let model = sample.rows.iter().enumerate().fold(Model::Leaf(None), merge);
        sample.check(&mut random, 2, |arguments| model.run(arguments));
    }
}

#[test]
fn huge_tables_go_row_by_row_and_still_choose_the_best_fit() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3 {
        let sample = Sample::new(&mut random, 16, 50, 0);
        let body = sample.check(&mut random, 0, |arguments| {
            let mut passed = Vec::new();
            arguments.tests(Vec::new(), &mut passed);
            let rows = sample.rows.iter().enumerate().rev();
            let matching = rows.filter(|(_, tests)| tests.iter().all(|test| passed.contains(test)));
            matching
                .max_by_key(|(_, tests)| tests.len())
                .map_or(Outcome::NoMatch, |it| Outcome::Row(it.0))
        });
        assert!(matches!(body, Expr::Let { var, .. } if &**var.name() == "best"));
    }
}
