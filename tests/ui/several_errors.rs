// A syntax, a scope and a type error all show at once, and the calls below add nothing.
hope_macros::hope! {
    data shape == dot ++ line num;

    dec double, half, third : num -> num;
    --- double n <= n + then;
    --- half n <= duoble n / 4;
    --- third n <= n / "three";
}

mod elsewhere {
    use super::*;

    fn quarter() -> f64 {
        half(half(1))
    }
}

fn main() {
    hope_macros::hope! { dec local : nmu; }
    local();
    let _: Shape = Shape::Line(double(half(third(1))).into());
}
