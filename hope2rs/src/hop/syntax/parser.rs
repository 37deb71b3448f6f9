//! Parses items and types, by recursive descent. After an error it goes on at the next item.

use super::lexer::{self, Kind, Token};
use super::tree::{
    Block, File, Function, Global, Identifier, Import, ImportKind, Path, Struct, Type, TypeKind,
    Word, WordKind,
};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::{FileId, Span};

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
}

pub fn parse(id: FileId, text: &str, errors: &mut Vec<Diagnostic>) -> File {
    let Some(tokens) = lexer::tokens(id, text, errors) else {
        return File { is_incomplete: true, ..File::default() };
    };
    let (mut parser, mut file) = (Parser { text, tokens, next: 0, depth: 0 }, File::default());
    while parser.peek().kind != Kind::End {
        let start = parser.next;
        if let Err(error) = parser.item(&mut file) {
            if errors.len() < limits::ERRORS {
                errors.push(*error);
            }
            parser.next = parser.next.max(start + 1);
            while !parser.is_between_items() {
                parser.advance();
            }
        }
    }
    file
}

impl<'a> Parser<'a> {
    fn item(&mut self, file: &mut File) -> Parsed<()> {
        let outcome = if self.eat("fn") {
            let name = self.defined_name("a function's name");
            let name = name.inspect_err(|_| file.is_incomplete = true)?;
            return self.function(name, file);
        } else if self.eat("global") {
            self.global().map(|it| file.globals.push(it))
        } else if self.eat("struct") {
            self.structure().map(|it| file.structs.push(it))
        } else if self.eat("import") {
            self.import().map(|it| file.imports.push(it))
        } else {
            Err(self.expected("`fn`, `struct`, `global` or `import`"))
        };
        outcome.inspect_err(|_| file.is_incomplete = true)
    }

    pub(super) fn is_between_items(&self) -> bool {
        match self.peek().kind {
            Kind::Reserved("fn") => self.peek_after().kind != Kind::Reserved("("),
            Kind::Reserved("struct" | "global" | "import") | Kind::End => true,
            _ => false,
        }
    }

    /// A function whose body is faulty still has its signature.
    fn function(&mut self, name: Identifier, file: &mut File) -> Parsed<()> {
        let signature = self.signature(name.clone());
        let (mut function, names) =
            signature.inspect_err(|_| file.broken_functions.push(name.name))?;
        let outcome = self.block().map(|body| function.body = Some(bind(names, body)));
        file.functions.push(function);
        outcome
    }

    /// It also gives the names of the parameters, if they have any.
    fn signature(&mut self, name: Identifier) -> Parsed<(Function, Vec<Identifier>)> {
        let variables = self.variables()?;
        let (mut names, mut parameters) = (Vec::new(), Vec::new());
        if self.eat("let") {
            while self.is_at_name() {
                names.push(self.name("a name")?);
                self.expect(":")?;
                parameters.push(self.ty()?);
            }
        } else {
            parameters = self.types()?;
        }
        let results = if self.eat("->") { self.types()? } else { Vec::new() };
        if self.is_at(":") && names.is_empty() {
            let help = "named parameters follow `let`, as in `fn f let a: int b: int { ... }`";
            return Err(self.expected("`{`").help(help).into());
        } else if !self.is_at("{") {
            return Err(self.expected("`{`"));
        }
        Ok((Function { name, variables, parameters, results, body: None }, names))
    }

    fn global(&mut self) -> Parsed<Global> {
        let name = self.defined_name("a global's name")?;
        self.expect(":")?;
        let ty = self.ty()?;
        let initialiser = self.is_at("{").then(|| self.words_between("{", "}")).transpose()?;
        Ok(Global { name, ty, initialiser })
    }

    fn structure(&mut self) -> Parsed<Struct> {
        let (name, variables) = (self.plain_name("a struct's name")?, self.variables()?);
        self.expect("{")?;
        let mut fields = Vec::new();
        while !self.eat("}") {
            let field = self.defined_name("a field or `}`")?;
            self.expect(":")?;
            fields.push((field, self.ty()?));
            self.eat(",");
        }
        Ok(Struct { name, variables, fields })
    }

    fn import(&mut self) -> Parsed<Import> {
        let is_of_structs = self.eat("struct");
        let mut path = vec![self.plain_name("a module's name")?];
        while self.eat("::") {
            if !self.eat("{") {
                path.push(self.plain_name("a module's name or `{`")?);
                continue;
            }
            let mut names = Vec::new();
            while !self.eat("}") {
                names.push(self.defined_name("a name or `}`")?);
            }
            let kind = if is_of_structs { ImportKind::Structs } else { ImportKind::Functions };
            return Ok(Import { path, kind: kind(names) });
        }
        if is_of_structs {
            return Err(self.expected("`::{`"));
        }
        Ok(Import { path, kind: ImportKind::Module })
    }

