//! Rust names, in Rust's styles. Overloads are told apart by their parameters: `+` on two `Point`s
//! is `add_point_point`.

use proc_macro2::{Ident, Span};

use crate::base::{Map, Name, Set};
use crate::hop::load::ModuleId;
use crate::hop::program::{FunctionId, FunctionKind, Program};
use crate::hop::types::Type;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// What the output itself names among types and modules.
const TAKEN_TYPES: &str = "hop std core Copy Clone bool char str u8 u32 i64 f64 usize isize";

const OPERATORS: [(&str, &str); 19] = [
    ("+", "add"),
    ("-", "sub"),
    ("*", "mul"),
    ("/", "div"),
    ("%", "rem"),
    ("==", "eq"),
    ("!=", "ne"),
    ("<", "lt"),
    ("<=", "le"),
    (">", "gt"),
    (">=", "ge"),
    ("<<", "shl"),
    (">>", "shr"),
    ("&", "and"),
    ("|", "or"),
    ("^", "xor"),
    ("!", "not"),
    ("++", "increment"),
    ("--", "decrement"),
];

pub(super) struct Names {
    pub modules: Vec<Ident>,
    pub structs: Vec<Ident>,
    pub fields: Vec<Vec<Ident>>,
    pub globals: Vec<Ident>,
    pub functions: Map<FunctionId, Ident>,
    /// For each module, what a variable or a type variable must not hide.
    pub values: Vec<Namespace>,
    types: Vec<Namespace>,
}

impl Names {
    pub fn of(program: &Program) -> Names {
        let per_module = |taken| vec![Namespace::with(taken); program.modules.len()];
        let (mut values, mut types) = (per_module("main"), per_module(TAKEN_TYPES));
        let mut modules = Namespace::with(TAKEN_TYPES);
        let fields = |fields: &[(Name, Type)]| {
            let mut namespace = Namespace::default();
            fields.iter().map(|(name, _)| namespace.fresh(&snake_case(name))).collect()
        };
        let globals = program.globals.iter();
        Names {
            modules: program
                .modules
                .iter()
                .map(|it| modules.fresh(&snake_case(&it.name)))
                .collect(),
            structs: program
                .structs
                .iter()
                .map(|it| types[it.module].fresh(&camel_case(&it.name)))
                .collect(),
            fields: program.structs.iter().map(|it| fields(&it.fields)).collect(),
            globals: globals
                .map(|it| values[it.module].fresh(&snake_case(&it.name).to_uppercase()))
                .collect(),
            functions: functions(program, &mut values),
            values,
            types,
        }
    }

    pub fn variables(&self, module: ModuleId, variables: &[Name]) -> Vec<Ident> {
        let mut namespace = Namespace::default();
        variables
            .iter()
            .map(|it| namespace.fresh_beside(&camel_case(it), &self.types[module]))
            .collect()
    }
}

fn functions(program: &Program, values: &mut [Namespace]) -> Map<FunctionId, Ident> {
    let mut groups = Map::<_, Vec<FunctionId>>::default();
    for &id in program.bodies.keys() {
        let function = &program.functions[id];
        let stem = match function.kind {
            FunctionKind::Initialiser => format!("initial_{}", snake_case(&function.name)),
            _ if id == program.main => "hop_main".into(),
            _ => snake_case(&function.name),
        };
        let (module, _) = function.origin.expect("it has a body");
        groups.entry((module, stem, &function.name)).or_default().push(id);
    }
    let mut names = Map::default();
    for ((module, stem, _), overloads) in groups {
        for &id in &overloads {
            let parameters = program.functions[id].signature.parameters.iter().rev().take(3).rev();
            let suffixes =
                parameters.filter(|_| overloads.len() > 1).map(|it| type_word(program, it));
            let name: Vec<String> = [stem.clone()].into_iter().chain(suffixes).collect();
            names.insert(id, values[module].fresh(&name.join("_")));
        }
    }
    names
}

fn type_word(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Pointer(target) if **target == Type::Byte => "text".into(),
        Type::Pointer(target) if matches!(**target, Type::Struct(..)) => type_word(program, target),
        Type::Pointer(_) => "pointer".into(),
        Type::Function(..) => "function".into(),
        Type::Struct(id, _) => snake_case(&program.structs[*id].name),
        Type::Variable(_) | Type::Unknown => "value".into(),
        Type::Byte | Type::Int | Type::Float | Type::Bool => {
            program.show(std::slice::from_ref(ty), &[])
        }
    }
}

/// For a cell that has no name.
pub(super) fn name_for(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Int => "n".into(),
        Type::Float => "x".into(),
        Type::Bool => "flag".into(),
        _ => type_word(program, ty),
    }
}

/// The names that are in use in one scope.
#[derive(Clone, Default)]
pub(super) struct Namespace {
    taken: Set<String>,
    /// The last number that has been tried after each stem.
    numbers: Map<String, usize>,
}

impl Namespace {
    fn with(taken: &str) -> Namespace {
        Namespace { taken: taken.split(' ').map(String::from).collect(), ..Namespace::default() }
    }

    fn fresh(&mut self, stem: &str) -> Ident {
        self.fresh_beside(stem, &Namespace::default())
    }

    pub fn fresh_beside(&mut self, stem: &str, outer: &Namespace) -> Ident {
        let is_keyword = |name: &str| KEYWORDS.split(' ').any(|keyword| keyword == name);
        let mut name = stem.to_owned();
        while is_keyword(&name) || self.taken.contains(&name) || outer.taken.contains(&name) {
            let number = self.numbers.entry(stem.into()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        ident(&name)
    }

    pub fn len(&self) -> usize {
        self.taken.len()
    }

    /// Frees the names that were taken since it had this length.
    pub fn truncate(&mut self, length: usize) {
        self.taken.truncate(length);
    }
}

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(super) fn snake_case(name: &str) -> String {
    words(name).join("_")
}

fn camel_case(name: &str) -> String {
    words(name).iter().map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

/// In lower-case ASCII. There is at least one, and the first starts with a letter.
fn words(name: &str) -> Vec<String> {
    if let Some((_, word)) = OPERATORS.iter().find(|(operator, _)| *operator == name) {
        return vec![(*word).into()];
    }
    let (mut spaced, mut previous) = (String::new(), ' ');
    for next in deunicode::deunicode(name).chars() {
        if next.is_ascii_uppercase() && previous.is_ascii_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if next.is_ascii_alphanumeric() { next.to_ascii_lowercase() } else { ' ' });
        previous = next;
    }
    let mut words: Vec<String> = spaced.split_whitespace().map(String::from).collect();
    if !words.first().is_some_and(|first| first.starts_with(char::is_alphabetic)) {
        words.insert(0, "symbol".into());
    }
    words
}
