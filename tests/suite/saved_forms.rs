//! A program means the same however an editor has saved it.

use std::fs;

use crate::support::{Scratch, root};

/// A comment and a string that differ from one encoding to the next.
const ACCENTED: &str = "! Voilà l'été.\ndec é : list char;\n--- é <= \"déjà €\";\né;\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

/// Where a web page would have them: at the start of a line, and after `dec` and `---`.
fn no_break_spaces(text: &str) -> String {
    text.replace("\n  ", "\n\u{a0}\u{a0}").replace("dec ", "dec\u{a0}").replace("--- ", "---\u{a0}")
}

fn saved_forms(text: &str) -> [(&'static str, Vec<u8>); 9] {
    let crlf = text.replace('\n', "\r\n");
    [
        ("a byte order mark", format!("\u{feff}{text}").into()),
        ("UTF-16, little-endian", utf16(&crlf, u16::to_le_bytes)),
        ("UTF-16, big-endian", utf16(text, u16::to_be_bytes)),
        ("a stray byte in a comment", [text.as_bytes(), b"! caf\xe9"].concat()),
        ("a final Ctrl-Z", format!("{crlf}\u{1a}").into()),
        ("CRLF", crlf.into()),
        ("lone CRs", text.replace('\n', "\r").into()),
        ("no-break spaces", no_break_spaces(text).into()),
        ("no last line end", text.trim_end().into()),
    ]
}

#[test]
fn examples_run_and_translate_alike_in_every_form() {
    let example = |file: String| fs::read_to_string(root().join("examples").join(file)).unwrap();
    for name in ["derivative", "edit_distance", "repmin"] {
        let text = example(format!("{name}.hop")) + ACCENTED;
        let expected = example(format!("{name}.out")) + ">> \"déjà €\" : list char\n";
        let scratch = Scratch::with(&[("saved.hop", &text), ("user.hop", "uses saved;")]);
        let rust = scratch.hope2rs("saved.hop --no-optimise").succeeds();
        for (form, bytes) in saved_forms(&text) {
            scratch.write("saved.hop", bytes);
            for arguments in ["repl -f saved.hop", "repl -f user.hop"] {
                assert_eq!(
                    scratch.hope2rs(arguments).succeeds_quietly(),
                    expected,
                    "{name}: {form}"
                );
            }
            let translation = scratch.hope2rs("saved.hop --no-optimise").succeeds();
            assert_eq!(translation, rust, "{name}: {form}");
        }
    }
}
