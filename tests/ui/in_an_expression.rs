fn main() {
    let limit = 3;
    let _: f64 = hope_macros::hope! { dec a : num; --- a <= 'a'; sum [$limit] };
    let _ = hope_macros::hope! { 1; 2 };
    let _ = hope_macros::hope! { 1 + $missing };
}
