//! A place in one statement's tokens, and the steps that every rule of the grammar takes.

use super::{Expr, ExprKind, Ident, Notation, Token, TokenKind};
use crate::base::diagnostic::{Diagnostic, Fix};
use crate::base::source::Span;
use crate::base::{Fixity, limits};

/// Boxed to keep the frames of a deep descent small.
pub(crate) type Parse<T> = Result<T, Box<Diagnostic>>;

pub(crate) struct Parser<'a> {
    /// At least one, and perhaps ending with `;`.
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    fixity: &'a dyn Fn(&str) -> Option<Fixity>,
    /// Only Paterson's dialect has named fields.
    pub(super) notation: Option<&'a dyn Notation>,
}

impl<'a> Parser<'a> {
    /// Fails if some of the text was no token.
    pub fn new(tokens: &'a [Token], fixity: &'a dyn Fn(&str) -> Option<Fixity>) -> Parse<Self> {
        for token in tokens {
            if let TokenKind::Invalid { error, .. } = &token.kind {
                return Err(error.clone());
            }
        }
        Ok(Parser { tokens, at: 0, depth: 0, fixity, notation: None })
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Option<&'a Token> {
        self.tokens.get(self.at + distance)
    }

    pub fn previous(&self) -> Option<&'a Token> {
        self.tokens[..self.at].last()
    }

    pub fn reserved(&self) -> Option<&'static str> {
        self.peek()?.reserved()
    }

    pub fn sees(&self, distance: usize, word: &str) -> bool {
        self.ahead(distance).is_some_and(|token| token.is(word))
    }

    pub fn at_end(&self) -> bool {
        self.peek().is_none_or(|token| token.is(";"))
    }

    /// The span of the next token, or the place after the last.
    pub fn here(&self) -> Span {
        self.peek().map_or_else(|| self.tokens[self.at - 1].span.after(), |token| token.span)
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        self.previous().map_or(start, |last| start.to(last.span))
    }

    pub fn bump(&mut self) -> Span {
        self.at += 1;
        self.tokens[self.at - 1].span
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_next = self.sees(0, word);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, word: &str) -> Parse<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// Expects the sign that ends a pattern, which starts at `start`. In `let x = 1 in x` the `=` has
    /// been read as part of the pattern, so the error is put there and not at the `in`.
    pub fn expect_sign(&mut self, sign: &str, start: Span) -> Parse<()> {
        if self.eat(sign) {
            return Ok(());
        }
        let is_mistaken =
            |name: &str| matches!(name, "=" | "->" | "<-" | "=<" | ".") || name.contains(sign);
        let first = self.tokens.partition_point(|token| token.span.start < start.start);
        let mistaken =
            (first..self.at).find(|&at| self.tokens[at].name().is_some_and(|it| is_mistaken(it)));
        self.at = mistaken.unwrap_or(self.at);
        let help = match (self.peek().and_then(Token::name), sign) {
            (Some(name), _) if name.contains(sign) => {
                "adjacent symbols form one name: put a space between them"
            }
            (_, "<=") => "an equation is written `--- f x <= result`",
            (_, "=>") => "a branch is written `pattern => result`",
            _ => "a local definition is written `pattern == value`",
        };
        let mut error = self.expected(&format!("`{sign}`")).help(help);
        let is_whole = self.peek().and_then(Token::name).is_some_and(|name| !name.contains(sign));
        error.fix =
            (mistaken.is_some() && is_whole).then(|| Fix::Replace(self.here(), sign.into()));
        Err(error.into())
    }

    /// Expects the word that belongs with an earlier one, such as a closing bracket.
    pub fn close(&mut self, word: &str, opener: Span) -> Parse<()> {
        self.expect(word).map_err(|error| error.related(opener, "to go with this").into())
    }

    pub fn finish(&mut self) -> Parse<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the statement")) }
    }

    /// The operator at some distance ahead.
    pub fn operator(&self, distance: usize) -> Option<(Ident, Fixity)> {
        let token = self.ahead(distance)?;
        let fixity = (self.fixity)(token.name()?)?;
        Some((Ident { name: token.name()?.clone(), span: token.span }, fixity))
    }

    /// Takes any name, operator or not.
    pub fn bare_name(&mut self) -> Option<Ident> {
        let name = self.peek()?.name()?.clone();
        Some(Ident { name, span: self.bump() })
    }

    /// Takes a name that is no operator, `(op)` or `nonop op`.
    pub fn try_id(&mut self) -> Option<Ident> {
        let start = self.peek()?.span;
        let length = match self.reserved() {
            Some("(") if self.sees(2, ")") && self.operator(1).is_some() => 3,
            Some("nonop") => 2,
            _ if self.operator(0).is_some() => return None,
            _ => return self.bare_name(),
        };
        let name = self.ahead(1)?.name()?.clone();
        self.at += length;
        Some(Ident { name, span: self.since(start) })
    }

    pub fn id(&mut self) -> Parse<Ident> {
        self.try_id().ok_or_else(|| self.expected("a name"))
    }

    /// Takes an `id` or a bare operator.
    pub fn name(&mut self) -> Parse<Ident> {
        self.try_id().or_else(|| self.bare_name()).ok_or_else(|| self.expected("a name"))
    }

    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Every cycle of the grammar passes through here, which bounds the parser's stack.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.depth += 1;
        within_limit(self.depth, self.here())?;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    /// An expression that runs from `start` to the last token taken.
    pub fn node(&self, start: Span, kind: ExprKind) -> Parse<Expr> {
        let expr = Expr::new(kind, self.since(start));
        within_limit(expr.depth, self.here()).map(|()| expr)
    }

    pub fn infix(&self, start: Span, operator: Ident, left: Expr, right: Expr) -> Parse<Expr> {
        let mut operands = self.node(start, ExprKind::Pair(left, right))?;
        // The pair and the application are one level as written.
        operands.depth -= 1;
        self.node(start, ExprKind::Apply(Expr::of_name(operator), operands))
    }

    /// Pairs up one component or more, to the right.
    pub fn tuple_of(&self, mut components: Vec<Expr>) -> Parse<Expr> {
        let last = components.pop().expect("a tuple has a component");
        let pair = |right, left: Expr| self.node(left.span, ExprKind::Pair(left, right));
        components.into_iter().rev().try_fold(last, pair)
    }

    pub fn literal(&mut self) -> Option<Expr> {
        let kind = match &self.peek()?.kind {
            TokenKind::Num(number) => ExprKind::Num(*number),
            TokenKind::Char(character) => ExprKind::Char(*character),
            TokenKind::Text(text) => ExprKind::Text(text.clone()),
            _ => return None,
        };
        Some(Expr::new(kind, self.bump()))
    }

    /// The error for finding the next token in place of `what`.
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found = self.peek().map_or("the end of the statement".into(), Token::describe);
        let error = Diagnostic::error(self.here(), format!("expected {what}, found {found}"));
        Box::new(match self.likely_cure(what) {
            Some((help, fix)) => Diagnostic { help: Some(help), fix, ..error },
            None => error,
        })
    }

    fn likely_cure(&self, what: &str) -> Option<(String, Option<Fix>)> {
        let token = self.peek()?;
        let advice = |help: String| Some((help, None));
        let swap = |help: &str, sign: &str| {
            Some((help.to_owned(), Some(Fix::Replace(token.span, sign.into()))))
        };
        let wants_operand = matches!(what, "a name" | "an expression" | "a type");
        if let Some(letter) = self.operator_like_a_variable().filter(|_| wants_operand) {
            let alone = if letter == "o" { "; as a function it is written `(o)`" } else { "" };
            return advice(format!(
                "`{letter}` is an infix operator, so it cannot name a variable{alone}"
            ));
        }
        if let Some((Ident { name, .. }, _)) = self.operator(0) {
            return match (&*name, what) {
                ("-", "an expression") => advice("there is no prefix minus: write `0 - x`".into()),
                ("=", "`==`") => swap("a definition is written with `==`", "=="),
                ("::", "`:`") => swap("a type follows a single `:`", ":"),
                _ if !wants_operand => None,
                _ => advice(format!(
                    "`{name}` is an infix operator; on its own it is written `({name})`"
                )),
            };
        }
        let word = token.reserved()?;
        let is_word = word.starts_with(char::is_alphabetic);
        let in_head = self.tokens[0].is("data") || self.tokens[0].is("type");
        match word {
            _ if token.indent.is_some() && self.at > 0 && super::statement::is_keyword(word) => {
                let fix = Fix::Replace(self.previous()?.span.after(), ";".into());
                Some(("a `;` may be missing at the end of the line before".into(), Some(fix)))
            }
            "<=" if !in_head => {
                swap("`<=` defines a function; \"less than or equal\" is `=<`", "=<")
            }
            "==" if !wants_operand => {
                swap("`==` makes a definition; the test for equality is `=`", "=")
            }
            "++" if !in_head => {
                swap("`++` separates constructors; lists are joined with `<>`", "<>")
            }
            "|" if self.tokens[0].is("data") => swap("constructors are separated by `++`", "++"),
            ":" if !wants_operand => swap("an element goes onto a list with `::`", "::"),
            _ if what == "`else`" => advice("a conditional needs both of its branches".into()),
            "then" | "else" | "in" | "where" | "whererec" if what != "a name" => None,
            _ if wants_operand && (is_word || what == "a name" && !"()[]{},;:".contains(word)) => {
                advice(format!("`{word}` is reserved, and cannot be used as a name"))
            }
            _ => None,
        }
    }

    /// An operator of one letter, such as Standard's `X` and `o`, that is next or was last.
    fn operator_like_a_variable(&self) -> Option<&'a str> {
        let names = [self.peek(), self.previous()].into_iter().flatten().filter_map(Token::name);
        let mut letters = names.filter(|it| it.len() == 1 && it.starts_with(char::is_alphabetic));
        letters.find(|name| (self.fixity)(name).is_some()).map(|name| &**name)
    }
}

pub(super) fn within_limit(depth: usize, span: Span) -> Parse<()> {
    if depth <= limits::NESTING {
        return Ok(());
    }
    let error = Diagnostic::error(span, "this is nested too deeply")
        .note(format!("the limit is {} levels, and each link of a chain is one", limits::NESTING))
        .help("give some of its parts definitions of their own");
    Err(error.into())
}

/// How tightly an operator binds, and the least that its right operand must. At one level `infixr`
/// binds tighter than `infix`.
pub(crate) fn powers(Fixity { level, groups_right }: Fixity) -> (u8, u8) {
    (2 * level + u8::from(groups_right), 2 * level + 1)
}
