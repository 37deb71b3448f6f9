//! Values that each thread computes just once.
//!
//! Rust has no generic statics, so they live in a table whose key is the type of the closure that
//! defines each. Every instance of a generic constant has a closure type of its own.

use std::any::TypeId;
use std::hash::{Hash, Hasher};

use crate::cell::{Label, Labelled};
use crate::table::Table;
use crate::value::Untraced;
use crate::{Lazy, Value};

thread_local! {
    static CONSTANTS: Table<Labelled> = Table::new();
}

/// The value of `define()`. If that fails, nothing is kept.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn constant<T: Value, F: FnOnce() -> T + 'static>(define: F) -> Lazy<T> {
    let key = &Label::of::<F>();
    match look_up(key) {
        Some(value) => value,
        None => remember(key, Lazy::ready(define())),
    }
}

/// `ready`, for a part of a constant. A table has hundreds, which would take long to compile inline.
#[inline(never)]
pub fn kept<T: Value>(value: T) -> Lazy<T> {
    Lazy::ready(value)
}

/// As `constant`, for one of HLL, whose definition may mention it.
pub fn shared<T: Value, F: FnOnce() -> T + 'static>(define: F) -> T {
    // It can come to refer to itself, so the cycle collector must know of it as of any knot.
    let make = || {
        drop(Lazy::<T>::knot());
        Lazy::thunk(Untraced(Box::new(define)), |Untraced(define)| define())
    };
    let key = &Label::of::<F>();
    look_up(key).unwrap_or_else(|| remember(key, make())).into_value()
}

#[inline(never)]
fn look_up<T: Value>(key: &Label<Lazy<T>>) -> Option<Lazy<T>> {
    let read = |entry: &Labelled| entry.get(key).cloned();
    CONSTANTS.try_with(|table| table.find(hash(key.id()), read)).ok()?
}

#[cold]
#[inline(never)]
fn remember<T: Value>(key: &Label<Lazy<T>>, value: Lazy<T>) -> Lazy<T> {
    append(hash(key.id()), Labelled::new(key, value.clone()));
    value
}

fn append(hash: usize, value: Labelled) {
    // Once the thread is ending there is no table, and the value is computed each time.
    let _ = CONSTANTS.try_with(|table| table.add(hash, value));
}

#[inline]
fn hash(key: TypeId) -> usize {
    let mut hasher = AlreadyHashed(0);
    key.hash(&mut hasher);
    hasher.finish() as usize
}

/// A `TypeId` is a good hash of its type.
struct AlreadyHashed(u64);

impl Hasher for AlreadyHashed {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, bits: u64) {
        self.0 ^= bits;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
