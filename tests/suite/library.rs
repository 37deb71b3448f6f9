//! The library's own tests, and what its modules do that a case cannot show.

use std::fs::File;

use crate::support::batch::{Batch, Build};
use crate::support::{RunExt, Scratch, assert_no_faults, children, hope2rs, root};

#[test]
fn every_module_has_tests_and_passes_them() {
    let modules = children(&root().join("hope2rs/library"));
    let names = modules.iter().map(|module| module.file_stem().unwrap().to_str().unwrap());
    let tests = names.map(|name| format!("tests/library/{name}_tests.hop"));
    assert_no_faults(tests.filter(|file| !root().join(file).exists()));
    let run = hope2rs(root()).args(["test", "tests/library"]).run();
    assert_eq!(run.status, Some(0), "{}{}", run.stdout, run.stderr);
}

#[test]
fn both_streams_keep_their_order_in_one_file_and_the_environment_is_read() {
    let program = r#"uses io;
        write [say "1", warn "2", say("3" <> trace("4", "5")), add_to("/dev/stdout", "6"),
               warn(env "DIGIT" OR ""), say "8", quit 0, say "not reached"];
        error "nor this";"#;
    let scratch = Scratch::with(&[("a.hop", program)]);
    let batch = Batch::new(&[scratch.hope2rs("a.hop").succeeds()], Build::QUICK);
    for mut command in [batch.command(0), scratch.command("repl -f a.hop")] {
        let log = File::create(scratch.join("log")).unwrap();
        command.env("DIGIT", "7").stdout(log.try_clone().unwrap()).stderr(log);
        assert!(command.start().finish().status.success());
        assert_eq!(scratch.read("log"), "12345678");
    }
}

#[test]
fn a_restricted_session_touches_no_file_and_no_variable() {
    let program = r#"uses io;
        read_file "data"; read_bytes "data"; read_file "missing"; env "PATH";
        write [put("data", "x")]; write [add_to("data", "x")]; write [say "x"] to "data";
        write [say "said", warn(trace("traced ", "warned\n")), quit 4];"#;
    let scratch = Scratch::with(&[("a.hop", program), ("data", "secret")]);
    let run = scratch.hope2rs("repl -r -f a.hop");
    assert_eq!((run.status, &*run.stdout, &*scratch.read("data")), (Some(4), "said", "secret"));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn each_failure_says_what_it_was_given() {
    let program = r#"uses array, io, text;
        at(array_of "abc", 3);
        array_size(tabulate(0 - 1, id));
        fixed(0.5, 1);
        write [quit 0.5];"#;
    let scratch = Scratch::with(&[("a.hop", program)]);
    let messages = scratch.hope2rs("repl -f a.hop").fails(1);
    let batch = Batch::new(&[scratch.hope2rs("a.hop").succeeds()], Build::QUICK);
    assert_eq!(batch.command(0).run().fails(1), messages);
    insta::assert_snapshot!(messages);
}

#[test]
fn a_users_module_of_the_same_name_comes_first_and_has_no_primitives() {
    let program = "uses array, io, strict, text, lines;
        write [say 1];
        at(array_of [1, 2]), force, show, lines \"a\";";
    let scratch = Scratch::with(&[
        ("a.hop", program),
        (
            "array.hop",
            "abstype array pos; dec array_of : list alpha -> array alpha;
             dec at : array alpha -> alpha;
             private; type array alpha == list alpha; array_of xs <= xs; at(x :: _) <= x;",
        ),
        ("io.hop", "data action == say num;"),
        ("strict.hop", "dec force : num; force <= 2;"),
        ("text.hop", "dec show : num; show <= 3;"),
    ]);
    let expected = "say 1\n>> (1, 2, 3, [\"a\"]) : num # num # num # list (list char)\n";
    assert_eq!(scratch.hope2rs("repl -f a.hop").succeeds(), expected);
    let batch = Batch::new(&[scratch.hope2rs("a.hop").succeeds()], Build::QUICK);
    assert_eq!(batch.command(0).run().succeeds(), expected);
}
