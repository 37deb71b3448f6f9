//! Breaks prettyplease's lines again, much as rustfmt would.
//!
//! prettyplease stops at 89 columns, puts braces round a long arm, and gives each argument of a long
//! call a line. So its text is read back as a tree of the brackets that it has broken, and laid out
//! afresh. Only white space, those braces and trailing commas change.
//!
//! ```text
//! Cons(x, xs) => {                     Cons(x, xs) => Cons(x, thunk((f, xs), |(f, xs)| {
//!     Cons(                       =>       ...
//!         x,                           })),
//!         thunk( ...
//! ```

use std::iter::Peekable;

pub(super) const COLUMNS: usize = 100;
pub(super) const INDENT: usize = 4;

/// A statement, an arm, an argument, an item or a comment.
#[derive(Clone, Default)]
struct Unit<'a>(Vec<Piece<'a>>);

#[derive(Clone)]
enum Piece<'a> {
    Text(&'a str),
    /// What lies between a bracket that ends the text before and one that starts the text after.
    Inside(Vec<Unit<'a>>),
    /// A place where prettyplease broke a chain of operators or methods.
    Break,
}

/// To try a layout by its first line alone keeps the time from doubling with each bracket.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Whole,
    /// The lines after it may be wrong, but there is one if there should be any.
    FirstLine,
}

pub(super) fn rewrap(text: &str) -> String {
    let mut lines = text.lines().map(str::trim_start).peekable();
    let mut out = Vec::new();
    for unit in read(&mut lines, ' ') {
        out.extend(unit.lines(0, "", "", Wanted::Whole));
    }
    out.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// The units up to the line that closes a bracket.
fn read<'a>(lines: &mut Peekable<impl Iterator<Item = &'a str>>, opener: char) -> Vec<Unit<'a>> {
    let closes =
        |line: &str| line.starts_with([')', ']', '}']) || opener == '<' && line.starts_with('>');
    let mut units = Vec::new();
    while let Some(mut line) = lines.next_if(|line| !closes(line) || opener == ' ') {
        let mut pieces = vec![Piece::Text(line)];
        while !line.is_empty() && !line.starts_with("//") {
            let is_whole =
                line.ends_with([',', ';', '}']) || line.starts_with('#') && line.ends_with(']');
            match (line.chars().last(), lines.peek()) {
                (Some(opener @ ('(' | '[' | '{' | '<')), _) => {
                    pieces.push(Piece::Inside(read(lines, opener)))
                }
                (_, Some(next)) if !closes(next) && (!is_whole || next.starts_with('.')) => {
                    pieces.push(Piece::Break)
                }
                _ => break,
            }
            line = lines.next().unwrap_or_default();
            pieces.push(Piece::Text(line));
        }
        units.push(Unit(pieces));
    }
    units
}

