//! Builds many translated programs in one run of rustc, as the modules of one executable.
//!
//! Any warning is an error, so every batch also checks that the generated code is quiet. For a
//! translation, which people read, the compiler is clippy's.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::case::Case;
use super::{Run, RunExt, Scratch, assert_no_faults, build_folder, root};

/// Runs the program that `PROGRAM` picks, and then holds it to `MOST_KB` of memory if that is set.
const MAIN: &str = r#"
fn main() {
    let setting = |name| std::env::var(name).ok()?.parse::<usize>().ok();
    START(PROGRAMS[setting("PROGRAM").unwrap()]);
    if let Some(most) = setting("MOST_KB") {
        let status = std::fs::read_to_string("/proc/self/status").expect("only Linux has the peak");
        let peak = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1).unwrap();
        assert!(peak.parse::<usize>().unwrap() <= most, "it used {peak} kB");
    }
}
"#;

/// Makes LLVM call the meter from the basic blocks.
const COUNTING: [&str; 4] = [
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=2",
    "-Cllvm-args=-sanitizer-coverage-trace-pc",
    // Or a loop with no way out would have no call.
    "-Cllvm-args=-sanitizer-coverage-prune-blocks=0",
];

/// How to translate and build.
#[derive(Clone, Copy)]
pub struct Build {
    pub route: Route,
    pub hope2rs_flags: &'static [&'static str],
    pub edition: &'static str,
    /// Whether rustc optimises.
    pub release: bool,
    /// A feature of `hope-rt`.
    pub feature: Option<&'static str>,
    /// The flag that says what becomes of warnings.
    pub warnings: &'static str,
    /// Whether `meter.rs` counts what the programs do. It needs the feature `system-allocator`.
    pub is_metered: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Route {
    /// `hope2rs FILE`, whose Rust has the `pub fn`s.
    Translate,
    /// `hope2rs run`, whose Rust has only `main`, and aborts where the other unwinds. Its runtime
    /// takes the short cuts of `hope_alone`.
    Run,
}

impl Build {
    pub const QUICK: Build = Build {
        route: Route::Translate,
        hope2rs_flags: &[],
        edition: "2024",
        release: false,
        feature: None,
        warnings: "-Dwarnings",
        is_metered: false,
    };

    /// Even without optimisation LLVM would inline the runtime's fast paths, in half of its time.
    /// Each further codegen unit would get its own copy of them.
    fn rustc_flags(self) -> [&'static str; 5] {
        let level = if self.release { "-Copt-level=3" } else { "-Cno-prepopulate-passes" };
        let panic = if self.route == Route::Run { "-Cpanic=abort" } else { "-Cpanic=unwind" };
        let is_checked = self.route == Route::Translate && !self.release;
        [
            level,
            "-Ccodegen-units=1",
            panic,
            if is_checked { "-Cdebug-assertions" } else { "-Cdebug-assertions=off" },
            self.warnings,
        ]
    }
}

pub struct Batch(Scratch);

impl Batch {
    /// Each text is what `hope2rs` writes for a program that has a `main`.
    pub fn new(programs: &[String], build: Build) -> Batch {
        Batch::checked(programs, build).unwrap_or_else(|fault| panic!("{fault}"))
    }

    /// If rustc refuses the batch, its Rust is kept.
    fn checked(programs: &[String], build: Build) -> Result<Batch, String> {
        let (batch, run) = Batch::attempt(programs, build);
        if run.status == Some(0) {
            return Ok(batch);
        }
        let kept = batch.0.path().to_owned();
        std::mem::forget(batch);
        Err(format!("{:.8000}\nthe Rust is in {}", run.stderr, kept.display()))
    }

