//! The Hope text for a module's types, and the Rust that each part of it stands for.

use std::collections::BTreeSet;
use std::ops::Range;

use hope2rs::internal::Tokens;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Fields;
use syn::spanned::Spanned;

use super::fields::{Bound, Needs, Translator, variable};
use super::items::{Definition, Module, is_free, name};
use crate::errors::Errors;

/// A synonym that keeps a tuple in one field, where a constructor would take it for several.
const ONE_FIELD: &str = "one_field";

pub(super) struct Description {
    pub text: String,
    /// Places in the text, in order, and what they stand for.
    parts: Vec<(Range<usize>, TokenStream)>,
    /// The span of the module's name.
    span: Span,
}

impl Tokens for Description {
    fn span(&self, range: Option<Range<usize>>) -> Span {
        let part = range
            .and_then(|range| self.parts.iter().rfind(|(place, _)| place.start <= range.start));
        part.map_or(self.span, |(_, tokens)| tokens.span())
    }

    fn written(&self, range: Range<usize>) -> Option<TokenStream> {
        self.parts.iter().find(|(place, _)| *place == range).map(|(_, tokens)| tokens.clone())
    }
}

impl Description {
    /// A text with an error, so that the blocks that use the module keep quiet about what it lacks.
    pub fn faulty(span: Span) -> Description {
        Description { text: "dec;".into(), parts: Vec::new(), span }
    }

    pub fn of(module: &Module, span: Span, errors: &mut Errors) -> Description {
        let mut needs = needs_of(module);
        let mut description = Description { text: String::new(), parts: Vec::new(), span };
        // Of the two `OR`s, the later wins, and an `Option` is the commoner.
        let modules = ["hope_rt::sums", "hope_rt::maybe", "dict"].into_iter();
        let modules = modules.filter(|module| needs.modules.contains(module));
        description.text +=
            &format!("uses {};\n", Vec::from_iter(modules.chain(["int"])).join(", "));
        description.text += &format!("type {ONE_FIELD} alpha == alpha;\n");
        for (name, held) in &needs.opaque {
            description.attribute(held);
            description.text += &format!("abstype {name};\n");
        }
        // These let the types mention each other in any order.
        for definition in &module.definitions {
            description.text += "abstype ";
            description.head(definition, |_| "pos".into());
            description.text += ";\n";
        }
        let mut taken = taken_names(module, &needs);
        for definition in in_order(module) {
            description.attribute(&rust_type(definition, &needs));
            description.text += "data ";
            description.head(definition, variable);
            let mut translator = Translator { module, owner: definition, needs: &mut needs };
            for (position, (ident, fields)) in definition.variants.iter().enumerate() {
                description.text += if position == 0 { " == " } else { " ++ " };
                let (owner, own) = (name(definition.ident), name(ident));
                let is_lone_namesake = own == owner && definition.variants.len() == 1;
                let is_plain = definition.is_struct
                    || is_free(&own) && !taken.contains(&own) && !is_lone_namesake;
                description.part(&if is_plain { own } else { format!("{owner}_{own}") }, ident);
                description.fields(fields, &mut translator, errors);
            }
            description.text += ";\n";
            // From here on, this is also the name of the type's map function.
            taken.insert(name(definition.ident));
        }
        description
    }

    fn part(&mut self, text: &str, rust: impl ToTokens) {
        let start = self.text.len();
        self.text += text;
        self.parts.push((start..self.text.len(), rust.into_token_stream()));
    }

    fn attribute(&mut self, rust: &TokenStream) {
        self.text += "#[rust(";
        self.part(rust.to_string().replace("$crate", "crate").replace('\n', " ").trim(), rust);
        self.text += ")] ";
    }

    fn head(&mut self, definition: &Definition, param: fn(&Ident) -> String) {
        self.part(&name(definition.ident), definition.ident);
        let params: Vec<String> = definition.params().map(param).collect();
        if !params.is_empty() {
            self.text += &format!("({})", params.join(", "));
        }
    }

