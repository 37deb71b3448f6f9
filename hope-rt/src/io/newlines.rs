//! Turns CRLF and a lone CR into a newline, as bytes arrive.

pub(super) struct Newlines {
    /// Whether the last byte was a CR, whose newline has been given without waiting for an LF.
    after_return: bool,
}

impl Newlines {
    pub(super) const START: Newlines = Newlines { after_return: false };

    /// Appends the next bytes to `data`.
    pub(super) fn append(&mut self, bytes: &[u8], data: &mut Vec<u8>) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\r') {
            let piece = piece.strip_prefix(b"\n").filter(|_| self.after_return).unwrap_or(piece);
            let line = piece.strip_suffix(b"\r");
            self.after_return = line.is_some();
            data.extend_from_slice(line.unwrap_or(piece));
            data.extend(line.map(|_| b'\n'));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Newlines;

    #[test]
    fn the_lines_are_the_same_however_the_bytes_arrive() {
        for size in 1..=12 {
            let (mut newlines, mut data) = (Newlines::START, Vec::new());
            b"a\r\n\r\r\n\nb\rc\r".chunks(size).for_each(|chunk| newlines.append(chunk, &mut data));
            assert_eq!(data, b"a\n\n\n\nb\nc\n");
        }
    }
}
