//! The workers that the output calls for.
//!
//! A worker owns its arguments, so that it can free a structure as it goes. Where the caller will
//! keep the structure anyway, counting each step is wasted work, and it gets a *variant* that
//! borrows instead. Only the variants that something calls are written.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Context, body, docs};
use crate::base::{Map, Set};
use crate::core::FunctionId;

#[derive(Clone)]
pub(super) struct Variant {
    pub function: FunctionId,
    /// The positions of the parameters that are references, in order.
    pub borrowed: Vec<usize>,
    /// Whether it is the copy for speculations, which gives up rather than force a thunk or fail.
    pub is_attempt: bool,
    pub name: Ident,
}

#[derive(Default)]
pub(super) struct Variants {
    /// The variants of each function: one that owns, or one that borrows, or both.
    known: Map<FunctionId, Vec<Variant>>,
    /// The functions that speculations call.
    attempted: Set<FunctionId>,
    unwritten: Vec<Variant>,
    /// The workers that the interface calls.
    visible: Set<Ident>,
}

impl Variants {
    /// The name of the variant that owns its arguments, for a call from outside the workers.
    pub fn owning(&mut self, cx: &Context, function: FunctionId) -> Ident {
        let name = self.request(cx, function, Vec::new()).name;
        self.visible.insert(name.clone());
        name
    }

    /// The name of the copy for speculations.
    pub fn attempting(&mut self, cx: &Context, function: FunctionId) -> Ident {
        let name = cx.names.of_attempt(function).clone();
        if self.attempted.insert(function) {
            let (borrowed, name) = (Vec::new(), name.clone());
            self.unwritten.push(Variant { function, borrowed, is_attempt: true, name });
        }
        name
    }

    /// A variant that borrows nothing but what is offered.
    pub fn request(&mut self, cx: &Context, function: FunctionId, offered: Vec<usize>) -> Variant {
        let known = self.known.entry(function).or_default();
        let borrowed = match known.iter().find(|variant| !variant.borrowed.is_empty()) {
            None if offered.iter().any(|&at| cx.conventions.descends(function, at)) => offered,
            Some(old) if old.borrowed.iter().all(|at| offered.contains(at)) => return old.clone(),
            _ => Vec::new(),
        };
        if let Some(variant) = known.iter().find(|variant| variant.borrowed == borrowed) {
            return variant.clone();
        }
        let name = cx.names.of_worker(function, !borrowed.is_empty()).clone();
        let variant = Variant { function, borrowed, is_attempt: false, name };
        known.push(variant.clone());
        self.unwritten.push(variant.clone());
        variant
    }

    /// Every variant asked for so far, and all that those call: the user's in the order of the
    /// source, and then the library's.
    pub fn define_all(&mut self, cx: &Context) -> TokenStream {
        let mut written = Vec::new();
        while let Some(variant) = self.unwritten.pop() {
            written.push((body::worker(cx, self, &variant), variant));
        }
        let sites = cx.program.roots().last().into_iter().chain(cx.program.ids());
        let files: Set<_> = sites.map(|id| &cx.program[id].site.file).collect();
        written.sort_by_key(|(_, Variant { function, borrowed, is_attempt, .. })| {
            let site = &cx.program[*function].site;
            (
                site.is_in_library(),
                files.get_index_of(&site.file),
                site.line,
                *function,
                (*is_attempt, borrowed.len()),
            )
        });
        let (mut quoted, mut previous) = (Set::default(), None);
        let with_comment = |(definition, variant): &(TokenStream, Variant)| {
            let function = &cx.program[variant.function];
            let (note, equations) = (&function.comment.note, &function.comment.equations);
            let text = match previous.replace(variant.function) == Some(variant.function) {
                _ if variant.is_attempt => {
                    format!("`{}`, if all that it reads is evaluated.", function.name)
                }
                true => "The same, for a caller that keeps the structure.".to_owned(),
                false if quoted.insert((&function.site, equations)) => {
                    format!("{note}\n{equations}")
                }
                false if note.is_empty() => format!("Another version of `{}`.", function.name),
                false => note.to_string(),
            };
            let comment = docs::remark(cx, &text);
            let visibility = self.visible.contains(&variant.name).then(|| quote!(pub(super)));
            let inline = cx.inlined.contains(&variant.function).then(|| quote!(#[inline(always)]));
            quote!(#comment #inline #visibility #definition)
        };
        written.iter().map(with_comment).collect()
    }
}
