//! `module ... end`, what a module exports, and `uses`.

use super::Edinburgh;
use super::grammar::Operator;
use super::statement::Exported;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Map, Name, Set, limits};
use crate::front::hope::define::{Errors, Outcome};
use crate::front::hope::environment::{Environment, Module, ModuleId, Namespace};
use crate::front::hope::syntax::Ident;
use crate::front::hope::workspace::{Identity, ModuleText, Reader, Workspace, gap};

#[derive(Default)]
pub(super) struct File {
    open: Option<Open>,
    closed: Map<Name, Closed>,
    is_being_read: bool,
    is_faulty: bool,
    /// How many of the environment's functions the top level has already been checked up to.
    checked: usize,
}

struct Open {
    module: ModuleId,
    span: Span,
    exports: Vec<(Exported, Ident)>,
    /// Its functions come after this many.
    earlier_functions: usize,
}

#[derive(Clone)]
struct Closed {
    module: ModuleId,
    span: Span,
    operators: Vec<(Name, Operator)>,
}

impl File {
    pub fn program() -> File {
        File { is_being_read: true, ..File::default() }
    }

    /// The module to which a statement belongs.
    pub fn current(&self, top: ModuleId) -> ModuleId {
        self.open.as_ref().map_or(top, |open| open.module)
    }

    pub fn export(&mut self, kind: Exported, names: Vec<Ident>, span: Span) -> Outcome {
        let error = || {
            Diagnostic::error(span, "only a module exports names")
                .help("start one with `module name`")
        };
        self.open
            .as_mut()
            .ok_or_else(error)?
            .exports
            .extend(names.into_iter().map(|name| (kind, name)));
        Ok(())
    }
}

impl Edinburgh {
    pub(super) fn see_standards(&self, space: &mut Workspace, module: ModuleId) {
        self.paterson.see_standards(space, module);
        space.env[module].see_at_rank(self.rules.prelude.module, ModuleId::STANDARD.0);
    }

    pub(super) fn open_module(
        &mut self,
        space: &mut Workspace,
        top: ModuleId,
        Ident { name, span }: &Ident,
    ) -> Outcome {
        self.close_module(space, top);
        let (file, is_main) = (Some(span.file), top == space.main);
        let module = space.env.add_module(Module {
            name: name.clone(),
            file,
            is_main,
            private: true,
            ..Module::default()
        });
        self.see_standards(space, module);
        let earlier_functions = space.env.functions.len();
        self.files[&top].open =
            Some(Open { module, span: *span, exports: Vec::new(), earlier_functions });
        let Some(first) = self.files[&top].closed.get(name) else { return Ok(()) };
        let error = Diagnostic::error(*span, format!("this file already has a module `{name}`"));
        Err(error.related(first.span, "the first is here").into())
    }

    pub(super) fn close_module(&mut self, space: &mut Workspace, top: ModuleId) {
        let Some(Open { module, span, exports, earlier_functions }) = self.files[&top].open.take()
        else {
            return;
        };
        let mut errors = self.gaps(&space.env, module, earlier_functions);
        let mut operators = Vec::new();
        for (kind, ident) in &exports {
            errors.extend(publish(&mut space.env, module, *kind, ident).err().map(|error| *error));
            let operator = self
                .rules
                .operator(&space.env, module, &ident.name)
                .filter(|_| *kind == Exported::Values);
            operators.extend(operator.map(|operator| (ident.name.clone(), operator)));
        }
        hide_representations(&mut space.env, module);
        space.report(Errors(errors));
        let closed = Closed { module, span, operators };
        self.import(space, top, &closed);
        self.files[&top].closed.insert(space.env[module].name.clone(), closed);
    }

    pub(super) fn end_file(&mut self, space: &mut Workspace, top: ModuleId) {
        self.close_module(space, top);
        let checked = std::mem::replace(&mut self.files[&top].checked, space.env.functions.len());
        space.report(Errors(self.gaps(&space.env, top, checked)));
    }

    fn gaps(&self, env: &Environment, module: ModuleId, skipped: usize) -> Vec<Diagnostic> {
        let own = env.functions[skipped..].iter().filter(|function| function.module == module);
        let gaps = own.filter_map(|function| gap(self.scope(env, module), function));
        gaps.map(|error| error.note("in this dialect the equations must cover every argument"))
            .collect()
    }

    pub(super) fn uses(
        &mut self,
        space: &mut Workspace,
        top: ModuleId,
        names: &[Ident],
    ) -> Outcome {
        let (user, mut errors) = (self.files[&top].current(top), Vec::new());
        for name in names.iter().filter(|name| &*name.name != "Standard") {
            if let Err(Errors(more)) = self.use_one(space, top, user, name) {
                space.env[user].failed_use = space.is_whole_program.then_some(more[0].span);
                errors.extend(more);
            }
        }
        Errors::unless_empty(errors)
    }

