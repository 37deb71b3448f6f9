//! The Rust name of everything at the top level.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::conventions::Conventions;
use super::interop::Host;
use super::spelling::{Case, Namespace, identifier, spell};
use super::types::TypeUse;
use crate::base::Map;
use crate::core::{ConstructorId, FunctionId, Program, TypeId};

/// What the workers import from the runtime, unless the program has the name.
pub(super) const SHORTHANDS: [&str; 7] = ["Cons", "Done", "Nil", "Step", "cheap", "ready", "thunk"];

pub(super) struct Names {
    types: Map<TypeId, (Ident, Vec<Ident>)>,
    type_space: Namespace,
    /// The worker that owns its arguments, and then any that borrows some.
    workers: Vec<Vec<Ident>>,
    /// The copies that speculations call.
    attempts: Map<FunctionId, Ident>,
    worker_space: Namespace,
    pub exports: Vec<Ident>,
}

impl Names {
    pub fn choose(
        program: &Program,
        type_use: &TypeUse,
        conventions: &Conventions,
        host: &Host,
    ) -> Names {
        let mut type_space = Namespace::default();
        let mut emitted: Vec<TypeId> = type_use.emitted().collect();
        emitted.sort_by_key(|&id| (!program.types[id].exported, !type_use.is_named(id), id));
        let name_type = |id: TypeId| {
            let definition = &program.types[id];
            let name = if definition.name.is_empty() { "cycle" } else { &definition.name };
            // The Rust type that it mirrors is likely to be in scope, under the plain name.
            let is_mirror = program.interop.described.contains_key(&id);
            // That of an abstype is certain to be, if a macro names it so.
            let is_hidden = program.interop.opaque.get(&id).is_some_and(|held| {
                host.is_macro() && held.text.trim() == spell(name, Case::UpperCamel)
            });
            let name =
                &if is_mirror || is_hidden { format!("hope_{name}") } else { name.to_owned() };
            let mut space = Namespace::default();
            let variants = definition.constructors().iter();
            let variants = variants
                .map(|constructor| space.claim(&constructor.name, Case::UpperCamel))
                .collect();
            (id, (type_space.claim(name, Case::UpperCamel), variants))
        };
        let types = emitted.into_iter().map(name_type).collect();

        let mut export_space = Namespace::without(&["main"]);
        let exports = program.exports.iter().map(|export| &program[export.function].name);
        let exports = exports.map(|name| export_space.claim(name, Case::Snake)).collect();

        let mut worker_space = Namespace::without(&["drop", "rt"]);
        let mut workers = vec![Vec::new(); program.functions.len()];
        // The function of an export seldom becomes a worker, so it gets the last choice of name.
        let mut order: Vec<FunctionId> = program.ids().collect();
        let mut is_export = vec![false; workers.len()];
        program.exports.iter().for_each(|export| is_export[export.function.0] = true);
        order.sort_by_key(|&id| {
            let function = &program[id];
            (is_export[id.0], function.site.is_in_library(), !function.comment.note.is_empty())
        });
        let name_of = |id: FunctionId| match &program[id] {
            function if function.name.is_empty() => "value",
            function if function.site.is_in_library() || program.is_optimised => function.purpose(),
            function => &function.name,
        };
        for &id in &order {
            workers[id.0].push(worker_space.claim(name_of(id), Case::Snake));
        }
        for id in order.into_iter().filter(|&id| conventions.may_borrow(id)) {
            let name = format!("{}_ref", workers[id.0][0]);
            workers[id.0].push(worker_space.claim(name.trim_start_matches("r#"), Case::Snake));
        }
        let name_attempt = |id: FunctionId| {
            let name = format!("{}_try", workers[id.0][0]);
            (id, worker_space.claim(name.trim_start_matches("r#"), Case::Snake))
        };
        let attempts = conventions.speculable.functions().map(name_attempt).collect();
        Names { types, type_space, workers, attempts, worker_space, exports }
    }

    pub fn of_type(&self, id: TypeId) -> &Ident {
        &self.types[&id].0
    }

    pub fn of_variant(&self, id: ConstructorId) -> &Ident {
        &self.types[&id.owner].1[id.index]
    }

    /// The name of the variant that uses an enum's unused type parameters.
    pub fn of_phantom(&self, id: TypeId) -> Ident {
        let mut name = format_ident!("Phantom");
        while self.types[&id].1.contains(&name) {
            name = format_ident!("{}X", name);
        }
        name
    }

    pub fn of_worker(&self, id: FunctionId, borrows: bool) -> &Ident {
        &self.workers[id.0][usize::from(borrows)]
    }

    pub fn of_attempt(&self, id: FunctionId) -> &Ident {
        &self.attempts[&id]
    }

    /// Whether a local variable of this name would hide a function.
    pub fn is_function(&self, name: &str) -> bool {
        self.worker_space.has(name) || SHORTHANDS.contains(&name)
    }

    pub fn has_shorthand(&self, name: &str) -> bool {
        !self.is_type(name) && !self.worker_space.has(name)
    }

    /// One of `SHORTHANDS`, in a worker.
    pub fn short(&self, name: &str) -> TokenStream {
        let item = identifier(name);
        if self.has_shorthand(name) { quote!(#item) } else { quote!(rt::#item) }
    }

    pub fn is_type(&self, name: &str) -> bool {
        self.type_space.has(name)
    }

    /// `A`, `B` and so on, passing over the program's own types.
    pub fn of_type_param(&self, index: usize) -> Ident {
        let letters = |round| ('A'..='Z').map(move |letter| (letter, round));
        let mut names = (1..).flat_map(letters).map(|(letter, round)| match round {
            1 => letter.to_string(),
            _ => format!("{letter}{round}"),
        });
        let name = names.by_ref().filter(|name| !self.is_type(name)).nth(index);
        identifier(&name.expect("the names never run out"))
    }

    /// A public item of the runtime. The program's own type of that name takes priority.
    pub fn runtime(&self, name: &str) -> TokenStream {
        self.or_under(quote!(rt), name)
    }

    /// An item of the prelude, which is also in the given module of `std`.
    pub fn prelude(&self, module: TokenStream, name: &str) -> TokenStream {
        self.or_under(quote!(::std::#module), name)
    }

    fn or_under(&self, path: TokenStream, name: &str) -> TokenStream {
        let item = identifier(name);
        if self.is_type(name) { quote!(#path::#item) } else { quote!(#item) }
    }
}
