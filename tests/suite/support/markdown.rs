//! The fenced blocks of the README and the documents.

use std::fs;
use std::path::PathBuf;

use super::{children, has_suffix, root};

pub struct Block {
    /// `docs/page.md:12`.
    pub place: String,
    /// The words after the opening fence.
    pub info: Vec<String>,
    pub text: String,
}

impl Block {
    pub fn is(&self, language: &str) -> bool {
        self.info.first().is_some_and(|first| first == language)
    }

    pub fn has(&self, word: &str) -> bool {
        self.info.iter().any(|other| other == word)
    }

    /// The name after `file=`.
    pub fn file(&self) -> Option<&str> {
        self.info.iter().find_map(|word| word.strip_prefix("file="))
    }
}

/// The blocks of each page.
pub fn pages() -> Vec<Vec<Block>> {
    let mut files = children(&root().join("docs"));
    files.push(root().join("README.md"));
    files.into_iter().filter(|file| has_suffix(file, &["md"])).map(blocks).collect()
}

fn blocks(file: PathBuf) -> Vec<Block> {
    let (page, mut blocks) = (fs::read_to_string(&file).unwrap(), Vec::new());
    let mut lines = page.lines().zip(1..);
    while let Some((line, number)) = lines.next() {
        let Some((indent, info)) =
            line.split_once("```").filter(|(before, _)| before.trim().is_empty())
        else {
            continue;
        };
        let inside = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
        blocks.push(Block {
            place: format!("{}:{number}", file.strip_prefix(root()).unwrap().display()),
            info: info.split_whitespace().map(String::from).collect(),
            text: inside
                .flat_map(|line| [line.strip_prefix(indent).unwrap_or(line), "\n"])
                .collect(),
        });
    }
    blocks
}
