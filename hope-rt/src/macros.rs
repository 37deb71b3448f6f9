//! The macros of generated code. They name the runtime `rt`, as that code does, so that they mean
//! the same when `--standalone` copies them into a program.

/// Imports `internal` under a name, if the version is this one. Generated Rust belongs to the
/// runtime of its own version, and this macro's name and form are all that must stay as they are.
///
/// Otherwise the import is from a module that has an error. rustc keeps quiet about whatever comes of
/// such an import, so the reader sees only the one message.
#[doc(hidden)]
#[macro_export]
macro_rules! __hope_of_version {
    ("0.2.0" as $name:ident) => {
        use $crate::internal as $name;
    };
    ($version:literal as $name:ident) => {
        mod hope_stale {
            ::core::compile_error!(::core::concat!(
                "this Rust was written by hope2rs ",
                $version,
                ", but hope-rt is 0.2.0: translate the Hope again, with a hope2rs and a hope-rt of one version"
            ));
        }
        use self::hope_stale::$name;
    };
}

/// Makes the call again where there is more stack, or fails at the site, if little is left.
#[doc(hidden)]
#[macro_export]
macro_rules! __hope_check_stack {
    ($site:expr, $call:expr) => {
        if rt::stack_is_low() {
            return rt::deeper($site, move || $call);
        }
    };
}

/// Takes fields out of a value whose constructor is already known.
#[doc(hidden)]
#[macro_export]
macro_rules! __hope_take {
    ($pattern:pat = $value:expr) => {
        let $pattern = $value else { rt::impossible() };
    };
}

