//! Checks a body by running it on a stack of types, and chooses the overload of each name.

mod calls;
mod stack;
mod statements;

use std::rc::Rc;

use self::stack::Stack;
use super::declare::{Scopes, Unchecked, limited};
use super::load::{Module, ModuleId};
use super::program::{Body, FunctionKind, Primitive, Program, Word};
use super::syntax::{self, Literal, TypedWord, WordKind};
use super::types::Type;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Sources, Span};
use crate::base::{Name, limits};

/// What every body is checked against.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub program: &'a Program,
    pub scopes: &'a Scopes,
    pub modules: &'a [Module],
    pub sources: &'a Sources,
}

pub(super) fn check(
    context: Context,
    (id, block): Unchecked,
    errors: &mut Vec<Diagnostic>,
) -> Body {
    let function = &context.program.functions[id];
    let (signature, (module, name)) =
        (&function.signature, function.origin.expect("it has a body"));
    let mut checker = Checker {
        context,
        module,
        variables: &signature.variables,
        stack: Stack::of(Vec::new()),
        locals: Vec::new(),
        body: Body::default(),
        errors,
    };
    checker.push(signature.parameters.clone(), name);
    let words = checker.words(&block.words);
    let wanted = Stack::of(signature.results.clone());
    if !checker.stack.fits(&wanted) {
        let message = match function.kind {
            FunctionKind::Initialiser => "the initialiser of",
            _ => "the body of",
        };
        let message = format!("{message} `{}` leaves the wrong stack", function.name);
        let error = checker.mismatch(block.close, message, &wanted);
        checker.errors.push(error.related(name, "declared here"));
    }
    Body { words, ..checker.body }
}

struct Checker<'a> {
    context: Context<'a>,
    module: ModuleId,
    variables: &'a [Name],
    stack: Stack,
    /// The `let` names in scope, the innermost last.
    locals: Vec<Local>,
    body: Body,
    errors: &'a mut Vec<Diagnostic>,
}

struct Local {
    name: Name,
    index: usize,
    ty: Type,
}

