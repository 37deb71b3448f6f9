//! Structs, globals, functions, and Rust's `main`. Each comes with the module that it goes in.

use proc_macro2::TokenStream;
use quote::quote;

use super::statements::Body;
use super::{Emitter, tuple};
use crate::base::Name;
use crate::hop::cells;
use crate::hop::load::{MAIN, ModuleId};
use crate::hop::program::{FunctionId, FunctionKind, GlobalId};
use crate::hop::types::StructId;

impl Emitter<'_> {
    /// The functions must be written first, since they decide which fields need a pointer.
    pub(super) fn structure(&mut self, id: StructId) -> (ModuleId, TokenStream) {
        let definition = &self.program.structs[id];
        let (public, bounded) = self.enter(definition.module, &definition.variables);
        let (name, variables) = (self.names.structs[id].clone(), self.variables.clone());
        let variables = (!variables.is_empty()).then(|| quote!(<#(#variables),*>));
        let (mut fields, mut pointers) = (Vec::new(), Vec::new());
        for (index, (_, ty)) in definition.fields.iter().enumerate() {
            let (field, ty) = (self.names.fields[id][index].clone(), self.ty(ty));
            fields.push(quote!(#public #field: #ty));
            // `&raw mut (*this).field` would be undefined for a null or misaligned pointer.
            pointers.extend(self.field_pointers.contains(&(id, index)).then(|| {
                quote! {
                    #public fn #field(this: *mut Self) -> *mut #ty {
                        this.wrapping_byte_add(std::mem::offset_of!(Self, #field)).cast()
                    }
                }
            }));
        }
        let pointers = (!pointers.is_empty())
            .then(|| quote!(impl #bounded #name #variables { #(#pointers)* }));
        let item = quote! {
            #[repr(C)]
            #[derive(Clone, Copy)]
            #public struct #name #variables { #(#fields),* }
            #pointers
        };
        (definition.module, item)
    }

    pub(super) fn global(&mut self, id: GlobalId) -> (ModuleId, TokenStream) {
        let global = &self.program.globals[id];
        let (public, _) = self.enter(global.module, &[]);
        let (holder, ty, name) =
            (self.runtime("Global"), self.ty(&global.ty), &self.names.globals[id]);
        (global.module, quote!(#public static #name: #holder<#ty> = #holder::zeroed();))
    }

    pub(super) fn function(&mut self, id: FunctionId) -> (ModuleId, TokenStream) {
        let function = &self.program.functions[id];
        let (module, _) = function.origin.expect("it has a body");
        let (public, variables) = self.enter(module, &function.signature.variables);
        let results = self.return_type(&function.signature.results);
        let name = self.names.functions[&id].clone();
        let is_renamed = function.kind == FunctionKind::Defined && name != *function.name;
        let original = is_renamed.then(|| format!(" `{}`", self.program.show_function(id)));
        let original = original.map(|text| quote!(#[doc = #text]));
        let Body { parameters, mut block, is_unsafe } =
            self.body(&cells::routine(self.program, id));
        if is_unsafe {
            block = quote!(unsafe { #block });
        }
        (
            module,
            quote!(#original #public fn #name #variables(#(#parameters),*) #results { #block }),
        )
    }

    pub(super) fn entry_point(&mut self) -> TokenStream {
        self.enter(MAIN, &[]);
        let mut statements = TokenStream::new();
        for (id, global) in self.program.globals.iter().enumerate() {
            if let Some(initialiser) = global.initialiser {
                let (global, initialiser) = (self.global_path(id), self.function_path(initialiser));
                statements.extend(quote!(#global.set(#initialiser());));
            }
        }
        let signature = &self.program.functions[self.program.main].signature;
        let mut arguments = tuple(Vec::new());
        if !signature.parameters.is_empty() {
            let source = self.runtime("arguments");
            arguments = quote!((argc, argv));
            statements.extend(quote!(let #arguments = #source();));
        }
        let (main, exit) = (self.function_path(self.program.main), self.runtime("exit"));
        match signature.results.is_empty() {
            true => quote!(fn main() { #statements #main #arguments; #exit(0); }),
            false => quote!(fn main() { #statements #exit(#main #arguments); }),
        }
    }

    /// Starts an item, and gives its visibility and its generic parameters.
    fn enter(
        &mut self,
        module: ModuleId,
        variables: &[Name],
    ) -> (Option<TokenStream>, Option<TokenStream>) {
        (self.module, self.variables) = (module, self.names.variables(module, variables));
        let variables = &self.variables;
        let generics = (!variables.is_empty()).then(|| quote!(<#(#variables: Copy),*>));
        ((module != MAIN).then(|| quote!(pub)), generics)
    }
}
