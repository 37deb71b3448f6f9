//! A value of any type, found by a label that also proves its type.
//!
//! `Any::downcast_ref` makes a virtual call, and then waits to load as one piece the `TypeId` that
//! the call has stored in two. That would be most of the cost of looking a constant up.

use std::any::{Any, TypeId};
use std::marker::PhantomData;
use std::ptr;

/// No label for another type of value has the same id.
pub(crate) struct Label<V>(TypeId, PhantomData<*mut V>);

impl<V: 'static> Label<V> {
    #[inline]
    pub fn of<Key: 'static>() -> Self {
        Label(TypeId::of::<(Key, V)>(), PhantomData)
    }

    #[inline]
    pub fn id(&self) -> TypeId {
        self.0
    }
}

pub(crate) struct Labelled(TypeId, Box<dyn Any>);

impl Labelled {
    pub fn new<V: 'static>(label: &Label<V>, value: V) -> Self {
        Labelled(label.0, Box::new(value))
    }

    #[inline]
    pub fn get<V>(&self, label: &Label<V>) -> Option<&V> {
        // SAFETY: it was made with an equal label, and so from a `V`.
        (self.0 == label.0).then(|| unsafe { &*ptr::from_ref(&*self.1).cast() })
    }
}
