//! `#[derive(Ord, Hash)]`.

use std::cmp::Ordering;
use std::hash::Hasher;

use crate::show::Shape;
use crate::{Lazy, Value};

/// How many of a value's parts decide its hash, so that an endless one has a hash too.
const HASHED_PARTS: usize = 100_000;

/// Hope's `compare`, for Rust's traits.
pub fn ordering<T: Value>(left: &T, right: &T) -> Ordering {
    left.compare(right).ordering()
}

/// Goes through the value from left to right, with a list of its own for a stack.
pub fn hash<T: Value>(value: &T, state: &mut impl Hasher) {
    let mut parts = vec![Lazy::ready(value.clone()).part()];
    for _ in 0..HASHED_PARTS {
        let Some(part) = parts.pop() else { return };
        match part.shape() {
            // Every NaN equals every other, and zero equals its negative.
            Shape::Num(number) if number.is_nan() => state.write_u8(0),
            Shape::Num(number) => state.write_u64((number + 0.0).to_bits()),
            Shape::Int(number) => state.write_i64(number),
            Shape::Char(character) => state.write_u32(character.into()),
            Shape::Nil => state.write_u8(0),
            Shape::Cons(first, second) | Shape::Pair(first, second) => {
                state.write_u8(1);
                parts.extend([second, first]);
            }
            Shape::Named { name, arguments, .. } => {
                ::std::hash::Hash::hash(&*name, state);
                parts.extend(arguments.into_iter().rev());
            }
            Shape::Set(elements) => parts.push(elements),
            // These are functions, which equal nothing.
            _ => {}
        }
    }
}
