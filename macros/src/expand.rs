//! The three forms: tokens, a string and a file. Each hands the compiler a text.

use std::ops::Range;
use std::rc::Rc;

use hope2rs::Dialect;
use hope2rs::internal::{Block, Code, Expansion, Problem, Settings, Text, Tokens};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use crate::errors::Errors;
use crate::transcript::Transcript;
use crate::{attributes, comments, crates, errors, surroundings};

type Outcome = Result<TokenStream, Errors>;

pub(crate) fn hope(input: TokenStream) -> Outcome {
    let (settings, tokens) = attributes::split(input.clone())?;
    let span = tokens.first().map_or(Span::call_site(), TokenTree::span);
    let call = Call { name: "hope", input, span, transcript: None, is_items: true };
    if let Some(string) = attributes::lone_string(&tokens) {
        let (name, text) =
            (format!("<string at {}:{}>", span.file(), span.start().line), string.value());
        let call = Rc::new(Call { is_items: ends_a_statement(&text), ..call });
        return Ok(call.finish(call.compile(Text::Inline { name, text }, settings)?));
    }
    if settings.dialect == Some(Dialect::Hll) {
        let message = "Rust's lexer cannot read HLL\nhelp: use a string, or `include_hope!`";
        return Err(Errors::at(span, message));
    }
    let transcript = Transcript::of(&tokens)?;
    let (name, text) = (span.file(), transcript.text.clone());
    let call =
        Rc::new(Call { is_items: ends_a_statement(&text), transcript: Some(transcript), ..call });
    let expansion = call.compile(Text::Inline { name, text }, settings)?;
    call.transcript.iter().try_for_each(|transcript| {
        comments::refuse_lost_operators(transcript, &expansion.modules)
    })?;
    Ok(call.finish(expansion))
}

pub(crate) fn include_hope(input: TokenStream) -> Outcome {
    let (settings, tokens) = attributes::split(input.clone())?;
    let span = tokens.first().map_or(Span::call_site(), TokenTree::span);
    let Some(path) = attributes::lone_string(&tokens) else {
        return Err(Errors::at(span, "expected a path, as in `include_hope!(\"shapes.hop\")`"));
    };
    let call =
        Rc::new(Call { name: "include_hope", input, span, transcript: None, is_items: true });
    Ok(call.finish(call.compile(Text::File(path.value().into()), settings)?))
}

/// The compiler's input, for a macro whose own input starts at `span`.
pub(crate) fn block(span: Span, text: Text, settings: Settings, tokens: Rc<dyn Tokens>) -> Block {
    let (folder, root) = (surroundings::folder(span, &text), crates::root());
    let text = match text {
        Text::File(path) => Text::File(folder.join(path)),
        inline => inline,
    };
    // The macro may be called again from another's, so only its input stays in one place.
    let start = span.start();
    Block {
        text,
        settings,
        module_folders: vec![root.join("src"), root],
        runtime: crates::runtime(),
        place: (start.line, start.column),
        home: format!("{} {} {}", crates::name(), folder.display(), span.file()),
        folder,
        is_in_function: surroundings::is_in_function(span),
        tokens,
    }
}

fn ends_a_statement(text: &str) -> bool {
    let mut lines = text.lines().rev().map(str::trim);
    lines
        .find(|line| !line.is_empty() && !line.starts_with('!'))
        .is_some_and(|line| line.ends_with(';'))
}

/// What is known of a macro's call, besides its text.
struct Call {
    name: &'static str,
    input: TokenStream,
    /// The span of the first token after the attributes.
    span: Span,
    /// The text that the tokens make, in the token form.
    transcript: Option<Transcript>,
    /// Whether it stands for items, even if it has errors.
    is_items: bool,
}

impl Tokens for Call {
    fn span(&self, range: Option<Range<usize>>) -> Span {
        let pieces = self.transcript.as_ref().zip(range);
        pieces.map_or(self.span, |(transcript, range)| transcript.spans(&range).0)
    }

    fn written(&self, range: Range<usize>) -> Option<TokenStream> {
        Some(self.transcript.as_ref()?.written(&range))
    }

    fn mentions(&self, word: &str) -> Vec<Span> {
        let pieces = self.transcript.iter().flat_map(|transcript| &transcript.pieces);
        let named = pieces.filter(|(_, piece)| piece.text == word && !errors::is_rustc());
        named.map(|(_, piece)| piece.span).collect()
    }
}

impl Call {
    fn compile(self: &Rc<Self>, text: Text, settings: Settings) -> Result<Expansion, Errors> {
        let block = block(self.span, text, settings, self.clone());
        block.expand().map_err(|message| Errors::at(self.span, message))
    }

    fn finish(
        &self,
        Expansion { code, problems, files, name, lost, runtime, .. }: Expansion,
    ) -> TokenStream {
        // Including a file is how a macro tells cargo to watch it.
        let files = files.iter().filter_map(|file| std::path::absolute(file).ok());
        let files = files.map(|file| file.to_string_lossy().into_owned());
        let watches =
            quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*);
        let errors = self.errors(problems);
        match code {
            Some(Code::Request { exporter, name }) => {
                let (callback, input) = (crates::this_macro(self.name, runtime), &self.input);
                quote!(#exporter! { { #callback } #name #input })
            }
            Some(Code::Items(items)) if self.is_items || errors.is_empty() => {
                let errors = errors.into_items(&name, &lost);
                quote!(#watches #items #errors)
            }
            Some(Code::Expression { items, function, variables }) if errors.is_empty() => {
                let arguments = variables.iter().map(|name| self.variable(name));
                quote!({ #watches #items #function(#(#arguments),*) })
            }
            _ if self.is_items => errors.into_items(&name, &lost),
            _ => errors.into_tokens(),
        }
    }

    /// Where rustc cannot point at the place, the message quotes its line.
    fn errors(&self, problems: Vec<Problem>) -> Errors {
        let mut errors = Errors::default();
        for Problem { range, message, with_excerpt } in problems {
            let pieces = self.transcript.as_ref().zip(range);
            match pieces.map(|(transcript, range)| transcript.spans(&range)) {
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
