use std::cell::Cell;
use std::rc::Rc;

use crate::error::fail;
use crate::{FromHope, Func, IntoFunc, IntoHope, Lazy, List, Pair, catch};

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

#[test]
fn an_integer_comes_out_exactly_or_not_at_all() {
    let two_to = |power| 2f64.powi(power);
    assert_eq!((i8::from_hope(-128), u8::from_hope(-0.0)), (Ok(i8::MIN), Ok(0)));
    assert_eq!(i64::from_hope(-two_to(53)), Ok(-1 << 53));
    assert!(i64::from_hope(-two_to(53) - 2.0).is_err() && u128::from_hope(two_to(127)).is_err());
    assert!(i64::from_hope(two_to(63)).is_err() && u64::from_hope(two_to(64)).is_err());
    assert!(u128::from_hope(two_to(128)).is_err() && i32::from_hope(two_to(31)).is_err());
    for number in [256.0, -1.0, 0.5, -0.5, 255.5, f64::NAN, f64::INFINITY] {
        assert!(u8::from_hope(number).is_err(), "{}", number);
    }
    assert!(f32::from_hope(1e39).is_err() && f32::from_hope(f64::INFINITY).is_ok());
}

#[test]
fn values_come_out_at_any_depth_and_a_failure_is_an_error() {
    let nested = vec![(Some(Ok(1)), 'a', "b"), (Some(Err("no")), 'c', "")];
    let out = Vec::<(Option<Result<u8, String>>, char, String)>::from_hope(nested).unwrap();
    assert_eq!(out, [(Some(Ok(1)), 'a', "b".into()), (Some(Err("no".into())), 'c', "".into())]);

    let failing: List<f64> = [Lazy::new(|| fail("evaluated", "here"))].into();
    assert_eq!(Vec::<Lazy<f64>>::from_hope(&failing).unwrap().len(), 1);
    assert_eq!(format!("{:?}", Vec::<f64>::from_hope(&failing)), "Err(evaluated (at here))");
}

#[test]
fn an_integer_goes_in_exactly_or_not_at_all() {
    assert_eq!(
        [f64::from_hope(i64::MIN), f64::from_hope(3u128 << 100)],
        [Ok(-(2f64.powi(63))), Ok(3.0 * 2f64.powi(100))]
    );
    assert!(
        f64::from_hope((1u64 << 53) + 1).is_err() && f64::from_hope(-(1i64 << 53) - 1).is_err()
    );
    assert!(f64::from_hope(i64::MAX).is_err() && f64::from_hope(u128::MAX).is_err());
}
