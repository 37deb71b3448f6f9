//! The compiler's imports keep to the layers that `docs/architecture.md` draws.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::{assert_no_faults, children, has_suffix, root};

/// From the bottom up. Those in one layer know nothing of each other.
const LAYERS: [&[&str]; 5] =
    [&["base"], &["core"], &["front", "back", "hop"], &["pipeline"], &["tools"]];

/// Folders that may not name each other, though they are in one layer.
const STRANGERS: [(&str, &str); 5] = [
    ("front::hll", "front::hope"),
    ("front::hope", "front::hll"),
    ("front::hope::syntax", "core"),
    ("tools::disk", "core"),
    ("hop", "core"),
];

/// A module, and a path from the crate's root that it names.
type Import = (Vec<String>, Vec<String>);

#[test]
fn the_compiler_keeps_to_its_layers() {
    let (source, mut imports, mut folders) = (root().join("hope2rs/src"), vec![], BTreeSet::new());
    read(&source, &[], &mut imports, &mut folders);
    assert!(imports.len() > 500, "only {} imports were found", imports.len());
    assert_no_faults(faults(&imports, &folders));
}

#[test]
fn each_kind_of_fault_is_noticed() {
    let folders = ["tools", "tools::cli", "tools::session"].map(split).into();
    let judge = |files: &[(&str, &str)]| {
        let imports = files.iter().flat_map(|(module, text)| imports_of(&split(module), text));
        faults(&imports.collect::<Vec<_>>(), &folders).join("; ")
    };
    assert_eq!(judge(&[("tools::cli::a", "use crate::{base::Map, core};")]), "");
    assert_eq!(
        judge(&[("core::a", "use crate::{base, tools::{disk}};")]),
        "core::a may not use tools::disk"
    );
    assert_eq!(
        judge(&[("back::a", "fn f() { m!(crate::front::g()) }")]),
        "back::a may not use front::g"
    );
    assert_eq!(
        judge(&[
            ("tools::cli::a", "use super::super::session::run;"),
            ("tools::session", "use super::cli::style;"),
        ]),
        "tools::cli is in a circle; tools::session is in a circle"
    );
}

fn faults(imports: &[Import], folders: &BTreeSet<Vec<String>>) -> Vec<String> {
    let layer = |path: &[String]| LAYERS.iter().position(|names| names.contains(&&*path[0]));
    let mut faults = Vec::new();
    let mut edges = BTreeMap::<&[String], BTreeSet<&[String]>>::new();
    for (from, to) in imports {
        let goes_down = matches!((layer(from), layer(to)), (Some(a), Some(b)) if a > b);
        let are_strangers =
            STRANGERS.iter().any(|(a, b)| from.starts_with(&split(a)) && to.starts_with(&split(b)));
        if (from[0] != to[0] && !goes_down) || are_strangers {
            faults.push(format!("{} may not use {}", from.join("::"), to.join("::")));
        }
        // Where the paths part, one sibling uses another.
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        if let (Some(a), Some(b)) = (from.get(..=shared), to.get(..=shared))
            && folders.contains(a)
            && folders.contains(b)
        {
            edges.entry(a).or_default().insert(b);
        }
    }
    for &start in edges.keys() {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(next) = waiting.pop() {
            waiting.extend(edges.get(next).into_iter().flatten().filter(|&&it| seen.insert(it)));
        }
        if seen.contains(start) {
            faults.push(format!("{} is in a circle", start.join("::")));
        }
    }
    faults
}

/// Unit tests are left out: they need a front end to make their input.
fn read(
    folder: &Path,
    module: &[String],
    imports: &mut Vec<Import>,
    folders: &mut BTreeSet<Vec<String>>,
) {
    for path in children(folder) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = if name == "mod" { module.to_vec() } else { [module, &split(name)].concat() };
        if name == "tests" || (module.is_empty() && ["bin", "lib"].contains(&name)) {
            continue;
        } else if path.is_dir() {
            read(&path, &inner, imports, folders);
            folders.insert(inner);
        } else if has_suffix(&path, &["rs"]) {
            let text = fs::read_to_string(&path).unwrap();
            imports.extend(imports_of(&inner, text.split("\nmod tests {").next().unwrap()));
        }
    }
}

fn imports_of(module: &[String], text: &str) -> Vec<Import> {
    let mut paths = Vec::new();
    collect_paths(text.parse().unwrap(), &[], &mut paths);
    let resolve = |path: Vec<String>| {
        let ups = path.iter().take_while(|it| *it == "super").count();
        match &*path[0] {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some([&module[..module.len().saturating_sub(ups)], &path[ups..]].concat()),
            _ => None,
        }
    };
    let paths = paths.into_iter().filter(|path| path.len() > 1).filter_map(resolve);
    paths.filter(|path| !path.is_empty()).map(|path| (module.to_vec(), path)).collect()
}

/// Every `a::b::c` among the tokens, with `a::{b, c}` multiplied out.
fn collect_paths(tokens: TokenStream, prefix: &[String], paths: &mut Vec<Vec<String>>) {
    let (mut path, mut colons) = (prefix.to_vec(), 0);
    for token in tokens {
        let continues = std::mem::take(&mut colons);
        match token {
            TokenTree::Punct(it) if it.as_char() == ':' => colons = continues + 1,
            TokenTree::Ident(it) if continues == 2 => path.push(it.to_string()),
            TokenTree::Group(it) if continues == 2 && it.delimiter() == Delimiter::Brace => {
                collect_paths(it.stream(), &std::mem::replace(&mut path, prefix.to_vec()), paths);
            }
            other => {
                let ended = std::mem::replace(&mut path, prefix.to_vec());
                paths.extend((ended.len() > prefix.len()).then_some(ended));
                match other {
                    TokenTree::Ident(it) => path.push(it.to_string()),
                    TokenTree::Group(it) => collect_paths(it.stream(), &[], paths),
                    _ => {}
                }
            }
        }
    }
    paths.extend((path.len() > prefix.len()).then_some(path));
}

fn split(path: &str) -> Vec<String> {
    path.split("::").map(String::from).collect()
}
