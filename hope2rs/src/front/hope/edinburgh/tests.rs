//! What this dialect refuses, and the names that it exports. The cases test what programs print.

use crate::base::{Dialect, Options};
use crate::front::hope::tests::{compiled, diagnostics, everything, messages};

fn options() -> Options {
    Options { dialect: Dialect::Hope1980, ..everything() }
}

diagnostics! { options();
    private_save_and_edit: "private\nsave m\nedit",
    keywords_cannot_be_left_out: "f : num\nf <= 1",
    prefix_is_reserved: "lambda prefix => 1",
    end_closes_no_lambda: "lambda x => x end",
    continuation_in_column_one: "1 +\n2",
    conditional_as_a_condition: "if if true then true else false then 1 else 2",
    conditional_as_an_argument: "abs if true then 1 else 2",
    prefix_operator_as_an_argument: "prefix ~ : 7\nabs ~ 1",
    expression_in_a_module: "module m\n1 + 1\nend",
    module_name_repeated: "module m end module m end",
    export_outside_a_module: "pubconst f",
    export_of_nothing: "module m pubconst f pubtype t end",
    module_sees_no_top_level: "data t == c\nmodule m dec x : t end",
    uses_is_not_transitive: "module a pubconst c data t == c end\nmodule b uses a end\nmodule d uses b dec f : bool --- f <= c = c end",
    typevars_are_not_exported: "module m typevar item end\ndec f : item",
    constructors_are_not_exported_with_their_type: "module m pubtype t data t == c end\nc",
    module_uses_itself: "module m uses m end",
    uses_set: "uses set",
    used_file_holds_more_than_modules: "uses m\n=== m\nmodule m end\n1 + 1",
    used_file_lacks_its_module: "uses m\n=== m\nmodule other end",
    cycle_of_files: "uses a\n=== a\nmodule a uses b\n=== b\nmodule b uses a",
    meanings_that_unify: "dec f : alpha -> num --- f(x) <= 0\ndec f : num -> beta",
    constructor_after_a_declaration_of_its_type: "abstype t dec c : t --- c <= c\ndata t == c",
    comparison_declared: "dec = : num # char -> truval",
    ambiguous_use: "data a == x data b == x\n[x]",
    no_meaning_fits: "data a == x data b == x\nnot(x)",
    no_search_among_meanings: "data a == x ++ y data b == x data c == y\nx = y",
    ambiguous_input: "input(tty)",
    equation_fits_no_declaration: "dec f : num dec f : char\n--- f <= true",
    equation_fits_several_declarations: "dec f : num -> num dec f : char -> char\n--- f(x) <= x",
    equations_miss_a_case: "module m\ndec f : char -> num\n--- f('a') <= 1\nend",
    no_equations: "dec f : num",
    output_inside_an_expression: "id(output(tty)(\"a\"))",
    input_inside_an_equation: "dec t : list char --- t <= input(tty)",
    set_as_a_pattern: "lambda {x} => x",
}

#[test]
fn a_faulty_equation_leaves_no_gap_to_report() {
    let said = messages("dec f : bool -> num\n--- f(true) <= 1\n--- f(false) <= (2", &options());
    assert_eq!(said.matches("error").count(), 1, "{said}");
}

#[test]
fn a_used_file_gives_only_the_module_that_is_named() {
    let file = "\n=== a\nmodule b pubconst y data u == y\nmodule a pubconst x uses b dec x : num --- x <= 1";
    assert_eq!(messages(&format!("uses a\nx{file}"), &options()), "");
    assert!(messages(&format!("uses a\ny{file}"), &options()).contains("unknown name `y`"));
}

#[test]
fn each_meaning_is_exported_under_a_name_made_from_its_type() {
    let definitions = [
        ("dec alone : num --- alone <= 1", "alone"),
        ("dec zero : num --- zero <= 0", "zero_num"),
        ("dec zero : list alpha --- zero <= nil", "zero_list_any"),
        (
            "dec size : num # char -> num --- size(n, 'c') <= 1 --- size(n, c) <= abs(n)",
            "size_num_char",
        ),
        ("dec size : set num -> num --- size(s) <= card(s)", "size_set_num"),
        ("dec parse : char -> num --- parse(c) <= ord(c)", "parse_char_to_num"),
        ("dec parse : char -> truval --- parse(c) <= true", "parse_char_to_truval"),
        ("module a pubconst one dec one : num --- one <= 1 end", "one_num_in_a"),
        ("module b pubconst one dec one : num --- one <= 1 end", "one_num_in_b"),
    ];
    for order in [definitions.to_vec(), definitions.into_iter().rev().collect()] {
        let (texts, names): (Vec<&str>, Vec<&str>) = order.into_iter().unzip();
        let program = compiled(&texts.join("\n"), &options()).program.expect("it is accepted");
        let exported = program.exports.iter().map(|export| &*program[export.function].name);
        assert_eq!(exported.collect::<Vec<_>>(), names);
    }
}

#[test]
fn the_flag_is_suggested_for_this_dialect_but_not_for_a_slip() {
    let suggests = |text| messages(text, &everything()).contains("--dialect 1980");
    assert!(suggests("1 if true else 2;"));
    assert!(suggests("card({1, 2})\ncard({})"));
    assert!(suggests("dec z : num; dec z : char; --- z <= 0; --- z <= 'z';"));
    assert!(suggests("dec f : num\n--- f <= nowhere\ndec g : num"));
    assert!(!suggests("dec f : num\n--- f <= 1;\nf;"));
    assert!(!suggests("1 + 'a';"));
}
