//! Slips whose errors are reported far from their cause.
//!
//! To the parser `-- squares` is two unknown names, and `x != 2;` is an `x` and a comment. So when a
//! statement has been refused, its text is searched for such causes, and its errors are reworded.

mod constructs;
mod grouping;
mod hidden;

use super::Workspace;
use crate::base::Name;
use crate::base::diagnostic::{Diagnostic, Fix, nearest};
use crate::base::source::{Found, Span, library_names, library_text};
use crate::front::hope::environment::{Environment, ModuleId};
use crate::front::hope::resolve::{Rules, Scope};
use crate::front::hope::syntax::{self, Expr, StatementKind, Token, TokenKind};

/// How comments start in Haskell, C, ML, shells and Prolog.
const COMMENT_MARKS: [&str; 7] = ["--", "//", "/*", "{-", "(*", "#", "%"];

/// Words that start a statement elsewhere, and what Hope has for each.
const OPENERS: [(&str, &str); 4] = [
    ("import open include require using", "a module is brought in with `uses name;`"),
    ("def fun fn func function val var", "a function is `dec f : type;`, and then `--- f x <= e;`"),
    ("datatype newtype enum struct class", "a type is defined with `data t == a ++ b;`"),
    ("print println printf puts putStr putStrLn echo", "use `write`, as in `write \"text\";`"),
];

/// Rewords the errors of a refused statement. It has at least one token and one error.
pub(super) fn explain(
    space: &mut Workspace,
    tokens: &[Token],
    module: ModuleId,
    rules: &dyn Rules,
    errors: &mut Vec<Diagnostic>,
) {
    errors.iter_mut().for_each(|error| library_modules(space, tokens, error));
    let text = &space.env.sources.file(tokens[0].span.file).text;
    let env = &space.env;
    let parsed = syntax::statement(tokens, &Scope { env, module, rules });
    let tree = parsed.ok().map(|statement| statement.kind);
    let statement = Refused { env, module, tokens, tree, text };
    let cause = (tokens.iter().find_map(|token| token.hidden_inequality(text)))
        .or_else(|| statement.foreign_comment(errors))
        .or_else(|| statement.foreign_opener())
        .or_else(|| statement.foreign_construct(errors));
    match cause {
        Some(cause) => *errors = vec![cause],
        None => {
            errors.iter_mut().for_each(|error| statement.improve(error));
            statement.hidden_names(errors);
        }
    }
}

/// `uses list;` is no cure if it would find a `list.hop` of the user's. And a misspelt module gets
/// its fix here.
fn library_modules(space: &mut Workspace, tokens: &[Token], error: &mut Diagnostic) {
    let file = space.env.sources.file(error.span.file);
    let (beside, named) = (file.path.clone(), space.env.sources.text(error.span));
    let is_namesake =
        beside.as_ref().and_then(|path| path.file_stem()).is_some_and(|stem| stem == named);
    if tokens[0].is("uses") && is_namesake && library_text(named).is_some() {
        let hider = &file.name;
        error.help = Some(format!("`{hider}` hides the library's `{named}`: rename this file"));
    } else if tokens[0].is("uses") && error.message.starts_with("there is no module") {
        error.fix =
            nearest(named, library_names()).map(|near| Fix::Replace(error.span, near.into()));
    } else if let Some(Fix::Import { module, from_library: true }) = error.fix.clone()
        && let Found::File(hider) = space.ask_loader(&module, beside.as_deref())
    {
        let (advice, hider) = (format!(": add `uses {module};`"), hider.name);
        let instead = format!(", but `{hider}` hides its module `{module}`: rename that file");
        error.help = error.help.take().map(|help| help.replace(&advice, &instead));
        error.fix = None;
    }
}

/// A statement that has errors.
struct Refused<'a> {
    env: &'a Environment,
    module: ModuleId,
    tokens: &'a [Token],
    /// The statement's syntax tree, unless the error is in its syntax.
    tree: Option<StatementKind>,
    /// The text of the whole file.
    text: &'a str,
}

