//! The conversions between a type of Hope value and itself.

/// Gives one of the runtime's types what `data!` gives a generated one. An `impl` for every `Value`
/// would overlap with that for `Box`, and would make an `i64` no `num`.
macro_rules! converts_to_itself {
    ($([$($generics:tt)*] $ty:ty),* $(,)?) => {$(
        const _: () = {
            use crate::internal as rt;
            rt::data!(@conversions [$($generics)*] $ty);
        };
    )*};
}
