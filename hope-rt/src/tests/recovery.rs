//! What a thread can still do after a caught panic, on another stack, and at its end.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::thread;

use super::ring;
use crate::error::fail;
use crate::internal::{collect_cycles, live_cells};
use crate::{Lazy, List, catch};

struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        if !thread::panicking() {
            panic::resume_unwind(Box::new("bomb"));
        }
    }
}

fn holding<T: 'static>(held: T) -> Lazy<f64> {
    Lazy::thunk(crate::value::Untraced(held), |_| 0.0)
}

fn panics<R>(work: impl FnOnce() -> R) -> bool {
    panic::catch_unwind(AssertUnwindSafe(work)).is_err()
}

fn chain(length: usize, end: Lazy<f64>) -> Lazy<f64> {
    (0..length).fold(end, |rest, _| Lazy::thunk(rest, |rest| rest.into_value() + 1.0))
}

fn message(value: &Lazy<f64>) -> String {
    catch(|| value.get()).unwrap_err().message().to_owned()
}

#[test]
fn a_destructor_that_panics_at_any_depth_leaves_nothing_behind() {
    for depth in [0, 1, 40, 1000, 20_000] {
        let branches = (chain(depth, holding(Bomb)), chain(depth, holding(Bomb)));
        assert!(panics(|| drop(Lazy::thunk(branches, |_| 0.0))));
        drop(chain(20_000, Lazy::ready(0.0)));
        assert_eq!(live_cells(), 0, "at depth {depth}");
    }
}

#[test]
#[cfg_attr(feature = "safe", ignore = "`Rc` cycles are never freed")]
fn a_destructor_that_panics_does_not_stop_the_collector() {
    drop([ring(holding(())), ring(holding(Bomb)), ring(holding(Bomb)), ring(holding(()))]);
    assert!(panics(collect_cycles));
    assert_eq!(live_cells(), 0);
    drop(ring(holding(())));
    collect_cycles();
    assert_eq!(live_cells(), 0);
}

#[test]
fn a_value_that_panics_does_not_report_an_older_error() {
    let swallow_an_error = || assert!(panics(|| fail("older", "")));
    swallow_an_error();
    let after = Lazy::<f64>::new(|| panic::resume_unwind(Box::new(())));
    let around = Lazy::<f64>::new(move || {
        swallow_an_error();
        panic::resume_unwind(Box::new(()))
    });
    for value in [after, around] {
        assert!(panics(|| value.get()));
        assert!(message(&value).contains("panicked"));
    }
}

#[test]
fn an_error_is_remembered_whether_it_was_caught_or_was_a_panic() {
    struct CatchesAnother;
    impl Drop for CatchesAnother {
        fn drop(&mut self) {
            assert!(catch(|| fail("another", "")).is_err());
        }
    }
    let value = || {
        let held = crate::value::Untraced(CatchesAnother);
        let inner = Lazy::<f64>::thunk(held, |_held| fail("its own", ""));
        Lazy::new(move || inner.get())
    };
    let (caught, uncaught) = (value(), value());
    assert_eq!([message(&caught), message(&caught)], ["its own"; 2]);
    assert!(panics(|| uncaught.get()));
    assert_eq!(message(&uncaught), "its own");
}

#[test]
#[cfg(feature = "stacker")]
fn a_callback_may_move_to_another_stack() {
    // One of the stacks is likely to be put where this was, above the thread's own.
    let hole = vec![0u8; 64 << 20];
    let work = || {
        let deep = || chain(100_000, Lazy::ready(0.0)).get();
        let on_other_stacks = Lazy::new(move || {
            drop(hole);
            [1 << 20, 100 << 20, 32 << 10].map(|size| stacker::grow(size, deep)).iter().sum()
        });
        let total: f64 = on_other_stacks.get();
        total
    };
    assert_eq!(thread::spawn(work).join().unwrap(), 300_000.0);
}

#[test]
#[cfg(all(feature = "stacker", target_os = "linux"))]
fn a_small_stack_is_used_before_another_is_made() {
    use crate::cell::stack_pointer;
    for kilobytes in [128, 256, 512] {
        let work = || {
            let distance = Lazy::new(|| stack_pointer() as f64).get() - stack_pointer() as f64;
            assert!(distance.abs() < 20_000.0, "{distance}");
            assert_eq!(chain(100_000, Lazy::ready(0.0)).get(), 100_000.0);
        };
        thread::Builder::new().stack_size(kilobytes << 10).spawn(work).unwrap().join().unwrap();
    }
}

#[test]
#[cfg_attr(any(feature = "safe", not(any(target_os = "linux", windows))), ignore = "no last sweep")]
fn the_heap_is_swept_after_a_variable_that_outlives_it() {
    thread_local!(static KEPT: RefCell<Option<Lazy<List<f64>>>> = const { RefCell::new(None) });
    let witness = Arc::new(());
    let held = witness.clone();
    thread::spawn(|| KEPT.with_borrow_mut(|kept| *kept = Some(ring(holding(held)))))
        .join()
        .unwrap();
    assert_eq!(Arc::strong_count(&witness), 1);
}
