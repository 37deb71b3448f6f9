//! Whatever happens to a program, the front end answers with Core or with errors.

use fastrand::Rng;

use super::{compiled, everything};
use crate::base::diagnostic::{Severity, Style, render};
use crate::base::source::{library_names, library_text};
use crate::base::{Dialect, Options, Purpose};

const ODD_TYPES: &str = r#"
abstype forest pos, sink neg; infixr <+> : 3; typevar k;
data tree a == Node a (forest a); data forest a == Done ++ More (tree a) (forest a);
type seq a == mu s => a # s; type alt a b == a # alt b a; type same a == a;
type sink a == a -> bool; data a <+> b == This a ++ That (b, seq b);
dec fix : (k -> k) -> k; --- fix f <= z z where z == \x => f (x x);
dec from : num -> seq (same num); --- from n <= (n, from (n + 1));
tree succ (Node 1 Done); (\(a, b, _) => [a, b]) (seq (* 2) (mu s => (1, s)));
write letrec (a, b) == ('x' :: b, "y\n" <> input) in a to "out"; sink ord (> 1) 'c';
"#;

const EDINBURGH: &str = "
module vectors pubtype v pubconst vec, +, zero, ~ uses list
  data v == vec(num # num) ++ vec(char) prefix ~ : 7 postfix % : 8
  dec + : v # v -> v dec zero : v dec zero : num dec ~, % : num -> num
  --- a + b <= vec(1, 2) if a = b else zero --- zero <= 0 --- zero <= vec('c')
  --- ~ 0 <= 0 --- ~ succ(n) <= n % --- x % <= x > 1 then x else y where y, z == (x, x)
end
union({1, ~ 2}, {}), let a == 1 in a, lcons(a, nil)
output(tty)(lcons(1 + 2, input(\"tty\")))
";

const SPLINTERS: &str = "( ) [ ] { } , ; ! ' \" \\ \n --- <= == => | ++ : :: # -> _ 0 1e999 n+1 é “ \0 $x mu \
    lambda let letrec in where if then else end data type abstype dec uses private infix module \
    write exit nonop input succ nil alpha list pos";

/// Keeps the spaces, so that the pieces join up again.
fn pieces(text: &str) -> Vec<&str> {
    let lines = text.split_inclusive('\n').filter(|line| !line.starts_with('!'));
    lines.flat_map(|line| line.split_inclusive([' ', '(', ')', ',', ';'])).collect()
}

fn damage(random: &mut Rng, text: &str) -> String {
    let (mut pieces, splinters) = (pieces(text), SPLINTERS.split(' ').collect::<Vec<_>>());
    for _ in 0..=random.usize(..3) {
        let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        match random.usize(..6) {
            0 => pieces[at] = "",
            1 => pieces.swap(at, other),
            2 => pieces[at] = pieces[other],
            3 => pieces.truncate(at + 1),
            _ => _ = pieces.splice(at..at, [*random.choice(&splinters).unwrap(), " "]),
        }
    }
    pieces.concat()
}

fn survive(seed: u64, samples: &[&str], dialect: Dialect) {
    let (mut random, mut accepted) = (Rng::with_seed(seed), 0);
    for sample in samples {
        assert!(
            compiled(sample, &Options { dialect, ..everything() }).program.is_some(),
            "{sample}"
        );
    }
    for round in 0..300 {
        let text = damage(&mut random, samples[round % samples.len()]);
        let outcome = std::panic::catch_unwind(|| {
            let compiled = compiled(
                &text,
                &Options {
                    dialect,
                    purpose: if round % 7 == 0 { Purpose::Block } else { Purpose::Translation },
                    ..everything()
                },
            );
            render(&compiled.diagnostics, &compiled.sources, Style::Plain);
            let has_errors = compiled.diagnostics.iter().any(|it| it.severity == Severity::Error);
            assert_eq!(compiled.program.is_none(), has_errors);
            !has_errors
        });
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("on this program:\n{text}")));
    }
    assert!((1..300).contains(&accepted), "the damage should be neither always nor never fatal");
}

#[test]
fn damaged_library_modules() {
    let modules = library_names().filter(|&name| name != "Standard").filter_map(library_text);
    survive(1, &modules.collect::<Vec<_>>(), Dialect::Hope);
}

#[test]
fn damaged_programs_with_unusual_types() {
    survive(2, &[ODD_TYPES], Dialect::Hope);
}

#[test]
fn damaged_programs_of_1980() {
    survive(3, &[EDINBURGH], Dialect::Hope1980);
}
