//! Hop, the stack language, through the command line. Its cases are in `tests/hop`.

mod generate;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::support::{RunExt, Scratch, assert_no_faults, children, has_suffix, hope2rs, root};

#[test]
fn cases_and_examples_run() {
    assert_no_faults(CASES.faults(&[]));
}

#[test]
#[ignore = "needs valgrind; `.ci/hop` runs it"]
fn memcheck_finds_no_invalid_access() {
    assert_no_faults(CASES.faults(&["valgrind", "--quiet", "--error-exitcode=99"]));
}

#[test]
fn cases_build_quietly_in_the_latest_edition_too() {
    CASES.batch.rustc(&["--edition=2024", "--emit=metadata"]);
}

#[test]
fn programs_with_errors_are_refused_at_each_marked_line() {
    let mut faults = Vec::new();
    let refused: Vec<_> = programs(&root().join("tests/hop"), |it| read(it).contains("// error"));
    assert!(refused.len() > 15);
    for path in refused {
        let messages = translate(&path).run().fails(1);
        for (_, number) in read(&path).lines().zip(1..).filter(|it| it.0.contains("// error")) {
            let place = format!("{}:{number}:", path.file_name().unwrap().display());
            faults.extend((!messages.contains(&place)).then(|| format!("{place}\n{messages}")));
        }
    }
    assert_no_faults(faults);
}

#[test]
fn generated_programs_do_what_a_model_of_cells_does() {
    let (program, expected) = generate::program(0..150);
    let scratch = Scratch::with(&[("generated.hop", &program)]);
    let batch = Batch::of(&[scratch.join("generated.hop")]);
    let found = batch.command(&[], 0).run().succeeds_quietly();
    let differences = found.lines().zip(expected.lines()).filter(|(a, b)| a != b);
    assert_no_faults(differences.map(|(a, b)| format!("expected {b}\n   found {a}")).take(3));
    assert_eq!(found.lines().count(), 150);
}

#[test]
fn only_pointers_need_unsafe() {
    let own_code = |name: &str| {
        let rust = translate(&root().join("tests/hop").join(name)).run().succeeds();
        rust.split("\nmod hop {").next().unwrap().to_owned()
    };
    for name in
        ["recursion.hop", "tokens.hop", "while_loops.hop", "for_loops.hop", "mixed_arithmetic.hop"]
    {
        assert!(!own_code(name).contains("unsafe"), "{name}");
    }
    let with_pointers = own_code("address_of.hop");
    assert!(
        with_pointers.contains("unsafe") && !with_pointers.replace("&raw mut", "").contains('&')
    );
}

#[test]
fn run_build_and_check_take_the_dialect() {
    let program = "fn main let argc: int argv: **byte -> int { argv 1 + read putlns argc }";
    let scratch = Scratch::with(&[("echo.hop", program)]);
    let run = scratch.hope2rs("run --dialect hop echo.hop -x y");
    assert_eq!((run.status, run.stdout.as_str()), (Some(3), "-x\n"), "{}", run.stderr);
    scratch.hope2rs("build --dialect hop echo.hop -o built.exe").succeeds_quietly();
    assert_eq!(Command::new(scratch.join("built.exe")).arg("é").run().stdout, "é\n");
    let types = scratch.hope2rs("check --dialect hop --types echo.hop").succeeds_quietly();
    assert_eq!(types, "fn main int **byte -> int\n");
    assert!(scratch.hope2rs("check echo.hop").fails(1).contains("--dialect hop"));
}

#[test]
fn what_is_only_for_hope_is_refused() {
    let scratch = Scratch::with(&[("a.hop", "fn main {}")]);
    for command in ["repl a.hop", "fmt a.hop", "lsp", "a.hop --emit core"] {
        let message = scratch.hope2rs(&format!("{command} --dialect hop")).fails(2);
        assert!(message.contains("Hop"), "{message}");
    }
}

#[test]
fn no_file_of_the_program_is_overwritten() {
    let scratch = Scratch::with(&[("a.hop", "import b fn main {}"), ("b.hop", "fn f {}")]);
    for command in ["a.hop -o b.hop", "build a.hop -o b.hop"] {
        scratch.hope2rs(&format!("{command} --dialect hop")).fails(1);
        assert_eq!(scratch.read("b.hop"), "fn f {}");
    }
}

