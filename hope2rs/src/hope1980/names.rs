//! Tells the meanings of an overloaded name apart in the Rust interface.
//!
//! Each gets a suffix made from its own type, so that reordering declarations renames nothing:
//! `total_list_num`, `total_list_vector`, `zero_num`.

use crate::core::{Name, Type, TypeId};
use crate::environment::{Environment, Function, FunctionRef, Origin};

pub(super) fn export_name(env: &Environment, id: FunctionRef) -> Name {
    let namesakes = env.names.functions.all(&env[id].name).iter().filter(|entry| entry.item != id);
    let rivals: Vec<&Function> = namesakes
        .map(|entry| &env[entry.item])
        .filter(|rival| {
            rival.public && rival.origin == Origin::Declared && env[rival.module].is_main
        })
        .collect();
    let mut names = candidates(env, &env[id]).into_iter().enumerate();
    let unique =
        names.find(|(at, name)| rivals.iter().all(|rival| candidates(env, rival)[*at] != *name));
    unique.map_or(env[id].name.clone(), |(_, name)| name.into())
}

/// From the shortest to the most telling.
fn candidates(env: &Environment, function: &Function) -> [String; 4] {
    let (name, module) = (&function.name, &env[function.module].name);
    let (mut arguments, mut result) = (String::new(), &function.scheme.ty);
    while result.is(TypeId::FUNCTION) {
        arguments += &words(env, &result.arguments()[0]);
        result = &result.arguments()[1];
    }
    let result = words(env, result);
    let (short, long) = match arguments.is_empty() {
        true => (format!("{name}{result}"), format!("{name}{result}")),
        false => (format!("{name}{arguments}"), format!("{name}{arguments}_to{result}")),
    };
    let qualified = if module.is_empty() { short.clone() } else { format!("{short}_in_{module}") };
    [name.to_string(), short, long, qualified]
}

/// The names in a type, each after a `_`.
fn words(env: &Environment, ty: &Type) -> String {
    let mut words = String::new();
    ty.walk(&mut |part| match part.head() {
        _ if env.halves(part).is_some() => {}
        Some(TypeId::FUNCTION) => words += "_fn",
        Some(id) => words += &format!("_{}", env.types[id].name),
        None => words += "_any",
    });
    words
}
