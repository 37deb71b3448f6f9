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
fn time<T>(make: impl Fn() -> T) -> Duration {
    let start = Instant::now();
    let _made = black_box(make());
    start.elapsed()
}

/// The two take turns, and the median of each counts.
fn compare<T: Clone + Debug>(name: &str, records: &[T], round_trip: impl Fn() -> Vec<T>) {
    assert_eq!(round_trip().len(), records.len());
    let rounds = (0..ROUNDS).map(|_| (time(|| records.to_vec()), time(&round_trip)));
    let (clones, trips): (Vec<_>, Vec<_>) = rounds.unzip();
    let [clone, trip] = [clones, trips].map(|mut times| *times.select_nth_unstable(ROUNDS / 2).1);
    println!(
        "{name}: clone {clone:.1?}, round trip {trip:.1?}, ratio {:.2}",
        trip.div_duration_f64(clone)
    );
}

fn main() {
    let (flat, nested) =
        (Vec::from_iter((0..RECORDS).map(line)), Vec::from_iter((0..RECORDS).map(order)));
    assert_eq!(eval(|| orders(&nested)), Ok(nested.clone()));
    compare("lines", &flat, || eval(|| lines(&flat)).unwrap());
    compare("lines, each changed", &flat, || eval(|| doubled(&flat)).unwrap());
    compare("orders of three lines", &nested, || eval(|| orders(&nested)).unwrap());
}