    /// With what rustc had to say. Its messages call the first program `p0.rs`.
    pub fn attempt(programs: &[String], build: Build) -> (Batch, Run) {
        let scratch = Scratch::with(&[]);
        let (mut modules, mut mains) = (String::new(), String::new());
        for (index, program) in programs.iter().enumerate() {
            scratch.write(&format!("p{index}.rs"), program);
            modules += &format!("mod p{index};\n");
            mains += &format!("p{index}::main, ");
        }
        let start = if build.is_metered { "meter::measure" } else { "|program| program()" };
        let table =
            format!("const PROGRAMS: &[fn()] = &[{mains}];\nconst START: fn(fn()) = {start};");
        scratch.write(
            "main.rs",
            format!(
                "#![forbid(unsafe_code)]\n#![recursion_limit = \"4096\"]\n{modules}{table}{MAIN}"
            ),
        );
        let mut rustc =
            Command::new(if build.route == Route::Run { "rustc" } else { "clippy-driver" });
        rustc.current_dir(scratch.path()).arg("-Cstrip=debuginfo").args([
            "main.rs",
            "-o",
            "batch",
            "--edition",
            build.edition,
        ]);
        rustc
            .args(build.rustc_flags())
            .arg(format!("--extern=hope_rt={}", runtime(build).display()));
        if build.is_metered {
            rustc.args(COUNTING).arg(format!("--extern=meter={}", METER.display()));
        }
        (Batch(scratch), rustc.run())
    }

    /// Runs the program at this position.
    pub fn command(&self, index: usize) -> Command {
        let mut command = Command::new(self.0.join("batch"));
        command.env("PROGRAM", index.to_string());
        command
    }
}

/// Some cases, translated and built.
pub struct Built {
    batch: Result<Batch, String>,
    /// For each case, its place in the batch, or why it has none.
    places: Vec<Result<usize, String>>,
}

impl Built {
    pub fn new(cases: &[Case], build: Build) -> Built {
        let mut programs = Vec::new();
        let translate = |case: &Case| {
            let run = if build.route == Route::Run || case.has_open_goal() {
                case.translate_for_running(build.hope2rs_flags)
            } else {
                case.translate(build.hope2rs_flags)
            };
            if run.status != Some(0) {
                return Err(case.describe("it was refused", &run));
            }
            // A case may consist of definitions alone.
            let idle = if run.stdout.contains("\npub fn main()") { "" } else { "pub fn main() {}" };
            let is_idle_already = run.stdout.starts_with("fn main()");
            programs.push(if is_idle_already { idle.into() } else { run.stdout + idle });
            Ok(programs.len() - 1)
        };
        let places = cases.iter().map(translate).collect();
        Built { batch: Batch::checked(&programs, build), places }
    }

    /// Runs the case at this position, unless it could not be built.
    pub fn command(&self, position: usize) -> Result<Command, String> {
        let place = self.places[position].clone()?;
        Ok(self.batch.as_ref()?.command(place))
    }
}

/// Translates, builds and runs the cases.
pub fn assert_pass(cases: &[Case], build: Build) {
    assert!(!cases.is_empty());
    let built = Built::new(cases, build);
    let fault =
        |(position, case): (usize, &Case)| case.fault_of(&mut built.command(position).unwrap());
    assert_no_faults(cases.iter().enumerate().filter_map(fault));
}

/// `hope-rt` with no default features, built once for all the tests that ask for it in this way.
pub fn runtime(build: Build) -> PathBuf {
    static BUILT: Mutex<BTreeMap<String, PathBuf>> = Mutex::new(BTreeMap::new());
    let feature = build.feature.unwrap_or("plain");
    let name = format!("libhope_rt-{:?}-{}-{feature}.rlib", build.route, build.release);
    let make = |name: &String| {
        let mut flags = build.rustc_flags().map(String::from).to_vec();
        flags.extend(build.feature.map(|feature| format!("--cfg=feature={feature:?}")));
        flags.extend((build.route == Route::Run).then(|| "--cfg=hope_alone".into()));
        library("hope_rt", "hope-rt/src/lib.rs", name, &flags)
    };
    BUILT
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .entry(name)
        .or_insert_with_key(make)
        .clone()
}

static METER: LazyLock<PathBuf> = LazyLock::new(|| {
    let flags = ["-O", "-Dwarnings"].map(String::from);
    library("meter", "tests/suite/support/meter.rs", "libmeter.rlib", &flags)
});

/// It is moved into place whole, since another process of the suite may be reading the old one.
fn library(name: &str, source: &str, file: &str, flags: &[String]) -> PathBuf {
    let (scratch, path) = (Scratch::with(&[]), build_folder().join(file));
    let mut rustc = Command::new("rustc");
    rustc.current_dir(root()).arg(source).args(flags);
    rustc.args(["--crate-name", name, "--crate-type=rlib", "--edition=2024"]);
    rustc.arg("-o").arg(scratch.join(file)).run().succeeds_quietly();
    std::fs::rename(scratch.join(file), &path).unwrap();
    path
}
