//! The front end's messages, and its behaviour on damaged and oversized programs. The suite runs
//! the programs that it accepts.

mod damaged;
mod messages;

use super::{Checked, emit, front_end};
use crate::base::diagnostic::{Style, render};
use crate::base::on_large_stack;
use crate::base::source::{Found, Input};

/// The messages for a program, whose modules follow it, each after a line `==> NAME.hop`. A program
/// that is accepted must give what parses as Rust.
fn messages(files: &str) -> String {
    let input = |name: &str, text: &str| Input {
        name: name.into(),
        path: Some(name.into()),
        text: text.into(),
    };
    let mut parts = files.split("\n==> ");
    let main = input("main.hop", parts.next().unwrap());
    let modules: Vec<_> = parts.filter_map(|part| part.split_once('\n')).collect();
    let mut read = |path: &std::path::Path| {
        let found = modules.iter().find(|(name, _)| path.to_str() == Some(name));
        found.map_or(Found::Missing, |(name, text)| Found::File(input(name, text)))
    };
    on_large_stack(|| {
        let Checked { sources, diagnostics, program } = front_end(main, &mut read);
        match program {
            Some(program) => _ = syn::parse2::<syn::File>(emit(&program, "main.hop")).unwrap(),
            None => assert!(!diagnostics.is_empty()),
        }
        render(&diagnostics, &sources, Style::Plain)
    })
}
