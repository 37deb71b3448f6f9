//! Ticks: marks that tell the evaluator which equation has been chosen.
//!
//! A tick is a `Let` of an unused variable round an equation's right side, so Core that has ticks
//! means what it would without them. Only a session's Core has any.

use std::rc::Rc;

use super::{Expr, Site, Var};
use crate::base::Map;
use crate::base::source::Span;

/// By the variable that each one binds.
pub(crate) type Ticks = Map<Var, Tick>;

#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "session"), expect(dead_code, reason = "only the evaluator reads it"))]
pub(crate) struct Tick {
    pub site: Rc<Site>,
    /// The equation's left and right sides.
    pub sides: [Span; 2],
    /// Each curried argument, as a parameter or a tuple of parameters.
    pub arguments: Vec<Expr>,
}
