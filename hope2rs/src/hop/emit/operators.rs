//! Arithmetic and the other built-in functions that are Rust's operators. Integers wrap, whatever
//! the flags of the build.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{ExprBinary, parse_quote};

use super::names::ident;
use super::statements::Writer;
use crate::hop::builtins::Builtin;
use crate::hop::cells::Expr;
use crate::hop::syntax::Literal;
use crate::hop::types::Type;

impl Writer<'_, '_> {
    pub(super) fn operator(
        &mut self,
        builtin: Builtin,
        arguments: &[Expr],
        result: &Type,
    ) -> TokenStream {
        let first = &arguments[0];
        match builtin {
            Builtin::Binary(name @ ("<<" | ">>")) => self.shift(name, first, &arguments[1], result),
            Builtin::Binary(name) => self.binary(name, first, &arguments[1]),
            Builtin::Convert => self.converted(first, result),
            Builtin::Address => prefix(quote!(&raw mut), self.expr(first)),
            Builtin::Not if *result == Type::Bool => prefix(quote!(!), self.expr(first)),
            Builtin::Not => cast(infix(self.expr(first), "==", quote!(0)), self.emitter.ty(result)),
            Builtin::Negate if *result == Type::Float => prefix(quote!(-), self.expr(first)),
            Builtin::Negate => method(self.expr(first), "wrapping_neg", TokenStream::new()),
            Builtin::Power => {
                let arguments = arguments.iter().map(|argument| self.inferred(argument));
                quote!(f64::powf(#(#arguments),*))
            }
            _ => unreachable!("{builtin:?} is no operator"),
        }
    }

    fn binary(&mut self, name: &str, left: &Expr, right: &Expr) -> TokenStream {
        let ty = left.ty(self.cells).wider(&right.ty(self.cells));
        let is_safe_divisor =
            matches!(right, Expr::Literal(Literal::Int(1..) | Literal::Byte(1..)));
        if matches!(name, "/" | "%") && ty != Type::Float && !is_safe_divisor {
            let function = self.emitter.runtime(if name == "/" { "div" } else { "rem" });
            let [left, right] = [left, right].map(|side| self.second_operand(side, &Type::Int));
            return narrowed(quote!(#function(#left, #right)), &ty);
        }
        let (left, right) = (self.converted(left, &ty), self.second_operand(right, &ty));
        match name {
            "+" if ty != Type::Float => method(left, "wrapping_add", right),
            "-" if ty != Type::Float => method(left, "wrapping_sub", right),
            "*" if ty != Type::Float => method(left, "wrapping_mul", right),
            _ => infix(left, name, right),
        }
    }

    fn shift(&mut self, name: &str, value: &Expr, count: &Expr, result: &Type) -> TokenStream {
        let value = self.converted(value, &Type::Int);
        let shifted = if let Expr::Literal(Literal::Int(0..64)) = count {
            infix(value, name, self.second_operand(count, &Type::Int))
        } else {
            let name = if name == "<<" { "wrapping_shl" } else { "wrapping_shr" };
            method(value, name, cast(self.expr(count), quote!(u32)))
        };
        narrowed(shifted, result)
    }

    /// As `converted`, where Rust knows the type.
    fn second_operand(&mut self, value: &Expr, to: &Type) -> TokenStream {
        match (value, to) {
            (Expr::Literal(Literal::Int(_)), Type::Int) => self.inferred(value),
            _ => self.converted(value, to),
        }
    }

    fn converted(&mut self, value: &Expr, to: &Type) -> TokenStream {
        match (value, value.ty(self.cells), to) {
            (_, from, _) if from == *to => self.expr(value),
            (Expr::Literal(Literal::Int(whole)), _, Type::Float) => {
                self.literal(&Literal::Float(*whole as f64))
            }
            (_, Type::Float, Type::Byte) => narrowed(cast(self.expr(value), quote!(i64)), to),
            _ => cast(self.expr(value), self.emitter.ty(to)),
        }
    }
}

/// An `int` as an `int` or a `byte`.
fn narrowed(value: TokenStream, to: &Type) -> TokenStream {
    if *to == Type::Byte { cast(value, quote!(u8)) } else { value }
}

fn method(receiver: TokenStream, name: &str, argument: TokenStream) -> TokenStream {
    let (receiver, name) = (atom(receiver), ident(name));
    quote!(#receiver.#name(#argument))
}

fn infix(left: TokenStream, name: &str, right: TokenStream) -> TokenStream {
    // A cast is easier to read in parentheses. syn adds those that precedence asks for.
    let side = |value| match parsed(&value) {
        syn::Expr::Cast(_) => parse_quote!((#value)),
        other => Box::new(other),
    };
    let op = syn::parse_str(name).expect("it is an operator of Rust's");
    ExprBinary { attrs: Vec::new(), left: side(left), op, right: side(right) }.into_token_stream()
}

fn prefix(operator: TokenStream, value: TokenStream) -> TokenStream {
    let value = atom(value);
    quote!(#operator #value)
}

/// `as`, for a number or a pointer.
pub(super) fn cast(value: TokenStream, ty: TokenStream) -> TokenStream {
    let value = term(value);
    quote!(#value as #ty)
}

/// An expression, in parentheses if it is of an infix operator.
pub(super) fn term(value: TokenStream) -> TokenStream {
    if let syn::Expr::Binary(_) = parsed(&value) { quote!((#value)) } else { value }
}

/// An expression, in parentheses if it is of any operator. So is a struct, which would end the test
/// of an `if`.
pub(super) fn atom(value: TokenStream) -> TokenStream {
    use syn::Expr::{Binary, Cast, RawAddr, Struct, Unary};
    match parsed(&value) {
        Binary(_) | Cast(_) | RawAddr(_) | Struct(_) | Unary(_) => quote!((#value)),
        _ => value,
    }
}

fn parsed(value: &TokenStream) -> syn::Expr {
    parse_quote!(#value)
}
