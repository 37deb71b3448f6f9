//! Rust expressions that know when they need parentheses.

use std::fmt::Display;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// How tightly an expression holds together, weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// `return`, `break` and `continue`.
    Exit,
    /// Ends in a brace, so that as a statement it needs no `;`.
    Braced,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone)]
pub(super) struct Code {
    tokens: TokenStream,
    level: Level,
    /// Whether control never comes out of the end of the expression.
    diverges: bool,
}

impl Code {
    pub fn new(level: Level, tokens: TokenStream) -> Code {
        Code { tokens, level, diverges: level == Level::Exit }
    }

    /// An `if`, a `match` or a block.
    pub fn braced(tokens: TokenStream, diverges: bool) -> Code {
        Code { diverges, ..Code::new(Level::Braced, tokens) }
    }

    pub fn call(callee: TokenStream, arguments: &[Code]) -> Code {
        Code::atom(quote!(#callee(#(#arguments),*)))
    }

    pub fn diverges(&self) -> bool {
        self.diverges
    }

    pub fn level(&self) -> Level {
        self.level
    }

    pub fn is_name(&self) -> bool {
        let mut tokens = self.tokens.clone().into_iter();
        matches!(
            (tokens.next(), tokens.next()),
            (Some(TokenTree::Ident(_) | TokenTree::Literal(_)), None)
        )
    }

    pub fn atom(tokens: TokenStream) -> Code {
        Code::new(Level::Atom, tokens)
    }

    pub fn number(value: f64) -> Code {
        if value.is_nan() {
            Code::atom(quote!(f64::NAN))
        } else if value.is_sign_negative() {
            let magnitude = Code::number(-value);
            Code::new(Level::Prefix, quote!(-#magnitude))
        } else if value.is_infinite() {
            Code::atom(quote!(f64::INFINITY))
        } else {
            let literal: Literal = format!("{value:?}").parse().expect("Rust reads what it prints");
            Code::atom(literal.into_token_stream())
        }
    }

    /// An operator that groups to the left, or for a comparison not at all.
    pub fn binary(left: Code, operator: TokenStream, level: Level, right: Code) -> Code {
        let bracket = |code: Code, same_will_do: bool| {
            if code.level > level || same_will_do && code.level == level {
                code.tokens
            } else {
                quote!((#code))
            }
        };
        let left = bracket(left, level != Level::Comparison);
        let right = bracket(right, matches!(level, Level::And | Level::Or));
        Code::new(level, quote!(#left #operator #right))
    }

    /// The tokens as the operand of something that asks for `level`, in parentheses if need be.
    pub fn at(self, level: Level) -> TokenStream {
        if self.level >= level { self.tokens } else { quote!((#self)) }
    }

    pub fn is_if(&self) -> bool {
        let first = self.tokens.clone().into_iter().next();
        self.level == Level::Braced && matches!(first, Some(TokenTree::Ident(word)) if word == "if")
    }

    /// A `break` to a label. rustc warns of `break 'label { .. }`, so a block gets parentheses.
    pub fn break_to(label: impl ToTokens, value: Option<Code>) -> Code {
        let value = value.map(|value| match value.tokens.clone().into_iter().next() {
            Some(TokenTree::Group(_)) if value.level == Level::Braced => quote!((#value)),
            _ => value.tokens,
        });
        Code::new(Level::Exit, quote!(break #label #value))
    }

    pub fn into_statement(self) -> TokenStream {
        if self.level == Level::Braced { self.tokens } else { quote!(#self;) }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens)
    }
}

/// One item as itself, and any other number in parentheses.
pub(super) fn tuple<T: ToTokens>(items: impl IntoIterator<Item = T>) -> TokenStream {
    match &items.into_iter().collect::<Vec<_>>()[..] {
        [only] => only.to_token_stream(),
        items => quote!((#(#items),*)),
    }
}

/// A tuple of captures, nested so as to stay within the sizes that implement `Captures`.
pub(super) fn captures<T: ToTokens>(items: impl IntoIterator<Item = T>) -> TokenStream {
    const WIDEST: usize = 12;
    let items: Vec<T> = items.into_iter().collect();
    if items.len() <= WIDEST {
        return tuple(items);
    }
    captures::<TokenStream>(items.chunks(WIDEST).map(tuple).collect::<Vec<_>>())
}

/// How a constructor is written, in an expression, a pattern or its definition.
#[derive(Clone)]
pub(super) struct Constructor {
    pub path: TokenStream,
    /// A name for each field, or none at all.
    pub labels: Vec<Ident>,
}

/// A constructor with its fields, if it has any. A named field that is `_` is left out.
pub(super) fn applied<T: ToTokens>(
    Constructor { path, labels }: &Constructor,
    fields: impl IntoIterator<Item = T>,
) -> TokenStream {
    let fields: Vec<TokenStream> = fields.into_iter().map(T::into_token_stream).collect();
    if labels.is_empty() {
        return if fields.is_empty() { path.clone() } else { quote!(#path(#(#fields),*)) };
    }
    let named = labels.iter().zip(&fields).filter_map(|(label, field)| {
        let mut tokens = field.clone().into_iter();
        match (tokens.next(), tokens.next()) {
            (Some(TokenTree::Ident(name)), None) if name == "_" => None,
            (Some(TokenTree::Ident(name)), None) if name == *label => Some(quote!(#name)),
            _ => Some(quote!(#label: #field)),
        }
    });
    let mut named: Vec<TokenStream> = named.collect();
    named.extend((named.len() < fields.len()).then(|| quote!(..)));
    quote!(#path { #(#named),* })
}

pub(super) fn string(text: impl Display) -> Literal {
    Literal::string(&text.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_block_gets_parentheses_after_a_label() {
        let after_label = |value| {
            Code::break_to(quote!('a), Some(Code::new(Level::Braced, value))).tokens.to_string()
        };
        assert_eq!(after_label(quote!({ x })), quote!(break 'a ({ x })).to_string());
        assert_eq!(after_label(quote!(match x {})), quote!(break 'a match x {}).to_string());
    }
}
