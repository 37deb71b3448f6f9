//! The cell, tested against its model and at sizes that overflow a naive one.

use std::cell::RefCell;
use std::rc::Rc;
use std::thread;

use crate::internal::{Step, Untraced, collect_cycles, fail, live_cells};
use crate::{Func, Lazy, List, Pair, catch};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// Defines a function that does a random series of things to cells, and logs all that it can see.
macro_rules! experiment {
    ($name:ident, $lazy:ident) => {
        fn $name(seed: u64) -> Vec<String> {
            use crate::$lazy::Lazy;
            let mut random = Random(seed);
            let log = Rc::new(RefCell::new(Vec::new()));
            let mut numbers = vec![Lazy::ready(1.0)];
            let mut lists = vec![Lazy::ready(List::<f64>::Nil)];
            for step in 0..300 {
                let (i, j) = (random.below(numbers.len()), random.below(lists.len()));
                let (number, list) = (numbers[i].clone(), lists[j].clone());
                let witness = Untraced((log.clone(), step));
                let note = |event: String| log.borrow_mut().push(event);
                match random.below(11) {
                    0 => numbers.push(Lazy::ready([-0.0, f64::from_bits(!0), 1e308][step % 3])),
                    1 => numbers.push(number),
                    2 => numbers.push(Lazy::thunk(Untraced((number, list, witness)), |captures| {
                        let Untraced((number, list, Untraced((log, step)))) = captures;
                        log.borrow_mut().push(format!("ran {step}"));
                        number.get() + list.into_value().iter().count() as f64
                    })),
                    3 => {
                        lists.push(Lazy::thunk(Untraced((number, list)), |Untraced((n, rest))| {
                            List::Cons(n.into_value().into(), rest.into_value().into())
                        }))
                    }
                    4 => numbers.push(Lazy::thunk(witness, |Untraced((_, step))| {
                        fail(&format!("failure {step}"), "")
                    })),
                    5 => {
                        let knot = Lazy::knot();
                        let captures = Untraced((knot.clone(), number, step % 2 == 0));
                        let definition =
                            Lazy::thunk(
                                captures,
                                |Untraced((me, other, loops))| {
                                    if loops { me.get() } else { other.get() }
                                },
                            );
                        knot.tie(definition, "");
                        // Untraced, the knot would otherwise outlive the thread.
                        note(format!("{:?}", catch(|| knot.get())));
                        numbers.push(knot);
                    }
                    6 => note(format!("{} {:?}", number.is_ready(), catch(|| number.get()))),
                    7 => note(format!("{:?}", catch(|| format!("{:?}", list.force())))),
                    8 if numbers.len() > 1 => {
                        drop(number);
                        let last = numbers.swap_remove(i);
                        note(format!("{:?}", catch(|| last.into_value())));
                    }
                    9 if numbers.len() > 1 => drop(numbers.swap_remove(i)),
                    _ if lists.len() > 1 => drop(lists.swap_remove(j)),
                    _ => {}
                }
                note(format!("{} thunks hold the log", Rc::strong_count(&log)));
            }
            drop((numbers, lists));
            assert_eq!(live_cells(), 0);
            log.take()
        }
    };
}

experiment!(with_cell_in_use, cell);
experiment!(with_model, counted);

#[test]
fn the_cell_behaves_as_its_model() {
    for seed in 0..200 {
        let ours = thread::spawn(move || with_cell_in_use(seed)).join().unwrap();
        assert_eq!(ours, with_model(seed), "seed {seed}");
    }
}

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
