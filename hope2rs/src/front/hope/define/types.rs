//! `abstype`, `data` and `type`.

use super::values::repeats;
use super::{Definer, Errors, Outcome, polarity, recursion};
use crate::base::diagnostic::{Diagnostic, count};
use crate::base::source::Span;
use crate::base::{Map, Name};
use crate::core::{Constructor, ConstructorId, Definition, FieldName, Type, TypeDef, TypeId};
use crate::front::hope::environment::{FunctionRef, Implied, ModuleId, Polarity, Scheme, Value};
use crate::front::hope::resolve::TypeResolver;
use crate::front::hope::syntax::{self, Head, Ident, TypeKind, doc_above};
use crate::front::hope::types;

/// What follows the `==`.
#[derive(Clone, Copy)]
pub(super) enum Right<'a> {
    Synonym(&'a syntax::Type),
    Data(&'a [syntax::Type]),
}

/// A constructor that is not yet in the environment.
struct Alternative {
    name: Ident,
    ty: Scheme,
    fields: Vec<Ident>,
}

/// What checking a definition has found out.
struct Accepted {
    alternatives: Vec<Alternative>,
    /// The declared names that constructors now define, with the constructors' positions.
    fulfilled: Vec<(FunctionRef, usize, Vec<Type>)>,
    /// For the type, and then for each `mu` inside it.
    polarities: Map<TypeId, Vec<Polarity>>,
    loops: recursion::Loops,
}

impl Definer<'_> {
    pub(super) fn abstypes(&mut self, heads: &[Head], doc: Option<String>) -> Outcome {
        let mut errors = Vec::new();
        for head in heads {
            let is_variable = |param: &&Ident| polarity::marked(&param.name).is_none();
            errors.extend(repeats(head.params.iter().filter(is_variable), "a parameter"));
            errors.extend(self.announced(head).err().map(|error| *error));
        }
        Errors::unless_empty(errors)?;
        for head in heads {
            if self.env.names.types.own(&head.name.name, self.module).next().is_some() {
                continue;
            }
            let id = self.allocate(head);
            let polarities =
                head.params.iter().map(|it| polarity::marked(&it.name).unwrap_or(Polarity::BOTH));
            self.env.types[id].doc = doc.clone();
            self.introduce(id, head, polarities.collect());
            self.env.facts[&id].meets_abstype = true;
        }
        Ok(())
    }

    /// The incomplete `abstype` of this name in this file, which the head must match.
    fn announced(&self, head: &Head) -> Result<Option<TypeId>, Box<Diagnostic>> {
        let Ident { name, span } = &head.name;
        let Some(id) = self.env.names.types.own(name, self.module).next() else { return Ok(None) };
        let (facts, declared) = (&self.env.facts[&id], self.env.types[id].params.len());
        let (message, label) = if facts.complete {
            (format!("the type `{name}` is already defined"), "first defined here".into())
        } else if (declared, facts.tupled) != (head.params.len(), head.tupled) {
            let manner = if facts.tupled {
                " in a tuple"
            } else if declared > 1 {
                ", one after another"
            } else {
                ""
            };
            let label = format!("it has {}{manner} here", count(declared, "parameter"));
            (format!("the parameters of `{name}` differ from those of its `abstype`"), label)
        } else {
            return Ok(Some(id));
        };
        Err(Diagnostic::error(*span, message).related(facts.span, label).into())
    }

    /// The statements of Standard, `int` and `array` describe the types that Core already has.
    fn allocate(&mut self, head: &Head) -> TypeId {
        let module = &self.env[self.module];
        let is_namesake = module.built_in && module.name == head.name.name;
        let types = &mut self.env.types;
        let is_described = |&id: &TypeId| match id {
            TypeId::INT | TypeId::ARRAY => is_namesake,
            _ => self.module == ModuleId::STANDARD,
        };
        let mut built_in = types.ids().take_while(|id| id.is_built_in()).filter(is_described);
        built_in.find(|&id| types[id].name == head.name.name).unwrap_or_else(|| {
            types.add(TypeDef::new(head.name.name.clone(), param_names(head), Definition::Abstract))
        })
    }

    pub(super) fn concrete_type(
        &mut self,
        head: &Head,
        right: Right,
        doc: Option<String>,
    ) -> Outcome {
        Errors::unless_empty(repeats(&head.params, "a parameter"))?;
        let (announced, known) = (self.announced(head)?, self.env.types.len());
        let id = announced.unwrap_or_else(|| self.allocate(head));
        let before = self.env.types[id].clone();
        let accepted = self.check_definition(id, head, right).inspect_err(|_| {
            self.env.types[id] = before;
            self.env.types.truncate(known);
        })?;

        let definition = &mut self.env.types[id];
        definition.doc = definition.doc.take().or(doc);
        let Accepted { alternatives, fulfilled, polarities, loops } = accepted;
        for (&ty, polarities) in &polarities {
            match ty == id {
                true if announced.is_some() => self.refine(id, polarities.clone()),
                true => self.introduce(id, head, polarities.clone()),
                false => self.introduce_nameless(ty, head.name.span, polarities.clone()),
            }
            self.env.facts[&ty].meets_abstype |= loops.meet_abstype;
        }
        self.env[self.module].has_uneven_loops |= loops.are_uneven && loops.meet_abstype;
        self.env.types[id].shortcut = recursion::shortcut(self.env, id);
        for (index, Alternative { name, ty, fields }) in alternatives.into_iter().enumerate() {
            let entry = self.env.entry(self.module, ConstructorId { owner: id, index });
            self.env.names.constructors.add(&name.name, entry);
            self.env.facts[&id].constructors.push((name.span, ty.ty));
            for Ident { name, span } in fields {
                if !self.env.facts[&id].fields.contains_key(&name) {
                    let entry = self.env.entry(self.module, id);
                    self.env.names.fields.add(&name, entry);
                    self.env.facts[&id].fields.insert(name, span);
                }
            }
        }
        for (function, index, types) in fulfilled {
            self.imply(
                function,
                Implied::Alias(Value::Constructor(ConstructorId { owner: id, index }), types),
            );
        }
        self.env.facts[&id].complete = true;
        polarities.keys().for_each(|&ty| self.derive_map(ty));
        Ok(())
    }

    /// Puts the definition into the table of types, where the checks need it.
    fn check_definition(&mut self, id: TypeId, head: &Head, right: Right) -> Outcome<Accepted> {
        let (span, known) = (head.name.span, self.env.types.len());
        let mut resolver = TypeResolver::new(self.scope(), Some((head, id)));
        let (definition, alternatives) = match right {
            Right::Synonym(body) => (Definition::Synonym(resolver.resolve(body)), Vec::new()),
            Right::Data(all) => {
                let each =
                    all.iter().filter_map(|it| self.alternative(&mut resolver, id, head, it));
                let (constructors, alternatives) = each.unzip();
                (Definition::Data(constructors), alternatives)
            }
        };
        let TypeResolver { cycles, errors, .. } = resolver;
        Errors::unless_empty(errors)?;
        self.env.add_cycles(cycles);
        self.env.types[id].definition = definition;
        self.env.types[id].params = param_names(head);

        let group: Vec<TypeId> =
            [id].into_iter().chain((known..self.env.types.len()).map(TypeId)).collect();
        let loops = recursion::loops(self.scope(), &group);
        if loops.are_uneven || self.env[self.module].has_uneven_loops {
            recursion::check_regular(self.env, id, span)?;
        }
        recursion::check_heads(self.scope(), group.iter().copied(), span)?;
        let whole = own_type(id, head);
        let types = alternatives.iter().map(|it| (&it.ty.ty, it.name.span)).chain([(&whole, span)]);
        for (ty, span) in types {
            types::check_size(self.scope(), (ty, head.params.len()), span)?;
        }
        let polarities = polarity::infer(self.scope(), &group);
        if let Some(facts) = self.env.facts.get(&id) {
            polarity::check(head, &polarities[&id], &facts.functor.polarities, facts.span)?;
        }
        let fulfilled = self.admit_constructors(&alternatives)?;
        Ok(Accepted { alternatives, fulfilled, polarities, loops })
    }

    fn alternative(
        &self,
        resolver: &mut TypeResolver,
        owner: TypeId,
        head: &Head,
        written: &syntax::Type,
    ) -> Option<(Constructor, Alternative)> {
        let TypeKind::Named { name, args, tupled } = &written.kind else {
            resolver
                .errors
                .push(Diagnostic::error(written.span, "expected a constructor, found `mu`"));
            return None;
        };
        let labels: Vec<Ident> = args.iter().filter_map(|arg| arg.label.clone()).collect();
        resolver.errors.extend(repeats(&labels, "a field"));
        let mut args: Vec<Type> = args.iter().map(|arg| resolver.resolve(arg)).collect();
        // A named field is one field, even if it is the last and a tuple.
        let named = (!labels.is_empty()).then(|| vec![args.clone()]);
        if *tupled {
            args = Vec::from_iter(
                args.into_iter().rev().reduce(|right, left| Type::pair(left, right)),
            );
        }
        let fields: Vec<Vec<Type>> =
            named.unwrap_or_else(|| args.iter().map(|arg| self.env.components(arg)).collect());
        let label = |Ident { name, span }: &Ident| FieldName {
            name: name.clone(),
            doc: doc_above(&self.env.sources, *span),
        };
        let constructor = Constructor {
            name: name.name.clone(),
            arguments: fields.iter().map(Vec::len).collect(),
            fields: fields.concat(),
            labels: labels.iter().map(label).collect(),
            fixity: self.scope().fixity(&name.name),
            doc: doc_above(&self.env.sources, written.span),
        };
        let ty = args.into_iter().rfold(own_type(owner, head), |ty, arg| Type::function(arg, ty));
        Some((
            constructor,
            Alternative {
                name: name.clone(),
                ty: Scheme { params: param_names(head), ty },
                fields: labels,
            },
        ))
    }

    fn admit_constructors(
        &mut self,
        alternatives: &[Alternative],
    ) -> Outcome<Vec<(FunctionRef, usize, Vec<Type>)>> {
        let (mut fulfilled, mut errors) = (Vec::new(), Vec::new());
        let mut earlier: Map<&Name, Vec<&Scheme>> = Map::default();
        for (index, Alternative { name, ty, .. }) in alternatives.iter().enumerate() {
            let namesakes = earlier.entry(&name.name).or_default();
            if !namesakes.iter().all(|other| self.rules.can_share_name(self.scope(), other, ty)) {
                let message = format!("`{}` is a constructor twice here", name.name);
                errors.push(Diagnostic::error(name.span, message));
                continue;
            }
            namesakes.push(ty);
            match self.rules.admit_constructor(self.scope(), name, ty) {
                Err(error) => errors.push(*error),
                Ok(None) => {}
                Ok(Some(declared)) => match self.instance(ty, declared) {
                    Some(types) => fulfilled.push((declared, index, types)),
                    None => errors.push(self.contradiction(name.span, declared)),
                },
            }
        }
        Errors::unless_empty(errors).map(|()| fulfilled)
    }

    /// The arguments at which a type is that of a function.
    pub(super) fn instance(
        &mut self,
        general: &Scheme,
        function: FunctionRef,
    ) -> Option<Vec<Type>> {
        let general = (&general.ty, general.params.len());
        let (types, cycles) =
            types::instance(self.scope(), general, self.env[function].declared())?;
        self.env.add_cycles(cycles);
        Some(types)
    }

    fn contradiction(&self, span: Span, declared: FunctionRef) -> Diagnostic {
        let signature = types::signature(self.scope(), Value::Function(declared));
        Diagnostic::error(span, "this constructor does not have the type declared for its name")
            .related(self.env[declared].span, format!("`{signature}`"))
    }
}

fn own_type(id: TypeId, head: &Head) -> Type {
    Type::named(id, (0..head.params.len()).map(Type::Param))
}

/// The marks of an `abstype`, such as `pos`, are no names.
fn param_names(head: &Head) -> Vec<Name> {
    let name = |(index, param): (usize, &Ident)| match polarity::marked(&param.name) {
        Some(_) => super::maps::variable_name(index),
        None => param.name.clone(),
    };
    head.params.iter().enumerate().map(name).collect()
}
