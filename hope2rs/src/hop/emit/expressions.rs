//! Expressions, with only the parentheses and the types that Rust needs.

use proc_macro2::{Literal as Token, TokenStream};
use quote::{ToTokens, quote};

use super::operators::{atom, cast};
use super::statements::{Body, Writer};
use super::tuple;
use crate::hop::builtins::{Builtin, Effect};
use crate::hop::cells::{Apply, Expr, Operation};
use crate::hop::program::{Access, Callee, FunctionKind, Primitive};
use crate::hop::syntax::Literal;
use crate::hop::types::Type;

impl Writer<'_, '_> {
    /// It has the right type wherever it stands.
    pub(super) fn expr(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Cell(cell) => self.variables[*cell].to_token_stream(),
            Expr::Literal(literal) => self.literal(literal),
            Expr::Apply(apply) => self.apply(apply),
        }
    }

    /// For a place where Rust knows the type, so that a number needs no suffix.
    pub(super) fn inferred(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Literal(Literal::Int(value)) => Token::i64_unsuffixed(*value).to_token_stream(),
            _ => self.expr(expr),
        }
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> TokenStream {
        match *literal {
            Literal::Int(value) => quote!(#value),
            Literal::Character(character) => quote!(#character as i64),
            Literal::Float(f64::INFINITY) => quote!(f64::INFINITY),
            Literal::Float(f64::NEG_INFINITY) => quote!(f64::NEG_INFINITY),
            // `Debug` has an exponent where `Display` has hundreds of zeros.
            Literal::Float(value) => format!("{value:?}").parse().expect("it is a number"),
            Literal::Byte(byte @ b' '..=b'~') => Token::byte_character(byte).to_token_stream(),
            Literal::Byte(byte) => quote!(#byte),
            Literal::Bool(value) => quote!(#value),
            Literal::Text(ref text) => {
                let (pointer_to, text) = (self.emitter.runtime("text"), format!("{text}\0"));
                quote!(#pointer_to(#text))
            }
        }
    }

    fn apply(&mut self, Apply { operation, arguments, results }: &Apply) -> TokenStream {
        let function = match operation {
            Operation::Call(kind, callee) => return self.call(*kind, callee, arguments, results),
            Operation::Primitive(primitive) => {
                return self.primitive(primitive, arguments, results);
            }
            Operation::Print(text) => {
                let (print, text) = (self.emitter.runtime("print"), &**text);
                return quote!(#print(#text));
            }
            Operation::Pointer(callee) => self.instance(callee),
            Operation::Closure(routine) => {
                let Body { parameters, block, is_unsafe } = self.emitter.body(routine);
                self.is_unsafe |= is_unsafe;
                quote!(|#(#parameters),*| { #block })
            }
        };
        let holder = self.function_holder(&results[0]);
        quote!(#holder::new(#function))
    }

    fn call(
        &mut self,
        kind: FunctionKind,
        callee: &Callee,
        arguments: &[Expr],
        results: &[Type],
    ) -> TokenStream {
        let function = match kind {
            FunctionKind::Defined | FunctionKind::Initialiser => {
                let signature = &self.emitter.program.functions[callee.function].signature;
                match signature.free_variable() {
                    Some(_) => self.instance(callee),
                    None => self.emitter.function_path(callee.function),
                }
            }

            FunctionKind::Builtin(Builtin::Runtime(name @ ("put" | "putln"), _)) => {
                let (function, value) = (self.emitter.runtime(name), self.expr(&arguments[0]));
                return quote!(#function(#value));
            }
            FunctionKind::Builtin(Builtin::Runtime(name, Effect::None | Effect::Safe)) => {
                self.emitter.runtime(name)
            }
            FunctionKind::Builtin(Builtin::Runtime(name, _)) => self.unsafe_runtime(name),
            FunctionKind::Builtin(Builtin::Advance | Builtin::AdvanceReversed) => {
                self.emitter.runtime("advance")
            }
            FunctionKind::Builtin(builtin) => {
                return self.operator(builtin, arguments, &results[0]);
            }
            FunctionKind::Constructor(id) => {
                let (name, values) =
                    (self.emitter.struct_path(id), self.arguments(callee, arguments));
                let fields =
                    self.emitter.names.fields[id].iter().zip(values).map(|(field, value)| {
                        if *field == value.to_string() { value } else { quote!(#field: #value) }
                    });
                return quote!(#name { #(#fields),* });
            }
            FunctionKind::Field { of, index, is_by_pointer, .. } => {
                let field = self.emitter.names.fields[of][index].clone();
                if !is_by_pointer {
                    let whole = atom(self.expr(&arguments[0]));
                    return quote!(#whole.#field);
                }
                self.emitter.field_pointers.insert((of, index));
                let name = self.emitter.struct_path(of);
                quote!(#name::#field)
            }
            FunctionKind::Global(id, access) => {
                let global = self.emitter.global_path(id);
                match access {
                    Access::Read => quote!(#global.get),
                    Access::Write => quote!(#global.set),
                    Access::Address => quote!(#global.address),
                }
            }
        };
        let arguments = self.arguments(callee, arguments);
        quote!(#function(#(#arguments),*))
    }

    fn arguments(&mut self, callee: &Callee, arguments: &[Expr]) -> Vec<TokenStream> {
        let parameters = &self.emitter.program.functions[callee.function].signature.parameters;
        let write = |(argument, parameter): (&Expr, &Type)| match parameter {
            Type::Variable(_) => self.expr(argument),
            _ => self.inferred(argument),
        };
        arguments.iter().zip(parameters).map(write).collect()
    }

    fn primitive(
        &mut self,
        primitive: &Primitive,
        arguments: &[Expr],
        results: &[Type],
    ) -> TokenStream {
        let (name, ty, last) = match primitive {
            Primitive::Cast => return self.reinterpret(&arguments[0], &results[0]),
            Primitive::Call => {
                let function = atom(self.expr(&arguments[0]));
                let arguments = arguments[1..].iter().map(|argument| self.inferred(argument));
                return quote!(#function.get()(#(#arguments),*));
            }
            Primitive::Assert(place) => ("assert", None, Some(place.to_token_stream())),
            Primitive::Abort(place) => {
                ("abort", Some(tuple(self.emitter.types(results))), Some(place.to_token_stream()))
            }
            Primitive::SizeOf(ty) => ("size_of", Some(self.emitter.ty(ty)), None),
            Primitive::Allocate { is_zeroed } => {
                let element = results[0].parts().next().map(|ty| self.emitter.ty(ty));
                (
                    if *is_zeroed { "zalloc" } else { "alloc" },
                    element,
                    arguments.is_empty().then(|| quote!(1)),
                )
            }
        };
        let (function, ty) = (self.emitter.runtime(name), ty.map(|ty| quote!(::<#ty>)));
        let arguments = arguments.iter().map(|argument| self.inferred(argument)).chain(last);
        quote!(#function #ty(#(#arguments),*))
    }

    /// `cast_to`, between numbers, pointers and function pointers.
    fn reinterpret(&mut self, value: &Expr, to: &Type) -> TokenStream {
        let mut code = self.expr(value);
        if let Type::Function(..) = value.ty(self.cells) {
            let function = atom(code);
            code = quote!(#function.address());
        }
        if !matches!(to, Type::Function(..)) {
            return cast(code, self.emitter.ty(to));
        }
        self.is_unsafe = true;
        let (holder, address) = (self.function_holder(to), cast(code, quote!(*mut u8)));
        quote!(#holder::at(#address))
    }

    /// A function with its type arguments.
    fn instance(&mut self, Callee { function, types }: &Callee) -> TokenStream {
        let (path, types) = (self.emitter.function_path(*function), self.emitter.types(types));
        if types.is_empty() { path } else { quote!(#path::<#(#types),*>) }
    }

    fn function_holder(&mut self, ty: &Type) -> TokenStream {
        let (holder, bare) = (self.emitter.runtime("Function"), self.emitter.bare_function(ty));
        quote!(#holder::<#bare>)
    }
}
