//! The other two languages come through the same macros.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::{hope, include_hope};

include_hope!("peano.hll");

mod edinburgh {
    super::hope! {
        #![dialect = "1980"]
        dec double : num -> num
        --- double(n) <= n + n
    }
}

mod inline {
    super::hope!(#![dialect = "hll"] r"twice = \f x -> f (f x);");
}

fn main() {
    let one = Nat::S(Nat::Z.into());
    assert_eq!(format!("{:?}", goal(&one, Nat::Z)), "S (S Z)");
    assert_eq!(goal_2(), one);
    assert_eq!(edinburgh::double(4), 8.0);
    assert_eq!(inline::twice(|n: f64| n * n, 3), 81.0);
}
