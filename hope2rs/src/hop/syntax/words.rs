//! Parses blocks, words and expressions. Each function appends its words to a list, so an
//! expression comes out in postfix form.

use super::lexer::Kind;
use super::parser::{Parsed, Parser, bind};
use super::tree::{Block, Identifier, Path, TypedWord, Word, WordKind};
use crate::base::source::Span;

/// The weakest first.
const OPERATORS: [&[&str]; 8] = [
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Block> {
        let (open, mut words) = (self.expect("{")?, Vec::new());
        while !self.eat("}") {
            if self.is_between_items() {
                return Err(self.expected("`}`").related(open, "this is not closed").into());
            }
            self.nested(1, |parser| parser.statement(&mut words))?;
        }
        Ok(Block { open, words, close: self.previous() })
    }

    fn statement(&mut self, words: &mut Vec<Word>) -> Parsed<()> {
        let span = self.peek().span;
        let kind = if self.eat("if") {
            self.words(words)?;
            WordKind::If(self.block()?, self.otherwise()?)
        } else if self.eat("while") {
            WordKind::While(self.some_words()?, self.block()?)
        } else if self.eat("for") {
            self.counted_loop(Vec::new(), words)?
        } else if self.eat("let") {
            let mut names = vec![self.name("a name")?];
            while self.is_at_name() {
                names.push(self.name("a name")?);
            }
            if names.len() == 1 && self.eat("for") {
                self.counted_loop(names, words)?
            } else {
                WordKind::Let(names, self.block()?.words)
            }
        } else {
            return if self.word(words)? { Ok(()) } else { Err(self.expected("a word or `}`")) };
        };
        words.push(Word { kind, span });
        Ok(())
    }

    fn otherwise(&mut self) -> Parsed<Option<Block>> {
        if !self.eat("else") {
            return Ok(None);
        } else if !self.is_at("if") {
            return self.block().map(Some);
        }
        let (open, mut words) = (self.peek().span, Vec::new());
        self.nested(1, |parser| parser.statement(&mut words))?;
        Ok(Some(Block { open, words, close: self.previous() }))
    }

    fn counted_loop(&mut self, names: Vec<Identifier>, words: &mut Vec<Word>) -> Parsed<WordKind> {
        words.extend(self.some_words()?);
        let (to, upper) = (self.expect("to")?, self.some_words()?);
        Ok(WordKind::For { to, upper, body: bind(names, self.block()?) })
    }

    pub(super) fn words_between(
        &mut self,
        open: &'static str,
        close: &'static str,
    ) -> Parsed<Block> {
        let (open, mut words) = (self.expect(open)?, Vec::new());
        self.words(&mut words)?;
        if matches!(self.peek().kind, Kind::Reserved("if" | "while" | "for" | "let")) {
            let help = "only words can be here; move the rest into a function";
            return Err(self.expected(&format!("`{close}`")).help(help).into());
        } else if words.is_empty() {
            return Err(self.expected("a word"));
        }
        Ok(Block { open, words, close: self.expect(close)? })
    }

    fn some_words(&mut self) -> Parsed<Vec<Word>> {
        let mut words = Vec::new();
        self.words(&mut words)?;
        if words.is_empty() { Err(self.expected("a word")) } else { Ok(words) }
    }

    fn words(&mut self, words: &mut Vec<Word>) -> Parsed<()> {
        while self.word(words)? {}
        Ok(())
    }

    /// Returns whether there was one.
    fn word(&mut self, words: &mut Vec<Word>) -> Parsed<bool> {
        let span = self.peek().span;
        let kind = match self.peek().kind.clone() {
            Kind::Literal(_) | Kind::Reserved("(") => return self.operand(words).map(|()| true),
            Kind::Plain | Kind::Symbolic => match (self.path()?, self.type_arguments()?) {
                (path, Some(types)) => WordKind::Pointer(path, types),
                (path, None) => WordKind::Name(path),
            },
            _ if self.eat("assert") => WordKind::Assert,
            _ if self.eat("abort") => WordKind::Abort(self.type_arguments()?.unwrap_or_default()),
            _ if self.eat("call") => WordKind::Call,
            _ => {
                let Some(word) = typed_word(self.spelling()) else { return Ok(false) };
                self.advance();
                self.expect("[")?;
                let ty = self.ty()?;
                self.expect("]")?;
                WordKind::Typed(word, ty)
            }
        };
        words.push(Word { kind, span: span.to(self.previous()) });
        Ok(true)
    }

    fn path(&mut self) -> Parsed<Path> {
        let has_module =
            self.peek().kind == Kind::Plain && self.peek_after().kind == Kind::Reserved("::");
        let module = has_module.then(|| self.defined_name("a module")).transpose()?;
        if has_module {
            self.advance();
        }
        Ok(Path { module, last: self.defined_name("a name")? })
    }

    /// Precedence climbing: it takes the operators from level `weakest` on.
    fn expression(&mut self, weakest: usize, words: &mut Vec<Word>) -> Parsed<()> {
        self.nested(1, |parser| parser.operand(words))?;
        loop {
            let name = self.spelling();
            let level = OPERATORS.iter().position(|level| level.contains(&name));
            let Some(level) = level.filter(|level| *level >= weakest) else { return Ok(()) };
            let span = self.advance();
            self.expression(level + 1, words)?;
            words.push(operator(name, span, 2));
        }
    }

    fn operand(&mut self, words: &mut Vec<Word>) -> Parsed<()> {
        let span = self.peek().span;
        match (self.peek().kind.clone(), self.spelling()) {
            (Kind::Literal(literal), _) => {
                words.push(Word { kind: WordKind::Literal(literal), span: self.advance() });
            }
            (Kind::Reserved("("), _) => {
                self.advance();
                self.expression(0, words)?;
                self.close_parenthesis(span)?;
            }
            (Kind::Reserved("["), _) => {
                words.push(Word { kind: WordKind::Operand(self.words_between("[", "]")?), span });
            }
            (Kind::Symbolic, prefix @ ("-" | "!" | "*")) => {
                self.advance();
                self.nested(1, |parser| parser.operand(words))?;
                words.push(operator(if prefix == "-" { "neg" } else { prefix }, span, 1));
            }
            (Kind::Plain | Kind::Symbolic, _) => {
                let path = self.path()?;
                let operands = self.is_at("(").then(|| self.arguments(words)).transpose()?;
                words.push(Word { span: path.span(), kind: WordKind::Operator(path, operands) });
            }
            (_, word) if typed_word(word).is_some() => {
                let help = format!("in an expression, words go in brackets: `[{word}[...]]`");
                return Err(self.expected("an operand").help(help).into());
            }
            _ => return Err(self.expected("an operand")),
        }
        Ok(())
    }

    /// Returns how many there are.
    fn arguments(&mut self, words: &mut Vec<Word>) -> Parsed<usize> {
        let (open, mut count) = (self.advance(), 0);
        while if count == 0 { !self.is_at(")") } else { self.eat(",") } {
            self.expression(0, words)?;
            count += 1;
        }
        self.close_parenthesis(open)?;
        Ok(count)
    }

    fn close_parenthesis(&mut self, open: Span) -> Parsed<()> {
        if self.eat(")") {
            return Ok(());
        }
        let error = self.expected("an operator or `)`").related(open, "in this expression");
        let is_run = |text: &str| text.len() > 1 && text.ends_with(['-', '!', '*']);
        Err(Box::new(match (&self.peek().kind, self.spelling()) {
            (Kind::Literal(_), number) if number.starts_with('-') => {
                error.help(format!("`{number}` is a number; to subtract, put a space after `-`"))
            }
            (Kind::Symbolic, run) if is_run(run) => {
                error.help(format!("`{run}` is one name; put a space between two operators"))
            }
            _ => error,
        }))
    }
}

fn operator(name: &str, span: Span, operands: usize) -> Word {
    let path = Path { module: None, last: Identifier { name: name.into(), span } };
    Word { kind: WordKind::Operator(path, Some(operands)), span }
}

fn typed_word(keyword: &str) -> Option<TypedWord> {
    let allocate = |is_zeroed, is_array| Some(TypedWord::Allocate { is_zeroed, is_array });
    match keyword {
        "size_of" => Some(TypedWord::SizeOf),
        "cast_to" => Some(TypedWord::CastTo),
        "alloc" => allocate(false, false),
        "zalloc" => allocate(true, false),
        "alloc_arr" => allocate(false, true),
        "zalloc_arr" => allocate(true, true),
        _ => None,
    }
}
