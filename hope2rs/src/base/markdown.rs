//! Shows a Hope comment in Markdown, without letting it be taken for markup.

/// A line of plain text as Markdown. Text between two backticks stays code.
pub(crate) fn escape(line: &str) -> String {
    let spans_pair_up = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let marker = line.find(|letter: char| !letter.is_ascii_digit());
    let (mut escaped, mut in_code) = (String::new(), false);
    for (at, letter) in line.char_indices() {
        let opens_block = Some(at) == marker
            && if at == 0 { "#>-+=~|".contains(letter) } else { ".)".contains(letter) };
        let is_markup = match letter {
            ':' => line[at..].starts_with("://"),
            '_' if line[..at].ends_with(char::is_alphanumeric) => false,
            '_' | '~' | '&' => {
                line[at + 1..].starts_with(|next: char| next.is_alphanumeric() || next == '#')
            }
            _ => "\\`*[]<".contains(letter),
        };
        if letter == '`' && spans_pair_up {
            in_code = !in_code;
        } else if !in_code && (opens_block || is_markup) {
            escaped.push('\\');
        }
        escaped.push(letter);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn emphasis_and_entities_stay_text() {
        assert_eq!(escape("_a_, ~b~ and &lt;"), r"\_a_, \~b~ and \&lt;");
        assert_eq!(escape("front_with _ & `_x_`"), "front_with _ & `_x_`");
    }
}
