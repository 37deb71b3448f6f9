//! Rust's tuples as Hope's pairs, which nest to the right: `(a, b, c)` is `(a, (b, c))`.

use super::Counterpart;
use super::depth::Guarded;
use super::from_hope::{ConvertsTo, Results};
use crate::{Error, FromHope, IntoHope, Lazy, Pair, ToHope, Value};

macro_rules! nested {
    ($last:ty) => { $last };
    ($first:ty, $($rest:ty),+) => { Pair<$first, nested!($($rest),+)> };
}

macro_rules! tuples_are_pairs {
    ($Last:ident $last:ident) => {};
    ($First:ident $first:ident $(, $Rest:ident $rest:ident)+) => {
        #[allow(unused_parens)] // The rest may be a single value.
        impl<$First: IntoHope, $($Rest: IntoHope),+> IntoHope for ($First, $($Rest),+) {
            type Hope = nested!($First::Hope, $($Rest::Hope),+);

            fn into_hope(self) -> Self::Hope {
                let ($first, $($rest),+) = self;
                Pair($first.into_lazy(), ($($rest),+).into_lazy())
            }
        }

        impl<$First: IntoHope, $($Rest: IntoHope),+> From<($First, $($Rest),+)>
            for nested!($First::Hope, $($Rest::Hope),+)
        {
            fn from(tuple: ($First, $($Rest),+)) -> Self {
                tuple.into_hope()
            }
        }

        impl<$First: IntoHope, $($Rest: IntoHope),+> From<($First, $($Rest),+)>
            for Lazy<nested!($First::Hope, $($Rest::Hope),+)>
        {
            fn from(tuple: ($First, $($Rest),+)) -> Self {
                tuple.into_lazy()
            }
        }

        #[allow(unused_parens)] // As above.
        impl<$First: Value, $($Rest: Value),+> From<nested!($First, $($Rest),+)>
            for ($First, $($Rest),+)
        {
            fn from(pair: nested!($First, $($Rest),+)) -> Self {
                let $first = pair.0.into_value();
                let ($($rest),+): ($($Rest),+) = pair.1.into_value().into();
                ($first, $($rest),+)
            }
        }

        #[allow(unused_parens)] // As above.
        impl<Head: Value, Tail: Value, $First: ToHope<Head>, $($Rest),+> ToHope<Pair<Head, Tail>>
            for ($First, $($Rest),+)
        where
            for<'a> ($(&'a $Rest),+): ToHope<Tail>,
        {
            fn try_to_hope(&self) -> Result<Lazy<Pair<Head, Tail>>, Error> {
                let ($first, $($rest),+) = self;
                Ok(Lazy::ready(Pair($first.try_to_hope()?, ToHope::try_to_hope(&($($rest),+))?)))
            }
        }

        #[allow(unused_parens)] // As above.
        impl<Head: Value, Tail: Value, $First: Counterpart<Head>, $($Rest),+>
            Counterpart<Pair<Head, Tail>> for ($First, $($Rest),+)
        where
            ($($Rest),+): Counterpart<Tail>,
        {
        }

        #[allow(unused_parens)] // As above.
        impl<Head, Tail, $First, $($Rest),+> FromHope<Pair<Head, Tail>> for ($First, $($Rest),+)
        where
            Head: ConvertsTo<$First>,
            Tail: ConvertsTo<($($Rest),+)>,
        {
            fn from_lazy(pair: Lazy<Pair<Head, Tail>>) -> Result<Self, Error> {
                let Pair(head, tail) = pair.into_value();
                let $first = Guarded::make(|| Head::convert(head))?;
                let ($($rest),+) = Tail::convert(tail)?;
                Ok(($first.take(), $($rest),+))
            }
        }

        #[allow(unused_parens)] // As above.
        impl<$First: Results, $($Rest: Results),+> Results for ($First, $($Rest),+) {
            type Hope = nested!($First::Hope, $($Rest::Hope),+);

            fn into_result(self) -> Lazy<Self::Hope> {
                let ($first, $($rest),+) = self;
                Lazy::ready(Pair($first.into_result(), ($($rest),+).into_result()))
            }
        }

        tuples_are_pairs!($($Rest $rest),+);
    };
}

tuples_are_pairs!(H h, G g, F f, E e, D d, C c, B b, A a);
