//! The words of Hope and of Rust.

use std::collections::BTreeSet;
use std::sync::LazyLock;

/// Rust's keywords of every edition, its primitive types, its prelude, and the crates and macros
/// that need no `use`.
pub const RUST: &str = "\
    abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro macro_rules match mod move mut override priv pub raw \
    ref return safe self Self static struct super trait true try type typeof union unsafe unsized \
    use virtual where while yield \
    bool char str f16 f32 f64 f128 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
    AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Box Clone Copy Debug Default DoubleEndedIterator \
    Drop Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Future Hash Into \
    IntoFuture IntoIterator Iterator None Ok Option Ord PartialEq PartialOrd Result Send Sized Some \
    String Sync ToOwned ToString TryFrom TryInto Unpin Vec align_of align_of_val drop size_of \
    size_of_val \
    alloc core std clippy rustfmt assert cfg derive format matches panic test unreachable vec";

const RESERVED: &str = "abstype data dec display edit else end exit if in infix infixr infixrl \
    lambda let letrec module mu nonop private pubconst pubfun pubtype save then to type typevar use \
    uses where whererec write input _";

/// The reserved words, and every name in the module Standard.
pub static HOPE: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
    let standard = include_str!("../../../hope2rs/library/Standard.hop").lines();
    let declarations = standard.filter(|line| !line.starts_with(['!', '-', ' ']));
    declarations.chain([RESERVED]).flat_map(words_of).collect()
});

/// The names in a text of Hope.
pub fn words_of(text: &str) -> impl Iterator<Item = &str> {
    pieces(text)
        .filter(|piece| piece.starts_with(|first: char| first.is_alphabetic() || first == '_'))
}

/// Cuts a text into words, numbers, quotations without escapes, and single characters.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    std::iter::from_fn(move || {
        let length = match text.chars().next()? {
            quote @ ('"' | '\'') => text[1..].find(quote).map_or(1, |inside| inside + 2),
            first if is_in_word(first) => text.find(|it| !is_in_word(it)).unwrap_or(text.len()),
            first => first.len_utf8(),
        };
        let piece;
        (piece, text) = text.split_at(length);
        Some(piece)
    })
}
