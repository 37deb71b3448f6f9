//! Arithmetic on `int`, which is checked whatever the profile.
//!
//! ```text
//! n + 1      =>      rt::int::add(n, 1).at("sums.hop:4, in next")
//! ```

use proc_macro2::Literal;
use quote::{ToTokens, quote};

use super::{Live, Writer};
use crate::back::emit::code::{Code, Level};
use crate::back::emit::spelling::identifier;
use crate::core::{Expr, IntOp, Site};

impl Writer<'_> {
    pub(super) fn int_operation(
        &mut self,
        operation: IntOp,
        args: &[Expr],
        site: &Site,
        after: &Live,
    ) -> Code {
        let operands = self.in_order(args, after, |this, at, after| match args[at] {
            Expr::Int(number) => integer(number, Literal::i64_unsuffixed),
            _ => this.value(&args[at], after),
        });
        let name = identifier(operation.name());
        let call = Code::call(quote!(rt::int::#name), &operands);
        if operation.may_fail(None) { self.checked(call, site) } else { call }
    }

    /// The result of an operation that may have none. A speculation then gives up.
    pub(super) fn checked(&self, outcome: Code, site: &Site) -> Code {
        if self.frame.is_attempt {
            return Code::atom(quote!(#outcome.ok()?));
        }
        let site = self.cx.site(site);
        Code::atom(quote!(#outcome.at(#site)))
    }
}

/// An `i64`. The limits go by name, since rustc warns of a comparison with their numerals.
pub(super) fn integer(number: i64, literal: fn(i64) -> Literal) -> Code {
    match number {
        i64::MIN => Code::atom(quote!(i64::MIN)),
        i64::MAX => Code::atom(quote!(i64::MAX)),
        0.. => Code::atom(literal(number).into_token_stream()),
        _ => {
            let magnitude = literal(-number);
            Code::new(Level::Prefix, quote!(-#magnitude))
        }
    }
}
