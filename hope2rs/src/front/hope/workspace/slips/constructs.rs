//! Constructs of other languages that Hope lacks. Each gives one error, in place of all the others.

use super::Refused;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::front::hope::syntax::{Expr, ExprKind, StatementKind, Token};

impl Refused<'_> {
    pub(super) fn foreign_construct(&self, errors: &[Diagnostic]) -> Option<Diagnostic> {
        (self.case_expression())
            .or_else(|| self.comprehension())
            .or_else(|| self.several_bindings())
            .or_else(|| self.annotation(errors))
            .or_else(|| self.as_pattern(errors))
    }

    /// `case e of ...` and `match e with ...`.
    fn case_expression(&self) -> Option<Diagnostic> {
        [("case", "of"), ("match", "with")].into_iter().find_map(|(first, second)| {
            let start = self.tokens.iter().position(|token| is_name(token, first))?;
            let end =
                start + self.tokens[start..].iter().position(|token| is_name(token, second))?;
            let has_branches =
                self.tokens[end..].iter().any(|token| token.is("=>") || is_name(token, "->"));
            (has_branches && end > start + 1 && !self.is_function(second)).then(|| {
                let message = format!("Hope has no `{first} ... {second}`");
                Diagnostic::error(self.tokens[start].span.to(self.tokens[end].span), message).help(
                    "apply a lambda of several branches to the value: `(lambda 0 => a | n => b) x`",
                )
            })
        })
    }

    /// `[e | x <- xs]` and `[e for x in xs]`.
    fn comprehension(&self) -> Option<Diagnostic> {
        let mut openers = self.tokens.iter().enumerate().filter(|(_, token)| token.is("["));
        // The search is not worth its cost in a long table of data.
        openers.by_ref().take(100).find_map(|(at, opener)| {
            let mut inside = outermost(&self.tokens[at + 1..]);
            let sign = inside.find(|token| token.is("|") || is_name(token, "for"))?;
            let is_generator = |token: &Token| match sign.is("|") {
                true => is_name(token, "<-") && !self.is_function("<-"),
                false => token.is("in"),
            };
            let generator = inside.find(|token| is_generator(token))?;
            let error = Diagnostic::error(
                opener.span.to(generator.span),
                "Hope has no list comprehensions",
            );
            Some(error.help(
                "with `uses list;`, write `map (lambda x => ...) (filter (lambda x => ...) xs)`",
            ))
        })
    }

    /// `let a == 1, b == 2 in ...`, also with `and` or a new line for the comma, and after `where`.
    fn several_bindings(&self) -> Option<Diagnostic> {
        let opens = |word| matches!(word, "let" | "letrec" | "where" | "whererec");
        let keywords =
            self.tokens.iter().enumerate().filter(|(_, token)| token.reserved().is_some_and(opens));
        keywords.take(100).find_map(|(at, keyword)| {
            let is_own = |token: &&Token| !token.is("in") && !token.reserved().is_some_and(opens);
            let own: Vec<&Token> = outermost(&self.tokens[at + 1..]).take_while(is_own).collect();
            let second = (0..own.len()).filter(|&at| own[at].is("==")).nth(1)?;
            let (before, name) = (own[second.checked_sub(2)?], own[second - 1]);
            // In `let ok == p and x == 2`, the second `==` is meant as `=`.
            let is_new = name.name().is_some_and(|name| {
                let mut left_side = self.tokens[..at].iter().take_while(|token| !token.is("<="));
                let has_left_side = self.tokens[..at].iter().any(|token| token.is("<="));
                let is_parameter = has_left_side && left_side.any(|token| is_name(token, name));
                !self.is_function(name) && !is_parameter
            });
            if !(before.is(",") || is_new && (is_name(before, "and") || name.indent.is_some())) {
                return None;
            }
            let word = keyword.reserved()?;
            let help = match word {
                "let" => "nest them: `let a == 1 in let b == 2 in ...`",
                "where" => "give each a `where`, and put one that others need last: `... where b == a + 1 where a == 1`",
                _ => "define a tuple: `(a, b) == (1 :: b, 2 :: a)`",
            };
            let error = Diagnostic::error(name.span.to(own[second].span), format!("a `{word}` makes just one definition"));
            Some(error.related(keyword.span, "to go with this").help(help))
        })
    }

    /// `(e : type)` and `(e :: type)`.
    fn annotation(&self, errors: &[Diagnostic]) -> Option<Diagnostic> {
        let names = &self.env.names;
        let is_type =
            |name: &str| !names.types.all(name).is_empty() || !names.typevars.all(name).is_empty();
        let error = errors.first()?;
        let at = self.tokens.partition_point(|token| token.span.start < error.span.start);
        let (colon, rest) = match self.tokens.get(at)? {
            colon if colon.is(":") => (colon, &self.tokens[at + 1..]),
            _ => (self.tokens[..at].last().filter(|last| is_name(last, "::"))?, &self.tokens[at..]),
        };
        let is_part = |token: &&Token| token.name().is_some() || token.is("(");
        let mut words = rest.iter().take_while(is_part).filter_map(Token::name).peekable();
        let is_definition =
            ["dec", "data", "type", "abstype"].iter().any(|word| self.tokens[0].is(word));
        // Names and commas alone before a `:` are a declaration that has lost its `dec` or a `;`.
        let start = self.tokens[..at].iter().rposition(|token| token.indent.is_some()).unwrap_or(0);
        let declares = self.tokens[start..at].iter().enumerate().all(|(position, token)| {
            if position % 2 == 0 { token.name().is_some() } else { token.is(",") }
        });
        (!is_definition && !declares && words.peek().is_some() && words.all(|word| is_type(word)))
            .then(|| {
                Diagnostic::error(colon.span, "Hope has no type annotations inside a statement")
                    .help("leave it out, or give the value a name and a `dec` of its own")
            })
    }

    /// `all@(x :: xs)` and `(x :: xs) as all`.
    fn as_pattern(&self, errors: &[Diagnostic]) -> Option<Diagnostic> {
        let mut patterns = Vec::new();
        if let Some(StatementKind::Equation { left, .. }) = &self.tree {
            patterns.push(left.span);
        }
        self.each_expr(&mut |expr: &Expr| match &*expr.kind {
            ExprKind::Lambda(branches) => {
                patterns.extend(branches.iter().map(|branch| branch.pattern.span))
            }
            ExprKind::Let(binding) => patterns.push(binding.pattern.span),
            _ => {}
        });
        let is_faulty = |pattern: &Span| errors.iter().any(|error| pattern.contains(error.span));
        patterns.retain(is_faulty);
        let defines_at = self.env.names.functions.own("@", self.module).next().is_some();
        let sign = self.tokens.windows(3).find(|three| {
            let opens = three[2].is("(") || three[2].is("[");
            let is_sign = is_name(&three[1], "@") && !defines_at && three[0].name().is_some()
                || is_name(&three[1], "as")
                    && (three[0].is(")") && three[2].name().is_some() || opens);
            is_sign && patterns.iter().any(|pattern| pattern.contains(three[1].span))
        })?;
        let message =
            format!("a pattern is not named with `{}`", self.env.sources.text(sign[1].span));
        Some(
            Diagnostic::error(sign[1].span, message)
                .help("the name comes first, and then `&`: `(all & (x :: xs))`"),
        )
    }
}

fn is_name(token: &Token, name: &str) -> bool {
    token.name().is_some_and(|own| **own == *name)
}

/// The tokens up to a closing bracket that has no partner among them, less those inside brackets.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let with_depth = tokens.iter().scan(0usize, |depth, token| {
        match token.reserved() {
            Some("(" | "[") => *depth += 1,
            Some(")" | "]") => *depth = depth.checked_sub(1)?,
            _ => {}
        }
        Some((*depth, token))
    });
    with_depth.filter(|(depth, _)| *depth == 0).map(|(_, token)| token)
}
