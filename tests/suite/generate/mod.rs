//! Makes well-typed Hope programs that terminate, each from a seed.
//!
//! An expression is built to have a given type. A function calls only earlier ones, or recurs on a
//! part of one of its arguments. Calls of `error` are scattered where they may or may not be
//! reached, so an engine that evaluates too much or too little gives a different answer.

mod expression;
mod pattern;
mod recursion;
mod types;

use std::fmt::Write;

use self::recursion::Recursion;
use self::types::{Type, function, list, pair, tuple};

/// The module `toolkit`, which every program uses.
pub const TOOLKIT: &str = include_str!("toolkit.hop");

const STANDARD: &str = "\
dec id : alpha -> alpha;
dec not : bool -> bool;
dec (o) : (beta -> gamma) # (alpha -> beta) -> alpha -> gamma;
dec (<>) : list alpha # list alpha -> list alpha;
dec (::) : alpha # list alpha -> list alpha;
dec (+) : num # num -> num;
dec (*) : num # num -> num;
dec list : (alpha -> beta) -> list alpha -> list beta;
dec ord : char -> num;
dec abs : num -> num;
dec floor : num -> num;
dec sqrt : num -> num;
dec succ : num -> num;
dec num2str : num -> list char;
dec str2num : list char -> num;
";

pub fn program(seed: u64) -> String {
    let signatures = STANDARD.lines().chain(TOOLKIT.lines());
    let signatures = signatures.take_while(|line| !line.starts_with("! Endless"));
    let globals = signatures
        .filter_map(|line| line.strip_prefix("dec ")?.strip_suffix(';')?.split_once(" : "))
        .map(|(name, ty)| Binding { name: name.to_owned(), ty: Type::parse(ty) });
    let mut generator = Generator { state: seed, globals: globals.collect(), ..Default::default() };
    generator.first_own = generator.globals.len();
    generator.text = format!("! Generated from the seed {seed}.\nuses toolkit;\n");
    for _ in 0..generator.below(3) {
        generator.data_type();
    }
    for _ in 0..2 + generator.below(3) {
        generator.functions();
    }
    generator.commands();
    generator.text
}

#[derive(Default)]
struct Generator {
    state: u64,
    text: String,
    names: usize,
    /// The constructors of each generated type. The first is not recursive.
    data: Vec<Vec<Constructor>>,
    /// Polymorphic, unlike the locals.
    globals: Vec<Binding>,
    /// Where the program's own globals start.
    first_own: usize,
    locals: Vec<Binding>,
    /// The recursive calls that may be made here.
    recursions: Vec<Recursion>,
}

#[derive(Clone)]
struct Binding {
    name: String,
    ty: Type,
}

#[derive(Clone)]
struct Constructor {
    name: String,
    fields: Vec<Type>,
    is_curried: bool,
}

impl Constructor {
    fn applied_to(&self, fields: &[String]) -> String {
        match (fields, self.is_curried) {
            ([], _) => self.name.clone(),
            (_, true) => format!("({} {})", self.name, fields.join(" ")),
            (_, false) => format!("({}({}))", self.name, fields.join(", ")),
        }
    }
}

