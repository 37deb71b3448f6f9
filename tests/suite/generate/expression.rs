//! Expressions of a given type. Each comes as an atom, in parentheses if it needs them.

use super::types::{Instance, Type, function, pair};
use super::{Binding, Generator};

const ODD_NUMBERS: [&str; 12] = [
    "0.5",
    "2.75",
    "(0 - 1)",
    "(0 - 7)",
    "(0 - 2.5)",
    "(0 * (0 - 1))",
    "1000003",
    "4294967296",
    "9007199254740993",
    "1e19",
    "1e308",
    "(1e308 * 10)",
];

impl Generator {
    pub(super) fn expression(&mut self, ty: &Type, depth: usize) -> String {
        if depth == 0 || *ty == Type::Count {
            return self.leaf(ty, depth);
        }
        self.part(|this| this.compound(ty, depth - 1), |this| this.leaf(ty, 0))
    }

    /// `depth` is that of its parts.
    fn compound(&mut self, ty: &Type, depth: usize) -> String {
        let made = match self.below(40) {
            0..=3 => Some(self.leaf(ty, 0)),
            4..=7 => self.recursive_call(ty, depth),
            8..=12 => self.call_local(ty, depth),
            13..=16 => self.call_global(ty, self.first_own, depth),
            17..=23 => self.call_global(ty, 0, depth),
            24 | 25 => {
                let condition = self.expression(&Type::Bool, depth);
                Some(format!(
                    "(if {condition} then {} else {})",
                    self.lazy(ty, depth),
                    self.lazy(ty, depth)
                ))
            }
            26 | 27 => {
                let shared = self.handy_type();
                let value = self.lazy(&shared, depth);
                Some(self.bind(&shared, value, |this| this.expression(ty, depth)))
            }
            28 | 29 => {
                let subject = self.handy_type();
                Some(format!(
                    "({} {})",
                    self.branches(&subject, ty, depth),
                    self.lazy(&subject, depth)
                ))
            }
            30 | 33 => Some(self.unneeded_error(ty, depth)),
            31 if depth > 0 => Some(self.local_recursion(ty, depth - 1)),
            32 if depth > 0 => {
                let is_wrapped = self.chance(50);
                let action = self.action(ty, depth - 1, is_wrapped);
                let action = if is_wrapped { format!("perform {action}") } else { action };
                Some(format!("(fst({action} {}))", self.leaf(&Type::Num, 0)))
            }
            _ => None,
        };
        made.unwrap_or_else(|| self.construct(ty, depth))
    }

    /// An expression in a place where it might not be evaluated.
    pub(super) fn lazy(&mut self, ty: &Type, depth: usize) -> String {
        if self.below(40) == 0 { self.error() } else { self.expression(ty, depth) }
    }

    fn error(&mut self) -> String {
        format!("(error \"{}\")", self.fresh("e"))
    }

    fn leaf(&mut self, ty: &Type, depth: usize) -> String {
        let fits =
            |local: &&Binding| local.ty == *ty || (&local.ty, ty) == (&Type::Count, &Type::Num);
        let names: Vec<String> =
            self.locals.iter().filter(fits).map(|local| local.name.clone()).collect();
        if !names.is_empty() && (self.chance(85) || matches!(ty, Type::Variable(_))) {
            // The later of two, since the latest are likeliest to be unused so far.
            return names[self.below(names.len()).max(self.below(names.len()))].clone();
        }
        match ty {
            Type::Count if self.chance(25) => {
                format!("(small {})", self.expression(&Type::Num, depth.min(1)))
            }
            Type::Count => {
                let count = self.below(6);
                self.perhaps_hidden(count)
            }
            Type::Num if self.chance(12) => self.pick(&ODD_NUMBERS).into(),
            Type::Num => self.below(10).to_string(),
            Type::Bool => self.pick(&["true", "false"]).into(),
            Type::Char => self.pick(&["'a'", "'b'", "'z'", "'é'"]).into(),
            Type::List(element) if **element == Type::Char => {
                self.pick(&["\"\"", "\"ab\"", "\"12\""]).into()
            }
            Type::List(element) => {
                let length = self.below(if element.size() > 1 { 3 } else { 5 });
                let items: Vec<String> = (0..length).map(|_| self.lazy(element, 0)).collect();
                format!("[{}]", items.join(", "))
            }
            Type::Pair(..) | Type::Function(..) => self.construct(ty, 0),
            Type::Data(id, argument) => {
                let index = usize::from(self.chance(45) && self.data[*id].len() > 1);
                self.data_value(*id, argument, index, 0)
            }
            Type::Variable(_) => self.error(),
        }
    }

