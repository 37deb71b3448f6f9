//! Implementations of `Value`'s hidden items that try to make the collector free what is in use.

use std::cell::Cell;

use hope_rt::internal::{self as rt, Data, Order, Shape, Tracer, collect_cycles};
use hope_rt::{Lazy, List, Pair, Value};

macro_rules! value {
    ($name:ident, $trace:expr) => {
        impl Value for $name {
            fn compare(&self, _: &Self) -> Order {
                Order::Equal
            }
            fn shape(self) -> Shape {
                Shape::Nil
            }
            fn trace_fields(&self, tracer: &mut Tracer) {
                ($trace)(self, tracer)
            }
        }
        impl Data for $name {}
        rt::data!(@itself [] $name);
    };
}

/// Its destructor keeps a borrow of its neighbour, which is garbage too.
#[derive(Clone)]
struct Node(Lazy<Node>, Vec<u64>);
value!(Node, |node: &Node, tracer| node.0.trace(tracer));

thread_local!(static KEPT: Cell<Option<&'static Node>> = const { Cell::new(None) });

impl Drop for Node {
    fn drop(&mut self) {
        if self.0.is_ready() {
            KEPT.set(Some(Box::leak(Box::new(self.0.clone())).force()));
        }
    }
}

pub fn destructor() {
    let first = Lazy::<Node>::knot();
    let second = Lazy::ready(Node(first.clone(), vec![7; 4]));
    first.tie(Lazy::ready(Node(second, vec![7; 4])), "");
    first.force();
    drop(first);
    collect_cycles();
    let kept = KEPT.get().unwrap();
    assert_eq!(kept.1, [7; 4]);
    let cut = hope_rt::catch(|| kept.0.force().1.clone());
    assert!(cut.unwrap_err().message().contains("has been freed"));
}

/// It also reports a handle that lies in the next cell.
#[derive(Clone)]
struct Wrapper(Lazy<Pair<List<f64>, Wrapper>>);
value!(Wrapper, |wrapper: &Wrapper, tracer: &mut Tracer| {
    wrapper.0.trace(tracer);
    wrapper.0.force().0.trace(tracer)
});

pub fn trace() {
    let knot = Lazy::<Wrapper>::knot();
    let spare = Lazy::ready(List::<f64>::from([0]));
    let list = Lazy::ready(List::<f64>::from([7, 8]));
    let pair = Lazy::ready(Pair(list.clone(), knot.clone()));
    drop(spare);
    knot.tie(Lazy::ready(Wrapper(pair)), "");
    drop(knot);
    let borrowed = list.force();
    collect_cycles();
    let _others: Vec<List<f64>> = (0..9).map(|_| [1, 2].into()).collect();
    assert_eq!(format!("{borrowed:?}"), "[7, 8]");
}
