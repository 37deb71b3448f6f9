//! Teaches the runtime about each of the program's types, and gives public ones Rust's own traits.
//!
//! ```text
//! rt::data! {
//!     #[derive(Debug, PartialEq)]
//!     enum Tree<A> {
//!         Leaf = constant(rank = 0, name = "leaf"),
//!         Node(a, b, c) = constructor(rank = 1, name = "node"),
//!     }
//! }
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::code::{applied, string};
use super::spelling::identifier;
use super::{Context, docs};
use crate::base::Fixity;
use crate::core::{Constructor, ConstructorId, Definition, Type, TypeId};

/// How many fields a type has whose clone is marked for inlining. A smaller is inlined anyway.
const FIELDS_OF_INLINED_CLONE: std::ops::Range<usize> = 4..40;
/// How many fields, all of them scalars, a type has whose comparison is inlined.
const FIELDS_OF_FLAT_TYPE: std::ops::Range<usize> = 1..5;

pub(super) fn all(cx: &Context) -> TokenStream {
    let remark =
        "For the runtime: how each type's constructors rank in comparisons, and how they print.";
    let mut remark = Some(docs::remark(cx, remark));
    let types = cx.type_use.defined().filter(|&id| !cx.is_alias(id));
    types.flat_map(|id| remark.take().into_iter().chain([impls(cx, id)])).collect()
}

/// A type at its own parameters.
pub(super) fn general(cx: &Context, id: TypeId) -> Type {
    Type::named(id, (0..cx.program.types[id].params.len()).map(Type::Param))
}

/// Whether the runtime's macro writes the type's `Clone`, in place of a derive.
pub(super) fn clones_inline(cx: &Context, id: TypeId) -> bool {
    let fields = cx.program.types[id]
        .constructors()
        .iter()
        .map(|constructor| constructor.fields.len())
        .sum();
    FIELDS_OF_INLINED_CLONE.contains(&fields)
}

/// Whether the type is a few scalars, as a coordinate or a date is.
fn is_flat(cx: &Context, constructors: &[Constructor]) -> bool {
    let fields = || constructors.iter().flat_map(|constructor| &constructor.fields);
    FIELDS_OF_FLAT_TYPE.contains(&fields().count())
        && fields().all(|field| cx.program.types.is_scalar(field))
}

/// `left` or `right`, and the level.
pub(super) fn fixity(fixity: Fixity) -> (TokenStream, Literal) {
    let side = if fixity.groups_right { quote!(right) } else { quote!(left) };
    (side, Literal::u8_unsuffixed(fixity.level))
}

fn impls(cx: &Context, id: TypeId) -> TokenStream {
    let ty = general(cx, id);
    // A scalar derives its comparisons.
    let (is_public, is_scalar) = (cx.type_use.is_public(id), cx.program.types.is_scalar(&ty));
    let traits = [
        (clones_inline(cx, id), "Clone"),
        (is_public, "Debug"),
        (is_public && !is_scalar, "PartialEq"),
        (is_public && !is_scalar, "PartialOrd"),
        (is_public, "IntoHope"),
    ];
    let traits = traits.into_iter().filter(|(applies, _)| *applies);
    let traits: Vec<_> = traits.map(|(_, name)| identifier(name)).collect();
    let derive = (!traits.is_empty()).then(|| quote!(#[derive(#(#traits),*)]));
    let ty = cx.ty(&ty);
    let definition = match &cx.program.types[id].definition {
        Definition::Abstract => quote!(struct #ty(uninhabited);),
        Definition::Synonym(_) => quote!(struct #ty(transparent);),
        Definition::Data(constructors) => {
            let ids = (0..).map(|index| ConstructorId { owner: id, index });
            let variants =
                ids.zip(constructors).map(|(id, constructor)| variant(cx, id, constructor));
            let has_phantom = cx.variant_count(id) > constructors.len();
            let phantom = has_phantom.then(|| cx.names.of_phantom(id)).into_iter();
            let flat = is_flat(cx, constructors).then(|| quote!(#[flat = true]));
            quote!(#flat #(#[uninhabited(#phantom)])* enum #ty { #(#variants,)* })
        }
    };
    quote!(rt::data! { #derive #definition })
}

fn variant(cx: &Context, id: ConstructorId, constructor: &Constructor) -> TokenStream {
    let fields = (0..constructor.fields.len()).map(|at| match ('a'..='z').nth(at) {
        Some(letter) => format_ident!("{letter}"),
        None => format_ident!("field_{at}"),
    });
    let variant = cx.constructor(id, cx.names.of_variant(id).into_token_stream());
    let rank = Literal::usize_unsuffixed(id.index);
    if !variant.labels.is_empty() {
        let (path, fields, name) = (&variant.path, &variant.labels, string(&constructor.name));
        let labels = constructor.labels.iter().map(|label| string(&label.name));
        return quote!(#path { #(#fields: _),* } = record(rank = #rank, name = #name, fields = [#(#labels),*]));
    }
    let pattern = applied(&variant, fields);
    let kind = if constructor.fields.is_empty() { quote!(constant) } else { quote!(constructor) };
    let name = match cx.program.types[id.owner].is_set {
        true => quote!(set),
        false => string(&constructor.name).into_token_stream(),
    };
    let widths = constructor.arguments.iter().copied().map(Literal::usize_unsuffixed);
    let curried = (widths.len() > 1).then(|| quote!(, curried = [#(#widths),*]));
    let infix = constructor.fixity.map(fixity).map(|(side, level)| quote!(, infix = #side(#level)));
    quote!(#pattern = #kind(rank = #rank, name = #name #curried #infix))
}
