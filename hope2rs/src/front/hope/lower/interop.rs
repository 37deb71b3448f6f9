//! What the program has to do with Rust, besides its exports.

use std::sync::Arc;

use super::{Lowerer, prim};
use crate::base::linking::{Bundle, BundledModule, Linking, ModuleKey, fingerprint};
use crate::base::source::{SourceFile, library_module_of};
use crate::base::{Set, reachable};
use crate::core::{
    ConstructorId, DICT, Exported, Expr, FunctionId, Imported, Item, Param, Prim, RustFunction,
    RustPath, Shared, Type, Var,
};
use crate::front::hope::environment::{Command, Environment, FunctionRef, ModuleId};

/// The first Rust function that a command can reach.
pub(crate) fn rust_function_reached<'a>(
    env: &'a Environment,
    command: &Command,
) -> Option<&'a (FunctionRef, RustPath)> {
    env.rust_functions.first()?;
    let (mut lowerer, mut reached) = (Lowerer::new(env, [].into_iter()), None);
    lowerer.command(command);
    for function in &lowerer.program.functions {
        if let Expr::Prim { prim: Prim::Rust { function, .. }, .. } = function.body {
            reached.get_or_insert(function);
        }
    }
    reached.map(|position| &env.rust_functions[position])
}

impl Lowerer<'_> {
    /// Defines a `#[rust]` declaration as a call of the Rust function at some position.
    pub(super) fn rust_function(&mut self, id: FunctionRef, version: FunctionId, position: usize) {
        let (arguments, result) = self.env.parameters(id);
        let vars: Vec<Var> = arguments.concat().into_iter().map(|ty| Var::new("", ty)).collect();
        let function = &mut self.program[version];
        let call =
            Prim::Rust { function: position, types: function.own_types(), result: result.clone() };
        function.body = prim(call, vars.iter().map(Expr::from).collect(), &function.site);
        (function.params, function.result) = (vars.into_iter().map(Param::lazy).collect(), result);
    }

    /// Records all that the emitter needs but the program's own export.
    pub fn link(&mut self, linking: &Linking) {
        let env = self.env;
        for (id, path) in &env.rust_functions {
            let ((arguments, result), function) = (env.parameters(*id), &env[*id]);
            let (site, params) = (self.site(&function.name, function.span), arguments.concat());
            let (path, type_params) = (path.clone(), function.scheme.params.clone());
            self.program.interop.functions.push(RustFunction {
                path,
                site,
                type_params,
                params,
                result,
            });
        }
        // Even a description that nothing uses is emitted, for rustc to check.
        for &id in env.described.keys().filter(|&id| env[env.facts[id].module].key.is_none()) {
            self.program.types[id].exported = true;
        }
        let interop = &mut self.program.interop;
        interop.described = env.described.clone();
        (interop.opaque, interop.derives) = (env.opaque.clone(), env.derives.clone());
        for (&id, facts) in &env.facts {
            let runtime = env[facts.module].runtime.clone();
            interop.runtime_types.extend(runtime.map(|module| (id, module)));
            interop.places.insert(Item::Type(id), facts.span);
            for (index, (span, _)) in facts.constructors.iter().enumerate() {
                interop.places.insert(Item::Constructor(ConstructorId { owner: id, index }), *span);
            }
        }
        for import in &linking.imports {
            let uses =
                env.modules.iter().filter(|user| user.key.is_none()).flat_map(|user| &user.uses);
            if let Some((used, root)) =
                uses.into_iter().find(|(written, _)| *written.name == import.name)
            {
                let path = RustPath { text: import.rust_path.as_str().into(), span: used.span };
                let (module, items) = (used.name.clone(), shared(env, &modules_from(env, *root)));
                interop.imports.push(Imported { module, path, items });
            }
        }
    }

    /// Offers the program to others.
    pub fn offer(&mut self, main: ModuleId, identity: u64, is_marked: bool, is_faulty: bool) {
        let (env, modules) = (self.env, modules_from(self.env, main));
        let items = shared(env, &modules);
        let key = |id: ModuleId| {
            let parts = [identity, items.fingerprint, id.0 as u64].map(|part| part.to_string());
            env[id]
                .shared_key()
                .unwrap_or_else(|| ModuleKey(fingerprint(parts.iter().map(String::as_str))))
        };
        let bundled = |&id: &ModuleId| {
            let SourceFile { name, path, text, .. } = source(env, id);
            let uses = env[id].uses.iter().filter(|(_, used)| modules.contains(used));
            let library = library_module_of(name);
            let mut seen: Vec<ModuleId> = env[id].sees.ones().map(ModuleId).collect();
            seen.sort_by_key(|&other| env[id].rank_of(other));
            BundledModule {
                ranking: seen
                    .into_iter()
                    .filter(|&other| other != ModuleId::STANDARD)
                    .map(key)
                    .collect(),
                key: key(id),
                file: name.clone(),
                path: path.clone(),
                text: text.clone(),
                library: library.filter(|_| env[id].built_in).map(String::from),
                uses: uses.map(|(written, used)| (written.name.to_string(), key(*used))).collect(),
            }
        };
        let bundle = Arc::new(Bundle { modules: modules.iter().map(bundled).collect(), is_faulty });
        self.program.interop.export = Some(Exported { items, bundle, is_marked });
    }
}

/// A module and all that it reaches, but for the runtime's, in an order that only they decide.
fn modules_from(env: &Environment, root: ModuleId) -> Set<ModuleId> {
    let used = |module: ModuleId| env[module].uses.iter().map(|(_, used)| *used);
    reachable([root], |module| used(module).filter(|&used| env[used].runtime.is_none()))
}

fn shared(env: &Environment, modules: &Set<ModuleId>) -> Shared {
    let functions_of = |&module: &ModuleId| {
        (0..env.rust_functions.len())
            .filter(move |&at| env[env.rust_functions[at].0].module == module)
    };
    let types = modules.iter().flat_map(|&module| env[module].types.iter().copied());
    Shared {
        fingerprint: fingerprint(modules.iter().map(|&module| source(env, module).text.as_str())),
        types: types.filter(|id| env.library_types(DICT).all(|dict| dict != *id)).collect(),
        functions: modules.iter().flat_map(functions_of).collect(),
    }
}

fn source(env: &Environment, module: ModuleId) -> &SourceFile {
    env.sources.file(env[module].file.expect("a module that is used has been read"))
}

impl Environment {
    /// The components of each argument that a declaration spells out, and its result.
    pub(crate) fn parameters(&self, id: FunctionRef) -> (Vec<Vec<Type>>, Type) {
        let (mut arguments, mut result) = (Vec::new(), &self[id].scheme.ty);
        while let Type::Named(crate::core::TypeId::FUNCTION, sides) = result {
            arguments.push(self.components(&sides[0]));
            result = &sides[1];
        }
        (arguments, result.clone())
    }
}
