//! Threads, and stacks that are small, foreign or not to be had.

use std::cell::{Cell, RefCell};
use std::hint::black_box;
use std::thread;

use hope_rt::{Func, List, catch};

use crate::functions::depth;
use crate::statistic;

const PAGE_FAULTS: usize = 10;
const RESIDENT_PAGES: usize = 24;

pub fn deep() {
    println!("{}", catch(|| depth(-1)).unwrap_err());
    assert_eq!(depth(100_000), 100_000.0);
}

/// The new stack is likely to be put where `hole` was, above the thread's own.
pub fn other_stack() {
    let hole = Cell::new(vec![0u8; 8 << 20]);
    let work = move || {
        let moving = Func::new(move |n: f64| {
            drop(hole.take());
            stacker::grow(1 << 20, || depth(n))
        });
        catch(|| moving.call(300_000))
    };
    assert_eq!(thread::spawn(work).join().unwrap(), Ok(300_000.0));
}

/// A call that mapped a stack would touch a fresh page.
pub fn small_stack() {
    for kilobytes in [96, 128, 256, 512] {
        let work = || {
            let before = statistic(PAGE_FAULTS);
            assert_eq!((0..10_000).map(|_| depth(black_box(3))).sum::<f64>(), 30_000.0);
            assert!(statistic(PAGE_FAULTS) - before < 100);
            assert_eq!(depth(100_000), 100_000.0);
        };
        thread::Builder::new().stack_size(kilobytes << 10).spawn(work).unwrap().join().unwrap();
    }
}

/// The variable is touched before the heap is, and so ends after it.
pub fn thread_exit() {
    thread_local!(static CACHE: RefCell<Option<List<f64>>> = const { RefCell::new(None) });
    let work = || CACHE.with_borrow_mut(|cache| *cache = Some((0..50_000).collect()));
    let growth = |threads| {
        let before = statistic(RESIDENT_PAGES);
        (0..threads).for_each(|_| thread::spawn(work).join().unwrap());
        statistic(RESIDENT_PAGES).saturating_sub(before)
    };
    let one_heap = growth(1).max(400);
    assert!(growth(30) < 5 * one_heap);
}
