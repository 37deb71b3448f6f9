//! Constants that are evaluated once in each thread, as HLL's are.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::{Lazy, Value};

thread_local! {
    static CONSTANTS: RefCell<BTreeMap<TypeId, Box<dyn Any>>> = RefCell::new({
        // A thread's variables end in reverse order. Starting the heap first makes it outlast these.
        drop(Lazy::new(|| ()));
        BTreeMap::new()
    });
}

/// The value of `define()`. Each instance of a generic constant has a closure type of its own.
pub fn shared<T: Value, F: FnOnce() -> T + 'static>(define: F) -> T {
    let constant = CONSTANTS.with_borrow_mut(|constants| {
        let entry = constants.entry(TypeId::of::<F>());
        entry.or_insert_with(|| Box::new(Lazy::new(define))).downcast_ref::<Lazy<T>>().cloned()
    });
    constant.expect("a closure has one result type").into_value()
}
