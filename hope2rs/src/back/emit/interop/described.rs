//! `#[rust(path)] data`: the conversions between a Rust type and the enum that mirrors it in Hope.
//!
//! They name every variant and field, with no `..` and no `_`, so rustc checks the description.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::super::Context;
use super::super::code::applied;
use super::super::spelling::{Case, identifier, spell};
use super::super::types::angled;
use super::host::respanned;
use super::{functions, sharing};
use crate::base::Set;
use crate::core::{Constructor, ConstructorId, Item, RustPath, Type, TypeId};

pub(super) fn conversions(cx: &Context) -> TokenStream {
    // One that `private` hides has been refused already.
    let is_own = |id| cx.type_use.is_defined(id) && !cx.program.types[id].opaque;
    let own = cx.program.interop.described.iter().filter(|(id, _)| is_own(**id));
    let types = &cx.program.types;
    let is_recursive = |id: &TypeId| types.held_by(types.mentioned_by(*id)).contains(id);
    let recursive: Set<TypeId> =
        cx.program.interop.described.keys().copied().filter(is_recursive).collect();
    let may_be_deep = |ty: &Type| {
        let mut is_generic = false;
        ty.walk(&mut |part| is_generic |= part.head().is_none());
        is_generic || !types.held_by(ty.heads()).is_disjoint(&recursive)
    };
    own.map(|(&id, path)| Described::new(cx, id, path).implementations(&may_be_deep)).collect()
}

