//! `#[types]` and `#[rust] data` on every form of type, and on names that Hope or Rust reserves.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::ops::{Bound, Range};
use std::time::Duration;

use hope_macros::hope;
use hope_rt::{Error, List, eval};
use model::*;

#[hope_macros::types]
mod model {
    use std::borrow::Cow;
    use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
    use std::sync::Arc;
    use std::time::Duration;

    pub type Id = u64;
    type Table<T> = HashMap<Id, T>;

    #[derive(Clone, Debug, PartialEq)]
    pub struct Unit;

    #[derive(Clone, Debug, PartialEq)]
    pub struct Line(pub f32, pub (i8, char));

    #[derive(Clone, Debug, PartialEq)]
    pub enum Shape {
        Line(Line),
        Open,
        Empty {},
        Pair((u8, u8)),
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub enum Door {
        Open = 3,
        X,
        No,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Only {
        Only(u8),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Number(i128),
        Block(Vec<Stmt>, Option<Box<Self>>),
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Stmt {
        Expr(Expr),
        Let { name: Arc<str>, value: Expr },
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Index<K: Clone, V> {
        pub entries: BTreeMap<K, V>,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Indices<X: Clone>(pub Vec<Index<X, bool>>);

    #[derive(Clone, Debug, PartialEq)]
    pub struct Everything {
        pub r#type: Cow<'static, str>,
        pub end: (Id, String),
        pub data: Result<[u8; 2], Box<str>>,
        pub größe: Table<VecDeque<usize>>,
        pub doors: HashSet<Door>,
        #[hope(opaque)]
        pub wait: Option<Duration>,
        pub shapes: (Unit, Vec<Shape>, Only),
        pub indices: Indices<u32>,
    }

    /// It is not `Clone`, it has a private field, and it has a destructor.
    #[derive(Debug, PartialEq)]
    pub(crate) struct Ticket {
        number: Id,
    }

    impl Ticket {
        pub fn new(number: Id) -> Ticket {
            Ticket { number }
        }
    }

    impl Drop for Ticket {
        fn drop(&mut self) {
            self.number = 0;
        }
    }

    #[hope(skip)]
    pub struct View<'a>(pub &'a str);
}

struct Point {
    unit_price: u8,
    r#in: (u8, u8),
}

fn renumbered(tickets: &[Ticket]) -> Vec<Ticket> {
    (1..=tickets.len() as u64).map(Ticket::new).collect()
}

hope! {
    uses crate::model, lists;

    dec same : Everything -> Everything;
    --- same all <= all.(type == all.type <> "!", wait == all.wait);

    dec turn : Door -> Door;
    --- turn Door_Open <= Door_X;
    --- turn Door_X <= Door_No;
    --- turn Door_No <= Door_Open;

    dec reach : Shape -> num;
    --- reach(Shape_Line(Line(length, _))) <= length;
    --- reach _ <= 0;

    dec literals : Expr -> list int;
    --- literals(Number n) <= [n];
    --- literals(all & Block(body, _)) <=
        concat(map (lambda Expr e => literals e | Let(value == e) => literals e) body);

    dec find : Index(alpha, beta) # alpha -> maybe beta;
    --- find(index, key) <= lookup(key, index.entries);

    #[rust(renumbered)] dec renumber : list Ticket -> list Ticket;

    dec numbers : list Ticket -> list int;
    --- numbers <= map (.number);

    dec each : (int -> Ticket) -> list Ticket;
    --- each f <= map f [1, 2];

    dec count : list alpha -> num;
    --- count <= length;

    #[rust(Bound)]
    data limit alpha == included alpha ++ excluded alpha ++ unbounded;

    #[rust(Range<u32>)]
    data span == span(start : int, end : int);

    #[rust(Point)]
    data spot == Point(unitPrice : int, in : int # int);

    dec upper : span -> limit int;
    --- upper range <= excluded range.end;

    dec flip : spot -> spot;
    --- flip(Point(price, (x, y))) <= Point(x, (price, y));
}

fn main() -> Result<(), Error> {
    let everything = Everything {
        r#type: "a".into(),
        end: (1 << 62, "é".into()),
        data: Ok([1, 2]),
        größe: HashMap::from([(7, VecDeque::from([1, 2]))]),
        doors: HashSet::from([Door::X, Door::No]),
        wait: Some(Duration::from_secs(1)),
        shapes: (Unit, vec![Shape::Open, Shape::Empty {}, Shape::Pair((1, 2))], Only::Only(1)),
        indices: Indices(vec![Index { entries: BTreeMap::from([(1, true)]) }]),
    };
    assert_eq!(eval(|| same(&everything)), Ok(Everything { r#type: "a!".into(), ..everything.clone() }));
    let error = eval::<Everything>(|| same(Everything { end: (u64::MAX, String::new()), ..everything }));
    let expected = "the field `end` of `Everything` does not convert: 18446744073709551615 is out of the range of `int`";
    assert_eq!(error.unwrap_err().message(), expected);

    assert_eq!(eval(|| [Door::Open, Door::X, Door::No].map(turn)), Ok([Door::X, Door::No, Door::Open]));
    assert_eq!(eval(|| reach(Shape::Line(Line(1.5, (1, 'a'))))), Ok(1.5));
    let body = vec![Stmt::Expr(Expr::Number(1)), Stmt::Let { name: "x".into(), value: Expr::Number(2) }];
    assert_eq!(eval(|| literals(Expr::Block(body, None))), Ok(vec![1, 2]));
    let index = Index { entries: BTreeMap::from([(u64::MAX >> 1, "last")]) };
    assert_eq!(eval(|| find(&index, u64::MAX >> 1)), Ok(Some("last".to_owned())));

    assert_eq!(eval(|| numbers(renumber(&[Ticket::new(9), Ticket::new(9)]))), Ok(vec![1, 2]));
    assert_eq!(eval(|| numbers(List::lazy((5..7).map(Ticket::new)))), Ok(vec![5, 6]));
    assert_eq!(eval(|| each(|number: i64| Ticket::new(number.unsigned_abs()))), Ok([1, 2].map(Ticket::new)));
    assert_eq!(eval(|| count([Ticket::new(1)])), Ok(View("a").0.len()));

    assert_eq!(eval(|| upper(1..4)), Ok(Bound::Excluded(4_u8)));
    let flipped: Point = eval(|| flip(Point { unit_price: 1, r#in: (2, 3) }))?;
    assert_eq!((flipped.unit_price, flipped.r#in), (2, (1, 3)));
    Ok(())
}
