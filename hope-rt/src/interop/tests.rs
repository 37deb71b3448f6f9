use std::cell::Cell;
use std::rc::Rc;

use crate::error::fail;
use crate::{Func, IntoFunc, IntoHope, Lazy, List, Pair, catch};

fn shown(value: impl IntoHope) -> String {
    format!("{:?}", value.into_lazy())
}

#[test]
fn collections_go_in_by_value_or_by_reference() {
    let numbers = vec![1u8, 2];
    let lists = [shown(&numbers), shown(&numbers[..]), shown([1, 2]), shown(1..3), shown(1..=2)];
    assert_eq!(lists, ["[1, 2]"; 5]);
    assert_eq!(shown(["é", ""].iter().collect::<List<_>>()), r#"["é", nil]"#);
}

#[test]
fn long_tuples_nest_to_the_right_in_both_directions() {
    let nested: Pair<f64, Pair<char, bool>> = (1, 'a', true).into();
    assert_eq!(shown(&nested), "(1, 'a', true)");
    assert_eq!(<(f64, char, bool)>::from(nested), (1.0, 'a', true));
}

#[test]
fn an_iterator_is_asked_for_each_item_once_and_no_sooner_than_needed() {
    let asked = Rc::new(Cell::new(0));
    let counter = asked.clone();
    let list = List::lazy((0..).inspect(move |_| counter.set(counter.get() + 1)));
    assert_eq!([list.iter().nth(2), list.iter().nth(2)], [Some(2.0); 2]);
    assert_eq!(asked.get(), 3);
}

#[test]
fn passing_an_element_does_not_evaluate_it() {
    let list: List<f64> = [Lazy::new(|| fail("evaluated", "")), 2.into()].into();
    assert_eq!((list.iter().count(), list.iter().nth(1)), (2, Some(2.0)));
    assert_eq!(catch(|| list.iter().next()).unwrap_err().message(), "evaluated");
}

#[test]
fn a_closure_may_return_anything_that_goes_in() {
    let describe: Func<f64, _> = (|n: f64| (n, format!("{n}"))).into_func();
    assert_eq!(shown(describe.call(7)), r#"(7, "7")"#);
}

#[test]
fn text_prints_with_width_and_precision_even_if_endless() {
    let endless = List::lazy(::std::iter::repeat('é'));
    assert_eq!(format!("{:>4}|{endless:.2}", List::from("ab")), "  ab|éé");
}
