//! No name of Rust's captures one of Hope's, or the other way round.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::hope;

#[allow(dead_code, non_upper_case_globals, unused_macros)]
mod beside_rust_names {
    struct Result;
    struct Option;
    struct Box;
    struct Lazy;
    struct Some;
    struct None;
    struct Ok;
    trait Clone {}
    mod std {}
    mod core {}
    mod hope_rt {}
    mod workers {}
    const x: () = ();
    macro_rules! unreachable {
        () => {};
    }

    super::hope! {
        data item == nothing ++ item num;
        dec total : list item -> num;
        --- total [] <= 0;
        --- total(nothing :: rest) <= total rest;
        --- total(item x :: rest) <= x + total rest;
    }
}

mod with_rust_names {
    super::hope! {
        data Option alpha == None ++ Some alpha;
        data Result == Ok num ++ Err;
        data Box alpha == Box alpha;
        data Lazy == Lazy(Box Result);
        data Clone == Clone ++ Copy;
        data List == List(list num) ++ Value;
        data Self == Self ++ Super;

        dec open : Option Lazy # Clone # List # Self -> num;
        --- open(Some(Lazy(Box(Ok n))), Clone, List [m], Self) <= n + m;
        --- open _ <= 0;

        dec std, core : num;
        --- std <= 1;
        --- core <= std;
    }
}

mod keywords {
    super::hope! {
        dec fn, match, match_, gen, self, crate : num -> num;
        --- fn loop <= loop + 1;
        --- match self <= fn self + 1;
        --- match_ Self <= match Self + 1;
        --- gen crate <= match_ crate + 1;
        --- self super <= gen super + 1;
        --- crate async <= self async + 1;
    }
}

hope! {
    uses lists, maybe;

    data unused alpha == never_built ++ nor_this num;
    dec never_called : alpha # beta -> unused gamma -> maybe num;
    --- never_called(ignored, also) thing <= No;

    dec evens : list num;
    --- evens <= iterate (+ 2) 0;
}

hope! {
    uses lists, maybe;

    dec some : list alpha -> maybe (list alpha);
    --- some items <= Yes(front(3, items));

    dec three : list alpha -> list alpha;
    --- three items <= flatten(some items);
}

fn main() {
    use beside_rust_names::Item;
    assert_eq!(beside_rust_names::total([Item::Nothing, Item::Item(2.into())]), 2.0);

    use with_rust_names as named;
    let lazy = named::Lazy::Lazy(named::Box::Box(named::Result::Ok(1.into()).into()).into());
    let (option, list) = (named::Option::Some(lazy.into()), named::List::List([2].into()));
    assert_eq!(named::open(option, named::Clone::Clone, list, named::Self_::Self_), 3.0);
    assert_eq!(named::core(), 1.0);

    use keywords::{crate_, match_, r#fn, r#gen, r#match, self_};
    let results = [r#fn(0), r#match(0), match_(0), r#gen(0), self_(0), crate_(0)];
    assert_eq!(results, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);

    hope! {
        uses lists;
        dec add : list num -> num;
        --- add <= sum;
    }
    assert_eq!(add(three(evens())), 6.0);
    assert_eq!([hope! { 1 }, hope! { 1 }], [1.0; 2]);
}
