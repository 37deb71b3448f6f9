//! Finds every instance of a generic function or struct that rustc will make, to refuse a program
//! that needs endlessly many, or one too large.
//!
//! `fn f[T] T { @ f ~ }` needs `f[int]`, `f[*int]`, `f[**int]` and so on. The search is depth first,
//! so it soon meets a type that is past the limits.

use super::program::{Callee, Program};
use super::types::{Type, substitute_all};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::{Map, Set, limits};

const MOST_INSTANCES: usize = 100_000;
const LARGEST_STRUCT: u64 = 1 << 30;

pub(super) fn check(program: &Program) -> Vec<Diagnostic> {
    let mut search = Search { program, functions: Set::default(), layouts: Map::default() };
    let mut errors = Map::default();
    let mut report = |outcome: Result<(), Box<Diagnostic>>| {
        if let Err(error) = outcome {
            errors.entry(error.span).or_insert(*error);
        }
    };
    for (id, definition) in program.structs.iter().enumerate() {
        if definition.variables.is_empty() {
            report(search.types(Type::Struct(id, [].into()), definition.span));
        }
    }
    for (id, function) in program.functions.iter().enumerate() {
        if let Some((_, span)) = function.origin
            && function.signature.variables.is_empty()
        {
            report(search.functions(Callee { function: id, types: Vec::new() }, span));
        }
    }
    errors.into_values().collect()
}

struct Search<'a> {
    program: &'a Program,
    functions: Set<Callee>,
    layouts: Map<Type, Layout>,
}

#[derive(Clone, Copy)]
struct Layout {
    size: u64,
    alignment: u64,
    /// How many structs are one inside another.
    depth: usize,
}

type Outcome<T = ()> = Result<T, Box<Diagnostic>>;

impl Search<'_> {
    fn functions(&mut self, root: Callee, span: Span) -> Outcome {
        let mut waiting = vec![(root, span)];
        while let Some((callee, used_at)) = waiting.pop() {
            let function = &self.program.functions[callee.function];
            if !callee.types.iter().all(Type::is_within_limits) {
                return Err(endless(&function.name, used_at));
            } else if !callee.types.is_empty() && !self.functions.insert(callee.clone()) {
                continue;
            }
            self.count(used_at)?;
            // A fault in the library is reported where the program uses it.
            let is_library =
                function.origin.is_some_and(|it| self.program.modules[it.0].is_library);
            let place = |span: &Span| if is_library { used_at } else { *span };
            let body = self.program.bodies.get(&callee.function);
            for (inner, span) in body.iter().flat_map(|body| &body.callees) {
                let types = substitute_all(&inner.types, &callee.types);
                waiting.push((Callee { function: inner.function, types }, place(span)));
            }
            let results = function.signature.results.iter().map(|ty| (ty, &used_at));
            for (ty, span) in body.iter().flat_map(|body| &body.types).chain(results) {
                let ty = ty.substitute(&callee.types);
                if !ty.is_within_limits() {
                    return Err(endless(&function.name, used_at));
                }
                self.types(ty, place(span))?;
            }
        }
        Ok(())
    }

    /// Lays out every struct that can be reached from a type.
    fn types(&mut self, root: Type, span: Span) -> Outcome {
        let mut waiting = vec![root];
        while let Some(ty) = waiting.pop() {
            match &ty {
                Type::Struct(..) => _ = self.layout(&ty, 1, span, &mut waiting)?,
                _ => waiting.extend(ty.parts().cloned()),
            }
        }
        Ok(())
    }

    /// What the fields point to is left `waiting`.
    fn layout(
        &mut self,
        ty: &Type,
        depth: usize,
        span: Span,
        waiting: &mut Vec<Type>,
    ) -> Outcome<Layout> {
        let Type::Struct(id, arguments) = ty else {
            waiting.extend(ty.parts().cloned());
            let size = if matches!(ty, Type::Byte | Type::Bool) { 1 } else { 8 };
            return Ok(Layout { size, alignment: size, depth: 0 });
        };
        let definition = &self.program.structs[*id];
        let too_deep = || {
            let message = format!("structs are nested more than {} deep here", limits::TYPE_DEPTH);
            Err(Diagnostic::error(span, message).into())
        };
        if !ty.is_within_limits() {
            return Err(endless(&definition.name, definition.span));
        } else if let Some(known) = self.layouts.get(ty) {
            return Ok(*known);
        } else if depth > limits::TYPE_DEPTH {
            return too_deep();
        }
        self.count(span)?;
        let mut whole = Layout { size: 0, alignment: 1, depth: 1 };
        for (_, field) in &definition.fields {
            let field = self.layout(&field.substitute(arguments), depth + 1, span, waiting)?;
            whole.size = whole.size.next_multiple_of(field.alignment) + field.size;
            whole.alignment = whole.alignment.max(field.alignment);
            whole.depth = whole.depth.max(field.depth + 1);
        }
        whole.size = whole.size.next_multiple_of(whole.alignment);
        // So that the structs around a faulty one do not repeat its error.
        let is_sound = whole.size <= LARGEST_STRUCT && whole.depth <= limits::TYPE_DEPTH;
        let empty = Layout { size: 0, alignment: 1, depth: 0 };
        self.layouts.insert(ty.clone(), if is_sound { whole } else { empty });
        if whole.size > LARGEST_STRUCT {
            let message = format!("`{}` is larger than the limit of 1 GiB", definition.name);
            return Err(Diagnostic::error(span, message).into());
        }
        if is_sound { Ok(whole) } else { too_deep() }
    }

    fn count(&self, span: Span) -> Outcome {
        if self.functions.len() + self.layouts.len() <= MOST_INSTANCES {
            return Ok(());
        }
        let message = format!("the program needs more than {MOST_INSTANCES} instances");
        Err(Diagnostic::error(span, message).into())
    }
}

fn endless(name: &str, span: Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(span, format!("`{name}` is instantiated at ever larger types"));
    error.note("each instance is compiled separately, so there must be an end to them").into()
}
