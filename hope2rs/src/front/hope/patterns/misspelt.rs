//! A misspelt constructor in a pattern is a variable, and so matches everything without an error.

use crate::base::diagnostic::{Diagnostic, nearest};
use crate::front::hope::environment::{Clause, FunctionRef, Local};
use crate::front::hope::resolve::Scope;
use crate::front::hope::types;

/// Each suspect is compared with this many at most, or a table over a huge type would be quadratic.
const MOST_CONSTRUCTORS: usize = 300;

/// Warns of each variable that is unused or has a capital, and is named much like a constructor of
/// its own type. Without a function, the clause is a top-level expression.
pub(crate) fn misspelt_constructors(
    scope: Scope,
    function: Option<FunctionRef>,
    clause: &Clause,
) -> Vec<Diagnostic> {
    let is_long = |name: &str| name.chars().nth(2).is_some();
    let is_suspect = |local: &Local| {
        (!local.is_used || local.name.starts_with(char::is_uppercase))
            && !local.name.starts_with('_')
            && (is_long(&local.name) || local.name.starts_with(char::is_uppercase))
    };
    if !clause.locals.iter().any(is_suspect) {
        return Vec::new();
    }
    let typed = clause.locals.iter().zip(types::heads_of_locals(scope, function, clause));
    let warn = |(local, owner): (&Local, Option<_>)| {
        let (owner, name) =
            (owner.filter(|&owner| is_suspect(local) && !scope.is_opaque(owner))?, &*local.name);
        let constructors = scope.env.types[owner].constructors();
        let constructors = &constructors[..constructors.len().min(MOST_CONSTRUCTORS)];
        let noun = if local.is_used { "a variable" } else { "an unused variable" };
        let warning = Diagnostic::warning(local.span, format!("`{name}` is {noun}"))
            .label("this matches every value");
        // `#[types]` gives such a name to a variant that shares its own with another.
        let qualified = format!("{}_{name}", scope.env.types[owner].name);
        if constructors.iter().any(|constructor| *constructor.name == *qualified) {
            return Some(warning.help(format!("did you mean `{qualified}`?")));
        }
        if !is_long(name) {
            return None;
        }
        if let Some(index) = constructors.iter().position(|own| *own.name == *name) {
            let takes = &constructors[index].arguments;
            let help = format!("the constructor is written `({name}{})`", " _".repeat(takes.len()));
            return (!local.is_used && !takes.is_empty()).then(|| warning.help(help));
        }
        let constants = constructors.iter().filter(|constructor| constructor.fields.is_empty());
        let near = nearest(name, constants.map(|constant| &*constant.name))?;
        Some(warning.help(format!("did you mean `{near}`?")).replace(local.span, near))
    };
    typed.filter_map(warn).collect()
}
