//! The fuzzer's way in.

use super::{Dialect, Options, compile};
use crate::core::{Equality, debug_check};
use crate::diagnostic::{Severity, Style, render};
use crate::pipeline::on_large_stack;
use crate::source::{Input, LibraryOnly, decode};

/// Panics unless, in each dialect, the bytes give either sound Core or errors that can be shown.
pub fn exercise_front_end(bytes: &[u8]) {
    let input = Input { name: "main.hop".into(), path: None, text: decode(bytes) };
    on_large_stack(|| {
        for dialect in [Dialect::Paterson, Dialect::Edinburgh1980] {
            let options = Options { dialect, exports: true, warnings: true, ..Options::default() };
            let compiled = compile(input.clone(), &options, &mut LibraryOnly);
            render(&compiled.diagnostics, &compiled.sources, Style::Plain);
            let has_errors = compiled.diagnostics.iter().any(|it| it.severity == Severity::Error);
            assert_eq!(compiled.program.is_none(), has_errors);
            compiled.program.inspect(|it| debug_check(it, Equality::UpToSynonyms, "lowering"));
        }
    });
}
