//! Rust statements and blocks, and the local names that they bind.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::code::{Code, Constructor, Level, applied, tuple};

/// One binding of a local name. It notices whether anything mentions it.
#[derive(Clone)]
pub(super) struct Local(Rc<(Ident, Cell<bool>)>);

impl Local {
    pub fn new(name: Ident) -> Local {
        Local(Rc::new((name, Cell::new(false))))
    }

    pub fn name(&self) -> &Ident {
        &self.0.0
    }

    pub fn is_used(&self) -> bool {
        self.0.1.get()
    }

    /// The name, or `_` if it is unused. Ask only once all of its scope has been written.
    pub fn pattern(&self) -> TokenStream {
        if self.is_used() { self.name().to_token_stream() } else { quote!(_) }
    }

    /// The name as a parameter, with `_` in front if it is unused.
    pub fn parameter(&self) -> Ident {
        if self.is_used() { self.name().clone() } else { format_ident!("_{}", self.name()) }
    }
}

impl ToTokens for Local {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.1.set(true);
        self.name().to_tokens(tokens)
    }
}

/// A statement whose patterns wait until the rest of the block shows which names are used.
pub(super) enum Statement {
    Plain(TokenStream),
    Let {
        locals: Vec<Local>,
        ty: Option<TokenStream>,
        value: Code,
    },
    Unpack {
        variant: Constructor,
        fields: Vec<Option<Local>>,
        value: Code,
        otherwise: Option<TokenStream>,
    },
    /// Takes the fields out of a constructor that an enclosing pattern has already seen.
    Take {
        variant: Constructor,
        fields: Vec<Option<Local>>,
        value: Code,
    },
}

impl Statement {
    pub fn of(code: Code) -> Statement {
        Statement::Plain(code.into_statement())
    }
}

impl ToTokens for Statement {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Statement::Plain(statement) => statement.clone(),
            Statement::Let { locals, ty, value } => {
                let (pattern, ty) = (tuple(locals.iter().map(Local::pattern)), ty.iter());
                quote!(let #pattern #(: #ty)* = #value;)
            }
            Statement::Take { variant, fields, value } => {
                let pattern = pattern(variant, fields);
                quote!(rt::take!(#pattern = #value);)
            }
            Statement::Unpack { variant, fields, value, otherwise } => {
                let pattern = pattern(variant, fields);
                if let Some(otherwise) = otherwise {
                    let value = value.clone().at(Level::Comparison);
                    quote!(let #pattern = #value else { #otherwise };)
                } else {
                    quote!(let #pattern = #value;)
                }
            }
        })
    }
}

fn pattern(variant: &Constructor, fields: &[Option<Local>]) -> TokenStream {
    applied(variant, fields.iter().map(|field| field.as_ref().map_or(quote!(_), Local::pattern)))
}

#[derive(Default)]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    /// The block's value, unless that is `()`.
    pub last: Option<Code>,
}

impl Block {
    pub fn diverges(&self) -> bool {
        self.last.as_ref().is_some_and(Code::diverges)
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.last.is_none()
    }

    /// What goes between the braces.
    pub fn contents(self) -> TokenStream {
        let Block { statements, last } = self;
        let end = last.as_ref().is_some_and(|last| last.level() == Level::Exit).then(|| quote!(;));
        quote!(#(#statements)* #last #end)
    }

    /// An expression, with braces only if it needs them.
    pub fn into_code(mut self) -> Code {
        match self.last.take_if(|_| self.statements.is_empty()) {
            Some(only) => only,
            None => {
                let (diverges, contents) = (self.diverges(), self.contents());
                Code::braced(quote!({ #contents }), diverges)
            }
        }
    }
}