#[test]
fn the_examples_in_the_manual_are_right() {
    let page = read(&root().join("docs/hop.md"));
    let blocks = page.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
    let (scratch, mut checked) = (Scratch::with(&[]), 0);
    for (info, text) in blocks {
        match info {
            "hop" => scratch.write("example.hop", text),
            "rust translated" => {
                assert!(scratch.hope2rs("--dialect hop example.hop").succeeds().contains(text));
            }
            "text refused" => {
                assert_eq!(scratch.hope2rs("--dialect hop example.hop").fails(1), text)
            }
            _ => continue,
        }
        checked += 1;
    }
    assert_eq!(checked, 4);
}

static CASES: LazyLock<Cases> = LazyLock::new(|| {
    let folders = ["tests/hop", "examples/hop"].map(|folder| root().join(folder));
    let has_output = |path: &Path| path.with_extension("out").exists();
    let paths: Vec<_> = folders.iter().flat_map(|folder| programs(folder, has_output)).collect();
    Cases { batch: Batch::of(&paths), paths }
});

struct Cases {
    paths: Vec<PathBuf>,
    batch: Batch,
}

impl Cases {
    fn faults(&self, wrapper: &[&str]) -> Vec<String> {
        assert!(self.paths.len() > 40);
        let fault = |(index, path): (usize, &PathBuf)| {
            let beside =
                |suffix| fs::read_to_string(path.with_extension(suffix)).unwrap_or_default();
            let (scratch, mut command) = (Scratch::with(&[]), self.batch.command(wrapper, index));
            command.args(beside("args").lines()).current_dir(scratch.path());
            let run = command.run_with_input(beside("stdin").as_bytes());
            let status = beside("status").trim().parse().unwrap_or(0);
            (run.stdout != beside("out") || run.status != Some(status))
                .then(|| format!("{}: {run:?}", path.display()))
        };
        self.paths.iter().enumerate().filter_map(fault).collect()
    }
}

/// Many programs as the modules of one executable, built as bare `rustc` would, with no warning.
struct Batch(Scratch);

impl Batch {
    fn of(paths: &[PathBuf]) -> Batch {
        let (scratch, mut modules, mut mains) = (Scratch::with(&[]), String::new(), String::new());
        for (index, path) in paths.iter().enumerate() {
            let rust = translate(path).run().succeeds();
            let rust = rust.replace("crate::", &format!("crate::p{index}::"));
            scratch.write(&format!("p{index}.rs"), rust.replace("\nfn main(", "\npub fn main("));
            modules += &format!("mod p{index};\n");
            mains += &format!("p{index}::main, ");
        }
        let chosen = r#"std::env::var("PROGRAM").unwrap().parse::<usize>().unwrap()"#;
        scratch.write("main.rs", format!("{modules}fn main() {{ [{mains}][{chosen}]() }}"));
        let batch = Batch(scratch);
        batch.rustc(&["-o", "batch.exe"]);
        batch
    }

    fn rustc(&self, flags: &[&str]) {
        let mut rustc = Command::new("rustc");
        rustc.current_dir(self.0.path()).args(["main.rs", "-Dwarnings"]).args(flags);
        rustc.run().succeeds_quietly();
    }

    fn command(&self, wrapper: &[&str], index: usize) -> Command {
        let mut words = wrapper.iter().map(PathBuf::from).chain([self.0.join("batch.exe")]);
        let mut command = Command::new(words.next().unwrap());
        command.args(words).env("PROGRAM", index.to_string());
        command
    }
}

fn translate(path: &Path) -> Command {
    let mut command = hope2rs(root());
    command.args(["--dialect", "hop"]).arg(path);
    command
}

fn programs(folder: &Path, is_wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
    let within = |path: PathBuf| match path.is_dir() {
        true => programs(&path, is_wanted),
        false => Vec::from_iter((has_suffix(&path, &["hop"]) && is_wanted(&path)).then_some(path)),
    };
    children(folder).into_iter().flat_map(within).collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}
