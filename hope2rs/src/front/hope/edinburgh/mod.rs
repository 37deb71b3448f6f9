//! The Edinburgh Hope of Burstall, MacQueen and Sannella's paper of 1980.
//!
//! It shares the types, the patterns and the lowering of Paterson's Hope. What differs is here:
//! where a statement ends, three forms of conditional, unary operators, modules within a file,
//! names with several meanings, and equations that must cover every case. Sets and devices are
//! written in Paterson's Hope, in `prelude.hop`.

mod grammar;
mod modules;
mod names;
mod overloading;
mod prelude;
mod restated;
mod statement;
#[cfg(test)]
mod tests;

use crate::base::diagnostic::Diagnostic;
use crate::base::{Map, Name};
use crate::core::Action;
use crate::front::hope::define::{Definer, Outcome, Purpose};
use crate::front::hope::environment::{Environment, FunctionRef, ModuleId};
use crate::front::hope::paterson::Paterson;
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::{self, Expr, ExprKind, StatementKind, Token};
use crate::front::hope::workspace::{CommandRef, Cursor, Event, Identity, Reader, Workspace};
use modules::File;
use overloading::Overloading;
use statement::Statement;

pub(crate) struct Edinburgh {
    /// Reads the library, which stays in its own dialect.
    paterson: Paterson,
    rules: Overloading,
    /// Each file, by the module that is its top level.
    files: Map<ModuleId, File>,
    /// The top level of each file that a `uses` has read.
    used_files: Map<Identity, ModuleId>,
    /// How many imports there have been, since a later one outranks an earlier.
    imports: usize,
}

impl Edinburgh {
    pub fn start(space: &mut Workspace, mut paterson: Paterson) -> Edinburgh {
        let rules = Overloading::new(prelude::read(space, &mut paterson));
        let files = Map::from_iter([(space.main, File::program())]);
        let imports = space.env.modules.len();
        let edinburgh = Edinburgh { paterson, rules, files, used_files: Map::default(), imports };
        edinburgh.see_standards(space, space.main);
        edinburgh
    }

    fn scope<'a>(&'a self, env: &'a Environment, module: ModuleId) -> Scope<'a> {
        Scope { env, module, rules: &self.rules }
    }

    fn statement(&mut self, space: &mut Workspace, tokens: &[Token], top: ModuleId) -> Outcome {
        let module = self.files[&top].current(top);
        let statement =
            statement::parse(tokens, &|name| self.rules.operator(&space.env, module, name))?;
        let span = tokens[0].span;
        let is_stray = !matches!(statement, Statement::Module(_) | Statement::Empty);
        if is_stray && module == top && top != space.main {
            return Err(Diagnostic::error(span, "a file that is used may hold only modules").into());
        }
        match statement {
            Statement::Empty => Ok(()),
            Statement::Module(name) => self.open_module(space, top, &name),
            Statement::End if module == top => {
                Err(Diagnostic::error(span, "there is no module for this `end` to close")
                    .note("in this dialect `end` never closes a lambda")
                    .into())
            }
            Statement::End => {
                self.close_module(space, top);
                Ok(())
            }
            Statement::Export(kind, names) => self.files[&top].export(kind, names, span),
            Statement::Operators(names, operator) => {
                names.iter().for_each(|ident| {
                    self.rules.declare(&mut space.env, module, &ident.name, operator)
                });
                if let Some(fixity) = operator.infix() {
                    space.record(
                        &syntax::Statement { kind: StatementKind::Fixity(names, fixity), span },
                        module,
                    );
                }
                Ok(())
            }
            Statement::Common(statement) => self.common(space, &statement, top),
        }
    }

