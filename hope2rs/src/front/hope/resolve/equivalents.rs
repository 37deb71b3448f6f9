//! Names that people bring from other languages, and how Hope says the same.

use super::Kind;

/// Hope's form of something that has another name elsewhere.
pub(super) struct Equivalent {
    /// A name, or a phrase if the arguments differ too.
    pub form: &'static str,
    /// The name in it that the library defines.
    pub from_library: Option<&'static str>,
}

/// The foreign names, Hope's form, and the library's name in that form.
const VALUES: &[(&str, &str, &str)] = &[
    ("&& andalso", "and", ""),
    ("|| orelse", "or", ""),
    ("~= \\= =/= ><", "/=", ""),
    ("=== eq", "=", ""),
    ("% rem", "mod", ""),
    ("// quot", "div", ""),
    ("^ ** power", "pow(x, y)", ""),
    ("~ neg negate", "0 - x", ""),
    (". compose", "o", ""),
    ("$", "f(x)", ""),
    ("append", "xs <> ys", ""),
    ("cons", "x :: xs", ""),
    ("null isEmpty", "xs = []", ""),
    ("otherwise", "true", ""),
    ("elif elsif elseif", "else if", ""),
    ("fn fun", "lambda", ""),
    ("match switch", "(lambda p => a | q => b) x", ""),
    ("print println printf puts putStr putStrLn print_string print_endline echo", "write", ""),
    ("str toString to_string string_of_int", "show", "show"),
    ("int float parseFloat float_of_string", "parse_num", "parse_num"),
    ("parseInt int_of_string", "parse_int", "parse_int"),
    ("ceiling", "ceil", ""),
    ("ln", "log", ""),
    ("raise throw failwith panic", "error", ""),
    ("hd car first", "head", "head"),
    ("tl cdr rest", "tail", "tail"),
    ("len size", "length", "length"),
    ("rev", "reverse", "reverse"),
    ("take", "front(n, xs)", "front"),
    ("drop", "after(n, xs)", "after"),
    ("takeWhile take_while takewhile", "front_with", "front_with"),
    ("dropWhile drop_while dropwhile", "after_with", "after_with"),
    ("zip", "xs || ys", "||"),
    ("nth index", "xs @ n", "@"),
    ("elem mem", "member(x, xs)", "member"),
    ("reduce fold_left", "foldl(start, f) xs", "foldl"),
    ("fold_right", "foldr(start, f) xs", "foldr"),
    ("replicate", "repeat(n, x)", "repeat"),
    ("range", "a .. b", ".."),
];

/// As `VALUES`, for the names that may stand in a pattern too.
const CONSTRUCTORS: &[(&str, &str, &str)] = &[
    ("Just Some SOME", "Yes", "Yes"),
    ("Nothing None NONE", "No", "No"),
    ("Ok", "Right", "Right"),
    ("Err", "Left", "Left"),
    ("Cons", "x :: xs", ""),
    ("LT Less", "LESS", ""),
    ("EQ Equal", "EQUAL", ""),
    ("GT Greater", "GREATER", ""),
];

const TYPES: &[(&str, &str, &str)] = &[
    ("Int integer Integer real float Float double Double nat", "num", ""),
    ("i64 i32 long", "int", "int"),
    ("string String str", "list char", ""),
    ("boolean Boolean", "bool", ""),
    ("*", "#", ""),
    ("option Option Maybe", "maybe", "maybe"),
];

pub(super) fn equivalent(kind: Kind, name: &str) -> Option<Equivalent> {
    let table = match kind {
        Kind::Value => [VALUES, CONSTRUCTORS].concat(),
        Kind::Constructor => CONSTRUCTORS.to_vec(),
        Kind::Type { .. } => TYPES.to_vec(),
    };
    let (_, form, library) =
        table.iter().find(|(words, ..)| words.split(' ').any(|word| word == name))?;
    Some(Equivalent { form, from_library: Some(*library).filter(|own| !own.is_empty()) })
}

/// Operators that the library defines, with the meaning that they more often have elsewhere.
pub(super) fn false_friend(name: &str) -> Option<&'static str> {
    Some(match name {
        "--" => "a comment starts with `!`",
        "//" => "a comment starts with `!`, and whole division is `div`",
        "||" => "\"or\" is written `or`",
        "." => "functions are composed with `o`",
        "&" | "/\\" => "\"and\" is written `and`",
        _ => return None,
    })
}
