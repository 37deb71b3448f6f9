//! Functions defined by equations, and local recursive ones.

use std::fmt::Write;

use super::types::{Type, function, list, pair, tuple};
use super::{Binding, Generator};

/// The outline of a function. Each recursive call makes the parameter `driver` smaller.
#[derive(Clone)]
pub(super) struct Outline {
    name: String,
    /// The components of each curried argument.
    arguments: Vec<Vec<Type>>,
    /// Which argument, and which component of it.
    driver: Option<(usize, usize)>,
    result: Type,
}

/// A recursive call that is sure to end.
#[derive(Clone)]
pub(super) struct Recursion {
    callee: Outline,
    smaller: String,
}

impl Outline {
    fn ty(&self) -> Type {
        self.arguments.iter().rfold(self.result.clone(), |ty, from| function(tuple(from), ty))
    }
}

impl Generator {
    /// One function or constant, or two functions that call each other.
    pub(super) fn functions(&mut self, depth: usize) {
        let variables = self.pick(&[0, 0, 0, 1, 1, 2]);
        let driver = self.chance(75).then(|| self.driver_type(variables));
        let count = if driver.is_some() && self.chance(15) { 2 } else { 1 };
        let group: Vec<Outline> = (0..count).map(|_| self.outline(&driver, variables)).collect();
        for outline in &group {
            writeln!(self.text, "dec {} : {};", outline.name, outline.ty()).unwrap();
        }
        for outline in &group {
            for (patterns, body) in self.equations(outline, &group, depth) {
                writeln!(self.text, "--- {} {patterns} <= {body};", outline.name).unwrap();
            }
        }
        let bindings =
            group.iter().map(|outline| Binding { name: outline.name.clone(), ty: outline.ty() });
        self.globals.extend(bindings);
    }

    fn driver_type(&mut self, variables: usize) -> Type {
        match self.below(5) {
            0 | 1 => Type::Count,
            2 | 3 if self.data.last().is_some_and(|constructors| constructors.len() > 1) => {
                Type::Data(self.data.len() - 1, self.any_type(0, variables).into())
            }
            _ => list(self.any_type(1, variables)),
        }
    }

    fn outline(&mut self, driver: &Option<Type>, variables: usize) -> Outline {
        let mut result = self.any_type(2, variables);
        if self.chance(15) {
            result = pair(result, self.any_type(1, variables));
        }
        let mut params: Vec<Type> = (0..variables).map(Type::Variable).collect();
        params.extend((0..self.below(3)).map(|_| self.any_type(2, variables)));
        if self.chance(40) {
            // An accumulator.
            params.push(result.clone());
        }
        let place = self.below(params.len() + 1);
        params.splice(place..place, driver.clone());
        let mut outline =
            Outline { name: self.fresh("f"), arguments: vec![], driver: None, result };
        for (index, param) in params.into_iter().enumerate() {
            if index == 0 || self.chance(45) {
                outline.arguments.push(vec![]);
            }
            let last = outline.arguments.len() - 1;
            if index == place && driver.is_some() {
                outline.driver = Some((last, outline.arguments[last].len()));
            }
            outline.arguments[last].push(param);
        }
        outline
    }

    /// Overlapping equations, as their patterns and bodies. One nearly always matches anything.
    fn equations(
        &mut self,
        outline: &Outline,
        group: &[Outline],
        depth: usize,
    ) -> Vec<(String, String)> {
        let special =
            if outline.arguments.is_empty() { 0 } else { self.pick(&[0, 1, 1, 1, 1, 2, depth]) };
        let special = special.max(usize::from(outline.driver.is_some()));
        let mut equations: Vec<_> = (0..special)
            .filter_map(|_| self.optional(|this| this.equation(outline, Some(group), depth)))
            .collect();
        if self.chance(97) || equations.is_empty() {
            let general = self.equation(outline, None, depth - usize::from(special > 0));
            equations.insert(self.pick(&[0, equations.len(), equations.len()]), general);
        }
        equations
    }

