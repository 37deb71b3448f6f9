//! Where a macro's call stands. Its tokens say little of that, so this reads the Rust files.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use hope2rs::internal::Text;
use proc_macro2::Span;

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
    let likeness = |file: &PathBuf| {
        let rust = fs::read_to_string(file).ok().filter(|rust| rust.contains("hope"))?;
        let shared = words(&rust).intersection(&wanted).count();
        let has_named = named.iter().any(|name| file.with_file_name("").join(name).is_file());
        Some((shared, has_named, Reverse(file.components().count()), file.clone()))
    };
    rust_files(root).iter().filter_map(likeness).max().map(|(.., file)| file)
}

fn words(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect()
}

/// Leaves out what is hidden, what cargo has built, and other crates.
fn rust_files(root: &Path) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_apart =
                    ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|it| path.join(it).exists());
                let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
                folders.extend((!is_apart && !is_hidden).then_some(path));
            } else if path.extension().is_some_and(|suffix| suffix == "rs") {
                files.push(path);
            }
        }
    }
    files
}

/// Whether the call that has this token is in the body of a function, as far as can be told.
pub(crate) fn is_in_function(span: Span) -> bool {
    let text = span.local_file().and_then(|file| fs::read_to_string(file).ok()).unwrap_or_default();
    let mut lines = text.split_inclusive('\n');
    let mut before: String = lines.by_ref().take(span.start().line.saturating_sub(1)).collect();
    before.extend(lines.next().unwrap_or("").chars().take(span.start().column));
    ends_in_function(&before)
}

/// Whether the innermost `fn` or `mod` that is still open at the end of some Rust is a `fn`.
fn ends_in_function(mut rust: &str) -> bool {
    let (mut open, mut keyword) = (Vec::new(), None);
    while !rust.is_empty() {
        let (token, rest) = rust.split_at(token_length(rust).min(rust.len()));
        match token {
            "fn" | "mod" => keyword = Some(token),
            ";" if keyword == Some("mod") => keyword = None,
            "{" => open.push(keyword.take()),
            "}" => (keyword, _) = (None, open.pop()),
            _ => {}
        }
        rust = rest;
    }
    open.into_iter().flatten().last() == Some("fn")
}

/// Exact only for what could hide a brace or a keyword.
fn token_length(rust: &str) -> usize {
    let through = |start: usize, end: &str| {
        rust[start..].find(end).map_or(rust.len(), |at| start + at + end.len())
    };
    let word = rust.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rust.len());
    let hashes = rust[word..].len() - rust[word..].trim_start_matches('#').len();
    let mut characters = rust.char_indices();
    match characters.next().map_or(' ', |(_, first)| first) {
        '/' if rust.starts_with("//") => through(0, "\n"),
        '/' if rust.starts_with("/*") => through(2, "*/"),
        '\'' if rust.starts_with("'\\") && rust.is_char_boundary(3) => through(3, "'"),
        '\'' if rust.chars().nth(2) == Some('\'') => {
            characters.nth(2).map_or(rust.len(), |it| it.0)
        }
        '"' => {
            let mut is_escaped = false;
            let closes = |&(_, c): &(usize, char)| {
                let is_end = c == '"' && !is_escaped;
                is_escaped = c == '\\' && !is_escaped;
                is_end
            };
            characters.find(closes).map_or(rust.len(), |(at, _)| at + 1)
        }
        _ if rust[..word].ends_with('r') && rust[word + hashes..].starts_with('"') => {
            through(word + hashes + 1, &format!("\"{}", "#".repeat(hashes)))
        }
        first => word.max(first.len_utf8()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_literals_and_comments_open_nothing() {
        assert!(ends_in_function("mod a { fn f<'a>(x: [u8; 1]) { if x { '}'; \"\\\"}\"; hope! {"));
        assert!(ends_in_function("fn f() { r#\"\" }\"#; /* } */ // }\n hope!("));
        assert!(!ends_in_function("fn f() { mod a { hope! {"));
        assert!(!ends_in_function("trait T { fn f(); } fn g() { '{'; '\\''; } mod b; hope! {"));
    }
}
