//! The standard library's collections, pointers and strings, and Rust functions that borrow.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::io::BufRead;
use std::rc::Rc;
use std::sync::Arc;

use hope_macros::hope;
use hope_rt::internal::live_cells;
use hope_rt::{Func, List, Opaque, catch, eval};

struct Rates(f64);

fn rate(rates: &Rates) -> f64 {
    rates.0
}

fn joined(words: &[String], separator: &str, most: &usize) -> String {
    words[..*most].join(separator)
}

fn count<T>(items: &[T]) -> usize {
    items.len()
}

fn letters(text: &str) -> BTreeMap<char, usize> {
    text.chars().map(|letter| (letter, text.matches(letter).count())).collect()
}

hope! {
    uses hope_rt::maybe, lists, dict;

    #[rust(Rates)] abstype table;
    #[rust(rate)] dec rateOf : table -> num;
    #[rust(joined)] dec join : list (list char) # list char # num -> list char;
    #[rust(str::trim)] dec trimmed : list char -> list char;
    #[rust(count)] dec size : list alpha -> num;
    #[rust(letters)] dec tally : list char -> dict(char, num);

    dec same : alpha -> alpha;
    --- same x <= x;

    dec doubled : list num -> list num;
    --- doubled <= map (2 *);

    dec swapped : list (alpha # beta) -> list (beta # alpha);
    --- swapped <= map (lambda (a, b) => (b, a));

    dec stocked : dict(list char, num) -> dict(list char, num);
    --- stocked d <= insert("tea", lookup("pot", d) OR 0, d);

    dec first : num # list alpha -> list alpha;
    --- first <= front;

    dec halfway : (num -> num) # num # list alpha -> num;
    --- halfway(probe, 0, x :: _) <= probe 0;
    --- halfway(probe, n + 1, _ :: xs) <= halfway(probe, n, xs);

    dec runaway : num -> num;
    --- runaway n <= 1 + runaway(n + 1) * 2;
}

fn main() {
    sequences();
    maps();
    strings_and_pointers();
    borrowing();
    results();
    large_inputs();

    hope_rt::set_stack_limit(3 << 20);
    let error = catch(|| runaway(0)).unwrap_err().to_string();
    assert!(error.contains("more than 3 MB") && error.contains("set_stack_limit"), "{error}");
}

fn sequences() {
    assert_eq!(eval(|| doubled(VecDeque::from([1, 2]))), Ok(BTreeSet::from([2, 4])));
    let set = BTreeSet::from([2, 1]);
    assert_eq!(eval(|| (doubled(&set), doubled(set))), Ok((VecDeque::from([2, 4]), vec![2, 4])));
    assert_eq!(eval(|| doubled(HashSet::from([1_i64, 2]))), Ok(HashSet::from([2_u8, 4])));
    assert_eq!(eval(|| doubled(Box::<[u8]>::from([1, 2]))), Ok([2, 4]));
    for (length, fault) in [(1, "too short"), (3, "too long")] {
        assert!(eval::<[u8; 2]>(|| doubled(0..length)).unwrap_err().message().contains(fault));
    }
    for length in [31, 32, 33, 64, 65, 1000] {
        let numbers = Vec::from_iter(0..length);
        assert_eq!(eval(|| same(&numbers)), Ok(numbers.clone()));
        let words = Vec::from_iter(numbers.iter().map(|&count| "é".repeat(count)));
        assert_eq!(eval(|| same(&words)), Ok(words.clone()));
        assert_eq!(eval(|| first(length, words[length - 1].as_str())), Ok(words[length - 1].clone()));
    }
}

fn maps() {
    let names = BTreeMap::from([(1, "one"), (2, "two")]);
    assert_eq!(eval(|| swapped(&names)), Ok(HashMap::from([("one".to_owned(), 1), ("two".to_owned(), 2)])));
    let stock: HashMap<String, u32> = (0..50).map(|count| (format!("{count}"), count)).chain([("pot".into(), 7)]).collect();
    let more: HashMap<String, u32> = eval(|| stocked(&stock)).unwrap();
    assert_eq!((more.len(), more["tea"], more["49"]), (52, 7, 49));
    assert_eq!(eval(|| tally("aba")), Ok(BTreeMap::from([('a', 2), ('b', 1)])));
}

fn strings_and_pointers() {
    assert_eq!(eval(|| same(Cow::Borrowed("ab"))), Ok(Arc::<str>::from("ab")));
    assert_eq!(eval(|| same(Arc::<str>::from("ab"))), Ok(Cow::Borrowed("ab")));
    assert_eq!(eval(|| same(Box::new(Rc::new(3)))), Ok(Arc::new(Box::new(3_u8))));
    assert_eq!(eval(|| doubled([Box::new(1)])), Ok(Box::new(vec![Box::new(2)])));
}

fn borrowing() {
    assert_eq!(rate_of(Opaque::new(Rates(1.5))).to_string(), "1.5");
    assert_eq!(join(["a", "b", "c"], ", ", 2).to_string(), "a, b");
    assert_eq!((trimmed(" a b\n").to_string(), size("abc")), ("a b".into(), 3.0));
}

fn results() {
    let lines = || List::try_lazy(b"one\r\ntwo\n\xff\nfour".lines());
    assert_eq!(eval(|| first(2, lines())), Ok(vec!["one".to_owned(), "two".to_owned()]));
    assert!(eval::<Vec<String>>(|| first(3, lines())).unwrap_err().message().contains("UTF-8"));
}

fn large_inputs() {
    let probe = || Func::new(|_: f64| live_cells());
    let (text, bytes) = ("é".repeat(1_000_000), vec![7_u8; 1_000_000]);
    for cells in [halfway(probe(), 500_000, &text), halfway(probe(), 500_000, bytes)] {
        assert!(cells < 100.0, "{cells}");
    }
}
