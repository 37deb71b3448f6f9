//! The cell, at sizes that overflow a naive one and in cycles.

#[cfg(not(feature = "safe"))]
mod halves;
mod model;
mod recovery;
mod sameness;

use std::cell::RefCell;
use std::thread;

use crate::internal::{Step, collect_cycles, live_cells};
use crate::value::Untraced;
use crate::{Func, Lazy, List, Pair, catch};

#[test]
fn a_long_chain_drops_on_a_small_stack() {
    let mut chain = Lazy::ready(0.0);
    for _ in 0..500_000 {
        chain = Lazy::thunk((chain, Lazy::new(|| 1.0)), |(a, b)| a.get() + b.get());
    }
    drop(chain);
    assert_eq!(live_cells(), 0);
}

#[test]
#[cfg(feature = "stacker")]
fn a_long_chain_is_forced_on_a_small_stack() {
    let mut chain = Lazy::ready(0.0);
    for _ in 0..200_000 {
        chain = Lazy::thunk(chain, |earlier| earlier.into_value() + 1.0);
    }
    assert_eq!(chain.get(), 200_000.0);
}

#[test]
fn tail_calls_through_function_values_keep_the_stack_flat() {
    fn count_down() -> Func<f64, f64> {
        Func::stepping((), |(), n: Lazy<f64>| match n.get() {
            0.0 => Step::Done(crate::cell::stack_pointer() as f64),
            n => count_down().tail_apply(Lazy::ready(n - 1.0)),
        })
    }
    let used = crate::cell::stack_pointer() as f64 - count_down().call(1_000_000);
    assert!(used < 200_000.0, "{used} bytes of stack");
}

#[test]
fn tail_calls_with_frames_of_any_size_pile_up_only_so_far() {
    fn count_down<const FRAME: usize>(n: f64, lowest: f64) -> Step<f64> {
        let frame = [0u8; FRAME];
        let lowest = lowest.min(crate::cell::stack_pointer() as f64);
        let step = match n {
            0.0 => Step::Done(lowest),
            _ => crate::internal::tail((n, lowest), |(n, low)| count_down::<FRAME>(n - 1.0, low)),
        };
        ::std::hint::black_box(&frame);
        step
    }
    let check = || {
        crate::stack::adopt(60 << 20);
        let top = crate::cell::stack_pointer() as f64;
        for count_down in [count_down::<8>, count_down::<3840>, count_down::<4000>] {
            let used = top - count_down(100_000.0, top).finish();
            assert!((60_000.0..4_300_000.0).contains(&used), "{used} bytes of stack");
        }
    };
    thread::Builder::new().stack_size(64 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_labelled_value_answers_only_to_its_own_label() {
    use crate::cell::{Label, Labelled};
    let seven = Labelled::new(&Label::of::<char>(), 7);
    assert_eq!(seven.get(&Label::<i32>::of::<char>()), Some(&7));
    assert_eq!(seven.get(&Label::<i32>::of::<bool>()), None);
    assert_eq!(seven.get(&Label::<u32>::of::<char>()), None);
}

#[test]
fn a_value_dropped_during_a_bounce_may_make_tail_calls_itself() {
    fn count_down<T: crate::Value>(n: f64, result: T) -> Step<T> {
        match n {
            0.0 => Step::Done(result),
            _ => crate::internal::tail((n, result), |(n, result)| count_down(n - 1.0, result)),
        }
    }
    struct RunsHope;
    impl Drop for RunsHope {
        fn drop(&mut self) {
            assert_eq!(count_down(3.0, 'x').finish(), 'x');
        }
    }
    let step = {
        let _held = RunsHope;
        // Outside any evaluation, every tail call bounces.
        count_down(5.0, 7.0)
    };
    assert!(matches!(step, Step::Bounce));
    assert_eq!((step.finish(), live_cells()), (7.0, 0));
}

#[test]
fn a_value_too_large_for_the_free_lists_works() {
    let large = Lazy::thunk(Untraced([1.0; 100]), |Untraced(ones)| ones.iter().sum::<f64>());
    assert_eq!((live_cells(), large.into_value(), live_cells()), (1, 100.0, 0));
}

#[test]
fn a_panic_in_a_thunk_leaves_it_failed() {
    let lazy = Lazy::<f64>::new(|| ::std::panic::resume_unwind(Box::new(())));
    assert!(::std::panic::catch_unwind(::std::panic::AssertUnwindSafe(|| lazy.get())).is_err());
    assert!(catch(|| lazy.get()).unwrap_err().message().contains("panicked"));
}

fn ring(element: Lazy<f64>) -> Lazy<List<f64>> {
    let ring = Lazy::knot();
    ring.tie(Lazy::ready(List::Cons(element, ring.clone())), "");
    ring
}

#[test]
#[cfg_attr(feature = "safe", ignore = "`Rc` cycles are never freed")]
fn cycles_are_freed_and_what_is_held_is_kept() {
    let kept = Pair(ring(Lazy::ready(7.0)), Lazy::ready('k'));
    for step in 0..200_000 {
        let ring = ring(Lazy::ready(1.0));
        if step % 2 == 0 {
            ring.force();
        }
    }
    assert!(live_cells() < 50_000);
    assert_eq!(kept.0.force().iter().nth(5), Some(7.0));
    drop(kept);
    collect_cycles();
    assert_eq!(live_cells(), 0);
}

#[test]
#[cfg_attr(feature = "safe", ignore = "`Rc` cycles are never freed")]
fn a_thread_frees_its_cycles_when_it_ends() {
    let witness = ::std::sync::Arc::new(1.0);
    let held = witness.clone();
    thread::spawn(move || drop(ring(Lazy::new(move || *held)))).join().unwrap();
    assert_eq!(::std::sync::Arc::strong_count(&witness), 1);
}

#[test]
fn a_value_in_a_thread_local_outlives_the_heap_safely() {
    struct ReadWhenDropped(List<char>, ::std::sync::mpsc::Sender<String>);
    impl Drop for ReadWhenDropped {
        fn drop(&mut self) {
            self.1.send(self.0.to_string()).unwrap();
        }
    }
    thread_local!(static KEPT: RefCell<Option<ReadWhenDropped>> = const { RefCell::new(None) });
    let (sender, receiver) = ::std::sync::mpsc::channel();
    thread::spawn(|| {
        KEPT.with_borrow_mut(|kept| {
            *kept = Some(ReadWhenDropped(List::lazy("abc".chars()), sender))
        })
    });
    assert_eq!(receiver.recv().unwrap(), "abc");
}
