//! Checks and lowers what a session is asked to evaluate or to translate.

use super::Effects;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::Span;
use crate::core::{Action, Program, Ticks};
use crate::front::hope::environment::Value;
use crate::front::hope::lower::Lowerer;
use crate::front::hope::syntax::{Lexicon, Token, is_keyword};
use crate::front::hope::workspace::{CommandRef, Cursor, Event};
use crate::front::hope::{FrontEnd, types};

impl FrontEnd<'_> {
    /// Checks the rest of a text, which must be just an expression.
    pub fn expression(&mut self, mut cursor: Cursor) -> Result<CommandRef, Vec<Diagnostic>> {
        let end = self.sources().file(cursor.file).text.trim_end().len() as u32;
        let span = Span { file: cursor.file, start: (cursor.at as u32).min(end), end };
        let refusal = || vec![Diagnostic::error(span, "this command takes one expression")];
        if !may_be_expression(&Vec::from_iter(self.space.tokens(&cursor, Lexicon::PLAIN))) {
            return Err(refusal());
        }
        let (_, Effects { mut diagnostics, events, .. }) =
            self.enter(&mut cursor, true).ok_or_else(refusal)?;
        diagnostics.retain(|diagnostic| diagnostic.severity == Severity::Error);
        match events[..] {
            [Event::Run(command)] => Ok(command),
            _ => Err(if diagnostics.is_empty() { refusal() } else { diagnostics }),
        }
    }

    pub fn span_of_command(&self, command: CommandRef) -> Span {
        self.space.env.commands[command.0].checked.clause.span
    }

    /// The type that running a command would print.
    pub fn type_of(&self, command: CommandRef) -> Option<&str> {
        match &self.space.env.commands[command.0].action {
            Action::Show { ty } => Some(ty),
            _ => None,
        }
    }

    /// A program with just this command. In a trace, any function may have to be shown.
    pub fn lower(&self, command: CommandRef, is_traced: bool) -> (Program, Ticks) {
        let (env, command) = (&self.space.env, &self.space.env.commands[command.0]);
        Lowerer::new(env, [command].into_iter()).with_ticks(|lowerer| {
            if is_traced {
                lowerer.label_functions();
            }
            lowerer.command(command)
        })
    }

    /// A program that exports just the functions of this name, if there are any.
    pub fn lower_functions(&self, name: &str) -> Option<Program> {
        let (scope, env) = (self.scope(), &self.space.env);
        let function = |value| if let Value::Function(id) = value { Some(id) } else { None };
        let functions: Vec<_> = scope.meanings(name).into_iter().filter_map(function).collect();
        let mut lowerer = Lowerer::new(env, std::iter::empty());
        lowerer.export_types();
        for (&id, name) in functions.iter().zip(self.reader.export_names(env, &functions)) {
            lowerer.export(id, name, types::signature(scope, Value::Function(id)));
        }
        (!functions.is_empty()).then(|| lowerer.finish())
    }
}

/// Whether these tokens, taken as a statement, are sure to define nothing.
fn may_be_expression(tokens: &[Token]) -> bool {
    let tokens =
        tokens.split_last().filter(|(last, _)| last.is(";")).map_or(tokens, |(_, rest)| rest);
    let count = |words: &[&str]| {
        tokens.iter().filter(|token| words.iter().any(|word| token.is(word))).count()
    };
    tokens.first().is_some_and(|first| !first.is("end"))
        && !tokens.iter().any(|token| token.reserved().is_some_and(is_keyword))
        && count(&[";", ":", "<="]) == 0
        && count(&["=="]) <= count(&["let", "letrec", "where", "whererec"])
}
