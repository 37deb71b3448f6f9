//! Instruction selection for the primitives: a Rust operator where one means the same, and otherwise
//! a call of the runtime.
//!
//! ```text
//! x / 2      =>      x / 2.0               x / y      =>      rt::divide(x, y, "stats.hop:4, in mean")
//! ```

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Live, Writer};
use crate::back::emit::code::{Code, Level};
use crate::back::emit::conventions::Form;
use crate::back::emit::spelling::identifier;
use crate::core::{Comparison, Expr, Prim, Site, Type, TypeId};

impl Writer<'_> {
    pub(super) fn prim(&mut self, prim: &Prim, args: &[Expr], site: &Site, after: &Live) -> Code {
        let by_constant = matches!(args, [_, Expr::Num(divisor)] if *divisor != 0.0);
        let (function, reports) = match prim {
            Prim::Add => return self.infix(args, quote!(+), Level::Sum, after),
            Prim::Subtract => return self.infix(args, quote!(-), Level::Sum, after),
            Prim::Multiply => return self.infix(args, quote!(*), Level::Product, after),
            Prim::Divide if by_constant => {
                return self.infix(args, quote!(/), Level::Product, after);
            }
            Prim::Div if by_constant => {
                let quotient = self.infix(args, quote!(/), Level::Product, after);
                return Code::atom(quote!(rt::floor(#quotient)));
            }
            Prim::Int(operation) => return self.int_operation(*operation, args, site, after),
            Prim::ToInt => {
                let call = Code::call(quote!(rt::int::of_num), &self.operands(args, after));
                return self.checked(call, site);
            }
            Prim::ToNum => (quote!(rt::int::to_num), false),
            Prim::Compare => return self.compare("compare", args, site, after),
            Prim::Test(comparison) => return self.test(*comparison, args, site, after),
            Prim::IsText(text) => return self.is_text(&args[0], text, after),
            Prim::Wrapper(_) => {
                let func = self.cx.names.runtime("Func");
                (quote!(#func::converted), false)
            }
            Prim::Cast(to) => return self.cast(&args[0], to, after),
            Prim::Describe(label, _) => return self.describe(label, args, after),
            Prim::Constant(ty) => {
                let constant = self.constant(&args[0], ty);
                return Code::atom(quote!(#constant.into_value()));
            }
            Prim::Rust { function, types, .. } => {
                let callee = self.cx.rust_callee(*function, types);
                let args =
                    self.in_order(args, after, |this, at, after| this.lazy(&args[at], after));
                return Code::atom(quote!(#callee(#(#args),*)));
            }
            Prim::Divide => (quote!(rt::divide), true),
            Prim::Div => (quote!(rt::div), true),
            Prim::Mod if by_constant => (quote!(rt::modulo_literal), false),
            Prim::Mod => (quote!(rt::modulo), true),
            Prim::Maths(name) => (maths(name), false),
            Prim::Ord => (quote!(rt::ord), false),
            Prim::Chr => (quote!(rt::chr), true),
            Prim::NumToText => (quote!(rt::num2str), false),
            Prim::TextToNum => (quote!(rt::str2num), false),
            Prim::Read => (quote!(rt::read), true),
            Prim::Input => (quote!(rt::input), true),
            Prim::Builtin(builtin, alpha) => {
                let (name, alpha) = (identifier(builtin.name()), alpha.iter());
                let alpha = alpha.map(|ty| self.cx.ty(ty));
                (quote!(rt::library::#name #(::<#alpha>)*), builtin.may_fail())
            }
            Prim::Argv => (quote!(rt::argv), false),
            Prim::Error(_) => (quote!(rt::error), true),
            Prim::NoMatch(_) => (quote!(rt::no_match), true),
            Prim::Undefined(_) => (quote!(rt::undefined), true),
        };
        let mut operands = self.operands(args, after);
        if reports {
            operands.push(self.cx.site(site));
        }
        Code::call(function, &operands)
    }

    pub(super) fn operands(&mut self, args: &[Expr], after: &Live) -> Vec<Code> {
        self.in_order(args, after, |this, at, after| this.value(&args[at], after))
    }

    fn infix(&mut self, args: &[Expr], operator: TokenStream, level: Level, after: &Live) -> Code {
        // An operator does not tell rustc the types of its operands.
        let operands =
            self.in_order(args, after, |this, at, after| this.receiver(&args[at], after));
        Code::binary(operands[0].clone(), operator, level, operands[1].clone())
    }

    fn test(&mut self, comparison: Comparison, args: &[Expr], site: &Site, after: &Live) -> Code {
        let ty = self.cx.program.type_of(&args[0]);
        let (operator, holds, relation) = match comparison {
            Comparison::Equal => (quote!(==), true, quote!(is_equal)),
            Comparison::NotEqual => (quote!(!=), false, quote!(is_equal)),
            Comparison::Less => (quote!(<), true, quote!(is_less)),
            Comparison::AtLeast => (quote!(>=), false, quote!(is_less)),
            Comparison::Greater => (quote!(>), true, quote!(is_greater)),
            Comparison::AtMost => (quote!(<=), false, quote!(is_greater)),
        };
        // Unlike Rust's, these two hold of NaN.
        let function = match comparison {
            Comparison::Greater if ty.is(TypeId::NUM) => Some(quote!(rt::greater)),
            Comparison::AtLeast if ty.is(TypeId::NUM) => Some(quote!(rt::at_least)),
            _ => None,
        };
        if let Some(function) = function {
            let args = self.operands(args, after);
            return Code::atom(quote!(#function(#(#args),*)));
        }
        if self.is_scalar(&ty) && !ty.is(TypeId::BOOL) {
            return self.infix(args, operator, Level::Comparison, after);
        }
        let may_be_number = self.cx.program.types.may_be_number(&ty);
        let found = self.compare(if may_be_number { "test" } else { "compare" }, args, site, after);
        match holds {
            true => Code::atom(quote!(#found.#relation())),
            false => Code::new(Level::Prefix, quote!(!#found.#relation())),
        }
    }

    /// A call of one of the runtime's functions whose names start with `family`.
    fn compare(&mut self, family: &str, args: &[Expr], site: &Site, after: &Live) -> Code {
        let (site, ty) = (self.cx.site(site), self.cx.program.type_of(&args[0]));
        let lendable =
            |form, at: usize| args[at].as_var().filter(|var| self.can_lend(var, form, after));
        let is_cell = |arg: &Expr| arg.as_var().is_some_and(|var| self.scope.is_cell(var));
        let kept = [0, 1].map(|at| lendable(Form::Lazy, at));
        if args.iter().all(is_cell) && kept != [None, None] {
            let mut live = after.clone();
            live.extend(kept.iter().flatten().copied().cloned());
            let cells = self.in_order(args, &live, |this, at, after| match kept[at] {
                Some(var) => this.reference(var, Form::Lazy),
                None => this.lazy(&args[at], after),
            });
            let function = format_ident!("{family}_cells");
            return Code::atom(quote!(rt::#function(#(#cells),*, #site)));
        }
        let lent = [0, 1].map(|at| lendable(Form::Value, at).filter(|_| !self.is_scalar(&ty)));
        let mut live = after.clone();
        live.extend(lent.iter().flatten().copied().cloned());
        let operands = self.in_order(args, &live, |this, at, after| match lent[at] {
            Some(var) => this.reference(var, Form::Value),
            None => this.value(&args[at], after),
        });
        let is_inferred = lent == [None, None] && args.iter().any(|arg| self.is_evident(arg));
        let ty = (!is_inferred).then(|| self.cx.ty(&ty)).into_iter();
        let function =
            format_ident!("{family}{}", if lent == [None, None] { "_consuming" } else { "" });
        Code::atom(quote!(rt::#function #(::<#ty>)*(#(#operands),*, #site)))
    }

    fn is_text(&mut self, subject: &Expr, text: &str, after: &Live) -> Code {
        let subject = match subject.as_var().filter(|var| self.can_lend(var, Form::Value, after)) {
            Some(var) => self.reference(var, Form::Value),
            None => {
                let value = self.value(subject, after).at(Level::Prefix);
                Code::new(Level::Prefix, quote!(&#value))
            }
        };
        Code::atom(quote!(rt::is_text(#subject, #text)))
    }

    fn cast(&mut self, value: &Expr, to: &Type, after: &Live) -> Code {
        let (from, types) = (self.cx.program.type_of(value), &self.cx.program.types);
        Code::atom(if to.is(TypeId::ERASED) {
            let (from, value) = (self.cx.ty(&from), self.value(value, after));
            quote!(rt::Erased::new::<#from>(#value))
        } else if from.is(TypeId::ERASED) {
            let (to, value) = (self.cx.ty(to), self.receiver(value, after).at(Level::Atom));
            quote!(#value.recover::<#to>())
        } else if types.unfold(to).as_ref() == Some(&from) {
            self.cx.wrapped(to, self.value(value, after))
        } else {
            self.cx.unwrapped(&from, self.receiver(value, after).at(Level::Atom))
        })
    }
}

/// The path of a function of the maths library: Rust's own, where the result is exact.
fn maths(name: &str) -> TokenStream {
    let function = identifier(name);
    if matches!(name, "abs" | "ceil" | "sqrt") {
        quote!(f64::#function)
    } else {
        quote!(rt::#function)
    }
}
