//! The attributes at the head of a block, and the other bits of Rust syntax that a block may hold.

use hope2rs::internal::Settings;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::LitStr;

use crate::errors::Errors;

/// Reads each `#![...]`, and gives the tokens after them.
pub(crate) fn split(input: TokenStream) -> Result<(Settings, Vec<TokenTree>), Errors> {
    let (mut settings, tokens) = (Settings::default(), opened(input));
    let mut rest = &tokens[..];
    while let Some(Attribute { is_inner: true, contents, after }) = Attribute::at_start_of(rest) {
        let span = contents.first().unwrap_or(&rest[0]).span();
        read(&mut settings, &contents).map_err(|message| Errors::at(span, message))?;
        rest = after;
    }
    Ok((settings, rest.to_vec()))
}

/// Reads `runtime = path`, if that is what the tokens are.
pub(crate) fn read_runtime(settings: &mut Settings, tokens: TokenStream) -> Option<()> {
    let tokens = opened(tokens);
    matches!(&tokens[..], [TokenTree::Ident(word), ..] if word == "runtime").then_some(())?;
    read(settings, &tokens).ok()
}

fn read(settings: &mut Settings, attribute: &[TokenTree]) -> Result<(), String> {
    let is_named = |name: &str| matches!(attribute, [TokenTree::Ident(word), ..] if word == name);
    if let [_, TokenTree::Group(arguments)] = attribute
        && is_named("used")
        && let [name, _, source] = &opened(arguments.stream())[..]
        && let [Some(name), Some(source)] =
            [name, source].map(|token| lone_string(&flattened([token.clone()])))
    {
        return settings.supply(name.value(), &source.value());
    }
    if doc_text(attribute).is_some() {
        return Ok(());
    }
    let tokens = flattened(attribute.iter().cloned());
    settings.set(&tokens.iter().cloned().collect::<TokenStream>().to_string())?;
    if is_named("runtime") {
        // Its text would not tell which crate a `$crate` is.
        settings.runtime = Some(tokens.into_iter().skip(2).collect());
    }
    Ok(())
}

pub(crate) struct Attribute<'a> {
    pub is_inner: bool,
    pub contents: Vec<TokenTree>,
    pub after: &'a [TokenTree],
}

impl Attribute<'_> {
    pub fn at_start_of(tokens: &[TokenTree]) -> Option<Attribute<'_>> {
        let rest = after_punct(tokens, '#')?;
        let after_bang = after_punct(rest, '!');
        match after_bang.unwrap_or(rest) {
            [TokenTree::Group(group), after @ ..] if group.delimiter() == Delimiter::Bracket => {
                let contents = opened(group.stream());
                Some(Attribute { is_inner: after_bang.is_some(), contents, after })
            }
            _ => None,
        }
    }
}

/// The text of `doc = "..."`, which is what rustc makes of a `///` comment.
pub(crate) fn doc_text(contents: &[TokenTree]) -> Option<String> {
    match contents {
        [TokenTree::Ident(name), rest @ ..] if name == "doc" => {
            Some(lone_string(after_punct(rest, '=')?)?.value())
        }
        _ => None,
    }
}

pub(crate) fn lone_string(tokens: &[TokenTree]) -> Option<LitStr> {
    match tokens {
        [token] | [token, TokenTree::Punct(_)] if after_comma(&tokens[1..]).is_empty() => {
            syn::parse2(token.clone().into()).ok()
        }
        _ => None,
    }
}

fn after_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    after_punct(tokens, ',').unwrap_or(tokens)
}

fn after_punct(tokens: &[TokenTree], character: char) -> Option<&[TokenTree]> {
    match tokens {
        [TokenTree::Punct(punct), rest @ ..] if punct.as_char() == character => Some(rest),
        _ => None,
    }
}

/// The tokens, with those of each invisible group in its place.
pub(crate) fn flattened(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let contents = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            flattened(group.stream())
        }
        token => vec![token],
    };
    tokens.into_iter().flat_map(contents).collect()
}

/// Looks inside the invisible group in which `macro_rules!` passes a whole fragment.
fn opened(stream: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    match &tokens[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => opened(group.stream()),
        _ => tokens,
    }
}
