//! The requests that follow a name: to its definition, and to its uses in any file.

use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, GotoDefinitionParams,
    GotoDefinitionResponse, Location, PrepareRenameResponse, ReferenceParams, RenameParams,
    TextDocumentPositionParams, WorkspaceEdit,
};

use super::Answer;
use super::lines::Lines;
use super::project::{Project, is_hope};
use crate::base::source::{Span, is_library};
use crate::front::hope::analysis::{self, Class, Document, Index, Place};
use crate::front::hope::workspace::Identity;

/// The name at a position.
struct Subject {
    document: Document,
    index: Index,
    span: Span,
    /// One, unless the name is overloaded and its types do not tell which is meant.
    definitions: Vec<Span>,
    class: Class,
}

impl Subject {
    fn at(project: &Project, place: &TextDocumentPositionParams) -> Option<Subject> {
        let document = project.hope_document(&place.text_document.uri)?;
        let index = analysis::index(&document, &mut project.loader());
        let found = index.at(Lines::new(&document.input.text).offset(place.position));
        let (span, class) = (found.first()?.span, found[0].target?.class);
        let definitions = found.iter().filter_map(|it| Some(it.target?.definition)).collect();
        Some(Subject { document, index, span, definitions, class })
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        self.definitions.iter().map(|&definition| self.index.place(definition))
    }

    fn locations(&self, project: &Project) -> Vec<Location> {
        let locate = |&span: &Span| project.location(self.index.sources.file(span.file), span);
        self.definitions.iter().filter_map(locate).collect()
    }

    /// The documents that may name it, or that hold the other name.
    fn documents(&self, project: &Project, other_name: Option<&str>) -> Vec<Document> {
        let own = Identity::of(&self.document.input);
        let mut documents = vec![self.document.clone()];
        if self.class != Class::Variable {
            let mut files = project.files();
            files.extend(self.places().map(|place| place.file));
            let names = || [self.index.sources.text(self.span)].into_iter().chain(other_name);
            let inputs = files.iter().filter(|it| **it != own).filter_map(|it| project.input(it));
            let likely = inputs.filter(|input| names().any(|name| input.text.contains(name)));
            documents.extend(likely.map(|input| project.document(input)).filter(is_hope));
        }
        documents
    }

    fn renameable(project: &Project, place: &TextDocumentPositionParams) -> Answer<Subject> {
        let subject = Subject::at(project, place).ok_or("there is no defined name here")?;
        let Subject { index, span, definitions, class, .. } = &subject;
        let name = index.sources.text(*span);
        if is_library(&index.sources.file(definitions[0].file).name) {
            Err(format!("`{name}` belongs to the library"))
        } else if *class == Class::Module {
            Err(format!("`{name}` is a module, which cannot be renamed from here"))
        } else if definitions.len() > 1 {
            Err(format!("`{name}` has several meanings here: rename one at its declaration"))
        } else {
            Ok(subject)
        }
    }
}

pub(super) fn definition(
    project: &Project,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let subject = Subject::at(project, &params.text_document_position_params)?;
    Some(GotoDefinitionResponse::Array(subject.locations(project)))
}

pub(super) fn references(project: &Project, params: ReferenceParams) -> Option<Vec<Location>> {
    let subject = Subject::at(project, &params.text_document_position)?;
    let wants_definition = params.context.include_declaration;
    let mut found = if wants_definition { subject.locations(project) } else { Vec::new() };
    for document in subject.documents(project, None) {
        let Some(uri) = project.uri(&Identity::of(&document.input)) else { continue };
        let index = analysis::index(&document, &mut project.loader());
        let lines = Lines::new(&document.input.text);
        let all = subject.places().flat_map(|place| analysis::references(&index, &place));
        let uses = all.filter(|(_, is_definition)| !is_definition);
        found.extend(uses.map(|(span, _)| Location::new(uri.clone(), lines.range(span))));
    }
    Some(found)
}

pub(super) fn highlights(
    project: &Project,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let subject = Subject::at(project, &params.text_document_position_params)?;
    let lines = Lines::new(&subject.document.input.text);
    let all = subject.places().flat_map(|place| analysis::references(&subject.index, &place));
    let kind = Some(DocumentHighlightKind::TEXT);
    Some(all.map(|(span, _)| DocumentHighlight { range: lines.range(span), kind }).collect())
}

pub(super) fn prepare_rename(
    project: &Project,
    params: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let Subject { document, span, .. } = Subject::renameable(project, &params)?;
    Ok(Some(PrepareRenameResponse::Range(Lines::new(&document.input.text).range(span))))
}

pub(super) fn rename(project: &Project, params: RenameParams) -> Answer<Option<WorkspaceEdit>> {
    let subject = Subject::renameable(project, &params.text_document_position)?;
    let (place, new_name) = (subject.index.place(subject.definitions[0]), params.new_name.trim());
    let documents = subject.documents(project, Some(new_name));
    let edits = analysis::rename(&documents, &place, new_name, &mut project.loader())?;
    let touched = documents.iter().zip(edits).filter(|(_, edits)| !edits.is_empty());
    let changes = touched.map(|(Document { input, .. }, edits)| {
        let uri = project.uri(&Identity::of(input));
        let uri = uri.ok_or_else(|| format!("the editor cannot be told of {}", input.name))?;
        let lines = Lines::new(&input.text);
        Ok((uri, edits.iter().map(|edit| lines.edit(edit, "\n")).collect()))
    });
    Ok(Some(WorkspaceEdit::new(changes.collect::<Answer<_>>()?)))
}
