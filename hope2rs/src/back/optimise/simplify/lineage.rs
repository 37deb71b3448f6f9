//! What each specialised copy is made of. That gives it a name, and tells when to stop.
//!
//! ```text
//! numeral n = ... numeral(n div 10) <> [digit]
//! ```
//!
//! To fuse `<>` with `numeral` meets `<>` applied to that very fusion, and so on for ever. So a copy
//! is refused if it has all the ingredients of one that asked for it. Supercompilers call such a
//! test the *whistle*.

use super::specialise::{CallShape, Shape};
use crate::base::{Map, Name};
use crate::core::{Comment, FunctionId, Program};

#[derive(Default)]
pub(super) struct Lineages(Map<FunctionId, Lineage>);

#[derive(Clone)]
pub(super) struct Lineage {
    /// The function of the source that this is a copy of.
    original: FunctionId,
    /// The functions of the source that have been built into it, with repeats.
    ingredients: Vec<FunctionId>,
    /// The function whose call asked for it.
    parent: FunctionId,
}

impl Lineages {
    /// The lineage of a copy for this shape, unless the whistle blows.
    pub fn admit(&self, shape: &CallShape, parent: FunctionId) -> Option<Lineage> {
        let mut ingredients = self.ingredients(shape.function).to_vec();
        let own = ingredients.len();
        for function in shape.args.iter().filter_map(Shape::function) {
            ingredients.push(self.original(function));
            ingredients.extend(self.ingredients(function));
        }
        let new = Lineage { original: self.original(shape.function), ingredients, parent };
        let mut ancestors = std::iter::successors(self.0.get(&parent), |it| self.0.get(&it.parent));
        let grows = new.ingredients.len() > own && ancestors.any(|older| older.embeds_in(&new));
        (!grows).then_some(new)
    }

    pub fn record(&mut self, copy: FunctionId, lineage: Lineage) {
        self.0.insert(copy, lineage);
    }

    fn original(&self, id: FunctionId) -> FunctionId {
        self.0.get(&id).map_or(id, |lineage| lineage.original)
    }

    fn ingredients(&self, id: FunctionId) -> &[FunctionId] {
        self.0.get(&id).map_or(&[], |lineage| &lineage.ingredients)
    }
}

impl Lineage {
    fn embeds_in(&self, new: &Lineage) -> bool {
        let times = |all: &[FunctionId], id| all.iter().filter(|&it| it == id).count();
        self.original == new.original
            && (1..new.ingredients.len()).contains(&self.ingredients.len())
            && (self.ingredients.iter())
                .all(|id| times(&self.ingredients, id) <= times(&new.ingredients, id))
    }

    /// A copy of the library's `filter` for the user's `sieve` is `sieve_filter`.
    pub fn name(&self, program: &Program) -> Name {
        let original = &program[self.original];
        if self.ingredients.is_empty() {
            return original.name.clone();
        }
        let others = self.ingredients.iter().chain([&self.parent]).map(|&id| &program[id]);
        let mut users = others.filter(|it| !it.site.is_in_library() && it.site != original.site);
        let (own, first) = (original.owner(), program[self.ingredients[0]].owner());
        match users.next().map(|it| it.owner()) {
            Some(user) if original.site.is_in_library() => format!("{user}_{own}").into(),
            Some(user) if user != own => format!("{own}_{user}").into(),
            None if first != own => format!("{own}_{first}").into(),
            _ => original.name.clone(),
        }
    }

    pub fn comment(&self, program: &Program) -> Comment {
        let original = &program[self.original];
        let mut parts: Vec<String> = Vec::new();
        for part in self.ingredients.iter().map(|&id| program[id].description()) {
            parts.extend((!parts.contains(&part)).then_some(part));
        }
        let mut subject = original.description();
        subject[..1].make_ascii_uppercase();
        parts.retain(|part| *part != original.description() || self.ingredients.len() == 1);
        let note = match &parts[..] {
            [] => format!("{subject}, with its arguments spread out."),
            [only] => format!("{subject}, specialised for {only}."),
            [first, second] if subject.starts_with('`') => {
                format!("{subject}, specialised for {first} and {second}.")
            }
            [first, ..] => format!("{subject}, specialised for {first} and more."),
        }
        .into();
        let is_quoted = !original.site.is_in_library();
        Comment {
            note,
            equations: if is_quoted { original.comment.equations.clone() } else { "".into() },
        }
    }
}
