//! Overload resolution: the types round a name choose among its meanings.

use super::{Graph, Inference, OpenUse, Printer, Ty};
use crate::base::diagnostic::Diagnostic;
use crate::core::Type;
use crate::front::hope::environment::Value;
use crate::front::hope::resolve::Scope;

impl Inference<'_> {
    /// Drops the meanings that do not fit, and takes any that is left alone, until nothing changes.
    pub(super) fn choose_meanings(&mut self) {
        let env = self.graph.scope.env;
        let mut open: Vec<(OpenUse, Vec<(Value, Ty)>)> = Vec::new();
        for it in std::mem::take(&mut self.open) {
            let graph = &mut self.graph;
            let mut meanings = it.meanings.to_vec();
            meanings.retain(|&value| !graph.clashes(env.type_of(value).0, it.ty));
            let typed = |value| (value, graph.instantiate(env.type_of(value)).0);
            let candidates = meanings.into_iter().map(typed).collect();
            open.push((it, candidates));
        }
        let mut before = usize::MAX;
        while open.len() < before {
            before = open.len();
            open.retain_mut(|(it, candidates)| {
                candidates.retain(|&(_, ty)| self.graph.would_unify(ty, it.ty));
                let [(only, _)] = candidates[..] else { return true };
                let ty = self.decide(it.id, only);
                !self.graph.unify(ty, it.ty)
            });
            // What one use settles may pass inwards or outwards, so the passes go both ways.
            open.reverse();
        }
        // The other uses are likely to be open only because this one is.
        let worst =
            open.iter().min_by_key(|(it, candidates)| (!candidates.is_empty(), it.span.start));
        let error = worst.map(|(it, candidates)| self.undecided(it, candidates));
        self.errors.extend(error);
    }

    fn undecided(&self, open: &OpenUse, fitting: &[(Value, Ty)]) -> Diagnostic {
        let scope = self.graph.scope;
        let name = scope.env.name_of(open.meanings[0]);
        // A reader's first argument, which is standard input, is not written.
        let is_reader = scope.rules.readers().contains(&open.meanings[0]);
        let needed = self.graph.result_of(open.ty).filter(|_| is_reader).unwrap_or(open.ty);
        let needed = Printer::new(&self.graph).brief(needed);
        let (message, listed) = match fitting {
            [] => (format!("no meaning of `{name}` fits here"), open.meanings.to_vec()),
            _ => (
                format!("`{name}` is ambiguous here"),
                fitting.iter().map(|(value, _)| *value).collect(),
            ),
        };
        let list = |error: Diagnostic, value| {
            let signature = match scope.env.type_of(value).0.arguments() {
                [_, written] if is_reader => {
                    format!("{name} : {}", super::show(scope, written, &[]))
                }
                _ => super::signature(scope, value),
            };
            error.note(format!(
                "{} `{signature}`",
                if fitting.is_empty() { "there is" } else { "it could be" }
            ))
        };
        listed
            .into_iter()
            .fold(Diagnostic::error(open.span, message).label(format!("used as `{needed}`")), list)
    }
}

/// Whether two declared types have an instance in common.
pub(crate) fn would_unify(scope: Scope, first: (&Type, usize), second: (&Type, usize)) -> bool {
    if scope.env.types.clash(first.0, second.0, &|other: &Type, head| match other {
        Type::Named(id, _) if scope.env.types.is_synonym(*id) => Some(Vec::new()),
        Type::Named(id, arguments) => (*id == head).then(|| arguments.iter().collect()),
        _ => Some(Vec::new()),
    }) {
        return false;
    }
    let mut graph = Graph::new(scope);
    let (first, second) = (graph.instantiate(first).0, graph.instantiate(second).0);
    graph.unify(first, second)
}
