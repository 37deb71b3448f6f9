//! Characters that belong to no token, most of them pasted from typeset text.

use super::lexer::invalid;
use super::{Lexer, Token, TokenKind};
use crate::base::diagnostic::{Diagnostic, not_utf8};
use crate::base::source::{Span, UNDECODED};

/// Each character, its name, and what was meant.
const CONFUSABLES: [(char, &str, &str); 26] = [
    ('‘', "left single quotation mark", "'"),
    ('’', "right single quotation mark", "'"),
    ('‚', "low single quotation mark", "'"),
    ('′', "prime", "'"),
    ('´', "acute accent", "'"),
    ('“', "left double quotation mark", "\""),
    ('”', "right double quotation mark", "\""),
    ('„', "low double quotation mark", "\""),
    ('″', "double prime", "\""),
    ('‐', "hyphen", "-"),
    ('‑', "non-breaking hyphen", "-"),
    ('‒', "figure dash", "-"),
    ('–', "en dash", "-"),
    ('−', "minus sign", "-"),
    ('—', "em dash", "---"),
    ('―', "horizontal bar", "---"),
    ('×', "multiplication sign", "#"),
    ('∗', "asterisk operator", "*"),
    ('÷', "division sign", "/"),
    ('→', "rightwards arrow", "->"),
    ('⇒', "rightwards double arrow", "=>"),
    ('⇐', "leftwards double arrow", "<="),
    ('≤', "less-than or equal to", "=<"),
    ('≥', "greater-than or equal to", ">="),
    ('≠', "not equal to", "/="),
    ('\u{37e}', "Greek question mark", ";"),
];

pub(super) fn stray(lexer: &mut Lexer, character: char, start: usize) -> TokenKind {
    let span = lexer.span_from(start);
    if character == UNDECODED {
        lexer.pass_while(|next| next == UNDECODED);
        return invalid(not_utf8(span));
    }
    let code = format!("U+{:04X}", u32::from(character));
    let Some((_, name, plain)) = CONFUSABLES.iter().find(|row| row.0 == character) else {
        // After a NUL there is no text worth reading, but there would be hundreds of errors.
        lexer.pass_while(|next| next == character || character == '\0');
        let is_visible = character.escape_debug().len() == 1;
        let shown = if is_visible { format!("`{character}` ({code})") } else { code };
        let error = Diagnostic::error(span, format!("the character {shown} is not part of Hope"));
        return invalid(match character {
            '\0' => error.note("the file may not be text, or be UTF-16 with no byte order mark"),
            '\u{1b}' => {
                error.note("it starts a terminal's colour code, so this may be saved output")
            }
            _ => error.label("allowed only in a literal or a comment"),
        });
    };
    skip_quotation(lexer, plain);
    let message = format!("the character `{character}` ({code}, {name}) is not part of Hope");
    let help = match *plain {
        "-" | "---" => "write the plain `-`, or `---` to start an equation".into(),
        "#" => "write `*` between numbers, or `#` between types".into(),
        _ => format!("write the plain `{plain}`"),
    };
    let error = Diagnostic::error(span, message).help(help);
    invalid(if *plain == "#" { error } else { error.replace(span, *plain) })
}

impl Token {
    /// The error for a `!=` after this token, which is a comment however much it looks like an
    /// operator. The text is that of the whole file.
    pub fn hidden_inequality(&self, text: &str) -> Option<Diagnostic> {
        let rest = text[self.span.end as usize..].trim_start_matches([' ', '\t']);
        let is_operator = rest.starts_with("!=") && !rest.starts_with("!===");
        let start = (text.len() - rest.len()) as u32;
        let span = Span { start, end: start + 2, ..self.span };
        (is_operator && !self.ends_statement()).then(|| {
            Diagnostic::error(span, "the rest of this line is a comment")
                .help("`!` starts a comment; \"not equal\" is `/=`")
                .replace(span, "/=")
        })
    }
}

/// Passes over what a curly quote opens, so that a `;` or `!` inside it causes no second error.
fn skip_quotation(lexer: &mut Lexer, plain: &str) {
    let (closers, reach): (&[char], usize) = match plain {
        "\"" => (&['”', '“', '"'], 1000),
        "'" => (&['’', '\''], 3),
        _ => return,
    };
    let mut line = lexer.rest().char_indices().take(reach).take_while(|&(_, next)| next != '\n');
    if let Some((at, closer)) = line.find(|(_, next)| closers.contains(next)) {
        lexer.advance(at + closer.len_utf8());
    }
}
