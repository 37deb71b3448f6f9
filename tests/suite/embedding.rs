//! The macros and build scripts, in crates such as users write.

use std::fs;

use crate::support::case::Case;
use crate::support::markdown::pages;
use crate::support::project::Project;
use crate::support::{RunExt, assert_no_faults, children, has_suffix, root};

/// For the end of a manifest.
pub const WITH_SERDE: &str = "serde = \"1\"\n\
    serde_json = { version = \"1\", features = [\"unbounded_depth\"] }\n\
    [features]\ndefault = [\"hope-rt/serde\"]\n";

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_errors_are_shown_on_their_tokens() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_programs_build_quietly_and_run_in_edition_2021() {
    run_programs("2021");
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_programs_build_quietly_and_run_in_edition_2024() {
    run_programs("2024");
}

fn run_programs(edition: &str) {
    let project = Project::new(&format!("programs{edition}"), edition, "hope-rt", WITH_SERDE);
    let mut binaries = Vec::new();
    for file in children(&root().join("tests/embed")) {
        let mut name = file.file_name().unwrap().to_str().unwrap().to_owned();
        if let Some(stem) = name.strip_suffix(".rs") {
            binaries.push(format!("{stem}{edition}"));
            name = format!("{stem}{edition}.rs");
        }
        project.write(format!("src/bin/{name}"), fs::read(&file).unwrap());
    }
    project.cargo("clippy");
    project.cargo("build");
    let runs = binaries.iter().map(|name| (name, project.binary(name).run()));
    let failed = runs.filter(|(_, run)| run.status != Some(0));
    assert_no_faults(failed.map(|(name, run)| format!("{name}: {}", run.stderr)));
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_the_runtime_may_be_renamed_and_only_rusts_comments_are_markdown() {
    let project = Project::new("renamed", "2024", "lazy-things", "");
    let library = r##"
        //! A library.
        #![deny(warnings, missing_docs)]
        hope_macros::hope!(r#"
            data shape == dot ++ line num;
            ! ```
            ! panic!("run as a test")
            ! ```
            !
            !     [no link] <b> */ http://example.com
            dec one : shape -> list num;
            --- one _ <= [1];
        "#);
        hope_macros::hope! {
            /// It is **bold**, and links to [`Shape`] and [`wrapped`].
            /// ```
            /// assert_eq!(renamed::two(), 2.0);
            /// ```
            #[rust(wrapped_length)]
            dec two : num;
        }
        struct Rates(f64);
        hope_macros::hope! { #[rust(Rates)] abstype rates; #[rust(first_rate)] dec rate : rates -> num; }
        fn first_rate(rates: &Rates) -> f64 { rates.0 }
        /// The alias keeps clear of the private struct.
        pub fn usual() -> f64 { rate(HopeRates::new(Rates(1.0))) }
        fn wrapped_length() -> usize { 2 }
        /// It names the runtime by its new name.
        pub fn wrapped() -> lazy_things::List<f64> { one(Shape::Dot) }"##;
    project.write("src/lib.rs", library);
    project.cargo("doc --no-deps");
    let tested = project.cargo("test --doc");
    assert!(tested.contains("running 1 test\n"), "{tested}");
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_the_runtime_is_found_in_any_manifest() {
    let project = Project::new("manifests", "2024", "hope-rt", "");
    let (runtime, macros) = (root().join("hope-rt"), root().join("macros"));
    let manifest = format!(
        "[package]\nname = \"manifests\"\nedition = \"2024\"\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [workspace.dependencies]\nhope-rt = {{ path = {runtime:?} }}\n\
         [package.metadata.dependencies]\nhope-rt = \"a note\"\n\
         [dependencies]\nhope-macros = {{ path = {macros:?} }}\n\
         [target.'cfg(all())'.dependencies]\n\
         sharp = {{ path = \"c#\" }}\n\
         lazy = {{ path = {:?}, package = \"hope-rt\" }}\n",
        root().join("c#/../hope-rt")
    );
    project.write("Cargo.toml", manifest);
    project.write("c#/Cargo.toml", "[package]\nname = \"sharp\"\nedition = \"2024\"");
    project.write("c#/src/lib.rs", "");
    project.write("src/main.rs", "fn main() { print!(\"{:?}\", hope_macros::hope! { [6 * 7] }); }");
    assert_eq!(project.cargo("run"), "[42]");
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_editing_any_module_rebuilds_a_macro_and_a_build_script() {
    let compiler = format!(
        "[build-dependencies]\nhope2rs = {{ path = {:?}, default-features = false }}",
        root().join("hope2rs")
    );
    let project = Project::new("edited", "2024", "hope-rt", &compiler);
    project.write("build.rs", fs::read(root().join("examples/calendar/build.rs")).unwrap());
    project.write("src/calendar.hop", "uses built; dec value : num; --- value <= x;");
    project.write("src/inner/top.hop", "uses middle; dec value : num; --- value <= x;");
    project.write("src/inner/middle.hop", "uses included;");
    project.write("src/inner/mod.rs", "hope_macros::include_hope!(\"top.hop\");");
    let main = r#"
        mod inner;
        include!(concat!(env!("OUT_DIR"), "/calendar.rs"));
        fn main() { print!("{} {} {}", value(), inner::value(), hope_macros::hope! { uses used; x }); }"#;
    project.write("src/main.rs", main);
    let set = |module, x| {
        project.write(format!("src/{module}.hop"), format!("dec x : num; --- x <= {x};"))
    };
    let modules = ["built", "included", "used"];
    modules.iter().for_each(|module| set(module, 0));
    assert_eq!(project.cargo("run"), "0 0 0");
    for (module, expected) in modules.iter().zip(["1 0 0", "1 1 0", "1 1 1"]) {
        set(module, 1);
        assert_eq!(project.cargo("run"), expected);
    }
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_cases_pass_through_include_hope() {
    let folders = ["language", "library", "files"];
    let cases: Vec<Case> = folders.into_iter().flat_map(Case::running).collect();
    assert_pass("included", &cases, |case| format!("hope_macros::include_hope!({:?});", case.path));
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_a_sample_of_cases_passes_through_the_token_form() {
    let mut cases: Vec<Case> =
        ["language", "library"].into_iter().flat_map(Case::running).collect();
    cases.retain(|case| suits_the_token_form(&code_of(case)));
    assert!(cases.len() >= 20 || std::env::var_os("CASE").is_some(), "only {}", cases.len());
    let step = cases.len().div_ceil(20).max(1);
    let cases: Vec<Case> = cases.into_iter().step_by(step).collect();
    assert_pass("tokens", &cases, |case| format!("hope_macros::hope! {{\n{}\n}}", code_of(case)));
}

/// Without the lines that are comments.
fn code_of(case: &Case) -> String {
    let text = fs::read_to_string(&case.path).unwrap();
    text.lines().filter(|line| !line.starts_with('!')).collect::<Vec<_>>().join("\n")
}

/// It errs on the side of no.
fn suits_the_token_form(code: &str) -> bool {
    let has_none_of = |parts: &[&str]| !parts.iter().any(|part| code.contains(part));
    let hashes_stand_alone = code.matches('#').count() == code.matches(" # ").count();
    let has_false_exponent = (0..10).any(|digit| code.contains(&format!("{digit}e")));
    !has_false_exponent
        && has_none_of(&["\\", "'", "!", "`", "//", "/*"])
        && hashes_stand_alone
        && code.ends_with(';')
}

/// `call` gives the macro call for a case.
fn assert_pass(name: &str, cases: &[Case], call: impl Fn(&Case) -> String) {
    let project = Project::new(name, "2024", "hope-rt", "");
    let (mut modules, mut mains) = (String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        modules += &format!("mod p{index} {{ {} }}\n", call(case));
        mains += &format!("p{index}::main, ");
    }
    let pick = "std::env::var(\"PROGRAM\").unwrap().parse::<usize>().unwrap()";
    project.write("src/main.rs", format!("{modules}fn main() {{ [{mains}][{pick}]() }}"));
    project.cargo("build");
    let fault = |(index, case): (usize, &Case)| {
        case.fault_of(project.binary(name).env("PROGRAM", index.to_string()))
    };
    assert_no_faults(cases.iter().enumerate().filter_map(fault));
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_rust_programs_in_the_documents_run() {
    let project = Project::new("documents", "2024", "hope-rt", WITH_SERDE);
    let mut binaries = Vec::new();
    for block in pages().iter().flatten() {
        if let Some(name) = block.file().filter(|name| has_suffix(name.as_ref(), &["hop", "hll"])) {
            project.write(format!("src/bin/{name}"), &block.text);
        } else if block.is("rust")
            && ["fn main", "hope_macros"].iter().all(|it| block.text.contains(it))
        {
            let name = block.place.replace(|c: char| !c.is_alphanumeric(), "_").to_lowercase();
            project.write(format!("src/bin/{name}.rs"), &block.text);
            binaries.push(name);
        }
    }
    project.cargo("build");
    binaries.iter().for_each(|name| drop(project.binary(name).run().succeeds()));
}
