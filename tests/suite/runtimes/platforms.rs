//! A sample of the cases, built for other targets. `.ci/platforms` installs what these need.

use std::process::Command;
use std::{env, fs};

use crate::support::case::Case;
use crate::support::{assert_no_faults, build_folder, root};

/// Cases with these words in their names are always in the sample.
const NAMED: [&str; 5] = ["knots", "read", "write", "input", "argv"];

const MAIN: &str = r#"
#[cfg(target_os = "unknown")]
mod mailbox;

fn main() {
    #[cfg(target_os = "unknown")]
    let number = mailbox::open();
    #[cfg(not(target_os = "unknown"))]
    let number = std::env::var("PROGRAM").unwrap();
    PROGRAMS[number.parse::<usize>().unwrap()]()
}
"#;

/// `EVERY=1` in the environment takes all the small cases.
fn sample() -> Vec<Case> {
    let every = env::var("EVERY").map_or(12, |number| number.parse().unwrap());
    let cases = Case::small()
        .into_iter()
        .filter(Case::compiles)
        .filter(|case| !case.has_open_goal() && !case.is_in("names"));
    let is_named = |case: &Case| NAMED.iter().any(|word| case.name().contains(word));
    let chosen = cases.enumerate().filter(|(at, case)| at % every == 0 || is_named(case));
    chosen.map(|(_, case)| case).collect()
}

/// Each recurses hundreds deep, then without end, and must go on to its last command.
fn runaway() -> Vec<Case> {
    Case::running_in(&root().join("tests/platforms/runaway"))
}

/// Builds the cases as one program, as a user's cargo would, and runs each through `runner`.
fn assert_pass(cases: &[Case], target: &str, profile: &str, runner: &[&str]) {
    let name = format!("cases-{target}-{profile}").replace('_', "-");
    let project = super::project_without_macros(&name, "");
    let (mut modules, mut mains) = (String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        let rust = case.translate(&[]).succeeds();
        let idle = if rust.contains("\npub fn main()") { "" } else { "pub fn main() {}" };
        project.write(format!("src/p{index}.rs"), rust + idle);
        modules += &format!("mod p{index};\n");
        mains += &format!("p{index}::main, ");
    }
    let table = format!("const PROGRAMS: &[fn()] = &[{mains}];");
    project.write("src/main.rs", format!("#![recursion_limit = \"4096\"]\n{modules}{table}{MAIN}"));
    project.write("src/mailbox.rs", fs::read(root().join("tests/platforms/mailbox.rs")).unwrap());
    project.cargo(&format!("build --target {target} --profile {profile}"));

    let folder = if profile == "dev" { "debug" } else { profile };
    let built = build_folder().join("projects-target").join(target).join(folder).join(name);
    let mut files = ["", "wasm", "exe"].into_iter().map(|suffix| built.with_extension(suffix));
    let program = files.find(|file| file.exists()).unwrap();
    assert_no_faults(cases.iter().enumerate().filter_map(|(index, case)| {
        let mut command = Command::new("env");
        command.args(runner).arg(&program).env("PROGRAM", index.to_string());
        case.fault_of(command.env("HOPE_STACK_MB", "32"))
    }));
}

/// These recurse further than unoptimised code can in WebAssembly's default stack.
fn is_shallow(case: &Case) -> bool {
    !["long_string.hop"].contains(&case.name())
}

fn under_node(cases: &[Case], target: &str, profile: &str) {
    let script = root().join("tests/platforms/run.mjs");
    // Without the second flag, node 20 may crash in a call of WASI after the memory has grown.
    let node = ["node", "--no-warnings", "--no-turbo-fast-api-calls", script.to_str().unwrap()];
    assert_pass(cases, target, profile, &node);
}

#[test]
#[ignore = "needs another target"]
fn on_i686() {
    let cases = Vec::from_iter(sample().into_iter().chain(runaway()));
    assert_pass(&cases, "i686-unknown-linux-gnu", "dev", &[]);
}

#[test]
#[ignore = "needs another target, and node"]
fn on_wasi() {
    under_node(&Vec::from_iter(sample().into_iter().filter(is_shallow)), "wasm32-wasip1", "dev");
    under_node(&runaway(), "wasm32-wasip1", "release");
}

#[test]
#[ignore = "needs another target, and node"]
fn on_bare_webassembly() {
    let needs_a_system = |case: &Case| {
        let rust = case.translate(&[]).stdout;
        !case.args().is_empty() || rust.contains("rt::read(") || rust.contains("Some(\"")
    };
    let cases = sample().into_iter().filter(|case| is_shallow(case) && !needs_a_system(case));
    under_node(&Vec::from_iter(cases.chain(runaway())), "wasm32-unknown-unknown", "dev");
    under_node(&runaway(), "wasm32-unknown-unknown", "release");
}

#[test]
#[ignore = "needs another target, and Wine"]
fn under_wine() {
    let cases = Vec::from_iter(sample().into_iter().chain(runaway()));
    assert_pass(&cases, "x86_64-pc-windows-gnu", "dev", &["WINEDEBUG=-all", "wine"]);
}
