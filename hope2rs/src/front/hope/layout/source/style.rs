//! The one style: where each construct has spaces, and where it may break.

use super::builder::Builder;
use super::doc::{Doc, Fill, Kind, Nesting};
use super::shape::{Bind, Outline, Role, Shape};
use crate::base::Dialect;
use crate::front::hope::layout::ends_in_symbol;
use crate::front::hope::syntax::Side;

impl<'a> Builder<'a> {
    /// Takes the next statement, which has this many tokens.
    pub fn statement(&mut self, outline: &Outline, length: usize) -> Doc<'a> {
        let has_semicolon = self.words[self.at + length - 1] == ";";
        let end = self.at + length - usize::from(has_semicolon);
        self.build(Nesting::Group, |this| {
            match outline {
                Outline::Words | Outline::Verbatim => this.words_until(end, is_tight),
                Outline::Uses => this.words_until(end, is_in_path),
                Outline::Expression(shape) => this.expression(shape, end),
                Outline::Equation { has_dashes, left, right } => {
                    if *has_dashes {
                        this.word();
                        this.space();
                    }
                    this.definition(left, right);
                }
                Outline::Headed(words, shape) => {
                    this.words_until(this.at + words, is_tight);
                    this.result(shape);
                }
            }
            if this.at < end {
                this.hang(false, |this| this.words_until(end, is_tight));
            }
            if has_semicolon {
                this.semicolon();
            }
        })
    }

    /// A top-level expression. In 1980 the body of a `let` in column 1 would start a new statement.
    fn expression(&mut self, shape: &Shape, end: usize) {
        let is_closed = matches!(shape, Shape::Call(..) | Shape::Round(_) | Shape::List(_));
        let has_let = self.words[self.at..end].iter().any(|word| matches!(*word, "let" | "letrec"));
        if self.dialect == Dialect::Hope1980 && has_let && !is_closed {
            self.indent(|this| this.shape(shape));
        } else {
            self.shape(shape);
        }
    }

    /// Names and keywords, which break only after a comma.
    fn words_until(&mut self, end: usize, touches: Touches) {
        self.phrase(end, touches);
        let mut items = Vec::new();
        while self.at < end {
            items.push(self.item(|this| this.phrase(end, touches)));
        }
        self.push(Kind::Fill(Fill { indents: true, hugs: false }, items));
    }

    /// Words up to a comma.
    fn phrase(&mut self, end: usize, touches: Touches) {
        let start = self.at;
        while self.at < end {
            if self.words[self.at] == "," {
                return self.comma();
            }
            if self.at > start && !touches(&self.words[start..end], self.at - start) {
                self.space();
            }
            self.word();
        }
    }

    fn shape(&mut self, shape: &Shape) {
        self.past_comments(|this| this.construct(shape));
    }

    fn construct(&mut self, shape: &Shape) {
        match shape {
            Shape::Atom(length) => self.phrase(self.at + length, is_tight),
            Shape::Round(items) if items.len() == 1 => self.parenthesised(&items[0]),
            Shape::Round(items) => self.brackets(items, false),
            Shape::List(items) => self.brackets(items, items.len() > 1 && self.is_table()),
            Shape::Tuple(items) => self.group(|this| this.indent(|this| this.items(items, false))),
            Shape::Section(side, operand) => {
                self.word();
                if *side == Side::Right {
                    self.word();
                    self.space();
                }
                self.past_comments(|this| this.nest(Nesting::Align(0), |this| this.shape(operand)));
                if *side == Side::Left {
                    self.space();
                    self.word();
                }
                self.word();
            }
            Shape::Field(value) => self.group(|this| this.definition(&Shape::Atom(1), value)),
            Shape::Dotted(parts) => {
                self.shape(&parts[0]);
                if ends_in_symbol(self.words[self.at - 1]) {
                    self.space();
                }
                self.word();
                match &parts[1] {
                    Shape::Round(fields) => self.past_comments(|this| this.brackets(fields, false)),
                    name => self.shape(name),
                }
            }
            Shape::Selector => (0..4).for_each(|_| self.word()),
            Shape::Call(role, parts) => self.call(*role, &parts[0], &parts[1..]),
            Shape::Chain(operands) => self.chain(operands, true),
            Shape::If { parts, .. } => {
                let is_ladder = matches!(parts[2], Shape::If { .. });
                self.cases(is_ladder, |this| this.conditional(shape, is_ladder))
            }
            Shape::Lambda { branches, has_end } => self.lambda(branches, *has_end),
            Shape::Let(_) => self.group(|this| this.local_definitions(shape)),
            Shape::Where(body, clauses) => self.group(|this| {
                this.shape(body);
                this.where_clauses(clauses);
            }),
        }
    }

    /// A pattern, a sign such as `<=` or `==`, and a value.
    fn definition(&mut self, pattern: &Shape, value: &Shape) {
        self.shape(pattern);
        self.space();
        self.word();
        self.result(value);
    }

    /// What follows a sign or a keyword: on that line if it fits, and else indented below.
    fn result(&mut self, shape: &Shape) {
        match shape {
            Shape::Where(body, clauses) => self.group(|this| {
                this.hang(false, |this| this.alone(body));
                this.where_clauses(clauses);
            }),
            Shape::Tuple(items) => self.hang(false, |this| this.items(items, false)),
            _ => self.hang(self.hugs(shape), |this| this.alone(shape)),
        }
    }

    /// Whether a shape opens with something that reads well at the end of a line.
    fn hugs(&self, shape: &Shape) -> bool {
        match shape {
            Shape::Round(items) if items.len() == 1 => is_simple_lambda(&items[0]),
            Shape::Round(_) | Shape::List(_) => true,
            Shape::Dotted(parts) => matches!(**parts, [Shape::Atom(_), Shape::Round(_)]),
            Shape::Call(role, parts) => self.is_tight_call(*role, &parts[0], &parts[1..]),
            _ => is_simple_lambda(shape),
        }
    }

    /// A shape with nothing beside it, so that the later lines of a chain need no indent.
    fn alone(&mut self, shape: &Shape) {
        match shape {
            Shape::Chain(operands) => self.chain(operands, false),
            _ => self.shape(shape),
        }
    }

    fn parenthesised(&mut self, inner: &Shape) {
        self.word();
        if self.hugs(inner) {
            self.shape(inner);
        } else {
            self.past_comments(|this| this.nest(Nesting::Align(0), |this| this.alone(inner)));
        }
        self.word();
    }

    fn brackets(&mut self, items: &[Shape], is_table: bool) {
        self.group(|this| {
            this.word();
            if !items.is_empty() {
                this.indent(|this| {
                    this.line("");
                    this.items(items, is_table);
                    this.comments();
                });
                this.line("");
            }
            this.word();
        });
    }

    /// Items with commas between them. Short ones fill their lines, and others have one each, as
    /// the rows of a table always do.
    fn items(&mut self, items: &[Shape], is_table: bool) {
        let item = |this: &mut Self, index: usize| {
            if items.len() == 1 {
                this.alone(&items[0])
            } else {
                this.shape(&items[index])
            }
            if index + 1 < items.len() {
                this.comma();
            }
        };
        item(self, 0);
        if !is_table && items.iter().all(is_datum) {
            let rest = (1..items.len()).map(|index| self.item(|this| item(this, index))).collect();
            return self.push(Kind::Fill(Fill { indents: false, hugs: false }, rest));
        }
        for index in 1..items.len() {
            self.kept_line(is_table);
            item(self, index);
        }
    }

    /// Whether a call is written `f(x, y)`, rather than `f (x, y) z` or `list (list char)`.
    fn is_tight_call(&self, role: Role, function: &Shape, arguments: &[Shape]) -> bool {
        let is_usual = match (role, arguments) {
            (Role::Value, [_]) => true,
            (Role::Type, [Shape::Round(inner)]) => matches!(inner[..], [Shape::Atom(_)]),
            _ => false,
        };
        *function == Shape::Atom(1)
            && arguments.iter().all(|argument| matches!(argument, Shape::Round(_)))
            && (is_usual || self.dialect == Dialect::Hope1980)
    }

    fn call(&mut self, role: Role, function: &Shape, arguments: &[Shape]) {
        self.shape(function);
        if !self.is_tight_call(role, function, arguments) {
            let hugs = arguments.last().is_some_and(|last| self.hugs(last));
            let items =
                arguments.iter().map(|argument| self.item(|this| this.shape(argument))).collect();
            return self.push(Kind::Fill(Fill { indents: true, hugs }, items));
        }
        for argument in arguments {
            match argument {
                Shape::Round(items) if !matches!(items[..], [Shape::List(_) | Shape::Atom(_)]) => {
                    self.past_comments(|this| this.brackets(items, false))
                }
                _ => self.shape(argument),
            }
        }
    }

    /// Operands and operators. A line breaks before an operator.
    fn chain(&mut self, operands: &[Shape], indents: bool) {
        if let Some(first) = Bind::of(operands).filter(|first| first.next().is_some()) {
            return self.group(|this| this.binds(first, indents));
        }
        let link = |this: &mut Self, operand: &Shape| {
            this.word();
            this.space();
            this.shape(operand);
        };
        self.group(|this| {
            this.shape(&operands[0]);
            if operands.iter().all(is_datum) {
                let item = |operand| {
                    this.hoist_comments();
                    this.item(|this| link(this, operand))
                };
                let items = operands[1..].iter().map(item).collect();
                return this.push(Kind::Fill(Fill { indents, hugs: false }, items));
            }
            let links = |this: &mut Self| {
                for operand in &operands[1..] {
                    this.hoist_comments();
                    this.line(" ");
                    link(this, operand);
                }
            };
            if indents { this.indent(links) } else { links(this) }
        });
    }

    /// A chain of binds. A line breaks after every `=>` or after none, and the lines are level.
    fn binds(&mut self, first: Bind, indents: bool) {
        let is_kept = self.bind(first);
        let rest = |this: &mut Self| {
            let (mut last, mut is_kept, mut open) =
                (first, is_kept, usize::from(first.is_enclosed));
            loop {
                this.kept_line(is_kept);
                let Some(next) = last.next() else { break };
                (last, is_kept, open) =
                    (next, this.bind(next), open + usize::from(next.is_enclosed));
            }
            this.shape(last.body);
            (0..open).for_each(|_| this.word());
        };
        if indents { self.indent(rest) } else { rest(self) }
    }

    /// Writes a bind as far as its `=>`, and says whether the author has ended a line with it.
    fn bind(&mut self, Bind { operands, is_enclosed, pattern, .. }: Bind) -> bool {
        match operands {
            [only] => self.shape(only),
            _ => self.past_comments(|this| this.chain(operands, true)),
        }
        let is_kept = self.is_at_break(self.at);
        self.space();
        self.word();
        self.space();
        if is_enclosed {
            self.word();
        }
        let touches = self.touches_pattern();
        self.word();
        if !touches {
            self.space();
        }
        self.shape(pattern);
        self.space();
        self.word();
        is_kept || self.starts_line(self.at)
    }

    /// A conditional. A line breaks before every `else`, or before none. After a condition of several
    /// lines, `then` starts one too.
    fn conditional(&mut self, mut shape: &Shape, is_ladder: bool) {
        while let Shape::If { starts_with_if, parts } = shape {
            let [first, second, otherwise] = &**parts;
            if *starts_with_if {
                self.word();
                self.space();
                self.group(|this| {
                    this.shape(first);
                    this.line(" ");
                    this.word();
                });
                self.result(second);
            } else {
                self.definition(first, second);
            }
            self.kept_line(is_ladder && self.is_at_break(self.at));
            self.word();
            shape = otherwise;
            if matches!(shape, Shape::If { .. }) {
                self.space();
            }
        }
        self.result(shape);
    }

    /// Whether the next word is a `\` that needs no space after it.
    fn touches_pattern(&self) -> bool {
        let can_touch = |first: char| first.is_alphanumeric() || "([_".contains(first);
        self.words[self.at] == "\\" && self.words[self.at + 1].starts_with(can_touch)
    }

    /// A lambda. The bars stand under the keyword's last letter, so that the patterns line up.
    fn lambda(&mut self, branches: &[[Shape; 2]], has_end: bool) {
        let touches = branches.len() == 1 && self.touches_pattern();
        let all = |this: &mut Self| {
            for (index, [pattern, body]) in branches.iter().enumerate() {
                if index > 0 {
                    let is_kept = this.is_at_break(this.at);
                    this.hoist_comments();
                    this.kept_line(is_kept);
                    this.word();
                }
                if !touches {
                    this.space();
                }
                this.definition(pattern, body);
            }
        };
        self.cases(branches.len() > 1, |this| {
            this.word();
            if branches.len() == 1 {
                all(this)
            } else {
                this.nest(Nesting::Align(1), all)
            }
            if has_end {
                this.space();
                this.word();
            }
        });
    }

    /// A chain of `let`s. A line breaks after every `in`, or after none.
    fn local_definitions(&mut self, mut shape: &Shape) {
        while let Shape::Let(parts) = shape {
            let [pattern, value, body] = &**parts;
            self.group(|this| {
                this.word();
                this.space();
                this.definition(pattern, value);
                this.space();
                this.word();
            });
            self.line(" ");
            shape = body;
        }
        self.shape(shape);
    }

    fn where_clauses(&mut self, clauses: &[[Shape; 2]]) {
        self.indent(|this| {
            for [pattern, value] in clauses {
                this.line(" ");
                this.word();
                this.space();
                this.definition(pattern, value);
            }
        });
    }
}

