//! Unification on a graph of types, by union-find (Huet's algorithm).
//!
//! Two nodes are merged before their arguments are unified, so it ends on cyclic types too. A trail
//! of the overwritten nodes lets a failed unification be undone.

use std::ops::Range;
use std::rc::Rc;

use crate::base::{Map, Name, limits};
use crate::core::{Type, TypeId};
use crate::front::hope::resolve::Scope;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Ty(usize);

#[derive(Clone)]
pub(super) enum Node {
    Unknown,
    /// Unknown, but `num` or `int`.
    Number,
    /// A variable of a declared type (a skolem), which equals only itself.
    Rigid(usize),
    /// Merged with another node.
    Link(Ty),
    Named {
        /// As it was written.
        shown: Applied,
        /// With the synonyms at its head expanded.
        full: Applied,
        /// How many synonyms those were.
        chain: usize,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Applied {
    pub id: TypeId,
    pub args: Rc<[Ty]>,
}

pub(crate) struct Graph<'a> {
    pub scope: Scope<'a>,
    nodes: Vec<Node>,
    /// The nodes that have been overwritten, so that a failed unification can be undone.
    trail: Vec<(Ty, Node)>,
    pub(super) rigid_names: Vec<Name>,
    /// The rigid variables that stand for `num` or `int`.
    pub(super) rigid_numbers: Range<usize>,
    /// The synonyms that are being expanded, which a recursive one comes back to.
    expanding: Map<Applied, Ty>,
    /// How many more nodes the type being built may have.
    fuel: usize,
    /// Some type ran out of fuel, and is incomplete.
    overflowed: bool,
}

impl<'a> Graph<'a> {
    pub fn new(scope: Scope<'a>) -> Self {
        let (nodes, trail, rigid_names, rigid_numbers, expanding) = Default::default();
        Graph {
            scope,
            nodes,
            trail,
            rigid_names,
            rigid_numbers,
            expanding,
            fuel: 0,
            overflowed: false,
        }
    }

    fn add(&mut self, node: Node) -> Ty {
        self.nodes.push(node);
        Ty(self.nodes.len() - 1)
    }

    pub fn unknown(&mut self) -> Ty {
        self.add(Node::Unknown)
    }

    pub(super) fn number(&mut self) -> Ty {
        self.add(Node::Number)
    }

    /// Whether a type is `num` or `int`, or is sure to become one of them.
    pub(super) fn is_number(&self, ty: Ty) -> bool {
        match self.node(ty) {
            Node::Number => true,
            Node::Rigid(index) => self.rigid_numbers.contains(index),
            Node::Named { full, .. } => matches!(full.id, TypeId::NUM | TypeId::INT),
            Node::Unknown | Node::Link(_) => false,
        }
    }

    /// Makes a `num` of each number that nothing has decided.
    pub(super) fn default_numbers(&mut self) {
        for index in 0..self.nodes.len() {
            if matches!(self.nodes[index], Node::Number) {
                self.nodes[index] = Node::Link(self.named(TypeId::NUM, &[]));
            }
        }
    }

    pub(super) fn rigid(&mut self, names: &[Name]) -> Vec<Ty> {
        self.rigid_names = names.to_vec();
        (0..names.len()).map(|index| self.add(Node::Rigid(index))).collect()
    }

    /// Makes a type parameter of a node that is still unknown.
    pub(super) fn generalise(&mut self, ty: Ty, name: Name) {
        self.nodes[ty.0] = Node::Rigid(self.rigid_names.len());
        self.rigid_names.push(name);
    }

    /// A type that is no synonym.
    pub(super) fn named(&mut self, id: TypeId, args: &[Ty]) -> Ty {
        let full = Applied { id, args: args.into() };
        self.add(Node::Named { shown: full.clone(), full, chain: 0 })
    }

    /// A fresh copy of a type with so many parameters, and the unknowns that stand for them.
    pub fn instantiate(&mut self, (ty, params): (&Type, usize)) -> (Ty, Vec<Ty>) {
        let args: Vec<Ty> = (0..params).map(|_| self.unknown()).collect();
        (self.build(ty, &args), args)
    }

