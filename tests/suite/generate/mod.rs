//! Makes well-typed Hope programs that end, each from a seed.
//!
//! rustc's time goes with a program's size, so most are a few lines, and have one subject. The
//! commonest is functions of any types. There an expression is built to have a given type, and a
//! function calls only earlier ones, or recurs on a part of one of its arguments. Calls of `error`
//! are scattered where they may or may not be reached, so an engine that evaluates too much or too
//! little gives a different answer. Each other subject has a module that describes it.

mod arithmetic;
mod branching;
mod choice;
mod combinators;
mod continuations;
mod conversions;
mod eagerness;
mod expression;
mod finish;
mod guards;
mod integers;
mod lateness;
mod merges;
mod names;
mod pattern;
mod records;
mod recursion;
mod scaled;
mod template;
mod types;

use std::fmt::Write;
use std::sync::LazyLock;

pub use self::choice::Part;
pub use self::guards::GUARD;
use fastrand::Rng;

use self::recursion::Recursion;
use self::types::{Type, function, list, pair, tuple};

const TOOLKIT: &str = include_str!("toolkit.hop");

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

/// What an expression of any type may call.
static CALLABLE: LazyLock<Vec<Binding>> = LazyLock::new(|| {
    let lines = STANDARD.lines().chain(TOOLKIT.lines());
    (lines.take_while(|line| !line.starts_with("! Endless")))
        .filter_map(|line| line.strip_prefix("dec ")?.strip_suffix(';')?.split_once(" : "))
        .map(|(name, ty)| Binding { name: name.to_owned(), ty: Type::parse(ty) })
        .collect()
});

pub struct Program {
    pub text: String,
    /// Whether it takes a size as its argument.
    pub is_scaled: bool,
    /// What could still be left out. A part comes before those inside it.
    pub parts: Vec<Part>,
}

pub fn program(seed: u64) -> String {
    program_without(seed, &[]).text
}

pub fn program_without(seed: u64, left_out: &[Part]) -> Program {
    let (globals, first_own, left_out) = (CALLABLE.clone(), CALLABLE.len(), left_out.to_vec());
    let mut this = Generator {
        random: Rng::with_seed(seed),
        left_out,
        globals,
        first_own,
        ..Default::default()
    };
    let (mut is_public, is_renamed) = (this.chance(8), this.chance(25));
    match this.below(316) {
        0 => this.functions_of_any_types(3, 3),
        1..10 => this.functions_of_any_types(1, 3),
        10..42 => this.functions_of_any_types(1, 2),
        42..46 => this.shared_names(),
        46..56 => this.merges(),
        56..70 => this.branching_recursion(),
        70..96 => this.guarded_function(),
        96..108 => this.continuations(),
        108..124 => this.whole_numbers(),
        124..150 => this.tail_calls(),
        150..176 => this.stream(),
        176..182 => this.comparison(),
        182..186 => {
            this.combinators();
            is_public |= this.chance(50);
        }
        186..200 => this.shared_work(),
        200..216 => this.late_argument(),
        216..222 => this.stream_spellings(),
        222..229 => this.abstract_type(),
        229..237 => this.cycles(),
        237..253 => this.small_functions(),
        253..263 => this.paired_recursion(),
        263..287 => this.integers(),
        287..307 => this.records(),
        307..315 => this.shared_pairs(),
        _ => this.self_application(),
    }
    let text = finish::reachable(&format!("{TOOLKIT}{}", this.text));
    let text =
        this.optional(|this| is_renamed.then(|| this.renamed(&text))).flatten().unwrap_or(text);
    // The `pub fn`s would double the Rust.
    let is_public = this.optional(|_| is_public) == Some(true) || text.contains("\nprivate;");
    let private = if is_public { "" } else { "private;\n" };
    let text = format!("! Generated from the seed {seed}.\n{private}{text}");
    Program { text, is_scaled: this.is_scaled, parts: this.parts }
}

#[derive(Default)]
struct Generator {
    random: Rng,
    left_out: Vec<Part>,
    parts: Vec<Part>,
    text: String,
    is_scaled: bool,
    names: usize,
    /// The constructors of each generated type. The first is not recursive, and any second is.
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
    /// Whether its fields have names, if it is not curried.
    is_named: bool,
}

impl Constructor {
    fn applied_to(&self, fields: &[String]) -> String {
        match (fields, self.is_curried) {
            ([], _) => self.name.clone(),
            (_, true) => format!("({} {})", self.name, fields.join(" ")),
            (_, false) if self.is_named => {
                let named = fields
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(at, value)| format!("part{at} == {value}"));
                format!("({}({}))", self.name, Vec::from_iter(named).join(", "))
            }
            (_, false) => format!("({}({}))", self.name, fields.join(", ")),
        }
    }
}

