//! Shows diagnostics as text, in the layout that rustc uses.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::base::source::{SourceFile, Sources, Span, UNDECODED};

/// Marks whose lines hold more bytes than this are shown one by one, and clipped. That keeps the
/// cost of a diagnostic small, however long the lines of the file are.
const LONGEST_EXCERPT: usize = 16 << 10;

/// How many characters a clipped excerpt keeps, from the start of its mark.
const CLIPPED: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Plain,
    #[cfg(feature = "cli")]
    Coloured,
}

/// Each diagnostic ends with a newline, and a blank line stands between two.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources, style: Style) -> String {
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        #[cfg(feature = "cli")]
        Style::Coloured => Renderer::styled(),
    };
    let show = |diagnostic| renderer.render(&[group(diagnostic, sources)]) + "\n";
    diagnostics.iter().map(show).collect::<Vec<_>>().join("\n").replace(UNDECODED, "\u{fffd}")
}

/// A span to underline.
#[derive(Clone, Copy)]
struct Mark<'a> {
    kind: AnnotationKind,
    span: Span,
    label: Option<&'a str>,
}

fn group<'a>(diagnostic: &'a Diagnostic, sources: &'a Sources) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    let mut marks = marks(diagnostic);
    while let Some(first) = marks.first().map(|mark| mark.span.file) {
        let in_file;
        (in_file, marks) = marks.into_iter().partition(|mark| mark.span.file == first);
        group = excerpt(group, sources.file(first), &in_file);
    }
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(note));
    group.elements(notes).elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
}

fn marks(diagnostic: &Diagnostic) -> Vec<Mark<'_>> {
    let Diagnostic { span, label, related, .. } = diagnostic;
    let primary = Mark { kind: AnnotationKind::Primary, span: *span, label: label.as_deref() };
    let related = related.iter().map(|(span, label)| Mark {
        kind: AnnotationKind::Context,
        span: *span,
        label: Some(label),
    });
    std::iter::once(primary).chain(related).collect()
}

/// Adds the lines of one file that the marks touch.
fn excerpt<'a>(group: Group<'a>, file: &'a SourceFile, marks: &[Mark<'a>]) -> Group<'a> {
    let Some(whole) = marks.iter().map(|mark| mark.span).reduce(hull) else { return group };
    let lines = file.lines_around(whole);
    if lines.len() <= LONGEST_EXCERPT {
        return group.element(snippet(file, lines, marks));
    }
    if let [mark] = marks {
        return clipped(group, file, *mark);
    }
    marks.iter().fold(group, |group, mark| excerpt(group, file, &[*mark]))
}

/// Adds the line of a mark, up to a little after the mark's start. Far along a line, adds only the
/// place.
fn clipped<'a>(group: Group<'a>, file: &'a SourceFile, mark: Mark<'a>) -> Group<'a> {
    let at = mark.span.start;
    let line = file.lines_around(Span { end: at, ..mark.span });
    if at as usize - line.start > LONGEST_EXCERPT {
        let origin = Origin::path(&file.name).line(file.line(at)).char_column(file.column(at));
        return group.element(origin).elements(mark.label.map(|label| Level::NOTE.message(label)));
    }
    let mut kept = file.text[at as usize..line.end].char_indices();
    let end = kept.nth(CLIPPED).map_or(line.end, |(length, _)| at as usize + length);
    group.element(snippet(file, line.start..end, &[mark]))
}

fn snippet<'a>(
    file: &'a SourceFile,
    window: Range<usize>,
    marks: &[Mark<'a>],
) -> Snippet<'a, Annotation<'a>> {
    let within = |offset: u32| (offset as usize).clamp(window.start, window.end) - window.start;
    let annotations = marks.iter().map(|Mark { kind, span, label }| {
        kind.span(within(span.start)..within(span.end)).label(*label)
    });
    Snippet::source(&file.text[window.clone()])
        .path(&file.name)
        .line_start(file.line(window.start as u32))
        .annotations(annotations)
}

fn hull(one: Span, other: Span) -> Span {
    Span { start: one.start.min(other.start), end: one.end.max(other.end), ..one }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, make: impl FnOnce(&dyn Fn(&str) -> Span) -> Diagnostic) -> String {
        let mut sources = Sources::default();
        let file = sources.add("a.hop".into(), None, text.into());
        let find = |part: &str| {
            let start = text.rfind(part).expect("the text holds the part") as u32;
            Span { file, start, end: start + part.len() as u32 }
        };
        render(&[make(&find)], &sources, Style::Plain)
    }

    #[test]
    fn shows_every_part() {
        let text = "dec f : num;\n\n\n\n--- f <= 'é';\n";
        insta::assert_snapshot!(shown(text, |find| {
            Diagnostic::error(find("'é'"), "mismatched types")
                .label("expected `num`")
                .related(find("num"), "declared here")
                .note("a note")
                .help("a cure")
        }));
    }

    #[test]
    fn marks_the_end_of_a_file() {
        let at_end = |text| shown(text, |find| Diagnostic::warning(find(""), "the end"));
        insta::assert_snapshot!([at_end("1 +"), at_end("1 +\n"), at_end("")].join("\n"));
    }

    #[test]
    fn gives_only_the_place_far_along_a_line() {
        let text = format!("[1,\n{0}oops, {0}]", "'é', ".repeat(100_000));
        insta::assert_snapshot!(shown(&text, |find| {
            Diagnostic::error(find("oops"), "unknown name")
                .label("here")
                .related(find("1"), "the first")
        }));
    }

    #[test]
    fn clips_a_very_long_mark() {
        let string = format!("\"{}\"", "é".repeat(100_000));
        let text = format!("1 + {string};");
        insta::assert_snapshot!(shown(&text, |find| Diagnostic::error(find(&string), "no number")));
    }
}
