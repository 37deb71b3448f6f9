//! The types of inference: a graph whose unknowns unification fills in.
//!
//! Each unknown has a *level*, the number of definitions and `letrec`s around the outermost
//! variable whose type holds it. When a binding's value has been checked, the unknowns above the
//! level outside it belong to it alone, and so may be generalised (Rémy's method).

use crate::base::{Map, Set, limits};
use crate::core::{Type, TypeId, Types};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ty(usize);

#[derive(Debug, Clone)]
pub(super) enum Node {
    Unknown { level: usize },
    Same(Ty),
    Named(TypeId, Vec<Ty>),
}

/// A type for all values of `generics`.
#[derive(Debug, Clone)]
pub(super) struct Scheme {
    pub generics: Vec<Ty>,
    pub ty: Ty,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Clash {
    Different,
    Infinite,
}

#[derive(Debug, Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    /// What the current unification has overwritten, to put back if it fails.
    trail: Vec<(Ty, Node)>,
    pub level: usize,
}

impl Graph {
    pub fn unknown(&mut self) -> Ty {
        self.add(Node::Unknown { level: self.level })
    }

    pub fn function(&mut self, from: Ty, to: Ty) -> Ty {
        self.add(Node::Named(TypeId::FUNCTION, vec![from, to]))
    }

    pub fn add(&mut self, node: Node) -> Ty {
        self.nodes.push(node);
        Ty(self.nodes.len() - 1)
    }

    pub fn import(&mut self, ty: &Type, params: &[Ty]) -> Ty {
        match ty {
            Type::Param(index) => params[*index],
            Type::Named(id, arguments) => {
                let arguments = arguments.iter().map(|ty| self.import(ty, params)).collect();
                self.add(Node::Named(*id, arguments))
            }
        }
    }

    pub fn export(&self, ty: Ty, unknown: &mut impl FnMut(Ty) -> Type) -> Type {
        match self.view(ty) {
            (_, Node::Named(id, arguments)) => {
                Type::named(*id, arguments.iter().map(|&argument| self.export(argument, unknown)))
            }
            (ty, _) => unknown(ty),
        }
    }

    /// The node that stands for a type now, which is never `Same`.
    pub fn view(&self, mut ty: Ty) -> (Ty, &Node) {
        while let Node::Same(other) = self.nodes[ty.0] {
            ty = other;
        }
        (ty, &self.nodes[ty.0])
    }

    /// Changes nothing if it fails.
    pub fn unify(&mut self, one: Ty, other: Ty) -> Result<(), Clash> {
        let outcome = self.merge(one, other);
        for (ty, node) in self.trail.drain(..).rev().filter(|_| outcome.is_err()) {
            self.nodes[ty.0] = node;
        }
        outcome
    }

    fn merge(&mut self, one: Ty, other: Ty) -> Result<(), Clash> {
        let ((one, left), (other, right)) = (self.view(one), self.view(other));
        match (left.clone(), right.clone()) {
            _ if one == other => Ok(()),
            // The newer unknown points to the older, which keeps chains short.
            (Node::Unknown { .. }, Node::Unknown { level }) if other.0 > one.0 => {
                self.settle(other, level, one)
            }
            (Node::Unknown { level }, _) => self.settle(one, level, other),
            (_, Node::Unknown { level }) => self.settle(other, level, one),
            (Node::Named(id, lefts), Node::Named(other_id, rights)) if id == other_id => {
                lefts
                    .into_iter()
                    .zip(rights)
                    .try_for_each(|(one, other)| self.merge(one, other))?;
                // A part that is shared is then compared only once.
                let (older, newer) = if one.0 < other.0 { (one, other) } else { (other, one) };
                self.set(newer, Node::Same(older));
                Ok(())
            }
            _ => Err(Clash::Different),
        }
    }

    fn settle(&mut self, unknown: Ty, level: usize, ty: Ty) -> Result<(), Clash> {
        for (inner, inner_level) in self.unknowns(ty) {
            if inner == unknown {
                return Err(Clash::Infinite);
            }
            self.set(inner, Node::Unknown { level: level.min(inner_level) });
        }
        self.set(unknown, Node::Same(ty));
        Ok(())
    }

    fn set(&mut self, ty: Ty, node: Node) {
        self.trail.push((ty, std::mem::replace(&mut self.nodes[ty.0], node)));
    }

