//! Arithmetic and the other built-in functions that are Rust's operators. Integers wrap, whatever
//! the flags of the build.

use proc_macro2::TokenStream;
use quote::quote;

use super::expressions::{Code, Precedence};
use super::names::ident;
use super::statements::Writer;
use crate::hop::builtins::Builtin;
use crate::hop::cells::Expr;
use crate::hop::syntax::Literal;
use crate::hop::types::Type;

impl Writer<'_, '_> {
    pub(super) fn operator(&mut self, builtin: Builtin, arguments: &[Expr], result: &Type) -> Code {
        let first = &arguments[0];
        match builtin {
            Builtin::Binary(name @ ("<<" | ">>")) => self.shift(name, first, &arguments[1], result),
            Builtin::Binary(name) => self.binary(name, first, &arguments[1]),
            Builtin::Convert => self.converted(first, result),
            Builtin::Address => self.prefix(quote!(&raw mut), first),
            Builtin::Not if *result == Type::Bool => self.prefix(quote!(!), first),
            Builtin::Not => {
                infix(self.expr(first), "==", Code::atom(quote!(0))).cast(self.emitter.ty(result))
            }
            Builtin::Negate if *result == Type::Float => self.prefix(quote!(-), first),
            Builtin::Negate => method(self.expr(first), "wrapping_neg", TokenStream::new()),
            Builtin::Power => {
                let arguments = arguments.iter().map(|argument| self.inferred(argument));
                Code::atom(quote!(f64::powf(#(#arguments),*)))
            }
            _ => unreachable!("{builtin:?} is no operator"),
        }
    }

    fn prefix(&mut self, operator: TokenStream, operand: &Expr) -> Code {
        let operand = self.expr(operand).at(Precedence::Atom);
        Code { tokens: quote!(#operator #operand), precedence: Precedence::Prefix }
    }

    fn binary(&mut self, name: &str, left: &Expr, right: &Expr) -> Code {
        let ty = left.ty(self.cells).wider(&right.ty(self.cells));
        let is_safe_divisor =
            matches!(right, Expr::Literal(Literal::Int(1..) | Literal::Byte(1..)));
        if matches!(name, "/" | "%") && ty != Type::Float && !is_safe_divisor {
            let function = self.emitter.runtime(if name == "/" { "div" } else { "rem" });
            let [left, right] = [left, right].map(|it| self.second_operand(it, &Type::Int).tokens);
            return narrowed(Code::atom(quote!(#function(#left, #right))), &ty);
        }
        let (left, right) = (self.converted(left, &ty), self.second_operand(right, &ty));
        match name {
            "+" if ty != Type::Float => method(left, "wrapping_add", right.tokens),
            "-" if ty != Type::Float => method(left, "wrapping_sub", right.tokens),
            "*" if ty != Type::Float => method(left, "wrapping_mul", right.tokens),
            _ => infix(left, name, right),
        }
    }

    fn shift(&mut self, name: &str, value: &Expr, count: &Expr, result: &Type) -> Code {
        let value = self.converted(value, &Type::Int);
        let shifted = if let Expr::Literal(Literal::Int(0..64)) = count {
            infix(value, name, self.second_operand(count, &Type::Int))
        } else {
            let name = if name == "<<" { "wrapping_shl" } else { "wrapping_shr" };
            method(value, name, self.expr(count).cast(quote!(u32)).tokens)
        };
        narrowed(shifted, result)
    }

    /// As `converted`, where Rust knows the type.
    fn second_operand(&mut self, value: &Expr, to: &Type) -> Code {
        match (value, to) {
            (Expr::Literal(Literal::Int(_)), Type::Int) => {
                Code { tokens: self.inferred(value), precedence: Precedence::Prefix }
            }
            _ => self.converted(value, to),
        }
    }

    fn converted(&mut self, value: &Expr, to: &Type) -> Code {
        match (value, value.ty(self.cells), to) {
            (_, from, _) if from == *to => self.expr(value),
            (Expr::Literal(Literal::Int(whole)), _, Type::Float) => {
                self.literal(&Literal::Float(*whole as f64))
            }
            (_, Type::Float, Type::Byte) => narrowed(self.expr(value).cast(quote!(i64)), to),
            _ => self.expr(value).cast(self.emitter.ty(to)),
        }
    }
}

/// An `int` as an `int` or a `byte`.
fn narrowed(value: Code, to: &Type) -> Code {
    if *to == Type::Byte { value.cast(quote!(u8)) } else { value }
}

fn method(receiver: Code, name: &str, argument: TokenStream) -> Code {
    let (receiver, name) = (receiver.at(Precedence::Atom), ident(name));
    Code::atom(quote!(#receiver.#name(#argument)))
}

fn infix(left: Code, name: &str, right: Code) -> Code {
    use Precedence::{And, Comparison, Or, Prefix, Product, Shift, Sum, Xor};
    let (precedence, tighter) = match name {
        "*" | "/" | "%" => (Product, Prefix),
        "+" | "-" => (Sum, Product),
        "<<" | ">>" => (Shift, Prefix),
        "&" => (And, Shift),
        "^" => (Xor, And),
        "|" => (Or, Xor),
        _ => (Comparison, Or),
    };
    let left = left.at(if precedence == Comparison { tighter } else { precedence });
    let (operator, right) = (name.parse::<TokenStream>().expect("it is Rust's"), right.at(tighter));
    Code { tokens: quote!(#left #operator #right), precedence }
}
