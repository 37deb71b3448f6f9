//! Keeps the editor's errors and warnings up to date, in a changed file and in those that use it.

use lsp_server::Connection;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Url};

use super::lines::Lines;
use super::project::{Project, is_hope};
use super::{guarded, notify};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{Input, Loader, Span, is_library};
use crate::base::{Dialect, Map, Name, Set};
use crate::front::hope::analysis::{self, Document, Report};
use crate::front::hope::workspace::Identity;
use crate::pipeline;

/// How many notes, and how many errors in modules, go with one diagnostic.
const MOST_DETAILS: usize = 8;

#[derive(Default)]
pub(super) struct Checker {
    /// Files that the editor has changed or opened, to be checked first.
    edited: Set<Identity>,
    /// Files whose users have yet to be found.
    changed: Set<Identity>,
    /// Those users.
    stale: Set<Identity>,
    /// The names of the modules that each file of the project uses.
    uses: Map<Identity, Set<Name>>,
    /// Whether `uses` has every file that is on disk now.
    is_surveyed: bool,
    /// The files for which the editor is showing something.
    shown: Set<Identity>,
}

impl Checker {
    pub fn opened(&mut self, project: &Project, file: Identity) {
        self.is_surveyed = false;
        self.changed.extend(project.is_unsaved(&file).then(|| file.clone()));
        self.edited.insert(file);
    }

    pub fn edited(&mut self, file: Identity) {
        self.changed.insert(file.clone());
        self.edited.insert(file);
    }

    pub fn changed_on_disk(&mut self, file: Identity) {
        self.is_surveyed = false;
        self.stale.extend(self.shown.contains(&file).then(|| file.clone()));
        self.changed.insert(file);
    }

    pub fn close(&mut self, project: &mut Project, connection: &Connection, uri: Url) {
        let file = project.identify(&uri);
        self.changed.extend(project.is_unsaved(&file).then(|| file.clone()));
        project.close(&file);
        for files in [&mut self.edited, &mut self.stale, &mut self.shown] {
            files.shift_remove(&file);
        }
        self.uses.shift_remove(&file);
        self.is_surveyed = false;
        notify::<PublishDiagnostics>(
            connection,
            PublishDiagnosticsParams::new(uri, Vec::new(), None),
        );
    }

    pub fn check_edited(&mut self, project: &Project, connection: &Connection) {
        for file in std::mem::take(&mut self.edited) {
            self.publish(project, connection, &file);
        }
    }

    /// Does a little of what is pending, and tells whether there was any.
    pub fn work(&mut self, project: &Project, connection: &Connection) -> bool {
        if !self.edited.is_empty() {
            self.check_edited(project, connection);
        } else if !self.changed.is_empty() {
            self.find_users(project);
        } else if let Some(file) = self.stale.shift_remove_index(0) {
            self.publish(project, connection, &file);
        } else {
            return false;
        }
        true
    }

    /// Goes by the names of modules. A namesake in another folder only costs a needless check.
    fn find_users(&mut self, project: &Project) {
        if !std::mem::replace(&mut self.is_surveyed, true) {
            self.survey(project);
        }
        let mut reached = std::mem::take(&mut self.changed);
        let mut next = 0;
        while let Some(file) = reached.get_index(next).cloned() {
            next += 1;
            let Identity::File(path) = &file else { continue };
            let Some(module) = path.file_stem().and_then(|stem| stem.to_str()) else { continue };
            let users =
                self.uses.iter().filter(|(user, uses)| uses.contains(module) && **user != file);
            for (user, _) in users {
                self.stale.insert(user.clone());
                reached.insert(user.clone());
            }
        }
        self.stale.sort_by_cached_key(|file| project.version(file).is_none());
    }

    /// What an open file uses is already known from checking it.
    fn survey(&mut self, project: &Project) {
        self.uses.retain(|file, _| project.version(file).is_some());
        for file in project.files().into_iter().filter(|file| project.version(file).is_none()) {
            let named = project.input(&file).into_iter().flat_map(analysis::modules_named);
            self.uses.insert(file, named.chain(["Standard".into()]).collect());
        }
    }

