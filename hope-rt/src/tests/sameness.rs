//! What is remembered of a cell that is compared with itself, and of a literal.

use crate::internal::{Order, lazy_text, live_cells};
use crate::{Lazy, List, Value, catch};

fn list<T: Value>(head: T, tail: Lazy<List<T>>) -> Lazy<List<T>> {
    Lazy::ready(List::Cons(Lazy::ready(head), tail))
}

#[test]
fn a_cell_that_equals_itself_still_differs_from_others_and_is_freed() {
    let [one, two] = [1.0, 2.0].map(|head| list(head, Lazy::ready(List::Nil)));
    for _ in 0..2 {
        assert_eq!([one.compare(&one), two.compare(&two)], [Order::Equal; 2]);
        assert_eq!(one.compare(&two), Order::Less);
    }
    drop((one, two.into_value()));
    assert_eq!(live_cells(), 0);
}

#[test]
fn a_list_with_a_nan_equals_itself_but_one_with_a_failure_fails_each_time() {
    let nan = list(f64::NAN, Lazy::ready(List::Nil));
    let failing = list('a', Lazy::new(|| crate::error::fail("no tail", "here")));
    for _ in 0..2 {
        assert_eq!(nan.compare(&nan), Order::Equal);
        assert!(catch(|| failing.compare(&failing)).is_err());
    }
}

#[test]
fn a_literal_is_built_once_unless_it_is_long() {
    let long: &str = "é".repeat(1000).leak();
    for (literal, is_kept) in [(&long[..4], true), (&long[..200], true), (long, false)] {
        let [first, second] = [literal; 2].map(lazy_text);
        assert_eq!(first.is_same_handle(&second), is_kept);
        assert_eq!([first, second].map(|text| text.get().to_string()), [literal; 2]);
    }
}
