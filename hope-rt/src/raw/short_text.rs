//! A string that fits in a cell.

/// A `String` that has room for `SHORT_TEXT` bytes and never allocates.
#[derive(Clone, Default)]
pub(crate) struct ShortText {
    bytes: [u8; crate::list::SHORT_TEXT],
    length: u8,
}

impl ShortText {
    /// Panics if there is no room.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.bytes[self.length.into()..][..text.len()].copy_from_slice(text.as_bytes());
        self.length += text.len() as u8;
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: these bytes are whole `str`s, one after another.
        unsafe { ::std::str::from_utf8_unchecked(&self.bytes[..self.length.into()]) }
    }
}
