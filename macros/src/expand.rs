//! The three forms: tokens, a string and a file. Each hands the compiler a text.

use std::env;
use std::path::{Path, PathBuf};

use hope2rs::Dialect;
use hope2rs::internal::{Block, Code, Expansion, Problem, Settings, Text};
use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::LitStr;
use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::transcript::Transcript;
use crate::{attributes, comments};

type Outcome = Result<TokenStream, Errors>;

pub(crate) fn hope(input: TokenStream) -> Outcome {
    let (settings, tokens) = attributes::split(input)?;
    match attributes::lone_string(&tokens) {
        Some(string) => from_string(&string, settings),
        None => from_tokens(&tokens, settings),
    }
}

pub(crate) fn include_hope(input: TokenStream) -> Outcome {
    let (settings, tokens) = attributes::split(input)?;
    let Some(path) = attributes::lone_string(&tokens) else {
        let span = tokens.first().map_or(Span::call_site(), TokenTree::span);
        return Err(Errors::at(span, "expected a path, as in `include_hope!(\"shapes.hop\")`"));
    };
    let (span, file) = (path.span(), folder_of(path.span()).join(path.value()));
    Ok(Call { span, transcript: None, is_items: true }.finish(compile(
        Text::File(file),
        settings,
        span,
    )?))
}

fn from_string(string: &LitStr, settings: Settings) -> Outcome {
    let (span, text) = (string.span(), string.value());
    let call = Call { span, transcript: None, is_items: ends_a_statement(&text) };
    let name = format!("<string at {}:{}>", span.file(), span.start().line);
    Ok(call.finish(compile(Text::Inline { name, text }, settings, span)?))
}

fn from_tokens(tokens: &[TokenTree], settings: Settings) -> Outcome {
    let span = tokens.first().map_or(Span::call_site(), TokenTree::span);
    if settings.dialect == Some(Dialect::Hll) {
        let message = "Rust's lexer cannot read HLL\nhelp: use a string, or `include_hope!`";
        return Err(Errors::at(span, message));
    }
    let transcript = Transcript::of(tokens)?;
    let text = Text::Inline { name: span.file(), text: transcript.text.clone() };
    let expansion = compile(text, settings, span)?;
    comments::refuse_lost_operators(&transcript, &expansion.modules)?;
    let is_items = ends_a_statement(&transcript.text);
    Ok(Call { span, transcript: Some(&transcript), is_items }.finish(expansion))
}

fn ends_a_statement(text: &str) -> bool {
    let mut lines = text.lines().rev().map(str::trim);
    lines
        .find(|line| !line.is_empty() && !line.starts_with('!'))
        .is_some_and(|line| line.ends_with(';'))
}

/// What is known of a macro's call, besides its text.
struct Call<'a> {
    span: Span,
    /// Only the token form has one.
    transcript: Option<&'a Transcript>,
    /// Whether it stands for items, even if it has errors.
    is_items: bool,
}

impl Call<'_> {
    fn finish(&self, expansion: Expansion) -> TokenStream {
        // Including a file is how a macro tells cargo to watch it.
        let files = expansion.files.iter().filter_map(|file| std::path::absolute(file).ok());
        let files = files.map(|file| file.to_string_lossy().into_owned());
        let watches =
            quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*);
        match expansion.code {
            Ok(Code::Items(items)) => quote!(#watches #items),
            Ok(Code::Expression { module, function, variables }) => {
                let arguments = variables.iter().map(|name| self.variable(name));
                quote!({ #watches #module #function(#(#arguments),*) })
            }
            Err(problems) if self.is_items => {
                self.errors(problems).into_items(&expansion.name, &expansion.defined)
            }
            Err(problems) => self.errors(problems).into_tokens(),
        }
    }

    /// Where rustc cannot point at the place, the message quotes its line.
    fn errors(&self, problems: Vec<Problem>) -> Errors {
        let mut errors = Errors::default();
        for Problem { range, message, with_excerpt } in problems {
            match self.transcript.zip(range).map(|(transcript, range)| transcript.spans(&range)) {
                Some((first, last)) => errors.push(first, last, message),
                None => errors.push(self.span, self.span, with_excerpt),
            }
        }
        errors
    }

    /// The Rust variable for `$name`. Its span decides which variables it can see.
    fn variable(&self, name: &str) -> TokenStream {
        let mut written = self.transcript.iter().flat_map(|transcript| &transcript.variables);
        let span = written.find(|ident| ident.unraw() == name).map_or(self.span, Ident::span);
        match syn::parse_str::<Ident>(&format!("r#{name}")) {
            Ok(_) => Ident::new_raw(name, span).into_token_stream(),
            Err(_) if name == "self" => Ident::new(name, span).into_token_stream(),
            Err(_) => Errors::at(span, format!("`{name}` is not a name in Rust")).into_tokens(),
        }
    }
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
