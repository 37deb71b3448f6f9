//! Values that each thread computes just once.
//!
//! Rust has no generic statics, so they live in a table whose key is the type of the closure that
//! defines each. Every instance of a generic constant has a closure type of its own, and its place
//! in the table is worked out at compile time.

use std::any::{Any, TypeId};
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::value::Untraced;
use crate::{Lazy, Value};

const CHAINS: usize = 512;

type Chain = OnceCell<Box<Entry<dyn Any>>>;

struct Entry<V: ?Sized> {
    next: Chain,
    value: V,
}

struct Keyed<F, T: Value>(Lazy<T>, PhantomData<F>);

thread_local! {
    static CONSTANTS: Box<[Chain; CHAINS]> = {
        // A thread's variables end in reverse order. Starting the heap first makes it outlast these.
        drop(Lazy::new(|| ()));
        Box::new([const { OnceCell::new() }; CHAINS])
    };
}

/// The value of `define()`. If that fails, nothing is kept.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn constant<T: Value, F: FnOnce() -> T + 'static>(define: F) -> Lazy<T> {
    look_up::<F, T>().unwrap_or_else(|| remember::<F, T>(|| Lazy::ready(define())))
}

/// As `constant`, for one of HLL, whose definition may mention it.
pub fn shared<T: Value, F: FnOnce() -> T + 'static>(define: F) -> T {
    // It can come to refer to itself, so the cycle collector must know of it as of any knot.
    let make = || {
        drop(Lazy::<T>::knot());
        Lazy::thunk(Untraced(Box::new(define)), |Untraced(define)| define())
    };
    look_up::<F, T>().unwrap_or_else(|| remember::<F, T>(make)).into_value()
}

#[inline]
fn look_up<F: 'static, T: Value>() -> Option<Lazy<T>> {
    let search = |mut chain: &Chain| loop {
        let entry = chain.get()?;
        if let Some(Keyed::<F, T>(value, _)) = entry.value.downcast_ref() {
            return Some(value.clone());
        }
        chain = &entry.next;
    };
    CONSTANTS.try_with(|table| search(&table[place::<F>()])).ok()?
}

#[cold]
#[inline(never)]
fn remember<F: 'static, T: Value>(make: impl FnOnce() -> Lazy<T>) -> Lazy<T> {
    let value = make();
    let keyed = Keyed::<F, T>(value.clone(), PhantomData);
    append(place::<F>(), Box::new(Entry { next: OnceCell::new(), value: keyed }));
    value
}

fn append(place: usize, entry: Box<Entry<dyn Any>>) {
    // Once the thread is ending there is no table, and the value is computed each time.
    let _ = CONSTANTS.try_with(|table| {
        let mut chain = &table[place];
        while let Some(last) = chain.get() {
            chain = &last.next;
        }
        chain.get_or_init(|| entry);
    });
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn place<F: 'static>() -> usize {
    let mut hasher = AlreadyHashed(0);
    TypeId::of::<F>().hash(&mut hasher);
    hasher.finish() as usize % CHAINS
}

/// A `TypeId` is a good hash of its type.
struct AlreadyHashed(u64);

impl Hasher for AlreadyHashed {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
