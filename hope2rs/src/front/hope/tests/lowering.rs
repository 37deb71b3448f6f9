//! The shape of the Core, and what a program exports.

use super::{compiled, everything};
use crate::base::Options;
use crate::core;

fn core_beside(text: &str) -> String {
    let program = compiled(text, &Options::default()).program.expect("it is accepted");
    format!("{text}\n\n{}", core::print(&program))
}

macro_rules! lowerings {
    ($($name:ident: $text:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(stringify!($name), core_beside($text));
            });
        }
    )*};
}

lowerings! {
    core_flattens_declared_tuples: "dec add : num # num -> num;\n--- add (a, b) <= a + b;\nadd p where p == id (1, 2);",
    core_shares_the_arguments_of_a_partial_call: "dec add : num -> num -> num;\n--- add a b <= a + b;\nlist (add (1 + 2)) [3];",
    core_shares_a_right_side: "dec f : bool # bool -> num;\n--- f (true, true) <= 1;\n--- f (a, b) <= 2;\nf (true, false);",
    core_compares_a_number_once: "dec f : num -> num;\n--- f 1000 <= 0;\n--- f (n + 50) <= n;\nf 1;",
    core_names_an_inferred_cycle: "(lambda f => f f 0) (lambda g => lambda n => n + 1);",
}

#[test]
fn a_function_is_lowered_again_only_if_it_reaches_a_later_equation() {
    let text = "dec f, caller, apart, unused : num -> num;
        f n <= 0; caller n <= f n; apart n <= n; unused n <= n;
        caller (apart 1); caller 2;
        f 1 <= 1;
        caller (apart 1);";
    let program = compiled(text, &Options::default()).program.unwrap();
    let names: Vec<&str> = program.functions.iter().map(|function| &*function.name).collect();
    assert_eq!(names, ["f", "f", "caller", "caller", "apart", "", "", ""]);
}

#[test]
fn exports_are_the_public_declarations_with_their_comments() {
    let text = "! Not a doc.\n\n! Adds.\n! Really.\ndec add : num -> num # num -> num;\nadd <= lambda a => (+);\n\
                abstype t; private; dec hidden : num; hidden <= 1; data t == T;";
    let compiled = compiled(text, &everything());
    let program = compiled.program.unwrap();
    let [export] = &program.exports[..] else { panic!("{:?}", program.exports) };
    assert_eq!(export.signature, "add : num -> num # num -> num");
    assert_eq!(export.doc.as_deref(), Some("Adds.\nReally."));
    assert_eq!(program[export.function].params.len(), 3);
    assert_eq!(compiled.signatures, ["add : num -> num # num -> num", "hidden : num"]);
    let exported = program.types.ids().map(|id| &program.types[id]).filter(|it| it.exported);
    assert_eq!(exported.map(|it| (&*it.name, it.opaque)).collect::<Vec<_>>(), [("t", true)]);
}

#[test]
fn a_block_value_is_a_function_of_its_rust_variables() {
    let compiled = compiled(
        "1;\n($n+$n, $any::[], [])",
        &Options { purpose: crate::base::Purpose::Block, ..everything() },
    );
    let (program, value) = (compiled.program.unwrap(), compiled.value.unwrap());
    assert_eq!(value.variables.iter().map(|(name, _)| &**name).collect::<Vec<_>>(), ["n", "any"]);
    let function = &program[program.exports[value.export].function];
    let params: Vec<_> = function.params.iter().map(|param| param.ty().clone()).collect();
    assert_eq!(params, [core::Type::num(), core::Type::Param(0)]);
    assert_eq!((function.type_params.len(), program.commands.len()), (1, 1));
}
