//! The error for a name that means nothing, with its likely cure.

use std::sync::OnceLock;

use super::Scope;
use super::equivalents::{equivalent, false_friend};
use super::expr::is_rust_variable;
use crate::base::diagnostic::{Diagnostic, Fix, nearest};
use crate::base::source::{FileId, Span, library_names, library_text};
use crate::front::hope::environment::{ModuleId, Namespace};
use crate::front::hope::syntax::{Ident, Lexer, Lexicon, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Value,
    Constructor,
    Type { could_be_typevar: bool },
}

/// The error for an unknown name. `nearby` are the variables in scope.
pub(crate) fn unknown(scope: Scope, kind: Kind, ident: &Ident, nearby: &[Ident]) -> Diagnostic {
    let name = &*ident.name;
    let error = |message: String| Diagnostic::error(ident.span, message);
    match name {
        "_" if kind == Kind::Value => {
            return error("`_` has no value".into()).label("it may stand only in a pattern");
        }
        "input" if kind == Kind::Value => {
            return error("`input` exists only in a top-level expression".into())
                .help("pass it to the function as an argument");
        }
        _ if is_rust_variable(name) => {
            return error(format!("`{name}` can be used only in the block's last expression"))
                .help("pass it in as an argument, and put no `;` after that expression");
        }
        _ => {}
    }
    let noun = match kind {
        Kind::Value => "name",
        Kind::Constructor => "constructor",
        Kind::Type { .. } => "type",
    };
    let error = error(format!("unknown {noun} `{name}`"));
    let failed = scope
        .env
        .failed_names
        .get(name)
        .or(scope.env.failed_names.get(name.trim_end_matches('\'')));
    let cause = failed.copied().or(scope.env[scope.module].failed_use);
    match cause.or_else(|| refused_use(scope, name)) {
        Some(cause) => error.follows_from(cause),
        None if scope.env.skips_cures => error,
        None => match cure(scope, kind, ident, nearby) {
            Some(Cure { help, fix }) => Diagnostic { help: Some(help), fix, ..error },
            None => error,
        },
    }
}

/// The `uses` that would have brought a name, had a session not refused it for a module's errors.
fn refused_use(Scope { env, module, .. }: Scope, name: &str) -> Option<Span> {
    fn owners<T: Copy>(namespace: &Namespace<T>, name: &str) -> impl Iterator<Item = ModuleId> {
        namespace.all(name).iter().filter(|entry| entry.public).map(|entry| entry.module)
    }
    let would_bring = |used: ModuleId| {
        let values =
            owners(&env.names.functions, name).chain(owners(&env.names.constructors, name));
        let mut owners = values.chain(owners(&env.names.types, name));
        !env[module].sees.contains(used.0)
            && owners.any(|owner| env.offered_by(used).contains(owner.0))
    };
    env[module].uses.iter().rfind(|(_, used)| would_bring(*used)).map(|(written, _)| written.span)
}

struct Cure {
    help: String,
    fix: Option<Fix>,
}

impl Cure {
    fn advice(help: impl Into<String>) -> Cure {
        Cure { help: help.into(), fix: None }
    }

    /// The cure of adding a `uses`, with the reason for it.
    fn import(reason: String, module: &str, from_library: bool) -> Cure {
        let fix = Some(Fix::Import { module: module.into(), from_library });
        Cure { help: format!("{reason}: add `uses {module};`"), fix }
    }
}

