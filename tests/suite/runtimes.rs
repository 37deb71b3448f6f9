//! Every case on the other builds of the runtime. These take minutes, so they run only on request.

mod platforms;

use std::fs;
use std::process::Command;

use crate::support::batch::{Build, assert_pass};
use crate::support::case::Case;
use crate::support::project::Project;
use crate::support::{Scratch, assert_no_faults, children, root};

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

fn small_cases() -> Vec<Case> {
    Case::small().into_iter().filter(Case::compiles).collect()
}

#[test]
#[ignore = "takes minutes"]
fn the_cases_pass_on_the_safe_runtime() {
    assert_pass(&small_cases(), Build { feature: Some("safe"), ..Build::QUICK }, |_, _| {});
}

#[test]
#[ignore = "takes minutes"]
fn scale_passes_on_the_safe_runtime() {
    let build = Build { feature: Some("safe"), release: true, ..Build::QUICK };
    assert_pass(&Case::large(), build, |_, _| {});
}

#[test]
#[ignore = "takes minutes, and needs valgrind"]
fn valgrind_finds_no_invalid_access_and_no_leak() {
    let logs = Scratch::with(&[]);
    let build = Build { feature: Some("system-allocator"), ..Build::QUICK };
    assert_pass(&small_cases(), build, |case, command| {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=99", "--leak-check=full"]);
        valgrind.args(["--errors-for-leak-kinds=definite,indirect", "--show-leak-kinds=all"]);
        // A program that has failed does not wait for its heap to be freed.
        if !case.path.with_extension("err").exists() {
            valgrind.arg(format!("--log-file={}.%p", logs.join(case.name()).display()));
        }
        valgrind.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
        // valgrind takes time in proportion to the size of the stack.
        valgrind.env("HOPE_STACK_MB", "128").arg(command.get_program());
        *command = valgrind;
    });
    // The heap keeps a list of its cells, so one that leaks may still count as reachable.
    let leaks = children(logs.path()).into_iter().filter_map(|log| {
        let text = fs::read_to_string(&log).unwrap();
        text.contains("allocate_separately").then(|| format!("{}: {text:.1500}", log.display()))
    });
    assert_no_faults(leaks);
}
