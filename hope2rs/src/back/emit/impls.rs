//! Teaches the runtime about each of the program's types, and gives public ones Rust's own traits.
//!
//! ```text
//! rt::data!(Tree<A>: Debug, PartialEq; [0 Leaf "leaf"], [1 Node(a, b, c) "node" [3]]);
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Context;
use super::code::string;
use super::spelling::identifier;
use crate::base::Fixity;
use crate::core::{Constructor, ConstructorId, Definition, Type, TypeId};

/// With fewer fields a derived clone is inlined anyway, and with more it is better not.
const FIELDS_OF_INLINED_CLONE: std::ops::Range<usize> = 4..40;

pub(super) fn all(cx: &Context) -> TokenStream {
    cx.type_use.defined().filter(|&id| !cx.is_alias(id)).map(|id| impls(cx, id)).collect()
}

/// A type at its own parameters.
pub(super) fn general(cx: &Context, id: TypeId) -> Type {
    Type::named(id, (0..cx.program.types[id].params.len()).map(Type::Param))
}

/// Whether the runtime's macro writes the type's `Clone`, in place of a derive.
pub(super) fn clones_inline(cx: &Context, id: TypeId) -> bool {
    let fields = cx.program.types[id].constructors().iter().map(|it| it.fields.len()).sum();
    FIELDS_OF_INLINED_CLONE.contains(&fields)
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
    let traits: Vec<_> = traits.iter().filter(|it| it.0).map(|it| identifier(it.1)).collect();
    let colon = (!traits.is_empty()).then(|| quote!(:));
    let definition = match &cx.program.types[id].definition {
        Definition::Abstract => quote!(never),
        Definition::Synonym(_) => quote!(newtype),
        Definition::Data(constructors) => of_enum(cx, id, constructors),
    };
    let ty = cx.ty(&ty);
    quote!(rt::data!(#ty #colon #(#traits),*; #definition);)
}

fn of_enum(cx: &Context, owner: TypeId, constructors: &[Constructor]) -> TokenStream {
    let (mut constants, mut others) = (Vec::new(), Vec::new());
    for (index, constructor) in constructors.iter().enumerate() {
        let (rank, variant) =
            (Literal::usize_unsuffixed(index), cx.names.of_variant(ConstructorId { owner, index }));
        let name = match cx.program.types[owner].is_set {
            true => quote!(set),
            false => string(&constructor.name).into_token_stream(),
        };
        let fixity = constructor.fixity.map(fixity).map(|(side, level)| quote!(#side #level));
        if constructor.fields.is_empty() {
            constants.push(quote!(#rank #variant #name #fixity));
            continue;
        }
        let fields = (0..constructor.fields.len()).map(|at| match ('a'..='z').nth(at) {
            Some(letter) => format_ident!("{letter}"),
            None => format_ident!("field_{at}"),
        });
        let widths = constructor.arguments.iter().copied().map(Literal::usize_unsuffixed);
        others.push(quote!(#rank #variant(#(#fields),*) #name [#(#widths),*] #fixity));
    }
    let has_phantom = cx.variant_count(owner) > constructors.len();
    let phantom = has_phantom.then(|| cx.names.of_phantom(owner)).into_iter();
    quote!([#(#constants),*], [#(#others),*] #(, #phantom)*)
}
