//! The tuned cell against the `Rc` one, over random series of operations.
//!
//! Each series runs on a thread of its own, and logs all that it can see. Some series end while a
//! thread-local variable still holds their cells, and go on in its destructor.

use std::cell::RefCell;
use std::sync::{Arc, Mutex};
use std::thread;

use fastrand::Rng;

use crate::error::fail;
use crate::value::Untraced;
use crate::{List, catch};

type Log = Arc<Mutex<Vec<String>>>;

/// Runs its work when the thread ends.
struct AtExit(Option<Box<dyn FnOnce()>>);

impl Drop for AtExit {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|work| work());
    }
}

thread_local!(static AT_EXIT: RefCell<AtExit> = const { RefCell::new(AtExit(None)) });

/// The same experiment for each implementation.
macro_rules! experiment {
    ($name:ident, $implementation:ident) => {
        mod $name {
            use super::*;
            use crate::$implementation::{Lazy, live_cells};

            struct Cells {
                random: Rng,
                log: Log,
                numbers: Vec<Lazy<f64>>,
                lists: Vec<Lazy<List<f64>>>,
            }

            pub fn run(seed: u64, log: Log) {
                // Variables end in reverse order, so this one outlives the heap in some series only.
                if seed % 2 == 0 {
                    AT_EXIT.with(|_| ());
                }
                let (numbers, lists) = (vec![Lazy::ready(1.0)], vec![Lazy::ready(List::Nil)]);
                let mut cells = Cells { random: Rng::with_seed(seed), log, numbers, lists };
                let before_exit = cells.random.usize(..450).min(300);
                (0..before_exit).for_each(|step| cells.step(step));
                if before_exit == 300 {
                    drop(cells);
                    return assert_eq!(live_cells(), 0);
                }
                let rest = move || (before_exit..300).for_each(|step| cells.step(step));
                AT_EXIT.with_borrow_mut(|at_exit| at_exit.0 = Some(Box::new(rest)));
            }

            impl Cells {
                fn step(&mut self, step: usize) {
                    let Cells { random, log, numbers, lists } = self;
                    let (i, j) = (random.usize(..numbers.len()), random.usize(..lists.len()));
                    let (number, list) = (numbers[i].clone(), lists[j].clone());
                    let note = |event: String| log.lock().unwrap().push(event);
                    match random.usize(..11) {
                        0 => numbers.push(Lazy::ready([-0.0, f64::from_bits(!0), 1e308][step % 3])),
                        1 => numbers.push(number),
                        2 => numbers.push(sum(number, list, log.clone(), step)),
                        3 => lists.push(cons(number, list)),
                        4 => numbers.push(failure(log.clone(), step)),
                        5 => {
                            let knot = knot(number, step % 2 == 0);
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
                    note(format!("{} thunks hold the log", Arc::strong_count(log)));
                }
            }

            fn sum(number: Lazy<f64>, list: Lazy<List<f64>>, log: Log, step: usize) -> Lazy<f64> {
                Lazy::thunk(Untraced((number, list, log, step)), |Untraced(captures)| {
                    let (number, list, log, step) = captures;
                    log.lock().unwrap().push(format!("ran {step}"));
                    number.get() + list.into_value().iter().count() as f64
                })
            }

            fn cons(head: Lazy<f64>, tail: Lazy<List<f64>>) -> Lazy<List<f64>> {
                Lazy::thunk(Untraced((head, tail)), |Untraced((head, tail))| {
                    List::Cons(head.into_value().into(), tail.into_value().into())
                })
            }

            fn failure(log: Log, step: usize) -> Lazy<f64> {
                Lazy::thunk(Untraced((log, step)), |Untraced((_, step))| {
                    fail(&format!("failure {step}"), "")
                })
            }

            fn knot(other: Lazy<f64>, loops: bool) -> Lazy<f64> {
                let knot = Lazy::knot();
                let captures = Untraced((knot.clone(), other, loops));
                let definition =
                    Lazy::thunk(
                        captures,
                        |Untraced((itself, other, loops))| {
                            if loops { itself.get() } else { other.get() }
                        },
                    );
                knot.tie(definition, "");
                knot
            }
        }
    };
}

experiment!(in_use, cell);
experiment!(model, counted);

fn observe(run: fn(u64, Log), seed: u64) -> Vec<String> {
    let log = Log::default();
    let shared = log.clone();
    thread::spawn(move || run(seed, shared)).join().unwrap();
    let log = Arc::into_inner(log).unwrap_or_else(|| panic!("seed {seed} left a thunk behind"));
    log.into_inner().unwrap()
}

#[test]
fn the_cell_behaves_as_its_model() {
    for seed in 0..300 {
        assert_eq!(observe(in_use::run, seed), observe(model::run, seed), "seed {seed}");
    }
}
