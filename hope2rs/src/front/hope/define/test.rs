//! Checks a `#[test]`, and works out how to make the inputs of a property.

use hope_rt::internal::{Form, least_depths};

use super::values::both;
use super::{Definer, Outcome};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Set, limits};
use crate::core::{ConstructorId, Type, TypeId};
use crate::front::hope::environment::{Checked, Maker, Recipe, Test, Value};
use crate::front::hope::resolve::{self, Context, Scope};
use crate::front::hope::syntax::{Expr, doc_above, one_line};
use crate::front::hope::types;

/// The library's abstract types that a property may take, and the functions that make them.
const MAKERS: [(&str, &[&str]); 3] =
    [("set", &["{}", "&"]), ("dict", &["dict_of"]), ("array", &["array_of"])];

/// How many types an input may hold. A few definitions can make exponentially many.
const MOST_TYPES: usize = 1000;

impl Definer<'_> {
    /// Checks the test that a statement at `span` makes of an expression.
    pub fn test(&mut self, expr: &Expr, span: Span) -> Outcome {
        let scope = self.scope();
        let (clause, mut errors, _) = resolve::clause(scope, Context::Command, span, &[], expr);
        errors.extend(clause.input.map(|input| {
            Diagnostic::error(clause.locals[input.0].span, "a test has no `input`")
                .help("give the function a string in its place")
        }));
        let (typing, cycles) = both(errors, types::test(scope, &clause))?;
        let (fixities, known) = (self.rules.fixities(scope), self.env.types.len());
        self.env.add_cycles(cycles);

        let (mut arguments, mut ty) = (Vec::new(), self.env.types.expose(typing.of(&clause.body)));
        while let Type::Named(TypeId::FUNCTION, sides) = ty {
            arguments.push(sides[0].clone());
            ty = self.env.types.expose(&sides[1]);
        }
        let recipes = recipes(self.scope(), &arguments, expr.span)
            .inspect_err(|_| self.env.types.truncate(known))?;
        if self.env[self.module].is_main {
            let sources = &self.env.sources;
            let name = match doc_above(sources, span) {
                Some(comment) => Vec::from_iter(comment.split_whitespace()).join(" "),
                None => one_line(sources, span),
            };
            let checked = Checked { clause, typing };
            self.env.tests.push(Test { name, checked, arguments, recipes, fixities });
        }
        Ok(())
    }
}

/// The recipes for the tuple of these arguments, or the error for a type that has none.
fn recipes(scope: Scope, arguments: &[Type], span: Span) -> Result<Vec<Recipe>, Box<Diagnostic>> {
    let refuse = |ty: &Type, reason: &str| {
        let message = format!("a test cannot make up values of `{}`", types::show(scope, ty, &[]));
        let help = "let the property take plain data, and make such a value from that";
        Box::new(Diagnostic::error(span, message).note(reason).help(help))
    };
    let tuple = arguments.iter().rev().cloned().reduce(|right, left| Type::pair(left, right));
    let (mut planner, mut recipes) = (Planner { scope, types: Set::default() }, Vec::new());
    tuple.inspect(|tuple| _ = planner.position(tuple));
    while let Some(ty) = planner.types.get_index(recipes.len()).cloned() {
        if recipes.len() > MOST_TYPES || ty.size() > limits::TYPE_DEPTH {
            return Err(refuse(&planner.types[0], "it holds too many different types"));
        }
        recipes.push(planner.recipe(&ty).map_err(|reason| refuse(&ty, &reason))?);
    }
    let forms: Vec<Form> = recipes.iter().map(|recipe| recipe.form.clone()).collect();
    match least_depths(&forms).iter().rposition(Option::is_none) {
        Some(endless) => Err(refuse(&recipes[endless].ty, "none of its values has an end")),
        None => Ok(recipes),
    }
}

struct Planner<'a> {
    scope: Scope<'a>,
    /// The types met so far, each at the position of its recipe.
    types: Set<Type>,
}

impl Planner<'_> {
    fn position(&mut self, ty: &Type) -> usize {
        let mut ty = ty.clone();
        while let Some((body, _)) = ty.head().and_then(|id| self.scope.synonym(id)) {
            ty = body.instantiate(ty.arguments());
        }
        self.types.insert_full(ty).0
    }

    /// The recipe for a type that is no visible synonym, or why it has none.
    fn recipe(&mut self, ty: &Type) -> Result<Recipe, String> {
        let (env, id) = (self.scope.env, ty.head().expect("a test has no type parameters"));
        let recipe = |form, makers| Ok(Recipe { ty: ty.clone(), form, makers });
        let makers = match (id, self.library_makers(id, ty.arguments())) {
            (TypeId::NUM, _) => return recipe(Form::Num, Vec::new()),
            (TypeId::INT, _) => return recipe(Form::Int, Vec::new()),
            (TypeId::CHAR, _) => return recipe(Form::Char, Vec::new()),
            (TypeId::FUNCTION, _) => return Err("it is a function".into()),
            (_, Some(makers)) => makers,
            _ if self.scope.is_opaque(id) => {
                let module = &env[env.facts[&id].module].name;
                return Err(format!("the module `{module}` keeps its definition private"));
            }
            _ => match env.types[id].constructors().len() {
                0 => return Err("it has no definition above the test".into()),
                all => (0..all).map(|index| self.constructor(id, index, ty.arguments())).collect(),
            },
        };
        let parts: Vec<Vec<usize>> = makers.iter().map(|maker| maker.parts.clone()).collect();
        let own = self.position(ty);
        match &parts[..] {
            [end, link]
                if end.is_empty() && link.len() == 2 && link[1] == own && link[0] != own =>
            {
                recipe(Form::List(link[0]), makers)
            }
            _ => recipe(Form::Data(parts), makers),
        }
    }

    fn constructor(&mut self, owner: TypeId, index: usize, types: &[Type]) -> Maker {
        let id = ConstructorId { owner, index };
        let fields = self.scope.env.types.field_types(id, types);
        let parts = fields.iter().map(|field| self.position(field)).collect();
        Maker { value: Value::Constructor(id), types: types.to_vec(), parts }
    }

    /// The makers of a type of the library. Each has the type's own parameters, in their order.
    fn library_makers(&mut self, id: TypeId, types: &[Type]) -> Option<Vec<Maker>> {
        let env = self.scope.env;
        let module = env.facts.get(&id).map(|facts| facts.module).filter(|&at| env[at].built_in)?;
        let (_, names) = MAKERS.iter().find(|(name, _)| *name == &*env.types[id].name)?;
        let maker = |name: &&str| {
            let function = env.names.functions.own(name, module).next()?;
            let components = env.parameters(function).0.concat();
            let parts = components.iter().map(|ty| self.position(&ty.instantiate(types))).collect();
            Some(Maker { value: Value::Function(function), types: types.to_vec(), parts })
        };
        names.iter().map(maker).collect()
    }
}
