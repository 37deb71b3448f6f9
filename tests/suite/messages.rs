//! Slips that learners make, and what is said of them.

use crate::support::Scratch;

/// What `check` says of each program, which must be something.
fn said(files: &[(&str, &str)], programs: &[&str]) -> String {
    let folder = Scratch::with(files);
    let check = |program: &&str| {
        folder.write("a.hop", program);
        let run = folder.hope2rs("check a.hop");
        assert!(!run.stderr.is_empty(), "nothing is said of {program}");
        run.stderr
    };
    programs.iter().map(check).collect::<Vec<_>>().join("\n========\n\n")
}

#[test]
fn two_modules_give_one_name() {
    let modules = [
        ("m.hop", "dec limit : num; --- limit <= 10; data door == open;"),
        ("n.hop", "dec limit : num; --- limit <= 99; data file == open;"),
    ];
    insta::assert_snapshot!(said(
        &modules,
        &["uses m, n;\nlimit + limit;", "uses m, n;\nlambda open => 1;"]
    ));
}

#[test]
fn what_is_plainly_meant_gets_no_warning() {
    let folder = Scratch::with(&[
        ("m.hop", "dec limit, spare : num; --- limit <= 10; --- spare <= 0;"),
        ("n.hop", "uses m; dec limit : num; --- limit <= 99;"),
        ("p.hop", "dec spare : num; --- spare <= 1;"),
    ]);
    let program = "uses m, n, list, range; limit; spare; uses p;
        dec rows : list (list num); --- rows <= [1..5];
        dec width : list (list num) -> num; --- width rows <= length rows;
        (width [1..5], [(1..5)], [1..2, 3..4], length input + length input);
        dec f : num # list num -> num;
        --- f(0, _) <= 0; --- f(_, _ :: _ :: _) <= 1; --- f(0, _ :: _ :: _) <= 0; --- f _ <= 2;
        dec g : num # list num -> num;
        --- g(0, _) <= 0; --- g(_, [_]) <= 0; --- g _ <= 1;";
    folder.write("a.hop", program);
    folder.hope2rs("check a.hop").succeeds_quietly();
}

macro_rules! slips {
    ($($kind:ident: [$($program:expr),* $(,)?],)*) => {$(
        #[test]
        fn $kind() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(said(&[], &[$($program),*]));
            });
        }
    )*};
}

