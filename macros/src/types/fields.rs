//! The Hope type of each field. A macro sees no more than a type's spelling, and goes by that.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Field, GenericArgument, ItemType, PathArguments, Type, TypePath};

use super::items::{Definition, Module, is_opaque, name};
use crate::errors::Errors;

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// The most components that a tuple converts with.
const LONGEST_TUPLE: usize = 8;

/// A trait that a collection asks of its keys.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bound {
    Ord,
    Hash,
}

/// What the fields so far call for, besides the module's own types.
#[derive(Default)]
pub(super) struct Needs {
    /// The library's modules.
    pub modules: BTreeSet<&'static str>,
    /// The Hope name of each opaque type, and the Rust type that it holds.
    pub opaque: Vec<(String, TokenStream)>,
    /// The names of a type and of one of its parameters, and a bound that the parameter must have.
    pub bounds: BTreeSet<(String, String, Bound)>,
}

/// A type in Hope.
pub(super) struct HopeType {
    /// The type as one operand.
    pub text: String,
    pub is_tuple: bool,
}

/// Where a Rust type is written.
#[derive(Clone, Copy)]
struct Scope<'a> {
    /// The alias that is being expanded, its arguments, and where those are written.
    alias: Option<(&'a ItemType, &'a [&'a Type], &'a Scope<'a>)>,
    /// What is asked of the type, since it is in a key.
    bounds: &'a [Bound],
}

impl Scope<'_> {
    fn is_inside(&self, alias: &ItemType) -> bool {
        self.alias
            .is_some_and(|(open, _, outer)| open.ident == alias.ident || outer.is_inside(alias))
    }
}

pub(super) struct Translator<'a> {
    pub module: &'a Module<'a>,
    pub owner: &'a Definition<'a>,
    pub needs: &'a mut Needs,
}

/// A type, or the part of it that Hope does not have.
type Translation = Result<HopeType, TokenStream>;

