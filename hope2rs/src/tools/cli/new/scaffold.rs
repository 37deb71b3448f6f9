//! The files of a new project, other than its Hope.

use std::path::Path;

use crate::base::Dialect;
use crate::tools::package::VERSION;

/// What cargo refuses as the name of a binary, and the names that a project uses already.
const TAKEN_NAMES: [&str; 7] =
    ["build", "deps", "examples", "incremental", "build-script-build", "hope-rt", "hope"];

/// The `main.rs` for a program that has no expression to run.
const EMPTY_MAIN: &str = "\
fn main() {
    // Each Hope function is `hope::NAME` here.
    println!(\"The Hope is in src/lib.rs, as Rust. Call it from src/main.rs.\");
}
";

pub(super) struct Scaffold {
    pub package: String,
    /// The program's file, from the project's root.
    pub source: String,
    pub dialect: Dialect,
    pub no_optimise: bool,
    pub has_main: bool,
}

impl Scaffold {
    /// Each name, from the project's root, with its text.
    pub fn files(&self, rust: String) -> Vec<(&'static str, String)> {
        let mut files = vec![
            (self.generated(), rust),
            ("Cargo.toml", self.manifest()),
            ("README.md", self.readme()),
            (".gitignore", "/target\n".into()),
            ("build.rs", include_str!("build.rs.txt").replace("GENERATED", self.generated())),
            ("hope-rt/Cargo.toml", runtime_manifest()),
            ("hope-rt/src/lib.rs", runtime_source()),
        ];
        files.extend((!self.has_main).then(|| ("src/main.rs", EMPTY_MAIN.into())));
        files
    }

    pub fn next_steps(&self, folder: &Path) -> String {
        format!(
            "Made a cargo project in `{}`. There, run it with\n    cargo run --release\n\
             and after a change to its Hope, translate that again with\n    {}\n",
            folder.display(),
            self.translate_command()
        )
    }

    fn generated(&self) -> &'static str {
        if self.has_main { "src/main.rs" } else { "src/lib.rs" }
    }

    fn translate_command(&self) -> String {
        let mut command = format!("hope2rs {} -o {}", shell_word(&self.source), self.generated());
        if self.dialect != Dialect::of_file(self.source.as_ref()) {
            command += &format!(" --dialect {}", self.dialect.name());
        }
        if self.no_optimise {
            command += " --no-optimise";
        }
        command
    }

    fn manifest(&self) -> String {
        let library =
            if self.has_main { "" } else { "[lib]\nname = \"hope\"\ndoctest = false\n\n" };
        format!(
            "[package]\nname = \"{}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
             {library}\
             [dependencies]\nhope-rt = {{ path = \"hope-rt\" }}\n\n\
             [profile.release]\ncodegen-units = 1\n\n\
             # The project stands alone, even in the folder of another.\n[workspace]\n",
            self.package
        )
    }

    fn readme(&self) -> String {
        // Indented, a file's name is plain text whatever it holds.
        let command = self.translate_command().replace(['\n', '\r'], "\n    ");
        format!(
            "# {}\n\nA Hope program, translated to Rust by hope2rs. To run it:\n\n    \
             cargo run --release\n\n\
             The Hope is in `src`. `{}` is made from it, so after a change run:\n\n    \
             {command}\n\n\
             `hope-rt` is a copy of the runtime from hope2rs {VERSION}. A later hope2rs may need a later\n\
             one: take the folder from a project that it has made.\n",
            self.package,
            self.generated()
        )
    }
}

/// The runtime's manifest, less its optional dependencies, which cargo would seek in a registry.
fn runtime_manifest() -> String {
    format!(
        "[package]\nname = \"hope-rt\"\nversion = \"{VERSION}\"\nedition = \"2024\"\n\
         rust-version = \"{}\"\nlicense = \"{}\"\n\n\
         [lib]\ntest = false\ndoctest = false\n\n\
         [features]\nsafe = []\nsystem-allocator = []\n\n\
         [lints.rust]\nunexpected_cfgs = \"allow\"\n",
        env!("CARGO_PKG_RUST_VERSION"),
        env!("CARGO_PKG_LICENSE")
    )
}

fn runtime_source() -> String {
    let source = hope_rt::internal::SOURCE;
    format!("//! The runtime of hope2rs {VERSION}, joined into one file.\n{source}")
}

/// The folder's name, as near as cargo allows.
pub(super) fn package_name(folder: &Path) -> String {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words =
        name.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let name = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
    let is_taken = TAKEN_NAMES.contains(&&*name.replace('_', "-"));
    match name.chars().next() {
        None => "hope-program".into(),
        Some(first) if first.is_ascii_digit() || is_taken => format!("hope-{name}"),
        Some(_) => name,
    }
}

fn shell_word(text: &str) -> String {
    if text.chars().all(|character| character.is_alphanumeric() || "/._-".contains(character)) {
        text.into()
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
