//! Decodes data as it arrives, with no look at the rest of the file.
//!
//! A byte order mark selects UTF-16. Anything else is UTF-8, in which each invalid byte is
//! Windows-1252 on its own.

/// The character that a byte stands for in Windows-1252.
pub fn windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = byte.checked_sub(128).and_then(|index| FROM_128.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

const MARKS: [(&[u8], Encoding); 3] = [
    (b"\xef\xbb\xbf", Encoding::Utf8),
    (b"\xff\xfe", Encoding::Utf16(u16::from_le_bytes)),
    (b"\xfe\xff", Encoding::Utf16(u16::from_be_bytes)),
];

pub(super) struct Decoder {
    /// Unknown until the start is seen.
    encoding: Option<Encoding>,
    /// The start of a character whose end has not arrived.
    pending: Vec<u8>,
}

impl Decoder {
    pub(super) const fn new() -> Decoder {
        Decoder { encoding: None, pending: Vec::new() }
    }

    /// Appends to `text` the characters that `bytes` complete. No bytes mean the end of the data.
    pub(super) fn feed(&mut self, bytes: &[u8], text: &mut String) {
        let ended = bytes.is_empty();
        self.pending.extend_from_slice(bytes);
        let used = match self.encoding.or_else(|| self.detect(ended)) {
            None => 0,
            Some(Encoding::Utf8) => utf8(&self.pending, ended, text),
            Some(Encoding::Utf16(unit)) => utf16(&self.pending, unit, ended, text),
        };
        self.pending = self.pending.split_off(used);
    }

    fn detect(&mut self, ended: bool) -> Option<Encoding> {
        if let Some((mark, encoding)) = MARKS.iter().find(|row| self.pending.starts_with(row.0)) {
            self.pending.drain(..mark.len());
            self.encoding = Some(*encoding);
        } else if ended || !MARKS.iter().any(|(mark, _)| mark.starts_with(&self.pending)) {
            self.encoding = Some(Encoding::Utf8);
        }
        self.encoding
    }
}

/// Gives the number of bytes used.
fn utf8(bytes: &[u8], ended: bool, text: &mut String) -> usize {
    let mut used = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        used += chunk.valid().len();
        if !ended && used + chunk.invalid().len() == bytes.len() {
            break;
        }
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
        used += chunk.invalid().len();
    }
    used
}

/// Gives the number of bytes used.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, ended: bool, text: &mut String) -> usize {
    let mut units: Vec<u16> = bytes.chunks_exact(2).map(|two| unit([two[0], two[1]])).collect();
    if !ended {
        units.pop_if(|last| (0xd800..0xdc00).contains(last));
    }
    text.push_str(&String::from_utf16_lossy(&units));
    if ended && bytes.len() % 2 == 1 {
        text.push(char::REPLACEMENT_CHARACTER);
        return bytes.len();
    }
    units.len() * 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_is_the_same_however_the_bytes_arrive() {
        for (bytes, expected) in [
            ("é\r\n😀".as_bytes(), "é\r\n😀"),
            (b"\xef\xbb\xbfa\xef\xbb\xbf", "a\u{feff}"),
            (b"\x93caf\xe9\x94 \xc3\xa9\x80\x9f\xe2\x82", "“café” é€Ÿâ‚"),
            (b"\xff\xfea\0\x3d\xd8\x00\xde", "a😀"),
            (b"\xfe\xff\0a\xd8\x3d\0", "a\u{fffd}\u{fffd}"),
            (b"\xff", "ÿ"),
            (b"", ""),
        ] {
            for size in 1..=8 {
                let (mut decoder, mut text) = (Decoder::new(), String::new());
                bytes.chunks(size).for_each(|chunk| decoder.feed(chunk, &mut text));
                decoder.feed(&[], &mut text);
                assert_eq!(text, expected);
            }
        }
    }
}
