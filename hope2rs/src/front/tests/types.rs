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
