//! Tells the meanings of an overloaded name apart in the Rust interface.
//!
//! Each gets a suffix made from its own type, so that reordering declarations renames nothing:
//! `total_list_num`, `total_list_vector`, `zero_num`.

use crate::base::{Map, Name};
use crate::core::{Type, TypeId};
use crate::front::hope::environment::{Environment, Function, FunctionRef, Origin};

pub(super) fn export_names(env: &Environment, public: &[FunctionRef]) -> Vec<Name> {
    let is_declared = |id: FunctionRef| env[id].origin == Origin::Declared;
    let claims_of = |id: FunctionRef| {
        let numbered = candidates(env, &env[id]).into_iter().enumerate();
        numbered.map(move |(at, candidate)| (&env[id].name, at, candidate))
    };
    let mut claims = Map::<_, usize>::default();
    for claim in public.iter().filter(|&&id| is_declared(id)).flat_map(|&id| claims_of(id)) {
        *claims.entry(claim).or_default() += 1;
    }
    let name = |&id: &FunctionRef| {
        let own = usize::from(is_declared(id));
        let unique = claims_of(id).find(|claim| claims.get(claim).is_none_or(|&all| all == own));
        unique.map_or(env[id].name.clone(), |(.., name)| name.into())
    };
    public.iter().map(name).collect()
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
