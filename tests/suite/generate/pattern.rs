//! Patterns. Their variables join the locals.

use super::types::Type;
use super::{Binding, Generator};

impl Generator {
    pub(super) fn variable(&mut self, ty: &Type) -> String {
        let name = self.fresh("x");
        self.locals.push(Binding { name: name.clone(), ty: ty.clone() });
        name
    }

    pub(super) fn irrefutable(&mut self, ty: &Type) -> String {
        match ty {
            Type::Pair(left, right) if self.chance(80) => {
                format!("({}, {})", self.irrefutable(left), self.irrefutable(right))
            }
            Type::Data(id, argument) if self.data[*id].len() == 1 && self.chance(70) => {
                let wrapper = self.constructors(*id, argument).remove(0);
                wrapper.applied_to(&[self.variable(&wrapper.fields[0])])
            }
            // A variable is the only way to get a value of an unknown type.
            _ if self.chance(7) && self.is_plain(ty) => "_".into(),
            _ => self.variable(ty),
        }
    }

    /// It makes a test if the type allows one.
    pub(super) fn refutable(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Num | Type::Count if self.chance(50) => self.below(3).to_string(),
            Type::Num | Type::Count => format!("({} + {})", self.variable(ty), 1 + self.below(2)),
            Type::Bool => self.pick(&["true", "false"]).into(),
            Type::Char => self.pick(&["'a'", "'b'"]).into(),
            Type::List(_) if self.chance(25) => "[]".into(),
            Type::List(element) if self.chance(15) => format!("[{}]", self.pattern(element, depth)),
            Type::List(element) => {
                format!("({} :: {})", self.pattern(element, depth), self.pattern(ty, depth))
            }
            Type::Pair(left, right) => {
                format!("({}, {})", self.pattern(left, depth + 1), self.pattern(right, depth + 1))
            }
            Type::Data(id, argument) => {
                let constructor = self.pick(&self.constructors(*id, argument));
                let fields = constructor.fields.iter().map(|field| self.pattern(field, depth));
                constructor.applied_to(&fields.collect::<Vec<_>>())
            }
            Type::Variable(_) | Type::Function(..) => self.variable(ty),
        }
    }

    pub(super) fn pattern(&mut self, ty: &Type, depth: usize) -> String {
        if depth > 0 && self.chance(30) {
            self.refutable(ty, depth - 1)
        } else {
            self.irrefutable(ty)
        }
    }

    /// A pattern with a variable for a smaller value of the same type. Returns those variables too.
    pub(super) fn descending(&mut self, ty: &Type) -> (String, Vec<String>) {
        let first = self.locals.len();
        let pattern = match ty {
            Type::List(element) => {
                format!("({} :: {})", self.pattern(element, 1), self.variable(ty))
            }
            Type::Data(id, argument) => {
                let mut constructors = self.constructors(*id, argument);
                constructors.retain(|constructor| constructor.fields.contains(ty));
                let constructor = self.pick(&constructors);
                let fields = (constructor.fields.iter()).map(|field| {
                    if field == ty { self.variable(ty) } else { self.pattern(field, 1) }
                });
                constructor.applied_to(&fields.collect::<Vec<_>>())
            }
            _ => format!("({} + {})", self.variable(ty), self.pick(&[1, 1, 1, 2])),
        };
        let smaller = self.locals[first..].iter().filter(|local| local.ty == *ty);
        (pattern, smaller.map(|local| local.name.clone()).collect())
    }
}
