//! What crosses between Rust and Hope is the same on both sides, or is an error.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::collections::{BTreeSet, HashSet};

use hope_macros::hope;
use hope_rt::{Opaque, catch, eval};

hope! {
    uses list, range, set, dict, common, hope_rt::maybe;

    #[derive(Ord, Hash, Serialize, Deserialize)]
    data user == user num;
    #[derive(Ord, Hash, Serialize, Deserialize)]
    data stock == stock(set num # dict(num, char));
    #[rust(i64)]
    abstype id;
    data account == account(id # list char);

    dec same : num -> num;
    --- same n <= n;
    dec times : num # num -> num;
    --- times(a, b) <= a * b;
    dec small : list num -> list num;
    --- small xs <= filter (lambda n => 100 / n > 1) xs;

    dec stock_of : list num -> stock;
    --- stock_of ns <= stock(foldr ({}, (&)) ns, dict_of(map (lambda n => (n, 'x')) ns));
    dec without : list num # stock -> stock;
    --- without(ns, stock(s, d)) <= stock(s, foldr (d, delete) ns);
    dec sizes : stock -> num # num;
    --- sizes(stock(s, d)) <= (card s, dict_size d);
    dec letter : num # stock -> maybe char;
    --- letter(n, stock(_, d)) <= lookup(n, d);
    dec first_even : list num -> maybe num;
    --- first_even <= find even;
}

/// The runtime's `maybe` is named last, and the library's types reach another block.
mod tables {
    hope_macros::hope! {
        #![export]
        uses dict;
        uses hope_rt::maybe;
        dec squares : dict(num, num);
        --- squares <= dict_of [(2, 4), (3, 9)];
    }
}

mod reader {
    hope_macros::hope! {
        uses crate::tables, common;
        dec root : num # dict(num, num) -> maybe (num # num);
        --- root(n, d) <= bind_maybe (lookup(2, d)) (lambda _ => find (lambda (_, s) => s = n) (entries d));
    }
}

fn main() {
    integers_are_exact_or_refused();
    eval_gives_every_error();
    nan_has_a_place();
    a_dict_is_its_entries();
    what_is_read_is_put_in_order();
    rust_values_do_not_compare();
    assert_eq!(String::from(hope! { "\u{20ac}5" <> "\0" }), "€5\0");
    assert_eq!(eval(|| first_even([1, 4])), Ok(Some(4)));
    assert_eq!(eval(|| reader::root(9, tables::squares())), Ok(Some((3, 9))));
}

fn integers_are_exact_or_refused() {
    let (largest, id) = (1_i64 << 53, 1_234_567_890_123_456_789_i64);
    assert_eq!(eval(|| same(largest - 1)), Ok(largest - 1));
    assert_eq!(format!("{:?}", User::User((largest - 1).into())), "user 9007199254740991");
    for refused in [id, largest + 1, i64::MAX] {
        let error = eval::<f64>(|| same(refused)).unwrap_err();
        assert!(error.message().contains(&format!("cannot hold {refused}")), "{error}");
    }
    assert!(eval::<i64>(|| times(123_456_789, 987_654_321)).is_err());
    let read = |json: &str| serde_json::from_str::<User>(json).map_err(|error| error.to_string());
    assert!(read(&format!(r#"{{"User":{id}}}"#)).unwrap_err().contains("cannot hold"));
    // Version 0.1.0 wrote a large number so.
    assert_eq!(read(r#"{"User":1.5e18}"#), Ok(User::User(1.5e18.into())));
}

fn eval_gives_every_error() {
    assert_eq!(eval(|| small([1, 200])), Ok(vec![1]));
    for numbers in [[1, 0], [0, 1]] {
        let error = eval::<Vec<i64>>(|| small(numbers)).unwrap_err();
        assert_eq!(error.message(), "attempt to divide by zero");
    }
}

#[allow(clippy::mutable_key_type)] // A lazy value changes only once, and unseen.
fn nan_has_a_place() {
    let number = |n: u32| [f64::NAN, -f64::NAN].get(n as usize % 7).copied().unwrap_or(n.into());
    let mut users: Vec<User> = (0..70).rev().map(|n| User::User(number(n).into())).collect();
    let (ordered, hashed) = (BTreeSet::from_iter(&users), HashSet::<_>::from_iter(&users));
    assert_eq!((ordered.len(), hashed.len()), (51, 51));
    assert!(users.iter().all(|user| ordered.contains(user) && hashed.contains(user)));
    users.sort();
    assert_eq!(format!("{:?}", &users[49..51]), "[user 69, user nan]");
}

#[allow(clippy::mutable_key_type)] // As above.
fn a_dict_is_its_entries() {
    let twins = [stock_of([1, 2, 3, 4]), stock_of([4, 3, 2, 1])];
    assert_eq!(HashSet::<_>::from_iter(&twins).len(), 1);
    assert!(twins[0].cmp(&twins[1]).is_eq() && twins[1] < stock_of([1, 2, 3, 5]));
    assert_eq!(format!("{:?}", stock_of([2, 1])), "stock ([1, 2], dict_of ([(1, 'x'), (2, 'x')]))");

    // Only the stored form shows how deep the tree is.
    let depth = |stock: Stock| {
        let json = serde_json::to_string(&stock).unwrap();
        let change = |byte| i32::from(byte == b'{') - i32::from(byte == b'}');
        json.bytes().fold((0, 0), |(now, most), byte| (now + change(byte), most.max(now))).1
    };
    let most: Vec<i32> = (1..=250).filter(|n| n % 32 > 0).collect();
    let depths = [stock_of(1..=255), stock_of(Vec::from_iter((1..=255).rev())), without(most, stock_of(1..=255))].map(depth);
    assert!(matches!(depths, [9..=20, 9..=20, 5..=7]), "{depths:?}");
}

fn what_is_read_is_put_in_order() {
    let leaf = |key, letter| format!(r#"{{"Branch":[1.0,"Tip",{key}.0,"{letter}","Tip"]}}"#);
    // Version 0.1.0 wrote this.
    let stored = format!(r#"{{"Stock":[[1.0,2.0],{{"Branch":[2.0,"Tip",1.0,"x",{}]}}]}}"#, leaf(2, 'x'));
    let stock: Stock = serde_json::from_str(&stored).unwrap();
    assert_eq!(stock, stock_of([1, 2]));
    assert_eq!([stock, stock_of([1, 2])].map(|stock| serde_json::to_string(&stock).unwrap()), [&*stored; 2]);

    let jumbled = format!(r#"{{"Stock":[[3,1,3,2],{{"Branch":[9,{},1,"b",{}]}}]}}"#, leaf(5, 'a'), leaf(1, 'c'));
    let stock: Stock = serde_json::from_str(&jumbled).unwrap();
    assert_eq!(eval(|| sizes(&stock)), Ok((3, 2)));
    assert_eq!(eval(|| [1, 5, 7].map(|key| letter(key, &stock))), Ok(vec![Some('c'), Some('a'), None]));
}

fn rust_values_do_not_compare() {
    let account = Account::Account(Opaque::new(7_i64).into(), "ada".into());
    for test in [Account::eq, Account::le] {
        let error = catch(|| test(&account, &account.clone())).unwrap_err();
        assert_eq!(error.message(), "attempt to compare Rust values");
    }
}
