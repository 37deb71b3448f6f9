//! Prints a month: `cargo run -p calendar 2024 2`. The work is done in Hope, which `build.rs`
//! translates.
#![forbid(unsafe_code)]

use std::process::ExitCode;

mod calendar {
    include!(concat!(env!("OUT_DIR"), "/calendar.rs"));
}

fn main() -> ExitCode {
    let numbers: Result<Vec<u16>, _> = std::env::args().skip(1).map(|arg| arg.parse()).collect();
    let Ok(&[year @ 1..=9999, month @ 1..=12]) = numbers.as_deref() else {
        eprintln!("usage: calendar YEAR MONTH");
        return ExitCode::FAILURE;
    };
    for line in calendar::page(year, month) {
        println!("{line}");
    }
    ExitCode::SUCCESS
}

#[test]
fn a_leap_february() {
    let page: Vec<String> = calendar::page(2024, 2).into_iter().map(String::from).collect();
    assert_eq!(page[1], "          1  2  3  4");
    assert_eq!(page[5..], ["26 27 28 29"]);
}