    fn fields(&mut self, fields: &Fields, translator: &mut Translator, errors: &mut Errors) {
        for (position, field) in fields.iter().enumerate() {
            let (ty, is_last) = (translator.field(field, errors), position + 1 == fields.len());
            match &field.ident {
                _ if position == 0 => self.text += "(",
                Some(_) => self.text += ", ",
                None => self.text += " # ",
            }
            match &field.ident {
                Some(label) => self.part(&format!("{} : {}", name(label), ty.text), label),
                None if ty.is_tuple && is_last => {
                    self.part(&format!("{ONE_FIELD} {}", ty.text), &field.ty)
                }
                None => self.part(&ty.text, &field.ty),
            }
            self.text += if is_last { ")" } else { "" };
        }
    }
}

/// All that the fields need. A bound on one type's parameter may call for one on another's.
fn needs_of(module: &Module) -> Needs {
    let mut needs = Needs::default();
    loop {
        let known = needs.bounds.len();
        for owner in &module.definitions {
            let mut translator = Translator { module, owner, needs: &mut needs };
            for field in owner.variants.iter().flat_map(|(_, fields)| *fields) {
                translator.field(field, &mut Errors::default());
            }
        }
        if needs.bounds.len() == known {
            return needs;
        }
    }
}

/// The names that a variant cannot have alone: those that two constructors would share.
fn taken_names(module: &Module, needs: &Needs) -> BTreeSet<String> {
    let mut seen = BTreeSet::new();
    for (library, constructors) in
        [("hope_rt::maybe", ["No", "Yes"]), ("hope_rt::sums", ["Left", "Right"])]
    {
        if needs.modules.contains(library) {
            seen.extend(constructors.map(String::from));
        }
    }
    let variants = module.definitions.iter().flat_map(|definition| &definition.variants);
    variants.map(|(ident, _)| name(ident)).filter(|name| !seen.insert(name.clone())).collect()
}

/// The definitions, each after the enums that have a variant of its name. Hope refuses a constructor
/// that is named after a finished type.
fn in_order<'a>(module: &'a Module<'a>) -> Vec<&'a Definition<'a>> {
    fn visit<'a>(
        module: &'a Module,
        position: usize,
        seen: &mut BTreeSet<usize>,
        order: &mut Vec<&'a Definition<'a>>,
    ) {
        if seen.insert(position) {
            let definition = &module.definitions[position];
            for (earlier, other) in module.definitions.iter().enumerate() {
                if other.variants.iter().any(|(variant, _)| *variant == definition.ident) {
                    visit(module, earlier, seen, order);
                }
            }
            order.push(definition);
        }
    }
    let (mut seen, mut order) = (BTreeSet::new(), Vec::new());
    (0..module.definitions.len())
        .for_each(|position| visit(module, position, &mut seen, &mut order));
    order
}

/// The type at its own parameters, with the bounds that it declares and those that its keys need.
fn rust_type(definition: &Definition, needs: &Needs) -> TokenStream {
    let (ident, params) = (definition.ident, Vec::from_iter(definition.params()));
    let mut bounds = Vec::new();
    for syn::TypeParam { ident, bounds: declared, .. } in definition.generics.type_params() {
        bounds.extend(declared.iter().map(|bound| quote!(#ident: #bound)));
    }
    let clause = definition.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    bounds.extend(clause.map(ToTokens::to_token_stream));
    for (_, param, bound) in needs.bounds.iter().filter(|(owner, ..)| *owner == name(ident)) {
        let param = format_ident!("{param}");
        bounds.push(match bound {
            Bound::Ord => quote!(#param: ::std::cmp::Ord),
            Bound::Hash => quote!(#param: ::std::cmp::Eq + ::std::hash::Hash),
        });
    }
    let params = (!params.is_empty()).then(|| quote!(<#(#params),*>));
    let bounds = (!bounds.is_empty()).then(|| quote!(where #(#bounds),*));
    quote!(#ident #params #bounds)
}
