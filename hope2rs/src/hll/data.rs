//! Checks the `data` declarations, and enters them in Core's table of types.

use super::error::Error;
use super::syntax::{self, Data, Ident, repeats};
use crate::core::graph::components;
use crate::core::{Constructor, ConstructorId, Definition, Map, Set, Type, TypeDef, TypeId, Types};

pub(super) struct DataTypes<'a> {
    pub types: Types,
    pub constructors: Map<&'a str, ConstructorId>,
    /// Names whose declaration has an error, which their uses should not repeat.
    pub excused: Set<&'a str>,
}

pub(super) fn declare<'a>(program: &syntax::Program<'a>, errors: &mut Vec<Error>) -> DataTypes<'a> {
    let type_names = program.data.iter().map(|data| data.name);
    errors.extend(repeats(type_names).map(|pair| Error::repeated("type named", pair)));
    let mut excused = program.excused.clone();
    let alternatives = program.data.iter().flat_map(|data| &data.constructors);
    for pair in repeats(alternatives.map(|(name, _)| *name)) {
        excused.insert(pair.0.text);
        errors.push(Error::repeated("constructor named", pair));
    }

    // Every type is named before any is defined, since they may come in any order.
    let mut types = Types::default();
    let ids: Vec<TypeId> = program.data.iter().map(|data| types.add(head(data))).collect();
    let mut named = Map::default();
    for (data, &id) in program.data.iter().zip(&ids) {
        named.entry(data.name.text).or_insert((id, data.params.len()));
    }

    let mut constructors = Map::default();
    for (data, &owner) in program.data.iter().zip(&ids) {
        let errors_before = errors.len();
        let mut fields = Fields::new(data, &named, &program.excused, errors);
        types[owner].definition = Definition::Data(fields.constructors());
        let is_faulty = fields.has_gap || errors.len() > errors_before;
        for (index, (name, _)) in data.constructors.iter().enumerate() {
            constructors.insert(name.text, ConstructorId { owner, index });
            if is_faulty || named[data.name.text].0 != owner {
                excused.insert(name.text);
            }
        }
    }
    constructors.retain(|name, _| !excused.contains(name));
    DataTypes { types, constructors, excused }
}

fn head(data: &Data) -> TypeDef {
    let params = data.params.iter().map(|param| param.text.into()).collect();
    let head = TypeDef::new(data.name.text, params, Definition::Abstract);
    TypeDef { doc: data.doc.clone(), exported: true, ..head }
}

/// Reads the field types of one declaration.
struct Fields<'r, 'a> {
    data: &'r Data<'a>,
    /// Each type, with its number of parameters.
    named: &'r Map<&'a str, (TypeId, usize)>,
    excused: &'r Set<&'a str>,
    used: Set<&'a str>,
    /// Some field's type could not be read.
    has_gap: bool,
    errors: &'r mut Vec<Error>,
}

impl<'r, 'a> Fields<'r, 'a> {
    fn new(
        data: &'r Data<'a>,
        named: &'r Map<&'a str, (TypeId, usize)>,
        excused: &'r Set<&'a str>,
        errors: &'r mut Vec<Error>,
    ) -> Self {
        Fields { data, named, excused, used: Set::default(), has_gap: false, errors }
    }

    fn constructors(&mut self) -> Vec<Constructor> {
        let Data { params, constructors, .. } = self.data;
        let constructors = constructors.iter().map(|(name, fields)| Constructor {
            name: name.text.into(),
            fields: fields.iter().map(|field| self.ty(field)).collect(),
            arguments: vec![1; fields.len()],
            fixity: None,
            doc: None,
        });
        let constructors = constructors.collect();
        let repeated = repeats(params.iter().copied());
        self.errors.extend(repeated.map(|pair| Error::repeated("parameter named", pair)));
        if !self.has_gap {
            let unused = params.iter().filter(|param| !self.used.contains(param.text));
            self.errors.extend(unused.map(|&param| Error::UnusedParameter(param.into())));
        }
        constructors
    }

    fn ty(&mut self, ty: &syntax::Type<'a>) -> Type {
        let read = match ty {
            syntax::Type::Variable(name) => self.variable(*name),
            syntax::Type::Function(from, to) => Some(Type::function(self.ty(from), self.ty(to))),
            syntax::Type::Named(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.ty(argument)).collect();
                self.applied(*name, arguments)
            }
        };
        self.has_gap |= read.is_none();
        read.unwrap_or_else(|| Type::named(TypeId::UNSETTLED, []))
    }

    fn variable(&mut self, name: Ident<'a>) -> Option<Type> {
        self.used.insert(name.text);
        let params = self.data.params.iter().map(|param| param.text);
        let index = params.clone().position(|param| param == name.text);
        if index.is_none() {
            self.errors.push(Error::unknown("type variable", name, params));
        }
        index.map(Type::Param)
    }

    fn applied(&mut self, name: Ident<'a>, arguments: Vec<Type>) -> Option<Type> {
        let found = arguments.len();
        let error = match self.named.get(name.text) {
            Some(&(id, expected)) if expected == found => return Some(Type::named(id, arguments)),
            Some(&(_, expected)) => Error::Arity { name: name.into(), expected, found },
            None if self.excused.contains(name.text) => return None,
            None => Error::unknown("type", name, self.named.keys().copied()),
        };
        self.errors.push(error);
        None
    }
}

/// Gives the type `ERASED` to each field through which a type grows, such as the last one of
/// `data Nest a = Flat a | Deep (Nest (Pair a a))`. Rust would need an enum for every depth.
pub(super) fn erase_growing_fields(types: &Types) -> Types {
    let mentioned = |owner: TypeId| {
        let mut mentioned = Vec::new();
        for field in types[owner].constructors().iter().flat_map(|c| &c.fields) {
            field.walk(&mut |ty| mentioned.extend(ty.head().map(|id| id.0)));
        }
        mentioned
    };
    let mut erased = types.clone();
    let edges: Vec<Vec<usize>> = types.ids().map(mentioned).collect();
    for group in components(&edges, 0..edges.len()) {
        for &owner in &group {
            let Definition::Data(constructors) = &mut erased[TypeId(owner)].definition else {
                continue;
            };
            let fields = constructors.iter_mut().flat_map(|constructor| &mut constructor.fields);
            for field in fields.filter(|field| grows(field, &group)) {
                *field = Type::named(TypeId::ERASED, []);
            }
        }
    }
    erased
}

/// Whether a type of the group is given an argument that is built around a parameter.
fn grows(ty: &Type, group: &[usize]) -> bool {
    fn has_param(ty: &Type) -> bool {
        ty.head().is_none() || ty.arguments().iter().any(has_param)
    }
    let recurs = ty.head().is_some_and(|id| group.contains(&id.0));
    let wraps_param = |argument: &Type| argument.arguments().iter().any(has_param);
    ty.arguments().iter().any(|argument| recurs && wraps_param(argument) || grows(argument, group))
}
