//! Expressions and patterns.

use hope_rt::internal::{Level, push_escaped};

use super::form::Application;
use super::{Fixities, ends_in_symbol, levels};
use crate::base::source::Span;
use crate::core::{Fragment, Label};
use crate::front::hope::syntax::{Binding, Branch, Expr, ExprKind, Field, Ident, Side};

/// The parameter of the lambda that a section stands for.
const HIDDEN: &str = "x'";

/// Sections stay sections.
pub(super) fn text(expr: &Expr, fixities: Fixities) -> String {
    let mut writer = Writer { fixities, capture: None, fragments: vec![] };
    writer.expr(expr, Level::Lambda);
    match writer.fragments.pop() {
        Some(Fragment::Text(text)) => text,
        _ => unreachable!("nothing is captured, so the text is in one piece"),
    }
}

/// How a lambda or section prints. `capture` hears where each name is, in turn, and says whether a
/// value is to stand in its place.
pub(crate) fn label(
    lambda: &Expr,
    fixities: Fixities,
    capture: &mut dyn FnMut(Span) -> bool,
) -> Label {
    let mut writer = Writer { fixities, capture: Some(capture), fragments: vec![] };
    writer.apart(Term::Source(lambda))
}

struct Writer<'a> {
    fixities: Fixities<'a>,
    capture: Option<&'a mut dyn FnMut(Span) -> bool>,
    fragments: Vec<Fragment>,
}

