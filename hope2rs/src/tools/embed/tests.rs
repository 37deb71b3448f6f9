use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::{Block, Code, Compiler, Expansion, Settings, Text, Tokens};
use crate::base::Dialect;

const PARTIAL: &str = "dec first : list alpha -> alpha;\n--- first(x :: _) <= x;";

struct NoTokens;

impl Tokens for NoTokens {
    fn span(&self, _: Option<Range<usize>>) -> Span {
        Span::call_site()
    }

    fn written(&self, _: Range<usize>) -> Option<TokenStream> {
        None
    }
}

fn expand(text: &str) -> Result<Expansion, String> {
    block(text).expand()
}

fn block(text: &str) -> Block {
    let text = Text::Inline { name: "block".into(), text: text.into() };
    let (settings, folder, module_folders) = (Settings::default(), "".into(), Vec::new());
    let (runtime, home, tokens) = (quote!(::hope_rt), String::new(), Rc::new(NoTokens));
    Block {
        text,
        settings,
        folder,
        module_folders,
        runtime,
        place: (1, 1),
        home,
        is_in_function: false,
        tokens,
    }
}

#[test]
fn a_test_that_rust_would_not_find_is_refused() {
    assert!(expand("#[test] true;").unwrap().problems.is_empty());
    for block in
        [Block { is_in_function: true, ..block("#[test] true;") }, block("#[test] true; 1")]
    {
        let problems = block.expand().unwrap().problems;
        assert!(problems[0].with_excerpt.contains("at block:1 would never run"));
    }
}

#[test]
fn attributes_in_a_string_take_effect_and_move_no_line() {
    assert!(expand(PARTIAL).unwrap().problems.is_empty());
    let problems = expand(&format!("\n#![exhaustive]\n{PARTIAL}")).unwrap().problems;
    let message = &problems[0].with_excerpt;
    assert!(message.contains("block:3:5") && message.contains("3 | dec first"), "{message}");
    assert!(expand("#![unknown] 1;").is_err());
}

#[test]
fn a_failed_block_keeps_its_sound_items_and_names_the_others() {
    let expansion = expand("data myTree == oops(; dec divMod, fn : num; dec lost : nmu;").unwrap();
    let names: Vec<String> = expansion.lost.iter().map(ToString::to_string).collect();
    assert_eq!(names, ["MyTree", "lost"]);
    let Some(Code::Items(items)) = expansion.code else { panic!("there are no items") };
    assert!(items.to_string().contains("pub fn div_mod"));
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
