//! The numbers game from Countdown: `cargo run -p countdown 765 1 3 7 10 25 50` finds a sum that
//! makes 765 from the other numbers.
//!
//! Hope lists every sum that can be made, and there are hundreds of thousands. Rust takes from that
//! list as from any iterator, so the search goes only as far as the first answer.
#![forbid(unsafe_code)]

use std::fmt;
use std::process::ExitCode;

use hope_macros::hope;

hope! {
    #![exhaustive]
    uses lists;

    /// A calculation in whole numbers above zero.
    data term == number num ++ apply(term # char # term);

    /// Each way to deal the numbers into two hands.
    dec deals : list num -> list (list num # list num);
    --- deals [] <= [([], [])];
    --- deals(n :: rest) <=
        concat(map (lambda (left, right) => [(n :: left, right), (left, n :: right)]) (deals rest));

    /// What two terms make together. The larger goes first, which spares the mirror images.
    dec combine : (num # term) # (num # term) -> list (num # term);
    --- combine((a, x), (b, y)) <=
        if a < b then []
        else option(true, a + b, '+') <> option(a > b, a - b, '-')
            <> option(b > 1, a * b, '*') <> option(b > 1 and a mod b = 0, a / b, '/')
        where option == (lambda (is_allowed, value, operator) =>
            if is_allowed then [(value, apply(x, operator, y))] else []);

    /// Every term that uses all of the numbers, after its value.
    dec terms : list num -> list (num # term);
    --- terms [n] <= [(n, number n)];
    --- terms numbers <= concat(map across (filter has_two_hands (deals numbers)))
        where has_two_hands == (lambda (left, right) => left /= [] and right /= [])
        where across == (lambda (left, right) =>
            let ys == terms right in
            concat(map (lambda x => concat(map combine (dist(x, ys)))) (terms left)));

    /// Every term that uses some of the numbers.
    dec search : list num -> list (num # term);
    --- search numbers <= concat(map (lambda (_, chosen) => terms chosen) (deals numbers));
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Number(number) => write!(formatter, "{number}"),
            Term::Apply(left, operator, right) => write!(formatter, "({left} {operator} {right})"),
        }
    }
}

fn solve(target: u32, numbers: &[u32]) -> Option<Term> {
    let mut found = search(numbers).into_iter().map(<(f64, Term)>::from);
    found.find(|(value, _)| *value == f64::from(target)).map(|(_, term)| term)
}

fn main() -> ExitCode {
    let numbers: Result<Vec<u32>, _> = std::env::args().skip(1).map(|arg| arg.parse()).collect();
    let Ok([target, numbers @ ..]) = numbers.as_deref() else {
        eprintln!("usage: countdown TARGET NUMBER...");
        return ExitCode::FAILURE;
    };
    match solve(*target, numbers) {
        Some(term) => println!("{target} = {term}"),
        None => println!("{target} cannot be made"),
    }
    ExitCode::SUCCESS
}

#[test]
fn finds_an_answer_if_there_is_one() {
    assert_eq!(solve(28, &[2, 3, 10]).unwrap().to_string(), "((10 * 3) - 2)");
    assert_eq!(solve(29, &[2, 3, 10]), None);
}

#[test]
fn stops_at_the_first_answer() {
    // There are more terms than could ever be listed.
    let numbers: Vec<u32> = (1..=40).collect();
    assert_eq!(solve(3, &numbers).unwrap().to_string(), "(2 + 1)");
}
