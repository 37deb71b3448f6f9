//! The requests that follow a name: to its definition, and to its uses in any file.

use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, GotoDefinitionParams,
    GotoDefinitionResponse, Location, PrepareRenameResponse, ReferenceParams, RenameParams,
    TextDocumentPositionParams, Url, WorkspaceEdit,
};

use super::Answer;
use super::lines::Lines;
use super::project::{Project, saved_text};
use crate::base::Set;
use crate::base::source::{Span, is_library};
use crate::front::hope::analysis::{self, Class, Document, Index, Place};
use crate::front::hope::workspace::Identity;

/// The name at a position.
struct Subject {
    uri: Url,
    document: Document,
    index: Index,
    span: Span,
    /// Where it is defined: one place, unless the name is overloaded and its types do not choose.
    definitions: Vec<Span>,
    class: Class,
}

impl Subject {
    fn at(project: &Project, place: &TextDocumentPositionParams) -> Option<Subject> {
        let document = project.hope_document(&place.text_document.uri)?;
        let index = analysis::index(&document, &mut project.loader(&document.input));
        let found = index.at(Lines::new(&document.input.text).offset(place.position));
        let (span, class) = (found.first()?.span, found[0].target?.class);
        let definitions =
            found.iter().filter_map(|occurrence| Some(occurrence.target?.definition)).collect();
        Some(Subject {
            uri: place.text_document.uri.clone(),
            document,
            index,
            span,
            definitions,
            class,
        })
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        self.definitions.iter().map(|&definition| self.index.place(definition))
    }

    fn locations(&self, project: &Project) -> Vec<Location> {
        let locate = |&span: &Span| project.location(self.index.sources.file(span.file), span);
        self.definitions.iter().filter_map(locate).collect()
    }

    /// The documents that may name it, or that hold the other name, and why any file could not be
    /// searched.
    fn documents(
        &self,
        project: &Project,
        other_name: Option<&str>,
    ) -> (Vec<(Url, Document)>, Option<String>) {
        let mut documents = vec![(self.uri.clone(), self.document.clone())];
        if self.class == Class::Variable {
            return (documents, None);
        }
        let homes: Vec<Identity> = self.places().map(|place| place.file).collect();
        let open = project.buffers.values().map(|buffer| buffer.file.clone());
        let known = open.chain(homes.clone()).map(Ok);
        let files: Set<_> = known.chain(project.saved_files(&homes, usize::MAX)).collect();
        let names = || [self.index.sources.text(self.span)].into_iter().chain(other_name);
        let if_likely = |file: Identity| match &file {
            Identity::File(path) if !project.is_open(&file) => {
                let text = saved_text(path)?;
                Ok(names().any(|name| text.contains(name)).then_some(file))
            }
            _ => Ok(Some(file)),
        };
        let mut obstacle = None;
        for file in files {
            match file.and_then(if_likely) {
                Ok(file) => {
                    let uris = file
                        .iter()
                        .flat_map(|file| project.uris(file))
                        .filter(|uri| *uri != self.uri);
                    documents.extend(
                        uris.filter_map(|uri| Some((uri.clone(), project.hope_document(&uri)?))),
                    );
                }
                Err(why) => obstacle = Some(why),
            }
        }
        (documents, obstacle)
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
    for (uri, document) in subject.documents(project, None).0 {
        let index = analysis::index(&document, &mut project.loader(&document.input));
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
    let (documents, obstacle) = subject.documents(project, Some(new_name));
    if let Some(why) = obstacle {
        return Err(format!("a use of this name might be missed: {why}"));
    }
    let (uris, documents): (Vec<Url>, Vec<Document>) = documents.into_iter().unzip();
    let edits = analysis::rename(&documents, &place, new_name, &|program| {
        Box::new(project.loader(program))
    })?;
    let touched = uris.into_iter().zip(documents).zip(edits).filter(|(_, edits)| !edits.is_empty());
    let changes = touched.map(|((uri, document), edits)| {
        let lines = Lines::new(&document.input.text);
        (uri, edits.iter().map(|edit| lines.edit(edit, "\n")).collect())
    });
    Ok(Some(WorkspaceEdit::new(changes.collect())))
}