    pub(super) fn build(&mut self, ty: &Type, args: &[Ty]) -> Ty {
        self.fuel = 4 * limits::TYPE_SIZE;
        self.copy(ty, args)
    }

    fn copy(&mut self, ty: &Type, params: &[Ty]) -> Ty {
        match ty {
            Type::Param(index) => params[*index],
            _ if !self.burn() => self.unknown(),
            Type::Named(id, args) => {
                let args: Rc<[Ty]> = args.iter().map(|arg| self.copy(arg, params)).collect();
                match self.scope.synonym(*id) {
                    Some(_) => self.expand(Applied { id: *id, args }),
                    None => self.named(*id, &args),
                }
            }
        }
    }

    fn burn(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.overflowed |= self.fuel == 0;
        !self.overflowed
    }

    fn expand(&mut self, synonym: Applied) -> Ty {
        if let Some(&again) = self.expanding.get(&synonym) {
            return again;
        }
        let (ty, outer) = (self.unknown(), self.expanding.len());
        self.nodes[ty.0] = self.follow_head(ty, synonym);
        self.expanding.truncate(outer);
        ty
    }

    /// Expands the synonyms at the head of a type, all of which `ty` stands for.
    fn follow_head(&mut self, ty: Ty, mut head: Applied) -> Node {
        let (mut shown, mut chain) = (None, 0);
        while let Some((body, skipped)) = self.scope.synonym(head.id) {
            if !self.burn() {
                return Node::Unknown;
            }
            self.expanding.entry(head.clone()).or_insert(ty);
            if !self.scope.env.types[head.id].name.is_empty() {
                shown.get_or_insert_with(|| head.clone());
                chain += 1 + skipped;
            }
            head = match body {
                Type::Named(id, args) => Applied {
                    id: *id,
                    args: args.iter().map(|it| self.copy(it, &head.args)).collect(),
                },
                Type::Param(index) => {
                    let target = self.root(head.args[*index]);
                    return match (self.node(target), shown) {
                        // A name kept for its own argument could be merged with it into a cycle.
                        (Node::Named { full, chain: inner, .. }, Some(shown))
                            if shown.args.iter().all(|&arg| self.root(arg) != target) =>
                        {
                            Node::Named { shown, full: full.clone(), chain: chain + inner }
                        }
                        _ if target == ty => Node::Unknown,
                        _ => Node::Link(target),
                    };
                }
            };
        }
        Node::Named { shown: shown.unwrap_or_else(|| head.clone()), full: head, chain }
    }

    pub(super) fn root(&self, mut ty: Ty) -> Ty {
        while let Node::Link(next) = self.nodes[ty.0] {
            ty = next;
        }
        ty
    }

    /// Never a link.
    pub(super) fn node(&self, ty: Ty) -> &Node {
        &self.nodes[self.root(ty).0]
    }

    pub(super) fn head(&self, ty: Ty) -> Option<&Applied> {
        if let Node::Named { full, .. } = self.node(ty) { Some(full) } else { None }
    }

    /// What a function type gives.
    pub fn result_of(&self, ty: Ty) -> Option<Ty> {
        self.head(ty).filter(|head| head.id == TypeId::FUNCTION).map(|head| head.args[1])
    }

    pub(super) fn shown_args(&self, ty: Ty) -> &[Ty] {
        if let Node::Named { shown, .. } = self.node(ty) { &shown.args } else { &[] }
    }

    /// Like `root`, and makes the next search short.
    fn find(&mut self, mut ty: Ty) -> Ty {
        let root = self.root(ty);
        while let Node::Link(next) = self.nodes[ty.0]
            && next != root
        {
            self.link(ty, root);
            ty = next;
        }
        root
    }

    pub(super) fn shorten_links(&mut self) {
        (0..self.nodes.len()).for_each(|index| _ = self.find(Ty(index)));
    }

