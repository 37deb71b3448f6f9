//! The warnings. They are looked for once all of a program's equations are known.

use super::Workspace;
use super::suspects::suspects;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{FileId, Sources};
use crate::base::{Set, Warnings};
use crate::front::hope::environment::{Checked, Function, Origin};
use crate::front::hope::patterns::{
    GaveUp, Overtaking, Table, missing_case, misspelt_constructors, never_chosen, overtakings,
};
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::{Lexer, Lexicon};

/// Warnings wait until a program has no errors, since a faulty statement would cause false ones.
pub(crate) fn review(space: &Workspace, rules: &dyn Rules, is_sound: bool) -> Vec<Diagnostic> {
    let (env, options) = (&space.env, &space.options);
    let is_macro = options.linking.is_macro;
    let minds_spelling = is_sound && (is_macro || options.warnings != Warnings::Ignore);
    let with_severity = |misspelt: Diagnostic| match is_macro {
        true => Diagnostic { severity: Severity::Error, ..misspelt }
            .note("a macro cannot warn; if it is meant to match anything, start its name with `_`"),
        false => misspelt,
    };
    let mut found = Vec::new();
    for (id, function) in env.function_refs().zip(&env.functions) {
        let module = &env[function.module];
        let is_strict = options.exhaustive && module.is_main;
        let is_own = !module.built_in && &*module.name != "Standard";
        let warns = options.warnings != Warnings::Ignore && is_sound && is_own;
        let scope = Scope { env, module: function.module, rules };
        if let Some(gap) = (is_strict || warns).then(|| gap(scope, function)).flatten() {
            found.push(if is_strict {
                gap
            } else {
                Diagnostic { severity: Severity::Warning, ..gap }
            });
        }
        if warns {
            found.extend(redundant_equations(scope, function));
            found.extend(function.equations.iter().flat_map(|(_, equation)| rounded(equation)));
        }
        if minds_spelling && is_own {
            let clauses = function.equations.iter().map(|(_, equation)| &equation.clause);
            let misspelt =
                clauses.flat_map(|clause| misspelt_constructors(scope, Some(id), clause));
            found.extend(misspelt.map(with_severity));
        }
    }
    if minds_spelling {
        let scope = Scope { env, module: space.main, rules };
        let commands = env.commands.iter().map(|command| &command.checked);
        let tests = env.tests.iter().map(|test| &test.checked);
        let clauses =
            commands.chain(tests).chain(&space.block_value).map(|checked| &checked.clause);
        let misspelt = clauses.flat_map(|clause| misspelt_constructors(scope, None, clause));
        found.extend(misspelt.map(with_severity));
    }
    if options.warnings != Warnings::Ignore && is_sound {
        found.extend(env.commands.iter().flat_map(|command| rounded(&command.checked)));
        let own =
            env.modules.iter().filter(|module| !module.built_in).filter_map(|module| module.file);
        let files: Set<FileId> = own.collect();
        found.extend(files.into_iter().flat_map(|file| inequalities(&env.sources, file)));
        found.extend(suspects(space));
    }
    found
}

/// The warnings for whole numerals that no `num` equals.
fn rounded(checked: &Checked) -> impl Iterator<Item = Diagnostic> {
    checked.typing.rounded.iter().map(|&(span, nearest)| {
        Diagnostic::warning(span, "a `num` cannot hold this number exactly")
            .label(format!("it becomes {nearest:.0}"))
            .help("an `int` is exact up to 2^63: see the module `int`")
    })
}

/// `x != y` may leave a statement that is legal without its `!= y`.
fn inequalities(sources: &Sources, file: FileId) -> impl Iterator<Item = Diagnostic> {
    let text = &sources.file(file).text;
    let tokens = text.contains("!=").then(|| Lexer::new(file, text, 0, Lexicon::PLAIN));
    let errors = tokens.into_iter().flatten().filter_map(|token| token.hidden_inequality(text));
    errors.map(|error| Diagnostic { severity: Severity::Warning, ..error })
}

/// The error for a function that has no equations, or none for some arguments.
pub(crate) fn gap(scope: Scope, function: &Function) -> Option<Diagnostic> {
    let Function { name, span, .. } = function;
    if function.has_faulty_equation {
        return None;
    }
    if function.equations.is_empty() {
        let error = Diagnostic::error(*span, format!("`{name}` is declared, but has no equations"));
        return (function.origin == Origin::Declared && !function.is_defined()).then_some(error);
    }
    let missing = match missing_case(&table(function), scope, name) {
        Ok(missing) => missing?,
        Err(GaveUp) => return Some(too_hard(function, "whether they miss a case")),
    };
    let error = Diagnostic::error(*span, format!("no equation of `{name}` matches `{missing}`"));
    Some(error.help(format!("add `--- {missing} <= ...;`")))
}

fn redundant_equations(scope: Scope, function: &Function) -> Vec<Diagnostic> {
    let warn = |row: usize| {
        let message = format!("this equation of `{}` can never be chosen", function.name);
        Diagnostic::warning(function.equations[row].1.clause.span, message)
            .note("whenever it matches, so does one with more constructors, or an earlier one with as many")
    };
    match never_chosen(&table(function), &scope.env.types) {
        Ok(rows) => rows
            .iter()
            .copied()
            .map(warn)
            .chain(overtaking_equations(scope, function, &rows))
            .collect(),
        Err(GaveUp) => {
            let error = too_hard(function, "whether each can be chosen");
            vec![Diagnostic { severity: Severity::Warning, ..error }]
        }
    }
}

/// A warning for each equation that wins over an earlier one by counting alone. It does not matter
/// if they have the same right side, and `idle` ones have a warning already.
fn overtaking_equations(scope: Scope, function: &Function, idle: &[usize]) -> Vec<Diagnostic> {
    let clause = |row: usize| &function.equations[row].1.clause;
    let right_side = |row: usize| scope.env.sources.text(clause(row).body.span);
    let matters =
        |earlier, later| !idle.contains(&earlier) && right_side(earlier) != right_side(later);
    let warn = |Overtaking { earlier, later, call }| {
        Diagnostic::warning(
            clause(later).span,
            format!("for `{call}`, this equation wins over an earlier one"),
        )
        .related(clause(earlier).span, "this matches too, and is no less specific")
        .note("the equation with the most constructors wins, wherever it stands")
        .help(format!("say which you mean, with an equation `--- {call} <= ...;`"))
    };
    overtakings(&table(function), scope, &function.name, matters).into_iter().map(warn).collect()
}

fn too_hard(Function { name, span, .. }: &Function, question: &str) -> Diagnostic {
    Diagnostic::error(
        *span,
        format!("the equations of `{name}` overlap too much to tell {question}"),
    )
    .help("split the function, so that each part looks at fewer arguments")
}

fn table(function: &Function) -> Table {
    Table::of_equations(function.equations.iter().map(|(_, equation)| equation))
}
