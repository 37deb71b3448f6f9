//! The type of the Hope module `hope_rt::sums`, which converts to and from `Result`.

use crate::{IntoHope, Lazy, Value, internal as rt};

/// `data alpha OR beta == Left alpha ++ Right beta`
///
/// ```
/// use hope_rt::{FromHope, IntoHope};
///
/// let either = Err::<f64, _>("no").into_hope();
/// assert_eq!(format!("{either:?}"), r#"Left ("no")"#);
/// assert_eq!(Result::<f64, String>::from_hope(either), Ok(Err("no".into())));
/// ```
#[derive(Clone)]
pub enum Or<A: Value, B: Value> {
    /// `Err`
    Left(Lazy<A>),
    /// `Ok`
    Right(Lazy<B>),
}

rt::data! {
    enum Or<A, B> {
        Left(value) = constructor(rank = 0, name = "Left"),
        Right(value) = constructor(rank = 1, name = "Right"),
    }
}

impl<T: IntoHope, E: IntoHope> IntoHope for Result<T, E> {
    type Hope = Or<E::Hope, T::Hope>;

    fn into_hope(self) -> Self::Hope {
        match self {
            Err(error) => Or::Left(error.into_lazy()),
            Ok(value) => Or::Right(value.into_lazy()),
        }
    }
}

impl<T: IntoHope + Clone, E: IntoHope + Clone> IntoHope for &Result<T, E> {
    type Hope = Or<E::Hope, T::Hope>;

    fn into_hope(self) -> Self::Hope {
        self.clone().into_hope()
    }
}

impl<T: IntoHope, E: IntoHope> From<Result<T, E>> for Or<E::Hope, T::Hope> {
    fn from(result: Result<T, E>) -> Self {
        result.into_hope()
    }
}

impl<T: IntoHope, E: IntoHope> From<Result<T, E>> for Lazy<Or<E::Hope, T::Hope>> {
    fn from(result: Result<T, E>) -> Self {
        result.into_lazy()
    }
}

impl<A: Value, B: Value> From<Or<A, B>> for Result<B, A> {
    fn from(either: Or<A, B>) -> Self {
        match either {
            Or::Left(error) => Err(error.into_value()),
            Or::Right(value) => Ok(value.into_value()),
        }
    }
}
