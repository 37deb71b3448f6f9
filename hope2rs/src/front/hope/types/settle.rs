//! Reads the solved types out of the graph, as the finite types of Core. GHC calls this zonking.
//!
//! A cycle becomes a nameless recursive synonym, and what is still unknown becomes `UNSETTLED`.

use super::graph::Node;
use super::{Graph, Inference, Inferred, Printer, Ty, too_large};
use crate::base::{Map, Set};
use crate::core::{Type, TypeId};
use crate::front::hope::environment::{Cycles, Typing};

pub(super) fn typing(inference: Inference) -> Inferred {
    let (int_patterns, rounded) = (inference.int_patterns(), inference.rounded_numerals());
    let Inference { mut graph, clause, terms, locals, uses, .. } = inference;
    let used = uses.values().flat_map(|(_, args)| args.iter().copied());
    if let Err(at) = graph.is_within_limits(terms.iter().map(|(_, ty)| *ty).chain(used)) {
        return Err(vec![too_large(terms.get(at).map_or(clause.span, |(term, _)| term.span))]);
    }
    let rust_variables: Vec<Ty> =
        clause.rust_variables.iter().map(|local| locals[local.0]).collect();
    generalise(&mut graph, &rust_variables);

    let mut settler = Settler::new(&graph);
    let mut types = vec![unsettled(); clause.nodes];
    terms.into_iter().for_each(|(term, ty)| types[term.id.0] = settler.settle(ty));
    let uses =
        uses.into_iter().map(|(id, (value, args))| (id, (value, settler.all(&args)))).collect();
    let (rust_variables, params) = (settler.all(&rust_variables), graph.rigid_names.clone());
    Ok((Typing { types, uses, rust_variables, params, int_patterns, rounded }, settler.cycles))
}

pub(super) fn types(graph: Graph, types: &[Ty]) -> (Vec<Type>, Cycles) {
    let mut settler = Settler::new(&graph);
    (settler.all(types), settler.cycles)
}

/// Rust's own inference settles what Hope leaves open in the types of Rust variables.
fn generalise(graph: &mut Graph, types: &[Ty]) {
    for ty in reachable(graph, types) {
        if matches!(graph.node(ty), Node::Unknown) {
            graph.generalise(ty, Printer::new(graph).next_name().into());
        }
    }
}

pub(super) fn reachable(graph: &Graph, from: &[Ty]) -> Set<Ty> {
    let arguments = |ty| graph.shown_args(ty).iter().map(|&arg| graph.root(arg));
    crate::base::reachable(from.iter().map(|&ty| graph.root(ty)), arguments)
}

fn unsettled() -> Type {
    Type::named(TypeId::UNSETTLED, [])
}

struct Settler<'a> {
    graph: &'a Graph<'a>,
    /// `None` while the node's arguments are being settled, unless they have led back to it.
    settled: Map<Ty, Option<Type>>,
    cycles: Cycles,
}

impl<'a> Settler<'a> {
    fn new(graph: &'a Graph<'a>) -> Self {
        Settler { graph, settled: Map::default(), cycles: Cycles::after(&graph.scope.env.types) }
    }

    fn all(&mut self, types: &[Ty]) -> Vec<Type> {
        types.iter().map(|&ty| self.settle(ty)).collect()
    }

    fn settle(&mut self, ty: Ty) -> Type {
        let (graph, ty) = (self.graph, self.graph.root(ty));
        let shown = match graph.node(ty) {
            Node::Named { shown, .. } => shown,
            Node::Rigid(index) => return Type::Param(*index),
            Node::Number => return Type::num(),
            Node::Unknown | Node::Link(_) => return unsettled(),
        };
        let settled = match self.settled.get(&ty) {
            Some(Some(settled)) => return settled.clone(),
            Some(None) => self.cycles.open(&self.params(ty), &graph.rigid_names),
            None => {
                self.settled.insert(ty, None);
                let body = Type::named(shown.id, self.all(&shown.args));
                let cycle = self.settled[&ty].clone();
                cycle.inspect(|cycle| self.cycles.close(cycle, &body)).unwrap_or(body)
            }
        };
        self.settled.insert(ty, Some(settled.clone()));
        settled
    }

    fn params(&self, ty: Ty) -> Vec<usize> {
        let param =
            |ty| if let Node::Rigid(index) = self.graph.node(ty) { Some(*index) } else { None };
        reachable(self.graph, &[ty]).into_iter().filter_map(param).collect()
    }
}
