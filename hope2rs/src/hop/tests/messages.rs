use super::messages;

macro_rules! snapshots {
    ($($name:ident: $program:expr;)*) => {$(
        #[test]
        fn $name() {
            let (program, mut settings) = ($program.replace("\n        ", "\n"), insta::Settings::new());
            settings.set_prepend_module_to_snapshot(false);
            settings.set_omit_expression(true);
            settings.bind(|| insta::assert_snapshot!(messages(program.trim_start())));
        }
    )*};
}

snapshots! {
    literals: r#"
        fn a { 9223372036854775808 ~ }
        fn b { "\a" ~ '\x4' ~ }
        fn c { '\U00110000' ~ "\ud800" ~ }
        fn d { b'ж' ~ 'ab' ~ }
        fn main { 'a ~
        }"#;
    invisible_character: "fn main { \u{200b} }";
    endless_string: "fn main { \"abc }";
    items: "
        main { }
        fn f a: int { }
        fn _ { }
        struct S { x int }
        global g: int { if true { 1 } else { 2 } }
        import std::ptr::{null, is_null}
        import struct std::list
        fn g { if true { }
        fn main { else }";
    expressions: "
        fn a let n: int { (n-1) }
        fn b let n: int { (n*-n) }
        fn c { (size_of[int]) }
        fn d { (1 +) }
        fn main { while { } }";
    imports: "
        import main
        import absent
        import vector
        import std::vectr
        import std::net
        import std::ptr::{is_nul}
        import struct std::list::{Lst}
        import a::list
        import std::list
        import struct a::list::{Node}
        import struct std::list::{Node}
        fn main { absent::f is_nul }
        ==> a/list.hop
        struct Node {}";
    unknown_names: "
        import std::ptr
        fn a let count: int { cuont }
        fn b { swap }
        fn c { pt::null }
        fn d { ptr::nul }
        fn e Vector[int] flaot Slot ptr::Box m::Own Own { ~ ~ ~ ~ ~ ~ }
        import m
        fn main {}
        ==> m.hop
        struct Own {}";
    structs: "
        struct int {}
        struct A[T T] { x: T x: int }
        struct B[T] { next: *B[T] }
        struct Wrapper[T] { value: T }
        struct C { d: Wrapper[D] }
        struct D { c: C }
        struct E { a: Wrapper b: int[int] }
        struct E {}
        fn main {}";
    overlaps: "
        import std::ptr::{null}
        fn put[T] T { ~ }
        fn f[T] T int { ~ ~ }
        fn f[T] float T { ~ ~ }
        global g: int
        fn g int { ~ }
        fn null int { ~ }
        fn main {}";
    no_main: "fn f {}";
    wrong_mains: "
        import m
        fn main float { ~ }
        ==> m.hop
        global main: int";
    calls: r#"
        struct P { x: int }
        fn half int -> int { 2 / }
        fn width[T] -> int { size_of[T] }
        fn a { 1 "text" putln }
        fn b { half }
        fn c { width }
        fn d { 1 P 2 + }
        fn main { 1 2.5 DEBUG_STACK ~ ~ }"#;
    operands: "
        fn two int -> int int { . }
        fn a { (two(1)) ~ }
        fn b { 1 (pow(2.0)) ~ ~ }
        fn c let n: int { (n(1)) ~ }
        fn main { 1 ([2 3] + [~]) ~ ~ }";
    pointers: "
        fn same[T] T -> T {}
        fn a { neg[] ~ @[int] ~ same[] ~ }
        fn b { 1 call }
        fn main { 1.5 same[int] call ~ }";
    reserved_words: "
        fn a { 1 assert }
        fn b { 1.5 alloc_arr[int] ~ }
        fn c { 1.5 cast_to[int] ~ }
        fn main { 1 cast_to[float] ~ }";
    statements: "
        global g: int { 1 2 }
        fn a { 1 let x y { } }
        fn b { 1 2 let x x { } }
        fn c { if 1 { } }
        fn d { if true { 1 } }
        fn e { if true { 1 } else { 1.5 } }
        fn f { while 1 true { } }
        fn h { while true { 1 } }
        fn i { for 0.5 to 1 { ~ } }
        fn j { for 0 to true { ~ } }
        fn k { for 0 to 1 { } }
        fn main -> int { }";
    independent_errors_in_one_body: r#"
        fn main {
            1 nothing 2 + putln
            if missing { . * } else { ~ 2 }
            "text" neg
            (absent + 1) putln
            true neg
        }"#;
    endless_instances: "
        struct Nest[T] { value: T deeper: *Nest[*T] }
        global nest: Nest[int]
        fn grow[T] T { @ grow ~ }
        fn main { 1 grow }";
}
