//! Type errors that come of one module's name hiding another's.

use super::Refused;
use crate::base::diagnostic::Diagnostic;
use crate::front::hope::environment::{ModuleId, Value};
use crate::front::hope::syntax::Token;

impl Refused<'_> {
    /// Keeps only the first of the errors that concern such a name, and says there what has happened.
    pub(super) fn hidden_names(&self, errors: &mut Vec<Diagnostic>) {
        for name in self.tokens.iter().filter_map(Token::name) {
            let Some((winner, loser)) = self.hiding(name) else { continue };
            let signature = format!("`{name} : ");
            let concerns = |error: &Diagnostic| {
                let mut cited =
                    error.notes.iter().chain(error.related.iter().map(|(_, label)| label));
                error.message.starts_with("expected ")
                    && (self.env.sources.text(error.span) == &**name
                        || cited.any(|text| text.starts_with(&signature)))
            };
            let Some(first) = errors.iter().position(concerns) else { continue };
            let rest = errors.split_off(first + 1);
            let (winner, loser) = (&self.env[winner].name, &self.env[loser].name);
            errors[first].help = Some(format!(
                "the `{name}` of `{winner}` hides that of `{loser}`: if you mean the other, name `{loser}` after `{winner}` in `uses`"
            ));
            errors.extend(rest.into_iter().filter(|error| !concerns(error)));
        }
    }

    /// The used module whose function has a name here, and another whose function that hides.
    fn hiding(&self, name: &str) -> Option<(ModuleId, ModuleId)> {
        let (env, names) = (self.env, &self.env.names);
        let constructor = names.constructors.find(name, env, self.module).map(Value::Constructor);
        let winner = env[names.functions.find(name, env, self.module)?].module;
        let mut modules =
            names.functions.visible(name, env, self.module).map(|(_, id)| env[id].module);
        let loser = modules.find(|&module| module != winner && module != ModuleId::STANDARD)?;
        (constructor.is_none() && winner != self.module).then_some((winner, loser))
    }
}
