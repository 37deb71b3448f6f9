use std::panic::catch_unwind;

use fastrand::Rng;

use super::messages;
use crate::base::limits;
use crate::hop::load::LIBRARY;

const SCRAPS: &str = "{ } ( ) [ ] :: : , -> . ~ @ * ** - _ ' \" b' \\ é \0 1e -.5 fn struct global \
    import if else while for to let call abort cast_to[int] T int main \n";

#[test]
fn damaged_programs_never_panic() {
    let scraps: Vec<&str> = SCRAPS.split(' ').collect();
    let mut random = Rng::with_seed(1);
    for (_, sample) in LIBRARY.iter().cycle().take(400) {
        let sample = format!("{sample}global g: int {{ (1 + [2]) }} fn main {{ g putln }}");
        let mut words: Vec<&str> = sample.split_inclusive([' ', '\n', '[', '(']).collect();
        for _ in 0..=random.usize(..3) {
            let (at, other) = (random.usize(..words.len()), random.usize(..words.len()));
            match random.usize(..4) {
                0 => _ = words.remove(at),
                1 => words.swap(at, other),
                2 => words.insert(at, words[other]),
                _ => words.insert(at, scraps[random.usize(..scraps.len())]),
            }
        }
        let text = words.concat();
        assert!(catch_unwind(|| messages(&text)).is_ok(), "{text}");
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let (deep, main) = (limits::NESTING + 1, |body: String| format!("fn main {{ {body} }}"));
    let chain = |length, link: fn(usize, usize) -> String| {
        (0..length).map(|number| link(number, number + 1)).collect::<String>()
    };
    let programs = [
        (main("if true {\n".repeat(deep)), "is nested more than"),
        (main("if true {\n".repeat(251) + &"}".repeat(251)), "are more than 250 deep"),
        (main("(\n".repeat(deep + 1)), "is nested more than"),
        (main(format!("({} 1)", "-\n".repeat(deep))), "is nested more than"),
        (format!("global g: {}int", "*".repeat(deep)), "is nested more than"),
        (main("1\n".repeat(deep)), "the stack holds more than"),
        (main(format!("1 {}", "@\n".repeat(200))), "a type that is too large"),
        (
            format!(
                "struct P[T] {{ a: fn(T T) }} fn p[T] T -> fn(T T) {{ abort[fn(T T)] ~ }} {}",
                main(format!("1 {}", "p\n".repeat(20)))
            ),
            "a type that is too large",
        ),
        (
            chain(40, |a, b| format!("struct S{a} {{ x: S{b} y: S{b} }}\n"))
                + "struct S40 { x: int } fn main {}",
            "larger than the limit",
        ),
        (
            chain(150, |a, b| format!("struct S{a} {{ x: S{b} }}\n")) + "struct S150 {} fn main {}",
            "structs are nested more than",
        ),
        (
            chain(1100, |a, b| format!("import m{a}\n==> m{a}.hop\n// {b}\n")),
            "imports are more than",
        ),
        ("~\n".repeat(limits::FILE_TOKENS + 1), "tokens"),
    ];
    for (program, wanted) in programs {
        let found = messages(&program);
        assert!(found.contains(wanted), "{wanted}: {found:.500}");
    }
}

#[test]
fn a_long_expression_is_not_nested() {
    assert_eq!(messages(&format!("fn main {{ (0{}) putln }}", " + 1\n".repeat(5_000))), "");
}
