//! Rust expressions that know when they need parentheses, and how wide they are.

use std::fmt::Display;
use std::rc::Rc;

use proc_macro2::{Literal, TokenStream, TokenTree};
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
    /// Control never comes out of its end.
    diverges: bool,
    /// If it ends in a closure, the columns up to that closure's body, which can go on lines below.
    opening: Option<usize>,
    /// If it is a call, its arguments, and how to make it from others.
    call: Option<(Vec<Operand>, Build)>,
}

type Build = Rc<dyn Fn(&[Operand]) -> TokenStream>;

pub(super) struct Closure {
    pub parameters: TokenStream,
    pub body: Code,
}

/// An argument of a call.
#[derive(Clone)]
pub(super) struct Operand {
    pub code: Code,
    /// What to call it, should it get a `let`, best first. Empty if it must not.
    pub hints: Vec<String>,
    /// It may evaluate something, so its order among the others matters.
    pub works: bool,
}

impl Operand {
    pub fn can_be_named(&self) -> bool {
        !self.hints.is_empty()
    }
}

impl ToTokens for Operand {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.code.to_tokens(tokens)
    }
}

impl Code {
    pub fn new(level: Level, tokens: TokenStream) -> Code {
        Code { tokens, level, diverges: level == Level::Exit, opening: None, call: None }
    }

    /// An `if`, a `match` or a block.
    pub fn braced(tokens: TokenStream, diverges: bool) -> Code {
        Code { diverges, ..Code::new(Level::Braced, tokens) }
    }

    /// A call whose last argument is a closure.
    pub fn with_closure(callee: TokenStream, arguments: TokenStream, closure: Closure) -> Code {
        let Closure { parameters, body } = closure;
        let opening = Some(width(quote!(#callee(#arguments, |#parameters|))));
        Code { opening, ..Code::atom(quote!(#callee(#arguments, |#parameters| #body))) }
    }

    pub fn call(callee: TokenStream, operands: Vec<Operand>) -> Code {
        Code::of_operands(operands, move |operands| quote!(#callee(#(#operands),*)))
    }

    pub fn of_operands(
        operands: Vec<Operand>,
        build: impl Fn(&[Operand]) -> TokenStream + 'static,
    ) -> Code {
        let call = Some((Vec::new(), Rc::new(build) as Build));
        Code { call, ..Code::atom(TokenStream::new()) }.with_operands(operands)
    }

    pub fn operands(&self) -> &[Operand] {
        self.call.as_ref().map_or(&[], |(operands, _)| operands)
    }

    pub fn with_operands(self, operands: Vec<Operand>) -> Code {
        let Some((_, build)) = self.call else { return self };
        let opening = operands.split_last().and_then(|(last, others)| {
            let (opening, blank) = (last.code.opening?, Code::atom(TokenStream::new()));
            Some(
                opening
                    + width(build(&[others, &[Operand { code: blank, ..last.clone() }]].concat())),
            )
        });
        Code { tokens: build(&operands), opening, call: Some((operands, build)), ..self }
    }

    /// Puts something round it, such as `ready(..)`. A call keeps its operands.
    pub fn inside(self, level: Level, wrap: impl Fn(TokenStream) -> TokenStream + 'static) -> Code {
        let opening = self.opening.map(|opening| opening + width(wrap(TokenStream::new())));
        let whole = Code { opening, ..Code::new(level, wrap(self.tokens)) };
        let wrapped = |(operands, build): (_, Build)| {
            (operands, Rc::new(move |operands: &[Operand]| wrap(build(operands))) as Build)
        };
        Code { call: self.call.map(wrapped), ..whole }
    }

    pub fn diverges(&self) -> bool {
        self.diverges
    }

    pub fn opening(&self) -> Option<usize> {
        self.opening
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

    pub fn width(&self) -> usize {
        width(self.tokens.clone())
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

    /// As the operand of something that asks for `level`.
    pub fn at(self, level: Level) -> TokenStream {
        if self.level >= level { self.tokens } else { quote!((#self)) }
    }

    pub fn is_if(&self) -> bool {
        let first = self.tokens.clone().into_iter().next();
        self.level == Level::Braced && matches!(first, Some(TokenTree::Ident(word)) if word == "if")
    }

    /// rustc warns of `break 'label { .. }`, which reads like a labelled block.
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

/// As `tuple`, nested so as to stay within the sizes that implement `Captures`.
pub(super) fn captures<T: ToTokens>(items: impl IntoIterator<Item = T>) -> TokenStream {
    const WIDEST: usize = 12;
    let items: Vec<T> = items.into_iter().collect();
    if items.len() <= WIDEST {
        return tuple(items);
    }
    captures::<TokenStream>(items.chunks(WIDEST).map(tuple).collect::<Vec<_>>())
}

/// A variant with its fields, if it has any.
pub(super) fn applied<T: ToTokens>(
    variant: &TokenStream,
    fields: impl IntoIterator<Item = T>,
) -> TokenStream {
    let fields: Vec<T> = fields.into_iter().collect();
    if fields.is_empty() { variant.clone() } else { quote!(#variant(#(#fields),*)) }
}

/// Roughly the columns of some code on one line, up to more than any line has.
fn width(tokens: TokenStream) -> usize {
    const ENOUGH: usize = 400;
    fn add(tokens: TokenStream, width: &mut usize) {
        for token in tokens {
            *width += match token {
                _ if *width > ENOUGH => return,
                TokenTree::Group(group) => {
                    add(group.stream(), width);
                    2
                }
                TokenTree::Punct(mark) if ".:&!<>?".contains(mark.as_char()) => 1,
                TokenTree::Punct(mark) if ",|".contains(mark.as_char()) => 2,
                TokenTree::Punct(_) => 3,
                word => word.to_string().len(),
            }
        }
    }
    let mut width = 0;
    add(tokens, &mut width);
    width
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
