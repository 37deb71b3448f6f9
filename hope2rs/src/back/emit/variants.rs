//! The workers that the output calls for.
//!
//! A worker owns its arguments, so that it can free a structure as it goes. Where the caller will
//! keep the structure anyway, counting each step is wasted work, and it gets a *variant* that
//! borrows instead. Only the variants that something calls are written.

use proc_macro2::{Ident, TokenStream};

use super::{Context, body};
use crate::base::Map;
use crate::core::FunctionId;

pub(super) const MOST_BORROWING_VARIANTS: usize = 2;

#[derive(Clone)]
pub(super) struct Variant {
    pub function: FunctionId,
    /// The positions of the parameters that are references, in order.
    pub borrowed: Vec<usize>,
    pub name: Ident,
}

#[derive(Default)]
pub(super) struct Variants {
    known: Map<FunctionId, Vec<Variant>>,
    unwritten: Vec<Variant>,
}

impl Variants {
    pub fn owning(&mut self, cx: &Context, function: FunctionId) -> Ident {
        self.request(cx, function, Vec::new()).name
    }

    /// A variant that borrows nothing but what is offered.
    pub fn request(&mut self, cx: &Context, function: FunctionId, offered: Vec<usize>) -> Variant {
        let known = self.known.entry(function).or_default();
        let borrowing = known.iter().filter(|variant| !variant.borrowed.is_empty()).count();
        let borrowed = if borrowing < MOST_BORROWING_VARIANTS {
            offered
        } else {
            let fits = |it: &&Vec<usize>| it.iter().all(|position| offered.contains(position));
            let fitting = known.iter().map(|variant| &variant.borrowed).filter(fits);
            fitting.max_by_key(|borrowed| borrowed.len()).cloned().unwrap_or_default()
        };
        if let Some(variant) = known.iter().find(|variant| variant.borrowed == borrowed) {
            return variant.clone();
        }
        let number = if borrowed.is_empty() { 0 } else { borrowing + 1 };
        let name = cx.names.of_worker(function, number).clone();
        let variant = Variant { function, borrowed, name };
        known.push(variant.clone());
        self.unwritten.push(variant.clone());
        variant
    }

    /// Every variant asked for so far, and all that those call, in the order of the source.
    pub fn define_all(&mut self, cx: &Context) -> TokenStream {
        let mut written = Vec::new();
        while let Some(variant) = self.unwritten.pop() {
            let definition = body::worker(cx, self, &variant);
            written.push(((variant.function, variant.borrowed), definition));
        }
        written.sort_by(|left, right| left.0.cmp(&right.0));
        written.into_iter().map(|(_, definition)| definition).collect()
    }
}
