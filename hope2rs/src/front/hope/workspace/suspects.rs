//! Warnings about expressions that are legal, but seldom mean what they seem to.

use super::Workspace;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Dialect, Set};
use crate::core::{Type, TypeId};
use crate::front::hope::environment::{
    Checked, Environment, ModuleId, Namespace, Term, TermKind, Test, Value,
};

/// The warnings about every clause of the user's.
pub(super) fn suspects(space: &Workspace) -> Vec<Diagnostic> {
    let env = &space.env;
    let mut search = Search { space, found: Vec::new(), ambiguous: Set::default() };
    for function in env.functions.iter().filter(|function| !env[function.module].built_in) {
        for (_, equation) in &function.equations {
            let patterns = &equation.clause.patterns;
            let result = patterns.iter().try_fold(function.scheme.ty.clone(), |ty, _| {
                Some(sides(env, Some(&ty), TypeId::FUNCTION)?[1].clone())
            });
            search.clause(function.module, equation, result.as_ref());
        }
    }
    for checked in env.commands.iter().map(|command| &command.checked) {
        let file = Some(checked.clause.span.file);
        let module = env.modules.iter().position(|module| module.file == file);
        search.clause(module.map_or(space.main, ModuleId), checked, None);
    }
    for Test { checked, .. } in &env.tests {
        search.clause(space.main, checked, None);
        search.found.extend(replaced_standard_names(env, checked));
    }
    search.found.extend(later_inputs(space));
    search.found
}

/// A warning for each name of Standard's in a test that has a used module's meaning. A module under
/// test could otherwise pass by defining `=`.
fn replaced_standard_names(env: &Environment, test: &Checked) -> Vec<Diagnostic> {
    let warn = |value: Value| {
        let (name, module) = (env.name_of(value), &env[owner(env, value)]);
        let is_standard = env.names.functions.own(name, ModuleId::STANDARD).next().is_some();
        (is_standard && !module.built_in && !module.is_main).then(|| {
            let message =
                format!("this test uses the `{name}` of `{}`, not Standard's", module.name);
            Diagnostic::warning(test.clause.span, message)
                .related(env.span_of(value), "defined here")
        })
    };
    let used: Set<Value> = test.typing.uses.values().map(|(value, _)| *value).collect();
    used.into_iter().filter_map(warn).collect()
}

/// A warning for each statement that names `input` after another has. At a prompt there is always more.
fn later_inputs(space: &Workspace) -> Vec<Diagnostic> {
    let env = &space.env;
    let is_in_file =
        |span: &Span| space.is_whole_program || env.sources.file(span.file).path.is_some();
    let clauses = env.commands.iter().map(|command| &command.checked.clause);
    let mut uses =
        clauses.filter_map(|clause| Some(clause.locals[clause.input?.0].span)).filter(is_in_file);
    // In 1980 each `input` asks for one more item.
    let Some(first) = uses.next().filter(|_| space.options.dialect == Dialect::Hope) else {
        return Vec::new();
    };
    let warn = |later| {
        Diagnostic::warning(
            later,
            "this `input` has only the lines that earlier statements have not read",
        )
        .related(first, "first read here")
        .help("to use the same text twice, do so in one statement: `(f input, g input);`")
    };
    uses.map(warn).collect()
}

struct Search<'a> {
    space: &'a Workspace<'a>,
    found: Vec<Diagnostic>,
    /// The names that have been called ambiguous, in each module.
    ambiguous: Set<(ModuleId, Value)>,
}

