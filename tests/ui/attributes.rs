// Attributes that are wrong in themselves, or in their place.
hope_macros::hope! {
    #[inline]
    dec unknown : num;

    #[rust(1 + 2)]
    dec notPath : num;

    #[rust(f64::sqrt)]
    dec one, two : num -> num;

    #[rust(f64::sqrt)] #[rust(f64::cbrt)]
    dec doubly : num -> num;

    #[rust(many)]
    dec many : num # num # num # num # num # num # num -> num # num # num # num # num # num -> num;

    #[rust(Vec<f64>)]
    abstype vector alpha;

    #[rust(String)]
    abstype this, that;

    #[rust(dyn Send)]
    abstype unsized;

    #[rust(String)]
    type misplaced == num;

    #[rust(&str)]
    data borrowed == borrowed;

    #[rust(f64::sqrt)]
    dec root : num -> num;
    --- root n <= n;

    #[derive(Hash)]
    type synonym == num;

    #[derive(Serialise)]
    data misspelt == misspelt;

    #[derive(Default)]
    data underivable == underivable;
}

fn main() {}