impl Generator {
    /// So many groups of functions, whose expressions are nested so deep.
    fn functions_of_any_types(&mut self, groups: usize, depth: usize) {
        for _ in 0..self.below(groups + 1) {
            if self.chance(30) { self.wrapper_type() } else { self.data_type() }
        }
        for _ in 0..groups {
            self.functions(depth);
        }
        self.commands(depth);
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
            13..=15 if !self.data.is_empty() && self.chance(80) => {
                Type::Data(self.below(self.data.len()), part(self).into())
            }
            13 => function(part(self), part(self)),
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

    /// One constructor, round a function.
    fn wrapper_type(&mut self) {
        let alpha = Type::Variable(0);
        let result = self.pick(&[alpha.clone(), pair(alpha.clone(), Type::Num), list(alpha)]);
        let (name, fields) = (self.fresh("C"), vec![function(Type::Num, result)]);
        let is_named = self.chance(30);
        self.declare_type(vec![Constructor { name, fields, is_curried: false, is_named }]);
    }

    fn data_type(&mut self) {
        let (id, alpha) = (self.data.len(), Type::Variable(0));
        let itself = Type::Data(id, alpha.clone().into());
        let mut kinds = vec![alpha.clone(), Type::Num, Type::Char, pair(alpha.clone(), Type::Bool)];
        if self.chance(30) {
            kinds.push(function(Type::Num, alpha.clone()));
        }
        let mut constructors = Vec::new();
        for index in 0..2 + self.below(2) {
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
                is_named: self.chance(40),
            });
        }
        self.declare_type(constructors);
    }

    fn declare_type(&mut self, constructors: Vec<Constructor>) {
        let (id, alpha) = (self.data.len(), Type::Variable(0));
        let itself = Type::Data(id, alpha.clone().into());
        let mut alternatives = Vec::new();
        for Constructor { name, fields, is_curried, is_named } in constructors.iter().cloned() {
            let named = fields.iter().enumerate().map(|(at, ty)| format!("part{at} : {ty}"));
            let named = Some(Vec::from_iter(named).join(", "))
                .filter(|all| is_named && !is_curried && !all.is_empty());
            let arguments =
                if is_curried || fields.is_empty() { fields } else { vec![tuple(&fields)] };
            alternatives.push(match named {
                Some(fields) => format!("{name}({fields})"),
                None => arguments.iter().fold(name.clone(), |text, ty| format!("{text} {ty}")),
            });
            let ty = arguments.into_iter().rfold(itself.clone(), |ty, from| function(from, ty));
            self.globals.push(Binding { name, ty });
        }
        writeln!(self.text, "\ndata t{id} alpha == {};", alternatives.join(" ++ ")).unwrap();
        let mapped = function(itself, Type::Data(id, Type::Variable(1).into()));
        let ty = function(function(alpha, Type::Variable(1)), mapped);
        self.globals.push(Binding { name: format!("t{id}"), ty });
        self.data.push(constructors);
    }

    /// Calls each function, and in a larger program mixes them.
    fn commands(&mut self, depth: usize) {
        let mut own = self.globals[self.first_own..].to_vec();
        own.retain(|global| global.name.starts_with('f'));
        for global in own {
            self.command(|this| {
                let instance = [this.any_type(1, 0), this.any_type(0, 0)];
                let ty = global.ty.substitute(&mut |index| instance[index].clone());
                let (arguments, result) = ty.applications().pop().expect("it may take none");
                // Otherwise the optimiser would often work out the answer, and leave no code to try.
                let mut call = global.name.clone();
                for argument in &arguments {
                    let hide = if this.chance(60) { "hidden " } else { "" };
                    write!(call, " ({hide}{})", this.tuple(argument, depth - 1)).unwrap();
                }
                (call, result)
            });
        }
        if depth > 2 {
            self.command(|this| {
                let ty = this.any_type(2, 0);
                (this.expression(&ty, depth), ty)
            });
        }
    }

    fn command(&mut self, make: impl FnOnce(&mut Self) -> (String, Type)) {
        self.optional(|this| {
            let (value, ty) = make(this);
            let write = if matches!(ty, Type::List(_)) && this.chance(30) { "write " } else { "" };
            writeln!(this.text, "{write}{value};").unwrap();
        });
    }
}