    fn use_one(
        &mut self,
        space: &mut Workspace,
        top: ModuleId,
        user: ModuleId,
        ident: &Ident,
    ) -> Outcome {
        let Ident { name, span } = ident;
        let refuse = |message: String| Diagnostic::error(*span, message);
        let mut home = top;
        if !self.files[&top].closed.contains_key(name) {
            if space.env[user].name == *name {
                return Err(refuse(format!("the module `{name}` cannot use itself")).into());
            }
            match space.find_module(ident, user)? {
                text if !text.built_in => home = self.read_file(space, ident, text)?,
                _ if &**name == "set" => {
                    let error = refuse("sets are built into this dialect".into());
                    return Err(error
                        .help("leave out `uses set`, and write sets as `{1, 2}`")
                        .into());
                }
                text => {
                    let library = self.paterson.library(space, ident, text);
                    library
                        .into_iter()
                        .for_each(|library| self.import_library(space, user, library));
                    return Ok(());
                }
            }
        }
        let (closed, is_faulty) =
            (self.files[&home].closed.get(name).cloned(), self.files[&home].is_faulty);
        if is_faulty && !space.is_whole_program {
            self.used_files.retain(|_, file| *file != home);
        } else {
            let missing = || refuse(format!("`{name}.hop` holds no module `{name}`"));
            self.import(space, user, &closed.ok_or_else(missing)?);
        }
        if is_faulty {
            Err(refuse(format!("the module `{name}` has errors")).into())
        } else {
            Ok(())
        }
    }

    /// Gives the file's top level.
    fn read_file(
        &mut self,
        space: &mut Workspace,
        ident: &Ident,
        text: ModuleText,
    ) -> Outcome<ModuleId> {
        let identity = Identity::of(&text.input);
        let known = self
            .used_files
            .get(&identity)
            .copied()
            .or(space.is_the_program(&text.input).then_some(space.main));
        let depth = self.files.values().filter(|file| file.is_being_read).count();
        match known {
            Some(top) if !self.files[&top].is_being_read => return Ok(top),
            Some(_) => {
                return Err(Diagnostic::error(
                    ident.span,
                    "modules cannot use each other in a cycle",
                )
                .into());
            }
            None if depth > limits::MODULE_DEPTH => {
                return Err(crate::front::hope::workspace::chain_too_long(ident.span).into());
            }
            None => {}
        }
        let (top, errors) = (space.env.add_module(Module::default()), space.errors);
        self.see_standards(space, top);
        self.used_files.insert(identity, top);
        self.files.insert(top, File { checked: space.env.functions.len(), ..File::program() });
        let mut cursor = space.open(text.input, top);
        while !space.has_stopped() && self.step(space, &mut cursor, true).is_some() {}
        space.close_module();
        let file = &mut self.files[&top];
        (file.is_being_read, file.is_faulty) = (false, space.errors > errors);
        Ok(top)
    }

    fn import(
        &mut self,
        space: &mut Workspace,
        user: ModuleId,
        Closed { module, operators, .. }: &Closed,
    ) {
        self.see(&mut space.env, user, *module, operators);
    }

    /// A library module passes on what it uses, as it does in its own dialect.
    fn import_library(&mut self, space: &mut Workspace, user: ModuleId, library: ModuleId) {
        for module in space.env.offered_by(library).ones().map(ModuleId) {
            let fixities = &space.env.names.fixities;
            let exported = |name: &Name| {
                let entry = fixities
                    .all(name)
                    .iter()
                    .find(|entry| entry.module == module && entry.public)?;
                Some((name.clone(), Operator::Infix(entry.item)))
            };
            let operators: Vec<_> = fixities.names().filter_map(exported).collect();
            self.see(&mut space.env, user, module, &operators);
        }
    }

    fn see(
        &mut self,
        env: &mut Environment,
        user: ModuleId,
        module: ModuleId,
        operators: &[(Name, Operator)],
    ) {
        self.imports += 1;
        env[user].see_at_rank(module, self.imports);
        operators
            .iter()
            .for_each(|(name, operator)| self.rules.declare(env, user, name, *operator));
    }
}

fn publish(
    env: &mut Environment,
    module: ModuleId,
    kind: Exported,
    Ident { name, span }: &Ident,
) -> Result<(), Box<Diagnostic>> {
    fn open<T: Copy>(namespace: &mut Namespace<T>, name: &str, module: ModuleId) -> Vec<T> {
        let own = namespace.all_mut(name).iter_mut().filter(|entry| entry.module == module);
        own.map(|entry| {
            entry.public = true;
            entry.item
        })
        .collect()
    }
    let (noun, found) = match kind {
        Exported::Types => {
            let types = open(&mut env.names.types, name, module);
            types.iter().for_each(|id| env.facts[id].public = true);
            ("type", types.len())
        }
        Exported::Values => {
            let functions = open(&mut env.names.functions, name, module);
            functions.iter().for_each(|&id| env[id].public = true);
            (
                "function or constructor",
                functions.len() + open(&mut env.names.constructors, name, module).len(),
            )
        }
    };
    if found > 0 {
        return Ok(());
    }
    let error = Diagnostic::error(
        *span,
        format!("the module `{}` declares no {noun} `{name}`", env[module].name),
    );
    Err(match env.failed_names.get(name) {
        Some(&cause) => error.follows_from(cause),
        None => error,
    }
    .into())
}

/// Rust code must not see inside a data type whose constructors are all private.
fn hide_representations(env: &mut Environment, module: ModuleId) {
    for (&id, facts) in
        env.facts.iter_mut().filter(|(_, facts)| facts.module == module && facts.public)
    {
        let names: Set<&Name> =
            env.types[id].constructors().iter().map(|constructor| &constructor.name).collect();
        let mut entries = names.iter().flat_map(|name| env.names.constructors.all(name));
        if !names.is_empty() && !entries.any(|entry| entry.item.owner == id && entry.public) {
            facts.facade = Some(facts.functor.clone());
        }
    }
}
