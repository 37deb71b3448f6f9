//! Whether a type produces or consumes values of each parameter, which shapes its map.

use super::recursion::parts;
use crate::base::Map;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::core::{Type, TypeId};
use crate::front::hope::environment::Polarity;
use crate::front::hope::resolve::Scope;
use crate::front::hope::syntax::Head;

impl Polarity {
    pub const UNUSED: Polarity = Polarity { positive: false, negative: false };
    pub const POSITIVE: Polarity = Polarity { positive: true, negative: false };
    pub const NEGATIVE: Polarity = Polarity { positive: false, negative: true };
    pub const BOTH: Polarity = Polarity { positive: true, negative: true };

    fn or(self, other: Polarity) -> Polarity {
        Polarity {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
        }
    }

    /// Of a place under a parameter of polarity `inner`, in a type that stands in this place.
    fn then(self, inner: Polarity) -> Polarity {
        Polarity {
            positive: self.positive && inner.positive || self.negative && inner.negative,
            negative: self.positive && inner.negative || self.negative && inner.positive,
        }
    }
}

/// What a mark in the head of an `abstype` declares.
pub(super) fn marked(param: &str) -> Option<Polarity> {
    match param {
        "pos" => Some(Polarity::POSITIVE),
        "neg" => Some(Polarity::NEGATIVE),
        "none" => Some(Polarity::UNUSED),
        _ => None,
    }
}

/// The least polarities that suit some definitions which may mention each other.
pub(super) fn infer(scope: Scope, group: &[TypeId]) -> Map<TypeId, Vec<Polarity>> {
    let types = &scope.env.types;
    let unused = |id: TypeId| vec![Polarity::UNUSED; types[id].params.len()];
    let mut known: Map<_, _> = group.iter().map(|&id| (id, unused(id))).collect();
    loop {
        let mut is_stable = true;
        for &id in group.iter().rev() {
            let mut found = unused(id);
            parts(types, id)
                .into_iter()
                .for_each(|ty| visit(scope, &known, ty, Polarity::POSITIVE, &mut found));
            is_stable &= known[&id] == found;
            known[&id] = found;
        }
        if is_stable {
            return known;
        }
    }
}

fn visit(
    scope: Scope,
    known: &Map<TypeId, Vec<Polarity>>,
    ty: &Type,
    place: Polarity,
    found: &mut [Polarity],
) {
    match ty {
        Type::Param(index) => found[*index] = found[*index].or(place),
        Type::Named(id, arguments) => {
            let polarities = known.get(id).unwrap_or_else(|| &scope.functor(*id).polarities);
            for (argument, &inner) in arguments.iter().zip(polarities) {
                visit(scope, known, argument, place.then(inner), found);
            }
        }
    }
}

/// A definition may use each parameter only as its `abstype` has declared.
pub(super) fn check(
    head: &Head,
    found: &[Polarity],
    declared: &[Polarity],
    abstype: Span,
) -> Result<(), Box<Diagnostic>> {
    for ((param, found), &declared) in head.params.iter().zip(found).zip(declared) {
        let (mark, fault) = match declared {
            _ if found.or(declared) == declared => continue,
            Polarity::POSITIVE => ("pos", "is used negatively, as on the left of `->`"),
            Polarity::NEGATIVE => ("neg", "is used positively"),
            _ => ("none", "is used"),
        };
        let error = Diagnostic::error(
            param.span,
            format!("`{}` {fault}, but was declared `{mark}`", param.name),
        )
        .related(abstype, "declared here")
        .help(format!("a variable in place of `{mark}` allows every use"));
        return Err(error.into());
    }
    Ok(())
}
