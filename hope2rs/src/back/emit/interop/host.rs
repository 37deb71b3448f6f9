//! Where the output will stand, and how it reaches the Rust that the program names from there.

use std::rc::Rc;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::super::Context;
use crate::base::source;
use crate::core::{Item, RustPath};

#[derive(Default)]
pub(crate) struct Host {
    /// The module that will enclose the items, unless they make a file of their own.
    pub module: Option<Ident>,
    pub input: Option<Rc<dyn MacroInput>>,
    /// No module can see the types that the body of a function defines.
    pub is_in_function: bool,
    /// Whether the host defines the types that the program describes, under the very same names.
    pub defines_types: bool,
}

/// The tokens of a macro's call, by their places in the Hope.
pub(crate) trait MacroInput {
    /// A span that belongs to the expansion, and points at the place.
    fn locate(&self, place: source::Span) -> Span;

    /// The tokens as they were written, which may mean more than their text.
    fn tokens(&self, place: source::Span) -> Option<TokenStream>;

    /// For an editor, the span of each token that is this word.
    fn mentions(&self, word: &str) -> Vec<Span>;
}

impl Host {
    pub fn is_macro(&self) -> bool {
        self.input.is_some()
    }

    pub(super) fn locate(&self, place: source::Span) -> Span {
        self.input.as_ref().map_or(Span::call_site(), |input| input.locate(place))
    }

    pub(super) fn tokens(&self, path: &RustPath) -> TokenStream {
        let written = self.input.as_ref().and_then(|input| input.tokens(path.span));
        written.unwrap_or_else(|| {
            let tokens = path.text.parse().expect("the front end has parsed it");
            respanned(tokens, self.locate(path.span))
        })
    }
}

impl Context<'_> {
    /// The name of an item where it is defined, which an editor's "go to definition" follows.
    pub(in super::super) fn defining(&self, name: &Ident, item: Item) -> Ident {
        let mut name = name.clone();
        if let Some(&place) = self.program.interop.places.get(&item) {
            name.set_span(self.options.host.locate(place));
        }
        name
    }
}

pub(crate) fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}

/// The last word of a path.
pub(super) fn last_word(path: TokenStream) -> String {
    match path.into_iter().last() {
        Some(TokenTree::Group(fragment)) => last_word(fragment.stream()),
        last => last.map(|word| word.to_string()).unwrap_or_default(),
    }
}

/// The type that the `#[rust] abstype` at some position holds.
pub(super) fn rust_type(cx: &Context, position: usize) -> TokenStream {
    let (path, name) = (&cx.program.interop.opaque[position], type_name(position));
    if is_direct(cx, path) {
        cx.options.host.tokens(path)
    } else if cx.options.host.is_in_function {
        quote!(<() as hope_host::Types>::#name)
    } else {
        quote!(hope_host::#name)
    }
}

/// The module of the import at some position.
pub(super) fn rust_module(cx: &Context, position: usize) -> TokenStream {
    let (path, name) = (&cx.program.interop.imports[position].path, module_name(position));
    if is_direct(cx, path) { cx.options.host.tokens(path) } else { quote!(hope_host::#name) }
}

/// A module that sees what the macro's call sees, and names the paths that depend on it. In a
/// function a trait takes its place for types, and the `impl` of that goes outside.
pub(super) fn surroundings(cx: &Context) -> (TokenStream, TokenStream) {
    let (interop, host) = (&cx.program.interop, &cx.options.host);
    let (mut inside, mut names, mut types) = (TokenStream::new(), Vec::new(), Vec::new());
    for (position, import) in interop.imports.iter().enumerate() {
        let (path, name) = (from_grandchild(host.tokens(&import.path)), module_name(position));
        inside
            .extend((!is_direct(cx, &import.path)).then(|| quote!(pub(super) use #path as #name;)));
    }
    for (position, (&id, path)) in interop.opaque.iter().enumerate() {
        if !is_direct(cx, path) && !interop.is_imported(id) {
            names.push(type_name(position));
            types.push(host.tokens(path));
        }
    }
    let (module, mut outside) = (&host.module, TokenStream::new());
    if host.is_in_function && !names.is_empty() {
        inside.extend(quote!(pub(in super::super) trait Types { #(type #names;)* }));
        outside = quote!(impl #module::hope_host::Types for () { #(type #names = #types;)* });
    } else {
        let types = types.into_iter().map(from_grandchild);
        inside.extend(quote!(#(pub type #names = #types;)*));
    }
    let module = quote!(#[doc(hidden)] pub(super) mod hope_host { use super::super::*; #inside });
    (if inside.is_empty() { inside } else { module }, outside)
}

fn type_name(position: usize) -> Ident {
    format_ident!("HopeType{position}")
}

fn module_name(position: usize) -> Ident {
    format_ident!("hope_module_{position}")
}

/// Whether a path means the same beside the items as it does where the program names it.
fn is_direct(cx: &Context, path: &RustPath) -> bool {
    let text = path.text.replace(' ', "");
    let is_absolute = text == "crate" || text.starts_with("crate::") || text.starts_with("::");
    cx.options.host.module.is_none() || is_absolute && !text.contains('<')
}

/// Starts each `self::` and `super::` two modules further out.
fn from_grandchild(path: TokenStream) -> TokenStream {
    let (mut moved, mut colons) = (TokenStream::new(), 0);
    for token in path {
        match &token {
            TokenTree::Ident(word) if colons < 2 && word == "self" => {
                moved.extend(quote!(super::super))
            }
            TokenTree::Ident(word) if colons < 2 && word == "super" => {
                moved.extend(quote!(super::super::#word))
            }
            TokenTree::Group(group) => {
                let inside = Group::new(group.delimiter(), from_grandchild(group.stream()));
                moved.extend([TokenTree::Group(inside)])
            }
            _ => moved.extend([token.clone()]),
        }
        let is_colon = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':');
        colons = if is_colon { colons + 1 } else { 0 };
    }
    moved
}