    fn publish(&mut self, project: &Project, connection: &Connection, file: &Identity) {
        self.stale.shift_remove(file);
        let (mut modules, version) = (project.loader(), project.version(file));
        let input = project.input(file).filter(|input| !is_library(&input.name));
        let check =
            |input| convert(project, &report(project.document(input), &mut modules)?).into();
        let diagnostics: Vec<_> = guarded(|| input.and_then(check)).flatten().unwrap_or_default();
        if version.is_some() {
            self.uses.insert(file.clone(), modules.asked);
        }
        let was_shown = match diagnostics.is_empty() {
            true => self.shown.shift_remove(file),
            false => !self.shown.insert(file.clone()),
        };
        let is_news = version.is_some() || was_shown || !diagnostics.is_empty();
        let Some(uri) = project.uri(file).filter(|_| is_news) else { return };
        notify::<PublishDiagnostics>(
            connection,
            PublishDiagnosticsParams::new(uri, diagnostics, version),
        );
    }
}

fn report(document: Document, loader: &mut dyn Loader) -> Option<Report> {
    if is_hope(&document) {
        return Some(analysis::check(&document, loader));
    }
    let Document { input: Input { name, path, text }, dialect } = document;
    // HLL's lexer takes no byte order mark, and a space is as wide.
    let input = Input {
        name,
        path,
        text: text.strip_prefix('\u{feff}').map_or(text.clone(), |it| format!(" {it}")),
    };
    let options = analysis::options(dialect);
    let found = (dialect == Dialect::Hll).then(|| pipeline::front_end(input, &options, loader))?;
    Some(Report { sources: found.sources, main: found.main, diagnostics: found.diagnostics })
}

/// The errors in a module belong to its own file. Here they explain the error at the `uses`.
fn convert(project: &Project, report: &Report) -> Vec<lsp_types::Diagnostic> {
    let Report { sources, main, diagnostics } = report;
    let lines = Lines::new(&sources.file(*main).text);
    let related = |(span, message): &(Span, String)| {
        let location = project.location(sources.file(span.file), *span)?;
        Some(DiagnosticRelatedInformation { location, message: message.clone() })
    };
    let mut elsewhere = Vec::new();
    let mut own = Vec::new();
    for diagnostic in diagnostics {
        if diagnostic.span.file == *main {
            let mut diagnostic = diagnostic.clone();
            if diagnostic.message.ends_with("has errors") {
                diagnostic.related.append(&mut elsewhere);
            }
            own.push(diagnostic);
        } else if diagnostic.severity == Severity::Error && elsewhere.len() < MOST_DETAILS {
            elsewhere.push((diagnostic.span, diagnostic.message.clone()));
        }
    }
    // No `uses` names the user's `Standard.hop`.
    if let Some((first, _)) = elsewhere.first() {
        let message = format!("`{}` has errors", sources.file(first.file).name);
        let error = Diagnostic::error(Span { file: *main, start: 0, end: 0 }, message);
        own.push(Diagnostic { related: elsewhere, ..error });
    }
    let convert = |diagnostic: &Diagnostic| lsp_types::Diagnostic {
        range: lines.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        source: Some("hope2rs".into()),
        message: message(diagnostic),
        related_information: Some(diagnostic.related.iter().filter_map(related).collect()),
        ..lsp_types::Diagnostic::default()
    };
    own.iter().map(convert).collect()
}

fn message(Diagnostic { message, label, notes, help, .. }: &Diagnostic) -> String {
    let notes = notes.iter().take(MOST_DETAILS).map(|note| format!("note: {note}"));
    let help = help.iter().map(|help| format!("help: {help}"));
    let lines = [message.clone()].into_iter().chain(label.clone()).chain(notes).chain(help);
    lines.collect::<Vec<_>>().join("\n")
}
