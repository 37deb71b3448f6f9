//! Keeps the editor's errors and warnings up to date, in a changed file and in those that use it.

use lsp_server::Connection;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Url};

use super::lines::Lines;
use super::project::{Project, is_hope};
use super::{guarded, notify};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{Input, Loader, Span, is_library};
use crate::base::{Dialect, Map, Name, Set, reachable};
use crate::front::hope::analysis::{self, Document, Report};
use crate::front::hope::workspace::Identity;
use crate::pipeline;
use crate::tools::folders::{is_hope_file, walk};

/// How many notes, and how many errors in modules, go with one diagnostic.
const MOST_DETAILS: usize = 8;

/// How many entries of the project's folders are searched for the users of a changed file. That
/// happens unasked, and an editor may have been opened on a whole home folder.
const MOST_ENTRIES: usize = 50_000;

/// What has yet to be checked, and which files use which.
#[derive(Default)]
pub(super) struct Checker {
    /// Files that the editor has changed or opened, to be checked first.
    edited: Set<Identity>,
    /// Files whose users have yet to be found.
    changed: Set<Identity>,
    /// Files to be checked because another has changed.
    stale: Set<Identity>,
    /// The names of the modules that each file of the project uses.
    uses: Map<Identity, Set<Name>>,
    /// Every file that has been read as a module.
    modules: Set<Identity>,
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

    /// Takes note of a file that has changed, come or gone, or of a folder with all that is in it.
    pub fn changed_on_disk(&mut self, file: Identity) {
        let Identity::File(changed) = &file else { return };
        let is_inside =
            |known: &&Identity| matches!(known, Identity::File(path) if path.starts_with(changed));
        let known = self.uses.keys().chain(&self.modules).chain(&self.shown).filter(is_inside);
        let present = walk(changed, usize::MAX).take(MOST_ENTRIES).flatten().filter(is_hope_file);
        let files: Vec<_> =
            known.cloned().chain(present.map(|entry| Identity::File(entry.into_path()))).collect();
        self.is_surveyed &= files.is_empty();
        self.stale.extend(files.iter().filter(|&file| self.shown.contains(file)).cloned());
        self.changed.extend(files);
    }

    pub fn close(&mut self, project: &mut Project, connection: &Connection, uri: Url) {
        let file = project.identify(&uri);
        self.changed.extend(project.is_unsaved(&file).then(|| file.clone()));
        project.buffers.shift_remove(&uri);
        let params = PublishDiagnosticsParams::new(uri, Vec::new(), None);
        notify::<PublishDiagnostics>(connection, params);
        if project.is_open(&file) {
            return self.edited(file);
        }
        for files in [&mut self.edited, &mut self.stale, &mut self.shown] {
            files.shift_remove(&file);
        }
        self.uses.shift_remove(&file);
        self.is_surveyed = false;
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
            let changed = std::mem::take(&mut self.changed);
            let users = self.users(project, changed);
            self.stale.extend(users);
            self.stale.sort_by_cached_key(|file| !project.is_open(file));
        } else if let Some(file) = self.stale.shift_remove_index(0) {
            self.publish(project, connection, &file);
        } else {
            return false;
        }
        true
    }

    /// The files that use any of these, directly or not. It goes by the names of modules, so a
    /// namesake in another folder costs a needless check.
    pub fn users(&mut self, project: &Project, files: Set<Identity>) -> Set<Identity> {
        if !std::mem::replace(&mut self.is_surveyed, true) {
            self.survey(project);
        }
        let users_of = |file: Identity| {
            let Identity::File(path) = &file else { return Vec::new() };
            let module = path.file_stem().and_then(|stem| stem.to_str());
            let users = self.uses.iter().filter(|(user, uses)| {
                **user != file && module.is_some_and(|module| uses.contains(module))
            });
            users.map(|(user, _)| user.clone()).collect()
        };
        reachable(files.into_iter().flat_map(users_of), users_of)
    }

    /// Finds what each closed file uses. For an open one, that is known from checking it.
    fn survey(&mut self, project: &Project) {
        self.uses.retain(|file, _| project.is_open(file));
        let files: Set<Identity> =
            project.saved_files(&[], MOST_ENTRIES).into_iter().flatten().collect();
        for file in files.into_iter().filter(|file| !project.is_open(file)) {
            let named = project.input(&file).into_iter().flat_map(analysis::modules_named);
            self.uses.insert(file, named.chain(["Standard".into()]).collect());
        }
    }

    /// Checks a file under each of its URIs.
    fn publish(&mut self, project: &Project, connection: &Connection, file: &Identity) {
        self.stale.shift_remove(file);
        let (was_shown, mut asked) = (self.shown.shift_remove(file), Set::default());
        for uri in project.uris(file) {
            let check = || {
                let document =
                    project.document(&uri).filter(|document| !is_library(&document.input.name))?;
                let mut modules = project.strict_loader(&document.input);
                let report = report(document, &mut modules)?;
                asked.extend(modules.asked);
                self.modules.extend(modules.found);
                Some(convert(project, &report))
            };
            let diagnostics = guarded(check).flatten().unwrap_or_default();
            let version = project.buffers.get(&uri).map(|buffer| buffer.version);
            if !diagnostics.is_empty() {
                self.shown.insert(file.clone());
            } else if version.is_none() && !was_shown {
                continue;
            }
            let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
            notify::<PublishDiagnostics>(connection, params);
        }
        if project.is_open(file) {
            self.uses.insert(file.clone(), asked);
        }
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
        text: text.strip_prefix('\u{feff}').map_or(text.clone(), |rest| format!(" {rest}")),
    };
    let options = analysis::options(dialect);
    let found = (dialect == Dialect::Hll).then(|| pipeline::front_end(input, &options, loader))?;
    Some(Report { sources: found.sources, main: found.main, diagnostics: found.diagnostics })
}

/// A file's diagnostics in the protocol's form. A module's errors go with that at its `uses`.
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
