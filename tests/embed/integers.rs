//! Rust's integers where `int` is declared, and where `num` is.
#![forbid(unsafe_code)]
#![deny(warnings)]
#![allow(clippy::needless_borrows_for_generic_args)] // References are under test.

use std::collections::HashMap;

use hope_macros::hope;
use hope_rt::{FromHope, Func, Lazy, List, ToHope, Value, eval};

fn length_of(text: &str) -> usize {
    text.len()
}

fn narrow(number: u8) -> u64 {
    u64::MAX >> number
}

fn twice<T: Value>(function: Func<T, T>, value: T) -> Vec<T> {
    vec![function.call(function.call(value))]
}

fn year() -> i64 {
    2026
}

mod shared {
    hope_macros::hope! {
        #![export]
        uses int;

        #[derive(Eq, Hash, Serialize, Deserialize)]
        data id == id int;
    }
}

hope! {
    uses crate::shared, hope_rt::maybe, lists, dict;

    #[rust(length_of)] dec size : list char -> int;
    #[rust(narrow)] dec shifted : int -> int;
    #[rust(twice)] dec double : (alpha -> alpha) -> alpha -> list alpha;
    #[rust(year)] dec now : num;

    dec next : int -> int;
    --- next n <= n + 1;

    dec largest : int;
    --- largest <= 9223372036854775807;

    dec half : num -> num;
    --- half x <= x / 2;

    dec total : list int -> int;
    --- total <= sum;

    dec mixed : maybe (int # num) -> num;
    --- mixed(Yes(n, x)) <= to_num n + x;

    dec stock : dict(int, int) # int -> maybe int;
    --- stock(d, key) <= lookup(key, d);

    dec apply : (int -> int) -> int -> int;
    --- apply f n <= head(double f n);

    dec adder : int -> (int -> int) # int;
    --- adder n <= ((+ n), n);

    dec following : id -> id;
    --- following(id n) <= id(n + 1);
}

const LARGE: i64 = (1 << 60) + 1;

fn main() {
    assert_eq!([next(1), next(1_u8), next(&1_usize), next(1_i128), next(next(0))], [2_i64; 5]);
    assert_eq!((next(LARGE as u64), next(i64::MIN), largest()), (LARGE + 1, i64::MIN + 1, i64::MAX));
    assert_eq!(eval(|| (next(LARGE), largest())), Ok((LARGE as u64 + 1, i64::MAX)));
    assert_eq!(u64::from_hope(largest()), Ok(u64::MAX >> 1));
    let message = |result: Result<u8, hope_rt::Error>| result.unwrap_err().message().to_owned();
    assert_eq!(message(eval(|| next(u64::MAX))), "18446744073709551615 is out of the range of `int`");
    assert_eq!(message(eval(|| next(255))), "256 is out of the range of `u8`");
    assert_eq!(message(eval(|| next(i64::MAX))), "integer overflow");

    assert_eq!([half(3_i64), half(&3_i64), half(3_u8), now()].map(|x| x.to_string()), ["1.5", "1.5", "1.5", "2026"]);
    assert!(eval::<f64>(|| half(LARGE)).unwrap_err().message().contains("`int`"));

    assert_eq!([total([1, 2]), total(&vec![1_u64, 2]), total(1..3), total(List::lazy([1_i64, 2]))], [3; 4]);
    assert_eq!(total(List::lazy((1_u16..3).map(|n| n.to_hope()))), 3);
    assert_eq!(mixed(Some((1_i64, 2_i64))).to_string(), "3");
    assert_eq!(eval(|| stock(HashMap::from([(LARGE, 7_u8)]), LARGE)), Ok(Some(7)));

    assert_eq!((size("é"), shifted(1)), (2, i64::MAX));
    assert!(message(eval(|| shifted(0))).contains("out of the range of `int`"));
    assert!(message(eval(|| shifted(256))).starts_with("argument 1 of `shifted` does not convert"));
    assert_eq!([apply(|n: i64| n + 1, LARGE), apply(Func::new(|n: i64| n + 1), LARGE)], [LARGE + 2; 2]);
    assert_eq!([adder(1).0.get().call(LARGE), adder(LARGE).0.get().call(1)], [LARGE + 1; 2]);
    assert_eq!(hope! { uses int; $LARGE - to_int 1 }, LARGE - 1);

    let id = following(Id::Id(Lazy::from(LARGE)));
    let stored = serde_json::to_string(&id).unwrap();
    assert_eq!(stored, format!(r#"{{"Id":{}}}"#, LARGE + 1));
    assert_eq!(serde_json::from_str::<Id>(&stored).unwrap(), id);
    assert!(serde_json::from_str::<Id>(r#"{"Id":1.5}"#).is_err());
    assert_eq!(following(Id::Id(1_u8.into())), Id::Id(2.into()));
}
