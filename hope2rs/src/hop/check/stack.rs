//! The stack of types.

use crate::hop::types::Type;

#[derive(Clone)]
pub(super) struct Stack {
    types: Vec<Type>,
    /// An error has hidden what is below these types. Anything can be popped from there, so the
    /// words after an error are still checked, and report only their own faults.
    is_open: bool,
    /// The least height since this was last set.
    pub lowest: usize,
}

impl Stack {
    pub fn of(types: Vec<Type>) -> Stack {
        Stack { lowest: types.len(), types, is_open: false }
    }

    pub fn types(&self) -> &[Type] {
        &self.types
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn has(&self, count: usize) -> bool {
        self.is_open || count <= self.types.len()
    }

    pub fn top(&self) -> Option<&Type> {
        self.types.last().or(self.is_open.then_some(&Type::Unknown))
    }

    pub fn push(&mut self, ty: Type) {
        self.types.push(ty);
    }

    /// Any that are missing are unknown.
    pub fn pop(&mut self, count: usize) -> Vec<Type> {
        let mut popped = vec![Type::Unknown; count.saturating_sub(self.types.len())];
        popped.extend(self.types.drain(self.types.len().saturating_sub(count)..));
        self.lowest = self.lowest.min(self.types.len());
        popped
    }

    pub fn forget(&mut self) {
        *self = Stack { types: Vec::new(), is_open: true, lowest: 0 };
    }

    /// Whether the two could be the same.
    pub fn fits(&self, other: &Stack) -> bool {
        self.has(other.types.len())
            && other.has(self.types.len())
            && self.types.iter().rev().zip(other.types.iter().rev()).all(|(a, b)| a.fits(b))
    }
}
