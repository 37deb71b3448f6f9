//! Errors in what a statement defines.

use super::{diagnostics, everything};

diagnostics! { everything();
    equation_without_a_declaration: "--- double 0 <= 0;\n--- double (n + 1) <= 2 + double n;",
    equation_for_a_misspelt_name: "dec double : num -> num;\n--- duoble n <= 2 * n;",
    equation_for_an_imported_name: "--- not x <= x;",
    equation_with_a_bare_cons: "dec f : list num -> num;\n--- f x :: xs <= x;",
    equation_with_a_bare_sum: "dec f : num -> num;\n--- f n + 1 <= n;",
    equation_read_as_a_comparison: "dec f : num -> num;\nf x = x + 1;",
    comparison_read_as_an_equation: "1 <= 2;",
    equations_differ_in_arity: "dec f : num -> num -> num;\n--- f 0 n <= n;\n--- f m <= (m +);",
    constant_defined_twice: "dec n : num;\n--- n <= 1;\n--- n <= 2;",
    declared_twice: "dec n : num;\ndec n : char;\ndec m, m : num;",
    constructor_declared_again: "data colour == red;\ndec red : colour;\ndata fruit == red;",
    constructor_repeated: "data twice == Same ++ Same;",
    constructor_after_an_equation: "dec off : num;\n--- off <= 0;\ndata light == off;",
    constructor_named_after_a_type: "data cell == Cell;\ndata sheet == cell;",
    constructor_contradicts_its_declaration: "abstype box;\ndec Box : char -> box;\ndata box == Box num;",
    mu_for_a_constructor: "data t == mu s => list s;",
    type_defined_twice: "type size == num;\ntype size == num;",
    parameter_repeated: "type both a a == a # a;",
    abstype_completed_differently: "abstype table(k, v);\ntype table k v == list (k # v);",
    polarity_broken: "abstype a pos, b neg, c none;\ntype a x == x -> num;\ntype b x == x;\ntype c x == x;",
    synonym_expands_to_itself: "type loop == loop;\ndec x : mu s => s;",
    irregular_recursion: "data nest a == Flat a ++ Deep (nest (list a));",
    irregular_recursion_through_another_type: "abstype a x;\ntype b y == a y # y;\ntype a x == x # b (list x);",
    mutual_recursion_with_unequal_parameters: "abstype a x;\ntype b x y == y # a x;\ndata a x == A (b x num);",
    session_commands_in_a_program: "save mine;\nedit;",
}
