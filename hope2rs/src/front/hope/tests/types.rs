//! Errors of inference.

use super::{diagnostics, everything};

diagnostics! { everything();
    wrong_argument: "dec twice : num -> num;\n--- twice n <= 2 * n;\ntwice true;",
    independent_errors_in_one_statement: "(1 + 'a', not 0, nowhere);",
    wrong_result: "dec sign : num -> num;\n--- sign n <= if n < 0 then '-' else 1;",
    wrong_pattern: "dec f : num -> num;\n--- f [] <= 0;",
    wrong_pattern_inside_a_constructor: "data box == Box num;\nlambda Box 'a' => 0;",
    branches_differ: "if true then 1 else \"one\";",
    elements_differ: "[1, 2, 'c'];",
    condition_is_no_truth_value: "if 1 then 2 else 3;",
    definition_does_not_suit_its_pattern: "let (a, b) == 1 in a;",
    local_used_at_two_types: "let f == id in (f 1, f 'a');",
    blame_falls_on_the_use_of_a_local: "x + 1 where x == 'c';",
    declaration_too_general: "dec next : alpha -> alpha;\n--- next x <= x + 1;",
    two_types_of_one_name: "data bool == false ++ true;\nnot true;",
    type_still_abstract: "abstype amount;\ndec zero : amount;\n--- zero <= 0;",
    string_for_a_character: "ord \"a\";",
    character_for_a_string: "\"a\" <> 'b';",
    number_for_a_string: "\"a\" <> 1;",
    element_for_a_list: "[1] <> 2;",
    missing_argument: "1 + sqrt;",
    curried_call_of_a_tupled_function: "pow 2 3;",
    tupled_call_of_a_curried_function: "dec add : num -> num -> num;\nadd(1, 2);",
    too_many_arguments: "sqrt 4 2;",
    two_statements_run_together: "1 + 2\n3 + 4;",
    too_many_patterns: "dec f : num -> num;\n--- f a b <= a;",
    write_without_a_list: "write 42;",
}

#[test]
fn a_long_chain_of_synonyms_keeps_its_names_and_stops_at_a_hidden_link() {
    let chain: String = (0..9).map(|n| format!("type t{} a b == t{n} b a;", n + 1)).collect();
    let first_line = |text: String| {
        super::messages(&text, &everything()).lines().next().unwrap_or_default().to_owned()
    };
    let open = format!("type t0 a b == a -> b; {chain} dec f : t9 num char; f <= ord;");
    assert_eq!(first_line(open.clone()), "");
    assert_eq!(first_line(open + "not f;"), "error: expected `bool`, found `t9 num char`");
    let module = "abstype t0 a b; private; type u a b == a -> b; type t0 a b == u a b;";
    assert_eq!(
        first_line(format!("uses m; {chain} dec f : t9 num char; f <= ord;\n=== m\n{module}")),
        "error: expected `t9 num char`, found `char -> num`"
    );
}