impl Refused<'_> {
    fn foreign_comment(&self, errors: &[Diagnostic]) -> Option<Diagnostic> {
        self.tokens.iter().enumerate().find_map(|(at, token)| {
            let rest = &self.text[token.span.start as usize..];
            let mark = COMMENT_MARKS.into_iter().find(|mark| rest.starts_with(mark))?;
            if token.is("---") || matches!(token.kind, TokenKind::Attribute(_)) {
                return None;
            }
            let line = token.span.end..=token.span.start + first_line(rest).len() as u32;
            let is_comment = match (mark, token.name()) {
                ("(*", _) => first_line(rest).contains("*)") || rest[2..].starts_with(['\n', '*']),
                _ if at == 0 => {
                    token.name().is_none_or(|name| !self.is_function(name)) || mark == "--"
                }
                ("/*" | "{-", Some(name)) => !self.is_function(name),
                ("--" | "//", Some(name)) if !self.is_function(name) => {
                    token.indent.is_some()
                        || errors.iter().any(|error| line.contains(&error.span.start))
                }
                _ => false,
            };
            is_comment.then(|| self.not_a_comment(at, mark))
        })
    }

    fn not_a_comment(&self, at: usize, mark: &str) -> Diagnostic {
        let start = self.tokens[at].span;
        let on_line = self.tokens[at + 1..].iter().take_while(|token| token.indent.is_none());
        let left_side: Vec<&Token> = on_line.clone().take_while(|token| !token.is("<=")).collect();
        let is_equation = mark == "--"
            && left_side.len() < on_line.clone().count()
            && (on_line.clone().any(|token| token.is(";"))
                || left_side
                    .first()
                    .and_then(|token| token.name())
                    .is_some_and(|name| self.is_function(name)));
        if is_equation {
            let dashes = self.env.sources.text(start);
            let error = Diagnostic::error(start, format!("expected `---`, found `{dashes}`"));
            return error.help("an equation starts with `---`").replace(start, "---");
        }
        let span = Span { end: start.start + mark.len() as u32, ..start };
        let error = Diagnostic::error(span, format!("`{mark}` does not start a comment in Hope"));
        let error = error.help("a comment starts with `!`, and runs to the end of its line");
        // A `!` would also hide any code after the comment's end.
        let line = first_line(&self.text[span.end as usize..]);
        let ends = [("/*", "*/"), ("{-", "-}"), ("(*", "*)")].into_iter();
        let mut after =
            ends.filter_map(|(start, end)| line.split_once(end).filter(|_| start == mark));
        if after.any(|(_, code)| !code.trim().is_empty()) {
            error
        } else {
            error.replace(span, "!")
        }
    }

    fn foreign_opener(&self) -> Option<Diagnostic> {
        let [first, second, ..] = self.tokens else { return None };
        let word = first.name().filter(|name| !self.is_function(name))?;
        let (words, help) =
            OPENERS.iter().find(|row| row.0.split(' ').any(|opener| opener == &**word))?;
        let mut line = self.tokens[1..].iter().take_while(|token| token.indent.is_none());
        let is_equation = second.is(":") || line.any(|token| token.is("<="));
        let is_print = words.starts_with("print");
        let is_operand = |name: &Name| self.env.names.fixities.all(name).is_empty();
        let fits = second.name().map_or(is_print, is_operand);
        let error = Diagnostic::error(first.span, format!("Hope has no `{word}`")).help(*help);
        (fits && !is_equation).then(|| match &**word {
            "import" | "open" | "include" | "require" | "using" => {
                error.replace(first.span, "uses")
            }
            _ if is_print => error.replace(first.span, "write"),
            _ => error,
        })
    }

    /// Gives an error a better cure, if there is one.
    fn improve(&self, error: &mut Diagnostic) {
        let at = self.tokens.partition_point(|token| token.span.start < error.span.start);
        let cure = (self.missing_semicolon(at, error))
            .or_else(|| self.negative_number(error))
            .or_else(|| self.negative_argument(error))
            .or_else(|| self.exclamation_mark())
            .or_else(|| self.regrouped(error));
        if let Some((help, fix)) = cure {
            (error.help, error.fix) = (Some(help), fix);
        }
        self.out_of_reach(error);
    }

    /// Visits each expression and pattern of the statement, outermost first.
    fn each_expr<'s>(&'s self, visit: &mut dyn FnMut(&'s Expr)) {
        let mut pending = match &self.tree {
            Some(StatementKind::Equation { left, right }) => vec![right, left],
            Some(StatementKind::Show(expr) | StatementKind::Write { list: expr, .. }) => vec![expr],
            _ => Vec::new(),
        };
        while let Some(expr) = pending.pop() {
            visit(expr);
            expr.kind.each_child(|child| pending.push(child));
        }
    }

    /// A second `<=` or `:` is met on a line that is indented no further than the statement.
    fn missing_semicolon(&self, at: usize, error: &Diagnostic) -> Option<(String, Option<Fix>)> {
        let sign =
            self.tokens.get(at)?.reserved().filter(|sign| matches!(*sign, "<=" | "==" | ":"))?;
        let line = self.tokens[..at].iter().rposition(|token| token.indent.is_some())?;
        let last = self.tokens[..line].last()?;
        let ends_operand = match last.name() {
            Some(name) => self.env.names.fixities.all(name).is_empty(),
            None => last.reserved().is_none_or(|word| matches!(word, ")" | "]")),
        };
        let is_aligned = self.tokens[line].indent <= self.tokens[0].indent;
        let is_last = error.message == format!("expected the end of the statement, found `{sign}`");
        (ends_operand && is_aligned && is_last).then(|| {
            let number = self.env.sources.file(last.span.file).line(last.span.start);
            let help = format!("a `;` may be missing at the end of line {number}");
            (help, Some(Fix::Replace(last.span.after(), ";".into())))
        })
    }

    /// `(-3)` is the function that subtracts 3.
    fn negative_number(&self, error: &Diagnostic) -> Option<(String, Option<Fix>)> {
        self.tokens.windows(4).find_map(|four| {
            let [open, minus, operand, next] = four else { return None };
            if !open.is("(") || !is_minus(minus) || operand.is(")") {
                return None;
            }
            let is_blamed = error.span.start == open.span.start;
            let is_tight = minus.span.end == operand.span.start;
            let value = self.env.sources.text(operand.span);
            let is_simple = operand.reserved().is_none() && (next.is(")") || next.is(","));
            let value = if is_simple { value } else { "x" };
            let fix = Some(Fix::Replace(minus.span, if is_tight { "0 - " } else { "0 -" }.into()));
            if is_blamed && error.message == "this is not a pattern" {
                let help =
                    format!("a pattern cannot be negative: test `n = 0 - {value}` with `if`");
                Some((help, None))
            } else if next.is(",") && error.span == next.span {
                Some((format!("there is no prefix minus: write `0 - {value}`"), fix))
            } else {
                let is_function = error.message.contains("num -> num");
                (is_function && (is_blamed || is_tight))
                    .then(|| (format!("`(-{value})` is a section; write `0 - {value}`"), fix))
            }
        })
    }

    /// `abs -3` subtracts 3 from `abs`.
    fn negative_argument(&self, error: &Diagnostic) -> Option<(String, Option<Fix>)> {
        let at = self.tokens.partition_point(|token| token.span.start < error.span.end);
        let [minus, operand, ..] = &self.tokens[at..] else { return None };
        let is_prefix = minus.span.start > error.span.end && minus.span.end == operand.span.start;
        let is_function =
            error.message.starts_with("expected `num`") && error.message.contains("->");
        (is_minus(minus) && is_prefix && is_function && operand.reserved().is_none()).then(|| {
            let argument = format!("(0 - {})", self.env.sources.text(operand.span));
            let help = format!("there is no prefix minus: write the argument as `{argument}`");
            (help, Some(Fix::Replace(minus.span.to(operand.span), argument)))
        })
    }

    /// `!done`, `xs !! 2` and `n!` start comments, which here hide the end of the statement.
    fn exclamation_mark(&self) -> Option<(String, Option<Fix>)> {
        self.tokens.iter().filter(|token| !token.is(";")).find_map(|token| {
            let rest = self.text[token.span.end as usize..].trim_start_matches(' ');
            let comment = first_line(rest.strip_prefix('!')?).trim_end();
            let is_code = !comment.starts_with(' ') && (comment.ends_with(';') || token.is("if"));
            let hint = match comment.chars().next().filter(|_| is_code)? {
                '!' => "; the library `list` indexes with `xs @ n`",
                first if first.is_alphabetic() || first == '(' => "; \"not\" is `not`",
                _ => "",
            };
            let line = self.env.sources.file(token.span.file).line(token.span.start);
            Some((format!("the `!` on line {line} starts a comment{hint}"), None))
        })
    }

    fn is_function(&self, name: &str) -> bool {
        let names = &self.env.names;
        !names.functions.all(name).is_empty() && name != "#"
            || !names.constructors.all(name).is_empty()
            || self.env.failed_names.contains_key(name) && name.starts_with(char::is_alphabetic)
    }
}

fn is_minus(token: &Token) -> bool {
    token.name().is_some_and(|name| &**name == "-")
}

/// The first line of a text, or only the start of a very long one, since this is asked at many tokens.
fn first_line(text: &str) -> &str {
    let start = text.chars().take(400).take_while(|&next| next != '\n');
    &text[..start.map(char::len_utf8).sum()]
}
