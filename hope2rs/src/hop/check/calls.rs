//! Names: locals, calls, and pointers to functions.

use super::stack::Stack;
use super::{Checker, Context, Local};
use crate::base::diagnostic::{Diagnostic, count};
use crate::base::limits;
use crate::base::source::Span;
use crate::hop::builtins::Builtin;
use crate::hop::declare::{Overloads, wrong_arguments};
use crate::hop::program::{Callee, FunctionId, FunctionKind, Primitive, Word};
use crate::hop::syntax::{self, Path};
use crate::hop::types::{Signature, Type, substitute_all};

impl<'a> Checker<'a> {
    pub(super) fn local(&mut self, path: &Path, span: Span) -> Option<Word> {
        let Local { index, ty, .. } = self.find_local(path)?;
        let word = Word::Local(*index);
        self.push([ty.clone()], span);
        Some(word)
    }

    /// A name among words, which takes what it needs from the stack.
    pub(super) fn call(&mut self, path: &Path) -> Option<Word> {
        let Some(callee) = self.choose(path, None) else {
            self.stack.forget();
            return None;
        };
        let Signature { parameters, results, .. } = self.signature(callee.function);
        // These alone must not reach the limit at which checking stops.
        if self.kind(callee.function) == FunctionKind::Builtin(Builtin::DebugStack)
            && self.errors.len() < limits::ERRORS / 2
        {
            let message = format!("the stack holds {}", self.show(&self.stack));
            self.errors.push(Diagnostic::warning(path.span(), message));
        }
        self.stack.pop(parameters.len());
        self.push(substitute_all(results, &callee.types), path.span());
        Some(Word::Call(self.instantiate(callee, path.span())))
    }

    /// A name in an expression, which takes its operands and gives one value.
    pub(super) fn operator(&mut self, path: &Path, operands: usize) -> Option<Word> {
        let operands = Stack::of(self.stack.pop(operands));
        let callee = self.choose(path, Some(&operands)).filter(|callee| {
            let results = self.signature(callee.function).results.len();
            if results != 1 {
                let message = format!("`{path}` returns {}", count(results, "value"));
                let error = Diagnostic::error(path.span(), message);
                self.errors.push(error.note("in an expression, each function must return one"));
            }
            results == 1
        });
        let result = callee.as_ref().map_or(Type::Unknown, |callee| {
            self.signature(callee.function).results[0].substitute(&callee.types)
        });
        self.push([result], path.span());
        Some(Word::Call(self.instantiate(callee?, path.span())))
    }

    pub(super) fn pointer(
        &mut self,
        path: &Path,
        types: &[syntax::Type],
        span: Span,
    ) -> Option<Word> {
        let types: Vec<Type> = types.iter().map(|ty| self.resolve(ty)).collect();
        let function = self.pointer_target(path, types.len(), span);
        let ty = function.map_or(Type::Unknown, |function| {
            let Signature { parameters, results, .. } = self.signature(function);
            let each = |list| substitute_all(list, &types).into();
            Type::Function(each(parameters), each(results))
        });
        self.push([ty], span);
        Some(Word::Pointer(self.instantiate(Callee { function: function?, types }, span)))
    }

    fn pointer_target(&mut self, path: &Path, types: usize, span: Span) -> Option<FunctionId> {
        let error = match self.overloads(path)? {
            Overloads { is_partial: true, .. } => return None,
            Overloads { functions: &[only], .. } => {
                let wanted = self.signature(only).variables.len();
                if self.kind(only) == FunctionKind::Builtin(Builtin::Address) {
                    Diagnostic::error(span, "there can be no pointer to `@`")
                } else if wanted != types {
                    wrong_arguments(path, span, wanted, types)
                } else {
                    return Some(only);
                }
            }
            Overloads { functions, .. } => {
                Diagnostic::error(span, format!("can't point to `{path}`, which is overloaded"))
                    .note(self.list("it could be", functions))
                    .help("write a function that calls it, and point to that")
            }
        };
        self.errors.push(error);
        None
    }

    pub(super) fn call_through_pointer(&mut self, span: Span) -> Option<Word> {
        match self.stack.top().cloned() {
            Some(pointer @ Type::Function(..)) => return self.apply(pointer, span),
            Some(Type::Unknown) => {}
            _ => self.errors.push(self.wrong_stack(span, "`call` needs a function pointer on top")),
        }
        self.stack.forget();
        None
    }

