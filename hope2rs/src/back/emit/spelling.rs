//! Spells a Hope name in Rust's way.
//!
//! Names come out in ASCII. rustc warns of letters that could be mistaken for others, and only the
//! root of a crate can silence it.

use proc_macro2::{Ident, Span};

use crate::base::{Map, Set};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Case {
    Snake,
    UpperCamel,
}

/// Rust's keywords, of every edition.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
/// Keywords that have no raw form.
const NEVER_NAMES: [&str; 4] = ["crate", "self", "super", "Self"];

pub(crate) fn spell(name: &str, case: Case) -> String {
    let words = words(name);
    let mut spelt = match case {
        Case::Snake => words.join("_"),
        Case::UpperCamel => words.iter().map(|word| capitalised(word)).collect(),
    };
    if !spelt.starts_with(|first: char| first.is_ascii_alphabetic()) {
        spelt.insert(0, if case == Case::Snake { 'x' } else { 'X' });
    }
    if NEVER_NAMES.contains(&spelt.as_str()) || case == Case::Snake && name.ends_with('_') {
        spelt.push('_');
    }
    spelt
}

pub(crate) fn identifier(name: &str) -> Ident {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

/// The name itself for the first, and then `name_2` or `Name2`.
pub(super) fn numbered(name: &str, number: usize, case: Case) -> String {
    match (number, case) {
        (1, _) => name.to_owned(),
        (_, Case::Snake) => format!("{}_{number}", name.trim_end_matches('_')),
        (_, Case::UpperCamel) => format!("{}{number}", name.trim_end_matches('_')),
    }
}

/// Hands out distinct names. Those who ask first keep theirs whatever is defined later.
#[derive(Default)]
pub(super) struct Namespace {
    taken: Set<String>,
    tried: Map<String, usize>,
}

impl Namespace {
    pub fn without(reserved: &[&str]) -> Namespace {
        let taken = reserved.iter().map(|&name| name.to_owned()).collect();
        Namespace { taken, tried: Map::default() }
    }

    pub fn claim(&mut self, name: &str, case: Case) -> Ident {
        let spelt = spell(name, case);
        let tried = self.tried.entry(spelt.clone()).or_default();
        loop {
            *tried += 1;
            let candidate = numbered(&spelt, *tried, case);
            if self.taken.insert(candidate.clone()) {
                return identifier(&candidate);
            }
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}

/// The words of a name, in lower case. One ends at an underscore, a symbol or a change of case.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = deunicode::deunicode_with_tofu(name, "x").chars().collect();
    let mut words = vec![String::new()];
    for (at, &letter) in letters.iter().enumerate() {
        if letter.is_ascii_alphanumeric() {
            let follows_capital = at > 0 && letters[at - 1].is_ascii_uppercase();
            let leads_small = letters.get(at + 1).is_some_and(char::is_ascii_lowercase);
            if letter.is_ascii_uppercase() && (!follows_capital || leads_small) {
                words.push(String::new());
            }
            words.last_mut().expect("it is never empty").push(letter.to_ascii_lowercase());
        } else {
            // An apostrophe that stands for a Cyrillic soft sign is no prime.
            let is_written = name.contains(letter);
            words.extend(symbol(letter).filter(|_| is_written).map(str::to_owned));
            words.extend((is_written || letter == ' ').then(String::new));
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn capitalised(word: &str) -> String {
    word[..1].to_ascii_uppercase() + &word[1..]
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '\'' => "prime",
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '\\' => "backslash",
        '<' => "less",
        '>' => "greater",
        '=' => "equal",
        '&' => "amp",
        '|' => "bar",
        '^' => "caret",
        '~' => "tilde",
        '@' => "at",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '?' => "question",
        '.' => "dot",
        ':' => "colon",
        ',' => "comma",
        '`' => "backtick",
        '{' => "open",
        '}' => "close",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_take_rusts_case() {
        let both = |name| [spell(name, Case::Snake), spell(name, Case::UpperCamel)];
        assert_eq!(both("divMod"), ["div_mod", "DivMod"]);
        assert_eq!(both("parseHTMLText"), ["parse_html_text", "ParseHtmlText"]);
        assert_eq!(both("f''"), ["f_prime_prime", "FPrimePrime"]);
        assert_eq!(both("<|>"), ["less_bar_greater", "LessBarGreater"]);
        assert_eq!(both("match_"), ["match_", "Match"]);
        assert_eq!(both("self"), ["self_", "Self_"]);
        assert_eq!(both("_1"), ["x1", "X1"]);
        assert_eq!(both("größe"), ["grosse", "Grosse"]);
        assert_eq!(both("площадь"), ["ploshchad", "Ploshchad"]);
    }

    #[test]
    fn a_clash_numbers_the_later_name() {
        let mut names = Namespace::without(&["main"]);
        let claimed = ["fooBar", "foo_bar", "foo_bar_2", "main", "fn", "Fn"]
            .map(|name| names.claim(name, Case::Snake).to_string());
        assert_eq!(claimed, ["foo_bar", "foo_bar_2", "foo_bar_2_2", "main_2", "r#fn", "fn_2"]);
    }
}
