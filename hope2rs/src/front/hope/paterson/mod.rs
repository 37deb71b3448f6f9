//! Paterson's Hope: statements end at `;`, a file is a module, and a name has one meaning.

mod modules;
mod rules;
mod standard;

use std::path::Path;

use super::workspace::Identity;
use crate::base::diagnostic::Diagnostic;
use crate::base::{Fixity, Map};
use crate::front::hope::define::{Errors, Outcome};
use crate::front::hope::environment::ModuleId;
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::{self, Ident, Lexicon, StatementKind, Token};
use crate::front::hope::workspace::{Cursor, Reader, Workspace};
use modules::State;
use rules::OneMeaning;
#[cfg(feature = "session")]
use {super::workspace::ModuleText, crate::base::Name, crate::base::source::Input};

#[derive(Default)]
pub(crate) struct Paterson {
    /// Every module that a `uses` has named.
    modules: Map<Identity, (ModuleId, State)>,
    /// The modules being read, outermost first.
    reading: Vec<ModuleId>,
    /// The user's own `Standard.hop`.
    own_standard: Option<(Identity, ModuleId)>,
}

impl Paterson {
    /// Reads Standard.
    pub fn start(space: &mut Workspace, beside: Option<&Path>) -> Paterson {
        let mut paterson = Paterson::default();
        paterson.read_standards(space, beside);
        paterson
    }

    fn read_to_end(&mut self, space: &mut Workspace, mut cursor: Cursor) {
        while !space.has_stopped() && self.step(space, &mut cursor, true).is_some() {}
        space.close_module();
    }

    fn statement(&mut self, space: &mut Workspace, tokens: &[Token], module: ModuleId) -> Outcome {
        let scope = Scope { env: &space.env, module, rules: &OneMeaning };
        let mut statement = syntax::statement(tokens, &scope)?;
        if self.is_own_standard(space, tokens[0].span.file) {
            standard::drop_built_in(&space.env, &mut statement);
        }
        let (marks, _) = syntax::split_attributes(tokens);
        match &statement.kind {
            _ if !marks.is_empty() => {
                return space.take_marked(marks, &statement, module, &OneMeaning);
            }
            StatementKind::Private => {
                space.env[module].private = true;
                return Ok(());
            }
            StatementKind::Fixity(names, fixity) => declare_fixity(space, module, names, *fixity)?,
            StatementKind::Uses(names) => self.uses(space, module, names)?,
            _ => return space.take(&statement, module, &OneMeaning),
        }
        space.record(&statement, module);
        Ok(())
    }
}

impl Reader for Paterson {
    fn step(
        &mut self,
        space: &mut Workspace,
        cursor: &mut Cursor,
        ended: bool,
    ) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        for token in space.tokens(cursor, Lexicon::PLAIN) {
            tokens.push(token);
            if tokens[tokens.len() - 1].ends_statement() {
                break;
            }
        }
        let last = tokens.last().filter(|last| ended || last.ends_statement())?;
        cursor.at = last.span.end as usize;
        if let Err(errors) = self.statement(space, &tokens, cursor.module) {
            space.reject(&tokens, cursor.module, &OneMeaning, errors);
        }
        Some(tokens)
    }

    fn rules(&self) -> &dyn Rules {
        &OneMeaning
    }

    #[cfg(feature = "session")]
    fn ranking(&self, space: &Workspace) -> Vec<(Name, ModuleText)> {
        let named = self.modules.iter().map(|(identity, (id, _))| {
            let module = &space.env[*id];
            let (name, path) = match identity.clone() {
                Identity::File(path) => (String::new(), Some(path)),
                Identity::Named(name) => (name, None),
                Identity::Exported(_) => unreachable!("a session imports nothing"),
            };
            // The text comes with the `uses` that has it read.
            let input = Input { name, path, text: String::new() };
            (
                module.name.clone(),
                ModuleText { built_in: module.built_in, ..ModuleText::of_file(input) },
            )
        });
        named.collect()
    }

    #[cfg(feature = "session")]
    fn adopt_ranking(&mut self, space: &mut Workspace, ranking: Vec<(Name, ModuleText)>) {
        ranking.into_iter().for_each(|(name, text)| drop(self.enrol(space, &name, text)));
    }
}

fn declare_fixity(
    space: &mut Workspace,
    module: ModuleId,
    names: &[Ident],
    fixity: Fixity,
) -> Outcome {
    let env = &mut space.env;
    let refusal = |Ident { name, span }: &Ident| {
        let old = env.names.fixities.find(name, env, module)?;
        let keyword = if old.groups_right { "infixr" } else { "infix" };
        let error = Diagnostic::error(*span, format!("`{name}` is already an operator"));
        Some(error.note(format!(
            "it has `{keyword} {name} : {};`, and a fixity cannot be declared again",
            old.level
        )))
    };
    Errors::unless_empty(names.iter().filter_map(refusal).collect())?;
    let entry = env.entry(module, fixity);
    names.iter().for_each(|ident| env.names.fixities.add(&ident.name, entry));
    Ok(())
}
