//! The requests about one document.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, CompletionItem,
    CompletionItemKind, CompletionParams, CompletionResponse, DocumentSymbol, DocumentSymbolParams,
    DocumentSymbolResponse, Documentation, Hover, HoverContents, HoverParams, MarkupContent,
    MarkupKind, Position, SemanticToken, SemanticTokens, SemanticTokensParams,
    SemanticTokensResult, SymbolKind, TextDocumentPositionParams, WorkspaceEdit,
};
use serde_json::{Value, json};

use super::diagnostics::Checker;
use super::lines::Lines;
use super::project::Project;
use crate::base::{Set, markdown};
use crate::front::hope::analysis::{
    self, Class, Completion, Document, Highlight, QuickFix, Symbol,
};
use crate::front::hope::workspace::Identity;

/// Each class as the protocol calls it: as a token, as a completion and as a symbol.
const CLASSES: [(Class, &str, CompletionItemKind, SymbolKind); 12] = {
    use {CompletionItemKind as Item, SymbolKind as Kind};
    [
        (Class::Keyword, "keyword", Item::KEYWORD, Kind::KEY),
        (Class::Comment, "comment", Item::TEXT, Kind::STRING),
        (Class::Number, "number", Item::VALUE, Kind::NUMBER),
        (Class::Text, "string", Item::TEXT, Kind::STRING),
        (Class::Operator, "operator", Item::OPERATOR, Kind::OPERATOR),
        (Class::Function, "function", Item::FUNCTION, Kind::FUNCTION),
        (Class::Constructor, "enumMember", Item::ENUM_MEMBER, Kind::ENUM_MEMBER),
        (Class::Type, "type", Item::ENUM, Kind::ENUM),
        (Class::TypeVariable, "typeParameter", Item::TYPE_PARAMETER, Kind::TYPE_PARAMETER),
        (Class::Variable, "variable", Item::VARIABLE, Kind::VARIABLE),
        (Class::Module, "namespace", Item::MODULE, Kind::MODULE),
        (Class::Field, "property", Item::FIELD, Kind::FIELD),
    ]
};

fn row_of(class: Class) -> usize {
    CLASSES.iter().position(|row| row.0 == class).expect("every class has a row")
}

pub(super) fn capabilities() -> Value {
    let legend =
        json!({ "tokenTypes": CLASSES.map(|row| row.1), "tokenModifiers": ["declaration"] });
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {
            "openClose": true,
            "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
            "save": true,
        },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "completionProvider": {},
        "documentSymbolProvider": true,
        "semanticTokensProvider": { "legend": legend, "full": true },
        "codeActionProvider": { "codeActionKinds": [CodeActionKind::QUICKFIX] },
        "documentFormattingProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    })
}

fn locate(project: &Project, place: &TextDocumentPositionParams) -> Option<(Document, u32)> {
    let document = project.hope_document(&place.text_document.uri)?;
    let offset = Lines::new(&document.input.text).offset(place.position);
    Some((document, offset))
}

pub(super) fn hover(project: &Project, params: HoverParams, in_markdown: bool) -> Option<Hover> {
    let (document, offset) = locate(project, &params.text_document_position_params)?;
    let analysis::Hover { span, code, doc } =
        analysis::hover(&document, offset, &mut project.loader(&document.input))?;
    let (kind, code, doc) = if in_markdown {
        let longest_run = code.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        let prose = |doc: String| {
            doc.lines().map(str::trim).map(markdown::escape).collect::<Vec<_>>().join("\n")
        };
        (MarkupKind::Markdown, format!("{fence}hope\n{code}\n{fence}"), doc.map(prose))
    } else {
        (MarkupKind::PlainText, code, doc)
    };
    let value = [code].into_iter().chain(doc).collect::<Vec<_>>().join("\n\n");
    let range = Some(Lines::new(&document.input.text).range(span));
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range })
}

pub(super) fn completion(
    project: &Project,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (document, offset) = locate(project, &params.text_document_position)?;
    let modules = project.modules_for(&document.input);
    let found =
        analysis::complete(&document, offset, &modules, &mut project.loader(&document.input));
    let item = |(rank, Completion { name, class, detail, doc })| CompletionItem {
        label: name,
        kind: Some(CLASSES[row_of(class)].2),
        detail,
        documentation: doc.map(Documentation::String),
        sort_text: Some(format!("{rank:06}")),
        ..CompletionItem::default()
    };
    Some(CompletionResponse::Array(found.into_iter().enumerate().map(item).collect()))
}

pub(super) fn symbols(
    project: &Project,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    #[expect(deprecated, reason = "the field has no default")]
    fn convert(symbols: Vec<Symbol>, lines: &Lines) -> Vec<DocumentSymbol> {
        let one = |Symbol { name, class, detail, name_span, span, children }| DocumentSymbol {
            name: name.to_string(),
            detail,
            kind: CLASSES[row_of(class)].3,
            tags: None,
            deprecated: None,
            selection_range: lines.range(name_span),
            range: lines.range(span),
            children: Some(convert(children, lines)),
        };
        symbols.into_iter().map(one).collect()
    }
    let document = project.hope_document(&params.text_document.uri)?;
    let symbols = analysis::outline(&document, &mut project.loader(&document.input));
    Some(DocumentSymbolResponse::Nested(convert(symbols, &Lines::new(&document.input.text))))
}

pub(super) fn tokens(
    project: &Project,
    params: SemanticTokensParams,
) -> Option<SemanticTokensResult> {
    let document = project.hope_document(&params.text_document.uri)?;
    let (lines, mut last) = (Lines::new(&document.input.text), Position::default());
    let encode = |Highlight { span, class, is_definition }| {
        let lsp_types::Range { start, end } = lines.range(span);
        let last = std::mem::replace(&mut last, start);
        SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character - start.character,
            token_type: row_of(class) as u32,
            token_modifiers_bitset: is_definition.into(),
        }
    };
    let data = analysis::highlight(&document, &mut project.loader(&document.input))
        .into_iter()
        .map(encode);
    Some(SemanticTokens { result_id: None, data: data.collect() }.into())
}

/// The quick fixes, each of which has been tried on the document and on the files that use it.
pub(super) fn actions(
    project: &Project,
    checker: &mut Checker,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let CodeActionParams { text_document, range, context, .. } = params;
    let is_wanted = context.only.is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
    let document = project.hope_document(&text_document.uri).filter(|_| is_wanted)?;
    let lines = Lines::new(&document.input.text);
    let line_end = project.line_end(&text_document.uri);
    let action = |QuickFix { title, span, edit }| {
        let changes = [(text_document.uri.clone(), vec![lines.edit(&edit, line_end)])];
        let answered = context.diagnostics.iter().filter(|shown| shown.range == lines.range(span));
        CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(answered.cloned().collect()),
            edit: Some(WorkspaceEdit::new(changes.into())),
            ..CodeAction::default()
        }
    };
    let range = lines.offset(range.start)..=lines.offset(range.end);
    let users = || {
        let file = Identity::of(&document.input);
        let users = checker.users(project, Set::from_iter([file.clone()]));
        let uris = users.iter().filter(|&user| *user != file).flat_map(|user| project.uris(user));
        uris.filter_map(|uri| project.hope_document(&uri)).collect()
    };
    let fixes = analysis::quick_fixes(&document, range, users, &|program| {
        Box::new(project.loader(program))
    });
    Some(fixes.into_iter().map(|fix| action(fix).into()).collect())
}
