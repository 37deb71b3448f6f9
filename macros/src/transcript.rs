//! Writes Rust's tokens out as Hope text, and remembers where each one went.
//!
//! Literals are copied as they were written, unless Hope would read one differently. Each token
//! goes on the line that it has in the Rust file, which is then the line of a run-time error.

use std::ops::Range;

use hope2rs::internal::MARKDOWN;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use crate::attributes::{Attribute, doc_text, flattened};
use crate::errors::Errors;
use crate::spacing::Piece;

const USE_A_STRING: &str = "help: the string form, `hope!(r#\"...\"#)`, takes any Hope text";

/// The space tells it from the end of a list.
const ATTRIBUTE_END: &str = "] ";

#[derive(Default)]
pub(crate) struct Transcript {
    pub text: String,
    /// Each piece of code, after its place in `text`.
    pub pieces: Vec<(Range<usize>, Piece)>,
    /// The name in each `$name`.
    pub variables: Vec<Ident>,
    /// The token that each piece is, if Rust could need it back: in a path, or in an attribute.
    originals: Vec<(usize, TokenTree)>,
    previous: Option<Piece>,
    line_breaks: usize,
    /// The lines of `///` comments that wait for the next piece of code.
    docs: Vec<String>,
    /// The line in the Rust file of the `!` comment that is being skipped.
    comment_line: Option<usize>,
    errors: Errors,
}

impl Transcript {
    pub fn of(tokens: &[TokenTree]) -> Result<Transcript, Errors> {
        let mut transcript = Transcript::default();
        transcript.tokens(tokens);
        if transcript.errors.is_empty() { Ok(transcript) } else { Err(transcript.errors) }
    }

    /// The first and last tokens that a range of the text touches, or else the one before it.
    pub fn spans(&self, range: &Range<usize>) -> (Span, Span) {
        let first = self.pieces.partition_point(|(place, _)| place.end <= range.start);
        let after = self.pieces.partition_point(|(place, _)| place.start < range.end);
        let last = after.saturating_sub(1);
        let span = |index| self.pieces.get(index).map(|(_, piece): &(_, Piece)| piece.span);
        span(first.min(last)).zip(span(last)).unwrap_or((Span::call_site(), Span::call_site()))
    }

    /// The tokens of a path. They know their place, and a `$crate` its crate.
    pub fn written(&self, range: &Range<usize>) -> TokenStream {
        let inside = self.originals.iter().filter(|(start, _)| range.contains(start));
        inside.map(|(_, token)| token.clone()).collect()
    }

    fn tokens(&mut self, mut tokens: &[TokenTree]) {
        while let [token, rest @ ..] = tokens {
            if let Some(Attribute { contents, after, .. }) = Attribute::at_start_of(tokens)
                && let Some(doc) = doc_text(&contents)
            {
                self.docs.extend(doc.split(['\n', '\r']).map(String::from));
                tokens = after;
                continue;
            }
            if let Some(Attribute { is_inner: false, contents, after }) =
                Attribute::at_start_of(tokens)
                && self.is_between_statements(token)
            {
                self.attribute(token.span(), &contents, rest[0].span());
                tokens = after;
                continue;
            }
            tokens = rest;
            let count = self.pieces.len();
            match (token, rest) {
                (TokenTree::Group(group), _) => self.group(group),
                (TokenTree::Punct(punct), _) => {
                    let spacing = Some(punct.spacing());
                    let piece = Piece { spacing, ..Piece::new(punct.as_char(), punct.span()) };
                    tokens = self.punctuation(piece, rest);
                }
                (word, _) => self.write(Piece::new(spelling(word), word.span())),
            }
            if self.pieces.len() == count + 1 && !matches!(token, TokenTree::Group(_)) {
                self.originals.push((self.pieces[count].0.start, token.clone()));
            }
        }
    }

    fn is_between_statements(&self, next: &TokenTree) -> bool {
        let is_after_end = |(_, last): &(_, Piece)| matches!(&*last.text, ";" | ATTRIBUTE_END);
        self.pieces.last().is_none_or(is_after_end)
            && !self.is_in_comment(&Piece::new("#", next.span()))
    }

