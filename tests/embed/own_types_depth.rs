//! Deep Rust values go in and come out on a small stack, and so do those that fail half way.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::collections::BTreeMap;
use std::{mem, thread};

use hope_rt::eval;
use model::Tree;

#[hope_macros::types]
mod model {
    pub enum Tree {
        Leaf(u64),
        Fork(Box<Tree>, Box<Tree>),
        Row(Vec<Tree>),
        Table(std::collections::BTreeMap<u8, Tree>),
    }
}

fn is_leaf(tree: &Tree) -> bool {
    matches!(tree, Tree::Leaf(_))
}

hope_macros::hope! {
    uses crate::model;

    #[rust(is_leaf)] dec isTip : Tree -> bool;

    dec same, negative, failing, late : Tree -> Tree;
    --- same tree <= tree;
    --- negative tree <= Fork(tree, Leaf(0 - 1));
    --- failing tree <= Row [tree, error "no tree"];
    --- late(Leaf _) <= Leaf(0 - 1);
    --- late(Fork(left, right)) <= Fork(late left, right);
}

const DEPTH: usize = 200_000;

fn leaf() -> Box<Tree> {
    Box::new(Tree::Leaf(1))
}

fn deep(wrap: fn(Tree) -> Tree) -> Tree {
    (0..DEPTH).fold(Tree::Leaf(1), |tree, _| wrap(tree))
}

/// Takes the tree apart by a loop, which Rust's own `drop` would not.
fn depth(mut tree: Tree) -> usize {
    for levels in 0.. {
        tree = match &mut tree {
            Tree::Leaf(_) => return levels,
            Tree::Fork(left, _) => mem::replace(left, Tree::Leaf(0)),
            Tree::Row(trees) => trees.remove(0),
            Tree::Table(trees) => trees.remove(&0).unwrap(),
        };
    }
    unreachable!()
}

fn message(call: impl FnOnce() -> HopeTree) -> String {
    eval::<Tree>(call).err().unwrap().message().to_owned()
}

fn check() {
    let fork = |tree| Tree::Fork(Box::new(tree), leaf());
    for wrap in [fork, |tree| Tree::Row(vec![tree]), |tree| Tree::Table(BTreeMap::from([(0, tree)]))] {
        let tree = deep(wrap);
        assert_eq!(depth(eval(|| same(&tree)).unwrap()), DEPTH);
        assert_eq!(depth(eval(|| same(tree)).unwrap()), DEPTH);
    }
    assert!(!is_tip(deep(fork)));
    let below_zero = "the field `0` of `Tree::Leaf` does not convert: -1 is out of the range of `u64`";
    assert_eq!(message(|| negative(deep(fork))), below_zero);
    assert_eq!(message(|| late(deep(fork))), below_zero);
    assert_eq!(message(|| failing(deep(fork))), "no tree");
    let too_large = Tree::Fork(Box::new(Tree::Leaf(u64::MAX)), Box::new(deep(fork)));
    assert!(message(|| same(too_large)).ends_with("out of the range of `int`"));

    hope_rt::set_stack_limit(1 << 20);
    assert!(message(|| same(deep(fork))).starts_with("stack overflow"));
}

fn main() {
    thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}
