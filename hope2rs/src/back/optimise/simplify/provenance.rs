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
use crate::base::{Map, Name, Set};
use crate::core::{Comment, Function, FunctionId, Program};

#[derive(Default)]
pub(super) struct Provenances(Map<FunctionId, Provenance>);

#[derive(Clone)]
pub(super) struct Provenance {
    /// The function of the source that this is a copy of.
    original: FunctionId,
    /// The functions of the source that have been built into it, with repeats.
    ingredients: Vec<FunctionId>,
    /// The function whose call asked for it.
    parent: FunctionId,
}

impl Provenances {
    /// The provenance of a copy for this shape, unless the whistle blows.
    pub fn admit(&self, shape: &CallShape, parent: FunctionId) -> Option<Provenance> {
        let mut ingredients = self.ingredients(shape.function).to_vec();
        let own = ingredients.len();
        for function in shape.args.iter().filter_map(Shape::function) {
            ingredients.push(self.original(function));
            ingredients.extend(self.ingredients(function));
        }
        let new = Provenance { original: self.original(shape.function), ingredients, parent };
        let mut ancestors =
            std::iter::successors(self.0.get(&parent), |older| self.0.get(&older.parent));
        let grows = new.ingredients.len() > own && ancestors.any(|older| older.embeds_in(&new));
        (!grows).then_some(new)
    }

    pub fn record(&mut self, copy: FunctionId, provenance: Provenance) {
        self.0.insert(copy, provenance);
    }

    fn original(&self, id: FunctionId) -> FunctionId {
        self.0.get(&id).map_or(id, |provenance| provenance.original)
    }

    fn ingredients(&self, id: FunctionId) -> &[FunctionId] {
        self.0.get(&id).map_or(&[], |provenance| &provenance.ingredients)
    }
}

impl Provenance {
    fn embeds_in(&self, new: &Provenance) -> bool {
        let times = |all: &[FunctionId], id| all.iter().filter(|&part| part == id).count();
        self.original == new.original
            && (1..new.ingredients.len()).contains(&self.ingredients.len())
            && (self.ingredients.iter())
                .all(|id| times(&self.ingredients, id) <= times(&new.ingredients, id))
    }

    /// The function that the copy is named and placed by: the first of the user's in it, if any.
    pub fn subject<'a>(&self, program: &'a Program) -> &'a Function {
        self.parts(program)
            .find(|part| !part.site.is_in_library())
            .unwrap_or(&program[self.original])
    }

    fn parts<'a>(&self, program: &'a Program) -> impl Iterator<Item = &'a Function> {
        std::iter::once(&self.original).chain(&self.ingredients).map(|&id| &program[id])
    }

    /// A copy of the library's `filter` for a lambda in the user's `extend` is `extend_filter`, or
    /// `extend_filter_safe` if the lambda calls the user's `safe`.
    pub fn name(&self, program: &Program) -> Name {
        let (original, subject) = (&program[self.original], self.subject(program));
        let Some(&first) = self.ingredients.first() else { return original.name.clone() };
        let (own, first) = (original.owner(), program[first].owner());
        let is_news =
            |other: &&Function| !other.site.is_in_library() && other.owner() != subject.owner();
        if subject.site != original.site {
            let mut callees = Vec::new();
            subject
                .body
                .walk(&mut |expr| callees.extend(expr.callee().map(|(id, _)| &program[id])));
            let callee = callees.into_iter().find(is_news).map(Function::owner);
            return Vec::from_iter([subject.owner(), own].into_iter().chain(callee))
                .join("_")
                .into();
        }
        match self.parts(program).chain([&program[self.parent]]).find(is_news) {
            Some(user) if original.site.is_in_library() => format!("{}_{own}", user.owner()).into(),
            Some(user) => format!("{own}_{}", user.owner()).into(),
            None if first != own => format!("{own}_{first}").into(),
            None => original.name.clone(),
        }
    }

    /// Says what the copy is made of, the user's code first, and quotes that code.
    pub fn comment(&self, program: &Program) -> Comment {
        /// A longer list is cut short.
        const MOST_LISTED: usize = 4;
        let subject = self.subject(program);
        let mut parts: Vec<&Function> = self.parts(program).collect();
        parts.sort_by_key(|part| part.site.is_in_library());
        let mut others: Set<String> = parts.into_iter().map(Function::description).collect();
        let mut heading = others.shift_remove_index(0).expect("the subject comes first");
        heading[..1].make_ascii_uppercase();
        let mut others = Vec::from_iter(others);
        if others.len() > MOST_LISTED {
            others.splice(MOST_LISTED - 1.., ["more".to_owned()]);
        }
        let note = match &others[..] {
            [] if self.ingredients.is_empty() => {
                format!("{heading}, with its arguments spread out.")
            }
            [] => format!("{heading}, combined with itself."),
            [only] => format!("{heading}, combined with {only}."),
            [first @ .., last] => {
                format!("{heading}, combined with {} and {last}.", first.join(", "))
            }
        };
        let equations = if subject.site.is_in_library() {
            "".into()
        } else {
            subject.comment.equations.clone()
        };
        Comment { note: note.into(), equations }
    }
}