    fn apply(&mut self, pointer: Type, span: Span) -> Option<Word> {
        let Type::Function(parameters, results) = &pointer else { return None };
        let pops = parameters.len() + 1;
        let below = self.stack.types().iter().rev().skip(1);
        if !self.stack.has(pops) || !below.zip(parameters.iter().rev()).all(|(a, b)| a.fits(b)) {
            let wanted = self.show(&Stack::of(parameters.to_vec()));
            self.errors.push(
                self.wrong_stack(span, format!("this call needs {wanted} below the pointer")),
            );
            self.stack.forget();
        }
        self.stack.pop(pops);
        Some(self.primitive(Primitive::Call, pops, results.to_vec(), span))
    }

    /// The overload for the stack, or for exactly these operands. Since overloads do not overlap,
    /// several match only where an error has left types unknown.
    fn choose(&mut self, path: &Path, operands: Option<&Stack>) -> Option<Callee> {
        let Overloads { functions, is_partial } = self.overloads(path)?;
        if is_partial {
            return None;
        } else if let &[only] = functions
            && let Some(variable) = self.signature(only).free_variable()
        {
            let variables = self.signature(only).variables.join(" ");
            let message = format!("the arguments of `{path}` do not determine `{variable}`");
            let help =
                format!("call it through a pointer, `{path}[{variables}] call`, with your types");
            self.errors.push(Diagnostic::error(path.span(), message).help(help));
            return None;
        }
        let stack = operands.unwrap_or(&self.stack);
        let mut matching = functions.iter().filter_map(|&function| {
            let signature = self.signature(function);
            let count = signature.parameters.len();
            let has_enough = operands.map_or(stack.has(count), |it| it.types().len() == count);
            let types = has_enough.then(|| signature.infer(stack.types()))??;
            Some(Callee { function, types })
        });
        let (first, second) = (matching.next(), matching.next());
        if first.is_none() {
            self.errors.push(self.no_match(path, functions, operands));
        }
        first.filter(|_| second.is_none())
    }

    fn no_match(&self, path: &Path, tried: &[FunctionId], operands: Option<&Stack>) -> Diagnostic {
        let subject = match tried {
            [_] => format!("`{path}` does not match"),
            _ => format!("no overload of `{path}` matches"),
        };
        let mut error = match operands {
            Some(operands) => Diagnostic::error(path.span(), format!("{subject} its operands"))
                .label(format!("given {}", self.show(operands))),
            None => self.wrong_stack(path.span(), format!("{subject} the stack")),
        };
        let top = operands.unwrap_or(&self.stack).top();
        if top == Some(&Type::Byte.pointer()) && matches!(&*path.last.name, "put" | "putln") {
            error = error.help(format!("`{}s` prints a string", path.last.name));
        }
        error.note(self.list("tried", tried))
    }

    /// Those that the program defines come first, in case the list is cut short.
    fn list(&self, heading: &str, functions: &[FunctionId]) -> String {
        const MOST_SHOWN: usize = 16;
        let program = self.context.program;
        let mut functions = functions.to_vec();
        functions.sort_by_key(|&id| program.functions[id].origin.is_none());
        let mut lines: Vec<_> =
            functions.iter().take(MOST_SHOWN).map(|&id| program.show_function(id)).collect();
        if functions.len() > MOST_SHOWN {
            lines.push(format!("and {} more", functions.len() - MOST_SHOWN));
        }
        match &lines[..] {
            [only] => format!("{heading} `{only}`"),
            _ => format!("{heading}:\n{}", lines.join("\n")),
        }
    }

    fn overloads(&mut self, path: &Path) -> Option<Overloads<'a>> {
        if self.find_local(path).is_some() {
            let message = format!("`{path}` is a `let` name here, not a function");
            self.errors.push(Diagnostic::error(path.span(), message));
            return None;
        }
        let locals = self.locals.iter().map(|local| &*local.name);
        self.context.scopes.overloads(self.module, path, locals, self.errors)
    }

    fn find_local(&self, path: &Path) -> Option<&Local> {
        self.locals.iter().rfind(|local| path.module.is_none() && local.name == path.last.name)
    }

    fn instantiate(&mut self, callee: Callee, span: Span) -> Callee {
        if self.kind(callee.function) == FunctionKind::Defined && !callee.types.is_empty() {
            self.body.callees.entry(callee.clone()).or_insert(span);
        }
        callee
    }

    fn signature(&self, function: FunctionId) -> &'a Signature {
        let Context { program, .. } = self.context;
        &program.functions[function].signature
    }

    fn kind(&self, function: FunctionId) -> FunctionKind {
        self.context.program.functions[function].kind
    }
}