impl Translator<'_> {
    pub fn field(&mut self, field: &Field, errors: &mut Errors) -> HopeType {
        if is_opaque(field, errors) {
            return self.opaque(&field.ty, errors);
        }
        self.ty(&field.ty, Scope { alias: None, bounds: &[] }).unwrap_or_else(|unknown| {
            let unknown = readable(unknown);
            errors.over(&field.ty, format!(
                "Hope has no type for `{unknown}`\n\
                 help: with `#[hope(opaque)]` before the field, Hope carries its value and cannot look into it\n\
                 note: the types that cross are numbers, `bool`, `char`, strings, tuples, `Option`, `Result`, \
                 `Box`, the standard collections, and this module's own"
            ));
            operand("num")
        })
    }

    fn opaque(&mut self, ty: &Type, errors: &mut Errors) -> HopeType {
        let (tokens, words) = (ty.to_token_stream(), words(ty.to_token_stream()));
        if words.iter().any(|word| word == "Self" || self.owner.params().any(|param| param == word))
        {
            errors.over(ty, "an opaque field cannot mention `Self` or a type parameter");
        }
        let known = &mut self.needs.opaque;
        if let Some((name, _)) =
            known.iter().find(|(_, held)| held.to_string() == tokens.to_string())
        {
            return operand(name);
        }
        let words = words.iter().map(name).filter(|word| word.starts_with(char::is_uppercase));
        let mut chosen = format!("Opaque{}", words.collect::<String>());
        let is_defined =
            |chosen: &str| self.module.definitions.iter().any(|own| own.ident == chosen);
        while is_defined(&chosen) || known.iter().any(|(other, _)| *other == chosen) {
            chosen.push('\'');
        }
        known.push((chosen.clone(), tokens));
        operand(chosen)
    }

    fn ty(&mut self, ty: &Type, scope: Scope) -> Translation {
        match ty {
            Type::Group(inner) => self.ty(&inner.elem, scope),
            Type::Paren(inner) => self.ty(&inner.elem, scope),
            Type::Array(array) => self.applied("list", &[(&array.elem, None)], scope),
            Type::Slice(slice) => self.applied("list", &[(&slice.elem, None)], scope),
            Type::Tuple(tuple) if (2..=LONGEST_TUPLE).contains(&tuple.elems.len()) => {
                let parts = tuple.elems.iter().map(|part| Ok(self.ty(part, scope)?.text));
                let parts = parts.collect::<Result<Vec<_>, TokenStream>>()?;
                Ok(HopeType { text: format!("({})", parts.join(" # ")), is_tuple: true })
            }
            Type::Path(path) if path.qself.is_none() => self.path(path, scope),
            _ => Err(ty.to_token_stream()),
        }
    }

    fn path(&mut self, written: &TypePath, scope: Scope) -> Translation {
        let (path, unknown) = (&written.path, || Err(written.to_token_stream()));
        let last = path.segments.last().expect("a path has a name");
        let arguments: Vec<&Type> = match &last.arguments {
            PathArguments::AngleBracketed(angled) => {
                angled.args.iter().filter_map(as_type).collect()
            }
            _ => Vec::new(),
        };
        let is_local = path.leading_colon.is_none()
            && path.segments.iter().rev().skip(1).all(|outer| outer.ident == "self");
        if let Some(translated) =
            is_local.then(|| self.local(&last.ident, &arguments, scope)).flatten()
        {
            return translated;
        }
        let key =
            |kind: &str| Some(if kind.starts_with("Hash") { Bound::Hash } else { Bound::Ord });
        match (&*name(&last.ident), &arguments[..]) {
            (integer, []) if INTEGERS.contains(&integer) => Ok(operand("int")),
            ("f32" | "f64", []) => Ok(operand("num")),
            (same @ ("bool" | "char"), []) => Ok(operand(same)),
            ("String" | "str", []) => Ok(operand("(list char)")),
            ("Box" | "Rc" | "Arc", [held]) => self.ty(held, scope),
            ("Cow", [Type::Path(held)]) if held.path.is_ident("str") => self.path(held, scope),
            ("Vec" | "VecDeque", [item]) => self.applied("list", &[(item, None)], scope),
            (set @ ("BTreeSet" | "HashSet"), [item, ..]) => {
                self.applied("list", &[(item, key(set))], scope)
            }
            (map @ ("BTreeMap" | "HashMap"), [keys, values, ..]) => {
                self.needs.modules.extend(["dict", "hope_rt::maybe"]);
                self.applied("dict", &[(keys, key(map)), (values, None)], scope)
            }
            ("Option", [held]) => {
                self.needs.modules.insert("hope_rt::maybe");
                self.applied("maybe", &[(held, None)], scope)
            }
            ("Result", [value, error]) => {
                self.needs.modules.insert("hope_rt::sums");
                Ok(operand(format!(
                    "({} OR {})",
                    self.ty(error, scope)?.text,
                    self.ty(value, scope)?.text
                )))
            }
            _ => unknown(),
        }
    }

    /// A parameter, or a type or an alias that the module defines.
    fn local(&mut self, ident: &Ident, arguments: &[&Type], scope: Scope) -> Option<Translation> {
        let (module, owner) = (self.module, self.owner);
        if let Some((alias, actual, outer)) = scope.alias {
            let position = alias.generics.type_params().position(|param| param.ident == *ident);
            if let Some(argument) = position.and_then(|position| actual.get(position)) {
                return Some(self.ty(argument, Scope { bounds: scope.bounds, ..*outer }));
            }
        } else if ident == "Self" {
            let params = owner.params().map(|param| self.param(param, scope).text).collect();
            return Some(Ok(application(&name(owner.ident), params)));
        } else if owner.params().any(|param| param == ident) {
            return Some(Ok(self.param(ident, scope)));
        }
        if let Some(alias) =
            module.aliases.iter().find(|alias| alias.ident == *ident && !scope.is_inside(alias))
        {
            return Some(
                self.ty(&alias.ty, Scope { alias: Some((alias, arguments, &scope)), ..scope }),
            );
        }
        let definition = module.definitions.iter().find(|definition| definition.ident == ident)?;
        let defaults = definition.generics.type_params().skip(arguments.len());
        let defaults = defaults.filter_map(|param| param.default.as_ref()).map(|(_, ty)| ty);
        let translate = |(param, argument): (&Ident, &Type)| {
            let asked = self
                .needs
                .bounds
                .iter()
                .filter(|(ty, own, _)| *ty == name(ident) && *own == name(param));
            let bounds: Vec<Bound> =
                asked.map(|(.., bound)| *bound).chain(scope.bounds.iter().copied()).collect();
            Ok(self.ty(argument, Scope { bounds: &bounds, ..scope })?.text)
        };
        let arguments =
            definition.params().zip(arguments.iter().copied().chain(defaults)).map(translate);
        Some(
            arguments
                .collect::<Result<_, _>>()
                .map(|arguments| application(&name(ident), arguments)),
        )
    }

    fn param(&mut self, ident: &Ident, scope: Scope) -> HopeType {
        let bounds = scope.bounds.iter().map(|&bound| (name(self.owner.ident), name(ident), bound));
        self.needs.bounds.extend(bounds);
        operand(variable(ident))
    }

    /// One of Hope's types at some arguments, each with any bound that Rust's collection asks of it.
    fn applied(
        &mut self,
        head: &str,
        arguments: &[(&Type, Option<Bound>)],
        scope: Scope,
    ) -> Translation {
        let translate = |&(argument, bound): &(&Type, Option<Bound>)| {
            let bounds: Vec<Bound> = scope.bounds.iter().copied().chain(bound).collect();
            Ok(self.ty(argument, Scope { bounds: &bounds, ..scope })?.text)
        };
        Ok(application(head, arguments.iter().map(translate).collect::<Result<_, TokenStream>>()?))
    }
}

/// A parameter's name in Hope. The prime sets it apart from every type and operator.
pub(super) fn variable(param: &Ident) -> String {
    format!("{}'", name(param))
}

fn operand(text: impl Into<String>) -> HopeType {
    HopeType { text: text.into(), is_tuple: false }
}

fn application(head: &str, arguments: Vec<String>) -> HopeType {
    if arguments.is_empty() {
        operand(head)
    } else {
        operand(format!("({head}({}))", arguments.join(", ")))
    }
}

fn as_type(argument: &GenericArgument) -> Option<&Type> {
    if let GenericArgument::Type(ty) = argument { Some(ty) } else { None }
}

fn words(tokens: TokenStream) -> Vec<Ident> {
    let inside = |token| match token {
        TokenTree::Ident(word) => vec![word],
        TokenTree::Group(group) => words(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(inside).collect()
}

/// A type as people write it, without the spaces that set every token apart.
fn readable(ty: TokenStream) -> String {
    let tight = [
        (" ::", "::"),
        (":: ", "::"),
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ,", ","),
        ("& ", "&"),
        (" (", "("),
    ];
    tight.into_iter().fold(ty.to_string(), |text, (loose, tight)| text.replace(loose, tight))
}