    fn is_in_uses(&self) -> bool {
        let statement = self.pieces.iter().rev().take_while(|(_, piece)| piece.text != ";");
        statement.last().is_some_and(|(_, first)| matches!(&*first.text, "uses" | "use"))
    }

    /// Writes `#[name(arguments)]` on one line. Its tokens are Rust's, so none is refused.
    fn attribute(&mut self, hash: Span, contents: &[TokenTree], brackets: Span) {
        self.write(Piece::new("#", hash));
        self.append(Piece::new("[", brackets));
        for token in flattened(contents.iter().cloned()) {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                    self.append(Piece::new("(", group.span_open()));
                    flattened(group.stream()).into_iter().for_each(|token| self.rust_token(token));
                    self.append(Piece::new(")", group.span_close()));
                }
                token => self.rust_token(token),
            }
        }
        self.append(Piece::new(ATTRIBUTE_END, brackets));
    }

    fn rust_token(&mut self, token: TokenTree) {
        let is_joint = matches!(&token, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
        self.originals.push((self.text.len(), token.clone()));
        self.append(Piece::new(spelling(&token).replace('\n', " "), token.span()));
        self.text.extend((!is_joint).then_some(' '));
    }

    fn group(&mut self, group: &Group) {
        let inside: Vec<TokenTree> = group.stream().into_iter().collect();
        let (open, close) = match group.delimiter() {
            Delimiter::None if inside.len() <= 1 || self.is_in_uses() => {
                return self.tokens(&inside);
            }
            // A fragment from `macro_rules!` stays one operand.
            Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Brace => ('{', '}'),
        };
        self.write(Piece::new(open, group.span_open()));
        self.tokens(&inside);
        self.write(Piece::new(close, group.span_close()));
    }

    /// Gives the tokens that are left after it.
    fn punctuation<'a>(&mut self, piece: Piece, rest: &'a [TokenTree]) -> &'a [TokenTree] {
        match (piece.text.as_str(), rest) {
            _ if self.is_in_comment(&piece) => {}
            ("$", [TokenTree::Ident(name), after @ ..]) => {
                let word = Piece::new(name, name.span());
                if piece.touches(&word) || piece.position().is_none() || word.position().is_none() {
                    self.write(piece);
                    self.append(Piece::new(word.text.trim_start_matches("r#"), word.span));
                    self.variables.push(name.clone());
                    return after;
                }
            }
            ("!", _) => self.start_comment(&piece, rest),
            _ => {}
        }
        self.write(piece);
        rest
    }

    fn start_comment(&mut self, bang: &Piece, rest: &[TokenTree]) {
        let is_lone_equals = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == '=' && p.spacing() == Spacing::Alone);
        if bang.spacing == Some(Spacing::Joint) && rest.first().is_some_and(is_lone_equals) {
            self.refuse(bang, "in Hope, `!` starts a comment\nhelp: \"not equal\" is `/=`");
        } else if rest.first().is_some_and(|next| self.is_like_negation(bang, next)) {
            let message = "in Hope, `!` starts a comment\n\
                           help: \"not\" is `not`; if this is a comment, put a space after the `!`";
            self.refuse(bang, message);
        }
        match bang.position() {
            Some((start, _)) => {
                self.go_to_line(start.line);
                self.comment_line = Some(start.line);
            }
            None => {
                self.refuse(bang, "can't tell where this comment ends\nhelp: start it with `//`")
            }
        }
    }

    /// Whether a `!` is inside a statement, and touches the next token.
    fn is_like_negation(&self, bang: &Piece, next: &TokenTree) -> bool {
        let touches = bang.position().is_some_and(|(_, end)| end == next.span().start());
        touches && !self.is_between_statements(next)
    }

    fn is_in_comment(&self, piece: &Piece) -> bool {
        self.comment_line.is_some_and(|line| line == piece.span.start().line)
    }

    /// Hope takes only the comment that is directly above a statement for its docs.
    fn docs_above(&mut self, piece: &Piece) {
        let line = piece.position().map_or(0, |(start, _)| start.line);
        self.go_to_line(line.saturating_sub(self.docs.len()));
        for doc in std::mem::take(&mut self.docs) {
            self.end_line();
            self.text.push_str(&format!("!{MARKDOWN}{doc}"));
            self.end_line();
        }
    }

    fn write(&mut self, piece: Piece) {
        if self.is_in_comment(&piece) {
            if piece.text.contains('\n') {
                let message =
                    "Rust takes this `\"` to open a string\nhelp: start the comment with `//`";
                self.refuse(&piece, message);
            }
            self.separate_from_previous(&piece);
            self.text.push_str(&piece.text);
            self.previous = Some(piece);
            return;
        }
        if self.comment_line.take().is_some() {
            self.end_line();
        }
        if let Some(what) = only_in_rust(&piece.text) {
            self.refuse(&piece, &format!("Hope has no {what}\n{USE_A_STRING}"));
        }
        if has_ambiguous_escape(&piece.text) {
            let message = "Rust reads `\\0` and a digit as two characters, and Hope as one in octal\n\
                           help: write the character's code as in `\\x00` or `\\x0a`";
            self.refuse(&piece, message);
        }
        self.docs_above(&piece);
        if let Some((start, _)) = piece.position() {
            self.go_to_line(start.line);
        }
        self.separate_from_previous(&piece);
        self.append(piece);
    }

    fn separate_from_previous(&mut self, piece: &Piece) {
        let is_apart = self.previous.as_ref().is_some_and(|previous| !previous.touches(piece));
        if is_apart && !self.text.ends_with('\n') {
            self.text.push(' ');
        }
    }

    fn append(&mut self, piece: Piece) {
        let start = self.text.len();
        self.text.push_str(&piece.text);
        self.line_breaks += piece.text.matches('\n').count();
        self.previous = Some(piece.clone());
        self.pieces.push((start..self.text.len(), piece));
    }

    /// Tokens from a `macro_rules!` may come from an earlier line, and then stay on this one.
    fn go_to_line(&mut self, line: usize) {
        let missing = line.saturating_sub(self.line_breaks + 1);
        self.text.extend(std::iter::repeat_n('\n', missing));
        self.line_breaks += missing;
    }

    fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.go_to_line(self.line_breaks + 2);
        }
    }

    fn refuse(&mut self, piece: &Piece, message: &str) {
        self.errors.push(piece.span, piece.span, message);
    }
}

