//! `#[rust(path)]`, `#[derive(...)]` and `#[test]`.

use super::{Definer, Errors, Outcome};
use crate::base::diagnostic::{Diagnostic, nearest};
use crate::base::source::Span;
use crate::base::{Set, limits};
use crate::core::{DICT, Definition, Derivable, Derive, RustPath, TypeId};
use crate::front::hope::environment::{Environment, Implied};
use crate::front::hope::syntax::{self, Statement, StatementKind, Token, TokenKind, TypeKind};

/// What the attributes of one statement ask for.
#[derive(Default)]
pub(crate) struct Attributes {
    rust: Option<RustPath>,
    derives: Vec<(Derivable, Span)>,
    pub is_test: bool,
}

const DERIVABLE: [(&str, Derivable); 5] = [
    ("Eq", Derivable::Eq),
    ("Ord", Derivable::Ord),
    ("Hash", Derivable::Hash),
    ("Serialize", Derivable::Serialize),
    ("Deserialize", Derivable::Deserialize),
];

/// Every type has these without asking.
const ALWAYS_DERIVED: [&str; 4] = ["Clone", "Debug", "PartialEq", "PartialOrd"];

type Refusal<T = ()> = Result<T, Box<Diagnostic>>;

impl Attributes {
    /// Reads them, and checks that they suit their statement.
    pub fn of(tokens: &[Token], statement: &Statement, env: &Environment) -> Outcome<Attributes> {
        let (mut attributes, mut errors) = (Attributes::default(), Vec::new());
        for token in tokens {
            let TokenKind::Attribute(text) = &token.kind else { continue };
            let end = token.span.end - "]".len() as u32;
            let inside = Span { start: end - text.len() as u32, end, ..token.span };
            errors.extend(attributes.add(inside, &statement.kind, env).err().map(|error| *error));
        }
        Errors::unless_empty(errors).map(|()| attributes)
    }

    fn add(&mut self, span: Span, statement: &StatementKind, env: &Environment) -> Refusal {
        let text = env.sources.text(span);
        let part = |part: &str| {
            let start = span.start + (part.trim().as_ptr().addr() - text.as_ptr().addr()) as u32;
            Span { start, end: start + part.trim().len() as u32, ..span }
        };
        let call = text.trim_end().strip_suffix(')').and_then(|call| call.split_once('('));
        match call.map(|(name, inside)| (name.trim(), inside)) {
            Some(("rust", _)) if self.rust.is_some() => {
                refuse(span, "this statement already has a `#[rust]`")
            }
            Some(("rust", path)) => {
                let path = RustPath { text: path.trim().into(), span: part(path) };
                check_rust(&path, span, statement).map(|()| self.rust = Some(path))
            }
            Some(("derive", _)) if !matches!(statement, StatementKind::Data(..)) => {
                refuse(span, "`#[derive]` belongs before a `data`")
            }
            Some(("derive", names)) => {
                let mut names = names.split(',').filter(|name| !name.trim().is_empty());
                names.try_for_each(|name| self.derive(name, part(name)))
            }
            None if text.trim() == "test" => {
                self.is_test = true;
                check_test(span, statement)
            }
            _ => Err(Diagnostic::error(span, "Hope has no such attribute")
                .help("there are `#[test]`, `#[rust(path)]` and `#[derive(Trait, ...)]`")
                .into()),
        }
    }

    fn derive(&mut self, path: &str, span: Span) -> Refusal {
        let name = path.rsplit("::").next().unwrap_or(path).trim();
        let Some(&(_, derived)) = DERIVABLE.iter().find(|(known, _)| *known == name) else {
            if ALWAYS_DERIVED.contains(&name) {
                return Ok(());
            }
            let help = match nearest(name, DERIVABLE.iter().map(|(known, _)| *known)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "it can derive `Eq`, `Ord`, `Hash`, `Serialize` and `Deserialize`".into(),
            };
            let error = Diagnostic::error(span, format!("a Hope type cannot derive `{name}`"));
            return Err(error.help(help).into());
        };
        let implied = (derived == Derivable::Ord).then_some(Derivable::Eq);
        for derived in implied.into_iter().chain([derived]) {
            if self.derives.iter().all(|(known, _)| *known != derived) {
                self.derives.push((derived, span));
            }
        }
        Ok(())
    }
}

fn refuse(span: Span, message: &str) -> Refusal {
    Err(Diagnostic::error(span, message).into())
}