    fn common(
        &mut self,
        space: &mut Workspace,
        statement: &syntax::Statement,
        top: ModuleId,
    ) -> Outcome {
        use StatementKind::{Data, Display, Exit, Show, Uses, Write};
        let module = self.files[&top].current(top);
        match &statement.kind {
            Show(_) | Write { .. } | Display | Exit if module != top => {
                let name = &space.env[module].name;
                let error = Diagnostic::error(statement.span, "a module may hold only definitions");
                let help = format!(
                    "close `{name}` with `end` first, or indent this if it continues the line above"
                );
                Err(error.help(help).into())
            }
            Uses(names) => self.uses(space, top, names).map(|()| space.record(statement, module)),
            Data(head, all) => {
                match restated::restated(self.scope(&space.env, module), head, all) {
                    Some(built_in) => {
                        restated::adopt(&mut space.env, module, built_in);
                        space.record(statement, module);
                        Ok(())
                    }
                    None => space.take(statement, module, &self.rules),
                }
            }
            Show(expr) => match self.as_output(&space.env, module, expr) {
                Some(output) => {
                    let mut definer = Definer { env: &mut space.env, module, rules: &self.rules };
                    let command = definer.command(&output, Purpose::Act(Action::Output))?;
                    space.events.push(Event::Run(CommandRef(command)));
                    Ok(())
                }
                None => space.take(statement, module, &self.rules),
            },
            _ => space.take(statement, module, &self.rules),
        }
    }

    /// `output(d)(l)` as a call of the prelude's function, which no other expression can name.
    fn as_output(&self, env: &Environment, module: ModuleId, expr: &Expr) -> Option<Expr> {
        let (head, args) = expr.spine();
        let is_output = head.name().is_some_and(|name| &**name == "output") && args.len() == 2;
        (is_output && self.scope(env, module).meanings("output").is_empty()).then(|| {
            let function = Expr::new(ExprKind::Name(overloading::OUTPUT.into()), head.span);
            args.into_iter().fold(function, |function, arg| {
                Expr::new(ExprKind::Apply(function, arg.clone()), expr.span)
            })
        })
    }
}

impl Reader for Edinburgh {
    fn step(
        &mut self,
        space: &mut Workspace,
        cursor: &mut Cursor,
        ended: bool,
    ) -> Option<Vec<Token>> {
        let (top, module) = (cursor.module, self.files[&cursor.module].current(cursor.module));
        let operator = |name: &str| self.rules.operator(&space.env, module, name);
        let (tokens, is_whole) =
            statement::cut(space.tokens(cursor, statement::LEXICON), &operator);
        let Some(last) = tokens.last() else {
            // The end of a file is a step of its own if it has something to report.
            let errors = space.errors;
            ended.then(|| self.end_file(space, top))?;
            return (space.errors > errors).then_some(tokens);
        };
        (is_whole || ended).then_some(())?;
        cursor.at = last.span.end as usize;
        if let Err(mut errors) = self.statement(space, &tokens, top) {
            let next = space.tokens(cursor, statement::LEXICON).next();
            if errors.0[0].span == last.span.after()
                && next.is_some_and(|token| {
                    token.indent == Some(0)
                        && token.reserved().is_none_or(|word| !syntax::is_keyword(word))
                })
            {
                errors.0[0].help = Some(
                    "an operand in column 1 starts a new statement: indent the next line".into(),
                );
            }
            space.reject(&tokens, module, self.rules(), errors);
        }
        Some(tokens)
    }

    fn module_at(&self, cursor: &Cursor) -> ModuleId {
        self.files[&cursor.module].current(cursor.module)
    }

    #[cfg(feature = "session")]
    fn rest(&self, space: &Workspace, cursor: &Cursor) -> Vec<Token> {
        space.tokens(cursor, statement::LEXICON).map(statement::reserve).collect()
    }

    #[cfg(feature = "session")]
    fn parse(&self, scope: Scope, tokens: &[Token]) -> syntax::Parse<syntax::Statement> {
        let operator = |name: &str| self.rules.operator(scope.env, scope.module, name);
        Ok(match statement::parse(tokens, &operator)? {
            Statement::Common(statement) => statement,
            _ => syntax::Statement { kind: StatementKind::Nothing, span: tokens[0].span },
        })
    }

    fn finish(&mut self, space: &mut Workspace) {
        self.end_file(space, space.main);
    }

    fn rules(&self) -> &dyn Rules {
        &self.rules
    }

    fn export_names(&self, env: &Environment, public: &[FunctionRef]) -> Vec<Name> {
        names::export_names(env, public)
    }
}
