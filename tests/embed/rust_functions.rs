//! `#[rust]`: Hope calls Rust functions, and holds Rust values.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::cell::Cell;
use std::collections::BTreeMap;

use hope_macros::hope;
use hope_rt::{FromHope, Func, Lazy, List, Opaque, Value, catch};

thread_local! {
    static CALLS: Cell<u32> = const { Cell::new(0) };
    static DROPS: Cell<u32> = const { Cell::new(0) };
}

struct Token(u8);

impl Drop for Token {
    fn drop(&mut self) {
        DROPS.set(DROPS.get() + 1);
    }
}

fn counted(n: f64) -> f64 {
    CALLS.set(CALLS.get() + 1);
    n
}

fn reversed<T>(mut items: Vec<T>) -> Vec<T> {
    items.reverse();
    items
}

fn choose<T: Value>(first: bool, left: Lazy<T>, right: Lazy<T>) -> Lazy<T> {
    if first { left } else { right }
}

fn nothing<T: Value>() -> List<T> {
    List::Nil
}

fn twice<T: Value>(function: Func<T, T>, value: T) -> T {
    function.call(function.call(value))
}

fn swapped<A, B>(pairs: Vec<(A, Option<B>)>) -> Vec<(Option<B>, A)> {
    pairs.into_iter().map(|(a, b)| (b, a)).collect()
}

fn repeat(text: String, times: u8, separator: char) -> String {
    vec![text; times.into()].join(&separator.to_string())
}

fn token(id: u8) -> Opaque<Token> {
    Opaque::new(Token(id))
}

fn token_id(token: Opaque<Token>) -> u8 {
    token.0
}

fn look_up(table: Opaque<BTreeMap<String, u32>>, key: String) -> Option<u32> {
    table.get(&key).copied()
}

fn side(Secret::Square(side): Secret) -> Lazy<f64> {
    side
}

hope! {
    uses list, hope_rt::maybe;

    #[rust(counted)]
    dec counted : num -> num;
    #[rust(self::reversed)]
    dec backwards : list alpha -> list alpha;
    #[rust(crate::reversed::<u8>)]
    dec backwardsBytes : list num -> list num;
    #[rust(choose)]
    dec pick : bool -> alpha # alpha -> alpha;
    #[rust(nothing)]
    dec none : list alpha;
    #[rust(Vec::<Beta>::new)]
    dec noneEither : list beta;
    #[rust(twice)]
    dec double : (alpha -> alpha) -> alpha -> alpha;
    #[rust(swapped)]
    dec swaps : list (alpha # maybe beta) -> list (maybe beta # alpha);
    #[rust(repeat)]
    dec repeated : list char # num -> char -> list char;

    #[rust(Token)]
    abstype handle;
    #[rust(BTreeMap<String, u32>)] abstype table;
    #[rust(token)] dec make : num -> handle;
    #[rust(token_id)] dec idOf : handle -> num;
    #[rust(look_up)] dec find : table -> list char -> maybe num;

    data box alpha == boxed(alpha # handle);

    dec unneeded, needed : num -> num;
    --- unneeded n <= (if n > 0 then n else wasted) where wasted == counted(n + 1);
    --- needed n <= once + once where once == counted n;

    dec generic : list char # num # list num # num;
    --- generic <= (backwards "abc", pick true (1, error "unneeded"), double (0 ::) none, length(none <> noneEither));

    dec partial : list (list char);
    --- partial <= map (repeated("ab", 2)) ",;";

    dec ids : num -> list num;
    --- ids n <= map idOf [h, h] where h == make n;

    dec remap : box num -> box char;
    --- remap <= box chr;

    dec same : handle -> bool;
    --- same h <= h = h;

    dec grow : num -> alpha -> num;
    --- grow 0 x <= length(backwards [x]);
    --- grow (n + 1) x <= grow n (x, x);

    dec viaSecret : num -> num;
    private;
    data secret == square num;
    #[rust(side)] dec sideOf : secret -> num;
    --- viaSecret n <= sideOf(square n);
}

mod string_form {
    hope_macros::hope!(r"#[rust(super::repeat)] dec again : list char # num # char -> list char;");
}

macro_rules! imported {
    ($name:ident = $path:path) => {
        hope! { #[rust($path)] dec $name : num -> num; #[rust($crate::counted)] dec tally : num -> num; }
    };
}

fn main() {
    assert_eq!((unneeded(1), CALLS.get()), (1.0, 0));
    assert_eq!((needed(2), CALLS.get()), (4.0, 1));

    let generic = <(String, u8, Vec<u8>, u8)>::from_hope(generic());
    assert_eq!(generic, Ok(("cba".into(), 1, vec![0, 0], 0)));
    assert_eq!(Vec::<String>::from_hope(partial()).unwrap(), ["ab,ab", "ab;ab"]);
    assert_eq!(format!("{:?}", swaps([(1, Some('a'))])), "[(Yes 'a', 1)]");
    assert_eq!(string_form::again("a", 2, '-').to_string(), "a-a");
    assert_eq!((grow(3, 'x'), via_secret(5)), (1.0, 5.0));

    let error = catch(|| backwards_bytes([1, 256])).unwrap_err();
    let expected = "argument 1 of `backwardsBytes` does not convert: 256 is out of the range of `u8`";
    assert_eq!(error.message(), expected);
    assert!(error.place().is_some_and(|place| place.ends_with("in backwardsBytes")));

    assert_eq!((Vec::from(ids(7)), DROPS.get()), (vec![7.0, 7.0], 1));
    let boxed = remap(Box::Boxed(97.into(), make(1).into()));
    assert_eq!((format!("{boxed:?}"), DROPS.get()), ("boxed ('a', Token)".into(), 1));
    drop(boxed);
    assert_eq!(DROPS.get(), 2);
    assert_eq!(catch(|| same(make(1))).unwrap_err().message(), "attempt to compare Rust values");
    assert_eq!(DROPS.get(), 3);
    let table = Opaque::new(BTreeMap::from([("tea".to_owned(), 2)]));
    assert_eq!(Option::from(find(&table, "tea")), Some(2.0));

    // A path resolves where the macro stands, which may be inside a function.
    struct Local(f64);
    fn inside(local: Opaque<Local>) -> f64 {
        local.0
    }
    let local = Opaque::new(Local(3.0));
    hope! { #[rust(Local)] abstype kept; #[rust(inside)] dec open : kept -> num; }
    assert_eq!(open(&local), 3.0);
    assert_eq!(hope! { #[rust(Local)] abstype t; #[rust(inside)] dec f : t -> num; 1 + f $local }, 4.0);
    imported!(root = f64::sqrt);
    assert_eq!(root(tally(9)), 3.0);

    hope! { dec forgotten : num; }
    assert!(catch(forgotten).unwrap_err().message().contains("has a dec but no equations"));
}
