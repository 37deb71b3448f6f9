//! The grammar of types.

use super::parser::within_limit;
use super::{Head, Parse, Parser, Type, TypeKind, powers};
use crate::base::source::Span;

impl Parser<'_> {
    pub fn ty(&mut self) -> Parse<Type> {
        self.type_operators(0)
    }

    /// `t a b`, `t(a, b)` or `a op b`.
    pub(super) fn head(&mut self) -> Parse<Head> {
        let name = self.id()?;
        if let Some((operator, _)) = self.operator(0).filter(|(it, _)| &*it.name != "=") {
            self.bump();
            return Ok(Head { name: operator, params: vec![name, self.id()?], tupled: true });
        }
        let mut params: Vec<_> = std::iter::from_fn(|| self.try_id()).collect();
        let mut tupled = false;
        if params.is_empty() && self.sees(0, "(") {
            let start = self.bump();
            params = self.separated(",", Parser::id)?;
            tupled = params.len() > 1;
            self.close(")", start)?;
        }
        Ok(Head { name, params, tupled })
    }

    fn type_operators(&mut self, least: u8) -> Parse<Type> {
        self.nested(|parser| {
            let mut left = parser.type_operand()?;
            while let Some((name, fixity)) = parser.operator(0) {
                let (power, right_power) = powers(fixity);
                if power < least {
                    break;
                }
                parser.bump();
                let start = left.span;
                let args = vec![left, parser.type_operators(right_power)?];
                left = parser.type_node(start, TypeKind::Named { name, args, tupled: true })?;
            }
            Ok(left)
        })
    }

    fn type_operand(&mut self) -> Parse<Type> {
        let start = self.here();
        if let Some(name) = self.try_id() {
            let (args, tupled) = self.type_arguments()?;
            self.type_node(start, TypeKind::Named { name, args, tupled })
        } else if self.eat("mu") {
            let variable = self.id()?;
            self.expect("=>")?;
            let body = Box::new(self.ty()?);
            self.type_node(start, TypeKind::Mu(variable, body))
        } else if self.eat("(") {
            let inner = self.ty()?;
            self.close(")", start).map_err(|mut error| {
                if self.sees(0, ",") {
                    error.help = Some("the type of a pair is written `a # b`".into());
                }
                error
            })?;
            Ok(Type { span: self.since(start), ..inner })
        } else {
            let mut error = self.expected("a type");
            if self.sees(0, "[") {
                error.help = Some("the type of a list is written `list a`".into());
            }
            Err(error)
        }
    }

    fn type_arguments(&mut self) -> Parse<(Vec<Type>, bool)> {
        let mut args = Vec::new();
        loop {
            let start = self.here();
            if let Some(name) = self.try_id() {
                let kind = TypeKind::Named { name, args: Vec::new(), tupled: false };
                args.push(self.type_node(start, kind)?);
            } else if self.eat("(") {
                let is_first = args.is_empty();
                args.extend(if is_first {
                    self.separated(",", Self::ty)?
                } else {
                    vec![self.ty()?]
                });
                self.close(")", start)?;
                if is_first && args.len() > 1 {
                    return Ok((args, true));
                }
            } else {
                return Ok((args, false));
            }
        }
    }

    pub(super) fn type_node(&self, start: Span, kind: TypeKind) -> Parse<Type> {
        let depth = 1 + match &kind {
            // A constructor's arguments become a chain of arrows or of pairs.
            TypeKind::Named { args, .. } => {
                args.iter().map(|arg| arg.depth).max().unwrap_or(0) + args.len().saturating_sub(2)
            }
            TypeKind::Mu(_, body) => body.depth,
        };
        within_limit(depth, self.here())?;
        Ok(Type { kind, span: self.since(start), label: None, depth })
    }
}
