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