/// For an editor, a use of the Rust item at each place where a block names a described type or one
/// of its constructors. The first part goes with the items, and the second outside.
pub(super) fn links(cx: &Context) -> (TokenStream, TokenStream) {
    let (mut inside, mut outside) = (TokenStream::new(), TokenStream::new());
    let Some(input) = &cx.options.host.input else { return (inside, outside) };
    let link = |path: &TokenStream, name: &str| -> TokenStream {
        let mut start: Vec<TokenTree> = path.clone().into_iter().collect();
        let last = start.pop().into_token_stream();
        let ends = input.mentions(name).into_iter().map(|span| respanned(last.clone(), span));
        ends.map(|end| quote!(use #(#start)* #end as _;)).collect()
    };
    for (&id, path) in &cx.program.interop.described {
        let definition = &cx.program.types[id];
        let Some(mirror) = sharing::imported_type(cx, id) else {
            outside.extend(link(&Described::new(cx, id, path).path, &definition.name));
            continue;
        };
        inside.extend(link(&mirror, &definition.name));
        for constructor in
            definition.constructors().iter().filter(|own| own.name != definition.name)
        {
            let variant = identifier(&spell(&constructor.name, Case::UpperCamel));
            inside.extend(link(&quote!(#mirror::#variant), &constructor.name));
        }
    }
    (inside, outside)
}

/// Whether Rust's own `drop` of a field of this type may recurse without bound.
type MayBeDeep<'a> = &'a dyn Fn(&Type) -> bool;

/// One Rust type, as its attribute and its `data` describe it.
struct Described<'a> {
    cx: &'a Context<'a>,
    id: TypeId,
    /// The type's path with no arguments, as a pattern has it.
    path: TokenStream,
    /// The type with its arguments.
    ty: TokenStream,
    /// The attribute's `where` clause, without that word.
    bounds: TokenStream,
    /// Each type parameter, as a Rust type and as a Hope one.
    params: Vec<(Ident, Ident)>,
    /// Where the attribute has the path.
    span: Span,
}

impl<'a> Described<'a> {
    fn new(cx: &'a Context<'a>, id: TypeId, attribute: &RustPath) -> Self {
        let mut written = cx.options.host.tokens(attribute).into_iter();
        let is_where =
            |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "where");
        let ty: Vec<TokenTree> = written.by_ref().take_while(|token| !is_where(token)).collect();
        let is_angle =
            |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == '<');
        let arguments = ty.iter().position(is_angle);
        let name = ty[..arguments.unwrap_or(ty.len())]
            .iter()
            .rposition(|token| !matches!(token, TokenTree::Punct(_)));
        let path: TokenStream = ty[..=name.expect("a path has a name")].iter().cloned().collect();

        let param = |(index, name): (usize, &_)| {
            (rust_name(cx, name, Case::UpperCamel), format_ident!("__Hope{index}"))
        };
        let params: Vec<_> =
            cx.program.types[id].params.iter().map(|name| &**name).enumerate().map(param).collect();
        let implied =
            arguments.is_none().then(|| angled(params.iter().map(|(rust, _)| quote!(#rust))));
        let (ty, span) = (quote!(#(#ty)* #implied), cx.options.host.locate(attribute.span));
        Described { cx, id, path, ty, bounds: written.collect(), params, span }
    }

    fn implementations(&self, may_be_deep: MayBeDeep) -> TokenStream {
        let Described { cx, ty, bounds, .. } = self;
        let (runtime, result) = (&cx.options.runtime, quote!(::std::result::Result));
        let (rust, hope): (Vec<_>, Vec<_>) = self.params.iter().cloned().unzip();
        let generics = quote!(<#(#rust, #hope: #runtime::Value),*>);
        let name = functions::item(cx, cx.type_name(self.id));
        let arguments = angled(hope.iter().map(|param| quote!(#param)));
        let mirror = quote!(#name #arguments);
        let goes_in =
            quote!(#(#rust: #runtime::ToHope<#hope> + #runtime::internal::Counterpart<#hope>,)*);

        let constructors = cx.program.types[self.id].constructors();
        let ids = (0..constructors.len()).map(|index| ConstructorId { owner: self.id, index });
        let (inward, mut outward): (TokenStream, TokenStream) =
            ids.map(|id| self.arms(id, may_be_deep)).unzip();
        if cx.variant_count(self.id) > constructors.len() {
            let phantom = cx.names.of_phantom(self.id);
            outward.extend(quote!(#name::#phantom(never) => never.absurd(),));
        }
        // A record can wait in its `Vec` if it borrows nothing, and if to drop it takes little stack.
        let is_shallow = !constructors.iter().flat_map(|own| &own.fields).any(may_be_deep);
        let can_wait = is_shallow && self.params.is_empty() && !ty.to_string().contains('\'');
        let (list, vec) = (quote!(#runtime::List<#mirror>), quote!(::std::vec::Vec<Self>));
        let unconverted = quote!(#runtime::internal::described::unconverted(hope_items));
        let vec_to_hope = can_wait.then(|| {
            quote! {
                #[inline]
                fn vec_to_hope(hope_items: #vec) -> #result<#runtime::Lazy<#list>, #runtime::Error> {
                    #result::Ok(#runtime::Lazy::ready(#unconverted))
                }
            }
        });
        let this = quote_spanned!(self.span=> self);
        let lints = super::super::lints::of_rust_function(cx);
        let mut items = quote! {
            #lints
            impl #generics #runtime::ToHope<#mirror> for #ty where #goes_in #bounds {
                #[inline]
                fn try_to_hope(&#this) -> #result<#runtime::Lazy<#mirror>, #runtime::Error> {
                    #result::Ok(#runtime::Lazy::ready(match #this { #inward }))
                }
                #vec_to_hope
            }
            #lints
            impl #generics #runtime::internal::Counterpart<#mirror> for #ty where #goes_in #bounds {}
            #lints
            impl #generics #runtime::FromHope<#mirror> for #ty where #(#rust: #runtime::FromHope<#hope>,)* #bounds {
                #[inline]
                fn from_lazy(value: #runtime::Lazy<#mirror>) -> #result<Self, #runtime::Error> {
                    #result::Ok(match value.into_ready() { #outward })
                }
            }
        };
        // Only the crate that defines a type may give it a default Hope type.
        for passed in [quote!(#ty), quote!(&#ty)].iter().filter(|_| cx.options.host.defines_types) {
            items.extend(quote! {
                impl #generics #runtime::IntoHope for #passed
                where #(#rust: #runtime::IntoHope<Hope = #hope>,)* #goes_in #bounds {
                    type Hope = #mirror;
                    fn into_hope(self) -> #mirror { #runtime::internal::declared(self) }
                }
            });
        }
        items
    }

    /// The arm that takes a variant into Hope, and the one that brings it out.
    fn arms(&self, id: ConstructorId, may_be_deep: MayBeDeep) -> (TokenStream, TokenStream) {
        let (cx, constructor) = (self.cx, self.cx.program.types.constructor(id));
        let place = cx.program.interop.places.get(&Item::Constructor(id));
        let span = place.map_or(self.span, |&place| cx.options.host.locate(place));
        let runtime = &cx.options.runtime;
        let helpers = quote!(#runtime::internal::described);

        let variant = self.variant(constructor);
        let owner =
            variant.iter().fold(self.name(), |owner, variant| format!("{owner}::{variant}"));
        let (mut members, mut names) = (Vec::new(), Vec::new());
        let (mut inward, mut conversions, mut outward) = (Vec::new(), Vec::new(), Vec::new());
        for (position, ty) in constructor.fields.iter().enumerate() {
            let member = match constructor.labels.get(position) {
                Some(label) => rust_name(cx, &label.name, Case::Snake).into_token_stream(),
                None => Literal::usize_unsuffixed(position).into_token_stream(),
            };
            let name = format_ident!("hope_field_{position}");
            let field =
                format!("the field `{}` of `{owner}`", member.to_string().trim_start_matches("r#"));
            if ty.head().is_some_and(|head| cx.program.interop.opaque.contains_key(&head)) {
                inward.push(quote!(#helpers::to_opaque_field(#name)));
                outward.push(quote!(#helpers::from_opaque_field(#name)));
            } else {
                inward.push(quote!(#helpers::to_field(#name, #field)?));
                let (convert, take) = match may_be_deep(ty) {
                    true => (quote!(from_deep_field), quote!(.take())),
                    false => (quote!(from_field), quote!()),
                };
                conversions.push(quote!(let #name = #helpers::#convert(#name, #field)?;));
                outward.push(quote!(#name #take));
            }
            members.push(member);
            names.push(name.into_token_stream());
        }
        let (path, variant) =
            (&self.path, respanned(variant.map(|name| quote!(::#name)).unwrap_or_default(), span));
        let rust = |fields: &[TokenStream]| {
            let fields = respanned(quote!({ #(#members: #fields),* }), span);
            quote!(#path #variant #fields)
        };
        let mirror = |fields: &[TokenStream]| {
            let value = applied(&cx.constructor(id, cx.variant(id)), fields.iter().cloned());
            respanned(functions::item(cx, value), span)
        };
        let (rust_pattern, mirror_pattern) = (rust(&names), mirror(&names));
        let (mirror_value, rust_value) = (mirror(&inward), rust(&outward));
        let conversions = respanned(quote!(#(#conversions)*), span);
        (
            quote!(#rust_pattern => #mirror_value,),
            quote!(#mirror_pattern => { #conversions #rust_value }),
        )
    }

    /// The Rust type's own name.
    fn name(&self) -> String {
        let last = super::host::last_word(self.path.clone());
        last.trim_start_matches("r#").to_owned()
    }

    /// The variant that a constructor stands for. The one constructor of a struct has the type's name.
    fn variant(&self, constructor: &Constructor) -> Option<Ident> {
        let (cx, definition) = (self.cx, &self.cx.program.types[self.id]);
        let (own, whole) = (self.name(), rust_name(cx, &constructor.name, Case::UpperCamel));
        let is_namesake =
            whole == own || whole == rust_name(cx, &definition.name, Case::UpperCamel);
        if is_namesake && definition.constructors().len() == 1 {
            return None;
        }
        let unqualified = constructor.name.strip_prefix(&format!("{own}_"));
        Some(unqualified.map_or(whole, |name| rust_name(cx, name, Case::UpperCamel)))
    }
}

/// What Rust calls a variant, a field or a parameter: the name itself if it is already in Rust's case.
fn rust_name(cx: &Context, name: &str, case: Case) -> Ident {
    if cx.options.host.defines_types {
        return identifier(name.trim_end_matches('\''));
    }
    let suits = match case {
        Case::UpperCamel => name.starts_with(char::is_uppercase),
        Case::Snake => !name.contains(char::is_uppercase),
    };
    let is_name = suits && syn::parse_str::<Ident>(&format!("r#{name}")).is_ok();
    if is_name { identifier(name) } else { identifier(&spell(name, case)) }
}
