//! What clippy would object to in Rust is the Hope programmer's own affair.
#![deny(warnings, clippy::all, clippy::pedantic)]

hope_macros::hope! {
    dec odd : num -> num -> num -> num -> num -> num -> num -> num -> num;
    --- odd a b c d e f g h <=
        if a = b then 3.14159 * c else if d < 1 or 5 < d then (0 - 1) * e else f + g + h;

    dec countdown : num # char -> char;
    --- countdown(0, c) <= if 'a' =< c and c =< 'z' then c else '?';
    --- countdown(n, c) <= countdown(n - 1, c);
}

fn main() {
    assert!(odd(1, 2, 3, 0, 5, 6, 7, 8) < 0.0);
    assert_eq!(countdown(3, 'x'), 'x');
}