impl<'a> Unit<'a> {
    fn text(&self, at: usize) -> &'a str {
        if let Some(Piece::Text(text)) = self.0.get(at) { text } else { "" }
    }

    fn is_statement(&self) -> bool {
        self.text(self.0.len() - 1).ends_with(';')
    }

    /// The unit without the mark that ends it.
    fn without(&self, mark: char) -> Unit<'a> {
        let mut bare = self.clone();
        if let Some(Piece::Text(text)) = bare.0.last_mut() {
            *text = text.strip_suffix(mark).unwrap_or(text);
        }
        bare
    }

    /// On one line, if it may be and fits.
    fn flat(&self, room: usize) -> Option<String> {
        if let Some((head, body, end)) = self.braced_expression() {
            let body = body.flat(room.checked_sub(head.len() + end.len())?)?;
            return Some(format!("{head}{body}{end}"));
        }
        let mut line = String::new();
        for at in 0..self.0.len() {
            self.add_flat(at, &mut line, room)?;
        }
        Some(line)
    }

    fn add_flat(&self, at: usize, line: &mut String, room: usize) -> Option<()> {
        match &self.0[at] {
            Piece::Text(text) => line.push_str(text),
            Piece::Break if self.text(at + 1).starts_with('.') => {}
            Piece::Break => line.push(' '),
            Piece::Inside(units) => {
                let (before, left) = (self.text(at - 1), room.checked_sub(line.len())?);
                let is_block = before.ends_with('{') && !before.ends_with("::{");
                if is_block && !self.may_join_block(at, units) {
                    return None;
                }
                let inside = join(units, left)?;
                // `(x,)` is a tuple.
                let is_called =
                    before.trim_end_matches('(').ends_with(|it: char| !" (|&".contains(it));
                let keeps_comma = units.len() == 1 && before.ends_with('(') && !is_called;
                let inside = if keeps_comma { &inside } else { inside.trim_end_matches(',') };
                line.extend(if is_block { [" ", inside, " "] } else { ["", inside, ""] });
            }
        }
        (line.len() <= room).then_some(())
    }

    /// Only a lone expression in a conditional or a macro may share its braces' line.
    fn may_join_block(&self, at: usize, units: &[Unit]) -> bool {
        let [only] = units else { return false };
        let (before, after) = (self.text(at - 1), self.text(at + 1));
        let is_expression = !only.text(only.0.len() - 1).ends_with([';', ',']);
        let is_conditional = before.ends_with("else {") || after.starts_with("} else");
        let is_chain = self.0.len() > 5;
        before.starts_with("macro_rules!")
            || is_expression && !is_chain && (is_conditional || before.ends_with("const {"))
            || is_expression && before.starts_with("($")
    }

    /// An arm or a closure whose braces hold one expression: what comes before and after them.
    fn braced_expression(&self) -> Option<(&'a str, Unit<'a>, &'a str)> {
        let [Piece::Text(head), Piece::Inside(units), Piece::Text(end)] = &self.0[..] else {
            return None;
        };
        let ([only], head) = (&units[..], head.strip_suffix('{')?) else { return None };
        let first = only.text(0);
        if first.starts_with("let ") || first.starts_with("//") || head.starts_with("($") {
            return None;
        }
        if head.ends_with("=> ") {
            return Some((head, only.without(';'), ","));
        }
        (closure_head(head) == Some(head) && !only.is_statement())
            .then(|| (head, only.clone(), &end[1..]))
    }

    /// `before` starts the first line, after the indentation, and `after` ends the last.
    fn lines(&self, depth: usize, before: &str, after: &str, wanted: Wanted) -> Vec<String> {
        let margin = " ".repeat(depth * INDENT);
        let room = COLUMNS.saturating_sub(margin.len() + before.len());
        if let Some(flat) = self.flat(room.saturating_sub(after.len())) {
            return vec![format!("{margin}{before}{flat}{after}")];
        }
        if let Some((head, body, end)) = self.braced_expression().or_else(|| self.closure()) {
            let (before, is_arm) = (format!("{before}{head}"), head.ends_with("=> "));
            let (inner_room, first) = (COLUMNS.saturating_sub(margin.len() + INDENT), body.text(0));
            let has_braces = ["match ", "if ", "loop ", "{"].iter().any(|it| first.starts_with(it));
            let fits = first.len() + head.len() <= room;
            if fits
                && has_braces
                && body.flat(inner_room).is_none()
                && (is_arm || !first.starts_with("if "))
            {
                return body.lines(depth, &before, &format!("{end}{after}"), wanted);
            }
            let end = if is_arm { "" } else { end };
            let is_statement = matches!(self.0.get(1), Some(Piece::Inside(units)) if is_arm && units[0].is_statement());
            let inside = match wanted {
                Wanted::Whole => {
                    body.lines(depth + 1, "", if is_statement { ";" } else { "" }, wanted)
                }
                Wanted::FirstLine => vec![],
            };
            return [
                vec![format!("{margin}{before}{{")],
                inside,
                vec![format!("{margin}}}{end}{after}")],
            ]
            .concat();
        }
        self.broken(depth, format!("{margin}{before}"), after, wanted)
    }

    /// A closure without braces, as `braced_expression` would give it.
    fn closure(&self) -> Option<(&'a str, Unit<'a>, &'a str)> {
        let head = closure_head(self.text(0)).filter(|head| self.text(0) != format!("{head}{{"))?;
        let mut body = self.without(',');
        body.0[0] = Piece::Text(&body.text(0)[head.len()..]);
        Some((head, body, if self.text(self.0.len() - 1).ends_with(',') { "," } else { "" }))
    }

    fn broken(&self, depth: usize, mut line: String, after: &str, wanted: Wanted) -> Vec<String> {
        let (mut lines, mut depth) = (Vec::new(), depth);
        let outer = depth;
        for (at, piece) in self.0.iter().enumerate() {
            if wanted == Wanted::FirstLine && !lines.is_empty() {
                break;
            }
            let next =
                self.text(at + 1).len() + if at + 2 == self.0.len() { after.len() } else { 0 };
            let is_block =
                at > 0 && self.text(at - 1).ends_with('{') && !matches!(piece, Piece::Break);
            let mut longer = line.clone();
            let fits = self.add_flat(at, &mut longer, COLUMNS.saturating_sub(next)).is_some();
            match piece {
                Piece::Text(text) => line.push_str(text),
                // Type arguments are never broken.
                _ if (fits || self.text(at - 1).ends_with('<')) && !is_block => {
                    self.add_flat(at, &mut line, usize::MAX);
                }
                Piece::Break => {
                    depth = outer + usize::from(self.text(at + 1) != "{");
                    lines.push(std::mem::replace(&mut line, " ".repeat(depth * INDENT)));
                }
                Piece::Inside(units) => {
                    depth = if is_block { outer } else { depth };
                    lines.extend(self.inside(at, units, depth, std::mem::take(&mut line), wanted));
                    line = lines.pop().unwrap_or_default();
                }
            }
        }
        lines.push(line + after);
        lines
    }

    /// Breaks a bracket. The last line is left ready for the closing one.
    fn inside(
        &self,
        at: usize,
        units: &[Unit],
        depth: usize,
        line: String,
        wanted: Wanted,
    ) -> Vec<String> {
        let (margin, opener) = (" ".repeat(depth * INDENT), self.text(at - 1));
        let is_call = opener.ends_with('(') && !opener.ends_with("!(") && !opener.contains("fn ");
        if let (true, Some((last, others))) = (is_call, units.split_last())
            && let Some(start) = join(others, COLUMNS.saturating_sub(line.len()))
            && (!others.is_empty() || !opener.ends_with(" (") && opener != "(")
        {
            let gap = if others.is_empty() { "" } else { " " };
            let before = format!("{}{start}{gap}", line.trim_start());
            let last = last.without(',');
            let hugged = last.lines(depth, &before, "", Wanted::FirstLine);
            let is_block = hugged[0].ends_with('{') || others.is_empty();
            if hugged.len() > 1
                && hugged[0].len() <= COLUMNS
                && is_block
                && line.len() - line.trim_start().len() == margin.len()
            {
                return match wanted {
                    Wanted::Whole => last.lines(depth, &before, "", wanted),
                    Wanted::FirstLine => hugged,
                };
            }
        }
        if wanted == Wanted::FirstLine {
            return vec![line, margin];
        }
        let mut lines = vec![line];
        let (is_list, room) = (
            !opener.ends_with('{') || opener.ends_with("::{"),
            COLUMNS.saturating_sub(margin.len() + INDENT),
        );
        let mut is_open = false;
        // Short items share lines, but a signature or a table keeps one to a line unless all fit.
        let shares = is_list
            && (join(units, room).is_some() || !opener.contains("fn ") && !opener.ends_with('['));
        for unit in units {
            let last = lines.last_mut().filter(|_| is_open);
            match last
                .and_then(|last| Some((unit.flat(COLUMNS.checked_sub(last.len() + 1)?)?, last)))
            {
                Some((flat, last)) => last.extend([" ", &flat]),
                None => {
                    let own = unit.lines(depth + 1, "", "", wanted);
                    is_open = shares && own.len() == 1;
                    lines.extend(own);
                }
            }
        }
        lines.push(margin);
        lines
    }
}

