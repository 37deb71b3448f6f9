hope_macros::hope! {
    dec apply : (num -> num) # num -> num;
    --- apply(f, x) <= f x;
}

fn main() {
    apply(f64::sqrt, 'x');
}
