//! A `Vec` of records that is given away goes in as it is read, and each record is dropped once.
#![forbid(unsafe_code)]
#![deny(warnings)]

use std::cell::Cell;

use hope_rt::internal::live_cells;
use hope_rt::{Error, Func, eval};
use model::Row;

#[hope_macros::types]
mod model {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Row {
        pub id: u64,
        pub name: String,
    }
}

thread_local! {
    static DROPPED: Cell<u64> = const { Cell::new(0) };
}

impl Drop for Row {
    fn drop(&mut self) {
        DROPPED.set(DROPPED.get() + 1);
    }
}

hope_macros::hope! {
    uses crate::model, lists;

    dec same : list Row -> list Row;
    --- same rows <= rows;

    dec firstId : list Row -> int;
    --- firstId rows <= (head rows).id;

    dec atFirst : (num -> num) # list Row -> num;
    --- atFirst(count, rows) <= if count 0 < 1000 then length rows else 0;
}

const ROWS: u64 = 10_000;

/// The names have every length about that which fits in a cell, in letters of one byte and of two.
fn rows() -> Vec<Row> {
    let name = |id: u64| ["a", "é"][usize::from(id % 80 < 40)].repeat((id % 40) as usize);
    (0..ROWS).map(|id| Row { id, name: name(id) }).collect()
}

fn main() -> Result<(), Error> {
    assert_eq!(first_id(rows()), 0);
    assert_eq!((DROPPED.take(), live_cells()), (ROWS, 0));

    let count = Func::new(|_: f64| live_cells() as f64);
    assert_eq!(at_first(count, rows()), ROWS as f64);
    assert_eq!((DROPPED.take(), live_cells()), (ROWS, 0));

    let mut too_large = rows();
    too_large[5000].id = u64::MAX;
    let error = eval::<Vec<Row>>(|| same(too_large)).unwrap_err();
    assert!(error.message().starts_with("the field `id` of `Row` does not convert"), "{error}");
    assert_eq!(live_cells(), 0);

    assert_eq!(eval::<Vec<Row>>(|| same(rows()))?, rows());
    assert_eq!(eval::<Vec<Row>>(|| same(rows().as_slice()))?, rows());
    Ok(())
}
