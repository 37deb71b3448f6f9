//! Rust's tuples as Hope's pairs, which nest to the right: `(a, b, c)` is `(a, (b, c))`.

use crate::{IntoHope, Lazy, Pair, Value};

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

        tuples_are_pairs!($($Rest $rest),+);
    };
}

tuples_are_pairs!(H h, G g, F f, E e, D d, C c, B b, A a);
