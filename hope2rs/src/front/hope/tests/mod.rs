//! Tests of the whole front end, on programs held in memory.

mod damaged;
mod definitions;
mod extensions;
#[cfg(feature = "session")]
mod interactive;
mod limits;
mod lowering;
mod matching;
mod modules;
mod names;
mod syntax;
mod types;
mod warnings;

use std::path::Path;

use super::compile;
use crate::base::diagnostic::{Style, render};
use crate::base::source::{Found, Input, LibraryOnly, Loader};
use crate::base::{Options, Purpose, Warnings, on_large_stack};
use crate::core::{Equality, check};
use crate::front::compiled::Compiled;

/// A program and its modules. Each module starts at a line such as `=== name`.
struct Files<'a>(&'a str);

impl Files<'_> {
    fn input(name: &str, text: &str) -> Input {
        let name = format!("{name}.hop");
        Input { path: Some(name.clone().into()), name, text: text.into() }
    }

    fn main(&self) -> Input {
        Files::input("main", self.0.split("\n=== ").next().unwrap_or_default())
    }
}

impl Loader for Files<'_> {
    fn find(&mut self, module: &str, _: Option<&Path>) -> Found {
        let mut modules = self.0.split("\n=== ").skip(1).filter_map(|it| it.split_once('\n'));
        match modules.find(|(name, _)| *name == module) {
            Some((name, text)) => Found::File(Files::input(name, text)),
            None if module == "main" => Found::File(self.main()),
            None if module == "locked" => Found::Unreadable("permission denied".into()),
            None => LibraryOnly.find(module, None),
        }
    }
}

pub(crate) fn everything() -> Options {
    Options { purpose: Purpose::Translation, warnings: Warnings::Report, ..Options::default() }
}

/// Compiles a program, and checks its Core if there is any.
pub(crate) fn compiled(text: &str, options: &Options) -> Compiled {
    let mut files = Files(text);
    let compiled = compile(files.main(), options, &mut files);
    if let Some(program) = &compiled.program {
        check(program, Equality::UpToSynonyms, "lowering");
    }
    compiled
}

pub(crate) fn messages(text: &str, options: &Options) -> String {
    on_large_stack(|| {
        let compiled = compiled(text, options);
        render(&compiled.diagnostics, &compiled.sources, Style::Plain)
    })
}

/// Defines a test for each program, which pins all that is said about it.
macro_rules! diagnostics {
    ($options:expr; $($name:ident: $text:expr,)*) => {$(
        #[test]
        fn $name() {
            let messages = $crate::front::hope::tests::messages($text, &$options);
            assert!(!messages.is_empty(), "the program is accepted");
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(stringify!($name), messages);
            });
        }
    )*};
}
pub(crate) use diagnostics;