#[derive(Clone, Copy)]
enum Term<'e> {
    Source(&'e Expr),
    Hidden,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        match self.fragments.last_mut() {
            Some(Fragment::Text(last)) => last.push_str(text),
            _ => self.fragments.push(Fragment::Text(text.to_owned())),
        }
    }

    /// Writes text of this level, with parentheses if its place needs them. Returns the level.
    fn at(&mut self, level: Level, place: Level, write: impl FnOnce(&mut Self)) -> Level {
        if level < place {
            self.put("(");
        }
        write(self);
        if level < place {
            self.put(")");
        }
        level
    }

    fn hole(&mut self, label: Label, place: Level) -> Level {
        self.fragments.push(Fragment::Hole(label, place));
        Level::Atom
    }

    fn is_captured(&mut self, name: Span) -> bool {
        self.capture.as_mut().is_some_and(|capture| capture(name))
    }

    /// A term whose place is not known until the program runs.
    fn apart(&mut self, term: Term) -> Label {
        let outer = std::mem::take(&mut self.fragments);
        let level = self.term(term, Level::Comma);
        let fragments = std::mem::replace(&mut self.fragments, outer);
        match &fragments[..] {
            [Fragment::Hole(label, _)] => label.clone(),
            _ => Label::Source(level, fragments),
        }
    }

    fn term(&mut self, term: Term, place: Level) -> Level {
        match term {
            Term::Source(expr) => self.expr(expr, place),
            Term::Hidden => self.atom(HIDDEN),
        }
    }

    fn atom(&mut self, text: &str) -> Level {
        self.put(text);
        Level::Atom
    }

    fn expr(&mut self, expr: &Expr, place: Level) -> Level {
        match &*expr.kind {
            ExprKind::Name(_) if self.is_captured(expr.span) => self.hole(Label::Value, place),
            ExprKind::Name(name) => self.atom(&super::name(name, self.fixities)),
            ExprKind::Num(number) => self.atom(&number.to_string()),
            ExprKind::Char(character) => self.atom(&quoted('\'', [*character])),
            ExprKind::Text(text) if text.is_empty() => self.atom("[]"),
            ExprKind::Text(text) => self.string(text.chars(), place),
            ExprKind::List(items) => self.list(items, place),
            ExprKind::Pair(left, right) => self.pair([left, right].map(Term::Source), place),
            ExprKind::Apply(function, argument) => match Application::of(function, argument) {
                Application::Set(items) => {
                    self.put("{");
                    self.elements(items);
                    self.atom("}")
                }
                Application::Binary { name, span, operands } => {
                    self.binary(name, span, operands.map(Term::Source), place)
                }
                Application::Other
                    if self.capture.is_some() && function.name().and(argument.name()).is_some() =>
                {
                    self.name_on_name(function, argument, place)
                }
                Application::Other => self.at(Level::Application, place, |this| {
                    this.expr(function, Level::Application);
                    this.put(" ");
                    this.expr(argument, Level::Atom);
                }),
            },
            ExprKind::Section { operator, operand, side } => {
                self.section(operator, operand, *side, place)
            }
            ExprKind::If { condition, then, otherwise } => self.at(Level::If, place, |this| {
                this.after("if ", condition, Level::Lambda);
                this.after(" then ", then, Level::Lambda);
                this.after(" else ", otherwise, Level::If);
            }),
            ExprKind::Lambda(branches) => self.at(Level::Lambda, place, |this| {
                for (index, branch) in branches.iter().enumerate() {
                    this.branch(if index == 0 { "lambda " } else { " | " }, branch);
                }
            }),
            ExprKind::Mu(branch) => {
                self.at(Level::Lambda, place, |this| this.branch("mu ", branch))
            }
            ExprKind::Let(binding) => self.binding(binding, place),
            ExprKind::Record(constructor, fields) => self.at(Level::Application, place, |this| {
                this.put(&format!("{} ", constructor.name));
                this.fields(fields);
            }),
            ExprKind::Select(subject, field) => {
                self.subject(subject);
                self.atom(&field.name)
            }
            ExprKind::Selector(field) => self.atom(&format!("(.{})", field.name)),
            ExprKind::Update(subject, fields) => {
                self.subject(subject);
                self.fields(fields)
            }
        }
    }

    /// What stands before a `.`, and the `.`, which a symbol would take in.
    fn subject(&mut self, subject: &Expr) {
        self.expr(subject, Level::Atom);
        self.put(if subject.name().is_some_and(|name| ends_in_symbol(name)) { " ." } else { "." });
    }

    fn fields(&mut self, fields: &[Field]) -> Level {
        for (index, Field { name, value }) in fields.iter().enumerate() {
            let opening = if index == 0 { "(" } else { ", " };
            self.after(&format!("{opening}{} == ", name.name), value, Level::Lambda);
        }
        self.atom(")")
    }

    fn after(&mut self, text: &str, expr: &Expr, place: Level) {
        self.put(text);
        self.expr(expr, place);
    }

    fn string(&mut self, characters: impl IntoIterator<Item = char>, place: Level) -> Level {
        self.at(Level::Application, place, |this| this.put(&quoted('"', characters)))
    }

    fn list(&mut self, items: &[Expr], place: Level) -> Level {
        if items.is_empty() {
            return self.atom("[]");
        }
        let character =
            |item: &Expr| if let ExprKind::Char(letter) = *item.kind { Some(letter) } else { None };
        if let Some(characters) = items.iter().map(character).collect::<Option<Vec<char>>>() {
            return self.string(characters, place);
        }
        self.at(Level::Application, place, |this| {
            this.put("[");
            this.elements(items);
            this.put("]");
        })
    }

    fn elements(&mut self, items: &[Expr]) {
        for (index, item) in items.iter().enumerate() {
            self.after(if index == 0 { "" } else { ", " }, item, Level::Lambda);
        }
    }

    fn pair(&mut self, [left, right]: [Term; 2], place: Level) -> Level {
        self.at(Level::Comma, place, |this| {
            this.term(left, Level::Lambda);
            this.put(", ");
            this.term(right, Level::Comma);
        })
    }

    /// A name applied to a pair.
    fn binary(&mut self, name: &str, span: Span, operands: [Term; 2], place: Level) -> Level {
        if self.is_captured(span) {
            let operands = operands.map(|operand| self.apart(operand));
            return self.hole(Label::Applied(operands.into()), place);
        }
        let Some((level, left, right)) = (self.fixities)(name).map(levels) else {
            return self.at(Level::Application, place, |this| {
                this.put(&format!("{name} "));
                this.pair(operands, Level::Atom);
            });
        };
        self.at(level, place, |this| {
            this.term(operands[0], left);
            this.put(&format!(" {name} "));
            this.term(operands[1], right);
        })
    }

    /// A captured argument may turn out to be a pair, and then an operator goes between its halves.
    fn name_on_name(&mut self, function: &Expr, argument: &Expr, place: Level) -> Level {
        let operator = function.name().filter(|name| (self.fixities)(name).is_some());
        match [function, argument].map(|name| self.apart(Term::Source(name))) {
            [Label::Value, Label::Value] => self.hole(Label::AppliedToValue(None), place),
            [_, Label::Value] if operator.is_some() => {
                self.hole(Label::AppliedToValue(operator.cloned()), place)
            }
            [function, argument] => self.at(Level::Application, place, |this| {
                this.rejoin(function, Level::Application);
                this.put(" ");
                this.rejoin(argument, Level::Atom);
            }),
        }
    }

    /// Writes a name that was taken `apart`.
    fn rejoin(&mut self, label: Label, place: Level) -> Level {
        if let Label::Source(_, fragments) = &label
            && let [Fragment::Text(name)] = &fragments[..]
        {
            return self.atom(name);
        }
        self.hole(label, place)
    }

    fn section(&mut self, operator: &Ident, operand: &Expr, side: Side, place: Level) -> Level {
        let name = &operator.name;
        if self.capture.is_some() {
            let operands = match side {
                Side::Left => [Term::Source(operand), Term::Hidden],
                Side::Right => [Term::Hidden, Term::Source(operand)],
            };
            return self.at(Level::Lambda, place, |this| {
                this.put(&format!("lambda {HIDDEN} => "));
                this.binary(name, operator.span, operands, Level::Lambda);
            });
        }
        let (_, left, right) =
            (self.fixities)(name).map_or((Level::Atom, Level::Atom, Level::Atom), levels);
        match side {
            Side::Left => {
                self.after("(", operand, left);
                self.atom(&format!(" {name})"))
            }
            Side::Right => {
                self.after(&format!("({name} "), operand, right);
                self.atom(")")
            }
        }
    }

    fn branch(&mut self, opening: &str, Branch { pattern, body }: &Branch) {
        self.after(opening, pattern, Level::Lambda);
        self.after(" => ", body, Level::Lambda);
    }

    fn binding(&mut self, binding: &Binding, place: Level) -> Level {
        let Binding { pattern, value, body, recursive, body_first } = binding;
        if *body_first {
            return self.at(Level::Where, place, |this| {
                this.expr(body, Level::Where);
                this.after(
                    if *recursive { " whererec " } else { " where " },
                    pattern,
                    Level::Lambda,
                );
                this.after(" == ", value, Level::Where);
            });
        }
        self.at(Level::Let, place, |this| {
            this.after(if *recursive { "letrec " } else { "let " }, pattern, Level::Lambda);
            this.after(" == ", value, Level::Lambda);
            this.after(" in ", body, Level::Let);
        })
    }
}

fn quoted(quote: char, characters: impl IntoIterator<Item = char>) -> String {
    let mut text = String::from(quote);
    characters.into_iter().for_each(|character| push_escaped(&mut text, character));
    text.push(quote);
    text
}