fn check_test(attribute: Span, statement: &StatementKind) -> Refusal {
    let help = match statement {
        StatementKind::Show(_) => return Ok(()),
        StatementKind::Equation { .. } => {
            "`==` and `<=` make an equation; the comparisons are `=` and `=<`"
        }
        _ => "define a function as usual, and then test it, as in `#[test] f 3 = 6;`",
    };
    Err(Diagnostic::error(attribute, "`#[test]` belongs before an expression").help(help).into())
}

fn check_rust(path: &RustPath, attribute: Span, statement: &StatementKind) -> Refusal {
    match statement {
        StatementKind::Dec(names, _) if names.len() > 1 => {
            refuse(names[1].span, "a `#[rust]` declaration has just one name")
        }
        StatementKind::Dec(_, ty) if parameters(ty) > limits::RUST_PARAMETERS => {
            let most = limits::RUST_PARAMETERS;
            refuse(ty.span, &format!("a Rust function may have at most {most} parameters"))
        }
        StatementKind::Dec(..) if syn::parse_str::<syn::ExprPath>(&path.text).is_err() => {
            refuse(path.span, "expected the path of a Rust function, such as `crate::parse`")
        }
        StatementKind::Abstype(heads) if heads.len() > 1 => {
            refuse(heads[1].name.span, "a `#[rust]` abstype has just one name")
        }
        StatementKind::Abstype(heads) if !heads[0].params.is_empty() => {
            refuse(heads[0].params[0].span, "a `#[rust]` abstype has no parameters")
        }
        StatementKind::Abstype(_) if !is_rust_type(&path.text) => {
            refuse(path.span, "expected a Rust type, such as `crate::Prices`")
        }
        StatementKind::Data(..) if !is_described_type(&path.text) => refuse(
            path.span,
            "expected the path of a Rust struct or enum, such as `std::cmp::Ordering`",
        ),
        StatementKind::Dec(..) | StatementKind::Abstype(_) | StatementKind::Data(..) => Ok(()),
        _ => refuse(attribute, "`#[rust]` belongs before a `dec`, a `data` or an `abstype`"),
    }
}

fn is_rust_type(text: &str) -> bool {
    use syn::Type::{ImplTrait, Infer, Slice, TraitObject, Verbatim};
    syn::parse_str(text).is_ok_and(|ty| {
        !matches!(ty, ImplTrait(_) | Infer(_) | Slice(_) | TraitObject(_) | Verbatim(_))
    })
}

/// Whether the text is the path of a type, perhaps with arguments and a `where` clause.
fn is_described_type(text: &str) -> bool {
    let parse = |input: syn::parse::ParseStream| {
        input.parse::<syn::Path>()?;
        input.parse::<Option<syn::WhereClause>>()
    };
    syn::parse::Parser::parse_str(parse, text).is_ok()
}

/// One for each curried argument, and for each component of a tuple.
fn parameters(ty: &syntax::Type) -> usize {
    fn sides<'a>(ty: &'a syntax::Type, operators: &[&str]) -> Option<&'a [syntax::Type]> {
        let TypeKind::Named { name, args, .. } = &ty.kind else { return None };
        (operators.contains(&&*name.name) && args.len() == 2).then_some(args)
    }
    fn components(ty: &syntax::Type) -> usize {
        std::iter::successors(Some(ty), |&ty| Some(&sides(ty, &["#", "X"])?[1])).count()
    }
    let arrows = std::iter::successors(sides(ty, &["->"]), |both| sides(&both[1], &["->"]));
    arrows.map(|both| components(&both[0])).sum()
}

impl Definer<'_> {
    /// Acts on the attributes of the statement that has just been accepted.
    pub fn apply(
        &mut self,
        Attributes { rust, derives, .. }: Attributes,
        statement: &StatementKind,
    ) {
        let (names, module) = (&self.env.names, self.module);
        let own_type = |name| names.types.own(name, module).next().expect("it was accepted");
        match (statement, rust) {
            (StatementKind::Dec(declared, _), Some(path)) => {
                let id = names.functions.own(&declared[0].name, module).next_back();
                let id = id.expect("it was accepted");
                self.imply(id, Implied::Rust(self.env.rust_functions.len()));
                self.env.rust_functions.push((id, path));
            }
            (StatementKind::Abstype(heads), Some(path)) => {
                let id = own_type(&heads[0].name.name);
                self.env.opaque.insert(id, path);
                self.env.facts[&id].complete = true;
                self.derive_map(id);
            }
            (StatementKind::Data(head, _), path) => {
                let ty = own_type(&head.name.name);
                self.env.described.extend(path.map(|path| (ty, path)));
                let derive = |(derived, span)| Derive { ty, derived, span };
                self.env.derives.extend(derives.into_iter().map(derive));
            }
            _ => {}
        }
    }
}

