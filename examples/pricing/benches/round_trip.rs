//! Times 100,000 records on their way into Hope and out again, beside their `clone`.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

use hope_rt::eval;
use pricing::model::{Line, Order, Tier};

hope_macros::hope! {
    uses pricing::model, list;

    dec doubled : list Line -> list Line;
    --- doubled <= map (lambda line => line.(count == 2 * line.count));

    dec lines : list Line -> list Line;
    --- lines all <= all;

    dec orders : list Order -> list Order;
    --- orders all <= all;
}

const RECORDS: u32 = 100_000;
const ROUNDS: usize = 31;

fn line(number: u32) -> Line {
    Line { product: format!("product {number}"), count: number % 50 }
}

fn order(number: u32) -> Order {
    Order {
        id: u64::from(number) << 32,
        tier: if number.is_multiple_of(3) { Tier::Gold { years: 2 } } else { Tier::Basic },
        lines: (number..number + 3).map(line).collect(),
        coupon: number.is_multiple_of(4).then(|| "SPRING".to_owned()),
    }
}

/// How long it takes to make a value. To drop it is not counted.
fn time<T>(make: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _made = black_box(make());
    start.elapsed()
}

/// The three take turns, and the median of each counts.
fn compare<T: Clone + PartialEq + Debug>(
    name: &str,
    records: &[T],
    by_value: impl Fn(Vec<T>) -> Vec<T>,
    by_reference: impl Fn(&[T]) -> Vec<T>,
) {
    assert_eq!(by_value(records.to_vec()), by_reference(records));
    let round = |_| {
        let given = records.to_vec();
        [time(|| records.to_vec()), time(|| by_value(given)), time(|| by_reference(records))]
    };
    let mut rounds = Vec::from_iter((0..ROUNDS).map(round));
    let [clone, given, lent] =
        [0, 1, 2].map(|at| rounds.select_nth_unstable_by_key(ROUNDS / 2, |round| round[at]).1[at]);
    let [given, lent] = [given, lent].map(|trip| trip.div_duration_f64(clone));
    println!(
        "{name}: clone {clone:.1?}; clones for a trip by value {given:.2}, by reference {lent:.2}"
    );
}

macro_rules! compare {
    ($name:literal, $function:ident($records:expr)) => {
        let by_value = |all| eval(|| $function(all)).unwrap();
        compare($name, $records, by_value, |all| eval(|| $function(all)).unwrap())
    };
}

fn main() {
    let (flat, nested) =
        (Vec::from_iter((0..RECORDS).map(line)), Vec::from_iter((0..RECORDS).map(order)));
    assert_eq!(eval(|| orders(&nested)), Ok(nested.clone()));
    compare!("lines", lines(&flat));
    compare!("lines, each changed", doubled(&flat));
    compare!("orders of three lines", orders(&nested));
}
