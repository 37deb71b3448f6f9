// What Rust's lexer reads otherwise than Hope's is refused.
fn main() {
    let _ = hope_macros::hope! {
        uses diag;
        [1, 2] // [3, 4]
    };
    let _ = hope_macros::hope! { 1 != 2 };
    let _ = hope_macros::hope! { r"raw" <> r#fn <> 'ab };
}