/// Teaches the runtime about a type, and gives it those of Rust's traits that are listed.
///
/// Each constructor has its rank in comparisons, and its name in Hope. It may also say how many
/// fields each of its curried arguments holds, and its fixity. `#[flat = true]` sets `Value::IS_FLAT`.
///
/// ```text
/// rt::data! {
///     #[derive(Debug, Clone)]
///     enum Tree<A> {
///         Leaf = constant(rank = 0, name = "leaf"),
///         Node(a, b, c) = constructor(rank = 1, name = "node", curried = [2, 1], infix = left(5)),
///         Bud { size: _ } = record(rank = 2, name = "bud", fields = ["size"]),
///     }
/// }
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __hope_data {
    (
        $(#[derive($($extra:ident),+ $(,)?)])?
        struct $name:ident $(<$($param:ident),+ $(,)?>)? ($kind:ident $(,)?);
    ) => {
        rt::data!(@all [$($($param)+)?] $name $(<$($param),+>)?, [$($($extra)+)?] { $kind });
    };
    // The rules below take the constants first, and then the other constructors.
    (
        $(#[derive($($extra:ident),+ $(,)?)])?
        $(#[flat = $flat:literal])?
        $(#[uninhabited($phantom:ident)])?
        enum $name:ident $(<$($param:ident),+ $(,)?>)? {$(
            $variant:ident $(($($field:ident),+ $(,)?))? $({$($label:ident: _),+ $(,)?})? =
            $(constant(
                rank = $rank:literal, name = $text:literal
                $(, infix = $side:ident($level:literal))? $(,)?
            ))?
            $(constructor(
                rank = $its_rank:literal, name = $its_text:tt $(, curried = $widths:tt)?
                $(, infix = $its_side:ident($its_level:literal))? $(,)?
            ))?
            $(record(rank = $named_rank:literal, name = $named_text:literal, fields = $labels:tt $(,)?))?,
        )*}
    ) => {
        rt::data!(@all [$($($param)+)?] $name $(<$($param),+>)?, [$($($extra)+)?] {
            [$($($rank $variant $text $($side $level)?,)?)*],
            [$(
                $($its_rank $variant($($field),+) [$($field)+] $its_text [$($widths)?] $($its_side $its_level)?,)?
                $($named_rank $variant{$($label),+} [$($label)+] $named_text {$labels},)?
            )*]
            $(, $phantom)?
        } $($flat)?);
    };
    (@all $params:tt $ty:ty, [$($extra:ident)*] $definition:tt $($flat:literal)?) => {
        rt::data!(@Value $params $ty, $definition $($flat)?);
        rt::data!(@itself $params $ty);
        $(rt::data!(@$extra $params $ty, $definition);)*
    };

    (@Value [$($param:ident)*] $ty:ty, { uninhabited }) => {
        impl<$($param: rt::Value),*> rt::Value for $ty {
            fn compare(&self, _: &Self) -> rt::Order { self.0.absurd() }
            fn shape(self) -> rt::Shape { self.0.absurd() }
        }
        impl<$($param: rt::Value),*> rt::Data for $ty {}
    };
    (@Value [$($param:ident)*] $ty:ty, { transparent }) => {
        impl<$($param: rt::Value),*> rt::Value for $ty {
            const MAY_BE_NAN: bool = true;
            fn is_nan(&self) -> bool { rt::Value::is_nan(&self.0) }
            fn compare(&self, other: &Self) -> rt::Order { rt::Value::compare(&self.0, &other.0) }
            #[inline]
            fn compare_step(self, other: Self) -> rt::Step<rt::Order> {
                rt::Value::compare_step(self.0, other.0)
            }
            fn shape(self) -> rt::Shape { rt::Value::shape(self.0) }
            fn trace_fields(&self, tracer: &mut rt::Tracer) { rt::Value::trace_fields(&self.0, tracer) }
        }
        impl<$($param: rt::Value),*> rt::Data for $ty {}
    };
    (@Value [$($param:ident)*] $ty:ty, {
        [$($rank:literal $constant:ident $name:literal $($side:ident $level:literal)?,)*],
        [$($its_rank:literal $variant:ident $fields:tt [$($field:ident)+] $its_name:tt $widths:tt
            $($its_side:ident $its_level:literal)?,)*]
        $(, $phantom:ident)?
    } $($flat:literal)?) => {
        impl<$($param: rt::Value),*> rt::Value for $ty {
            $(const IS_FLAT: bool = $flat;)?
            const IS_SCALAR: bool = <[u32]>::is_empty(&[$($its_rank),*]) $(&& stringify!($phantom).is_empty())?;
            rt::data!(@inline [$($rank $constant)*] [$($variant)* $($phantom)?]);

            #[inline]
            fn compare(&self, other: &Self) -> rt::Order {
                $(rt::data!(@zip by_reference self other $variant $fields [] $($field)+);)*
                let rank = |value: &Self| -> u32 {
                    match value {
                        $(Self::$constant => $rank,)*
                        $(Self::$variant { .. } => $its_rank,)*
                        $(Self::$phantom(never) => never.absurd(),)?
                    }
                };
                rt::Order::of(rank(self), rank(other))
            }

            #[inline]
            fn compare_step(self, other: Self) -> rt::Step<rt::Order> {
                $(rt::data!(@zip by_value self other $variant $fields [] $($field)+);)*
                rt::Done(rt::Value::compare(&self, &other))
            }

            #[inline]
            fn shape(self) -> rt::Shape {
                match self {
                    $(Self::$constant => rt::Shape::constant($name)$(.infix(rt::Fixity::$side($level)))?,)*
                    $(Self::$variant $fields => rt::data!(@shape $its_name $widths $($field)+)
                        $(.infix(rt::Fixity::$its_side($its_level)))?,)*
                    $(Self::$phantom(never) => never.absurd(),)?
                }
            }

            #[inline]
            fn trace_fields(&self, _tracer: &mut rt::Tracer) {
                match self {
                    $(Self::$constant => {})*
                    $(Self::$variant $fields => { $($field.trace(_tracer);)+ })*
                    $(Self::$phantom(_) => {})?
                }
            }
        }
        impl<$($param: rt::Value),*> rt::Data for $ty {
            rt::data!(@constant $($rank $constant)*);
        }
    };

    // A value converts to and from itself. One `impl` for all would overlap with that for `Box`.
    (@itself [$($param:ident)*] $ty:ty) => { rt::data!(@conversions [$($param: rt::Value),*] $ty); };
    (@conversions [$($generics:tt)*] $ty:ty) => {
        impl<$($generics)*> rt::IntoHope for $ty {
            type Hope = Self;
            #[inline]
            fn into_hope(self) -> Self { self }
        }
        impl<$($generics)*> rt::ToHope<$ty> for $ty {
            #[inline]
            fn try_to_hope(&self) -> ::std::result::Result<rt::Lazy<Self>, rt::Error> {
                ::std::result::Result::Ok(rt::Lazy::ready(::std::clone::Clone::clone(self)))
            }
        }
        impl<$($generics)*> rt::FromHope<$ty> for $ty {
            #[inline]
            fn from_lazy(value: rt::Lazy<Self>) -> ::std::result::Result<Self, rt::Error> {
                ::std::result::Result::Ok(value.into_value())
            }
        }
        impl<$($generics)*> rt::Counterpart<$ty> for $ty {}
    };

    (@inline [] $others:tt) => {};
    (@inline [$first_rank:literal $first:ident $($rank:literal $constant:ident)*] [$($other:ident)*]) => {
        const INLINE: rt::Inline = rt::Inline::Tag;
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn to_inline(&self) -> ::std::option::Option<u64> {
            match self {
                Self::$first => ::std::option::Option::Some($first_rank),
                $(Self::$constant => ::std::option::Option::Some($rank),)*
                $(Self::$other { .. } => ::std::option::Option::None,)*
            }
        }
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn from_inline(tag: u64) -> Self {
            match tag { $($rank => Self::$constant,)* _ => Self::$first }
        }
    };
    (@constant) => {};
    (@constant $first_rank:literal $first:ident $($rank:literal $constant:ident)*) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn constant(tag: u64) -> &'static Self {
            match tag { $($rank => &Self::$constant,)* _ => &Self::$first }
        }
    };
    (@shape set $widths:tt $list:ident) => { rt::Shape::Set($list.part()) };
    (@shape $name:literal {[$($label:literal),+ $(,)?]} $($field:ident)+) => {
        rt::Shape::record($name, [$(($label, $field.part())),+])
    };
    (@shape $name:literal [] $($field:ident)+) => {
        rt::Shape::data($name, &[<[&str]>::len(&[$(stringify!($field)),+])], [$($field.part()),+])
    };
    (@shape $name:literal [$widths:tt] $($field:ident)+) => {
        rt::Shape::data($name, &$widths, [$($field.part()),+])
    };

    // Pairs each field with a name for the other side's. Each expansion's `right` is a new name.
    (@zip $how:ident $a:tt $b:tt $variant:ident $fields:tt [$($done:tt)*] $field:ident $($rest:ident)*) => {
        rt::data!(@zip $how $a $b $variant $fields [$($done)* $field right] $($rest)*)
    };
    (@zip by_reference $a:tt $b:tt $variant:ident $fields:tt [$($left:ident $right:ident)+]) => {
        if let (true, Self::$variant $fields) = (true, $b) {
            $(let $right = $left;)+
            if let (true, Self::$variant $fields) = (true, $a) {
                return rt::Order::Equal $(.then($left, $right))+;
            }
        }
    };
    (@zip by_value $a:tt $b:tt $variant:ident $fields:tt [$($left:ident $right:ident)+]) => {
        if let (true, Self::$variant { .. }, Self::$variant { .. }) = (true, &$a, &$b) {
            let (true, Self::$variant $fields) = (true, $b) else { rt::impossible() };
            $(let $right = $left;)+
            let (true, Self::$variant $fields) = (true, $a) else { rt::impossible() };
            return rt::Done(rt::Order::Equal) $(.then($left, $right))+;
        }
    };

    // A clone that is inlined merges with the `match` that follows it.
    (@Clone [$($param:ident)*] $ty:ty, {
        [$($rank:literal $constant:ident $name:literal $($side:ident $level:literal)?,)*],
        [$($its_rank:literal $variant:ident $fields:tt [$($field:ident)+] $its_name:tt $widths:tt
            $($its_side:ident $its_level:literal)?,)*]
        $(, $phantom:ident)?
    }) => {
        impl<$($param: rt::Value),*> ::std::clone::Clone for $ty {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn clone(&self) -> Self {
                match self {
                    $(Self::$constant => Self::$constant,)*
                    $(Self::$variant $fields => {
                        $(let $field = ::std::clone::Clone::clone($field);)+
                        Self::$variant $fields
                    })*
                    $(Self::$phantom(never) => never.absurd(),)?
                }
            }
        }
    };
    (@Debug [$($param:ident)*] $ty:ty, $definition:tt) => {
        impl<$($param: rt::Value),*> ::std::fmt::Debug for $ty {
            fn fmt(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                rt::debug(self, formatter)
            }
        }
    };
    (@PartialEq [$($param:ident)*] $ty:ty, $definition:tt) => {
        impl<$($param: rt::Value),*> ::std::cmp::PartialEq for $ty {
            fn eq(&self, other: &Self) -> bool {
                rt::ordering(self, other).is_eq()
            }
        }
    };
    (@PartialOrd [$($param:ident)*] $ty:ty, $definition:tt) => {
        impl<$($param: rt::Value),*> ::std::cmp::PartialOrd for $ty {
            fn partial_cmp(&self, other: &Self) -> ::std::option::Option<::std::cmp::Ordering> {
                ::std::option::Option::Some(rt::ordering(self, other))
            }
        }
    };
    // Lets Rust code pass a value by reference, and keep it.
    (@IntoHope [$($param:ident)*] $ty:ty, $definition:tt) => {
        impl<$($param: rt::Value),*> rt::IntoHope for &$ty {
            type Hope = $ty;
            fn into_hope(self) -> $ty { ::std::clone::Clone::clone(self) }
        }
    };
}

pub use crate::{
    __hope_check_stack as check_stack, __hope_data as data, __hope_of_version as of_version,
    __hope_take as take,
};