fn cure(scope: Scope, kind: Kind, ident: &Ident, nearby: &[Ident]) -> Option<Cure> {
    let name = &*ident.name;
    let is_type = matches!(kind, Kind::Type { .. });
    if (kind, name) == (Kind::Constructor, "rec") {
        return Some(Cure::advice("a recursive definition starts with one word, `letrec`"));
    }
    let in_library = || {
        let module = library_module(ident.span.file, is_type, name)?;
        let reason = match false_friend(name).filter(|_| !is_type) {
            Some(usual) => format!("{usual}. The library has a `{name}` with another meaning"),
            None => "the library has it".into(),
        };
        Some(Cure::import(reason, module, true))
    };
    (scope.rules.explain_unknown(name).map(Cure::advice))
        .or_else(|| further_down(scope, is_type, ident).map(Cure::advice))
        .or_else(|| qualified(scope, name).filter(|_| !is_type))
        .or_else(|| in_another_module(scope, is_type, name))
        .or_else(in_library)
        .or_else(|| misspelling(scope, kind, ident, nearby, true))
        .or_else(|| from_other_languages(scope, kind, ident))
        .or_else(|| run_together(scope, name).map(Cure::advice))
        .or_else(|| misspelling(scope, kind, ident, nearby, false))
        .or_else(|| near_in_library(kind, ident))
        .or_else(|| match kind {
            Kind::Type { could_be_typevar: true } => Some(Cure::advice(format!(
                "if it stands for any type, declare it first: `typevar {};`",
                name.trim_end_matches('\'')
            ))),
            Kind::Constructor if name.starts_with(char::is_lowercase) => Some(Cure::advice(
                "a `lambda` or `let` binds one pattern: write `lambda x => lambda y => ...`, or \
                 take a pair",
            )),
            _ => None,
        })
}

/// The constructors `Type_name`, as `#[types]` calls the variants that would share a name.
fn qualified(scope: Scope, name: &str) -> Option<Cure> {
    let candidates = scope.type_names().map(|owner| format!("{owner}_{name}"));
    let found = candidates.filter(|candidate| !scope.constructors(candidate).is_empty());
    let found: Vec<String> = found.map(|constructor| format!("`{constructor}`")).collect();
    (!found.is_empty()).then(|| Cure::advice(format!("did you mean {}?", found.join(" or "))))
}

/// The name that was probably meant. A variable is likelier than a word of another language, and
/// other names are less likely.
fn misspelling(
    scope: Scope,
    kind: Kind,
    ident: &Ident,
    nearby: &[Ident],
    only_variables: bool,
) -> Option<Cure> {
    let known: Vec<_> = match kind {
        _ if only_variables => Vec::new(),
        Kind::Value => scope.value_names().collect(),
        Kind::Constructor => {
            scope.value_names().filter(|name| !scope.constructors(name).is_empty()).collect()
        }
        Kind::Type { .. } => scope.type_names().chain(scope.typevars()).collect(),
    };
    // `x` and `O` are meant as variables, not as the operators `X` and `o`.
    let known = known.into_iter().filter(|name| name.len() > 1 || scope.fixity(name).is_none());
    let near = nearest(
        &ident.name,
        nearby.iter().map(|variable| &variable.name).chain(known).map(|name| &**name),
    )?;
    let fix = Some(Fix::Replace(ident.span, near.into()));
    Some(Cure { help: format!("did you mean `{near}`?"), fix })
}

fn further_down(scope: Scope, is_type: bool, ident: &Ident) -> Option<String> {
    const REACH: usize = 5_000;
    let Span { file, end, .. } = ident.span;
    let source = scope.env.sources.file(file);
    let tokens = Lexer::new(file, &source.text, end as usize, Lexicon::PLAIN).take(REACH);
    let (_, later) = defined(tokens)
        .into_iter()
        .find(|(defines_type, later)| *defines_type == is_type && later.name == ident.name)?;
    let line = source.line(later.span.start);
    let cure = if is_type { "move it up, or announce it with `abstype`" } else { "move that up" };
    Some(format!("it is declared further down, on line {line}: {cure}"))
}

fn in_another_module(scope: Scope, is_type: bool, name: &str) -> Option<Cure> {
    fn owner<T: Copy>(namespace: &Namespace<T>, name: &str) -> Option<(ModuleId, bool)> {
        let entries = namespace.all(name).iter().map(|entry| (entry.module, entry.public));
        entries.max_by_key(|&(_, public)| public)
    }
    let names = &scope.env.names;
    let (module, public) = match is_type {
        true => owner(&names.types, name).or(owner(&names.typevars, name)),
        false => owner(&names.constructors, name).or(owner(&names.functions, name)),
    }?;
    let module = &scope.env[module];
    match &*module.name {
        "" => None,
        owner if public => {
            Some(Cure::import(format!("the module `{owner}` has it"), owner, module.built_in))
        }
        _ if module.built_in => None,
        owner => Some(Cure::advice(format!("the module `{owner}` has one, but keeps it private"))),
    }
}

