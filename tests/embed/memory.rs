//! Long loops that must keep nothing behind them. Each counts the live cells at its last step.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::hope;
use hope_rt::Func;
use hope_rt::internal::{collect_cycles, live_cells};

hope! {
    uses list, lists, range;

    type probe == num -> num;

    dec naturals : list num;
    --- naturals <= from 1;

    dec last_of : probe # num # list num -> num;
    --- last_of(count, n, x :: xs) <= if n = 0 or x < 0 then count x else last_of(count, n - 1, xs);

    dec constant_stream, long_gap, own_stream : probe # num -> num;
    --- constant_stream(count, n) <= last_of(count, n, naturals);
    --- long_gap(count, n) <= count(head(filter (> n) naturals));
    --- own_stream(count, n) <= last_of(count, n, fibs)
        whererec fibs == 0 :: 1 :: map (lambda (a, b) => (a + b) mod 1000) (fibs || tail fibs);

    dec local_functions, continuations, rings : probe # num -> num;
    --- local_functions(count, n) <=
        if (head [down]) 2 = 0 then count n else local_functions(count, n - 1)
        whererec down == (lambda 0 => n | k + 1 => down k);
    --- continuations(count, n) <=
        if n = 0 then count n else (head [continuations]) (count, n - 1);
    --- rings(count, n) <= if ring @ 5 = 0 then count n else rings(count, n - 1)
        whererec ring == n :: n :: ring;
}

const STEPS: u32 = 100_000;

fn main() {
    let count = || Func::new(|_: f64| live_cells() as f64);
    let counts = [
        constant_stream(count(), STEPS),
        long_gap(count(), STEPS),
        local_functions(count(), STEPS),
        continuations(count(), STEPS),
    ];
    assert!(counts.iter().all(|&cells| cells < 50.0), "{counts:?}");
    assert_eq!(live_cells(), 0, "nothing so far is a cycle");

    let cells = own_stream(count(), STEPS);
    assert!(cells < 50.0, "{cells}");
    // Cycles wait for the collector, which lets a fixed number gather.
    let cells = rings(count(), STEPS);
    assert!(cells < f64::from(STEPS) / 4.0, "{cells}");
    collect_cycles();
    assert_eq!(live_cells(), 0);
}
