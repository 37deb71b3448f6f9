//! Between paths and `file:` URIs.

use std::fs;
use std::path::{Path, PathBuf};

use lsp_types::Uri;

pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map(|it| it.as_str()).filter(|it| !["", "localhost"].contains(it));
    Some(PathBuf::from(match host {
        Some(host) => format!("//{host}{path}"),
        // `/C:/a` is `C:/a`.
        None if cfg!(windows) => path.trim_start_matches('/').to_owned(),
        None => path.into_owned(),
    }))
}

/// The path is absolute.
pub(super) fn from_path(path: &Path) -> Option<Uri> {
    let mut path = path.to_str()?.to_owned();
    if cfg!(windows) {
        path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    }
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let slashes = 3 - path.bytes().take_while(|&byte| byte == b'/').count().min(1);
    let slashes = if path.starts_with("//") { 0 } else { slashes };
    let escaped: String = path.bytes().map(escape).collect();
    format!("file:{}{escaped}", "/".repeat(slashes)).parse().ok()
}

/// Works for a file that has not been saved yet, too.
pub(super) fn canonical(path: &Path) -> PathBuf {
    let in_folder = || Some(canonical(path.parent()?).join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
