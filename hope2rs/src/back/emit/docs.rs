//! Hope comments as doc comments. A `!` comment is plain text, so what Markdown would act on is escaped:
//! otherwise rustdoc would follow links, and run indented lines as tests.

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use crate::base::markdown;

/// Opens each line of a comment that was written with `///`, and so is Markdown already. Unicode
/// sets this code aside for a program's inner use.
pub const MARKDOWN: char = '\u{fdd0}';

fn comment(text: Option<&str>) -> TokenStream {
    let line = |line: &str| match line.strip_prefix(MARKDOWN) {
        Some(markdown) => quote!(#[doc = #markdown]),
        None => attribute(&escaped(line.trim())),
    };
    text.unwrap_or("").trim().lines().map(line).collect()
}

/// The docs of a type or a constructor. In a host every item has some, for `missing_docs`.
pub(super) fn of_item(cx: &Context, text: Option<&str>, kind: &str, name: &str) -> TokenStream {
    let docs = comment(text);
    match name {
        _ if !docs.is_empty() || cx.options.host.module.is_none() => docs,
        "" => attribute("A recursive type that has no name in Hope."),
        _ => attribute(&format!("The Hope {kind} {}.", code(name))),
    }
}

/// The comment, and then the declaration as code.
pub(super) fn of_function(text: Option<&str>, signature: &str) -> TokenStream {
    let mut docs = comment(text);
    if !docs.is_empty() {
        docs.extend(attribute(""));
    }
    docs.extend(attribute(&code(signature)));
    docs
}

fn code(text: &str) -> String {
    let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    // Three backticks that start a line open a block, unless more follow on the line.
    format!("{fence}{gap}{}{gap}{fence}", visible(text))
}

/// Starts a doc attribute that is to be printed as a plain comment. `visible` lets no text do so.
pub(super) const REMARK: char = '\u{1}';

/// A plain comment. A macro's output has none, since rustdoc would take it for documentation.
pub(super) fn remark(cx: &Context, text: &str) -> TokenStream {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !cx.options.host.is_macro());
    let lines = lines.map(|line| format!("{REMARK}{}", visible(line.trim_end())));
    quote!(#(#[doc = #lines])*)
}

fn attribute(line: &str) -> TokenStream {
    let line = if line.is_empty() { String::new() } else { format!(" {line}") };
    quote!(#[doc = #line])
}

fn escaped(line: &str) -> String {
    markdown::escape(&visible(line))
}

/// The text with escapes for what rustc refuses: controls, and changes of direction.
fn visible(text: &str) -> String {
    let show = |letter: char| match letter {
        '\t' => " ".to_owned(),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{200b}' | '\u{ad}' | '\u{2060}' => {
            letter.escape_unicode().to_string()
        }
        _ if letter.is_control() => letter.escape_unicode().to_string(),
        _ => letter.to_string(),
    };
    text.chars().map(show).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(escaped("```"), r"\`\`\`");
        assert_eq!(
            escaped("- takes [x] or <b>, as `f [x]` does"),
            r"\- takes \[x\] or \<b>, as `f [x]` does"
        );
        assert_eq!(escaped("1. first"), r"1\. first");
        assert_eq!(escaped("a\u{202e}b"), r"a\\u{202e}b");
    }
}
