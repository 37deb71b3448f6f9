//! The halves of a pair that is evaluated through another handle.

use crate::internal::{collect_cycles, live_cells};
use crate::{Lazy, List, Pair, catch};

fn stream_and<T: crate::Value>(other: Lazy<T>) -> Lazy<Pair<List<f64>, T>> {
    Lazy::thunk(other, |other| Pair(Lazy::ready(List::lazy((0..300_000).map(f64::from))), other))
}

#[test]
fn a_half_lets_go_of_the_other() {
    let pair = stream_and(Lazy::new(|| 'k'));
    let (alone, (dropped, linked)) = (pair.clone().right(), pair.clone().halves());
    drop(dropped);
    let (mut list, mut most) = (pair.into_value().0.into_value(), 0);
    while let List::Cons(head, tail) = list {
        if head.get() % 50_000.0 == 0.0 {
            most = most.max(live_cells());
        }
        list = tail.into_value();
    }
    assert!(most < 20_000, "{most}");
    assert_eq!((alone.into_value(), linked.into_value(), live_cells()), ('k', 'k', 0));
}

#[test]
fn a_half_that_is_handed_down_builds_no_chain() {
    let mut half = Lazy::new(|| 7.5);
    for _ in 0..300_000 {
        let pair = Lazy::thunk(half, |half| Pair(half, Lazy::ready(true)));
        half = pair.clone().left();
        pair.force();
    }
    assert!(live_cells() < 50_000);
    assert_eq!((half.into_value(), live_cells()), (7.5, 0));
}

#[test]
fn a_collection_keeps_a_small_value_and_a_failure() {
    let failure = Lazy::<f64>::new(|| crate::error::fail("no number", ""));
    let pair = Lazy::thunk(failure, |failure| Pair(Lazy::ready(-2.0), failure));
    let (left, right) = (pair.clone().left(), pair.clone().right());
    drop(pair.into_value());
    collect_cycles();
    assert_eq!(live_cells(), 3);
    assert_eq!(left.get(), -2.0);
    assert_eq!(catch(|| right.get()).unwrap_err().message(), "no number");
}

#[test]
fn halves_that_stand_for_each_other_are_a_loop_and_are_freed() {
    let pair = Lazy::<Pair<f64, f64>>::knot();
    let (left, right) = (pair.clone().left(), pair.clone().right());
    pair.tie(Lazy::ready(Pair(right, left.clone())), "");
    drop(pair.into_value());
    collect_cycles();
    assert!(catch(|| left.get()).unwrap_err().message().contains("infinite loop"));
    drop(left);
    collect_cycles();
    assert_eq!(live_cells(), 0);
}
