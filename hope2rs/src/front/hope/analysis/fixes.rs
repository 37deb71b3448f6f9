//! Turns the cures of diagnostics into edits, and keeps those that do no harm.

use std::ops::RangeInclusive;

use super::pass::Pass;
use super::trial::{Baseline, Loaders, Trial};
use super::{Document, Edit};
use crate::base::diagnostic::{Fix, nearest};
use crate::base::source::Span;
use crate::base::{Dialect, Map, Name, Set};
use crate::core::{Type, TypeId};
use crate::front::hope::Step;
use crate::front::hope::environment::{FunctionRef, ModuleId, Origin};
use crate::front::hope::patterns::{Table, missing_cases};
use crate::front::hope::syntax::{Expr, StatementKind};
use crate::front::hope::workspace::{Identity, inferred_type};

/// The right side of an equation that a fix adds.
const UNWRITTEN: &str = "error \"not yet written\"";

/// An edit that answers a diagnostic.
pub(crate) struct QuickFix {
    pub title: String,
    /// The span of the diagnostic.
    pub span: Span,
    pub edit: Edit,
}

/// The fixes for the diagnostics that touch a range of the document. None adds an error, or changes
/// what another name means, there or in the documents that `users` gives.
pub(crate) fn quick_fixes(
    document: &Document,
    range: RangeInclusive<u32>,
    users: impl FnOnce() -> Vec<Document>,
    loaders: Loaders,
) -> Vec<QuickFix> {
    let mut loader = loaders(&document.input);
    let mut pass = Pass::new(document, &mut *loader);
    let (mut steps, mut unparsed, mut undeclared) =
        (Vec::new(), Set::default(), Undeclared::default());
    while let Some(step) = pass.next_as_compiled() {
        undeclared.note(&pass, &step);
        unparsed.extend(pass.syntax_error.as_ref().map(|_| step.span));
        steps.push(step);
    }
    let (diagnostics, main) = (pass.conclude(), pass.file());
    let is_wanted =
        |span: Span| span.file == main && span.start <= *range.end() && *range.start() <= span.end;
    let fixer = Fixer { pass: &pass, steps: &steps };

    // For each cure, the ways to carry it out, with the best first.
    let mut fixes: Vec<Vec<QuickFix>> = Vec::new();
    for diagnostic in diagnostics.iter().filter(|diagnostic| is_wanted(diagnostic.span)) {
        fixes.extend(diagnostic.fix.iter().map(|fix| fixer.given(fix, diagnostic.span)));
    }
    for (key, equations) in &undeclared.equations {
        if !undeclared.declared.contains(key)
            && equations.iter().any(|equation| is_wanted(equation.left.span))
        {
            fixes.extend(fixer.correct_head(key, equations));
            fixes.extend(fixer.declaration(key, equations).map(|fix| vec![fix]));
        }
    }
    let flagged: Set<Span> = diagnostics.iter().map(|diagnostic| diagnostic.span).collect();
    let env = pass.env();
    let suspects = env.function_refs().filter(|&id| flagged.contains(&env[id].span));
    fixes.extend(
        suspects
            .filter(|&id| is_wanted(env[id].span))
            .filter_map(|id| Some(vec![fixer.cases(id)?])),
    );
    if fixes.is_empty() {
        return Vec::new();
    }

    let untouched = Trial { loaders, edits: Map::default() };
    let documents = [document.clone()].into_iter().chain(users());
    let baselines: Vec<Baseline> =
        documents.map(|document| Baseline::of(document, &untouched)).collect();
    let is_harmless = |QuickFix { edit, .. }: &QuickFix| {
        // What a statement means is only a guess until its syntax, or its first word, is mended.
        let is_mended = |statement: &Span| {
            let is_first_word = edit.start == statement.start && edit.end > edit.start;
            (statement.start..=statement.end).contains(&edit.start)
                && (is_first_word || unparsed.contains(statement))
        };
        let mended = steps.iter().map(|step| step.span).find(is_mended);
        let rewritten =
            mended.map_or(edit.start..edit.end, |statement| statement.start..statement.end);
        let edits = Map::from_iter([(Identity::of(&document.input), vec![edit.clone()])]);
        let trial = Trial { loaders, edits };
        baselines[0].holds(&trial, rewritten)
            && baselines[1..].iter().all(|user| user.holds(&trial, 0..0))
    };
    // Several diagnostics may have one cure.
    let mut seen = Set::default();
    fixes.retain(|ways| seen.insert(Vec::from_iter(ways.iter().map(|fix| fix.edit.clone()))));
    fixes.into_iter().filter_map(|ways| ways.into_iter().find(is_harmless)).collect()
}

