//! Values that each thread computes just once.
//!
//! Rust has no generic statics, so they live in a table whose key is the type of the closure that
//! defines each. Every instance of a generic constant has a closure type of its own.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::{Lazy, Value};

type Table = HashMap<TypeId, Box<dyn Any>, BuildHasherDefault<AlreadyHashed>>;

thread_local! {
    static CONSTANTS: RefCell<Table> = RefCell::new({
        // A thread's variables end in reverse order. Starting the heap first makes it outlast these.
        drop(Lazy::new(|| ()));
        Table::default()
    });
}

/// The value of `define()`. If that fails, nothing is kept.
#[inline(always)]
pub fn constant<T: Value, F: FnOnce() -> T + 'static>(define: F) -> Lazy<T> {
    let key = TypeId::of::<F>();
    look_up(key).unwrap_or_else(|| remember(key, Lazy::ready(define())))
}

/// As `constant`, for one of HLL, whose definition may mention it.
pub fn shared<T: Value, F: FnOnce() -> T + 'static>(define: F) -> T {
    let key = TypeId::of::<F>();
    look_up(key).unwrap_or_else(|| remember(key, Lazy::new(define))).into_value()
}

#[inline(never)]
fn look_up<T: Value>(key: TypeId) -> Option<Lazy<T>> {
    CONSTANTS.try_with(|table| table.borrow().get(&key)?.downcast_ref().cloned()).ok()?
}

#[cold]
fn remember<T: Value>(key: TypeId, value: Lazy<T>) -> Lazy<T> {
    // Once the thread is ending there is no table, and the value is computed each time.
    let _ = CONSTANTS.try_with(|table| table.borrow_mut().insert(key, Box::new(value.clone())));
    value
}

/// A `TypeId` is a good hash of its type.
#[derive(Default)]
struct AlreadyHashed(u64);

impl Hasher for AlreadyHashed {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, hash: u64) {
        self.0 ^= hash;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
