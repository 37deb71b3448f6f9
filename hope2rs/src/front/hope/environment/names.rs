//! Modules, and which of the definitions of a name each one sees.

use fixedbitset::FixedBitSet;

use super::{Environment, FunctionRef};
use crate::base::linking::{ModuleKey, fingerprint};
use crate::base::source::{FileId, Span};
use crate::base::{Fixity, Map, Name};
use crate::core::{ConstructorId, TypeId};
use crate::front::hope::syntax::Ident;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ModuleId(pub usize);

impl ModuleId {
    pub const STANDARD: ModuleId = ModuleId(0);
}

#[derive(Default)]
pub(crate) struct Module {
    pub name: Name,
    pub file: Option<FileId>,
    /// Standard, or part of the library.
    pub built_in: bool,
    /// Part of the program itself, so its public definitions are the Rust interface.
    pub is_main: bool,
    /// What it defines from here on is hidden from its users.
    pub private: bool,
    /// The ids of the modules whose public names it sees.
    pub sees: FixedBitSet,
    /// The highest rank wins a clash. A module that is not here ranks by its id.
    pub ranks: Map<ModuleId, usize>,
    /// The ids of the modules that its users come to see through it.
    pub passes_on: FixedBitSet,
    /// Completing one of its `abstype`s might close a cycle that is not regular.
    pub has_uneven_loops: bool,
    /// A `uses` that failed, which may be why a name is unknown.
    pub failed_use: Option<Span>,
    /// The modules that it names, each as it does.
    pub uses: Vec<(Ident, ModuleId)>,
    /// The types that its statements have added, the nameless included.
    pub types: Vec<TypeId>,
    /// Another program exports it.
    pub key: Option<ModuleKey>,
    /// Its types are in this module of the runtime.
    pub runtime: Option<Name>,
}

impl Module {
    pub fn see_at_rank(&mut self, module: ModuleId, rank: usize) {
        self.sees.grow_and_insert(module.0);
        self.ranks.insert(module, rank);
    }

    /// What other programs know it by, if it is exported or the runtime's.
    pub fn shared_key(&self) -> Option<ModuleKey> {
        self.key.or_else(|| Some(ModuleKey(fingerprint([&**self.runtime.as_ref()?]))))
    }

    pub fn rank_of(&self, seen: ModuleId) -> Option<usize> {
        self.sees.contains(seen.0).then(|| self.ranks.get(&seen).copied().unwrap_or(seen.0))
    }
}

#[derive(Default)]
pub(crate) struct Names {
    pub types: Namespace<TypeId>,
    pub constructors: Namespace<ConstructorId>,
    pub functions: Namespace<FunctionRef>,
    /// The types that have a field of each name.
    pub fields: Namespace<TypeId>,
    pub fixities: Namespace<Fixity>,
    pub typevars: Namespace<Span>,
}

/// Every definition of every name of one kind, in order of first definition.
pub(crate) struct Namespace<T>(Map<Name, Vec<Entry<T>>>);

#[derive(Clone, Copy)]
pub(crate) struct Entry<T> {
    pub module: ModuleId,
    pub public: bool,
    pub item: T,
}

impl<T> Default for Namespace<T> {
    fn default() -> Self {
        Namespace(Map::default())
    }
}

impl<T: Copy> Namespace<T> {
    pub fn add(&mut self, name: &Name, entry: Entry<T>) {
        self.0.entry(name.clone()).or_default().push(entry);
    }

    /// Lists a name without defining it.
    pub fn mention(&mut self, name: &Name) {
        self.0.entry(name.clone()).or_default();
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.0.keys()
    }

    pub fn all(&self, name: &str) -> &[Entry<T>] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn all_mut(&mut self, name: &str) -> &mut [Entry<T>] {
        self.0.get_mut(name).map_or(&mut [], Vec::as_mut_slice)
    }

    /// A module's own definitions of a name, in order.
    pub fn own(&self, name: &str, module: ModuleId) -> impl DoubleEndedIterator<Item = T> {
        self.all(name).iter().filter(move |entry| entry.module == module).map(|entry| entry.item)
    }

    /// The definitions that a module sees, with their ranks. Its own outrank all others.
    pub fn visible<'a>(
        &'a self,
        name: &str,
        env: &'a Environment,
        module: ModuleId,
    ) -> impl Iterator<Item = (usize, T)> + use<'a, T> {
        self.all(name).iter().filter_map(move |entry| entry.ranked(env, module))
    }

    /// The latest of the definitions of the highest rank.
    pub fn find(&self, name: &str, env: &Environment, module: ModuleId) -> Option<T> {
        best(self.all(name), env, module)
    }

    /// What `find` gives for each name.
    pub fn find_all(
        &self,
        env: &Environment,
        module: ModuleId,
    ) -> impl Iterator<Item = (&Name, T)> {
        self.0.iter().filter_map(move |(name, entries)| Some((name, best(entries, env, module)?)))
    }
}

fn best<T: Copy>(entries: &[Entry<T>], env: &Environment, module: ModuleId) -> Option<T> {
    let visible = entries.iter().filter_map(|entry| entry.ranked(env, module));
    visible.max_by_key(|(rank, _)| *rank).map(|(_, item)| item)
}

impl<T: Copy> Entry<T> {
    fn ranked(&self, env: &Environment, module: ModuleId) -> Option<(usize, T)> {
        match self.module == module {
            true => Some((usize::MAX, self.item)),
            false if self.public => Some((env[module].rank_of(self.module)?, self.item)),
            false => None,
        }
    }
}

impl Environment {
    pub fn add_module(&mut self, module: Module) -> ModuleId {
        self.modules.push(module);
        ModuleId(self.modules.len() - 1)
    }

    /// The ids of the modules that come with a use of this one, its own included.
    pub fn offered_by(&self, module: ModuleId) -> FixedBitSet {
        let mut offered = self[module].passes_on.clone();
        offered.grow_and_insert(module.0);
        offered
    }

    /// The entry for something that a module defines now.
    pub fn entry<T>(&self, module: ModuleId, item: T) -> Entry<T> {
        Entry { module, public: !self[module].private, item }
    }
}
