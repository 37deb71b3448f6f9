//! Finds the cases of a folder, and judges a run of one. `tests/README.md` has their format.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use super::{Run, RunExt, Scratch, build_folder, children, has_suffix, hope2rs, root};

/// For one run. The slowest case takes a few seconds on an idle machine.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// What the name of a case must have in it. That is `CASE`, which must fit some file.
static WANTED: LazyLock<String> = LazyLock::new(|| {
    let wanted = env::var("CASE").unwrap_or_default();
    let mut files = folders().into_iter().flat_map(|folder| children(&folder));
    let fits = |file: PathBuf| file.file_name().unwrap().to_string_lossy().contains(&wanted);
    assert!(files.any(fits), "no case has `{wanted}` in its name");
    wanted
});

fn folders() -> Vec<PathBuf> {
    let folders =
        children(&root().join("tests/cases")).into_iter().filter(|folder| folder.is_dir());
    folders.chain([root().join("examples")]).collect()
}

pub struct Case {
    pub path: PathBuf,
}

impl Case {
    /// The cases of every folder that run, and the examples.
    pub fn all() -> Vec<Case> {
        folders().iter().flat_map(|folder| Case::running_in(folder)).collect()
    }

    /// Those of `all` that are quick even in an unoptimised build.
    pub fn small() -> Vec<Case> {
        Case::all().into_iter().filter(|case| !case.is_large()).collect()
    }

    /// The others, which take millions of steps.
    pub fn large() -> Vec<Case> {
        Case::all().into_iter().filter(Case::is_large).collect()
    }

    /// The cases in `tests/cases/<folder>` that run.
    pub fn running(folder: &str) -> Vec<Case> {
        Case::running_in(&root().join("tests/cases").join(folder))
    }

    pub fn running_in(folder: &Path) -> Vec<Case> {
        Case::all_in(folder).filter(Case::has_output).collect()
    }

    /// The cases of every folder that must be refused.
    pub fn refused() -> Vec<Case> {
        let is_refused = |case: &Case| !case.has_output() && !case.marked_lines().is_empty();
        folders().iter().flat_map(|folder| Case::all_in(folder)).filter(is_refused).collect()
    }

    fn all_in(folder: &Path) -> impl Iterator<Item = Case> + use<> {
        let programs =
            children(folder).into_iter().filter(|path| has_suffix(path, &["hop", "hll"]));
        programs.map(|path| Case { path }).filter(|case| case.name().contains(&*WANTED))
    }

    /// The file's name, with its suffix.
    pub fn name(&self) -> &str {
        self.path.file_name().unwrap().to_str().unwrap()
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap()
    }

    pub fn is_in(&self, folder: &str) -> bool {
        self.folder().ends_with(folder)
    }

    fn is_large(&self) -> bool {
        self.is_in("scale") || self.name().starts_with("flat_")
    }

    /// Whether it must run in constant space. Those in `optimised` need the optimiser for that.
    pub fn is_flat(&self, is_optimised: bool) -> bool {
        self.name().starts_with("flat_") && (is_optimised || !self.is_in("optimised"))
    }

    /// `save` is for the session alone.
    pub fn compiles(&self) -> bool {
        !self.is_in("session") || self.name().starts_with("display_")
    }

    /// The arguments of an HLL goal are compiled in, which only `run` and `build` can do.
    pub fn has_open_goal(&self) -> bool {
        self.name().ends_with(".hll") && !self.args().is_empty()
    }

    pub fn flags(&self) -> Vec<String> {
        self.sidecar("flags").split_whitespace().map(String::from).collect()
    }

    pub fn args(&self) -> Vec<String> {
        self.sidecar("args").lines().map(String::from).collect()
    }

    /// Runs `hope2rs` on the case, with its flags and these.
    pub fn translate(&self, more_flags: &[&str]) -> Run {
        hope2rs(self.folder()).args(self.flags()).args(more_flags).arg(self.name()).run()
    }

