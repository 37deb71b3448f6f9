//! Checks the `data` declarations, and enters them in Core's table of types.

use super::error::Error;
use super::syntax::{self, Data, Ident, repeats};
use crate::base::{Map, Set};
use crate::core::{Constructor, ConstructorId, Definition, Type, TypeDef, TypeId, Types};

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
            labels: Vec::new(),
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
