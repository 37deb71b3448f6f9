//! `uses`: each module is read once, and passes on what it uses before `private`.

use super::Paterson;
use crate::base::diagnostic::Diagnostic;
use crate::base::{Name, limits};
use crate::front::hope::define::{Errors, Outcome};
use crate::front::hope::environment::{Module, ModuleId};
use crate::front::hope::syntax::Ident;
use crate::front::hope::workspace::{Identity, ModuleText, Workspace, chain_too_long};

pub(super) enum State {
    /// Named, which has fixed its rank, but not yet read.
    Waiting(ModuleText),
    Reading,
    Read {
        is_faulty: bool,
    },
}

impl Paterson {
    pub(super) fn uses(
        &mut self,
        space: &mut Workspace,
        user: ModuleId,
        names: &[Ident],
    ) -> Outcome {
        let (mut errors, mut named) = (Vec::new(), Vec::new());
        for name in names.iter().filter(|name| &*name.name != "Standard") {
            match space.find_module(name, user) {
                Ok(text) => named.push((name, self.enrol(space, &name.name, text))),
                Err(Errors(missing)) => errors.extend(missing),
            }
        }
        let (mut used, mut is_incomplete) = (Vec::new(), !errors.is_empty());
        for (name, identity) in named {
            let (module, outcome) = self.load(space, user, name, &identity);
            is_incomplete |= module.is_none();
            used.extend(module);
            space.env[user].uses.extend(module.map(|module| (name.clone(), module)));
            errors.extend(outcome.err().map(|error| *error));
        }
        if !space.is_whole_program {
            self.modules.retain(|_, (_, state)| !matches!(state, State::Read { is_faulty: true }));
        } else if is_incomplete {
            space.env[user].failed_use = Some(errors[0].span);
        }
        // A whole program is refused anyway, and goes on with what there is to avoid false errors.
        if errors.is_empty() || space.is_whole_program {
            used.into_iter().for_each(|module| import(space, user, module));
        }
        Errors::unless_empty(errors)
    }

    /// Reads a module of the library for another dialect.
    pub fn library(
        &mut self,
        space: &mut Workspace,
        name: &Ident,
        text: ModuleText,
    ) -> Option<ModuleId> {
        let identity = self.enrol(space, &name.name, text);
        self.load(space, ModuleId::STANDARD, name, &identity).0
    }

    /// Modules rank in the order in which they are first named, which is that of their ids.
    pub(super) fn enrol(
        &mut self,
        space: &mut Workspace,
        name: &Name,
        text: ModuleText,
    ) -> Identity {
        let identity = text.key.map_or_else(|| Identity::of(&text.input), Identity::Exported);
        let is_main = space.is_the_program(&text.input);
        let runtime = text.runtime.clone();
        match self.modules.get_mut(&identity) {
            Some((_, State::Waiting(stale))) => *stale = text,
            Some(_) => {}
            None if is_main => {
                _ = self.modules.insert(identity.clone(), (space.main, State::Reading))
            }
            None => {
                let module = space.env.add_module(Module {
                    name: name.clone(),
                    built_in: text.built_in,
                    key: text.key,
                    ..Module::default()
                });
                self.see_standards(space, module);
                self.modules.insert(identity.clone(), (module, State::Waiting(text)));
            }
        }
        // `hope_rt::maybe` is the library's `maybe`, so one mention moves its type for every user.
        if runtime.is_some() {
            space.env[self.modules[&identity].0].runtime = runtime;
        }
        identity
    }

    /// Gives the module unless it cannot be read, and any error for the `uses`.
    fn load(
        &mut self,
        space: &mut Workspace,
        user: ModuleId,
        Ident { name, span }: &Ident,
        identity: &Identity,
    ) -> (Option<ModuleId>, Result<(), Box<Diagnostic>>) {
        let refusal = |message: String| Diagnostic::error(*span, message);
        let faulty = refusal(format!("the module `{name}` has errors"));
        let Some((module, state)) = self.modules.get_mut(identity) else {
            return (None, Err(faulty.into()));
        };
        if self.reading.len() >= limits::MODULE_DEPTH {
            return (None, Err(chain_too_long(*span).into()));
        }
        let module = *module;
        let is_faulty = match std::mem::replace(state, State::Reading) {
            State::Reading => {
                let start =
                    self.reading.iter().position(|&open| open == module).map_or(0, |at| at + 1);
                let between = self.reading[start..]
                    .iter()
                    .map(|&between| format!("`{}`, which uses ", space.env[between].name));
                let note = format!("`{name}` uses {}`{name}`", between.collect::<String>());
                return (
                    None,
                    Err(refusal("modules cannot use each other in a cycle".into())
                        .note(note)
                        .into()),
                );
            }
            State::Read { is_faulty } => is_faulty,
            State::Waiting(text) => {
                let errors = space.errors;
                let cursor = space.open(text.input, module);
                self.reading.push(module);
                self.read_to_end(space, cursor);
                self.reading.pop();
                space.errors > errors
            }
        };
        self.modules[identity].1 = State::Read { is_faulty };
        // One mention at the program's own `uses` is enough.
        let is_reported = is_faulty && (user == space.main || !space.is_whole_program);
        (Some(module), if is_reported { Err(faulty.into()) } else { Ok(()) })
    }
}

fn import(space: &mut Workspace, user: ModuleId, used: ModuleId) {
    let (offered, failed_use) = (space.env.offered_by(used), space.env[used].failed_use);
    if let Some(exported) = space.env[user].key.and_then(|key| space.options.linking.module(key)) {
        for seen in offered.ones().map(ModuleId) {
            let key = space.env[seen].shared_key();
            let rank = exported.ranking.iter().position(|&ranked| Some(ranked) == key);
            space.env[user].ranks.extend(rank.map(|rank| (seen, rank + 1)));
        }
    }
    let user = &mut space.env[user];
    user.failed_use = user.failed_use.or(failed_use);
    user.sees.union_with(&offered);
    if !user.private {
        user.passes_on.union_with(&offered);
    }
}
