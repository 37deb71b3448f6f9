//! Turns a file, as people save it, into the text that the lexer reads.

/// Stands in a text for bytes that could not be decoded. A lexer refuses it outside a comment.
/// Unlike U+FFFD, it is no character that a sound file has.
pub const UNDECODED: char = '\u{ffff}';

/// Reads UTF-8, or UTF-16 if a byte order mark says so. The line ends stay as they are.
pub fn decode(bytes: &[u8]) -> String {
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(bytes);
    if is_damaged {
        text.replace(char::REPLACEMENT_CHARACTER, &UNDECODED.to_string())
    } else {
        text.into()
    }
}

/// Ends every line with `\n` alone, and drops a byte order mark and a final Ctrl-Z.
pub fn normalise(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let before_mark = text.trim_end_matches(['\r', '\n']).strip_suffix('\u{1a}');
    let text = before_mark.map_or(text, |text| text.trim_end_matches('\u{1a}'));
    text.replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::{decode, normalise};

    #[test]
    fn each_encoding_gives_the_same_text() {
        let files: [&[u8]; 4] = [
            "é€\nx".as_bytes(),
            "\u{feff}é€\r\nx\u{1a}\r\n".as_bytes(),
            b"\xff\xfe\xe9\0\xac\x20\r\0\n\0x\0",
            b"\xfe\xff\0\xe9\x20\xac\0\r\0x",
        ];
        for bytes in files {
            assert_eq!(normalise(&decode(bytes)), "é€\nx");
        }
    }

    #[test]
    fn one_invalid_byte_changes_nothing_else() {
        assert_eq!(decode(b"\xc3\xa9\xe9!"), "é\u{ffff}!");
        assert_eq!(decode("\u{fffd}".as_bytes()), "\u{fffd}");
    }
}
