//! The types whose values fit in a `Lazy`'s own word.

use crate::Value;
use crate::compare::Order;
use crate::show::Shape;
use crate::value::Inline;

/// Hope's `relation`: the result of `compare`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// `LESS`
    Less,
    /// `EQUAL`
    Equal,
    /// `GREATER`
    Greater,
}

/// A type variable that nothing in the program settles.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Unsettled;

macro_rules! scalar {
    ($ty:ty, $inline:ident, $to_bits:expr, $from_bits:expr, $shape:expr $(, $more:item)*) => {
        impl Value for $ty {
            $($more)*
            const INLINE: Inline = Inline::$inline;
            const IS_SCALAR: bool = true;
            #[cfg(not(feature = "safe"))]
            const HANDLES: crate::cell::Handles<Self> = crate::cell::Handles::OF_BITS;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn to_inline(&self) -> Option<u64> {
                let to_bits: fn(Self) -> Option<u64> = $to_bits;
                to_bits(*self)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_inline(bits: u64) -> Self {
                let from_bits: fn(u64) -> Self = $from_bits;
                from_bits(bits)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compare(&self, other: &Self) -> Order {
                Order::of(*self, *other)
            }

            fn shape(self) -> Shape {
                let shape: fn(Self) -> Shape = $shape;
                shape(self)
            }
        }
    };
}

scalar!(
    f64,
    Number,
    |number| Some(number.to_bits()),
    f64::from_bits,
    Shape::Num,
    const MAY_BE_NAN: bool = true;,
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_nan(&self) -> bool {
        f64::is_nan(*self)
    }
);
// The lowest 2^48 integers would look like addresses, so they have cells.
scalar!(
    i64,
    Number,
    |number| Some((number ^ i64::MAX) as u64).filter(|bits| !bits >> 48 != 0),
    |bits| bits as i64 ^ i64::MAX,
    Shape::Int
);
scalar!(
    char,
    Tag,
    |character| Some(character.into()),
    |bits| char::from_u32(bits as u32).unwrap_or('\0'),
    Shape::Char
);
scalar!(bool, Tag, |truth| Some(truth.into()), |bits| bits != 0, |truth| Shape::constant(
    ["false", "true"][truth as usize]
));
scalar!(
    Relation,
    Tag,
    |relation| Some(relation as u64),
    |bits| match bits {
        0 => Relation::Less,
        1 => Relation::Equal,
        _ => Relation::Greater,
    },
    |relation| Shape::constant(["LESS", "EQUAL", "GREATER"][relation as usize])
);
scalar!(Unsettled, Tag, |_| Some(0), |_| Unsettled, |_| Shape::constant("_"));
scalar!((), Tag, |()| Some(0), |_| (), |()| Shape::constant("()"));
