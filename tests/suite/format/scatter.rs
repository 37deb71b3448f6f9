//! Puts comments and line breaks between a program's tokens, and finds both again. It has a rough
//! lexer of its own, so that it shares no fault with the formatter's.

use fastrand::Rng;

pub struct Scatter {
    random: Rng,
    comments: usize,
}

impl Scatter {
    pub fn new(seed: u64) -> Scatter {
        Scatter { random: Rng::with_seed(seed), comments: 0 }
    }

    /// A token in column 1 stays there, and no other comes to be there, since in 1980 that matters.
    pub fn through(&mut self, text: &str) -> String {
        let (mut result, rarity) = (String::new(), 3 + self.random.usize(..40));
        for piece in pieces(text) {
            let starts_line = result.is_empty() || result.ends_with('\n');
            let is_seam = piece == " " || ["(", ")", "[", "]", ",", ";"].contains(&piece);
            if is_seam && !starts_line && !result.ends_with('#') && self.random.usize(..rarity) == 0
            {
                result += &self.gap();
            }
            result += piece;
        }
        result
    }

    fn gap(&mut self) -> String {
        let mut gap = String::new();
        for _ in 0..1 + self.random.usize(..3) {
            if self.random.usize(..2) == 0 {
                self.comments += 1;
                let padding = "(".repeat(self.random.usize(..40));
                gap += &format!(" ! note {}; it's \"{padding}", self.comments);
            }
            gap += &format!("\n{}", " ".repeat(1 + self.random.usize(..12)));
        }
        gap
    }
}

pub fn words(text: &str) -> Vec<&str> {
    let is_word =
        |piece: &&str| !piece.starts_with(['!', '\u{feff}', '\u{1a}']) && !piece.trim().is_empty();
    pieces(text).filter(is_word).collect()
}

pub fn comments(text: &str) -> Vec<&str> {
    pieces(text).filter(|piece| piece.starts_with('!')).map(str::trim_end).collect()
}

/// Comments, literals, attributes, runs of digits, of letters and of symbols, and single characters.
fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let is_symbol = |it: char| it.is_ascii_punctuation() && !"_!'\"()[]{},;".contains(it);
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let line = || text.split(['\r', '\n']).next().unwrap_or_default();
        let rest = match first {
            '!' => &text[line().len()..],
            '#' if text.starts_with("#!") || text.starts_with("#[") => &text[line().len()..],
            '"' | '\'' => &text[literal_length(line(), first)..],
            '0'..='9' => text.trim_start_matches(|it: char| it.is_ascii_digit()),
            _ if is_letter(first) => text.trim_start_matches(is_letter).trim_start_matches('\''),
            _ if is_symbol(first) => text.trim_start_matches(is_symbol),
            _ => &text[first.len_utf8()..],
        };
        let piece = &text[..text.len() - rest.len()];
        text = rest;
        Some(piece)
    })
}

fn literal_length(line: &str, quote: char) -> usize {
    let mut characters = line.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            _ if character == quote && (quote == '"' || at > 1) => return at + 1,
            _ => {}
        }
    }
    line.len()
}
