//! Reflection for printing: a function value is wrapped with a closure that says how it prints.
//!
//! ```text
//! (+ n)      =>      Func::described(f, (n,), |values| rt::source(.., [text("(+ "), values.0, text(")")]))
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Live, Writer};
use crate::back::emit::code::{Code, string};
use crate::back::emit::spelling::identifier;
use crate::core::{Expr, Fragment, Label};

impl Writer<'_> {
    /// The first argument is the function, and the others are the values that the label shows.
    pub(super) fn describe(&mut self, label: &Label, args: &[Expr], after: &Live) -> Code {
        let operands = self.in_order(args, after, |this, at, after| match at {
            0 => this.value(&args[at], after),
            _ => this.lazy(&args[at], after),
        });
        let (function, values) = (&operands[0], &operands[1..]);
        let types = args[1..].iter().map(|value| self.cx.lazy_ty(&self.cx.program.type_of(value)));
        let param = if values.is_empty() { quote!(()) } else { quote!(values: (#(#types,)*)) };
        let mut parts =
            (0..values.len()).map(Literal::usize_unsuffixed).map(|at| quote!(values.#at.part()));
        let (func, part) = (self.cx.names.runtime("Func"), part(label, &mut parts));
        Code::atom(quote!(#func::described(#function, (#(#values,)*), |#param| #part)))
    }
}

fn part(label: &Label, values: &mut impl Iterator<Item = TokenStream>) -> TokenStream {
    match label {
        Label::Named(name) => {
            let name = string(name);
            quote!(rt::named(#name, [#(#values),*]))
        }
        Label::Source(own, fragments) => {
            let pieces = fragments.iter().map(|fragment| match fragment {
                Fragment::Text(text) => quote!(rt::Piece::text(#text)),
                Fragment::Hole(label, place) => {
                    let (part, place) = (part(label, values), level(*place));
                    quote!(rt::Piece::Value(#part, #place))
                }
            });
            let own = level(*own);
            quote!(rt::source(#own, [#(#pieces),*]))
        }
        Label::Value => values.next().expect("a label has a value for each hole"),
        Label::AppliedToValue(operator) => {
            let function = match operator {
                Some(name) => {
                    let name = string(name);
                    quote!(rt::named(#name, []))
                }
                None => part(&Label::Value, values),
            };
            let argument = part(&Label::Value, values);
            quote!(rt::applied_to(#function, #argument))
        }
        Label::Applied(operands) => {
            let parts =
                [&Label::Value, &operands[0], &operands[1]].map(|label| part(label, values));
            quote!(rt::applied(#(#parts),*))
        }
    }
}

fn level(level: hope_rt::internal::Level) -> TokenStream {
    if let hope_rt::internal::Level::Operator(number) = level {
        let number = Literal::u8_unsuffixed(number);
        return quote!(rt::Level::Operator(#number));
    }
    let variant = identifier(&format!("{level:?}"));
    quote!(rt::Level::#variant)
}
