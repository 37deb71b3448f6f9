//! Prints types in Hope's notation.

use hope_rt::internal::{Fixity, Level};

use super::graph::{Applied, Node};
use super::{Graph, Ty};
use crate::base::{Map, Name, Set, limits, reachable};

/// An unknown keeps its name through all that one printer prints.
pub(crate) struct Printer<'a> {
    graph: &'a Graph<'a>,
    typevars: Vec<&'a Name>,
    names_taken: usize,
    unknowns: Map<Ty, String>,
    /// The nodes around the one being printed, with the variable of each that is a `mu`.
    enclosing: Map<Ty, String>,
    /// Nodes from which no cycle can be reached.
    finite: Set<Ty>,
    fuel: usize,
}

impl<'a> Printer<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        let (unknowns, enclosing, finite) = Default::default();
        let typevars = graph.scope.typevars().filter(|name| !graph.scope.is_number(name)).collect();
        Printer { graph, typevars, names_taken: 0, unknowns, enclosing, finite, fuel: 0 }
    }

    /// For a message: a long type is cut short.
    pub fn brief(&mut self, ty: Ty) -> String {
        self.within(60, ty)
    }

    /// `None` if the type is past the limit.
    pub fn whole(&mut self, ty: Ty) -> Option<String> {
        Some(self.within(limits::TYPE_SIZE + 1, ty)).filter(|_| self.fuel > 0)
    }

    fn within(&mut self, fuel: usize, ty: Ty) -> String {
        let mut text = String::new();
        self.fuel = fuel;
        self.print(ty, Level::Comma, &mut text);
        text
    }

    fn print(&mut self, ty: Ty, place: Level, text: &mut String) {
        let (graph, ty) = (self.graph, self.graph.root(ty));
        if self.fuel == 0 {
            return text.push_str("...");
        }
        self.fuel -= 1;
        let shown = match graph.node(ty) {
            Node::Rigid(index) => return text.push_str(&graph.rigid_names[*index]),
            Node::Number => return text.push_str("number"),
            Node::Named { .. } if self.enclosing.contains_key(&ty) => {
                return text.push_str(&self.enclosing[&ty]);
            }
            Node::Named { shown, .. } => shown,
            Node::Unknown | Node::Link(_) => {
                let name = self.unknowns.get(&ty).cloned().unwrap_or_else(|| self.next_name());
                text.push_str(&name);
                self.unknowns.insert(ty, name);
                return;
            }
        };
        let is_cycle = self.reaches_itself(ty);
        let variable = if is_cycle { self.next_name() } else { String::new() };
        let level = match self.operator(shown) {
            _ if is_cycle => Level::Lambda,
            Some(fixity) => Level::Operator(fixity.level),
            None if shown.args.is_empty() => Level::Atom,
            None => Level::Application,
        };
        text.extend((level < place).then_some('('));
        if is_cycle {
            text.push_str(&format!("mu {variable} => "));
        }
        self.enclosing.insert(ty, variable);
        self.applied(shown, text);
        self.enclosing.pop();
        text.extend((level < place).then_some(')'));
    }

    fn applied(&mut self, applied: &Applied, text: &mut String) {
        let name = &self.graph.scope.env.types[applied.id].name;
        if let Some(fixity) = self.operator(applied) {
            let (left, right) = fixity.operands();
            self.print(applied.args[0], left, text);
            text.push_str(&format!(" {name} "));
            return self.print(applied.args[1], right, text);
        }
        match self.graph.scope.fixity(name) {
            Some(_) => text.push_str(&format!("({name})")),
            None => text.push_str(name),
        }
        let tupled = self.is_tupled(applied);
        for (index, &arg) in applied.args.iter().enumerate() {
            text.push_str(if !tupled {
                " "
            } else if index == 0 {
                " ("
            } else {
                ", "
            });
            self.print(arg, if tupled { Level::Comma } else { Level::Atom }, text);
        }
        text.extend(tupled.then_some(')'));
    }

    fn is_tupled(&self, applied: &Applied) -> bool {
        self.graph.scope.env.facts.get(&applied.id).is_some_and(|facts| facts.tupled)
    }

    fn operator(&self, applied: &Applied) -> Option<Fixity> {
        let fixity = self.graph.scope.fixity(&self.graph.scope.env.types[applied.id].name)?;
        (applied.args.len() == 2 && self.is_tupled(applied))
            .then_some(Fixity { level: fixity.level, groups_right: fixity.groups_right })
    }

    /// Through the arguments shown, and without passing a node that is already being printed.
    fn reaches_itself(&mut self, ty: Ty) -> bool {
        if self.is_finite(ty, &mut Set::default()) {
            return false;
        }
        let arguments = |from| self.graph.shown_args(from).iter().map(|&arg| self.graph.root(arg));
        let is_open = |arg: &Ty| !self.enclosing.contains_key(arg) && !self.finite.contains(arg);
        let reached = reachable([ty], |from| arguments(from).filter(is_open));
        reached.into_iter().flat_map(arguments).any(|arg| arg == ty)
    }

    /// May answer no for a very deep type, which only costs a search.
    fn is_finite(&mut self, ty: Ty, path: &mut Set<Ty>) -> bool {
        let (graph, ty) = (self.graph, self.graph.root(ty));
        if self.finite.contains(&ty) {
            return true;
        }
        let is_finite = path.len() <= limits::TYPE_SIZE
            && path.insert(ty)
            && graph.shown_args(ty).iter().all(|&arg| self.is_finite(arg, path));
        if is_finite {
            path.pop();
            self.finite.insert(ty);
        }
        is_finite
    }

    /// The visible typevars, then the same with one prime, and so on.
    pub(super) fn next_name(&mut self) -> String {
        let (primes, index) =
            (self.names_taken / self.typevars.len(), self.names_taken % self.typevars.len());
        self.names_taken += 1;
        let name = format!("{}{}", self.typevars[index], "'".repeat(primes));
        if self.graph.rigid_names.iter().any(|rigid| **rigid == name) {
            self.next_name()
        } else {
            name
        }
    }
}
