//! Hope comments as doc comments. They are plain text, so what Markdown would act on is escaped:
//! otherwise rustdoc would follow links, and run indented lines as tests.

use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn comment(text: Option<&str>) -> TokenStream {
    text.unwrap_or("").trim().lines().map(|line| attribute(&escaped(line.trim()))).collect()
}

/// The comment, and then the declaration as code.
pub(super) fn of_function(text: Option<&str>, signature: &str) -> TokenStream {
    let mut docs = comment(text);
    if !docs.is_empty() {
        docs.extend(attribute(""));
    }
    let longest_run = signature.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    // Three backticks that start a line open a block, unless more follow on the line.
    docs.extend(attribute(&format!("{fence}{gap}{}{gap}{fence}", visible(signature))));
    docs
}

fn attribute(line: &str) -> TokenStream {
    let line = if line.is_empty() { String::new() } else { format!(" {line}") };
    quote!(#[doc = #line])
}

fn escaped(line: &str) -> String {
    let line = visible(line);
    let spans_pair_up = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let marker = line.find(|letter: char| !letter.is_ascii_digit());
    let (mut escaped, mut in_code) = (String::new(), false);
    for (at, letter) in line.char_indices() {
        let opens_block = Some(at) == marker
            && if at == 0 { "#>-+=~|".contains(letter) } else { ".)".contains(letter) };
        let starts_address = letter == ':' && line[at..].starts_with("://");
        if letter == '`' && spans_pair_up {
            in_code = !in_code;
        } else if !in_code && (opens_block || starts_address || "\\`*[]<".contains(letter)) {
            escaped.push('\\');
        }
        escaped.push(letter);
    }
    escaped
}

/// rustc refuses characters that change the direction of text, and some controls.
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
