//! The structs, enums and aliases of a module, and the attributes `#[hope(...)]` on them.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Attribute, Field, Fields, GenericParam, Generics, Item, ItemType};

use crate::errors::Errors;

const HOW_TO_SKIP: &str = "help: `#[hope(skip)]` before the type leaves it out of Hope";

#[derive(Default)]
pub(super) struct Module<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub aliases: Vec<&'a ItemType>,
}

/// A struct or an enum.
pub(super) struct Definition<'a> {
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    pub is_struct: bool,
    /// A struct has one, with its own name.
    pub variants: Vec<(&'a Ident, &'a Fields)>,
}

impl Definition<'_> {
    pub fn params(&self) -> impl Iterator<Item = &Ident> {
        self.generics.type_params().map(|param| &param.ident)
    }
}

/// A name without its `r#`.
pub(super) fn name(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// Whether Hope can read a name as that of a type or a constructor. `X` is an operator of Standard's.
pub(super) fn is_free(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_lowercase() && first != '_') && name != "X"
}

pub(super) fn read<'a>(items: &'a [Item], errors: &mut Errors) -> Module<'a> {
    let mut module = Module::default();
    for item in items {
        let (attributes, definition) = match item {
            Item::Struct(item) => {
                let variants = vec![(&item.ident, &item.fields)];
                (
                    &item.attrs,
                    Definition {
                        ident: &item.ident,
                        generics: &item.generics,
                        is_struct: true,
                        variants,
                    },
                )
            }
            Item::Enum(item) => {
                let variants =
                    item.variants.iter().map(|variant| (&variant.ident, &variant.fields)).collect();
                (
                    &item.attrs,
                    Definition {
                        ident: &item.ident,
                        generics: &item.generics,
                        is_struct: false,
                        variants,
                    },
                )
            }
            Item::Type(alias) => {
                module.aliases.push(alias);
                continue;
            }
            _ => continue,
        };
        // The macro runs before rustc has decided whether an item with a `cfg` is there.
        if has_mark(attributes, "skip", errors) || attributes.iter().any(is_cfg) {
            continue;
        }
        check(item, &definition, errors);
        module.definitions.push(definition);
    }
    module
}

fn check(item: &Item, definition: &Definition, errors: &mut Errors) {
    let ident = definition.ident;
    if !is_free(&name(ident)) {
        errors.over(ident, format!("a Hope type cannot be called `{ident}`\n{HOW_TO_SKIP}"));
    }
    if definition.variants.is_empty() {
        errors.over(ident, format!("a Hope type needs at least one variant\n{HOW_TO_SKIP}"));
    }
    for param in &definition.generics.params {
        let kind = match param {
            GenericParam::Lifetime(_) => "lifetime",
            GenericParam::Const(_) => "constant",
            GenericParam::Type(_) => continue,
        };
        errors.over(
            param,
            format!("a Hope type cannot have a {kind} for a parameter\n{HOW_TO_SKIP}"),
        );
    }
    let mut inner: Vec<&Attribute> = Vec::new();
    if let Item::Enum(item) = item {
        inner.extend(item.variants.iter().flat_map(|variant| &variant.attrs));
        for misplaced in inner.iter().filter(|attribute| is_ours(attribute)) {
            errors.over(misplaced, "a variant takes no `#[hope]`");
        }
    }
    inner.extend(
        definition.variants.iter().flat_map(|(_, fields)| *fields).flat_map(|field| &field.attrs),
    );
    for attribute in inner.into_iter().filter(|attribute| is_cfg(attribute)) {
        errors.over(attribute, format!("Hope cannot tell whether this is compiled\n{HOW_TO_SKIP}"));
    }
}

pub(super) fn is_opaque(field: &Field, errors: &mut Errors) -> bool {
    has_mark(&field.attrs, "opaque", errors)
}

/// Whether there is a `#[hope(word)]`. No other word is allowed there.
fn has_mark(attributes: &[Attribute], word: &str, errors: &mut Errors) -> bool {
    let marks: Vec<&Attribute> = attributes.iter().filter(|attribute| is_ours(attribute)).collect();
    for mark in
        marks.iter().filter(|mark| !mark.parse_args::<Ident>().is_ok_and(|found| found == word))
    {
        errors.over(mark, format!("expected `#[hope({word})]`"));
    }
    !marks.is_empty()
}

fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("hope")
}

fn is_cfg(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg")
}

/// Takes out each `#[hope(...)]`, which rustc would not know.
pub(super) fn strip_attributes(items: &mut [Item]) {
    let strip = |attributes: &mut Vec<Attribute>, fields: Option<&mut Fields>| {
        let of_fields = fields.into_iter().flatten().map(|field| &mut field.attrs);
        of_fields.for_each(|inner| inner.retain(|attribute| !is_ours(attribute)));
        attributes.retain(|attribute| !is_ours(attribute));
    };
    for item in items {
        match item {
            Item::Struct(item) => strip(&mut item.attrs, Some(&mut item.fields)),
            Item::Enum(item) => {
                strip(&mut item.attrs, None);
                for variant in &mut item.variants {
                    strip(&mut variant.attrs, Some(&mut variant.fields));
                }
            }
            _ => {}
        }
    }
}
