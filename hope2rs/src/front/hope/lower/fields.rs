//! Selections and updates, as the cases that one would write for them.
//!
//! ```text
//! p.(x == p.x + 1)      =>      case p of point(x, y) => point(x + 1, y)
//! ```

use super::expr::Frame;
use super::tuples::Lets;
use crate::core::{Arm, Constructor, ConstructorId, Expr, FieldName, Pattern, Type, Var};
use crate::front::hope::environment::Term;
use crate::front::hope::syntax::Ident;

impl<'a> Frame<'_, 'a> {
    pub(super) fn select(&mut self, subject: &'a Term, field: &Ident) -> Expr {
        let (value, ty) = (self.term(subject), self.exposed_type(subject));
        let pick = |constructor: &Constructor, vars: &[Var]| {
            Expr::from(&vars[constructor.position_of(&field.name).expect("the field is checked")])
        };
        let patterns = self.patterns(&ty);
        if let Some(vars) = value.as_var().and_then(|var| self.opened.get(var)) {
            return pick(patterns[0].1, vars);
        }
        let arms = patterns.into_iter().map(|(id, constructor, vars)| Arm {
            body: pick(constructor, &vars),
            pattern: Pattern::Constructor(id, vars),
        });
        Expr::case(value, arms.collect())
    }

    pub(super) fn update(
        &mut self,
        whole: &Term,
        subject: &'a Term,
        fields: &'a [(Ident, Term)],
    ) -> Expr {
        let (value, types) = (self.term(subject), self.exposed_type(whole).arguments().to_vec());
        let (patterns, mut lets) = (self.patterns(&self.exposed_type(subject)), Lets::default());
        // The new values read the old fields directly, or their thunks would keep the old whole.
        let outer = self.opened.len();
        if let ([(_, _, vars)], Some(var)) = (&patterns[..], value.as_var()) {
            self.opened.entry(var.clone()).or_insert(vars.clone());
        }
        let mut values: Vec<Expr> = fields.iter().map(|(_, term)| self.term(term)).collect();
        self.opened.truncate(outer);
        if patterns.len() > 1 {
            for (value, (field, term)) in values.iter_mut().zip(fields) {
                *value =
                    Expr::Var(lets.name(field.name.clone(), &self.type_of(term), value.take()));
            }
        }
        let arms = patterns.into_iter().map(|(id, constructor, vars)| {
            let field = |(label, old): (&FieldName, &Var)| {
                let new = fields.iter().position(|(field, _)| field.name == label.name);
                new.map_or_else(|| old.into(), |at| values[at].clone())
            };
            let fields = constructor.labels.iter().zip(&vars).map(field).collect();
            let body = Expr::Construct { constructor: id, types: types.clone(), fields };
            Arm { pattern: Pattern::Constructor(id, vars), body }
        });
        lets.around(Expr::case(value, arms.collect()))
    }

    /// Each constructor of a type, with a new variable for each of its fields.
    fn patterns(&self, ty: &Type) -> Vec<(ConstructorId, &'a Constructor, Vec<Var>)> {
        let (types, owner) = (&self.lowerer.env.types, ty.head().expect("it has fields"));
        let pattern = |(index, constructor): (usize, &'a Constructor)| {
            let id = ConstructorId { owner, index };
            let fields = constructor.labels.iter().zip(types.field_types(id, ty.arguments()));
            (id, constructor, fields.map(|(label, ty)| Var::new(label.name.clone(), ty)).collect())
        };
        types[owner].constructors().iter().enumerate().map(pattern).collect()
    }
}
