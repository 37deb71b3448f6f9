//! Writes a checked program as a Rust file that needs no crate, and builds in every edition.
//!
//! Each imported file is a module, and generics stay generic. All that the user wrote is written,
//! but of the library and the runtime only what is needed.

mod expressions;
mod items;
mod names;
mod operators;
mod runtime;
mod statements;

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use self::names::{Names, ident};
use super::load::{MAIN, ModuleId};
use super::program::{FunctionId, Program};
use super::types::{StructId, Type};
use crate::base::Set;

/// `source` is the name of the main file.
pub(crate) fn emit(program: &Program, source: &str) -> TokenStream {
    let mut emitter = Emitter::new(program);
    let main = emitter.entry_point();
    let globals: Vec<_> = (0..program.globals.len()).map(|id| emitter.global(id)).collect();
    let functions = emitter.each(|it| &it.functions, Emitter::function);
    let structs = emitter.each(|it| &it.structs, Emitter::structure);

    let mut items = vec![TokenStream::new(); program.modules.len()];
    for (module, item) in structs.into_iter().chain(globals).chain(functions) {
        items[module].extend(item);
    }
    let root = &items[MAIN];
    let modules = items.iter().enumerate().filter(|(id, items)| *id != MAIN && !items.is_empty());
    let modules = modules.map(|(id, items)| {
        let (name, imports) = (&emitter.names.modules[id], emitter.imports[id].iter());
        quote! { mod #name { #(use crate::#imports;)* #items } }
    });
    let heading = format!(" Translated from {} by hope2rs.", source.escape_debug());
    let runtime = runtime::items(&emitter.runtime);
    quote! {
        #![doc = #heading]
        #![allow(unknown_lints, dangling_pointers_from_locals, dead_code)]
        #![allow(unconditional_recursion, unused_assignments, unused_comparisons, while_true)]
        #root
        #main
        #(#modules)*
        #[doc = " Hop's built-in functions."]
        mod hop { #(#runtime)* }
    }
}

struct Emitter<'a> {
    program: &'a Program,
    names: Names,
    /// Where the item that is being written is, and its type variables.
    module: ModuleId,
    variables: Vec<Ident>,
    /// What the output needs so far.
    functions: Set<FunctionId>,
    structs: Set<StructId>,
    field_pointers: Set<(StructId, usize)>,
    runtime: Set<&'static str>,
    /// For each module, the others that it names.
    imports: Vec<Set<Ident>>,
}

impl<'a> Emitter<'a> {
    fn new(program: &'a Program) -> Emitter<'a> {
        let is_own = |module: ModuleId| !program.modules[module].is_library;
        let is_own_function =
            |id: &usize| program.functions[*id].origin.is_some_and(|it| is_own(it.0));
        Emitter {
            program,
            names: Names::of(program),
            module: MAIN,
            variables: Vec::new(),
            functions: program.bodies.keys().copied().filter(is_own_function).collect(),
            structs: (0..program.structs.len())
                .filter(|&id| is_own(program.structs[id].module))
                .collect(),
            field_pointers: Set::default(),
            runtime: Set::default(),
            imports: vec![Set::default(); program.modules.len()],
        }
    }

    /// Writes each item that is needed, which may need more, and gives them in the source's order.
    fn each<T>(
        &mut self,
        needed: fn(&Self) -> &Set<usize>,
        write: fn(&mut Self, usize) -> T,
    ) -> Vec<T> {
        let mut written = BTreeMap::new();
        while let Some(&id) = needed(self).get_index(written.len()) {
            written.insert(id, write(self, id));
        }
        written.into_values().collect()
    }

    fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::Byte => quote!(u8),
            Type::Int => quote!(i64),
            Type::Float => quote!(f64),
            Type::Bool => quote!(bool),
            Type::Pointer(target) => {
                let target = self.ty(target);
                quote!(*mut #target)
            }
            Type::Function(..) => {
                let (function, bare) = (self.runtime("Function"), self.bare_function(ty));
                quote!(#function<#bare>)
            }
            Type::Struct(id, arguments) => {
                let (name, arguments) = (self.struct_path(*id), self.types(arguments));
                if arguments.is_empty() { name } else { quote!(#name<#(#arguments),*>) }
            }
            Type::Variable(index) => {
                let name = &self.variables[*index];
                quote!(#name)
            }
            Type::Unknown => unreachable!("a program with errors is not emitted"),
        }
    }

    fn types(&mut self, types: &[Type]) -> Vec<TokenStream> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    /// Rust's own `fn` type, which cannot be null.
    fn bare_function(&mut self, ty: &Type) -> TokenStream {
        let Type::Function(parameters, results) = ty else { unreachable!("it is a function") };
        let (parameters, results) = (self.types(parameters), self.return_type(results));
        quote!(fn(#(#parameters),*) #results)
    }

    fn return_type(&mut self, results: &[Type]) -> Option<TokenStream> {
        let ty = tuple(self.types(results));
        (!results.is_empty()).then(|| quote!(-> #ty))
    }

    fn struct_path(&mut self, id: StructId) -> TokenStream {
        self.structs.insert(id);
        self.path(self.program.structs[id].module, self.names.structs[id].clone())
    }

    fn function_path(&mut self, id: FunctionId) -> TokenStream {
        self.functions.insert(id);
        let (module, _) = self.program.functions[id].origin.expect("it is written in Hop");
        self.path(module, self.names.functions[&id].clone())
    }

    fn global_path(&mut self, id: usize) -> TokenStream {
        self.path(self.program.globals[id].module, self.names.globals[id].clone())
    }

    fn path(&mut self, module: ModuleId, name: Ident) -> TokenStream {
        match module {
            _ if module == self.module => quote!(#name),
            MAIN => quote!(crate::#name),
            _ => self.in_module(self.names.modules[module].clone(), name),
        }
    }

    fn runtime(&mut self, name: &'static str) -> TokenStream {
        self.runtime.insert(name);
        self.in_module(ident("hop"), ident(name))
    }

    fn in_module(&mut self, module: Ident, name: Ident) -> TokenStream {
        self.imports[self.module].insert(module.clone());
        quote!(#module::#name)
    }
}

/// Several values, patterns or types as one.
fn tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { parts.remove(0) } else { quote!((#(#parts),*)) }
}