/// Which crate a `$crate` is makes no difference to Hope.
fn spelling(token: &TokenTree) -> String {
    match token {
        TokenTree::Literal(literal) => literal.to_string(),
        other => other.to_string().replace("$crate", "crate"),
    }
}

/// Names a kind of token that Hope would read as something else.
fn only_in_rust(token: &str) -> Option<&'static str> {
    let (word, rest) = token.split_at(token.find(['"', '\'', '#'])?);
    match (word, rest.trim_start_matches('#')) {
        ("", "'") => Some("lifetimes, which is what Rust takes this for"),
        ("", _) => None,
        (_, quoted) if quoted.starts_with(['"', '\'']) => Some("prefixes on literals"),
        _ => Some("raw identifiers, and needs none for Rust's keywords"),
    }
}

/// Whether a literal has `\0` before an octal digit. Each other escape of Rust's means the same in
/// Hope, or is an error there.
fn has_ambiguous_escape(token: &str) -> bool {
    let mut after_zeros = token.split(r"\\").flat_map(|part| part.split(r"\0").skip(1));
    after_zeros.any(|after| after.starts_with(|digit: char| digit.is_digit(8)))
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenStream;

    use super::*;

    fn lexed(source: &str) -> Vec<TokenTree> {
        source.parse::<TokenStream>().unwrap().into_iter().collect()
    }

    fn without_positions(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
        let forget = |mut token| {
            if let TokenTree::Group(group) = &token {
                let inside = without_positions(group.stream()).into_iter().collect();
                token = Group::new(group.delimiter(), inside).into();
            }
            token.set_span(Span::call_site());
            token
        };
        tokens.into_iter().map(forget).collect()
    }

    fn text(tokens: &[TokenTree]) -> String {
        Transcript::of(tokens).unwrap().text.replace(MARKDOWN, "")
    }

    fn refusal(tokens: &[TokenTree]) -> String {
        Transcript::of(tokens).err().unwrap().messages()[0].lines().next().unwrap().into()
    }

    #[test]
    fn keeps_lines_literals_and_what_touches() {
        let source = "\n--- f(x::xs) <= x =< 1.5e3 <> \"\\0 \\\\012\";\n\n{} = < $a $ b 1..$n;";
        assert_eq!(text(&lexed(source)), source);
    }

    #[test]
    fn operators_survive_without_positions() {
        let tokens = without_positions(lexed("--- f(x::xs) <= x =< - y, {}, 1..$n"));
        assert_eq!(text(&tokens), "--- f ( x :: xs ) <= x =< - y , {} , 1 ..$n");
    }

    #[test]
    fn fields_and_long_numerals_survive() {
        let source = "f (all & (x :: _)) <= t.x.type (.x) e.(x == 9223372036854775807) $e.x..e.y";
        assert_eq!(text(&lexed(source)), source);
        let spaced = "f ( all & ( x :: _ ) ) <= t . x . type ( . x ) e . ( x == 9223372036854775807 ) $e . x .. e . y";
        assert_eq!(text(&without_positions(lexed(source))), spaced);
    }

    #[test]
    fn standard_names_survive_without_spacing_either() {
        assert_eq!(text(&without_positions(lexed("- - - a = < b + + c"))), "--- a =< b ++ c");
    }

    #[test]
    fn a_doc_comment_becomes_a_comment_on_a_line_of_its_own() {
        let tokens = lexed("a;\n/// One\n/// two\ndec");
        assert_eq!(text(&tokens), "a;\n! One\n! two\ndec");
        assert_eq!(text(&lexed("a;\n/// One\n\ndec")), "a;\n\n! One\ndec");
        assert_eq!(text(&without_positions(tokens)), "a ;\n! One\n! two\ndec");
    }

    #[test]
    fn an_attribute_opens_a_statement_and_gives_its_tokens_back() {
        let tokens = without_positions(lexed("a #[b]; #[rust(f::<&'static [u8; 1]>)] dec"));
        let transcript = Transcript::of(&tokens).unwrap();
        assert!(transcript.text.starts_with("a # [ b ] ; #[rust (f ::<&'static [u8 ; 1] > )]"));
        let path = transcript.text.find('f').unwrap()..transcript.text.find(')').unwrap();
        assert_eq!(transcript.written(&path).to_string(), "f ::<&'static [u8 ; 1] >");
    }

    #[test]
    fn a_hope_comment_ends_with_its_line() {
        let transcript = Transcript::of(&lexed("a ! (costs $x) 'tis\nb")).unwrap();
        assert_eq!(transcript.text, "a ! (costs $x) 'tis\nb");
        assert_eq!((transcript.pieces.len(), transcript.variables.len()), (2, 0));
    }

    #[test]
    fn refuses_what_would_change_its_meaning() {
        assert_eq!(refusal(&lexed("a != b")), "in Hope, `!` starts a comment");
        assert_eq!(refusal(&lexed("a and\n!(b) and c")), "in Hope, `!` starts a comment");
        assert_eq!(text(&lexed("!a\nb; !c\nd ! e")), "!a\nb; !c\nd ! e");
        assert!(refusal(&lexed(r#""\\\012""#)).starts_with(r"Rust reads `\0` and a digit"));
        assert_eq!(refusal(&lexed("! a \"\nb \"")), "Rust takes this `\"` to open a string");
        assert_eq!(refusal(&lexed("r\"a\"")), "Hope has no prefixes on literals");
        assert!(refusal(&lexed("r#fn")).starts_with("Hope has no raw identifiers"));
        assert!(refusal(&lexed("'ab")).starts_with("Hope has no lifetimes"));
        assert_eq!(refusal(&without_positions(lexed("! a"))), "can't tell where this comment ends");
    }

    #[test]
    fn a_range_maps_to_its_tokens_and_an_empty_one_to_the_token_before() {
        let transcript = Transcript::of(&lexed("ab cd ef")).unwrap();
        let columns = |range| {
            let (first, last) = transcript.spans(&range);
            (first.start().column, last.end().column)
        };
        assert_eq!([3..8, 4..5, 5..5, 8..8].map(columns), [(3, 8), (3, 5), (3, 5), (6, 8)]);
    }
}