fn join(units: &[Unit], room: usize) -> Option<String> {
    let mut line = String::new();
    for unit in units {
        line.extend((!line.is_empty()).then_some(' '));
        line += &unit.flat(room.checked_sub(line.len())?).filter(|it| !it.starts_with("//"))?;
    }
    Some(line)
}

/// `|x| `, if the text starts with a closure.
fn closure_head(text: &str) -> Option<&str> {
    let parameters = text.strip_prefix("move ").unwrap_or(text).strip_prefix('|')?;
    let end = text.len() - parameters.len() + parameters.find('|')? + "| ".len();
    text.get(..end).filter(|head| head.ends_with("| "))
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use crate::back::emit::pretty;

    #[test]
    fn long_calls_hug_their_closures_and_arms_lose_their_braces() {
        let printed = pretty(quote! {
            fn f() {
                match a_subject {
                    Cons(head, tail) => Cons(head, thunk((first, second, third), |(first, second, third)| combine(first, second, third))),
                    Nil => match another_subject_with_a_long_name { Yes(value) => value, No => (the_only_component,) },
                }
            }
        });
        let expected = "\
fn f() {
    match a_subject {
        Cons(head, tail) => {
            Cons(head, thunk((first, second, third), |(first, second, third)| {
                combine(first, second, third)
            }))
        }
        Nil => match another_subject_with_a_long_name {
            Yes(value) => value,
            No => (the_only_component,),
        },
    }
}
";
        assert_eq!(printed, expected);
    }

    #[test]
    fn sixty_nested_calls_are_laid_out() {
        let nest = |inner, _| quote!(a_function(first, another_function(#inner)));
        let call = (0..30).fold(quote!(innermost), nest);
        let printed = stacker::grow(64 << 20, || pretty(quote!(fn f() { #call })));
        assert_eq!(printed.matches("a_function(").count(), 30, "{printed}");
    }

    #[test]
    fn brackets_and_bars_inside_literals_are_text() {
        let text = "=> { |x| ( [ // ".repeat(8);
        let printed = pretty(quote!(fn f() { g('(', #text, '{', || #text); }));
        assert_eq!(printed.matches(&format!("{text:?}")).count(), 2, "{printed}");
        assert!(syn::parse_file(&printed).is_ok(), "{printed}");
    }
}