/// The equations that were refused for want of a `dec`.
#[derive(Default)]
struct Undeclared {
    equations: Map<(ModuleId, Name), Vec<Equation>>,
    /// The names whose `dec` is there, but faulty.
    declared: Set<(ModuleId, Name)>,
}

struct Equation {
    step: Step,
    left: Expr,
    right: Expr,
}

impl Undeclared {
    fn note(&mut self, pass: &Pass, step: &Step) {
        let statement = step.is_faulty.then(|| pass.repaired(step));
        match statement.flatten().map(|statement| statement.kind) {
            Some(StatementKind::Dec(names, _)) => {
                self.declared.extend(names.into_iter().map(|ident| (step.module, ident.name)));
            }
            Some(StatementKind::Equation { left, right }) => {
                let Some(name) = left.spine().0.name().cloned() else { return };
                if !name.is_empty() && pass.defined_by(step, &name).is_empty() {
                    let equations = self.equations.entry((step.module, name)).or_default();
                    equations.push(Equation { step: step.clone(), left, right });
                }
            }
            _ => {}
        }
    }
}

/// Proposes edits for a document that has been read.
struct Fixer<'a> {
    pass: &'a Pass<'a>,
    steps: &'a [Step],
}

impl Fixer<'_> {
    /// The ways to carry out a diagnostic's own cure.
    fn given(&self, fix: &Fix, span: Span) -> Vec<QuickFix> {
        let (title, edits) = match fix {
            Fix::Replace(place, text) => {
                let verb = if place.start == place.end { "Insert" } else { "Change to" };
                let edit = Edit { start: place.start, end: place.end, text: text.clone() };
                (format!("{verb} `{}`", text.trim()), vec![edit])
            }
            Fix::Import { module, .. } => {
                (format!("Add `uses {module};`"), self.imports(module, span))
            }
        };
        edits.into_iter().map(|edit| QuickFix { title: title.clone(), span, edit }).collect()
    }

    /// A `uses` after the last one above, and one that comes first and so loses every clash.
    fn imports(&self, module: &str, needed: Span) -> Vec<Edit> {
        let above =
            &self.steps[..self.steps.partition_point(|step| step.span.start <= needed.start)];
        let Some((user, above)) = above.split_last() else { return Vec::new() };
        let statement = [format!("uses {module}")];
        let starts_with =
            |step: &Step, word| step.tokens.first().is_some_and(|first| first.is(word));
        let last =
            above.iter().rfind(|step| starts_with(step, "uses") && step.module == user.module);
        let opening =
            above.iter().rfind(|step| starts_with(step, "module") && !self.is_top_level(user));
        let mut edits: Vec<Edit> =
            last.into_iter().chain(opening).map(|step| self.after(step, &statement)).collect();
        if opening.is_none() {
            // The comment directly above the first statement may be that statement's.
            let (first, text) = (self.steps[0].span.start as usize, self.pass.text());
            let lines = text[..first].trim_start_matches('\u{feff}').split_inclusive('\n').rev();
            let is_attached =
                |line: &&str| !line.ends_with('\n') || line.trim_start().starts_with('!');
            let start = (first - lines.take_while(is_attached).map(str::len).sum::<usize>()) as u32;
            let gap = if starts_with(&self.steps[0], "uses") { "\n" } else { "\n\n" };
            edits.push(Edit {
                start,
                end: start,
                text: format!("uses {module}{}{gap}", self.end(user)),
            });
        }
        edits
    }

    fn is_top_level(&self, step: &Step) -> bool {
        self.pass.env()[step.module].name.is_empty()
    }

    /// The fix for an equation whose head is a misspelling of a declared name.
    fn correct_head(
        &self,
        key: &(ModuleId, Name),
        equations: &[Equation],
    ) -> Option<Vec<QuickFix>> {
        let (scope, span) = (self.pass.scope(key.0), equations[0].left.spine().0.span);
        let names = scope.env.names.functions.names();
        let own = names.filter(|name| !scope.rules.definable(scope, name).is_empty());
        let near = nearest(&key.1, own.map(|name| &**name))?;
        Some(self.given(&Fix::Replace(span, near.into()), span))
    }

    /// The `dec` that some equations lack.
    fn declaration(&self, key: &(ModuleId, Name), equations: &[Equation]) -> Option<QuickFix> {
        let ((module, name), first) = (key, &equations[0]);
        let (scope, span) = (self.pass.scope(*module), first.left.spine().0.span);
        let ty =
            inferred_type(scope, name, equations.iter().map(|each| (&each.left, &each.right)))?;
        let declaration = format!("dec {name} : {ty}{}", self.end(&first.step));
        let start = first.step.span.start;
        let separator = self.indent(start).map_or(" ".into(), |indent| format!("\n{indent}"));
        let edit = Edit { start, end: start, text: format!("{declaration}{separator}") };
        Some(QuickFix { title: format!("Add `{declaration}`"), span, edit })
    }

    /// The equations that a function lacks.
    fn cases(&self, id: FunctionRef) -> Option<QuickFix> {
        let function = &self.pass.env()[id];
        if function.origin != Origin::Declared || function.has_faulty_equation {
            return None;
        }
        let scope = self.pass.scope(function.module);
        let table = match function.is_defined() {
            true => Table::of_equations(function.equations.iter().map(|(_, equation)| equation)),
            false => Table::empty(arity(&function.scheme.ty)),
        };
        let cases = missing_cases(&table, scope, &function.name);
        let title = match &cases[..] {
            [] => return None,
            [only] => format!("Add the equation `{only}`"),
            all => format!("Add the {} missing equations", all.len()),
        };
        let is_own = |step: &&Step| step.defined == Some(id) || step.span.contains(function.span);
        let last = self.steps.iter().rfind(is_own)?;
        let equations: Vec<_> =
            cases.iter().map(|case| format!("--- {case} <= {UNWRITTEN}")).collect();
        Some(QuickFix { title, span: function.span, edit: self.after(last, &equations) })
    }

    /// Puts statements on lines of their own after another, and after any comment on its line.
    fn after(&self, step: &Step, statements: &[String]) -> Edit {
        let (text, end) = (self.pass.text(), self.end(step));
        let is_ended = text[..step.span.end as usize].ends_with(end);
        let rest = text[step.span.end as usize..].split('\n').next().unwrap_or_default();
        let is_last = rest.trim().is_empty() || rest.trim_start().starts_with('!');
        let start = step.span.end + if is_last && is_ended { rest.len() as u32 } else { 0 };
        let indent = self.indent(step.span.start).unwrap_or_default();
        let lines: String =
            statements.iter().map(|statement| format!("\n{indent}{statement}{end}")).collect();
        Edit { start, end: start, text: if is_ended { lines } else { format!("{end}{lines}") } }
    }

    /// What ends a statement that is to stand beside this one.
    fn end(&self, step: &Step) -> &'static str {
        let is_bare = !self.pass.text()[..step.span.end as usize].ends_with(';');
        if is_bare && self.pass.dialect == Dialect::Hope1980 { "" } else { ";" }
    }

    /// The white space before an offset, if nothing else is before it on its line.
    fn indent(&self, offset: u32) -> Option<&str> {
        let before = self.pass.text()[..offset as usize].rsplit('\n').next()?;
        before.trim().is_empty().then_some(before)
    }
}

fn arity(ty: &Type) -> usize {
    if ty.is(TypeId::FUNCTION) { 1 + arity(&ty.arguments()[1]) } else { 0 }
}
