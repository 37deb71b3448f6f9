//! What resolution reports of each name that it meets, in faulty statements too.
#![cfg_attr(not(feature = "session"), expect(dead_code, reason = "only the analysis reads it"))]

use super::Kind;
use crate::base::source::Span;
use crate::core::TypeId;
use crate::front::hope::environment::Value;
use crate::front::hope::syntax::Ident;

/// A name as it is written, and what it has been resolved to.
pub(crate) type Mention = (Ident, Resolution);

/// What a name stands for where it is written.
pub(crate) enum Resolution {
    /// A variable, with the span of the pattern that binds it.
    Variable(Span),
    /// A parameter of a type or of a `mu`, with the span that binds it.
    Parameter(Span),
    /// A type variable, with its span in its `typevar`.
    Typevar(Span),
    Type(TypeId),
    /// A field, of this type if its constructor tells.
    Field(Option<TypeId>),
    /// Functions or constructors, with the span of the node whose type chooses among them.
    Values(Vec<Value>, Span),
    /// Nothing of this kind. With the variables in scope, unless there are too many errors.
    Unknown(Kind, Vec<Ident>),
}
