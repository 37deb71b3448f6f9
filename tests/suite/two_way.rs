//! Rust and Hope both ways, across crates and through the command line. `tests/embed` has what one
//! crate can show.

mod analyzer;
mod own_types;

use std::fs;

use crate::embedding::WITH_SERDE;
use crate::support::project::Project;
use crate::support::{RunExt, Scratch, root};

const AST: &str = "uses maybe;
    #[derive(Hash, Eq)] data expr == lit num ++ neg expr;
    abstype id;
    dec fresh : id;
    dec literal : expr -> maybe num;
    #[rust(crate::halve)] dec halve : num -> num;
    private;
    data id == id_ num;
    --- fresh <= id_ 1;
    --- literal(lit n) <= Yes n;
    --- literal _ <= No;";

const RULES: &str = "uses maybe, ast;
    dec value : expr -> maybe num;
    --- value e <= if fresh = fresh then maybe halve (literal e) else No;";

const CALLER: &str = "mod ast; mod rules;
    fn halve(n: u8) -> u8 { n / 2 }
    fn main() { let found: ast::Maybe<f64> = rules::value(ast::Expr::Lit(7.into())); print!(\"{found:?}\"); }";

#[test]
fn only_a_translation_may_reach_a_rust_function() {
    let program = "uses ast, hope_rt::sums;\nLeft(literal(lit 1));\nhalve 4;\n";
    let scratch = Scratch::with(&[("ast.hop", AST), ("program.hop", program)]);
    scratch.hope2rs("check program.hop").succeeds_quietly();
    assert!(scratch.hope2rs("program.hop").succeeds().contains("crate::halve"));
    let refusal = "error: this needs `halve`, which is a Rust function\n --> program.hop:3:1";
    for command in ["run", "build"] {
        let messages = scratch.hope2rs(&format!("{command} program.hop")).fails(1);
        assert!(messages.starts_with(refusal), "{messages}");
    }
    let session = scratch.command("repl").run_with_input(format!("{program}2;").as_bytes());
    assert_eq!(session.stdout, ">> Left (Yes 1) : maybe num OR alpha\n>> 2 : num\n");
    assert!(session.stderr.contains("which is a Rust function"), "{}", session.stderr);
}

#[test]
fn a_saved_module_keeps_its_attributes() {
    let definitions = "uses hope_rt::maybe;\n#[rust(f64::cbrt)]\ndec root : num -> num;\n\
                       #[derive(Ord)]\ndata coin == head ++ tail;\n";
    let scratch = Scratch::with(&[]);
    scratch
        .command("repl")
        .run_with_input(format!("{definitions}save kept;").as_bytes())
        .succeeds();
    assert_eq!(scratch.read("kept.hop"), definitions);
}

#[test]
fn a_path_stands_for_a_file_outside_a_macro() {
    let by_path = RULES.replace("ast", "crate::ast");
    let scratch = Scratch::with(&[("ast.hop", AST), ("a.hop", RULES), ("b.hop", &by_path)]);
    for arguments in ["a.hop --extern ast=crate::ast", "b.hop"] {
        let rust = scratch.hope2rs(arguments).succeeds();
        assert!(rust.contains("use crate::ast::hope_exports") && !rust.contains("enum"), "{rust}");
    }
    assert!(
        scratch.hope2rs("a.hop --extern ast=1").fails(2).contains("not the path of a Rust module")
    );
    scratch.write("b.hop", "uses crate::absent;");
    assert!(scratch.hope2rs("check b.hop").fails(1).contains("as `absent.hop`"));
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_translations_share_types_if_their_source_is_the_same() {
    let project = Project::new("translations", "2024", "hope-rt", "");
    let scratch = Scratch::with(&[("ast.hop", AST), ("rules.hop", RULES)]);
    let translate = |file: &str| {
        let rust = scratch.hope2rs(&format!("{file}.hop --extern ast=crate::ast")).succeeds();
        project.write(format!("src/{file}.rs"), rust);
    };
    project.write("src/main.rs", CALLER);
    ["ast", "rules"].into_iter().for_each(translate);
    project.cargo("clippy");
    assert_eq!(project.cargo("run"), "Yes 3");

    for edited in [AST.replace("id_ 1", "id_ 2"), AST.replace("expr", "term")] {
        scratch.write(
            "rules.hop",
            if edited.contains("expr") { RULES.into() } else { RULES.replace("expr", "term") },
        );
        scratch.write("ast.hop", edited);
        translate("rules");
        let messages = project.command("check").run().fails(101);
        assert!(
            messages.contains("translated from different source for the Hope module `ast`"),
            "{messages}"
        );
    }
}

#[test]
#[ignore = "builds the macros with cargo"]
fn slow_a_build_script_shares_types_too() {
    let compiler = format!(
        "[build-dependencies]\nhope2rs = {{ path = {:?}, default-features = false }}",
        root().join("hope2rs")
    );
    let project = Project::new("scripted", "2021", "hope-rt", &compiler);
    let script = r#"fn main() {
        let compiler = hope2rs::Compiler::new().extern_module("ast", "super::ast");
        for name in ["ast", "rules"] {
            let output = compiler.compile_file(format!("src/{name}.hop")).unwrap();
            std::fs::write(format!("src/{name}.rs"), output.rust()).unwrap();
        }
    }"#;
    project.write("build.rs", script);
    project.write("src/ast.hop", format!("#![export]\n{AST}"));
    project.write("src/rules.hop", RULES);
    let block = "pub mod block { hope_macros::hope! { uses crate::ast; dec one : expr; --- one <= lit(halve 2); } }";
    project.write(
        "src/main.rs",
        format!("//! Docs.\n#![forbid(missing_docs)]\n{CALLER}\n/// Docs.\n{block}"),
    );
    project.cargo("clippy");
    assert_eq!(project.cargo("run"), "Yes 3");
}

/// `user` depends on neither `hope-rt` nor `hope-macros`, and the Hope source is in `library` alone.
#[test]
#[ignore = "builds the macros with cargo"]
fn slow_one_crate_uses_the_exported_block_of_another() {
    let library = Project::new("library", "2021", "hope-rt", "");
    library.write("src/ast/ast.hop", AST);
    library.write("src/ast/mod.rs", "hope_macros::include_hope!(#![export] \"ast.hop\");");
    let facade = "pub mod ast;
        pub use hope_macros::hope;
        pub use hope_rt as runtime;
        fn halve(n: u8) -> u8 { n / 2 }
        #[macro_export]
        macro_rules! with_runtime {
            ($($hope:tt)*) => { $crate::hope! { #![runtime = $crate::runtime] $($hope)* } };
        }";
    library.write("src/lib.rs", facade);

    let user = Project::new("user", "2024", "hope-rt", "");
    let manifest = "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n\
                    [profile.dev]\ndebug = false\nincremental = false\n\
                    [dependencies]\nrenamed = { package = \"library\", path = \"../library\" }";
    user.write("Cargo.toml", manifest);
    let main = format!(
        "mod rules {{ renamed::hope! {{ #![runtime = renamed::runtime] {} }} }}
        fn main() {{
            let e = renamed::ast::Expr::Lit(7.into());
            let found: renamed::ast::Maybe<f64> = rules::value(&e);
            print!(\"{{found:?}} {{}}\", renamed::with_runtime! {{ uses renamed::ast; halve 9 }});
        }}",
        RULES.replace("ast", "renamed::ast")
    );
    user.write("src/main.rs", main);
    assert_eq!(user.cargo("run"), "Yes 3 4");
}

/// This workspace's own profile has less debug information, which makes for smaller frames.
#[test]
#[ignore = "builds the macros with cargo"]
fn slow_the_interface_works_under_cargos_default_profiles() {
    let project = Project::new("defaults", "2024", "hope-rt", WITH_SERDE);
    let manifest = fs::read_to_string(project.folder().join("Cargo.toml")).unwrap();
    project.write("Cargo.toml", manifest.replace("debug = false\n", ""));
    for name in ["main.rs", "two_way.rs", "shapes.hop"] {
        let text = fs::read(root().join("tests/embed").join(name)).unwrap();
        project.write(format!("src/bin/{}", name.replace(".rs", "_by_default.rs")), text);
    }
    for program in ["main_by_default", "two_way_by_default"] {
        // A variable outranks the settings of any folder above, as it does those of CI.
        let mut cargo = project.command(&format!("run --bin {program}"));
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "true");
        assert_eq!(cargo.run().succeeds_quietly(), "ok\n");
    }
}