/// A function of the library that is spelt nearly so, or in another case, as `concatMap` is.
fn near_in_library(kind: Kind, Ident { name, span }: &Ident) -> Option<Cure> {
    // Every short word is near some other.
    let is_telling = kind == Kind::Value && name.len() > 4;
    let values = library_index(span.file).iter().filter(|(_, is_type, _)| is_telling && !is_type);
    let near = nearest(name, values.map(|(.., own)| &**own))?;
    let module = library_module(span.file, false, near)?;
    Some(Cure::advice(format!("did you mean the library's `{near}`? It needs `uses {module};`")))
}

/// The first module of the library that defines a name.
fn library_module(file: FileId, is_type: bool, name: &str) -> Option<&'static str> {
    let mut index = library_index(file).iter();
    index.find(|(_, of_type, own)| *of_type == is_type && own == name).map(|(module, ..)| *module)
}

/// Each public name of the library, after its module and whether it is a type.
fn library_index(file: FileId) -> &'static [(&'static str, bool, String)] {
    static INDEX: OnceLock<Vec<(&str, bool, String)>> = OnceLock::new();
    INDEX.get_or_init(|| {
        let public = |module: &'static str| {
            let tokens = Lexer::new(file, library_text(module).unwrap_or(""), 0, Lexicon::PLAIN);
            let names = defined(tokens.take_while(|token| !token.is("private"))).into_iter();
            names.map(move |(is_type, ident)| (module, is_type, ident.name.to_string()))
        };
        library_names().flat_map(public).collect()
    })
}

/// The names that some statements define, by their looks alone, and whether each is a type.
fn defined(tokens: impl Iterator<Item = Token>) -> Vec<(bool, Ident)> {
    let (mut statement, mut previous, mut found) = ("", "", Vec::new());
    for token in tokens {
        let is_type = match (statement, previous) {
            ("dec", "dec" | ",") | ("data", "==" | "++") => Some(false),
            (_, "data" | "type" | "abstype" | "typevar") | ("typevar", ",") => Some(true),
            _ => None,
        };
        found.extend(is_type.zip(token.ident()));
        previous = token.reserved().unwrap_or("");
        match previous {
            "dec" | "data" | "typevar" => statement = previous,
            ":" if statement == "data" => {}
            ":" | ";" | "---" | "type" => statement = "",
            _ => {}
        }
    }
    found
}

fn from_other_languages(scope: Scope, kind: Kind, ident: &Ident) -> Option<Cure> {
    let is_type = matches!(kind, Kind::Type { .. });
    let ours = equivalent(kind, &ident.name)?;
    let help = format!("Hope writes this as `{}`", ours.form);
    let is_missing = |name: &&str| match is_type {
        true => scope.find_type(name).is_none(),
        false => scope.meanings(name).is_empty(),
    };
    let missing = ours.from_library.filter(is_missing);
    Some(match missing.and_then(|name| library_module(ident.span.file, is_type, name)) {
        Some(module) => Cure::import(help + ", from the library", module, true),
        None => {
            let is_name = !ours.form.contains([' ', '(']);
            Cure { help, fix: is_name.then(|| Fix::Replace(ident.span, ours.form.into())) }
        }
    })
}

fn run_together(scope: Scope, name: &str) -> Option<String> {
    let is_symbolic = name.len() <= 8 && name.bytes().all(|byte| byte.is_ascii_punctuation());
    let is_known = |part: &str| {
        scope.fixity(part).is_some() || ["<=", "==", "=>", "|", "\\", ":", "---"].contains(&part)
    };
    let mut splits = (1..name.len()).rev().filter(|_| is_symbolic).map(|at| name.split_at(at));
    let (first, second) = splits.find(|(first, second)| is_known(first) && is_known(second))?;
    Some(match second {
        "-" => format!(
            "adjacent symbols form one name, and there is no prefix minus: write `{first} (0 - x)`"
        ),
        _ => {
            format!("adjacent symbols form one name: put a space between `{first}` and `{second}`")
        }
    })
}
