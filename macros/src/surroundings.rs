//! Where a macro's call stands. Its tokens say little of that, so this reads the Rust files.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use hope2rs::internal::Text;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use walkdir::{DirEntry, WalkDir};

use crate::crates;

/// The folder of the Rust file.
pub(crate) fn folder(span: Span, text: &Text) -> PathBuf {
    let file = span.local_file().or_else(|| likeliest_file(text, &crates::root()));
    let folder = file.as_deref().and_then(Path::parent);
    folder.map_or_else(|| crates::root().join("src"), Path::to_owned)
}

/// An editor may not say which file a token is in, and its text may differ from what is saved. So
/// this is the file that has most of the block's words, among those with a Hope file that it names.
fn likeliest_file(text: &Text, root: &Path) -> Option<PathBuf> {
    let (text, named): (&str, Vec<PathBuf>) = match text {
        Text::File(path) => (path.to_str()?, vec![path.clone()]),
        Text::Inline { text, .. } => {
            let uses = text.split(';').filter_map(|statement| statement.rsplit_once("use"));
            let modules = uses.flat_map(|(_, names)| words(names));
            (text, modules.map(|module| format!("{module}.hop").into()).collect())
        }
    };
    named.first()?;
    let wanted = words(text);
    let likeness = |file: PathBuf| {
        let rust = fs::read_to_string(&file).ok().filter(|rust| rust.contains("hope"))?;
        let shared = words(&rust).intersection(&wanted).count();
        let has_named = named.iter().any(|name| file.with_file_name("").join(name).is_file());
        Some((shared, has_named, Reverse(file.components().count()), file))
    };
    rust_files(root).filter_map(likeness).max().map(|(.., file)| file)
}

fn words(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect()
}

/// The Rust files of a crate, less what is hidden, what cargo has built, and other crates.
fn rust_files(root: &Path) -> impl Iterator<Item = PathBuf> {
    let is_own = |entry: &DirEntry| {
        let is_apart =
            ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| entry.path().join(mark).exists());
        !is_apart && !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(root).min_depth(1).into_iter().filter_entry(is_own).flatten();
    entries
        .map(DirEntry::into_path)
        .filter(|path| path.extension().is_some_and(|suffix| suffix == "rs"))
}

/// A word that marks the place of the call. The tokens of a text have no positions in a macro.
const HERE: &str = "__hope_is_called_here";

/// Whether the call that has this token is in the body of a function.
pub(crate) fn is_in_function(span: Span) -> bool {
    let text = span.local_file().and_then(|file| fs::read_to_string(file).ok()).unwrap_or_default();
    let text = text.trim_start_matches('\u{feff}');
    let lines = text.split_inclusive('\n').take(span.start().line.saturating_sub(1));
    let line_start: usize = lines.map(str::len).sum();
    let Some((column, _)) = text[line_start..].char_indices().nth(span.start().column) else {
        return false;
    };
    let (before, after) = text.split_at(line_start + column);
    let tokens = format!("{before} {HERE} {after}").parse().unwrap_or_default();
    is_marked_in_function(tokens, false).unwrap_or(false)
}

/// Whether the innermost `fn` or `mod` around `HERE` is a `fn`, if the tokens have that word.
fn is_marked_in_function(tokens: TokenStream, in_function: bool) -> Option<bool> {
    let mut in_next_braces = in_function;
    for token in tokens {
        match token {
            TokenTree::Ident(word) if word == HERE => return Some(in_function),
            TokenTree::Ident(word) if word == "fn" || word == "mod" => {
                in_next_braces = word == "fn"
            }
            TokenTree::Punct(mark) if mark.as_char() == ';' => in_next_braces = in_function,
            TokenTree::Group(group) => {
                let inside = match group.delimiter() {
                    Delimiter::Brace => std::mem::replace(&mut in_next_braces, in_function),
                    _ => in_function,
                };
                if let Some(answer) = is_marked_in_function(group.stream(), inside) {
                    return Some(answer);
                }
            }
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_braces_of_a_function_count() {
        for (rust, expected) in [
            ("mod a { fn f<'a>(x: [u8; 1]) { if x { '}'; hope! { @ } } } }", true),
            ("fn f() { r#\"\" }\"#; /* } */ // }\n hope!(@) }", true),
            ("fn f() { mod a { hope! { @ } } }", false),
            ("trait T { fn f(); } fn g() { '{'; } mod b; hope! { @ }", false),
            ("type F = fn(); hope! { @ }", false),
            ("/* /* */ fn f() { */ hope! { @ }", false),
        ] {
            let tokens = rust.replace('@', HERE).parse().unwrap();
            assert_eq!(is_marked_in_function(tokens, false), Some(expected), "{rust}");
        }
    }
}