    fn link(&mut self, from: Ty, to: Ty) {
        self.trail.push((from, std::mem::replace(&mut self.nodes[from.0], Node::Link(to))));
    }

    fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(ty, node)| self.nodes[ty.0] = node);
    }

    /// The arguments of a type that must be built with `id`, which takes `N`.
    pub(super) fn split<const N: usize>(&mut self, ty: Ty, id: TypeId) -> Option<[Ty; N]> {
        let ty = self.find(ty);
        if matches!(self.node(ty), Node::Unknown) {
            let args = [(); N].map(|()| self.unknown());
            let built = self.named(id, &args);
            self.link(ty, built);
        }
        self.head(ty).filter(|head| head.id == id).and_then(|head| head.args[..].try_into().ok())
    }

    /// Changes nothing if it fails. Of two names, the one with the longer chain of synonyms
    /// survives, and on a tie the first.
    pub fn unify(&mut self, first: Ty, second: Ty) -> bool {
        let (mark, mut pending) = (self.trail.len(), vec![(first, second)]);
        while let Some((first, second)) = pending.pop() {
            let (first, second) = (self.find(first), self.find(second));
            match (&self.nodes[first.0], &self.nodes[second.0]) {
                _ if first == second => {}
                (_, Node::Unknown) => self.link(second, first),
                (Node::Unknown, _) => self.link(first, second),
                (_, Node::Number) if self.is_number(first) => self.link(second, first),
                (Node::Number, _) if self.is_number(second) => self.link(first, second),
                (Node::Named { full: a, chain: m, .. }, Node::Named { full: b, chain: n, .. })
                    if a.id == b.id =>
                {
                    pending.extend(a.args.iter().copied().zip(b.args.iter().copied()).rev());
                    // Merging before the arguments are visited is what makes cycles terminate.
                    if m < n { self.link(first, second) } else { self.link(second, first) }
                }
                _ => {
                    self.undo(mark);
                    return false;
                }
            }
        }
        true
    }

    /// A quick test that a declared type cannot unify with a node. It may miss a clash.
    pub fn clashes(&self, declared: &Type, ty: Ty) -> bool {
        self.scope.env.types.clash(declared, ty, &|ty, wanted| match self.head(ty) {
            Some(head) => (head.id == wanted).then(|| head.args.to_vec()),
            None => Some(Vec::new()),
        })
    }

    pub fn would_unify(&mut self, first: Ty, second: Ty) -> bool {
        let mark = self.trail.len();
        let unified = self.unify(first, second);
        self.undo(mark);
        unified
    }

    /// Fails with the position of the first type that would be too large as a tree.
    pub(super) fn is_within_limits(
        &self,
        types: impl IntoIterator<Item = Ty>,
    ) -> Result<(), usize> {
        let mut known = Map::default();
        let is_too_large = |ty| self.overflowed || self.measure(ty, 0, &mut known).is_none();
        types.into_iter().position(is_too_large).map_or(Ok(()), Err)
    }

    /// The size and the height of a type at some depth, or `None` if either is past its limit.
    fn measure(
        &self,
        ty: Ty,
        depth: usize,
        known: &mut Map<Ty, (usize, usize)>,
    ) -> Option<(usize, usize)> {
        let ty = self.root(ty);
        let Node::Named { shown, full, .. } = self.node(ty) else { return Some((1, 1)) };
        if let Some(&measures) = known.get(&ty) {
            return Some(measures);
        }
        (depth < limits::TYPE_DEPTH).then_some(())?;
        // This is what a cycle counts for when it comes back here.
        known.insert(ty, (1, 1));
        let (mut size, mut height) = (1, 1);
        for args in [&full.args, &shown.args] {
            let mut sum = 1;
            for &arg in args.iter() {
                let inner = self.measure(arg, depth + 1, known)?;
                (sum, height) = (sum + inner.0, height.max(inner.1 + 1));
            }
            size = size.max(sum);
        }
        known.insert(ty, (size, height));
        (size <= limits::TYPE_SIZE && height <= limits::TYPE_DEPTH).then_some((size, height))
    }
}