/// An error for each type that cannot have what its attributes ask for. It waits until the program's
/// end, since an `abstype` may be completed at any time.
pub(crate) fn check_attributes(env: &Environment) -> Vec<Diagnostic> {
    let is_imported = |id| env.facts.get(&id).is_some_and(|facts| env[facts.module].key.is_some());
    let serialised =
        env.derives.iter().filter(|derive| derive.derived.is_serde() && is_imported(derive.ty));
    let serialised_elsewhere = env.types.held_by(serialised.map(|derive| derive.ty));
    let fault = |derive: &Derive, id: TypeId| {
        let (name, definition) = (&env.types[id].name, &env.types[id].definition);
        let is_closed = is_imported(id) && !serialised_elsewhere.contains(&id);
        Some(match definition {
            _ if id == TypeId::FUNCTION => "a function".to_owned(),
            _ if id.is_built_in() => return None,
            _ if env.opaque.contains_key(&id) => format!("the Rust value `{name}`"),
            Definition::Abstract => format!("`{name}`, which has no definition"),
            Definition::Synonym(_) if !is_recursive(env, id) && env.facts[&id].facade.is_none() => {
                return None;
            }
            _ if derive.derived == Derivable::Deserialize && is_sealed(env, id, derive.ty) => {
                format!("`{name}`, an `abstype` whose rules only its own module can keep")
            }
            _ if env.library_types(DICT).any(|dict| dict == id) => return None,
            _ if derive.derived.is_serde() && is_closed => {
                format!("`{name}`, which does not derive it in the module that exports it")
            }
            _ => return None,
        })
    };
    let (mut errors, mut refused) = (Vec::from_iter(hidden_descriptions(env)), Set::default());
    for derive in &env.derives {
        let found = env
            .types
            .held_by([derive.ty])
            .into_iter()
            .find_map(|id| Some((id, fault(derive, id)?)));
        if let Some((id, held)) = found.filter(|_| refused.insert(derive.ty)) {
            let (name, derived) = (&env.types[derive.ty].name, env.sources.text(derive.span));
            let message = format!("`{name}` cannot derive `{derived}`, since it holds {held}");
            let help = "derive it in that module, or store what the value is made from";
            let help = is_sealed(env, id, derive.ty).then(|| help.into());
            errors.push(Diagnostic { help, ..Diagnostic::error(derive.span, message) });
        }
    }
    errors
}

/// An error for each `#[rust] data` that completes a public `abstype` in private.
fn hidden_descriptions(env: &Environment) -> impl Iterator<Item = Diagnostic> {
    let hidden = env.described.iter().filter(|(id, _)| env.facts[*id].facade.is_some());
    hidden.map(|(&id, path)| {
        let message = format!(
            "`{}` is a Rust type, so `private` cannot hide its definition",
            env.types[id].name
        );
        Diagnostic::error(path.span, message).help("move the `data` above `private`")
    })
}

/// Whether reading a `reader` would make a value of another module's `abstype` behind its back.
/// That module consents by deriving `Deserialize` itself, and the runtime rebuilds a `set` or `dict`.
fn is_sealed(env: &Environment, id: TypeId, reader: TypeId) -> bool {
    let Some(facts) = env.facts.get(&id).filter(|facts| facts.facade.is_some()) else {
        return false;
    };
    let is_rebuilt =
        env.library_types("set").chain(env.library_types(DICT)).any(|known| known == id);
    let readers = env.derives.iter().filter(|derive| derive.derived == Derivable::Deserialize);
    let own = readers.map(|derive| derive.ty).filter(|ty| env.facts[ty].module == facts.module);
    !is_rebuilt
        && env.facts[&reader].module != facts.module
        && !env.types.held_by(own).contains(&id)
}

/// Whether a synonym leads back to itself through synonyms, and so is a type of its own in Rust.
fn is_recursive(env: &Environment, id: TypeId) -> bool {
    let (mut reached, mut next) = (Set::default(), Some(id));
    for opened in 0.. {
        let Some(synonym) = next else { break };
        if let Definition::Synonym(body) = &env.types[synonym].definition {
            body.walk(&mut |inner| reached.extend(inner.head()));
        }
        next = reached.get_index(opened).copied();
    }
    reached.contains(&id)
}
