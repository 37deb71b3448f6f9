//! Rust values that Hope carries, and cannot look into.

use std::any::type_name;
use std::fmt::{self, Debug, Formatter};
use std::ops::Deref;
use std::rc::Rc;

use crate::Value;
use crate::compare::Order;
use crate::show::Shape;
use crate::value::Data;

/// Any Rust value, as a Hope one: what `#[rust(T)] abstype t;` declares.
///
/// Clones share the value, and the last one drops it. It prints as the name of its type, and it
/// is an error to compare two, in Hope or with Rust's `==` on a value that holds them.
///
/// ```
/// use std::collections::HashMap;
///
/// let prices = hope_rt::Opaque::new(HashMap::from([("tea", 2.0)]));
/// assert_eq!(prices.clone()["tea"], 2.0);
/// assert_eq!(format!("{prices:?}"), "HashMap<&str, f64>");
/// ```
pub struct Opaque<T>(Rc<T>);

impl<T> Opaque<T> {
    /// Takes the value in.
    pub fn new(value: T) -> Self {
        Opaque(Rc::new(value))
    }

    /// The value itself if no clone shares it, and otherwise a copy.
    pub fn unwrap_or_clone(opaque: Self) -> T
    where
        T: Clone,
    {
        Rc::unwrap_or_clone(opaque.0)
    }
}

impl<T> From<T> for Opaque<T> {
    fn from(value: T) -> Self {
        Opaque::new(value)
    }
}

impl<T> Clone for Opaque<T> {
    #[inline]
    fn clone(&self) -> Self {
        Opaque(Rc::clone(&self.0))
    }
}

impl<T> Deref for Opaque<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Debug for Opaque<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(&without_paths(type_name::<T>()))
    }
}

impl<T: 'static> Value for Opaque<T> {
    fn compare(&self, _: &Self) -> Order {
        Order::Opaque
    }

    fn shape(self) -> Shape {
        Shape::constant(without_paths(type_name::<T>()))
    }
}

impl<T: 'static> Data for Opaque<T> {}

impl<T: 'static> super::IntoHope for &Opaque<T> {
    type Hope = Opaque<T>;

    #[inline]
    fn into_hope(self) -> Opaque<T> {
        Opaque::clone(self)
    }
}

/// `alloc::vec::Vec<my::Item>` as `Vec<Item>`.
fn without_paths(name: &str) -> String {
    let mut short = String::new();
    for piece in name.split("::") {
        short.truncate(short.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len());
        short.push_str(piece);
    }
    short
}
