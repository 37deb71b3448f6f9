use quote::quote;

use super::{Block, Compiler, Expansion, Settings, Text};
use crate::base::Dialect;

const PARTIAL: &str = "dec first : list alpha -> alpha;\n--- first(x :: _) <= x;";

fn expand(text: &str) -> Result<Expansion, String> {
    let text = Text::Inline { name: "block".into(), text: text.into() };
    let (settings, folder, module_folders) = (Settings::default(), "".into(), Vec::new());
    Block { text, settings, folder, module_folders, runtime: quote!(::hope_rt), place: (1, 1) }
        .expand()
}

#[test]
fn attributes_in_a_string_take_effect_and_move_no_line() {
    assert!(expand(PARTIAL).unwrap().code.is_ok());
    let problems = expand(&format!("\n#![exhaustive]\n{PARTIAL}")).unwrap().code.err().unwrap();
    let message = &problems[0].with_excerpt;
    assert!(message.contains("block:3:5") && message.contains("3 | dec first"), "{message}");
    assert!(expand("#![unknown] 1;").is_err());
}

#[test]
fn a_failed_block_still_names_what_it_defines() {
    let expansion = expand("data myTree == oops(; dec divMod, fn : num; dec lost : nmu;").unwrap();
    let names: Vec<String> = expansion.defined.iter().map(ToString::to_string).collect();
    assert_eq!(names, ["div_mod", "r#fn", "MyTree", "lost"]);
}

#[test]
fn a_build_script_gets_warnings_as_data_and_may_deny_them() {
    let output = Compiler::new().compile_str("a.hop", PARTIAL).unwrap();
    let [warning] = output.warnings() else { panic!("{:?}", output.warnings()) };
    assert_eq!((warning.is_error(), warning.file(), warning.column()), (false, "a.hop", Some(5)));
    let error = Compiler::new().deny_warnings(true).compile_str("a.hop", PARTIAL).unwrap_err();
    assert_eq!(error.messages()[0].text(), warning.text());
    assert!(format!("{error:?}").contains("\nerror: "));
}

#[test]
fn a_build_script_watches_the_files_that_it_reaches() {
    let compiler = Compiler::new().include("library");
    let output = compiler.compile_str("a.hop", "uses lists;").unwrap();
    let lines = ["Standard", "lists", "list"]
        .map(|name| format!("cargo:rerun-if-changed=library/{name}.hop\n"));
    assert_eq!(output.rerun_if_changed().replace('\\', "/"), lines.concat());
    assert_eq!(compiler.compile_file("absent.hop").unwrap_err().messages()[0].line(), None);
}

#[test]
fn a_build_script_reads_other_dialects_by_suffix_or_by_choice() {
    let text = "same = \\x -> x;";
    assert!(Compiler::new().compile_str("a.hll", text).is_ok());
    assert!(Compiler::new().compile_str("a.hs", text).is_err());
    assert!(Compiler::new().dialect(Dialect::Hll).compile_str("a.hs", text).is_ok());
}