impl Checker<'_> {
    fn words(&mut self, written: &[syntax::Word]) -> Vec<Word> {
        let mut words = Vec::new();
        written.iter().for_each(|word| self.word(word, &mut words));
        words
    }

    /// After an error the words mean nothing, and only the stack matters.
    fn word(&mut self, word: &syntax::Word, words: &mut Vec<Word>) {
        if self.errors.len() >= limits::ERRORS {
            return self.stack.forget();
        }
        let span = word.span;
        let checked = match &word.kind {
            WordKind::Literal(literal) => {
                self.push([type_of(literal)], span);
                Some(Word::Literal(literal.clone()))
            }
            WordKind::Name(path) => self.local(path, span).or_else(|| self.call(path)),
            WordKind::Operator(path, None) => {
                self.local(path, span).or_else(|| self.operator(path, 0))
            }
            WordKind::Operator(path, Some(operands)) => self.operator(path, *operands),
            WordKind::Pointer(path, types) => self.pointer(path, types, span),
            WordKind::Call => self.call_through_pointer(span),
            WordKind::Assert => {
                self.pop_one(Type::Bool, span, "`assert` needs a `bool`");
                Some(self.primitive(Primitive::Assert(self.place(span)), 1, Vec::new(), span))
            }
            WordKind::Abort(types) => {
                let results = types.iter().map(|ty| self.resolve(ty)).collect();
                Some(self.primitive(Primitive::Abort(self.place(span)), 0, results, span))
            }
            WordKind::Typed(typed, ty) => Some(self.typed_word(*typed, ty, span)),
            WordKind::Operand(block) => return self.operand(block, words),
            WordKind::Let(names, body) => return self.bind(names, body, span, words),
            WordKind::If(then, otherwise) => Some(self.branch(then, otherwise.as_ref())),
            WordKind::While(test, body) => Some(self.while_loop(test, body)),
            WordKind::For { to, upper, body } => Some(self.for_loop(*to, upper, body)),
        };
        words.extend(checked);
    }

    fn typed_word(&mut self, word: TypedWord, written: &syntax::Type, span: Span) -> Word {
        let ty = self.resolve(written);
        match word {
            TypedWord::SizeOf => self.primitive(Primitive::SizeOf(ty), 0, vec![Type::Int], span),
            TypedWord::Allocate { is_zeroed, is_array } => {
                if is_array {
                    self.pop_one(Type::Int, span, "this needs an `int`, the number of elements");
                }
                let primitive = Primitive::Allocate { is_zeroed };
                self.primitive(primitive, is_array.into(), vec![ty.pointer()], span)
            }
            TypedWord::CastTo => {
                let is_address = |ty: &Type| {
                    matches!(ty, Type::Int | Type::Pointer(_) | Type::Function(..) | Type::Unknown)
                };
                let rule = "`cast_to` is only between `int`, pointers and function pointers";
                if !is_address(&ty) {
                    self.errors.push(Diagnostic::error(written.span, rule));
                } else if !self.stack.top().is_some_and(is_address) {
                    self.errors.push(self.wrong_stack(span, rule));
                }
                self.stack.pop(1);
                self.primitive(Primitive::Cast, 1, vec![ty], span)
            }
        }
    }

    /// Its arguments have been popped.
    fn primitive(
        &mut self,
        primitive: Primitive,
        pops: usize,
        results: Vec<Type>,
        span: Span,
    ) -> Word {
        self.push(results.clone(), span);
        Word::Primitive { primitive, pops, results }
    }

    fn resolve(&mut self, written: &syntax::Type) -> Type {
        let Context { scopes, program, .. } = self.context;
        let ty = scopes.resolve(written, (self.module, self.variables), program, self.errors);
        self.body.types.entry(ty.clone()).or_insert(written.span);
        ty
    }

    fn push(&mut self, types: impl IntoIterator<Item = Type>, span: Span) {
        for ty in types {
            let ty = limited(ty, span, self.errors);
            if matches!(ty, Type::Pointer(_) | Type::Struct(..) | Type::Function(..)) {
                self.body.types.entry(ty.clone()).or_insert(span);
            }
            self.stack.push(ty);
        }
        if self.stack.types().len() > limits::NESTING {
            let message = format!("the stack holds more than {} values", limits::NESTING);
            self.errors.push(Diagnostic::error(span, message));
            self.stack.forget();
        }
    }

    fn pop_one(&mut self, wanted: Type, span: Span, message: &str) {
        if self.stack.top().is_some_and(|top| top.fits(&wanted)) {
            self.stack.pop(1);
        } else {
            self.errors.push(self.wrong_stack(span, message));
            self.stack.forget();
        }
    }

    /// `FILE:LINE:COLUMN`.
    fn place(&self, span: Span) -> Rc<str> {
        let (file, module) =
            (self.context.sources.file(span.file), &self.context.modules[self.module]);
        format!("{}:{}:{}", module.path, file.line(span.start), file.column(span.start)).into()
    }

    fn wrong_stack(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(span, message)
            .label(format!("the stack holds {}", self.show(&self.stack)))
    }

    fn mismatch(&self, span: Span, message: impl Into<String>, wanted: &Stack) -> Diagnostic {
        let label = format!("expected {}, found {}", self.show(wanted), self.show(&self.stack));
        Diagnostic::error(span, message).label(label)
    }

    fn show(&self, stack: &Stack) -> String {
        const MOST_SHOWN: usize = 24;
        let (hidden, top) = stack.types().split_at(stack.types().len().saturating_sub(MOST_SHOWN));
        let types = self.context.program.show(top, self.variables);
        match stack.is_open() || !hidden.is_empty() {
            true => format!("`{}`", format!("... {types}").trim_end()),
            false if types.is_empty() => "nothing".into(),
            false => format!("`{types}`"),
        }
    }
}

pub(super) fn type_of(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) | Literal::Character(_) => Type::Int,
        Literal::Float(_) => Type::Float,
        Literal::Byte(_) => Type::Byte,
        Literal::Bool(_) => Type::Bool,
        Literal::Text(_) => Type::Byte.pointer(),
    }
}
