//! Finds Hope operators that Rust has taken for comments.
//!
//! The module `diag` defines `//`, and in `xs // ys` rustc drops all but `xs`. No token shows that,
//! so this looks at the Rust file itself, just after each token inside a statement.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::errors::Errors;
use crate::spacing::Piece;
use crate::transcript::Transcript;

/// The words after which a name is being declared.
const DECLARERS: [&str; 4] = ["dec", "infix", "infixr", "nonop"];

/// `modules` are the texts that the block uses.
pub(crate) fn refuse_lost_operators(block: &Transcript, modules: &[String]) -> Result<(), Errors> {
    let (mut errors, mut files) = (Errors::default(), Files::default());
    for (_, piece) in block.pieces.iter().filter(|(_, piece)| piece.text != ";") {
        let Some(name) = files.text_after(piece).and_then(comment_as_name) else { continue };
        let is_known = modules.iter().any(|module| mentions(module, name));
        if is_known || DECLARERS.contains(&piece.text.as_str()) {
            let message = format!(
                "Rust takes the `{name}` after this for a comment, but here it is a Hope name\n\
                 help: to use it, write the block as a string, `hope!(r#\"...\"#)`; \
                 if it is a comment, move it to after a `;`"
            );
            errors.push(piece.span, piece.span, message);
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The Hope name that a Rust comment at the start of the text would be.
fn comment_as_name(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let is_comment = text.starts_with("//") || text.starts_with("/*");
    is_comment.then(|| text.split(|c| !is_symbol(c)).next()).flatten()
}

fn mentions(module: &str, name: &str) -> bool {
    let code = module.lines().filter_map(|line| line.split(['!', '"']).next());
    code.flat_map(|line| line.split(|c| !is_symbol(c))).any(|symbols| symbols == name)
}

fn is_symbol(character: char) -> bool {
    character.is_ascii_punctuation() && !"()[],;_!'\"".contains(character)
}

/// The lines of each Rust file met.
#[derive(Default)]
struct Files(BTreeMap<PathBuf, Vec<String>>);

impl Files {
    /// What follows a piece, from there to the end of the first line that has anything.
    fn text_after(&mut self, piece: &Piece) -> Option<&str> {
        let (_, end) = piece.position()?;
        let lines = self.0.entry(piece.span.local_file()?).or_insert_with_key(|path| {
            let text = fs::read_to_string(path).unwrap_or_default();
            text.trim_start_matches('\u{feff}').lines().map(String::from).collect()
        });
        let (line, later) = lines.get(end.line - 1..)?.split_first()?;
        let rest = line.char_indices().nth(end.column).map(|(at, _)| &line[at..]);
        rest.into_iter()
            .chain(later.iter().map(String::as_str))
            .find(|text| !text.trim().is_empty())
    }
}