/// Whether the word at this index of a phrase touches the one before it.
type Touches = fn(&[&str], usize) -> bool;

/// Whether a word touches the one before it as in `uses crate::ast`.
fn is_in_path(phrase: &[&str], index: usize) -> bool {
    let follows_keyword = index == 1 && matches!(phrase[0], "uses" | "use");
    !follows_keyword && phrase[index - 1] != "nonop"
}

/// Whether a word touches the one before it as in `(+)` and `data both(a, b)`.
fn is_tight(phrase: &[&str], index: usize) -> bool {
    let is_name =
        |word: &str| word.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let opens_parameters = phrase[index] == "("
        && is_name(phrase[index - 1])
        && phrase.get(index + 1).is_some_and(|next| is_name(next))
        && !matches!(
            phrase[index - 1],
            "dec" | "data" | "type" | "abstype" | "pubconst" | "pubfun"
        );
    phrase[index - 1] == "(" || phrase[index] == ")" || opens_parameters
}

fn is_simple_lambda(shape: &Shape) -> bool {
    matches!(shape, Shape::Lambda { branches, .. } if branches.len() == 1)
}

/// A name or a literal, or a few of them in brackets.
fn is_datum(shape: &Shape) -> bool {
    match shape {
        Shape::Round(items) | Shape::List(items) => {
            items.len() <= 3 && items.iter().all(|item| matches!(item, Shape::Atom(_)))
        }
        _ => matches!(shape, Shape::Atom(_)),
    }
}
