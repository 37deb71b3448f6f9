//! Source text for comments in the output.

use super::{Sources, Span, UNDECODED};

/// Room on a span's line for what is part of its statement, such as `--- (` or `));`. A line with
/// more on it holds other statements too.
const MARGIN: usize = 12;

impl Sources {
    /// The text of each span, on lines of its own, with the keywords and brackets round it.
    pub fn quote(&self, spans: impl Iterator<Item = Span>) -> String {
        let quote = |Span { file, start, end }: Span| {
            let (text, start, end) = (&self.file(file).text, start as usize, end as usize);
            let before =
                text[..start].bytes().rev().take(MARGIN).position(|byte| b"\n;".contains(&byte));
            let before = before.or((start < MARGIN).then_some(start)).unwrap_or(0);
            let after = text[end..].bytes().take_while(|byte| b") ".contains(byte)).count();
            let after = after + usize::from(text[end + after..].starts_with(';'));
            text[start - before..end + after].trim()
        };
        spans
            .map(quote)
            .collect::<Vec<_>>()
            .join("\n")
            .replace('\u{a0}', " ")
            .replace(UNDECODED, "\u{fffd}")
    }
}