    /// With their levels, from left to right.
    fn unknowns(&self, ty: Ty) -> Vec<(Ty, usize)> {
        let (mut found, mut seen, mut pending) = (Vec::new(), Set::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            match self.view(ty) {
                (ty, _) if !seen.insert(ty) => {}
                (ty, Node::Unknown { level }) => found.push((ty, *level)),
                (_, Node::Named(_, arguments)) => pending.extend(arguments.iter().rev()),
                (_, Node::Same(_)) => {}
            }
        }
        found
    }

    pub fn generalise(&self, ty: Ty) -> Scheme {
        let own = self.unknowns(ty).into_iter().filter(|&(_, level)| level > self.level);
        Scheme { generics: own.map(|(unknown, _)| unknown).collect(), ty }
    }

    /// The scheme of something faulty, which fits every use.
    pub fn anything(&mut self) -> Scheme {
        let ty = self.unknown();
        Scheme { generics: vec![ty], ty }
    }

    /// A copy with new unknowns for the generics, and those unknowns.
    pub fn instantiate(&mut self, scheme: &Scheme) -> (Ty, Vec<Ty>) {
        let fresh: Vec<Ty> = scheme.generics.iter().map(|_| self.unknown()).collect();
        let mut copies = scheme.generics.iter().copied().zip(fresh.iter().copied()).collect();
        (if fresh.is_empty() { scheme.ty } else { self.copy(scheme.ty, &mut copies) }, fresh)
    }

    fn copy(&mut self, ty: Ty, copies: &mut Map<Ty, Ty>) -> Ty {
        let (ty, node) = self.view(ty);
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let Node::Named(id, arguments) = node.clone() else { return ty };
        let arguments = arguments.into_iter().map(|argument| self.copy(argument, copies)).collect();
        let copy = self.add(Node::Named(id, arguments));
        copies.insert(ty, copy);
        copy
    }

    /// A mark for `all_fit`.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether each type made since the mark is within the limit when written out in full.
    pub fn all_fit(&self, mark: usize) -> bool {
        let mut sizes = Map::default();
        (mark..self.len()).all(|index| self.size(Ty(index), &mut sizes) <= limits::TYPE_SIZE)
    }

    pub fn fits(&self, ty: Ty) -> bool {
        self.size(ty, &mut Map::default()) <= limits::TYPE_SIZE
    }

    fn size(&self, ty: Ty, sizes: &mut Map<Ty, usize>) -> usize {
        let (ty, Node::Named(_, arguments)) = self.view(ty) else { return 1 };
        if let Some(&size) = sizes.get(&ty) {
            return size;
        }
        let parts = arguments.iter().map(|&argument| self.size(argument, sizes));
        let size = parts.fold(1, usize::saturating_add);
        sizes.insert(ty, size);
        size
    }

    /// Writes types as HLL does. An unknown has the same name in all of them.
    pub fn show<const N: usize>(&self, tys: [Ty; N], types: &Types) -> [String; N] {
        let mut seen = Set::default();
        let mut name = |unknown| Type::Param(seen.insert_full(unknown).0);
        tys.map(|ty| match self.fits(ty) {
            true => written(&self.export(ty, &mut name), types, Place::Alone),
            false => "...".into(),
        })
    }
}

/// `a` to `z`, then `a1` and so on.
pub(super) fn variable_name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeArrow,
    Argument,
}

fn written(ty: &Type, types: &Types, place: Place) -> String {
    let (text, tightest_place) = match ty {
        Type::Param(index) => return variable_name(*index),
        Type::Named(id, arguments) if arguments.is_empty() => return types[*id].name.to_string(),
        Type::Named(TypeId::FUNCTION, sides) => {
            let from = written(&sides[0], types, Place::BeforeArrow);
            (format!("{from} -> {}", written(&sides[1], types, Place::Alone)), Place::Alone)
        }
        Type::Named(id, arguments) => {
            let arguments = arguments.iter().map(|ty| written(ty, types, Place::Argument));
            let arguments = arguments.collect::<Vec<_>>().join(" ");
            (format!("{} {arguments}", types[*id].name), Place::BeforeArrow)
        }
    };
    if place > tightest_place { format!("({text})") } else { text }
}
