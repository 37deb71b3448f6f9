//! A Hope program's `main` can be the crate's own.
#![forbid(unsafe_code)]
#![deny(warnings)]

hope_macros::hope! {
    write if 6 * 7 = 42 then "ok\n" else error "wrong";
}
