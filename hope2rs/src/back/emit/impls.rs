//! Teaches the runtime about each of the program's types, and gives public ones Rust's own traits.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::code::{applied, string};
use super::{Context, exports};
use crate::base::Fixity;
use crate::core::{Constructor, ConstructorId, Definition, Type, TypeId};

pub(super) fn all(cx: &Context) -> TokenStream {
    cx.type_use.defined().filter(|&id| !cx.is_alias(id)).map(|id| impls(cx, id)).collect()
}

/// A type at its own parameters.
pub(super) fn general(cx: &Context, id: TypeId) -> Type {
    Type::named(id, (0..cx.program.types[id].params.len()).map(Type::Param))
}

/// A clone that is inlined merges with the `match` that follows it. A derived one is inlined only
/// if it is very small, and a very large one is better not.
pub(super) fn clones_inline(cx: &Context, id: TypeId) -> bool {
    let fields: usize = cx.program.types[id].constructors().iter().map(|it| it.fields.len()).sum();
    (4..40).contains(&fields)
}

pub(super) fn fixity(fixity: Fixity) -> TokenStream {
    let level = Literal::u8_unsuffixed(fixity.level);
    if fixity.groups_right {
        quote!(rt::Fixity::right(#level))
    } else {
        quote!(rt::Fixity::left(#level))
    }
}

fn impls(cx: &Context, id: TypeId) -> TokenStream {
    let is_scalar = cx.program.types.is_scalar(&general(cx, id));
    let (value_items, data_items) = match &cx.program.types[id].definition {
        Definition::Abstract => (of_abstract(), quote!()),
        Definition::Synonym(_) => (of_newtype(), quote!()),
        Definition::Data(constructors) => {
            let data = Enum { cx, id, constructors, is_scalar };
            let items = [data.inline(), data.compare(), data.shape(), data.trace()];
            (items.into_iter().collect(), data.constant())
        }
    };
    let (generics, ty) = (cx.generics(cx.program.types[id].params.len()), cx.ty(&general(cx, id)));
    let mut traits = vec![(cx.names.runtime("Value"), value_items), (quote!(rt::Data), data_items)];
    if clones_inline(cx, id) {
        let constructors = cx.program.types[id].constructors();
        let clone = Enum { cx, id, constructors, is_scalar }.clone_by_fields();
        traits.push((cx.names.prelude(quote!(clone), "Clone"), clone));
    }
    if cx.type_use.is_public(id) {
        traits.extend(standard_traits(cx).into_iter().take(if is_scalar { 1 } else { 3 }));
    }
    let impls = traits.iter().map(|(name, items)| quote!(impl #generics #name for #ty { #items }));
    let by_reference = cx.type_use.is_public(id).then(|| exports::by_reference(cx, &generics, &ty));
    impls.chain(by_reference).collect()
}

/// A scalar derives all but the first.
fn standard_traits(cx: &Context) -> [(TokenStream, TokenStream); 3] {
    let option = cx.names.prelude(quote!(option), "Option");
    let debug = quote! {
        fn fmt(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            rt::debug(self, formatter)
        }
    };
    let equal = quote!(
        fn eq(&self, other: &Self) -> bool {
            self.compare(other) == rt::Order::Equal
        }
    );
    let order = quote! {
        fn partial_cmp(&self, other: &Self) -> #option<::std::cmp::Ordering> {
            self.compare(other).ordering()
        }
    };
    [
        (quote!(::std::fmt::Debug), debug),
        (cx.names.prelude(quote!(cmp), "PartialEq"), equal),
        (cx.names.prelude(quote!(cmp), "PartialOrd"), order),
    ]
}

fn of_abstract() -> TokenStream {
    quote! {
        fn compare(&self, _: &Self) -> rt::Order { self.0.absurd() }
        fn shape(self) -> rt::Shape { self.0.absurd() }
    }
}

fn of_newtype() -> TokenStream {
    quote! {
        fn compare(&self, other: &Self) -> rt::Order { self.0.compare(&other.0) }
        fn shape(self) -> rt::Shape { self.0.shape() }
        fn trace_fields(&self, tracer: &mut rt::Tracer) { self.0.trace_fields(tracer) }
    }
}

struct Enum<'a> {
    cx: &'a Context<'a>,
    id: TypeId,
    constructors: &'a [Constructor],
    is_scalar: bool,
}

impl Enum<'_> {
    /// Constructors without fields need no cell.
    fn inline(&self) -> TokenStream {
        let constants = self.with_fields(false);
        if constants.is_empty() {
            return quote!();
        }
        let names = &self.cx.names;
        let option = names.prelude(quote!(option), "Option");
        let [some, none] = ["Some", "None"].map(|it| names.prelude(quote!(option::Option), it));
        let to_inline = if self.is_scalar {
            quote!(#some(*self as u64))
        } else {
            let tags = constants.iter().map(|&index| Literal::usize_unsuffixed(index));
            let constants = constants.iter().map(|&index| self.path(index));
            quote!(match self { #(#constants => #some(#tags),)* _ => #none })
        };
        let is_scalar = self.is_scalar.then(|| {
            quote!(
                const IS_SCALAR: bool = true;
            )
        });
        let (tag, from_tag) = self.by_tag(quote!());
        quote! {
            const INLINE: rt::Inline = rt::Inline::Tag;
            #is_scalar
            #[inline(always)]
            fn to_inline(&self) -> #option<u64> { #to_inline }
            #[inline(always)]
            fn from_inline(#tag: u64) -> Self { #from_tag }
        }
    }

    fn constant(&self) -> TokenStream {
        if self.with_fields(false).is_empty() {
            return quote!();
        }
        let (tag, from_tag) = self.by_tag(quote!(&));
        quote!(#[inline(always)] fn constant(#tag: u64) -> &'static Self { #from_tag })
    }

    /// A parameter, and the constant that it stands for.
    fn by_tag(&self, prefix: TokenStream) -> (TokenStream, TokenStream) {
        let mut others = self.with_fields(false);
        let last = self.path(others.pop().expect("there is a constant"));
        if others.is_empty() {
            return (quote!(_), quote!(#prefix #last));
        }
        let tags = others.iter().map(|&index| Literal::usize_unsuffixed(index));
        let others = others.iter().map(|&index| self.path(index));
        (quote!(tag), quote!(match tag { #(#tags => #prefix #others,)* _ => #prefix #last }))
    }

    fn compare(&self) -> TokenStream {
        let arms = self.with_fields(true).into_iter().map(|index| {
            let (left, right) = (self.pattern(index, "a"), self.pattern(index, "b"));
            let (lefts, rights) =
                (self.fields(index, "a").skip(1), self.fields(index, "b").skip(1));
            quote!((#left, #right) => a1.compare(b1) #(.then(#lefts, #rights))*,)
        });
        let body = if self.is_scalar {
            quote!(rt::Order::of(self, other))
        } else if self.cx.variant_count(self.id) == 1 {
            quote!(match (self, other) { #(#arms)* })
        } else {
            let ranks = self.constructors.iter().enumerate().map(|(index, constructor)| {
                let any =
                    applied(&self.path(index), constructor.fields.first().map(|_| quote!(..)));
                let rank = Literal::usize_unsuffixed(index);
                quote!(#any => #rank,)
            });
            let phantom = self.phantom_arm();
            quote! {
                let rank = |value: &Self| match value { #(#ranks)* #phantom };
                match (self, other) { #(#arms)* _ => rt::Order::of(rank(self), rank(other)) }
            }
        };
        quote!(fn compare(&self, other: &Self) -> rt::Order { #body })
    }

    fn shape(&self) -> TokenStream {
        let arms = self.constructors.iter().enumerate().map(|(index, constructor)| {
            let (pattern, name) = (self.pattern(index, "a"), string(&constructor.name));
            let widths = constructor.arguments.iter().copied().map(Literal::usize_unsuffixed);
            let fields = self.fields(index, "a");
            let shape = match constructor.fields.len() {
                _ if self.cx.program.types[self.id].is_set => {
                    quote!(rt::Shape::Set(#(#fields.part())*))
                }
                0 => quote!(rt::Shape::constant(#name)),
                _ => quote!(rt::Shape::data(#name, &[#(#widths),*], [#(#fields.part()),*])),
            };
            let fixity = constructor.fixity.map(fixity).into_iter();
            quote!(#pattern => #shape #(.infix(#fixity))*,)
        });
        let phantom = self.phantom_arm();
        quote!(fn shape(self) -> rt::Shape { match self { #(#arms)* #phantom } })
    }

    fn clone_by_fields(&self) -> TokenStream {
        let arms = (0..self.constructors.len()).map(|index| {
            let clones = self.fields(index, "a").map(|field| quote!(#field.clone()));
            let (pattern, clone) = (self.pattern(index, "a"), applied(&self.path(index), clones));
            quote!(#pattern => #clone,)
        });
        let phantom = self.phantom_arm();
        quote!(#[inline(always)] fn clone(&self) -> Self { match self { #(#arms)* #phantom } })
    }

    fn trace(&self) -> TokenStream {
        let holders = self.with_fields(true);
        if holders.is_empty() {
            return quote!();
        }
        let rest = (holders.len() < self.cx.variant_count(self.id)).then(|| quote!(_ => {}));
        let arms = holders.into_iter().map(|index| {
            let (pattern, fields) = (self.pattern(index, "a"), self.fields(index, "a"));
            quote!(#pattern => { #(#fields.trace(tracer));* })
        });
        quote!(fn trace_fields(&self, tracer: &mut rt::Tracer) { match self { #(#arms)* #rest } })
    }

    fn phantom_arm(&self) -> Option<TokenStream> {
        let name = self.cx.names.of_phantom(self.id);
        let has_phantom = self.cx.variant_count(self.id) > self.constructors.len();
        has_phantom.then(|| quote!(Self::#name(never) => never.absurd()))
    }

    fn with_fields(&self, wanted: bool) -> Vec<usize> {
        let indices = 0..self.constructors.len();
        indices.filter(|&index| self.constructors[index].fields.is_empty() != wanted).collect()
    }

    fn path(&self, index: usize) -> TokenStream {
        let name = self.cx.names.of_variant(ConstructorId { owner: self.id, index });
        quote!(Self::#name)
    }

    fn pattern(&self, index: usize, prefix: &str) -> TokenStream {
        applied(&self.path(index), self.fields(index, prefix))
    }

    fn fields(&self, index: usize, prefix: &str) -> impl Iterator<Item = Ident> {
        (1..=self.constructors[index].fields.len()).map(move |at| format_ident!("{prefix}{at}"))
    }
}
