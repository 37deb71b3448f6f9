//! `Box`, `Rc` and `Arc`, which to Hope are what they hold.

use std::rc::Rc;
use std::sync::Arc;

use super::Counterpart;
use super::depth::nested;
use crate::{Error, FromHope, IntoHope, Lazy, ToHope, Value};

macro_rules! pointers {
    ($($pointer:ident: $($bound:ident)?, $open:expr;)*) => {$(
        impl<T: IntoHope $(+ $bound)?> IntoHope for $pointer<T> {
            type Hope = T::Hope;

            fn into_hope(self) -> T::Hope {
                self.into_lazy().into_value()
            }

            fn into_lazy(self) -> Lazy<T::Hope> {
                let open: fn(Self) -> T = $open;
                nested(|| open(self).into_lazy())
            }
        }

        impl<T: IntoHope + Clone> IntoHope for &$pointer<T> {
            type Hope = T::Hope;

            fn into_hope(self) -> T::Hope {
                self.into_lazy().into_value()
            }

            fn into_lazy(self) -> Lazy<T::Hope> {
                nested(|| T::clone(self).into_lazy())
            }
        }

        impl<H: Value, T: ToHope<H> + ?Sized> ToHope<H> for $pointer<T> {
            #[inline]
            fn try_to_hope(&self) -> Result<Lazy<H>, Error> {
                nested(|| T::try_to_hope(self))
            }
        }

        impl<H, T: Counterpart<H> + ?Sized> Counterpart<H> for $pointer<T> {}

        impl<H: Value, T: FromHope<H>> FromHope<H> for $pointer<T> {
            #[inline]
            fn from_lazy(value: Lazy<H>) -> Result<Self, Error> {
                nested(|| T::from_lazy(value).map($pointer::new))
            }
        }
    )*};
}

pointers! {
    Box: , |pointer| *pointer;
    Rc: Clone, Rc::unwrap_or_clone;
    Arc: Clone, Arc::unwrap_or_clone;
}
