//! Deep and endless computations, on a small stack and without optimisation.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::thread;

use hope_macros::hope;
use hope_rt::internal::live_cells;
use hope_rt::{List, catch};

hope! {
    uses lists, range;

    data nat == zero ++ next nat;

    dec unary : num -> nat;
    --- unary 0 <= zero;
    --- unary(n + 1) <= next(unary n);

    dec value : nat -> num;
    --- value zero <= 0;
    --- value(next n) <= (3 * value n + 1) mod 7;

    dec running : list num -> list num;
    --- running <= scan(0, (+));

    dec even, odd : num -> bool;
    --- even 0 <= true;
    --- even(n + 1) <= odd n;
    --- odd n <= n /= 0 and (lambda f => f(n - 1)) (head [even]);

    dec runaway : num -> num;
    --- runaway n <= 1 + runaway(n + 1) * 2;

    dec selfish : num;
    --- selfish <= n whererec n == n + 1;
}

const DEPTH: u32 = 300_000;

fn main() {
    // The limit is read from the environment, so a smaller one takes another process.
    if std::env::var_os("HOPE_STACK_MB").is_none() {
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        assert!(again.env("HOPE_STACK_MB", "400").status().unwrap().success());
        return;
    }
    for test in [deep, flat, endless] {
        thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
    }
}

fn deep() {
    let number = unary(DEPTH);
    assert_eq!(value(&number), 0.0);
    assert!(number == unary(DEPTH) && number < unary(DEPTH + 1));
    assert_eq!(format!("{number:?}").matches("next").count(), DEPTH as usize);
    // Passing the sums leaves them unevaluated, so the last is the end of a long chain.
    assert_eq!(running(List::lazy(std::iter::repeat(1))).iter().nth(DEPTH as usize), Some(DEPTH.into()));
    drop(number);
    assert_eq!(live_cells(), 0);
}

fn flat() {
    assert!(even(DEPTH * 4));
    let most = running(1..).into_iter().take(DEPTH as usize).enumerate();
    let most = most.filter(|(index, _)| index % 50_000 == 0).map(|_| live_cells()).max();
    assert!(most < Some(100), "{most:?}");
}

fn endless() {
    let error = catch(|| runaway(0)).unwrap_err().to_string();
    assert!(error.contains("HOPE_STACK_MB") && error.contains("runaway"), "{error}");
    assert_eq!(catch(selfish).unwrap_err().message(), "infinite loop");
    assert_eq!(value(unary(1)), 1.0);
}
