//! Named fields in the token form, in exports, and through serde.
#![forbid(unsafe_code)]
#![deny(warnings)]

use hope_macros::hope;
use serde_json::{from_str, to_string};
use shapes::Shape;

mod shapes {
    hope_macros::hope! {
        #![export]
        uses int, hope_rt::maybe;

        #[derive(Eq, Hash, Serialize, Deserialize)]
        data point == point(x : int, y : int);

        #[derive(Serialize, Deserialize)]
        data shape == dot ++ ray point ++ line(from : point, to : point, type : maybe (list char))
            ++ ring(outerRadius : num);
    }
}

fn across(Point::Point { x, .. }: &Point) -> i64 {
    x.get()
}

hope! {
    uses crate::shapes, list;

    data track == track(start : point, rest : list point);

    #[rust(across)] dec xOf : point -> int;

    dec moved : track -> list point;
    --- moved(all & track(rest == points)) <= all.start.(x == all.start.y + 9223372036854775000) :: points;

    dec xs : list point -> list int;
    --- xs points <= map (.x) points <> map xOf points;
}

fn main() {
    let point = Point::Point { x: 1.into(), y: 807.into() };
    let track = Track::Track { start: point.clone().into(), rest: [&point].into() };
    assert_eq!(Vec::from(xs(moved(track))), [i64::MAX, 1, i64::MAX, 1]);
    assert_eq!(hope! { uses crate::shapes; $point.y - $point.(x == 7).x }, 800);

    let text = r#"[{"Line":{"from":{"Point":{"x":1,"y":2}},"to":{"Point":{"x":3,"y":4}},"type":"a"}},"Dot",{"Ring":{"outer_radius":1.5}}]"#;
    assert_eq!(to_string(&from_str::<Vec<Shape>>(text).unwrap()).unwrap(), text);

    let untidy = r#"{"Line": {"to": {"Point": [3, 4]}, "colour": [1], "from": {"Point": {"y": 2, "x": 1}}}}"#;
    let shown = "line (from == point (x == 1, y == 2), to == point (x == 3, y == 4), type == No)";
    assert_eq!(format!("{:?}", from_str::<Shape>(untidy).unwrap()), shown);
    for (faulty, fault) in [(r#"{"x": 1}"#, "missing field `y`"), (r#"{"x": 1, "x": 1}"#, "duplicate field `x`")] {
        let error = from_str::<Point>(&format!(r#"{{"Point": {faulty}}}"#)).unwrap_err();
        assert!(error.to_string().starts_with(fault), "{error}");
    }
}
