//! The runtime without the macros, and on other platforms.

mod platforms;

use crate::support::project::Project;
use crate::support::root;

/// A crate with Cargo's default profiles, which depends on the runtime and on `more`.
pub fn project_without_macros(name: &str, more: &str) -> Project {
    let (project, runtime) = (Project::new(name, "2024", "hope-rt", ""), root().join("hope-rt"));
    let manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
         [dependencies]\nhope-rt = {{ path = {runtime:?} }}\n{more}"
    );
    project.write("Cargo.toml", manifest);
    project
}
