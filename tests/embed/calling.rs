//! Values and errors cross between Rust and Hope.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::error::Error;
use std::panic;

use hope_macros::hope;
use hope_rt::{Func, List, catch};

hope! {
    uses lists, words;

    infixr +> : 5;
    data chain alpha == stop ++ alpha +> chain alpha;

    dec size : chain alpha -> num;
    --- size stop <= 0;
    --- size(_ +> rest) <= 1 + size rest;

    dec combine : (num # num -> num) -> list num -> num;
    --- combine f <= foldr(0, f);

    dec adders : list num -> list (num -> num);
    --- adders <= map (lambda n => (+ n));

    dec split : list char -> num # bool # list (list char);
    --- split text <= (length text, text = [], words text);

    dec inverses : list num -> list num;
    --- inverses <= map (1 /);

    dec first : list alpha -> alpha;
    --- first(x :: _) <= x;
}
const LINE_OF_FIRST: u32 = line!() - 3;

fn main() {
    values();
    enums();
    variables();
    errors();
}

fn values() {
    assert_eq!(combine(Func::paired(f64::max), vec![3u8, 9, 4]), 9.0);
    assert_eq!(adders(1..).iter().nth(4).map(|add| add.call(10)), Some(15.0));
    let (length, is_empty, words): (f64, bool, List<List<char>>) = split("a é").into();
    assert_eq!((length, is_empty), (3.0, false));
    assert_eq!(words.iter().map(|word| format!("{word}!")).collect::<Vec<_>>(), ["a!", "é!"]);
    assert_eq!(Vec::from(inverses([2, 4])), [0.5, 0.25]);
}

fn enums() {
    let short = Chain::PlusGreater('a'.into(), Chain::Stop.into());
    let long = Chain::PlusGreater('b'.into(), short.clone().into());
    assert_eq!(format!("{long:?}"), "'b' +> 'a' +> stop");
    assert!(Chain::Stop < short && short < long && long != short);
    let Chain::PlusGreater(_, rest) = &long else { panic!("it is not empty") };
    assert_eq!((size(&long), size(rest)), (2.0, 1.0));
}

fn variables() {
    let (name, r#type, scale) = (String::from("Ada"), 2, |n: f64| n * 10.0);
    let (greeting, number): (List<char>, f64) =
        hope! { ("Hi, " <> $name, $scale($type + $type)) }.into();
    assert_eq!((greeting.to_string(), number), ("Hi, Ada".into(), 40.0));
    let own = hope! { uses maybe; data local == Local(maybe num); Local(Yes $type) };
    assert_eq!(format!("{own:?}"), "Local (Yes 2)");
    assert_eq!(hope! { lambda n => n * $type }.call(4), 8.0);
    assert_eq!(hope!(r"(\ x' => x' * $type) 3"), 6.0);
}

fn errors() {
    let error = catch(|| first("")).unwrap_err();
    let place = error.place().unwrap().to_owned();
    let line: u32 = place.split([':', ',']).nth(1).unwrap().parse().unwrap();
    assert!(place.starts_with(file!()) && line.abs_diff(LINE_OF_FIRST) <= 1, "{place}");
    assert!(Box::<dyn Error>::from(error).to_string().starts_with("no match found"));

    let list = inverses([0, 2]);
    for _ in 0..2 {
        assert!(catch(|| first(&list)).unwrap_err().message().contains("divide by zero"));
        assert_eq!(list.iter().nth(1), Some(0.5));
    }

    panic::set_hook(Box::new(|_| {}));
    let payload = panic::catch_unwind(|| first("")).unwrap_err();
    drop(panic::take_hook());
    let message = payload.downcast::<String>().unwrap();
    assert!(message.contains("no match found") && message.contains(&place), "{message}");
    assert_eq!(first("still"), 's');
}
