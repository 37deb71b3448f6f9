//! The three forms: tokens, a string and a file. Each hands the compiler a text.

use std::env;
use std::path::{Path, PathBuf};

use hope2rs::Dialect;
use hope2rs::internal::{Block, Code, Expansion, Settings, Text};
use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::LitStr;
use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::transcript::Transcript;
use crate::{attributes, comments};

pub(crate) fn hope(input: TokenStream) -> TokenStream {
    let (settings, tokens) = match attributes::split(input) {
        Ok(parts) => parts,
        Err(errors) => return errors.into_tokens(),
    };
    let (outcome, text) = match attributes::lone_string(&tokens) {
        Some(string) => (from_string(&string, settings), string.value()),
        None => (
            from_tokens(&tokens, settings),
            tokens.last().map(TokenTree::to_string).unwrap_or_default(),
        ),
    };
    let is_items = text.trim_end().ends_with(';');
    outcome.unwrap_or_else(if is_items { Errors::into_items } else { Errors::into_tokens })
}

pub(crate) fn include_hope(input: TokenStream) -> TokenStream {
    from_file(input).unwrap_or_else(Errors::into_items)
}

fn from_file(input: TokenStream) -> Result<TokenStream, Errors> {
    let (settings, tokens) = attributes::split(input)?;
    let Some(path) = attributes::lone_string(&tokens) else {
        let span = tokens.first().map_or(Span::call_site(), TokenTree::span);
        return Err(Errors::at(span, "expected a path, as in `include_hope!(\"shapes.hop\")`"));
    };
    let file = folder_of(path.span()).join(path.value());
    quoted(compile(Text::File(file), settings, path.span())?, path.span())
}

fn from_string(string: &LitStr, settings: Settings) -> Result<TokenStream, Errors> {
    let span = string.span();
    let name = format!("<string at {}:{}>", span.file(), span.start().line);
    quoted(compile(Text::Inline { name, text: string.value() }, settings, span)?, span)
}

/// For a text that rustc cannot point into, so that each message has to quote its line.
fn quoted(expansion: Expansion, span: Span) -> Result<TokenStream, Errors> {
    let code = expansion.code.map_err(|problems| {
        let mut errors = Errors::default();
        problems.into_iter().for_each(|problem| errors.push(span, span, problem.with_excerpt));
        errors
    })?;
    Ok(assemble(code, &expansion.files, |name| variable_named(name, span)))
}

/// If no Rust variable can have the name, the result is an error that says so.
fn variable_named(name: &str, span: Span) -> TokenStream {
    match syn::parse_str::<Ident>(&format!("r#{name}")) {
        Ok(_) => Ident::new_raw(name, span).into_token_stream(),
        Err(_) if name == "self" => Ident::new(name, span).into_token_stream(),
        Err(_) => Errors::at(span, format!("`{name}` is not a name in Rust")).into_tokens(),
    }
}

fn from_tokens(tokens: &[TokenTree], settings: Settings) -> Result<TokenStream, Errors> {
    let start = tokens.first().map_or(Span::call_site(), TokenTree::span);
    if settings.dialect == Some(Dialect::Hll) {
        let message = "Rust's lexer cannot read HLL\nhelp: use a string, or `include_hope!`";
        return Err(Errors::at(start, message));
    }
    let transcript = Transcript::of(tokens)?;
    let text = Text::Inline { name: start.file(), text: transcript.text.clone() };
    let expansion = compile(text, settings, start)?;
    comments::refuse_lost_operators(&transcript, &expansion.modules)?;
    let code = expansion.code.map_err(|problems| {
        let mut errors = Errors::default();
        for problem in problems {
            let (first, last) =
                problem.range.as_ref().map_or((start, start), |range| transcript.spans(range));
            let message =
                if problem.range.is_some() { problem.message } else { problem.with_excerpt };
            errors.push(first, last, message);
        }
        errors
    })?;
    Ok(assemble(code, &expansion.files, |name| {
        let written = transcript.variables.iter().find(|variable| variable.unraw() == name);
        written.map_or_else(|| variable_named(name, start), Ident::to_token_stream)
    }))
}

fn compile(text: Text, settings: Settings, span: Span) -> Result<Expansion, Errors> {
    let root = crate_root();
    let call = Span::call_site().start();
    let block = Block {
        text,
        settings,
        folder: folder_of(span),
        module_folders: vec![root.join("src"), root],
        runtime: runtime(),
        place: (call.line, call.column),
    };
    block.expand().map_err(|message| Errors::at(span, message))
}

/// `variable` gives the Rust variable for a `$name`.
fn assemble(code: Code, files: &[PathBuf], variable: impl Fn(&str) -> TokenStream) -> TokenStream {
    // Including a file is how a macro tells cargo to watch it.
    let files = files.iter().filter_map(|file| std::path::absolute(file).ok());
    let files = files.map(|file| file.to_string_lossy().into_owned());
    let watches = quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*);
    match code {
        Code::Items(items) => quote!(#watches #items),
        Code::Expression { module, function, variables } => {
            let arguments = variables.iter().map(|name| variable(name));
            quote!({ #watches #module #function(#(#arguments),*) })
        }
    }
}

/// The path of `hope-rt`, which the user's manifest may have renamed.
fn runtime() -> TokenStream {
    let name = match crate_name("hope-rt") {
        Ok(FoundCrate::Name(name)) => format_ident!("{name}"),
        Ok(FoundCrate::Itself) | Err(_) => format_ident!("hope_rt"),
    };
    quote!(::#name)
}

/// An editor may not say which file a token is in. Most are in `src`.
fn folder_of(span: Span) -> PathBuf {
    let file = span.local_file();
    let folder = file.as_deref().and_then(Path::parent);
    folder.map_or_else(|| crate_root().join("src"), Path::to_owned)
}

fn crate_root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}
