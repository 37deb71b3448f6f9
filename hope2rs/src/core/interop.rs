//! What a program has to do with Rust, besides its exports.

use std::rc::Rc;

use super::{ConstructorId, Site, Type, TypeId, Types};
use crate::base::linking::Bundle;
use crate::base::source::Span;
use crate::base::{Map, Name, Set, reachable};

/// The name of the library's type of finite maps, of its module, and of the runtime's that has it.
pub(crate) const DICT: &str = "dict";

#[derive(Debug, Clone, Default)]
pub(crate) struct Interop {
    /// Every `#[rust] dec`, even one that nothing calls.
    pub functions: Vec<RustFunction>,
    /// The Rust type that each `#[rust] abstype` holds.
    pub opaque: Map<TypeId, RustPath>,
    /// The Rust type that each `#[rust] data` describes, with any `where` clause.
    pub described: Map<TypeId, RustPath>,
    /// The types that live in the runtime, with the name of their module there.
    pub runtime_types: Map<TypeId, Name>,
    /// The library's `set`, whose list must be put in order when it is read.
    pub sets: Set<TypeId>,
    pub derives: Vec<Derive>,
    pub imports: Vec<Imported>,
    pub export: Option<Exported>,
    /// Where each item of the interface is named in the source.
    pub places: Map<Item, Span>,
}

/// Rust that the program spells out. It resolves where the output stands.
#[derive(Debug, Clone)]
pub(crate) struct RustPath {
    pub text: Name,
    pub span: Span,
}

/// A `#[rust] dec`, with its types as it spells them.
#[derive(Debug, Clone)]
pub(crate) struct RustFunction {
    pub path: RustPath,
    pub site: Rc<Site>,
    pub type_params: Vec<Name>,
    pub params: Vec<Type>,
    pub result: Type,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Derive {
    pub ty: TypeId,
    pub derived: Derivable,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Derivable {
    Eq,
    Ord,
    Hash,
    Serialize,
    Deserialize,
}

/// What an exported module offers. Its users make the same lists, and so find each item's name.
#[derive(Debug, Clone)]
pub(crate) struct Shared {
    /// A hash of the source of its modules.
    pub fingerprint: u64,
    pub types: Vec<TypeId>,
    /// Positions among the program's Rust functions.
    pub functions: Vec<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Imported {
    pub module: Name,
    pub path: RustPath,
    pub items: Shared,
}

#[derive(Debug, Clone)]
pub(crate) struct Exported {
    pub items: Shared,
    pub bundle: std::sync::Arc<Bundle>,
    /// Whether macros may use it, and not only the command line.
    pub is_marked: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Type(TypeId),
    Constructor(ConstructorId),
    /// An export, by its position among them.
    Export(usize),
}

impl Derivable {
    pub fn is_serde(self) -> bool {
        matches!(self, Derivable::Serialize | Derivable::Deserialize)
    }
}

impl Interop {
    /// The lists of what is imported, and then of what is exported.
    pub fn shared_mut(&mut self) -> impl Iterator<Item = &mut Shared> {
        let imported = self.imports.iter_mut().map(|import| &mut import.items);
        imported.chain(self.export.iter_mut().map(|export| &mut export.items))
    }

    pub fn is_imported(&self, id: TypeId) -> bool {
        self.imports.iter().any(|import| import.items.types.contains(&id))
    }
}

impl Types {
    /// The types that a definition names.
    pub fn mentioned_by(&self, id: TypeId) -> Vec<TypeId> {
        self[id].rows().into_iter().flatten().flat_map(Type::heads).collect()
    }

    /// Some types, and all that their values may hold.
    pub fn held_by(&self, ids: impl IntoIterator<Item = TypeId>) -> Set<TypeId> {
        reachable(ids, |id| self.mentioned_by(id))
    }
}