    fn variables(&mut self) -> Parsed<Vec<Identifier>> {
        let mut variables = Vec::new();
        if self.eat("[") {
            while !self.eat("]") {
                variables.push(self.plain_name("a type variable or `]`")?);
            }
        }
        Ok(variables)
    }

    fn types(&mut self) -> Parsed<Vec<Type>> {
        let mut types = Vec::new();
        while self.is_at_name() || (self.is_at("fn") && !self.is_between_items()) {
            types.push(self.ty()?);
        }
        Ok(types)
    }

    /// `[types]`, if they are there.
    pub(super) fn type_arguments(&mut self) -> Parsed<Option<Vec<Type>>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let types = self.types()?;
        self.expect("]")?;
        Ok(Some(types))
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let (start, text) = (self.peek().span, self.spelling());
        let stars = if text.bytes().all(|byte| byte == b'*') { text.len() } else { 0 };
        self.next += usize::from(stars > 0);
        let kind = self.nested(stars + 1, |parser| {
            if parser.is_between_items() || !parser.eat("fn") {
                let first = parser.plain_name("a type")?;
                let path = match parser.eat("::") {
                    true => Path { module: Some(first), last: parser.plain_name("a type")? },
                    false => Path { module: None, last: first },
                };
                return Ok(TypeKind::Named(path, parser.type_arguments()?.unwrap_or_default()));
            }
            parser.expect("(")?;
            let parameters = parser.types()?;
            let results = if parser.eat("->") { parser.types()? } else { Vec::new() };
            parser.expect(")")?;
            Ok(TypeKind::Function(parameters, results))
        })?;
        Ok(Type { stars, kind, span: start.to(self.previous()) })
    }

    pub(super) fn nested<T>(
        &mut self,
        levels: usize,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.depth + levels > limits::NESTING {
            let message = format!("this is nested more than {} deep", limits::NESTING);
            return Err(Diagnostic::error(self.peek().span, message).into());
        }
        self.depth += levels;
        let outcome = parse(self);
        self.depth -= levels;
        outcome
    }

    pub(super) fn name(&mut self, wanted: &str) -> Parsed<Identifier> {
        if !self.is_at_name() {
            return Err(self.expected(wanted));
        }
        Ok(Identifier { name: self.spelling().into(), span: self.advance() })
    }

    /// Any name but `_`.
    pub(super) fn defined_name(&mut self, wanted: &str) -> Parsed<Identifier> {
        if self.spelling() == "_" {
            let error = Diagnostic::error(self.peek().span, "`_` names nothing");
            return Err(error.note("only `let` can bind it").into());
        }
        self.name(wanted)
    }

    fn plain_name(&mut self, wanted: &str) -> Parsed<Identifier> {
        match self.peek().kind {
            Kind::Plain => self.defined_name(wanted),
            _ => Err(self.expected(wanted)),
        }
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.next]
    }

    pub(super) fn peek_after(&self) -> &Token {
        self.tokens.get(self.next + 1).unwrap_or(self.peek())
    }

    pub(super) fn previous(&self) -> Span {
        self.tokens[self.next - 1].span
    }

    /// The text of the next token.
    pub(super) fn spelling(&self) -> &'a str {
        let Span { start, end, .. } = self.peek().span;
        &self.text[start as usize..end as usize]
    }

    pub(super) fn advance(&mut self) -> Span {
        self.next += 1;
        self.previous()
    }

    pub(super) fn is_at(&self, reserved: &'static str) -> bool {
        self.peek().kind == Kind::Reserved(reserved)
    }

    pub(super) fn is_at_name(&self) -> bool {
        matches!(self.peek().kind, Kind::Plain | Kind::Symbolic)
    }

    pub(super) fn eat(&mut self, reserved: &'static str) -> bool {
        let is_there = self.is_at(reserved);
        self.next += usize::from(is_there);
        is_there
    }

    pub(super) fn expect(&mut self, reserved: &'static str) -> Parsed<Span> {
        if self.is_at(reserved) {
            Ok(self.advance())
        } else {
            Err(self.expected(&format!("`{reserved}`")))
        }
    }

    pub(super) fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let found = match self.peek().kind {
            Kind::End => "the end of the file".into(),
            Kind::Literal(_) if self.spelling().starts_with('"') => "a string".into(),
            _ => format!("`{}`", self.spelling()),
        };
        let error =
            Diagnostic::error(self.peek().span, format!("expected {wanted}, found {found}"));
        Box::new(match self.peek().kind {
            Kind::Reserved(",") => error.help("white space alone separates these"),
            _ => error,
        })
    }
}

/// `{ let names { ... } }`.
pub(super) fn bind(names: Vec<Identifier>, block: Block) -> Block {
    let Some(span) = names.first().map(|first| first.span) else { return block };
    Block { words: vec![Word { kind: WordKind::Let(names, block.words), span }], ..block }
}
