//! The conversions between a type of Hope value and itself.

/// Gives one of the runtime's types what `data!` gives a generated one. An `impl` for every `Value`
/// would overlap with that for `Box`, and would make an `i64` no `num`.
macro_rules! converts_to_itself {
    ($([$($generics:tt)*] $ty:ty),* $(,)?) => {$(
        impl<$($generics)*> crate::IntoHope for $ty {
            type Hope = Self;

            #[inline]
            fn into_hope(self) -> Self {
                self
            }
        }

        impl<$($generics)*> crate::ToHope<$ty> for $ty {
            #[inline]
            fn try_to_hope(&self) -> Result<crate::Lazy<Self>, crate::Error> {
                Ok(crate::Lazy::ready(Clone::clone(self)))
            }
        }

        impl<$($generics)*> crate::FromHope<$ty> for $ty {
            #[inline]
            fn from_lazy(value: crate::Lazy<Self>) -> Result<Self, crate::Error> {
                Ok(value.into_value())
            }
        }

        impl<$($generics)*> crate::interop::Counterpart<$ty> for $ty {}
    )*};
}