    fn data_value(&mut self, id: usize, argument: &Type, index: usize, depth: usize) -> String {
        let constructor = self.constructors(id, argument).swap_remove(index);
        let fields = constructor.fields.iter().map(|field| match field {
            // At the leaves, only one field may recur, or the value might never end.
            Type::List(_) if depth == 0 => "[]".into(),
            Type::Data(..) if depth == 0 && field != argument && self.chance(50) => {
                self.data_value(id, argument, 0, 0)
            }
            _ => self.lazy(field, depth),
        });
        constructor.applied_to(&fields.collect::<Vec<_>>())
    }

    /// An expression whose outermost form belongs to its type.
    fn construct(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Num => {
                let operator =
                    self.pick(&["+", "+", "+", "-", "-", "*", "*", "/", "div", "mod", "mod"]);
                let right = if ["/", "div", "mod"].contains(&operator) && self.chance(85) {
                    self.pick(&["2", "3", "7", "10", "1000003", "0.5", "(0 - 3)"]).into()
                } else {
                    self.expression(ty, depth)
                };
                format!("({} {operator} {right})", self.expression(ty, depth))
            }
            Type::Bool if self.chance(30) => {
                let operator = self.pick(&["and", "or"]);
                format!("({} {operator} {})", self.expression(ty, depth), self.lazy(ty, depth))
            }
            Type::Bool => {
                let compared =
                    Some(self.handy_type()).filter(|ty| self.is_plain(ty)).unwrap_or(Type::Num);
                let [left, right] = [(); 2].map(|()| self.expression(&compared, depth));
                match self.pick(&["=", "/=", "<", "=<", ">", ">=", "compare"]) {
                    "compare" => format!("(compare({left}, {right}) = GREATER)"),
                    operator => format!("({left} {operator} {right})"),
                }
            }
            Type::Char => format!("(chr(97 + small {}))", self.expression(&Type::Num, depth)),
            Type::List(element) => match self.below(5) {
                0 => format!("({} <> {})", self.expression(ty, depth), self.lazy(ty, depth)),
                1 => self.knot(element, depth),
                _ => format!("({} :: {})", self.lazy(element, depth), self.lazy(ty, depth)),
            },
            Type::Pair(left, right) => {
                format!("({}, {})", self.lazy(left, depth), self.lazy(right, depth))
            }
            Type::Function(from, to) => self.lambda(from, to, depth),
            Type::Data(id, argument) => {
                let index = self.below(self.data[*id].len());
                self.data_value(*id, argument, index, depth)
            }
            Type::Count | Type::Variable(_) => self.leaf(ty, depth),
        }
    }

    fn lambda(&mut self, from: &Type, to: &Type, depth: usize) -> String {
        match (from, to) {
            (Type::Num, Type::Num) if self.chance(25) => {
                format!("({} {})", self.pick(&["+", "*", "-"]), self.expression(from, depth))
            }
            (Type::Num, Type::Bool) if self.chance(25) => {
                format!("({} {})", self.expression(from, depth), self.pick(&["<", "/=", ">="]))
            }
            _ if self.chance(20) => self.branches(from, to, depth),
            _ => {
                // Even at the leaves, a body should often do something with its parameter.
                let depth = depth.max(usize::from(self.chance(40)));
                format!("(lambda {})", self.branch(from, to, depth, false))
            }
        }
    }

    fn branches(&mut self, from: &Type, to: &Type, depth: usize) -> String {
        let mut branches: Vec<String> =
            (0..1 + self.below(2)).map(|_| self.branch(from, to, depth, true)).collect();
        if self.chance(97) {
            branches.insert(self.below(branches.len() + 1), self.branch(from, to, depth, false));
        }
        format!("(lambda {})", branches.join(" | "))
    }

    fn branch(&mut self, from: &Type, to: &Type, depth: usize, tests: bool) -> String {
        let locals = self.locals.len();
        let pattern = if tests { self.refutable(from, 1) } else { self.irrefutable(from) };
        let body = self.expression(to, depth);
        self.locals.truncate(locals);
        format!("{pattern} => {body}")
    }

    pub(super) fn bind(
        &mut self,
        ty: &Type,
        value: String,
        body: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let locals = self.locals.len();
        let (pattern, body) = (self.irrefutable(ty), body(self));
        self.locals.truncate(locals);
        if self.chance(50) {
            format!("(let {pattern} == {value} in {body})")
        } else {
            format!("({body} where {pattern} == {value})")
        }
    }

    pub(super) fn apply(&mut self, function: &str, arguments: &[Type], depth: usize) -> String {
        let arguments = arguments.iter().map(|argument| match argument {
            Type::Pair(..) if self.chance(85) => self.tuple(argument, depth),
            _ => self.lazy(argument, depth),
        });
        format!("({})", arguments.fold(function.to_owned(), |call, next| format!("{call} {next}")))
    }

    pub(super) fn tuple(&mut self, ty: &Type, depth: usize) -> String {
        let Type::Pair(left, right) = ty else { return self.lazy(ty, depth) };
        format!("({}, {})", self.lazy(left, depth), self.tuple(right, depth))
    }

    fn call_local(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let mut calls = Vec::new();
        for local in &self.locals {
            let fitting =
                local.ty.applications().into_iter().skip(1).filter(|(_, result)| result == ty);
            calls.extend(fitting.map(|(arguments, _)| (local.name.clone(), arguments)));
        }
        let (name, arguments) = self.pick_any(&calls)?;
        Some(self.apply(&name, &arguments, depth))
    }

    /// A function may get too few arguments, or more than its equations take.
    fn call_global(&mut self, ty: &Type, first: usize, depth: usize) -> Option<String> {
        let extra = (ty.size() < 4 && self.chance(8)).then(|| self.handy_type());
        let wanted = extra.iter().fold(ty.clone(), |ty, extra| function(extra.clone(), ty));
        // A result that is a bare variable fits anything, and would crowd out the rest.
        let any_result = self.chance(35);
        let mut calls = Vec::new();
        for global in &self.globals[first..] {
            for (arguments, result) in global.ty.applications() {
                let mut instance = Instance::default();
                let is_bare = matches!(result, Type::Variable(_));
                if (any_result || first > 0 || !is_bare) && result.fits(&wanted, &mut instance) {
                    calls.push((global.name.clone(), arguments, instance));
                }
            }
        }
        let (name, arguments, mut instance) = self.pick_any(&calls)?;
        let mut choose =
            |index: usize| instance[index].get_or_insert_with(|| self.handy_type()).clone();
        let arguments = arguments.iter().map(|argument| argument.substitute(&mut choose));
        let arguments: Vec<Type> = arguments.chain(extra).collect();
        Some(self.apply(&name, &arguments, depth))
    }

    /// A computation in one of the toolkit's monads.
    fn action(&mut self, ty: &Type, depth: usize, is_wrapped: bool) -> String {
        let (wrap, bind) = if is_wrapped { ("Action ", "chain") } else { ("", "bind") };
        if self.chance(45) {
            let action = function(Type::Num, pair(ty.clone(), Type::Num));
            return if self.chance(60) {
                format!("({wrap}(unit {}))", self.lazy(ty, depth))
            } else {
                format!("({wrap}{})", self.expression(&action, depth))
            };
        }
        let (given, first) = if self.chance(60) {
            (Type::Num, format!("{wrap}tick"))
        } else {
            let given = self.handy_type();
            let first = self.action(&given, 0, is_wrapped);
            (given, first)
        };
        let locals = self.locals.len();
        let (pattern, rest) = (self.irrefutable(&given), self.action(ty, depth, is_wrapped));
        self.locals.truncate(locals);
        format!("({bind}({first}, lambda {pattern} => {rest}))")
    }

    /// An expression that holds a failure, or an endless evaluation, which it must not start.
    fn unneeded_error(&mut self, ty: &Type, depth: usize) -> String {
        let value = self.expression(ty, depth);
        let error = if self.chance(50) { self.error() } else { self.fill("{endless}", &[]) };
        let (x, n) = (self.fresh("u"), self.leaf(&Type::Num, 0));
        match self.below(8) {
            0 => format!("(fst({value}, {error}))"),
            1 => format!("(const {value} ({n} div 0))"),
            2 => format!("(first({error}, {value} :: {error}))"),
            3 => format!("(when(length [{error}, {n} mod 0] = 2, {value}, {error}))"),
            4 => format!("(let ({x}, _) == {error} in if small {n} < 6 then {value} else {x})"),
            5 => format!("(foldl(flip const, {error}, [{error}, {value}]))"),
            6 => format!("(times (1 + small {n}) (lambda _ => {value}) {error})"),
            _ => format!(
                "(let {x} == chr(0 - 1) in if [1, ord {x}] < [2] then {value} else {error})"
            ),
        }
    }
}
