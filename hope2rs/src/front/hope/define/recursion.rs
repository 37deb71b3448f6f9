//! The rules that keep recursive types regular, so that each unrolls to a finite graph.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Set, limits};
use crate::core::{Definition, Shortcut, Type, TypeId, Types, graph};
use crate::front::hope::environment::Environment;
use crate::front::hope::resolve::Scope;

type Outcome = Result<(), Box<Diagnostic>>;

/// Refuses a synonym that expands directly to itself.
pub(super) fn check_heads(scope: Scope, new: impl Iterator<Item = TypeId>, span: Span) -> Outcome {
    let (types, new) = (&scope.env.types, Set::from_iter(new));
    for &id in &new {
        let mut ty = Type::named(id, (0..types[id].params.len()).map(Type::Param));
        let (mut passed, mut fuel) = (Set::default(), limits::TYPE_SIZE);
        while let Some(head) = ty.head()
            && let Some((body, _)) = types.expansion(head)
        {
            if new.contains(&head) && !passed.insert(head) {
                let error = Diagnostic::error(span, "this type expands directly to itself");
                return Err(error
                    .note("a type may recur only inside another, such as a pair or a list")
                    .into());
            }
            fuel = fuel.checked_sub(1).ok_or_else(|| crate::front::hope::types::too_large(span))?;
            ty = body.instantiate(ty.arguments());
        }
    }
    Ok(())
}

/// A way past the synonym that a new one is defined by, if that is only a link to a third type.
pub(super) fn shortcut(env: &Environment, id: TypeId) -> Option<Shortcut> {
    let Definition::Synonym(body @ Type::Named(link, arguments)) = &env.types[id].definition else {
        return None;
    };
    // A link that some modules cannot see past, or that comes back to itself, must be met.
    let is_plain = env.facts.get(link)?.facade.is_none()
        && mentions(&env.types, *link).iter().all(|(used, _)| used < link);
    let (next, skipped) = env.types.expansion(*link).filter(|_| is_plain)?;
    let to = next.instantiate(arguments);
    let is_link = next.head().is_some_and(|head| env.types.is_synonym(head));
    (is_link && to.size() <= body.size().max(next.size()))
        .then_some(Shortcut { to, skipped: skipped + 1 })
}

/// How some definitions use the types that might lead back to them.
#[derive(Default)]
pub(super) struct Loops {
    /// One of them leads to an `abstype` of the module.
    pub meet_abstype: bool,
    /// One of the uses has other arguments than just the user's parameters. Without such a use, no
    /// cycle can be irregular.
    pub are_uneven: bool,
}

pub(super) fn loops(Scope { env, module, .. }: Scope, group: &[TypeId]) -> Loops {
    let mut loops = Loops::default();
    for &member in group {
        let own: Vec<Type> = (0..env.types[member].params.len()).map(Type::Param).collect();
        for (used, arguments) in mentions(&env.types, member) {
            let is_open =
                env.facts.get(&used).is_some_and(|it| it.module == module && it.meets_abstype);
            loops.meet_abstype |= is_open;
            loops.are_uneven |= (is_open || group.contains(&used)) && arguments != own;
        }
    }
    loops
}

/// Checks each use of a type that has just been defined, wherever its definition leads.
pub(super) fn check_regular(env: &Environment, id: TypeId, span: Span) -> Outcome {
    let (types, name) = (&env.types, &env.types[id].name);
    let refuse =
        |message: String, note: &str| Err(Diagnostic::error(span, message).note(note).into());
    let group = leading_back(env, id);
    let is_synonym = matches!(types[id].definition, Definition::Synonym(_));
    for &member in &group {
        let other = &types[member].name;
        let is_here = other.is_empty() || member == id;
        let place = if is_here { String::new() } else { format!(", through `{other}`") };
        if !other.is_empty() && types[member].params.len() != types[id].params.len() {
            let message = format!(
                "`{name}` and `{other}` mention each other, but differ in their number of parameters"
            );
            return refuse(message, "mutually recursive types must have the same number");
        }
        for (used, arguments) in mentions(types, member) {
            let are_variables = arguments.iter().all(|argument| matches!(argument, Type::Param(_)));
            let are_distinct = || Set::from_iter(&arguments).len() == arguments.len();
            let is_regular = match used == id {
                true => are_variables && are_distinct(),
                false => are_variables || !is_synonym || !group.contains(&used),
            };
            if !is_regular {
                let message =
                    format!("`{name}` recurs with other arguments than its parameters{place}");
                return refuse(
                    message,
                    "a recursive use may reorder the parameters, but not repeat or replace one",
                );
            }
        }
    }
    Ok(())
}

/// The types that the definition of `id` leads to, and whose own lead back to it.
fn leading_back(env: &Environment, id: TypeId) -> Set<TypeId> {
    // Only an `abstype` can be mentioned by an earlier definition.
    let earliest = if env.facts.contains_key(&id) { TypeId(0) } else { id };
    let (mut reached, mut edges) = (Set::from_iter([id]), Vec::new());
    while let Some(&from) = reached.get_index(edges.len()) {
        let targets = mentions(&env.types, from).into_iter().filter(|(to, _)| *to >= earliest);
        edges.push(targets.map(|(to, _)| reached.insert_full(to).0).collect::<Vec<_>>());
    }
    let component = graph::components(&edges, [0]).pop().unwrap_or_default();
    component.into_iter().map(|index| reached[index]).collect()
}

/// Every use of a type in a definition.
fn mentions(types: &Types, id: TypeId) -> Vec<(TypeId, Vec<Type>)> {
    let mut found = Vec::new();
    for part in parts(types, id) {
        part.walk(&mut |ty| found.extend(ty.head().map(|head| (head, ty.arguments().to_vec()))));
    }
    found
}

/// The fields of a data type, or the right side of a synonym.
pub(super) fn parts(types: &Types, id: TypeId) -> Vec<&Type> {
    match &types[id].definition {
        Definition::Abstract => Vec::new(),
        Definition::Synonym(body) => vec![body],
        Definition::Data(constructors) => constructors.iter().flat_map(|it| &it.fields).collect(),
    }
}
