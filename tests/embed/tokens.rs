//! The token form means what the same text would mean in a file.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::hope;

macro_rules! forwarded {
    ($($token:tt)*) => { hope! { $($token)* } };
}

macro_rules! scaler {
    ($(#[$doc:meta])* $name:ident, $factor:expr) => {
        hope! {
            $(#[$doc])*
            dec $name : list num -> list num;
            --- $name [] <= [];
            --- $name(x::xs) <= (if x =< 0 then 0 else $factor * x)::$name xs;
        }
    };
}

macro_rules! quoted {
    ($text:literal) => {
        hope!($text);
    };
}

forwarded! {
    #![exhaustive]
    infixr <+> : 5;
    data bag == empty ++ num <+> bag;
    dec small : list num -> bag;
    --- small [] <= empty;
    --- small(x::xs) <= if x=<2 then x<+>small xs else small xs;
}

scaler!(
    /// Multiplies by three.
    triple,
    1 + 2
);

quoted!("#![exhaustive] dec one : num; --- one <= 1;");

hope! {
    uses set; // A Rust comment,
    ! and a Hope one.
    dec none : num;
    --- none <= /* here too */ card {};
}

hope! {
    infixr $ : 1;
    dec $ : (alpha -> beta) # alpha -> beta;
    --- f $x <= f x;
}

fn main() {
    assert_eq!(format!("{:?}", small([1, 3, 2])), "1 <+> 2 <+> empty");
    assert_eq!(Vec::from(triple([-1, 2])), [0.0, 6.0]);
    assert_eq!((one(), none(), dollar(f64::sqrt, 9)), (1.0, 0.0, 3.0));

    let limit = 3;
    assert_eq!(forwarded! { uses lists, range; sum(1..$limit) }, 6.0);

    assert_eq!(String::from(hope! { "\x0a" <> "{\"}*/\\" }), "\n{\"}*/\\");
    assert_eq!(String::from(hope!("\"\u{202e}\" ! \u{2066}")), "\u{202e}");
}