impl Generator {
    /// SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((bits ^ bits >> 31) % bound as u64) as usize
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn pick_any<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| self.pick(choices))
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// `variables` is how many type variables it may mention.
    fn any_type(&mut self, depth: usize, variables: usize) -> Type {
        let part = |this: &mut Self| this.any_type(depth - 1, variables);
        match self.below(if depth == 0 { 7 } else { 16 }) {
            0 | 1 if variables > 0 => Type::Variable(self.below(variables)),
            2 => self.pick(&[Type::Bool, Type::Char]),
            7..=10 => list(part(self)),
            11 | 12 => pair(part(self), part(self)),
            13 => function(part(self), part(self)),
            14 | 15 if !self.data.is_empty() => {
                Type::Data(self.below(self.data.len()), part(self).into())
            }
            _ => Type::Num,
        }
    }

    /// A type for an intermediate value. That of a variable in scope gets the variable used.
    fn handy_type(&mut self) -> Type {
        let mut handy: Vec<Type> = self.locals.iter().map(|local| local.ty.clone()).collect();
        handy.retain(|ty| ty.size() < 6 && *ty != Type::Count);
        match self.pick_any(&handy).filter(|_| self.chance(65)) {
            Some(Type::List(element)) if self.chance(50) => *element,
            Some(ty) => ty,
            None => self.any_type(1, 0),
        }
    }

    fn constructors(&self, id: usize, argument: &Type) -> Vec<Constructor> {
        let mut constructors = self.data[id].clone();
        for field in constructors.iter_mut().flat_map(|constructor| &mut constructor.fields) {
            *field = field.substitute(&mut |_| argument.clone());
        }
        constructors
    }

    /// Whether values of the type can be compared, and printed without their source.
    fn is_plain(&self, ty: &Type) -> bool {
        !ty.any(&|part| match part {
            Type::Function(..) | Type::Variable(_) => true,
            Type::Data(id, _) => {
                let mut fields = self.data[*id].iter().flat_map(|constructor| &constructor.fields);
                fields.any(|field| matches!(field, Type::Function(..)))
            }
            _ => false,
        })
    }

    fn data_type(&mut self) {
        let (id, alpha) = (self.data.len(), Type::Variable(0));
        let itself = Type::Data(id, alpha.clone().into());
        let mut kinds = vec![alpha.clone(), Type::Num, Type::Char, pair(alpha.clone(), Type::Bool)];
        if self.chance(15) {
            kinds.push(function(Type::Num, alpha.clone()));
        }
        let mut constructors = Vec::new();
        for index in 0..2 + self.below(3) {
            let mut fields: Vec<Type> = (0..self.below(3)).map(|_| self.pick(&kinds)).collect();
            if index == 0 {
                kinds.extend([itself.clone(), itself.clone(), list(itself.clone())]);
            } else if index == 1 {
                fields.insert(0, alpha.clone());
                fields.insert(self.below(2), itself.clone());
            }
            constructors.push(Constructor {
                name: self.fresh("C"),
                fields,
                is_curried: self.chance(40),
            });
        }
        let mut alternatives = Vec::new();
        for Constructor { name, fields, is_curried } in constructors.iter().cloned() {
            let arguments =
                if is_curried || fields.is_empty() { fields } else { vec![tuple(&fields)] };
            alternatives
                .push(arguments.iter().fold(name.clone(), |text, ty| format!("{text} {ty}")));
            let ty = arguments.into_iter().rfold(itself.clone(), |ty, from| function(from, ty));
            self.globals.push(Binding { name, ty });
        }
        writeln!(self.text, "\ndata t{id} alpha == {};", alternatives.join(" ++ ")).unwrap();
        let mapped = function(itself, Type::Data(id, Type::Variable(1).into()));
        let ty = function(function(alpha, Type::Variable(1)), mapped);
        self.globals.push(Binding { name: format!("t{id}"), ty });
        self.data.push(constructors);
    }

    /// Calls each function, and then mixes them.
    fn commands(&mut self) {
        self.text.push('\n');
        let mut own = self.globals[self.first_own..].to_vec();
        own.retain(|global| global.name.starts_with('f'));
        for global in own.iter().chain(own.last()) {
            let instance = [self.any_type(1, 0), self.any_type(0, 0)];
            let ty = global.ty.substitute(&mut |index| instance[index].clone());
            let (arguments, _) = ty.applications().pop().expect("it takes no arguments, at least");
            let call = self.apply(&global.name, &arguments, 2);
            writeln!(self.text, "{call};").unwrap();
        }
        for _ in 0..2 {
            let ty = self.any_type(2, 0);
            let command =
                if matches!(ty, Type::List(_)) && self.chance(30) { "write " } else { "" };
            let value = self.expression(&ty, 3);
            writeln!(self.text, "{command}{value};").unwrap();
        }
    }
}
