//! How tightly printed text holds together, which decides its parentheses.

/// How an infix operator groups.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fixity {
    /// The precedence, from 1, the weakest, to 9.
    pub level: u8,
    /// Declared with `infixr`.
    pub groups_right: bool,
}

impl Fixity {
    /// The fixity that `infix` declares.
    pub const fn left(level: u8) -> Fixity {
        Fixity { level, groups_right: false }
    }

    /// The fixity that `infixr` declares.
    pub const fn right(level: u8) -> Fixity {
        Fixity { level, groups_right: true }
    }

    /// The levels that the left and right operands must reach.
    pub fn operands(self) -> (Level, Level) {
        let (same, tighter) = (Level::Operator(self.level), Level::Operator(self.level + 1));
        if self.groups_right { (tighter, same) } else { (same, tighter) }
    }
}

/// The levels of Hope's grammar, weakest first. Text gets parentheses where it stands in a place
/// that asks for a higher level than its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// A pair.
    Comma,
    /// `lambda` and `mu`.
    Lambda,
    /// `let` and `letrec`.
    Let,
    /// `where` and `whererec`.
    Where,
    /// A conditional.
    If,
    /// An infix operator of this precedence.
    Operator(u8),
    /// An application. A list or string that is not empty counts as one.
    Application,
    /// What never needs parentheses.
    Atom,
}