slips! {
    constructors_of_other_languages: ["Just 1;", "uses maybe;\nNone;", "lambda Some x => x;"],
    the_part_that_contradicts_the_dec_is_blamed: [
        "dec encode : list alpha -> list (num # alpha);\n--- encode [] <= [];\n--- encode(x :: xs) <= (x, 1) :: encode xs;",
        "dec f : num -> list num;\n--- f n <= \"a\" <> f n;",
        "data tree alpha == tip ++ fork(alpha # tree alpha);\ndec f : num -> tree num;\n--- f n <= fork('a', f n);",
        "dec f : char -> num # char;\n--- f c <= (c, 1);",
    ],
    a_missing_dec_is_offered: [
        "--- len [] <= 0;\n--- len(_ :: xs) <= 1 + len xs;",
        "--- pick(true, a, _) <= a;\n--- pick(false, _, b) <= b;",
        "--- f 0 <= 1;\n--- f n <= 'a';",
    ],
    an_equation_wins_over_one_that_is_no_less_specific: [
        "dec pairs : num # list alpha -> list (alpha # alpha);\n--- pairs(0, _) <= [];\n\
         --- pairs(n, x :: y :: rest) <= (x, y) :: pairs(n - 1, rest);\n--- pairs(_, _) <= [];",
        "dec f : bool -> num -> num;\n--- f true _ <= 0;\n--- f _ (n + 2) <= n;\n--- f _ _ <= 1;",
    ],
    a_range_in_brackets: ["uses list, range;\nlength [1..5];"],
    a_second_statement_names_input: ["uses list;\nlength input;\nwrite input;"],
    constructs_of_other_languages: [
        "case 1 of 0 => 1 | k => 2;",
        "dec f : list num -> num;\n--- f xs <= match xs with [] -> 0 | x :: _ -> x;",
        "[x * 2 | x <- [1, 2]];",
        "[x * 2 for x in [1, 2]];",
        "([] : list num);",
        "lambda (x : num) => x;",
        "(1 :: num) + 2;",
        "(lambda all @ (x :: xs) => all) [1];",
        "uses list;\ndec f : list num -> list num;\n--- f all@(x :: xs) <= all;",
        "lambda ((x :: xs) as all) => all;",
    ],
    several_definitions_in_one_let: [
        "let a == 1, b == 2 in a + b;",
        "let a == 1 and b == 2 in a + b;",
        "a + b where a == 1, b == 2;",
        "dec f : num;\n--- f <= a + b\n    where a == 1\n          b == 2;",
        "letrec a == 1 :: b, b == 2 :: a in 0;",
        "dec f : num -> bool;\n--- f x <= let ok == true and x == 2 in ok;",
    ],
    definitions_out_of_reach: [
        "a + b where a == 1 where b == a + 1;",
        "dec f : num -> num;\n--- f n <= let m == twice n in m + 1\n    whererec twice == lambda 0 => 0 | k + 1 => 2 + twice k;",
        "[n + 1, n where n == 2];",
        "(let n == 2 in n) + n;",
    ],
    parentheses_that_are_missing: [
        "dec f : list num -> list num;\n--- f [] <= [];\n--- f(x :: xs) <= x + 1 :: f xs;",
        "lambda (a, b) => (a * 2) - abs (b) :: [];",
        "uses list;\nlength 1 :: [2];",
        "not 1 = 2;",
        "abs o succ 1;",
        "uses lists, range;\nsum [1..5];",
    ],
    one_module_hides_a_name_of_another: ["uses maybe, sums;\nNo OR 3;"],
    library_names_spelt_otherwise: ["concatMap id [];", "lenght [1];"],
    comments_of_other_languages: [
        "-- squares\n1;",
        "// it's the square\ndec f : num;\n--- f <= 1;\nf;",
        "1; # one\n2;",
        "% squares\n1;",
        "/* squares */\n1;",
        "{- squares -}\n1;",
        "(* squares *)\n1;",
        "dec f : num -> num;\n--- f x <= x -- twice over\n    * 2;",
        "uses lists;\n-- the case n <= 0\n1;",
    ],
    equation_with_other_dashes: [
        "dec f : num -> num;\n-- f x <= 1;",
        "dec f : num -> num;\n---- f x <= 1;",
    ],
    exclamation_marks: [
        "dec f : num -> bool;\n--- f x <= x != 2;\nf 1;",
        "if 1 != 2 then 3 else 4;",
        "1 != 2;",
        "lambda done => if !done then 1 else 2;",
        "[1, 2] !! 0;\n3;",
    ],
    operators_of_other_languages: [
        "true || false;", "7 // 2;", "[1] -- [1];", "abs . abs;", "7 % 2;", "1 ~= 2;", "abs $ 1;",
    ],
    functions_of_other_languages: [
        "take 2 [1];",
        "uses list;\ndrop 2 [1];",
        "zip([1], [2]);",
        "hd [1];",
        "len [1];",
        "show 1;",
        "lambda lens => len;",
    ],
    statements_of_other_languages: [
        "import list;",
        "print \"hi\";",
        "putStrLn(\"hi\");",
        "fun double x = 2 * x;",
        "datatype colour = red | green;",
    ],
    negative_numbers: [
        "abs(-3);",
        "abs -3;",
        "let n == (-3) in n + 1;",
        "pow(-2, 3);",
        "lambda (-1) => 0;",
        "~3;",
    ],
    recursion_without_rec: [
        "let f == lambda n => if n = 0 then 1 else f(n - 1) in f 3;",
        "ones where (ones, n) == (n :: ones, 1);",
        "let rec f == lambda n => f n in f;",
        "let double x == 2 * x in 1;",
    ],
    misspelt_constructors: [
        "data colour == red ++ green;\ndec f : colour -> num;\n--- f red <= 1;\n--- f gren <= 2;",
        "lambda false => false | True => True;",
        "data t == Tip ++ Node t t;\ndec f : t -> num;\n--- f Tip <= 0;\n--- f Node <= 1;",
    ],
    operators_that_look_like_variables: [
        "dec f : num -> num;\n--- f X <= X + 1;",
        "lambda (Y, X) => Y;",
        "lambda y => x;",
        "dec f : x -> num;",
    ],
    missing_semicolon: [
        "dec f : num -> num;\nf 0 <= 1\nf n <= n * f(n - 1);",
        "dec f : num;\n--- f <= 1\n\ng : num;",
    ],
}

#[test]
fn a_file_that_hides_a_library_module_is_named() {
    let files = [("list.hop", "dec mine : num; --- mine <= 1;")];
    let programs = ["uses list;\nlength [mine];", "length [];", "uses list;\ntake 1 [];"];
    let mut said = said(&files, &programs);
    said += &Scratch::with(&[("list.hop", "uses list;\n")]).hope2rs("check list.hop").fails(1);
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(said) });
}

#[test]
fn sound_programs_that_resemble_slips_get_no_message() {
    for program in [
        "data t == Tip ++ Fork t t; dec f : t -> num; --- f tree <= 0;",
        "data t == Leaf ++ Fork t t; dec f : t -> t; --- f leaf <= leaf;",
        "uses list; map (- 1) [1]; != a ruler\n!=====\n1 !===== another\n;",
    ] {
        Scratch::with(&[("a.hop", program)]).hope2rs("check a.hop").succeeds_quietly();
    }
}
