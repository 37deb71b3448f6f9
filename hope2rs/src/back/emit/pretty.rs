//! Prints Rust with a blank line between items.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::{ImplItem, Item, ItemMacro, parse_quote};

use super::Host;
use super::docs::REMARK;
use super::rewrap::{COLUMNS, INDENT, rewrap};

/// prettyplease prints no blank lines, so an item stands in for each. No line of a literal or a
/// comment can look like it.
const GAP: &str = "blank_line!();";

pub(crate) fn pretty(items: TokenStream) -> String {
    let mut file: syn::File = syn::parse2(items).expect("the emitter writes Rust");
    let mut tables = Vec::new();
    for item in &mut file.items {
        if let Item::Macro(ItemMacro { mac, .. }) = item
            && mac.path.segments.last().is_some_and(|name| name.ident == "data")
        {
            tables.push(data_macro(std::mem::take(&mut mac.tokens)));
        }
    }
    space_items(&mut file.items);
    if !file.attrs.is_empty() && !file.items.is_empty() {
        file.items.insert(0, parse_quote!(blank_line!();));
    }
    let text = prettyplease::unparse(&file);
    let restore = |line: &str| match line.trim_start() {
        GAP => "\n".to_owned(),
        line => match line.strip_prefix("///").and_then(|it| it.strip_prefix(REMARK)) {
            Some(remark) => format!("// {remark}\n"),
            None => format!("{line}\n"),
        },
    };
    let (text, mut tables) =
        (rewrap(&text.lines().map(restore).collect::<String>()), tables.into_iter());
    let fill = |line: &str| {
        if line == "rt::data!();\n" { tables.next().unwrap_or_default() } else { line.to_owned() }
    };
    text.split_inclusive('\n').map(fill).collect()
}

/// A call of `rt::data!`, whose syntax prettyplease does not know. A line ends between constructors.
fn data_macro(arguments: TokenStream) -> String {
    fn spell(tokens: TokenStream, is_top: bool, words: &mut Vec<String>) {
        let mut glued = true;
        for token in tokens {
            let text = match &token {
                TokenTree::Group(group) if is_top => {
                    words.push("[".to_owned());
                    spell(group.stream(), false, words);
                    glued = true;
                    "]".to_owned()
                }
                TokenTree::Group(group) => {
                    let items = group.stream().into_iter().step_by(2).map(|it| it.to_string());
                    let items = Vec::from_iter(items).join(", ");
                    glued = group.delimiter() == Delimiter::Parenthesis;
                    if glued { format!("({items})") } else { format!("[{items}]") }
                }
                other => other.to_string(),
            };
            let last = words.len() - 1;
            if !is_top && words[last].ends_with(',') {
                words.push(text);
            } else {
                let gap =
                    !glued && !matches!(token, TokenTree::Punct(_)) && !words[last].ends_with('<');
                words[last].extend([if gap { " " } else { "" }, &text]);
            }
            glued = false;
        }
    }
    let mut words = vec!["rt::data!(".to_owned()];
    spell(arguments, true, &mut words);
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() + " );".len() <= COLUMNS => {
                line.extend([" ", &word])
            }
            Some(_) => lines.push(" ".repeat(INDENT) + &word),
            None => lines.push(word),
        }
    }
    lines.join("\n") + ");\n"
}

fn space_items(items: &mut Vec<Item>) {
    for item in items.iter_mut() {
        match item {
            Item::Mod(module) => module.content.iter_mut().for_each(|it| space_items(&mut it.1)),
            Item::Impl(block) => {
                let is_function = |item: &ImplItem| matches!(item, ImplItem::Fn(_));
                insert_gaps(&mut block.items, is_function)
            }
            _ => {}
        }
    }
    insert_gaps(items, |item| !matches!(item, Item::Use(_)));
}

fn insert_gaps<T: Parse>(items: &mut Vec<T>, stands_apart: impl Fn(&T) -> bool) {
    for item in std::mem::take(items) {
        if !items.is_empty() && stands_apart(&item) {
            items.push(parse_quote!(blank_line!();));
        }
        items.push(item);
    }
}

/// Whether some items print in at most so many times the bytes and the lines of some others.
pub(crate) fn is_within(
    items: &TokenStream,
    times: usize,
    others: &TokenStream,
    host: &Host,
) -> bool {
    // Printing is slow, so it is left for what will be printed, and an estimate cannot settle.
    let (estimate, allowed) = (size(items.clone(), 0), times * size(others.clone(), 0));
    if host.is_macro() || 2 * estimate < allowed || estimate > 2 * allowed {
        return estimate < allowed;
    }
    let (text, other) = (pretty(items.clone()), pretty(others.clone()));
    text.len() <= times * other.len() && text.lines().count() <= times * other.lines().count()
}

/// Roughly the bytes. About one word in four starts a line, and is indented four columns a level.
fn size(tokens: TokenStream, depth: usize) -> usize {
    let of_token = |token| match token {
        TokenTree::Group(group) => {
            2 + size(group.stream(), depth + usize::from(group.delimiter() == Delimiter::Brace))
        }
        TokenTree::Punct(_) => 1,
        word => word.to_string().len() + depth,
    };
    tokens.into_iter().map(of_token).sum()
}