    /// Given the functions that it may call back, its patterns make tests.
    fn equation(
        &mut self,
        outline: &Outline,
        group: Option<&[Outline]>,
        depth: usize,
    ) -> (String, String) {
        let (locals, outer) = (self.locals.len(), std::mem::take(&mut self.recursions));
        let mut patterns = Vec::new();
        for (index, components) in outline.arguments.iter().enumerate() {
            let mut parts = Vec::new();
            for (component, ty) in components.iter().enumerate() {
                parts.push(match group {
                    Some(group) if outline.driver == Some((index, component)) => {
                        let (pattern, smaller) = self.descending(ty);
                        for _ in 0..self.pick(&[1, 1, 2]).max(smaller.len()) {
                            let (callee, smaller) = (self.pick(group), self.pick(&smaller));
                            self.recursions.push(Recursion { callee, smaller });
                        }
                        pattern
                    }
                    Some(_) => self.pattern(ty, 2),
                    None => self.irrefutable(ty),
                });
            }
            patterns.push(format!("({})", parts.join(", ")));
        }
        let body = self.recursive_body(&outline.result, depth);
        self.locals.truncate(locals);
        self.recursions = outer;
        (patterns.join(" "), body)
    }

    /// Favours the shapes that an optimiser looks for.
    fn recursive_body(&mut self, ty: &Type, depth: usize) -> String {
        let Some(callee) = self.recursions.last().map(|recursion| recursion.callee.clone()) else {
            return self.expression(ty, depth);
        };
        let same_type = callee.result == *ty;
        let call =
            |this: &mut Self| this.recursive_call(&callee.result, depth - 1).expect("one is left");
        match (self.below(8), ty) {
            (0, _) if same_type => call(self),
            (1, _) if same_type => {
                let (call, condition) = (call(self), self.expression(&Type::Bool, depth - 1));
                format!("(if {condition} then {call} else {})", self.recursive_body(ty, depth))
            }
            (2..=4, Type::List(element)) if same_type => {
                let call = call(self);
                format!("({} :: {call})", self.expression(element, depth - 1))
            }
            (2..=4, Type::Num) if same_type => {
                let (call, operator) = (call(self), self.pick(&["+", "*", "-"]));
                format!("({} {operator} {call})", self.expression(ty, depth - 1))
            }
            (7, _) => self.expression(ty, depth),
            _ => {
                let call = call(self);
                self.bind(&callee.result, call, |this| this.expression(ty, depth - 1))
            }
        }
    }

    /// Uses up one of the calls that may be made, which keeps the running time small.
    pub(super) fn recursive_call(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let index = self.recursions.iter().rposition(|recursion| recursion.callee.result == *ty)?;
        let Recursion { callee, smaller } = self.recursions.remove(index);
        let mut call = callee.name.clone();
        for (index, components) in callee.arguments.iter().enumerate() {
            let parts = components.iter().enumerate().map(|(component, ty)| {
                let drives = callee.driver == Some((index, component));
                if drives { smaller.clone() } else { self.lazy(ty, depth.min(2)) }
            });
            write!(call, " ({})", parts.collect::<Vec<_>>().join(", ")).unwrap();
        }
        Some(format!("({call})"))
    }

    /// A call of a local recursive function.
    pub(super) fn local_recursion(&mut self, ty: &Type, depth: usize) -> String {
        let mut components = vec![self.driver_type(0)];
        components.extend(self.chance(50).then(|| ty.clone()));
        let argument = self.expression(&tuple(&components), depth);
        let (name, arguments) = (self.fresh("go"), vec![components]);
        let outline =
            Outline { name: name.clone(), arguments, driver: Some((0, 0)), result: ty.clone() };
        let equations = self.equations(&outline, std::slice::from_ref(&outline), 2);
        let branches: Vec<_> =
            equations.iter().map(|(left, right)| format!("{left} => {right}")).collect();
        let definition = format!("{name} == (lambda {})", branches.join(" | "));
        if self.chance(50) {
            format!("(letrec {definition} in {name} {argument})")
        } else {
            format!("({name} {argument} whererec {definition})")
        }
    }

    /// The start of an endless list, which is often defined in terms of itself.
    pub(super) fn knot(&mut self, element: &Type, depth: usize) -> String {
        let (xs, ys, count) = (self.fresh("xs"), self.fresh("ys"), self.below(8));
        let (first, second) = (self.lazy(element, depth), self.lazy(element, 0));
        let step = |this: &mut Self, from| this.expression(&function(from, element.clone()), depth);
        let definition = match self.below(5) {
            0 => format!("{xs} == {first} :: {second} :: {xs}"),
            1 => format!("{xs} == {first} :: map {} {xs}", step(self, element.clone())),
            2 => {
                let step = step(self, pair(element.clone(), element.clone()));
                format!("{xs} == {first} :: {second} :: zipwith({step}, {xs}, drop 1 {xs})")
            }
            3 => format!("({xs}, {ys}) == ({first} :: {ys}, {second} :: {xs})"),
            _ => format!("{xs} == iterate {} {first}", step(self, element.clone())),
        };
        format!("(take {count} {xs} whererec {definition})")
    }
}
