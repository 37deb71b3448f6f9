use super::*;

const OPERATORS: Style<'_> = Style::Operators(&[("&", Fixity::left(5)), ("^", Fixity::right(7))]);

fn num(number: f64) -> Part {
    Box::new(Shape::Num(number))
}

fn list(items: impl IntoIterator<Item = Part, IntoIter: DoubleEndedIterator>) -> Part {
    items.into_iter().rfold(Box::new(Shape::Nil), |tail, head| Box::new(Shape::Cons(head, tail)))
}

fn text(text: &str) -> Part {
    list(text.chars().map(|character| -> Part { Box::new(Shape::Char(character)) }))
}

fn data<const N: usize>(name: &'static str, widths: &[usize], fields: [Part; N]) -> Part {
    Box::new(Shape::data(name, widths, fields))
}

fn pair(left: Part, right: Part) -> Part {
    Box::new(Shape::Pair(left, right))
}

fn shown(value: Part) -> String {
    show(value, OPERATORS).unwrap()
}

#[test]
fn lists_strings_and_sets() {
    assert_eq!(shown(text("")), "nil");
    assert_eq!(shown(text("a\"\\\n\0\x7fé")), "\"a\"\\\\n\\000\\177é\"");
    assert_eq!(shown(list([pair(num(1.0), num(2.0)), num(3.0)])), "[(1, 2), 3]");
    assert_eq!(shown(Box::new(Shape::Set(text("ab")))), "{'a', 'b'}");
    assert_eq!(shown(Box::new(Shape::Set(text("")))), "{}");
}

#[test]
fn only_the_right_half_of_a_pair_is_bare() {
    let value = pair(pair(num(1.0), num(2.0)), pair(num(3.0), num(4.0)));
    assert_eq!(shown(value), "((1, 2), 3, 4)");
}

#[test]
fn arguments_that_are_no_atoms_get_parentheses() {
    let value = data("C", &[1, 1, 2, 1], [num(-1.0), text("a"), num(1.0), text("b"), text("")]);
    assert_eq!(shown(value), "C -1 (\"a\") (1, \"b\") nil");
}

#[test]
fn operands_follow_level_and_grouping() {
    let leaf = |name| data(name, &[2], [num(1.0), num(2.0)]);
    assert_eq!(shown(data("&", &[2], [leaf("&"), leaf("&")])), "1 & 2 & (1 & 2)");
    assert_eq!(shown(data("^", &[2], [leaf("^"), leaf("^")])), "(1 ^ 2) ^ 1 ^ 2");
    assert_eq!(shown(data("^", &[2], [leaf("&"), leaf("C")])), "(1 & 2) ^ C (1, 2)");
}

#[test]
fn an_operator_is_infix_only_on_a_pair() {
    assert_eq!(shown(data("&", &[], [])), "(&)");
    assert_eq!(shown(data("C", &[1], [data("&", &[1, 1], [num(1.0), num(2.0)])])), "C ((&) 1 2)");
    assert_eq!(shown(data("&", &[1, 1], [pair(num(1.0), num(2.0)), num(3.0)])), "(1 & 2) 3");
}

#[test]
fn the_style_says_whose_fixity_counts() {
    let value = || Box::new(Shape::data("on", &[2], [num(1.0), num(2.0)]).infix(Fixity::left(3)));
    assert_eq!(show(value(), Style::Declared).unwrap(), "1 on 2");
    assert_eq!(shown(value()), "on (1, 2)");
}

#[test]
fn depth_needs_no_stack() {
    struct Unary(usize);
    impl Inspect for Unary {
        fn shape(self: Box<Self>) -> Shape {
            match self.0 {
                0 => Shape::constant("Z"),
                n => Shape::data("S", &[1], [Box::new(Unary(n - 1)) as Part]),
            }
        }
    }
    let depth = 200_000;
    let expected = format!("{}S Z{}", "S (".repeat(depth), ")".repeat(depth));
    assert!(shown(Box::new(Unary(depth + 1))) == expected);
}

#[test]
fn an_endless_value_is_refused() {
    struct Endless;
    impl Inspect for Endless {
        fn shape(self: Box<Self>) -> Shape {
            Shape::data("C".repeat(1 << 20), &[1], [self as Part])
        }
    }
    assert_eq!(show(Box::new(Endless), OPERATORS).err(), Some(TooLong));
}
