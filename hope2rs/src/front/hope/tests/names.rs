//! Errors of names and of patterns.

use super::{diagnostics, everything};
use crate::base::Options;

diagnostics! { everything();
    misspelt_name: "dec total : num -> num;\n--- total count <= totl cuont;",
    name_from_the_library: "length \"abc\";",
    name_declared_later: "dec a : num;\n--- a <= b;\ndec b : num;",
    name_from_another_language: "true && false;\ndec n : integer;",
    unknown_operator_blames_nothing_else: "1 plus 2;",
    symbols_run_together: "2*-3;\ndec f : num;\n--- f<=-1;",
    underscore_as_value: "lambda _ => _;",
    input_in_an_equation: "dec text : list char;\n--- text <= input;",
    consequences_are_notes: "data shape == Circle reel;\nCircle 1;\ndec area : shape -> num;\n--- area s <= 0;",
    unknown_type_variable: "dec f : item -> item;",
    type_defined_later: "data tree == Node forest;\ndata forest == Trees (list tree);",
    typevar_that_is_no_parameter: "data box == Box alpha;",
    typevar_with_arguments: "dec x : alpha num;",
    type_without_its_argument: "dec x : list list num;",
    type_arguments_in_the_wrong_style: "data two(a, b) == Two a b;\ndec x : two num num;",
    variable_twice_in_a_pattern: "lambda (x, x) => x;",
    unknown_constructor: "data option == None ++ Some num;\nlambda Somme x => x;",
    lambda_with_two_parameters: "lambda x y => x;",
    function_in_a_pattern: "lambda n - 1 => n;\nlambda xs <> [x] => x;",
    constructor_with_too_many_patterns: "data p == P(num # num);\nlambda P x y => x;",
    fraction_after_plus: "lambda n + 0.5 => n;",
    expression_as_a_pattern: "lambda (if a then b else c) => a;",
    refutable_letrec: "letrec x :: xs == 1 :: xs in x;",
}

diagnostics! { Options { purpose: crate::base::Purpose::Block, ..everything() };
    rust_variable_in_an_equation: "dec n : num;\n--- n <= $limit;\nn",
}
