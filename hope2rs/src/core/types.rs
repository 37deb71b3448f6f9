//! Core's types, and the table of their definitions.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use crate::base::{Fixity, Name};

/// A finite tree. An infinite type is a use of a recursive synonym.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// A parameter of the enclosing function or type definition, by position.
    Param(usize),
    Named(TypeId, Rc<[Type]>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub usize);

/// The types of the runtime, which open every table.
impl TypeId {
    pub const NUM: TypeId = TypeId(0);
    pub const CHAR: TypeId = TypeId(1);
    pub const BOOL: TypeId = TypeId(2);
    pub const LIST: TypeId = TypeId(3);
    pub const PAIR: TypeId = TypeId(4);
    pub const FUNCTION: TypeId = TypeId(5);
    pub const RELATION: TypeId = TypeId(6);
    /// Stands for a type variable that nothing settles, so no value of it is ever made.
    pub const UNSETTLED: TypeId = TypeId(7);
    /// A boxed value of any type. Only `represent` introduces it.
    pub const ERASED: TypeId = TypeId(8);
    pub const INT: TypeId = TypeId(9);
    pub const ARRAY: TypeId = TypeId(10);

    pub fn is_built_in(self) -> bool {
        self <= TypeId::ARRAY
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ConstructorId {
    pub owner: TypeId,
    /// The constructor's position in the `data` definition.
    pub index: usize,
}

impl ConstructorId {
    pub const FALSE: Self = Self { owner: TypeId::BOOL, index: 0 };
    pub const TRUE: Self = Self { owner: TypeId::BOOL, index: 1 };
    pub const NIL: Self = Self { owner: TypeId::LIST, index: 0 };
    pub const CONS: Self = Self { owner: TypeId::LIST, index: 1 };
    pub const PAIR: Self = Self { owner: TypeId::PAIR, index: 0 };
}

/// The table of types. A copy shares the definitions, since the session makes one for each command.
#[derive(Debug, Clone)]
pub(crate) struct Types(Vec<Rc<TypeDef>>);

#[derive(Debug, Clone)]
pub(crate) struct TypeDef {
    /// The type's name, which is empty for the synonym that names a `mu` type or an inferred cycle.
    pub name: Name,
    pub params: Vec<Name>,
    pub definition: Definition,
    pub doc: Option<String>,
    /// Whether the type is part of the Rust interface, and so is emitted even if nothing uses it.
    pub exported: bool,
    /// Whether the type is completed after `private`, so that Rust code must not see inside it.
    pub opaque: bool,
    /// Whether the type's one constructor holds a list, which prints in braces.
    pub is_set: bool,
    pub shortcut: Option<Shortcut>,
}

/// Where a synonym for a synonym leads, so that a long chain is not followed link by link.
#[derive(Debug, Clone)]
pub(crate) struct Shortcut {
    /// What may stand for the right side.
    pub to: Type,
    /// How many synonyms that passes over.
    pub skipped: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum Definition {
    /// A primitive type, or an `abstype` that was never completed.
    Abstract,
    Data(Vec<Constructor>),
    /// A synonym, which may mention itself, directly or through others.
    Synonym(Type),
}

#[derive(Debug, Clone)]
pub(crate) struct Constructor {
    pub name: Name,
    pub fields: Vec<Type>,
    /// A name for each field, or none at all.
    pub labels: Vec<FieldName>,
    /// How many fields each curried argument holds: `C (a # b) c` has `[2, 1]`.
    pub arguments: Vec<usize>,
    /// The fixity at the definition. A top-level expression prints by the fixities where it stands.
    pub fixity: Option<Fixity>,
    pub doc: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct FieldName {
    pub name: Name,
    pub doc: Option<String>,
}

impl Constructor {
    pub fn position_of(&self, field: &str) -> Option<usize> {
        self.labels.iter().position(|label| *label.name == *field)
    }

    /// The type of a named field.
    pub fn field(&self, name: &str) -> Option<&Type> {
        Some(&self.fields[self.position_of(name)?])
    }
}

impl Type {
    pub fn named(id: TypeId, arguments: impl IntoIterator<Item = Type>) -> Type {
        Type::Named(id, arguments.into_iter().collect())
    }

    pub fn num() -> Type {
        Type::named(TypeId::NUM, [])
    }

    pub fn int() -> Type {
        Type::named(TypeId::INT, [])
    }

    pub fn char() -> Type {
        Type::named(TypeId::CHAR, [])
    }

    pub fn bool() -> Type {
        Type::named(TypeId::BOOL, [])
    }

    pub fn list(element: Type) -> Type {
        Type::named(TypeId::LIST, [element])
    }

    pub fn text() -> Type {
        Type::list(Type::char())
    }

    pub fn pair(left: Type, right: Type) -> Type {
        Type::named(TypeId::PAIR, [left, right])
    }

    pub fn function(argument: Type, result: Type) -> Type {
        Type::named(TypeId::FUNCTION, [argument, result])
    }

    pub fn head(&self) -> Option<TypeId> {
        match self {
            Type::Param(_) => None,
            Type::Named(id, _) => Some(*id),
        }
    }

    pub fn is(&self, id: TypeId) -> bool {
        self.head() == Some(id)
    }

    pub fn arguments(&self) -> &[Type] {
        match self {
            Type::Param(_) => &[],
            Type::Named(_, arguments) => arguments,
        }
    }

    /// Replaces each parameter by the argument at its position.
    pub fn instantiate(&self, arguments: &[Type]) -> Type {
        self.map_params(&mut |index| arguments[index].clone())
    }

    pub fn map_params(&self, replace: &mut impl FnMut(usize) -> Type) -> Type {
        match self {
            Type::Param(index) => replace(*index),
            Type::Named(_, arguments) if arguments.is_empty() => self.clone(),
            Type::Named(id, arguments) => {
                Type::named(*id, arguments.iter().map(|argument| argument.map_params(replace)))
            }
        }
    }

    /// Visits this type and every type inside it, outermost first.
    pub fn walk(&self, visit: &mut impl FnMut(&Type)) {
        visit(self);
        self.arguments().iter().for_each(|argument| argument.walk(visit));
    }

    /// The named types in this one, outermost first and with repeats.
    pub fn heads(&self) -> Vec<TypeId> {
        let mut heads = Vec::new();
        self.walk(&mut |part| heads.extend(part.head()));
        heads
    }

    pub fn size(&self) -> usize {
        1 + self.arguments().iter().map(Type::size).sum::<usize>()
    }

    /// Whether some part is boxed, so that the Rust type does not tell what a value holds.
    pub fn holds_erased(&self) -> bool {
        self.is(TypeId::ERASED) || self.arguments().iter().any(Type::holds_erased)
    }

    pub fn mentions_param(&self, index: usize) -> bool {
        *self == Type::Param(index) || self.arguments().iter().any(|ty| ty.mentions_param(index))
    }
}

impl TypeDef {
    pub fn new(name: impl Into<Name>, params: Vec<Name>, definition: Definition) -> Self {
        TypeDef {
            name: name.into(),
            params,
            definition,
            doc: None,
            exported: false,
            opaque: false,
            is_set: false,
            shortcut: None,
        }
    }

    /// The fields of each constructor, or the one right-hand side of a synonym.
    pub fn rows(&self) -> Vec<&[Type]> {
        match &self.definition {
            Definition::Abstract => Vec::new(),
            Definition::Data(all) => all.iter().map(|one| &one.fields[..]).collect(),
            Definition::Synonym(body) => vec![std::slice::from_ref(body)],
        }
    }

    pub fn constructors(&self) -> &[Constructor] {
        match &self.definition {
            Definition::Data(constructors) => constructors,
            Definition::Abstract | Definition::Synonym(_) => &[],
        }
    }
}

impl Default for Types {
    /// The built-in types, in the order of their ids.
    fn default() -> Self {
        let constructor = |name: &str, fields: Vec<Type>| Constructor {
            name: name.into(),
            arguments: if fields.is_empty() { vec![] } else { vec![fields.len()] },
            fixity: (name == "::").then_some(Fixity { level: 5, groups_right: true }),
            fields,
            labels: Vec::new(),
            doc: None,
        };
        let constants = |names: &[&str]| {
            Definition::Data(names.iter().map(|name| constructor(name, vec![])).collect())
        };
        let define = |name: &str, arity: usize, definition| {
            let params = ["alpha", "beta"][..arity].iter().map(|&param| param.into()).collect();
            Rc::new(TypeDef::new(name, params, definition))
        };
        let (alpha, beta) = (Type::Param(0), Type::Param(1));
        let cons = constructor("::", vec![alpha.clone(), Type::list(alpha.clone())]);
        Types(vec![
            define("num", 0, Definition::Abstract),
            define("char", 0, Definition::Abstract),
            define("bool", 0, constants(&["false", "true"])),
            define("list", 1, Definition::Data(vec![constructor("nil", vec![]), cons])),
            define("#", 2, Definition::Data(vec![constructor(",", vec![alpha, beta])])),
            define("->", 2, Definition::Abstract),
            define("relation", 0, constants(&["LESS", "EQUAL", "GREATER"])),
            define("unsettled", 0, Definition::Abstract),
            define("erased", 0, Definition::Abstract),
            define("int", 0, Definition::Abstract),
            define("array", 1, Definition::Abstract),
        ])
    }
}

impl Types {
    pub fn add(&mut self, definition: TypeDef) -> TypeId {
        self.0.push(Rc::new(definition));
        TypeId(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Takes back the latest definitions.
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.0.len()).map(TypeId)
    }

    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        &self[id.owner].constructors()[id.index]
    }

    pub fn field_types(&self, id: ConstructorId, arguments: &[Type]) -> Vec<Type> {
        self.constructor(id).fields.iter().map(|field| field.instantiate(arguments)).collect()
    }

    /// What a synonym stands for, one step deep.
    pub fn unfold(&self, ty: &Type) -> Option<Type> {
        match &self[ty.head()?].definition {
            Definition::Synonym(body) => Some(body.instantiate(ty.arguments())),
            Definition::Abstract | Definition::Data(_) => None,
        }
    }

    /// The right side of a synonym, or its shortcut with how many synonyms that passes over.
    pub fn expansion(&self, id: TypeId) -> Option<(&Type, usize)> {
        match (&self[id].shortcut, &self[id].definition) {
            (Some(Shortcut { to, skipped }), _) => Some((to, *skipped)),
            (None, Definition::Synonym(body)) => Some((body, 0)),
            (None, Definition::Abstract | Definition::Data(_)) => None,
        }
    }

    /// Whether a value of this type may be a number that is inside no constructor. Of those, a test
    /// such as `=` and `compare` disagree about NaN.
    pub fn may_be_number(&self, ty: &Type) -> bool {
        matches!(self.expose(ty).head(), None | Some(TypeId::NUM | TypeId::ERASED))
    }

    /// Unfolds until the outermost type is no synonym.
    pub fn expose(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        while let Some((body, _)) = ty.head().and_then(|id| self.expansion(id)) {
            ty = body.instantiate(ty.arguments());
        }
        ty
    }
}

impl Index<TypeId> for Types {
    type Output = TypeDef;

    fn index(&self, id: TypeId) -> &TypeDef {
        &self.0[id.0]
    }
}

impl IndexMut<TypeId> for Types {
    fn index_mut(&mut self, id: TypeId) -> &mut TypeDef {
        Rc::make_mut(&mut self.0[id.0])
    }
}
