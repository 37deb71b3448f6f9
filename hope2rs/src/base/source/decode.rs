//! Turns a file, as people save it, into the text that the lexer reads.

use hope_rt::internal::windows_1252;

/// UTF-16 if a byte order mark says so, else UTF-8 if that is valid, else Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match str::from_utf8(rest) {
            Ok(text) => return normalise(text),
            Err(_) => rest.iter().copied().map(windows_1252).collect(),
        },
    };
    normalise(&text)
}

/// Ends every line with `\n` alone, and drops a byte order mark and a final Ctrl-Z.
pub fn normalise(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let before_mark = text.trim_end_matches(['\r', '\n']).strip_suffix('\u{1a}');
    let text = before_mark.map_or(text, |text| text.trim_end_matches('\u{1a}'));
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    // Half a unit at the end is the Ctrl-Z or the line end that a tool for bytes has added.
    let units = bytes.chunks(2).map(|two| match *two {
        [first, second] => unit([first, second]),
        [last @ (0x1a | b'\n')] => last.into(),
        _ => 0xfffd,
    });
    char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn each_encoding_gives_the_same_text() {
        let files: [&[u8]; 6] = [
            "é€\nx".as_bytes(),
            "\u{feff}é€\r\nx\u{1a}\r\n".as_bytes(),
            b"\xe9\x80\rx\x1a",
            b"\xff\xfe\xe9\0\xac\x20\r\0\n\0x\0",
            b"\xff\xfe\xe9\0\xac\x20\n\0x\0\x1a",
            b"\xfe\xff\0\xe9\x20\xac\0\n\0x",
        ];
        for bytes in files {
            assert_eq!(decode(bytes), "é€\nx");
        }
    }

    #[test]
    fn one_invalid_byte_makes_the_whole_file_windows_1252() {
        assert_eq!(decode(b"\xc3\xa9\xe9"), "Ã©é");
    }
}