    /// The same, but it gives the Rust that `run` and `build` hand to rustc, which has no `pub fn`s.
    pub fn translate_for_running(&self, more_flags: &[&str]) -> Run {
        let (scratch, mut command) = (Scratch::with(&[]), hope2rs(self.folder()));
        command.env("RUSTC", root().join("tests/suite/support/copying-rustc"));
        command.env("HOPE2RS_CACHE", build_folder().join("cache-of-sources"));
        command.arg("build").args(self.flags()).args(more_flags);
        command.arg("-o").arg(scratch.join("rust")).arg(self.name());
        let run = command.args(self.args().iter().filter(|_| self.has_open_goal())).run();
        Run { stdout: fs::read_to_string(scratch.join("rust")).unwrap_or_default(), ..run }
    }

    /// Runs a command as the case, adding its arguments and input, and says how it falls short.
    pub fn fault_of(&self, command: &mut Command) -> Option<String> {
        let scratch = Scratch::copy_of(self.folder());
        let input = fs::read(self.path.with_extension("stdin")).unwrap_or_default();
        let run =
            command.args(self.args()).current_dir(scratch.path()).run_within(TIME_LIMIT, &input);
        self.judge(&run).map(|fault| self.describe(&fault, &run))
    }

    /// The same for a case that must be refused.
    pub fn fault_in_refusal(&self) -> Option<String> {
        let run = self.translate(&[]);
        let is_missed = |line: &usize| !run.stderr.contains(&format!("{}:{line}:", self.name()));
        let fault = match self.marked_lines().into_iter().find(is_missed) {
            Some(line) => format!("no error at line {line}"),
            None if run.status != Some(1) => format!("exit status {:?}", run.status),
            None if !run.stdout.is_empty() => "output in spite of errors".into(),
            None => return None,
        };
        Some(self.describe(&fault, &run))
    }

    pub fn describe(&self, fault: &str, run: &Run) -> String {
        let messages: Vec<&str> = run.stderr.lines().take(20).collect();
        format!("{}: {fault}\n{}", self.path.display(), messages.join("\n"))
    }

    fn judge(&self, run: &Run) -> Option<String> {
        if run.is_late() {
            return Some("it did not end".into());
        }
        let expected = self.sidecar("out");
        let lines = |text| str::split(text, '\n').chain(["<the end>"]);
        if let Some((want, got)) = lines(&expected).zip(lines(&run.stdout)).find(|(a, b)| a != b) {
            return Some(format!("expected {want:?}, got {got:?}"));
        }
        let (fragments, mut rest) = (self.sidecar("err"), run.stderr.as_str());
        for fragment in fragments.lines() {
            match rest.split_once(fragment) {
                Some((_, after)) => rest = after,
                None => return Some(format!("standard error lacks {fragment:?}")),
            }
        }
        let status =
            self.sidecar("status").trim().parse().unwrap_or(i32::from(!fragments.is_empty()));
        (run.status != Some(status)).then(|| format!("exit status {:?}", run.status))
    }

    fn has_output(&self) -> bool {
        self.path.with_extension("out").exists()
    }

    fn marked_lines(&self) -> Vec<usize> {
        let is_marked = |line: &str| {
            let marks =
                ["! error", "-- error"].into_iter().filter_map(|mark| line.split_once(mark));
            marks.into_iter().any(|(_, after)| !after.starts_with(char::is_alphanumeric))
        };
        let text = String::from_utf8_lossy(&fs::read(&self.path).unwrap()).into_owned();
        text.lines()
            .zip(1..)
            .filter(|(line, _)| is_marked(line))
            .map(|(_, number)| number)
            .collect()
    }

    fn sidecar(&self, suffix: &str) -> String {
        let bytes = fs::read(self.path.with_extension(suffix)).unwrap_or_default();
        String::from_utf8(bytes).expect("what is expected is UTF-8")
    }
}
