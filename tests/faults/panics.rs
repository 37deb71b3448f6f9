//! A caught panic must leave the thread as good as new.

use std::panic::{self, AssertUnwindSafe};

use hope_rt::internal::{Step, live_cells, tail};
use hope_rt::{Func, Lazy, catch};

use crate::functions::{cycle, inverse, spin, step};

struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            panic!("bomb");
        }
    }
}

fn booby_trap() -> Lazy<f64> {
    let bomb = Bomb;
    Lazy::new(move || std::mem::size_of_val(&{ bomb }) as f64)
}

#[track_caller]
fn assert_panics<R>(work: impl FnOnce() -> R) {
    assert!(panic::catch_unwind(AssertUnwindSafe(work)).is_err());
}

pub fn collecting() {
    let churn = || (0..200_000).for_each(|n| drop(cycle(n)));
    drop(cycle(booby_trap()));
    // The collector runs the destructor, whose panic goes no further.
    churn();
    assert!(live_cells() < 50_000);
}

pub fn release_floor() {
    let chain =
        |end| (0..50_000).fold(end, |last: Lazy<f64>, _| Lazy::new(move || last.get() + 1.0));
    let deep = chain(booby_trap());
    assert_panics(|| drop(deep));
    drop(chain(0.into()));
    assert_eq!(live_cells(), 0);
}

pub fn stale_error() {
    let message = |value: &Lazy<f64>| catch(|| value.get()).unwrap_err().message().to_owned();
    assert_panics(|| inverse(0));
    let setting: Lazy<f64> = Lazy::new(|| "x".parse().unwrap());
    assert_panics(|| setting.get());
    assert!(message(&setting).contains("panicked"));

    let careless = Func::new(|_: f64| {
        assert_panics(|| inverse(0));
        "x".parse::<f64>().unwrap()
    });
    let result = hope_rt::internal::thunk(careless, |careless| careless.call(1));
    assert_panics(|| result.get());
    assert!(message(&result).contains("panicked"));

    struct Tidy;
    impl Drop for Tidy {
        fn drop(&mut self) {
            let _ = catch(|| inverse(0));
        }
    }
    let value: Lazy<f64> = Lazy::new(|| {
        let _tidy = Tidy;
        inverse(0)
    });
    assert_eq!([message(&value), message(&value)], ["attempt to divide by zero"; 2]);
}

/// The frame that panics is one that a bounce is letting go.
pub fn parked() {
    fn go(n: f64) -> Step<f64> {
        let _bomb = Bomb;
        tail(n, go)
    }
    assert_panics(|| go(0.0).finish());
    assert_eq!(catch(|| spin(step(), 1_000_000)), Ok(0.0));
}
