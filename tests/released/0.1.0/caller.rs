// A user's Rust, written against `tour.rs`. The test supplies the name `tour`.
use hope_rt::{Func, Lazy, List, Pair, catch};
// Generated code takes these paths where a program's own type has the name.
use hope_rt::internal::{Func as _, IntoFunc, IntoHope, Lazy as _, List as _, Pair as _};
use hope_rt::internal::{Level, Relation, Value};

const LEVELS: [Level; 7] =
    [Level::Comma, Level::Lambda, Level::Let, Level::Where, Level::If, Level::Application, Level::Atom];

pub fn main() {
    let tree = tour::insert('b', tour::insert('a', tour::Tree::Leaf));
    assert_eq!(format!("{tree:?}"), "Node (Leaf, 'a', Node (Leaf, 'b', Leaf))");
    assert!(tree == tree.clone() && tree > tour::Tree::Leaf);
    assert_eq!(tour::twice(|n: f64| n * 3.0, 2), 18.0);
    assert_eq!(tour::twice(Func::new(|n: f64| n + 1.0), Lazy::new(|| 1.0)), 3.0);
    let Pair(odd, even) = tour::halves("abcde");
    assert_eq!((String::from(odd.get()), even.get().to_string()), ("ace".into(), "bd".into()));
    let Pair(odd, _) = tour::halves(List::lazy(1..));
    assert_eq!(odd.get().iter().nth(2), Some(5.0));
    assert_eq!(Vec::from_iter(tour::squares()), [1.0, 4.0, 9.0, 16.0]);
    let order = hope_rt::internal::compare::<List<f64>>(&tour::squares(), List::Nil, "here");
    assert!(order == Relation::Greater);
    assert!(catch(tour::missing).unwrap_err().message().starts_with("undefined name"));
}
