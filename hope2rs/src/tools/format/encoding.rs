//! The inverse of `decode`: saves a text as its file was saved before.

use hope_rt::internal::windows_1252;

use crate::base::source::decode;

const CONTROL_Z: char = '\u{1a}';

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
    Windows1252,
}

/// With the old file's encoding, byte order mark, commonest line end and any final Ctrl-Z.
/// Gives nothing if the old file is damaged, or the new one would not read back as `text`.
pub(crate) fn encode_like(old: &[u8], text: &str) -> Option<Vec<u8>> {
    let (mark, encoding) = match old {
        [0xff, 0xfe, ..] => (2, Encoding::Utf16 { is_big_endian: false }),
        [0xfe, 0xff, ..] => (2, Encoding::Utf16 { is_big_endian: true }),
        _ => (
            if old.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 },
            if str::from_utf8(old).is_ok() { Encoding::Utf8 } else { Encoding::Windows1252 },
        ),
    };
    let (mark, body) = old.split_at(mark);
    let old_text = encoding.decode(body)?;
    let mut saved = text.replace('\n', line_end(&old_text));
    if old_text.trim_end_matches(['\r', '\n']).ends_with(CONTROL_Z) {
        saved.push(CONTROL_Z);
    }
    let bytes = [mark, &encoding.encode(&saved)?].concat();
    (decode(&bytes) == text).then_some(bytes)
}

fn line_end(text: &str) -> &'static str {
    let both = text.matches("\r\n").count();
    let alone = |end: char| text.matches(end).count() - both;
    let counts = [("\r", alone('\r')), ("\r\n", both), ("\n", alone('\n'))];
    counts.into_iter().max_by_key(|&(_, count)| count).map_or("\n", |(end, _)| end)
}

impl Encoding {
    /// Unlike `source::decode`, this keeps the line ends, and replaces nothing.
    fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Encoding::Utf8 => String::from_utf8(bytes.to_vec()).ok(),
            Encoding::Windows1252 => Some(bytes.iter().copied().map(windows_1252).collect()),
            Encoding::Utf16 { is_big_endian } => {
                let unit = |two: &[u8]| match *two {
                    [high, low] if is_big_endian => Some(u16::from_be_bytes([high, low])),
                    [low, high] => Some(u16::from_le_bytes([low, high])),
                    [last @ (0x1a | b'\n')] => Some(last.into()),
                    _ => None,
                };
                String::from_utf16(&bytes.chunks(2).map(unit).collect::<Option<Vec<_>>>()?).ok()
            }
        }
    }

    fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Windows1252 => {
                let upper = |character| (128..=255).find(|&byte| windows_1252(byte) == character);
                text.chars()
                    .map(|it| if it.is_ascii() { Some(it as u8) } else { upper(it) })
                    .collect()
            }
            Encoding::Utf16 { is_big_endian } => {
                let bytes = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(text.encode_utf16().flat_map(bytes).collect())
            }
        }
    }
}