impl Search<'_> {
    /// Searches a clause, of whose right side a `dec` may ask the type `declared`.
    fn clause(&mut self, module: ModuleId, checked: &Checked, declared: Option<&Type>) {
        self.term(module, checked, &checked.clause.body, declared);
        // These are new only where a pattern names a constructor.
        for (value, _) in checked.typing.uses.values() {
            self.ambiguity(module, *value, checked.clause.span);
        }
    }

    /// Searches a term, of which a `dec` may ask the type `declared`.
    fn term(&mut self, module: ModuleId, checked: &Checked, term: &Term, declared: Option<&Type>) {
        let env = &self.space.env;
        let mut visit = |term: &Term, ty: Option<&Type>| self.term(module, checked, term, ty);
        match &term.kind {
            TermKind::Global(_) => {
                self.ambiguity(module, checked.typing.meaning(term.id).0, term.span)
            }
            TermKind::Apply(..) => {
                let (head, arguments) = term.spine();
                visit(head, None);
                let mut ty = global(checked, head).map(|value| env.type_of(value).0.clone());
                for argument in arguments {
                    let sides = sides(env, ty.as_ref(), TypeId::FUNCTION);
                    visit(argument, sides.as_ref().map(|sides| &sides[0]));
                    ty = sides.map(|sides| sides[1].clone());
                }
            }
            TermKind::Pair(left, right) => {
                let halves = sides(env, declared, TypeId::PAIR);
                visit(left, halves.as_ref().map(|halves| &halves[0]));
                visit(right, halves.as_ref().map(|halves| &halves[1]));
            }
            TermKind::List(items) => {
                let element = sides(env, declared, TypeId::LIST).map(|only| only[0].clone());
                items.iter().for_each(|item| visit(item, element.as_ref()));
                if let ([only], None) = (&items[..], sides(env, element.as_ref(), TypeId::LIST)) {
                    self.range_in_brackets(checked, term.span, only);
                }
            }
            TermKind::If(parts) => {
                parts.iter().zip([None, declared, declared]).for_each(|(part, ty)| visit(part, ty))
            }
            TermKind::Lambda { branches, .. } => {
                branches.iter().for_each(|branch| visit(&branch.body, None))
            }
            TermKind::Let(value, branch) | TermKind::LetRec(value, branch) => {
                visit(value, None);
                visit(&branch.body, declared);
            }
            TermKind::Mu(branch) => visit(&branch.body, declared),
            TermKind::Select(record, _) => visit(record, None),
            TermKind::Update(record, fields) => {
                visit(record, None);
                fields.iter().for_each(|(_, value)| visit(value, None));
            }
            TermKind::Local(_)
            | TermKind::Num(_)
            | TermKind::Char(_)
            | TermKind::Text(_)
            | TermKind::Faulty => {}
        }
    }

    /// `[1..5]`, where no declaration asks for a list of lists.
    fn range_in_brackets(&mut self, checked: &Checked, list: Span, only: &Term) {
        let env = &self.space.env;
        let (head, arguments) = only.spine();
        let is_range =
            matches!(global(checked, head), Some(Value::Function(id)) if &*env[id].name == "..");
        let is_bare = !env.sources.text(Span { end: only.span.start, ..list }).contains('(');
        if is_range && is_bare && arguments.len() == 1 {
            let range = Vec::from_iter(env.sources.text(only.span).split_whitespace()).join(" ");
            let warning = Diagnostic::warning(list, "this is a list of one list")
                .help(format!("a range needs no brackets: write `({range})`, or `[({range})]` if you mean this"))
                .replace(list, format!("({})", env.sources.text(only.span)));
            self.found.push(warning);
        }
    }

    /// A name that two of the user's modules give, unless one has made its own to replace the other's.
    fn ambiguity(&mut self, user: ModuleId, value: Value, span: Span) {
        let (env, name) = (&self.space.env, self.space.env.name_of(value));
        let owner = |value| owner(env, value);
        let winner = owner(value);
        if winner == user || env[winner].built_in || self.space.options.dialect != Dialect::Hope {
            return;
        }
        let mut rivals = visible(&env.names.functions, env, user, name, Value::Function);
        rivals.extend(visible(&env.names.constructors, env, user, name, Value::Constructor));
        let used_at = |module: ModuleId| {
            let brings = |used: ModuleId| env.offered_by(used).contains(module.0);
            env[user].uses.iter().find(|(_, used)| brings(*used)).map(|(written, _)| written.span)
        };
        let is_rival = |&rival: &Value| {
            let module = owner(rival);
            let is_above = used_at(module)
                .is_some_and(|uses| uses.file != span.file || uses.start < span.start);
            module != winner
                && !env[module].built_in
                && !env[winner].sees.contains(module.0)
                && is_above
        };
        if let Some(rival) = rivals.into_iter().find(is_rival)
            && self.ambiguous.insert((user, value))
        {
            let (chosen, other) = (&env[winner].name, &env[owner(rival)].name);
            let warning = Diagnostic::warning(
                span,
                format!("both `{other}` and `{chosen}` give the name `{name}`"),
            )
            .label(format!("this is the one in `{chosen}`"))
            .related(env.span_of(rival), "this one cannot be named")
            .help("rename one of them, or move one after `private;` in its module");
            self.found.push(warning);
        }
    }
}

/// The module that defines a value.
fn owner(env: &Environment, value: Value) -> ModuleId {
    match value {
        Value::Function(id) => env[id].module,
        Value::Constructor(id) => env.facts[&id.owner].module,
    }
}

/// The meanings of a name in one namespace that a module sees.
fn visible<T: Copy>(
    namespace: &Namespace<T>,
    env: &Environment,
    module: ModuleId,
    name: &str,
    value: fn(T) -> Value,
) -> Vec<Value> {
    namespace.visible(name, env, module).map(|(_, item)| value(item)).collect()
}

/// What a term names, if it is a name but no variable.
fn global(checked: &Checked, term: &Term) -> Option<Value> {
    matches!(term.kind, TermKind::Global(_)).then(|| checked.typing.meaning(term.id).0)
}

/// The arguments of a type, if it is known and has this head.
fn sides(env: &Environment, ty: Option<&Type>, head: TypeId) -> Option<Vec<Type>> {
    Some(env.types.expose(ty?)).filter(|ty| ty.is(head)).map(|ty| ty.arguments().to_vec())
}
