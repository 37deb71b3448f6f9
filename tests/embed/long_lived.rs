//! A thread that calls Hope for a long time keeps neither memory nor Rust values that it is done with.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::sync::Arc;
use std::thread;

use hope_rt::{Lazy, List, eval};

thread_local! {
    static TOKEN: Arc<()> = Arc::new(());
}

fn doubled(numbers: Lazy<List<f64>>) -> List<f64> {
    let token = TOKEN.with(Arc::clone);
    List::lazy(numbers.get().into_iter().map(move |number| {
        let _held = &token;
        2.0 * number
    }))
}

fn back(n: u32) -> f64 {
    depth(n)
}

hope_macros::hope! {
    uses list, range;

    #[rust(doubled)]
    dec twice : list num -> list num;
    dec power : num -> num;
    --- power n <= xs @ n whererec xs == 1 :: 2 :: 3 :: twice xs;

    #[rust(back)]
    dec via_rust : num -> num;
    dec depth : num -> num;
    --- depth 0 <= 0;
    --- depth(n + 1) <= 1 + via_rust n;

    dec backwards : num -> list num;
    --- backwards n <= reverse(1 .. n);
    dec count : num -> num;
    --- count n <= length(backwards n);
}

#[cfg(target_os = "linux")]
fn a_large_call_gives_its_memory_back() {
    let kilobytes = |field: &str| -> usize {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        status.split_whitespace().skip_while(|word| *word != field).nth(1).unwrap().parse().unwrap()
    };
    let is_small = || kilobytes("VmRSS:") < kilobytes("VmHWM:") / 3;
    for _ in 0..2 {
        assert_eq!(count(2_000_000), 2e6);
        assert!(is_small());
    }
    let kept = backwards(2_000_000);
    assert!(!is_small());
    drop(kept);
    assert_eq!(count(10), 10.0);
    assert!(is_small());
}

fn main() {
    #[cfg(target_os = "linux")]
    a_large_call_gives_its_memory_back();

    assert_eq!(eval(|| depth(100_000)), Ok(100_000));

    let token = thread::spawn(|| {
        assert!((0..1000).all(|_| power(4) == 4.0));
        TOKEN.with(Arc::clone)
    });
    assert_eq!(Arc::strong_count(&token.join().unwrap()), 1);
}
