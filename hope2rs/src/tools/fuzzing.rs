//! The fuzzer's way in.

use crate::base::diagnostic::{Severity, Style, render};
use crate::base::on_large_stack;
use crate::base::source::{Input, LibraryOnly, decode, normalise};
use crate::base::{Dialect, Options, Purpose, Warnings};
use crate::core::{Equality, check};
use crate::front::hope::compile;

/// Panics unless, in each dialect, the bytes give either sound Core or errors that can be shown.
pub fn exercise_front_end(bytes: &[u8]) {
    let input = Input { name: "main.hop".into(), path: None, text: normalise(&decode(bytes)) };
    on_large_stack(|| {
        for dialect in [Dialect::Hope, Dialect::Hope1980] {
            let (purpose, warnings) = (Purpose::Translation, Warnings::Report);
            let options = Options { dialect, purpose, warnings, ..Options::default() };
            let compiled = compile(input.clone(), &options, &mut LibraryOnly);
            render(&compiled.diagnostics, &compiled.sources, Style::Plain);
            let has_errors =
                compiled.diagnostics.iter().any(|found| found.severity == Severity::Error);
            assert_eq!(compiled.program.is_none(), has_errors);
            compiled.program.inspect(|program| check(program, Equality::UpToSynonyms, "lowering"));
        }
    });
}
