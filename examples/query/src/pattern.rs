//! Regular expressions, which Hope takes from Rust.

use hope_rt::Opaque;
use regex::Regex;

fn compile(source: String) -> Result<Opaque<Regex>, String> {
    Regex::new(&source).map(Opaque::new).map_err(|error| error.to_string())
}

fn is_match(pattern: Opaque<Regex>, text: String) -> bool {
    pattern.is_match(&text)
}

hope_macros::hope! {
    #![export]
    uses hope_rt::sums;

    #[rust(Regex)]
    abstype pattern;

    /// A pattern, or what is wrong with its source.
    #[rust(compile)]
    dec regex : list char -> list char OR pattern;

    #[rust(is_match)]
    dec matches : pattern -> list char -> bool;
}
