//! With the feature `source`, joins the crate's modules into one text.
//!
//! hope2rs carries that text, to build the runtime with rustc alone and to put it into standalone
//! programs. It cannot read these files itself, since a package holds only its own folder.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(hope_alone)");
    if env::var_os("CARGO_FEATURE_SOURCE").is_none() {
        return Ok(());
    }
    println!("cargo::rerun-if-changed=src");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    let lines = module(Path::new("src/lib.rs"), Path::new("src"))?;
    fs::write(out.join("source.rs"), lines.join("\n") + "\n")
}

/// The lines of a file, with its modules from `folder` in place. Tests are left out, and so is
/// documentation, whose examples rustdoc would otherwise run in the user's crate.
fn module(file: &Path, folder: &Path) -> io::Result<Vec<String>> {
    let mut lines: Vec<String> = Vec::new();
    for line in fs::read_to_string(file)?.lines() {
        let code = line.trim_start();
        if code.starts_with("///") || code.starts_with("//!") {
            continue;
        }
        let Some(name) = declared_module(line) else {
            lines.push(line.to_owned());
            continue;
        };
        let attributes = lines.iter().rev().take_while(|line| line.starts_with("#[")).count();
        let first = lines.len() - attributes;
        if lines[first..].iter().any(|line| line.starts_with("#[cfg(test)]")) {
            lines.truncate(first);
            continue;
        }
        let folder = folder.join(name);
        let file = Some(folder.join("mod.rs")).filter(|file| file.exists());
        lines.push(line.replace(';', " {"));
        lines.extend(module(&file.unwrap_or_else(|| folder.with_extension("rs")), &folder)?);
        lines.push("}".to_owned());
    }
    Ok(lines)
}

/// The name in a line such as `pub mod name;`.
fn declared_module(line: &str) -> Option<&str> {
    let (visibility, name) = line.strip_suffix(';')?.split_once("mod ")?;
    (visibility.is_empty() || visibility.starts_with("pub")).then_some(name)
}
